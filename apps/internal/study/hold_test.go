package study

import (
	"fmt"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"path"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/examples"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// wholeLots is a Model sheet whose front has only points.
const wholeLots = `Name,Local mill,Hydro smelter,Recycler,Importer,Spot market,Relation,Limit
cost (EUR),6400,7100,5900,4800,4300,min,
CO2e (t),14,7,4,27,22,min,
risk (points),1,2,6,4,9,min,
Lots needed,1,1,1,1,1,=,8
Lots from overseas,0,0,0,1,1,<=,2
Lots of certified alloy,1,1,0,1,0,>=,6
Type,integer,integer,integer,integer,integer,,
Lower bound,2,0,0,0,0,,
Upper bound,5,3,2,2,1,,
`

// example returns the tables of a bundled study.
func example(t testing.TB, folder string) map[string]string {
	t.Helper()
	names, err := fs.Glob(examples.Studies, folder+"/*.csv")
	tables := map[string]string{}
	for _, name := range names {
		var content []byte
		content, err = fs.ReadFile(examples.Studies, name)
		tables[path.Base(name)] = string(content)
	}
	if err != nil || len(tables) == 0 {
		t.Fatal(folder, err)
	}
	return tables
}

const works = "parameters: {frames: 5000, machines: any, interest: 6%, split: false, mix_step: 10%}\n" +
	"objectives: [cost, CO2e]"

// small has columns in other units than its resources, and a time in hours.
var small = map[string]string{
	"processes.csv": `Material,Step,Procedure,Equipment,Mode,Today,Installed,Scrap rate (%),Capacity,Fixed cost (kEUR),` +
		`Lifetime (years),Labour cost (EUR),Consumables cost (EUR),Time (h),Power (MWh),CO2e (g)
steel,1,cutting,saw,manual,x,1,10,20,0.01,,40,30,9,0.001,500
steel,1,cutting,laser,automatic,,,2,45,0.9,8,5,30,2,0.004,100
steel,2,welding,torch,manual,x,,20,15,0.012,,60,10,14,0.002,900
steel,2,welding,robot,automatic,,,5,50,1.3,5,8,12,3,0.003,50
wood,1,gluing,clamp,manual,x,,5,10,0.004,,35,20,31,,20
`,
	"resources.csv": "Resource,Unit,Price (EUR),CO2e (t)\nPower,kWh,0.3,0.0004\n",
}

// heldStudies have every kind of model, with every kind of figure that it lets vary.
var heldStudies = []struct {
	name   string
	tables func(testing.TB) map[string]string
	study  string
	// afresh says that the front of a draw is quickly solved.
	afresh bool
}{
	{"factory", func(t testing.TB) map[string]string { return example(t, "factory") }, works + `
uncertainty: [15%, {parameter: frames, from: 4000, to: 7500}, {parameter: interest, by: 0.03},
  {table: Processes, column: Scrap rate, by: 50%, each: true},
  {table: Processes, column: Capacity, by: 20%, each: true},
  {table: Processes, column: Lifetime, by: 2, each: true}]`, false},
	{"shared steps", func(testing.TB) map[string]string { return factory(processes) }, `
parameters: {frames: 70, machines: 2, batch_size: 10, time_basis: batch, max_investment: 520, require: wood}
uncertainty: [30%, {parameter: frames, by: 15}, {parameter: batch_size, by: 3}, {parameter: max_investment, by: 10%},
  {table: Processes, column: Scrap rate, by: 0.02, each: true}, {table: Processes, column: Capacity, by: 10%}]`, true},
	{"units", func(testing.TB) map[string]string {
		tables := maps.Clone(small)
		tables["demand.csv"] = "Material,Minimum,Today\nsteel,25,75%\nwood,10%,25%\n"
		return tables
	}, `
parameters: {frames: 40, machines: any, batch_size: 5, interest: 5%}
objectives: [cost, CO2e, time]
uncertainty: [25%, {parameter: frames, from: 30, to: 60}]`, true},
	{"scenario", func(testing.TB) map[string]string { return newPool(rand.New(rand.NewPCG(1, 1)), 4).files() }, `
parameters: {min_rating: 1, weak_rating: 2, max_weak_pairs: 3}
uncertainty: [20%, {table: Consistency, column: Rating, by: 0.7, each: true},
  {parameter: weak_rating, by: 0.5}]`, true},
	{"matrix", func(t testing.TB) map[string]string { return example(t, "power") }, `
parameters: {min_rating: 2}
uncertainty: [20%, {table: Consistency, column: Rating, by: 0.3}, {parameter: min_rating, from: 1, to: 2.5}]`, false},
	{"cross impacts", func(t testing.TB) map[string]string { return example(t, "workshop") }, `
parameters: {tolerance: 1}
uncertainty: [{table: Consistency, column: Rating, by: 0.6, each: true}, {parameter: tolerance, by: 0.5}]`, true},
	{"impacts within a factor", func(testing.TB) map[string]string {
		const header = "Factor A,Option A,Factor B,Option B,Ada,Ben,Cy\n"
		return map[string]string{"list.csv": header + "f,a,f,a,2,,1\nf,a,f,b,,1,\nf,a,g,c,1,2,\nf,b,g,d,2,1,3\n" +
			"g,c,f,b,1,1,0\ng,d,f,b,0,,1\n"}
	}, `
parameters: {rule: cib, blank_rating: 0, tolerance: 0.5}
uncertainty: [{table: Consistency, column: Rating, by: 3, each: true}, {parameter: blank_rating, by: 1}]`, true},
	{"experts", func(testing.TB) map[string]string {
		return map[string]string{"list.csv": "Expert,Factor A,Option A,Factor B,Option B,Rating\n" +
			"Ada,f,a,g,c,2\nAda,f,b,g,c,3\nBen,g,c,f,a,3\nBen,g,c,f,b,2\nCy,f,a,g,c,5\n"}
	}, `
parameters: {combine: median, min_rating: 2.5}
top: 2
uncertainty: [{table: Consistency, column: Rating, by: 2, each: true}]`, true},
	{"linear", func(testing.TB) map[string]string { return map[string]string{"model.csv": wholeLots} }, `
uncertainty: [20%, {table: Model, column: Limit, where: {Name: Lots of certified alloy}, by: 1.5},
  {table: Model, column: Importer, where: {Name: Lots from overseas}, by: 50%},
  {table: Variables, column: Upper, by: 0.9, each: true}, {table: Variables, column: Lower, by: 20%}]`, true},
}

// redraw returns random values for the figures, and the problem that is loaded with those in its cells.
func redraw(t *testing.T, s *Study, p *problem, u *uncertain, r *rand.Rand) ([]float64, *problem) {
	t.Helper()
	tables, parameters := lists.Map(u.tables, (*data.Table).Clone), s.Spec.Parameters
	var figures []float64
	for _, f := range u.figures {
		value := f.Low.Add(f.High.Sub(f.Low).Mul(model.Int(r.Int64N(101))).Div(model.Int(100)))
		figures = append(figures, value.Float64())
		switch {
		case f.Table != nil:
			tables[slices.Index(p.tables, f.Table)].Rows[f.Row][f.Column] = data.NumberValue(value)
		case f.Name == "frames" || f.Name == "batch_size":
			parameters = parameters.With(f.Name, value.Add(model.Float(0.5)).Floor())
		default:
			parameters = parameters.With(f.Name, value)
		}
	}
	if _, stepped := parameters.Get("mix_step"); stepped { // a held plan need not fit it
		parameters = parameters.With("mix_step", "none")
	}
	drawn, err := s.load(tables, parameters)
	if err != nil {
		t.Fatal(err)
	}
	return figures, drawn
}

func solutionsOf(t *testing.T, p *problem, c *result.Case) (solutions []model.Solution) {
	t.Helper()
	for n := 0; n < len(c.Points); n += 1 + len(c.Points)/25 {
		s, err := result.Resolver(p.model)(c.Points[n].Solutions[0])
		if err != nil {
			t.Fatal(err)
		}
		solutions = append(solutions, s)
	}
	if p.hasToday {
		solutions = append(solutions, p.today)
	}
	return solutions
}

func near(got float64, want model.Number) bool {
	return math.Abs(got-want.Float64()) <= 1e-9*(1+math.Abs(want.Float64()))
}

// TestTheFastValuationIsTheSlowOne changes the cells, loads the problem again and evaluates it exactly.
func TestTheFastValuationIsTheSlowOne(t *testing.T) {
	for _, c := range heldStudies {
		t.Run(c.name, func(t *testing.T) {
			s := open(t, c.tables(t), c.study)
			s.Spec.Draws = 1
			p, r := s.cases[0].problem, rand.New(rand.NewPCG(3, 4))
			u, err := s.uncertainOf(p)
			if err != nil {
				t.Fatal(err)
			}
			solutions := solutionsOf(t, p, &solved(t, s).Cases[0])
			newValuer, err := p.holder.Hold(kind.Holding{
				Tables: u.tables, Figures: u.figures, Objectives: lists.Map(p.offered, objectiveName), Solutions: solutions,
				HasToday: p.hasToday,
			})
			if err != nil {
				t.Fatal(err)
			}
			valuer := newValuer()
			value := func(figures []float64) []kind.Outcome {
				outcomes := lists.Map(solutions,
					func(model.Solution) kind.Outcome { return kind.Outcome{Values: make([]float64, len(p.offered))} })
				valuer(figures, outcomes)
				return outcomes
			}
			given := value(lists.Map(u.figures, func(f kind.Figure) float64 { return f.Value.Float64() }))
			verdicts := map[bool]int{}
			for range 8 {
				figures, drawn := redraw(t, s, p, u, r)
				var holding []model.Solution
				for n, fast := range value(figures) {
					held, broken := compare(t, p, drawn, solutions[n], given[n], fast)
					if verdicts[fast.Broken+fast.Short == ""]++; broken == nil {
						holding = append(holding, held)
					}
				}
				if c.afresh {
					checkNoneBeatsTheFront(t, s, drawn, holding)
				}
			}
			if verdicts[true] == 0 || verdicts[false] == 0 {
				t.Errorf("the draws do not try both verdicts: %v", verdicts)
			}
		})
	}
}

func compare(t *testing.T, p, drawn *problem, s model.Solution, given, fast kind.Outcome) (model.Solution, []string) {
	t.Helper()
	held, broken, ok := drawn.carry(p, s)
	if !ok || (fast.Broken+fast.Short == "") != (broken == nil) {
		t.Fatalf("in floats it breaks %q, but exactly %q", fast.Broken+fast.Short, broken)
	}
	for i, o := range p.offered {
		if got, want := o.Value(s).Float64()+fast.Values[i]-given.Values[i], drawn.offered[i].Value(held); !near(got, want) {
			t.Fatalf("%s is %v, want %v", o.Name, got, want)
		}
	}
	if changer, ok := drawn.domain.(document.Changer); ok && p.hasToday {
		// Loaded afresh, today's plan owes nothing to holding but the machines that it would not need.
		today, _, _ := drawn.carry(p, p.today)
		if want := changer.Change(today, held); !near(fast.Investment, want.Investment) || !near(fast.Saving, want.Saving) {
			t.Fatalf("it invests %v and saves %v, want %v and %v", fast.Investment, fast.Saving, want.Investment, want.Saving)
		}
	}
	return held, broken
}

// checkNoneBeatsTheFront solves a draw afresh. Some point of it must be as good as each solution that holds.
func checkNoneBeatsTheFront(t *testing.T, s *Study, drawn *problem, holding []model.Solution) {
	t.Helper()
	drawn.model = new(*drawn.model)
	if err := drawn.chooseObjectives(s.Spec.Objectives); err != nil {
		t.Fatal(err)
	}
	front, err := engine.Solve(t.Context(), drawn.model, s.options(drawn))
	if err != nil {
		t.Fatal(err)
	}
	for _, held := range holding {
		if !slices.ContainsFunc(front.Points, func(point engine.Point) bool {
			for i, o := range drawn.model.Objectives {
				if order := point.Values[i].Cmp(o.Value(held)); order != 0 && order > 0 == (o.Sense == model.Min) {
					return false
				}
			}
			return true
		}) {
			t.Fatalf("a held solution beats the %s front of its draw: %v", front.Status, held)
		}
	}
}

func TestAHeldPlanFollowsTheDemandAsWorkedOutByHand(t *testing.T) {
	const line = `Material,Step,Procedure,Mode,Scrap rate,Capacity,Fixed cost,Labour cost,Consumables cost,Time
steel,1,cutting,manual,0.5,100,10,7,0,1
steel,2,welding,automatic,0.2,150,1000,3,0,2
`
	r := solved(t, open(t, factory(line), "parameters: {machines: any, batch_size: 50}",
		"sweep: {parameter: frames, values: [100, 8, 121]}"))
	// 100 frames take 125 and 250: 5 batches and 3 workers, 3 batches and a machine.
	// 8 take 10 and 20. 121 take 152, for which a machine is too little, and 304.
	for source, wants := range map[int][]string{
		0: {"[1074 500] []", "[1020 40] []", "[2101 608] [automatic welding needs a further machine]"},
		2: {"[2074 500] []", "[2020 40] []", "[2101 608] []"},
	} {
		carry, err := Carrier(r, source, 1)
		if err != nil {
			t.Fatal(err)
		}
		for target, want := range wants {
			if c, err := carry(target); err != nil || fmt.Sprint(c.Values, c.Broken) != want {
				t.Errorf("from case %d in case %d: %v %v, %v; want %s", source, target, c.Values, c.Broken, err, want)
			}
		}
	}
}
