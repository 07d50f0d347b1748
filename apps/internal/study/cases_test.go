package study

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// sameAlone compares a case of a study with the only case of another, and with itself as rebuilt
// from the saved result.
func sameAlone(t *testing.T, whole *result.Result, index int, alone *Study) {
	t.Helper()
	got, want := whole.Cases[index], solved(t, alone).Cases[0]
	if len(want.Points) < 2 || asJSON(t, got.Points) != asJSON(t, want.Points) {
		t.Errorf("%s has %v, but alone %v", got.Name, got.Values(), want.Values())
	}
	saved, err := result.Read(strings.NewReader(asJSON(t, whole)))
	if err != nil {
		t.Fatal(err)
	}
	rebuilt, err := Domain(saved, index)
	if err != nil {
		t.Fatal(err)
	}
	if m, _ := alone.Model(); fmt.Sprint(rebuilt.Model().Objectives, rebuilt.Model().Variables) != fmt.Sprint(m.Objectives,
		m.Variables) {
		t.Errorf("%s has another model when it is rebuilt from the result", got.Name)
	}
}

func TestEachFactoryCaseEqualsTheEditedTableAlone(t *testing.T) {
	whole := solved(t, open(t, factory(processes), `parameters: {batch_size: 5}
cases:
  - name: wages
    changes: [{table: processes, column: labour cost, where: {mode: Manual}, scale: 1.2}]
  - name: as it is
  - name: in order
    parameters: {machines: 2}
    changes:
      - {table: Processes, column: Time (min), where: {Material: steel, Step: [1, 2], Mode: manual}, add: -1}
      - {table: Processes, column: Time, where: {Time: 8}, scale: 50%}
      - {table: Processes, column: Scrap rate, where: {Procedure: gluing}, set: 25%}
sweep: [{parameter: frames, from: 20, to: 45, step: 20}]`))
	for variant, alone := range []struct {
		machines int
		edits    []string
	}{
		{1, []string{",10,40,", ",10,48,", ",12,60,", ",12,72,", ",4,35,", ",4,42,"}},
		{1, nil},
		{2, []string{",30,9\n", ",30,4\n", ",10,14\n", ",10,13\n", "manual,0.05", "manual,0.25"}},
	} {
		for n, frames := range []int{20, 40} {
			sameAlone(t, whole, 2*variant+n, open(t, factory(strings.NewReplacer(alone.edits...).Replace(processes)),
				fmt.Sprintf("parameters: {batch_size: 5, frames: %d, machines: %d}", frames, alone.machines)))
		}
	}
	want := result.Change{Table: "Processes", Row: 2, Label: "steel, step 2, welding, manual", Column: "Labour cost",
		Old: "60", New: "72"}
	if c := whole.Cases[1]; c.Name != "wages, frames=40" || len(c.Changes) != 3 || c.Changes[1] != want {
		t.Errorf("%s records %+v", c.Name, c.Changes)
	}
}

func TestEachScenarioCaseEqualsTheEditedTablesAlone(t *testing.T) {
	fresh := func() pool { return newPool(rand.New(rand.NewPCG(1, 2)), 4) }
	whole := solved(t, open(t, fresh().files(), `cases:
  - name: a pair, named the other way round
    changes: [{table: consistency, column: rating, where: {Option A: o7, Option B: o1}, set: 40}]
  - name: an option on either side
    changes: [{table: consistency, column: rating, where: {Option: o4}, add: 3}]
  - name: scores
    parameters: {forbid: [o0, F1: o5]}
    changes: [{table: options, column: eco, where: {factor: F2}, scale: -2}]`))
	pair, option, scores := fresh(), fresh(), fresh()
	pair.ratings[7][1] = 40
	for a, row := range option.ratings {
		for b := range row {
			if a == 4 || b == 4 {
				row[b] += 3
			}
		}
	}
	for a := 6; a < 9; a++ {
		scores.scores[a][0] *= -2
	}
	sameAlone(t, whole, 0, open(t, pair.files()))
	sameAlone(t, whole, 1, open(t, option.files()))
	sameAlone(t, whole, 2, open(t, scores.files(), "parameters: {forbid: [o0, o5]}"))
}

func TestFaultsOfCases(t *testing.T) {
	change := func(text string) string {
		return "cases: [{name: a, changes: [{table: processes, " + text + "}]}, {name: b}]"
	}
	for study, want := range map[string]string{
		change("column: Tim, add: 1"): `line 2: there is no column "Tim" (in "a"); did ` +
			`you mean "Time"?`,
		change("column: Time, where: {Material: [steel, wod]}, add: 1"): `no row of Processes has Material "wod" (in ` +
			`"a"); did you mean "wood"?`,
		change("column: Time, where: {Material: wood, Step: 2}, add: 1"): "no row of Processes meets all",
		change("column: Mode, scale: 2"):                                 "Mode holds text",
		change("column: Step, scale: 1.5"):                               "would be 1.5, which is not a whole number",
		change("column: Scrap rate, set: 5"):                             "no percent sign",
		change("column: Fixed cost, add: -11"):                           "study.yaml, line 2: Fixed cost is negative",
		"parameters: {frames: x}\nobjectives: [cost, tme]":               `line 3: there is no objective "tme"`,
		"objectives: [cost, Cost]":                                       "chosen twice",
		"resolution: {cots: 1}":                                          `did you mean "cost"?`,
		"case: bse":                                                      `did you mean "base"?`,
		"cases: [{name: cheap}]\nsweep: [{parameter: frames, values: [10, 20]}]\ncase: chaep": `did you mean "cheap"?`,
		"model: scenario": "no table of a model was found; scenario needs",
		"sweep: [{parameter: frames, values: [10, 1e1]}]": `makes the case ` +
			`"frames=10" twice`,
		"sweep: [{parameter: frames, from: 1, to: 200}, {parameter: machines, from: 1, to: 51}]": "more than 10000 cases",
	} {
		if _, err := tryOpen(t, factory(processes), study); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got: %v\nwant: %s", study, err, want)
		}
	}
}

func TestNamesAreCheckedBesideFaultyCells(t *testing.T) {
	measured := strings.Replace(strings.ReplaceAll(processes, "\n", ",7\n"), "Time,7", "Time,CO2e (kg)", 1)
	for _, test := range []struct {
		tables                 map[string]string
		file, sound, faulty    string
		objective, misspelling string
	}{
		{factory(measured), "processes.csv", ",150,", ",much,", "CO2e", "CO2"},
		{newPool(rand.New(rand.NewPCG(1, 2)), 3).files(), "options.csv", "o4,", "o4,x", "consistency", "consis"},
		{map[string]string{"m.csv": ",x,y\ncost,1,2,min\nrisk,2,1,min\nneed,1,1,>=,3\n"}, "m.csv", "1,2,min", "1,two,min",
			"risk", "rsik"},
	} {
		s := open(t, test.tables)
		p, err := s.load(s.Tables, nil)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(p.offered, s.outline().offered, func(a, b model.Objective) bool { return a.Name == b.Name }) {
			t.Errorf("%s: the outline has other objectives than the problem: %v", s.kind.Name, s.outline().offered)
		}
		test.tables[test.file] = strings.Replace(test.tables[test.file], test.sound, test.faulty, 1)
		_, err = tryOpen(t, test.tables, "objectives: ["+test.objective+"]", "limits: ["+test.misspelling+" <= 9]")
		faults, _ := errors.AsType[data.Faults](err)
		if len(faults) != 2 || !strings.Contains(err.Error(), test.file) ||
			!strings.Contains(err.Error(), `did you mean "`+test.objective) {
			t.Errorf("%s: got %v", s.kind.Name, err)
		}
	}
}

func TestCaseSelectsByNameVariantOrSweptValue(t *testing.T) {
	for name, want := range map[string][]string{
		"b, frames=20": {"b, frames=20"},
		"A":            {"a, frames=10", "a, frames=20"},
		"frames = 10":  {"a, frames=10", "b, frames=10"},
	} {
		var got []string
		s := open(t, factory(processes), "cases: [{name: a}, {name: b}]", "sweep: [{parameter: frames, values: [10, 20]}]",
			"case: "+name)
		for _, c := range s.Result().Cases {
			got = append(got, c.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s selects %q, want %q", name, got, want)
		}
	}
}

func TestACaseIsBuiltOnceUnlessTheSweepIsLarge(t *testing.T) {
	s := open(t, factory(processes), "sweep: [{parameter: frames, from: 1, to: 600}]", "case: [frames=2, frames=600]")
	kept := int64(0)
	for _, c := range s.cases {
		if c.problem != nil {
			kept += c.problem.size()
		}
	}
	if kept > keptSize || s.cases[1].problem == nil || s.cases[599].problem != nil {
		t.Fatalf("problems of size %d are kept", kept)
	}
	counting, loads := *s.kind, 0
	load := counting.load
	counting.load = func(tables []*data.Table, parameters data.Settings) (*problem, error) {
		loads++
		return load(tables, parameters)
	}
	s.kind = &counting
	domains := s.Domains(solved(t, s))
	first, _ := domains(0)
	last, err := domains(1)
	if loads != 1 || first != s.cases[1].problem.domain || last == nil {
		t.Errorf("solving loaded %d problems, and the domains are %p and %p: %v", loads, first, last, err)
	}
}
