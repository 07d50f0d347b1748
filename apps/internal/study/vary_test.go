package study

import (
	"context"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/result"
)

// either has two points, (1000, 500) and (1100, 300).
var either = map[string]string{"model.csv": `Name,a,b,Relation,Limit
cost,1000,1100,min,
CO2e,500,300,min,
noise,10,20,min,
one,1,1,=,1
Type,binary,binary,,
`}

func TestKnownAnswers(t *testing.T) {
	const a = "{table: Model, column: a, where: {Name: cost}, "
	figures := func(r *result.Risk) []float64 {
		return lists.Map([]model.Number{r.Low[0], r.Median[0], r.High[0], r.Regret[0], r.OnFront, r.Holds},
			model.Number.Float64)
	}
	for study, want := range map[string][]float64{
		// a is the dearer, and so dominated, in a quarter of its range.
		"uncertainty: [" + a + "by: 20%}]":                            {820, 1000, 1180, 80, 0.75, 1},
		"uncertainty: [" + a + "by: 200}]\nlimits: cost <= 1160":      {820, 1000, 1180, 80, 0.75, 0.9},
		"uncertainty: [" + a + "from: 900, to: 1300}]":                {920, 1100, 1280, 180, 0.5, 1},
		"uncertainty: [" + a + "from: -10%, to: +30%}]":               {920, 1100, 1280, 180, 0.5, 1},
		"uncertainty: [" + a + "by: 20%, shape: triangular}]":         {863.2, 1000, 1136.8, 36.8, 0.875, 1},
		"uncertainty: {draws: 4000, seed: 0, vary: " + a + "by: 5%}}": {955, 1000, 1045, 0, 1, 1},
		// The limit is on a quantity that is no objective.
		"uncertainty: [{table: Model, column: a, where: {Name: noise}, from: 0, to: 50}]\nlimits: noise <= 20": {
			1000, 1000, 1000, 0, 1, 0.4},
	} {
		got := figures(solved(t, open(t, either, "objectives: [cost, CO2e]", study)).Cases[0].Points[0].Risk)
		for i := range want {
			if tolerance := map[bool]float64{true: 1.5, false: 0.0011}[i < 4]; math.Abs(got[i]-want[i]) > tolerance {
				t.Errorf("%s: %v, want %v", study, got, want)
				break
			}
		}
	}
}

func TestCellsMoveTogetherUnlessEachIsSet(t *testing.T) {
	const line = `Material,Step,Procedure,Mode,Scrap rate,Capacity,Fixed cost,Labour cost,Consumables cost,Time
steel,1,cutting,manual,0,10,1,1,1,50
steel,2,welding,manual,0,10,1,1,1,50
`
	// The sum of two uniform numbers is triangular.
	for each, want := range map[bool]float64{false: 820, true: 863.2} {
		study := fmt.Sprintf("uncertainty: {draws: 10000, vary: {table: Processes, column: Time, by: 20%%, each: %v}}", each)
		c := solved(t, open(t, factory(line), "parameters: {frames: 10}", study)).Cases[0]
		if got := c.Points[0].Risk.Low[1].Float64(); math.Abs(got-want) > 3 {
			t.Errorf("each is %v: the low time is %v, want %v", each, got, want)
		}
		// Either step alone takes 500, and 18 % of that is 90.
		singles := fmt.Sprint(c.Uncertainty.Swings[0].Singles)
		if each != strings.Contains(singles, "{Time of steel, step 2, welding, manual 910 1090}") {
			t.Errorf("each is %v: the single figures are %s", each, singles)
		}
		if got := c.Uncertainty.Swings[0].Low[0][1].Float64(); math.Abs(got-want) > 12 {
			t.Errorf("each is %v: the swing begins at %v, want %v", each, got, want)
		}
	}
}

func TestARangeOfZeroGivesThePointsOwnValues(t *testing.T) {
	for _, c := range heldStudies {
		study, _, _ := strings.Cut(c.study, "uncertainty:")
		front := solved(t, open(t, c.tables(t), study, "uncertainty: {draws: 20, vary: 0%}")).Cases[0]
		for _, p := range front.Points {
			var behind []model.Number
			for i, sense := range front.Senses() {
				values := lists.Map(front.Points, func(p result.Point) model.Number { return p.Values[i] })
				best := slices.MinFunc(values, model.Number.Cmp)
				if sense == model.Max {
					best = slices.MaxFunc(values, model.Number.Cmp)
				}
				behind = append(behind, p.Values[i].Sub(best).Abs())
			}
			onFront := 1
			if len(behind) == 1 && behind[0].Sign() > 0 { // a runner-up
				onFront = 0
			}
			got := fmt.Sprint(p.Risk.Low, p.Risk.Median, p.Risk.High, p.Risk.Regret, p.Risk.OnFront, p.Risk.Holds)
			if want := fmt.Sprint(p.Values, p.Values, p.Values, behind, onFront, 1); got != want {
				t.Fatalf("%s, point %d: %s, want %s", c.name, p.ID, got, want)
			}
		}
		if today := front.Today; today != nil && fmt.Sprint(today.Risk.High) != fmt.Sprint(today.Values) {
			t.Errorf("%s: today has %v, want %v", c.name, today.Risk.High, today.Values)
		}
	}
}

func TestThreadsDoNotChangeTheRisks(t *testing.T) {
	for _, c := range heldStudies[1:] {
		risks := func(threads string) string {
			front := solved(t, open(t, c.tables(t), c.study, "threads: "+threads)).Cases[0]
			return asJSON(t, front.Uncertainty) + asJSON(t, lists.Map(front.Points, func(p result.Point) any { return p.Risk }))
		}
		if risks("1") != risks("5") {
			t.Errorf("%s has other risks on five threads than on one", c.name)
		}
	}
}

func TestCapacityIsWhereAFurtherMachineIsNeeded(t *testing.T) {
	const line = `Material,Step,Procedure,Mode,Scrap rate,Capacity,Fixed cost,Labour cost,Consumables cost,Time
steel,1,welding,automatic,0.2,150,1000,0,0,2
`
	c := solved(t, open(t, factory(line), "parameters: {frames: 100}",
		"uncertainty: [{parameter: frames, from: 80.5, to: 130.5}]")).Cases[0]
	d := c.Uncertainty.Demand
	full := slices.IndexFunc(d.At, func(n model.Number) bool { return n.String() == "120" })
	got := fmt.Sprint(d.Lines[0].Capacity, d.Lines[0].Bottleneck, d.Lines[0].Values[full:full+2], c.Points[0].Risk.Holds)
	if want := "120automatic welding[[1000 300] [2000 304]] 0.8"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
}

func TestWhatCannotVaryIsRefusedWithItsLine(t *testing.T) {
	for entry, want := range map[string]string{
		"{table: Processes, column: Scrap rate, from: 0, to: 100%}":       "could be drawn as 100",
		"{table: Processes, column: Scrap rate, by: 0.03}":                "Scrap rate of steel, step 1, cutting, automatic",
		"{table: Processes, column: Capacity, by: 100%}":                  "must be above 0",
		"{table: Processes, column: Time, by: 3}":                         "could be drawn as -1",
		"{table: Processes, column: Time, where: {Material: tin}, by: 1}": `no row of Processes has Material "tin"`,
		"{table: Processes, column: Mode, by: 1}":                         "cannot be drawn",
		"{table: Processes, column: Step, by: 1}":                         "cannot be drawn",
		"{table: Processes, column: Tme, by: 1}":                          `"Time"`,
		"{table: Processes, column: Time, by: -5%}":                       "counts to both sides",
		"{table: Processes, column: Time, by: +5%}":                       "counts to both sides",
		"{table: Processes, column: Time, from: 80%, to: 120%}":           "is a percentage",
		"{table: Processes, column: Time, from: -5%, to: 9}":              "is a percentage",
		"{table: Processes, column: Time, by: 1, from: 1, to: 2}":         "both by and a range",
		"{table: Processes, column: Time, from: 1}":                       "does not say how far",
		"{table: Processes, column: Time, by: 1, shape: normal}":          "triangular",
		"{column: Time, by: 1}":                                           "has no table",
		"{parameter: frames, from: 9, to: 3}":                             "swap from and to",
		"{parameter: frames, by: 100%}":                                   "must be at least 1",
		"{parameter: machines, by: 1}":                                    "cannot be drawn",
		"{parameter: max_investment, by: 1}":                              "has no value",
		"{parameter: split, by: 1}":                                       "is no number",
		"{parameter: batch_size, by: 2}":                                  "varies too",
		"0.15":                                                            "only by a percentage",
	} {
		_, err := tryOpen(t, factory(processes), "uncertainty:", "  vary:",
			"  - {parameter: batch_size, by: 1}", "  - "+entry)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "line 5") {
			t.Errorf("%s: %v, want line 5 and %s", entry, err, want)
		}
	}
	_, err := tryOpen(t, small, "uncertainty: [{table: Processes, column: Lifetime, where: {Mode: manual}, by: 1}]")
	if err == nil || !strings.Contains(err.Error(), "is empty in every row") {
		t.Errorf("an entry of blank cells: %v", err)
	}
}

func TestARangeThatReachesBelowZeroGetsANote(t *testing.T) {
	for by, want := range map[string]string{"15": "a in noise can be drawn below 0, down to -5. For a share", "15%": ""} {
		s := open(t, either, "uncertainty: [{table: Model, column: a, by: "+by+", where: {Name: noise}}]")
		notes := strings.Join(s.Notes, "")
		if !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("by %s: %q", by, notes)
		}
	}
}

func TestTheRuleBrokenMostOftenIsNamed(t *testing.T) {
	const model = `Name,a,Relation,Limit
cost,10,max,
small,1,<=,5
large,1,<=,6
`
	// At a = 5, small breaks in a tenth of the draws, large in a quarter, and the limit in a half.
	const vary = "uncertainty: [{table: Model, column: Limit, where: {Name: small}, from: 4, to: 14}, " +
		"{table: Model, column: Limit, where: {Name: large}, by: 2}, {table: Model, column: a, where: {Name: cost}, by: 1}]"
	for limits, want := range map[string]string{"": "large", "limits: cost <= 50": "cost <= 50"} {
		c := solved(t, open(t, map[string]string{"model.csv": model}, vary, limits)).Cases[0]
		if got := c.Points[0].Risk.Breaks; got != want {
			t.Errorf("it breaks %q, want %q", got, want)
		}
	}
}

func TestAPointThatHoldsFarMoreOftenIsNamedBesideTheSteadiest(t *testing.T) {
	const model = `Name,a,b,c,Relation,Limit
cost,0,4,10,min,
CO2e,10,4,0,min,
load,3,5,4,<=,5
one,1,1,1,=,1
Type,binary,binary,binary,,
`
	// b is the steadiest and needs a limit of 5; a needs 3, and c needs 4.
	for ends, want := range map[string]int{"3, to: 7": 1, "2, to: 6": 1, "2, to: 22": 0, "0, to: 20": 0} {
		study := "uncertainty: [{table: Model, column: Limit, where: {Name: load}, from: " + ends + "}]"
		u := solved(t, open(t, map[string]string{"model.csv": model}, study)).Cases[0].Uncertainty
		if u.Steadiest != 2 || u.SteadiestHolding != want {
			t.Errorf("from %s: points %d and %d, want 2 and %d", ends, u.Steadiest, u.SteadiestHolding, want)
		}
	}
}

func TestNoFigureIsSingledOutAmongEquals(t *testing.T) {
	const model = "Name,a,b,c,d,e,f,Relation,Limit\ncost,1,1,7,1,1,1,max,\nUpper bound,1,1,1,1,1,1,,\n"
	c := solved(t, open(t, map[string]string{"model.csv": model}, "uncertainty: 10%")).Cases[0]
	if got := fmt.Sprint(c.Uncertainty.Swings[0].Singles); got != "[[{c in cost 11.37 12.63}]]" {
		t.Error(got)
	}
	if c.Uncertainty.Swings = nil; !c.Unfinished() {
		t.Error("a case without its swings counts as finished")
	}
}

func assumed(s *Study) string { return fmt.Sprint(s.Assumptions().Assumptions) }

func TestTheNarrowerEntryHasAFigure(t *testing.T) {
	const rule, exception = "{table: Processes, column: Time, by: 10%}",
		"{table: Processes, column: Time, where: {Material: wood}, by: 3}"
	for _, entries := range []string{rule + ", " + exception, exception + ", " + rule} {
		s := open(t, factory(processes), "uncertainty: ["+entries+"]")
		got := assumed(s)
		if !strings.Contains(got, "Time in Processes ±10\u00a0% 4") || !strings.Contains(got, "Time of wood ±3 1") ||
			!strings.Contains(fmt.Sprint(s.Notes), "narrower") {
			t.Errorf("%s: %s, with the notes %q", entries, got, s.Notes)
		}
	}
}

func TestASheetSaysWhatTheStudyFileSays(t *testing.T) {
	want := assumed(open(t, factory(processes), `uncertainty:
  - {table: Processes, column: Time, where: {Material: [steel, wood], Mode: manual}, by: 15%, each: true}
  - {table: Processes, column: Labour cost, by: 2.5, shape: triangular}
  - {parameter: frames, from: 800, to: 1500}`))
	for _, sheet := range []string{
		`Table,Column,Where,Parameter,By,From,To,Each,Shape,Source
Processes,Time,Material = steel; wood; Mode = manual,,15%,,,yes,,stopwatch
Processes,Labour cost,,,2.5,,,,triangular,
,,,frames,,800,"1,500",,,sales
`, `What we are unsure of;;;

Parameter;Min;Max;Table;Column;Where;+/-;Each;Shape
;;;processes;time;"{Material: [steel, wood], Mode: manual}";±15 %;x;uniform
;;;Processes;Labour cost;;2,5;no;Triangular

frames;800;1.500
Agreed with the controller
`} {
		tables := factory(processes)
		tables["Uncertainty.csv"] = sheet
		s := open(t, tables)
		if got := assumed(s); got != want || len(s.leftOut) > 0 {
			t.Errorf("%s\n%s, want %s; left out %v", sheet, got, want, s.leftOut)
		}
		if s := open(t, tables, "uncertainty: 5%"); !strings.Contains(fmt.Sprint(s.Notes), "are not used") {
			t.Errorf("the study file replaces the sheet with the notes %q", s.Notes)
		}
	}
	tables := factory(processes)
	tables["uncertainty.csv"] = "Topic,Doubt\nwages,3\n"
	if s := open(t, tables); s.Assumptions() != nil || len(s.leftOut) == 0 {
		t.Errorf("a sheet of other things gives %v, and leaves out %v", s.Assumptions(), s.leftOut)
	}
	tables["uncertainty.csv"] = "Table,Column,By,Wher\nProcesses,Time,5%,Mode = manual\nProcesses,Time,,\n"
	if _, err := tryOpen(t, tables); err == nil || !strings.Contains(err.Error(), `"where"`) ||
		!strings.Contains(err.Error(), "does not say how far") {
		t.Errorf("a misspelt header and a row without a range: %v", err)
	}
}

func openModelFile(t testing.TB, text string, lines ...string) *Study {
	t.Helper()
	dir := t.TempDir()
	for name, content := range map[string]string{"m.lp": text, FileName: "data: m.lp\n" + strings.Join(lines, "\n")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s, err := Open(Request{Path: dir})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAModelFileVariesLikeASheet(t *testing.T) {
	const file = "Minimize multi-objectives\n cost:\n 1000 a + 1100 b\n CO2e:\n 500 a + 300 b\n noise:\n 10 a + 20 b\n" +
		"Subject To\n one: a + b = 1\nBinary\n a b\nEnd\n"
	for _, study := range []string{"uncertainty: 20%", "uncertainty: [{table: Model, column: a, by: 20%, each: true}]"} {
		risks := func(s *Study) string {
			return asJSON(t, lists.Map(solved(t, s).Cases[0].Points, func(p result.Point) any { return p.Risk }))
		}
		if got, want := risks(openModelFile(t, file, study)), risks(open(t, either, study)); got != want {
			t.Errorf("%s: %s, want %s", study, got, want)
		}
	}
}

func TestALargeFrontIsValuedByAShortList(t *testing.T) {
	s := open(t, either, "objectives: [cost, CO2e]", "uncertainty: {draws: 10, vary: 1%}")
	r := solved(t, s)
	// A front of 6,000 points, all with one of the two solutions.
	c := &s.cases[0].result
	c.Points, c.Uncertainty = nil, nil
	for n := range int64(6000) {
		c.Points = append(c.Points, result.Point{
			ID: int(n + 1), Values: []model.Number{model.Int(n), model.Int((6000 - n) * (6000 - n))},
			Solutions: r.Cases[0].Points[n%2].Solutions,
		})
	}
	front := solved(t, s).Cases[0]
	featured, err := reports.Featured(&front)
	held := front.BySteadiness()
	if err != nil || len(featured) < 3 || len(held) > shortListed || front.Uncertainty.Within[0].Cmp(model.Int(12)) > 0 ||
		slices.ContainsFunc(featured, func(id int) bool { return front.RiskOf(id) == nil }) {
		t.Errorf("%d are held, within %v; %v are featured: %v", len(held), front.Uncertainty.Within, featured, err)
	}
}

func TestResumingMakesOnlyTheDrawsThatAreMissing(t *testing.T) {
	const study = "uncertainty: {draws: 3000, vary: 10%}"
	run := func(earlier *result.Result, stopAt int, lines ...string) (r *result.Result, draws int) {
		s := open(t, maps.Clone(either), lines...)
		if earlier != nil {
			if err := s.Resume(earlier, data.Place{}); err != nil {
				t.Fatal(err)
			}
		}
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		r, _ = s.Solve(ctx, Watcher{Progress: func(p Progress) {
			if draws = p.Draws; draws == stopAt {
				stop()
			}
		}})
		return r, draws
	}
	whole, _ := run(nil, -1, study)
	stopped, _ := run(nil, 1000, study)
	if c := stopped.Cases[0]; !c.Unfinished() || c.Uncertainty.Draws != 1000 || c.Points[0].Risk == nil ||
		c.Uncertainty.Swings == nil {
		t.Fatalf("the stopped run has %+v", c.Uncertainty)
	}
	plain, _ := run(whole, -1)
	if c := plain.Cases[0]; c.Uncertainty != nil || c.Points[0].Risk != nil {
		t.Error("a study without uncertainty keeps the risks of the result that it resumes")
	}
	for earlier, want := range map[*result.Result]int{stopped: 3000, plain: 3000, whole: 0} {
		r, draws := run(earlier, -1, study)
		if draws != want || asJSON(t, r.Cases[0].Points) != asJSON(t, whole.Cases[0].Points) {
			t.Errorf("%d draws, want %d, give %s", draws, want, asJSON(t, r.Cases[0].Points))
		}
	}
}

// BenchmarkDraws times the valuation alone, of fronts that are solved. The factory has every number
// varied on its own that can be.
func BenchmarkDraws(b *testing.B) {
	for _, c := range []struct{ name, study, vary string }{
		{"factory", works, `[15%, {parameter: frames, by: 20%},
  {table: Processes, column: Scrap rate, by: 15%, each: true},
  {table: Processes, column: Capacity, by: 15%, each: true},
  {table: Processes, column: Lifetime, by: 15%, each: true}]`},
		{"bus", "parameters: {min_rating: 2}", "15%"},
	} {
		front := solved(b, open(b, example(b, c.name), c.study))
		for _, draws := range []int{1000, 10_000, 100_000} {
			b.Run(fmt.Sprint(c.name, "/", draws), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					s := open(b, example(b, c.name), c.study, fmt.Sprintf("uncertainty: {draws: %d, vary: %s}", draws, c.vary))
					if err := s.Resume(front, data.Place{}); err != nil || solved(b, s).Cases[0].Uncertainty.Draws != draws {
						b.Fatal("draws are missing: ", err)
					}
				}
			})
		}
	}
}
