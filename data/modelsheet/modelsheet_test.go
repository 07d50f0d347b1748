package modelsheet

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	clean = `,chairs,tables,lathe,,
Profit (EUR),45,80.5,-1200,max,
Waste,1,,-3,min,
Wood,5,20,0,<=,400
Orders,1,1,0,>=,2
Sets,1,-4,0,=,0
Type,integer,continuous,binary,,
Lower bound,,-inf,,,
Upper bound,60,,,,
`
	cleanModel = `chairs 0..60 true; tables -inf..inf false; lathe 0..1 true; ` +
		`max Profit EUR [{0 45} {1 80.5} {2 -1200}]; min Waste  [{0 1} {2 -3}]; ` +
		`Wood -inf..400 [{0 5} {1 20}]; Orders 2..inf [{0 1} {1 1}]; Sets 0..0 [{0 1} {1 -4}]`
)

func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }

func show(m *model.Model) string {
	var parts []string
	for _, v := range m.Variables {
		parts = append(parts, fmt.Sprintf("%s %v..%v %v", v.Name, v.Lower, v.Upper, v.Integer))
	}
	for _, o := range m.Objectives {
		parts = append(parts, fmt.Sprintf("%v %s %s %v", o.Sense, o.Name, o.Unit, o.Terms))
	}
	for _, r := range m.Rows {
		parts = append(parts, fmt.Sprintf("%s %v..%v %v", r.Name, r.Lower, r.Upper, r.Terms))
	}
	return strings.Join(parts, "; ")
}

func tablesIn(content string) ([]*data.Table, error) {
	sheets, err := data.Parse("x.csv", []byte(content))
	if err != nil {
		return nil, err
	}
	tables, _, err := Tables(sheets)
	return tables, err
}

func load(content string) (*Problem, error) {
	tables, err := tablesIn(content)
	if err != nil {
		return nil, err
	}
	return Load(tables, nil)
}

func wantClean(t *testing.T, content string) {
	t.Helper()
	p, err := load(content)
	if err != nil {
		t.Fatal(err)
	}
	if got := show(p.Model()); got != cleanModel {
		t.Errorf("got  %s\nwant %s", got, cleanModel)
	}
}

func TestLayouts(t *testing.T) {
	for name, content := range map[string]string{
		"clean": clean,
		"German": edited(",", ";", "80.5", "80,5", "-1200", "−1.200", "Type", "Typ", "integer",
			"ganzzahlig", "Lower bound", "Untergrenze", "<=", "≤", ">=", "≥"),
		"titles": "Workshop plan\n\n" + edited("Profit", "Objectives\nProfit", "Wood",
			"\nConstraints\n,chairs,tables,lathe\nWood") + "\nSource: our own books\n",
		"units": edited("45", "€45", "80.5", "€80.50", "Wood,5,20,0", "Wood,5 kg,20 kg,-", "60",
			"60 pcs"),
		"remarks":                         strings.Replace(edited("\n", ",checked\n"), "checked", "Notes", 1),
		"bounds":                          edited("Lower bound,,-inf", "Min,0,none", "Upper bound,60,", "Max,60,∞"),
		"one cell for relation and limit": edited("<=,400", "<= 400", ">=,2", "≥2", "=,0", "= 0"),
		"sense in the name": edited("Profit (EUR)", "Maximise Profit (EUR)", "Waste", "min: Waste", ",max", ",",
			",min,", ",,"),
		"ticks":              edited("Type,integer,continuous,binary", "Integer?,yes,no,yes\nBinary,,,x"),
		"ticks beside types": edited("continuous,binary,,", "continuous\nBinary,0,0,1"),
		"sums headed further down": `,chairs,tables,lathe
Profit (EUR),45,80.5,-1200,0,max
Waste,1,,-3,0,min
Subject to,,,,LHS,Sign,RHS
Wood,5,20,0,0,<=,400
Orders,1,1,0,0,>=,2
Sets,1,-4,0,0,=,0
Type,int,,bin
Lower,,free
Upper,60`,
		"sense first": `Goal,Name,chairs,tables,lathe
max,Profit (EUR),45,80.5,-1200
min,Waste,1,,-3
,Wood,5,20,0,<=,400
,Orders,1,1,0,>=,2
,Sets,1,-4,0,=,0
,Type,int,,bin
,Lower,,free
,Upper,60`,
		"relations first": `Name,Relation,Limit,chairs,tables,lathe,Comment
Profit (EUR),max,,45,80.5,-1200,net
Waste,min,,1,,-3
Wood,<=,400,5,20,0
Orders,>=,2,1,1,0
Sets,=,0,1,-4,0
Type,,,int,,bin
Lower,,,,free
Upper,,,60`,
		"variable added at the end": `,chairs,tables,Relation,Limit,lathe,Slack
Profit (EUR),45,80.5,max,,-1200
Waste,1,,min,,-3
Wood,5,20,<=,400,0,360
Orders,1,1,>=,2,0,3
Sets,1,-4,=,0,0,0
Type,int,,,,bin
Lower,,-inf
Upper,60`,
		"Solver": `,chairs,tables,lathe,So far,,Available
Type,int,,bin
Values,4,1,0
Lower,,-inf
Upper,60
Profit (EUR),45,80.5,-1200,260.5,,max
Waste,1,,-3,4,,min
Wood,5,20,0,40,<=,400
Orders,1,1,0,5,>=,2
Sets,1,-4,0,0,=,0`,
	} {
		t.Run(name, func(t *testing.T) { wantClean(t, content) })
	}
}

func TestAColumnOfFormulasIsNoVariable(t *testing.T) {
	f := excelize.NewFile()
	var errs []error
	for i, line := range strings.Split(clean, "\n") {
		errs = append(errs, f.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), new(strings.Split(line, ","))))
	}
	errs = append(errs, f.InsertCols("Sheet1", "E", 1), f.SetCellStr("Sheet1", "E1", "Outcome"))
	for row := 2; row <= 6; row++ {
		errs = append(errs, f.SetCellFormula("Sheet1", fmt.Sprint("E", row), fmt.Sprintf("B%d*2", row)))
	}
	var out bytes.Buffer
	if err := errors.Join(append(errs, f.Write(&out))...); err != nil {
		t.Fatal(err)
	}
	wantClean(t, out.String())
}

func TestAVariableMayBeNamedLikeAType(t *testing.T) {
	p, err := load(edited("chairs", "bin"))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := show(p.Model()), strings.Replace(cleanModel, "chairs", "bin", 1); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestFaults(t *testing.T) {
	for name, test := range map[string]struct {
		content string
		want    []string
	}{
		"all at once": {edited("80.5", "much", "<=,400", "<,400", ">=,2", ">=,", "integer", "intger", "60", "-1", "lathe",
			"Chairs", "Waste", "profit"),
			[]string{"C2", "E4: a linear model cannot demand <", "F5: the constraint",
				`B7: "intger" is not a type of variable; did you mean "integer"?`, "B9", "D1", "A3"}},
		"sense or bound": {edited("Profit", "Max profit", "Waste", "Min waste", "max,", ",", "min,", ",",
			"Type,integer,continuous,binary", ""),
			[]string{`A2: the row "Max profit (EUR)" has numbers but is neither an objective nor a constraint; write max`, "A3",
				"no objective"}},
		"ticks for nothing": {clean + "In stock,yes,no,yes", []string{`A10: the row "In stock" has ticks`}},
		"no tick":           {clean + "Binary,,,perhaps", []string{`D10: "perhaps" does not say`}},
		"no relation":       {edited("<=,400", ",400"), []string{"A4: the row \"Wood\" has numbers"}},
		"no sense":          {edited(",min,", ",,"), []string{"A3"}},
		"misspelt sense":    {edited(",min,", ",mni,"), []string{`E3: "mni" is not a relation; did you mean "min"?`}},
		"misspelt bound":    {edited("Upper bound", "Uper bound"), []string{`did you mean "Upper bound"?`}},
		"bound by any name": {edited("Upper bound", "Max order"), []string{"A9"}},
		"misspelt Type":     {edited("Type", "Tpye"), []string{`name it "Type"`}},
		"nameless variable": {edited("tables", ""), []string{"C1"}},
		"no coefficients":   {edited("1,1,0,>=", ",,,>="), []string{"A5: the row \"Orders\" has no coefficients"}},
		"max with a limit":  {edited("<=,400", "max,400"), []string{"F4"}},
		"no objective":      {edited("max,", "<=,1", "min,", "<=,1"), []string{"no objective"}},
		"column at the end": {edited("lathe,,", "lathe,,,stools", "400", "400,3"), []string{"G1"}},
		"no header":         {edited(",chairs,tables,lathe", ""), []string{"names the variables"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := load(test.content)
			var faults data.Faults
			if !errors.As(err, &faults) || len(faults) != len(test.want) {
				t.Fatalf("want %d faults, got:\n%v", len(test.want), err)
			}
			for _, want := range test.want {
				if !strings.Contains(err.Error(), want) {
					t.Errorf("no %q in:\n%v", want, err)
				}
			}
		})
	}
}

func TestOtherTablesAreNoModel(t *testing.T) {
	for _, content := range []string{"Material,Time,Unit\nsteel,72,min\n",
		"Factor,Option,Cost\nDemand,min,1\nDemand,max,2\nWage,>= 20,3\n", "Name,Value\nlimits,cost <= 5\n"} {
		if tables, err := tablesIn(content); tables != nil || err != nil {
			t.Errorf("%q gives %v, %v", content, tables, err)
		}
	}
}

func TestTablesSurviveJSONAndTheTemplate(t *testing.T) {
	tables, err := tablesIn(clean)
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(tables)
	var back []*data.Table
	var out bytes.Buffer
	if err := errors.Join(err, json.Unmarshal(text, &back),
		data.WriteWorkbook(&out, Templates(back, data.IllustrativeRemark)...)); err != nil {
		t.Fatal(err)
	}
	wantClean(t, out.String())
}

// The enumeration restates the example's figures, so that it does not depend on the reader.
func TestTheExampleAgreesWithEnumeration(t *testing.T) {
	content, err := os.ReadFile("../examples/linear/model.csv")
	if err != nil {
		t.Fatal(err)
	}
	p, err := load(string(content))
	if err != nil {
		t.Fatal(err)
	}
	front, err := engine.Solve(t.Context(), p.Model(), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	// The least cost of whole tonnes under a cap is at most a tonne off the front.
	least := func(limit float64) float64 {
		best := math.Inf(1)
		for i := range 31 * 41 * 51 {
			imported, smelted, recycled := float64(i%31), float64(i/31%41), float64(i/31/41)
			local := 100 - imported - smelted - recycled
			if local >= 10 && 8.5*local+16*imported+4*smelted+recycled <= limit {
				best = min(best, 3200*local+2400*imported+3500*smelted+2950*recycled+2500*min(1, smelted)+41000*min(1, recycled))
			}
		}
		return best
	}
	const tonne = 1100 // the most by which moving one changes the cost
	for _, s := range front.Segments {
		cost, limit := s.From[0].Add(s.To[0]).Float64()/2, s.From[1].Add(s.To[1]).Float64()/2
		if got := least(limit); got < cost || got > cost+tonne || least(s.From[1].Float64()) > s.From[0].Float64()+tonne {
			t.Errorf("under %v t the least cost is %v, and the segment from %v to %v has %v", limit, got, s.From, s.To, cost)
		}
	}
	if first := front.Points[0].Values; len(front.Segments) != 5 || first[0].Float64() != least(math.Inf(1)) {
		t.Errorf("the front has %d segments, and begins at %v", len(front.Segments), first)
	}
}

func FuzzModel(f *testing.F) {
	f.Add(clean)
	f.Add(edited("<=,400", "<= 400", "Waste", "min: Waste") + "Values,1,2,3")
	f.Fuzz(func(t *testing.T, content string) {
		p, err := load(content)
		if err == nil {
			err = p.Model().Validate()
		}
		if err != nil && !errors.As(err, &data.Faults{}) {
			t.Fatal(err)
		}
	})
}
