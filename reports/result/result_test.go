package result_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

func sample() (*model.Model, *result.Result) {
	m := &model.Model{
		Variables:  []model.Variable{{Name: `z "1", [a]: {b}\`}, {Name: "<a>"}},
		Objectives: []model.Objective{{Name: "cost", Unit: "EUR"}, {Name: "gain", Sense: model.Max}},
	}
	front := &engine.Front{Status: engine.Complete, Points: []engine.Point{{
		Values: []model.Number{model.Int(1<<62 + 1), model.Float(0.001)}, Proven: true, Support: engine.Extreme,
		Solutions: []model.Solution{{{Variable: 0, Value: model.Int(3)}, {Variable: 1, Value: model.Float(-0.5)}}, {}},
	}}}
	c := result.NewCase("base", m, front, nil)
	c.Parameters = result.Parameters{
		{Name: "frames", Value: model.Int(7)}, {Name: "basis", Value: "12"},
		{Name: "directed", Value: true}, {Name: "a", Value: []string{"x", "y"}},
	}
	return m, &result.Result{Format: result.Format, Title: "T", Cases: []result.Case{c}}
}

func written(t *testing.T, r *result.Result) string {
	t.Helper()
	var text strings.Builder
	if err := result.Write(&text, r); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestWriteGivesEachPointOneLineAndKeepsOrderAndDigits(t *testing.T) {
	_, r := sample()
	text := written(t, r)
	const point = `        {"id": 1, "values": [4611686018427387905, 0.001], "proven": true, "support": "extreme", ` +
		`"solutions": [{"z \"1\", [a]: {b}\\": 3, "<a>": -0.5}, {}]}` + "\n"
	if !strings.Contains(text, point) {
		t.Errorf("missing\n%sin\n%s", point, text)
	}
	var laidOut, plain bytes.Buffer
	encoder := json.NewEncoder(&plain)
	encoder.SetEscapeHTML(false)
	if json.Compact(&laidOut, []byte(text)) != nil || encoder.Encode(r) != nil || laidOut.String()+"\n" != plain.String() {
		t.Errorf("the layout changed the content:\n%s\n%s", &laidOut, &plain)
	}
	for _, unknown := range []string{"ideal", "partition", "indicators", "created", "stats"} {
		if strings.Contains(text, unknown) {
			t.Errorf("%s is unknown, but written", unknown)
		}
	}
}

func TestReadGivesBackWhatWasWritten(t *testing.T) {
	m, r := sample()
	read, err := result.Read(strings.NewReader(written(t, r)))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := written(t, read), written(t, r); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if !reflect.DeepEqual(read.Cases[0].Parameters, r.Cases[0].Parameters) {
		t.Errorf("the parameters are %#v", read.Cases[0].Parameters)
	}
	resolve := result.Resolver(m)
	if solution, err := resolve(read.Cases[0].Points[0].Solutions[0]); err != nil ||
		fmt.Sprint(solution) != "[{0 3} {1 -0.5}]" {
		t.Errorf("the solution is %v, %v", solution, err)
	}
	if _, err := resolve(result.Solution{{Variable: "other"}}); err == nil {
		t.Error("an unknown variable was resolved")
	}
}

func TestReadRefusesWhatDoesNotFitTogether(t *testing.T) {
	_, r := sample()
	good := written(t, r)
	for want, text := range map[string]string{
		"format 2":         strings.Replace(good, `"format": 1`, `"format": 2`, 1),
		"ends too early":   good[:len(good)/2],
		"lacks":            `{"name": "something else"}`,
		"not a status":     strings.Replace(good, "complete", "done", 1),
		"1 values for 2":   strings.Replace(good, ", 0.001]", "]", 1),
		"has the id 4":     strings.Replace(good, `"id": 1`, `"id": 4`, 1),
		"not an object":    strings.Replace(good, `"solutions": [`, `"solutions": [3, `, 1),
		"tables is null":   strings.Replace(good, `"title"`, `"tables": [null], "title"`, 1),
		"is not a number":  strings.Replace(good, "0.001", `"x"`, 1),
		"has no objective": `{"format": 1, "cases": [{"status": "complete"}]}`,
	} {
		if _, err := result.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// swept returns a case with a point for each word, whose letters are its decisions.
func swept(variant string, frames int64, status engine.Status, points string) result.Case {
	c := result.Case{Variant: variant, Status: status,
		Sweep: result.Parameters{{Name: "frames", Value: model.Int(frames)}}}
	c.Name = result.CaseName(variant, c.Sweep)
	for word := range strings.FieldsSeq(points) {
		var p result.Point
		for _, letter := range word {
			p.Decisions = append(p.Decisions, result.Decision{Choice: string(letter), Amount: new(model.Int(frames))})
		}
		c.Points = append(c.Points, p)
	}
	return c
}

func TestCompareCases(t *testing.T) {
	got := result.CompareCases([]result.Case{
		swept("old", 1000, engine.Complete, "ab ac"),
		swept("old", 200, engine.Complete, "ab ad"),
		swept("old", 500, engine.Partial, "x"),
		swept("new", 200, engine.Complete, "a ab"),
		swept("new", 1000, engine.Complete, "ab"),
	})
	a, b, c, d := result.Decision{Choice: "a"}, result.Decision{Choice: "b"}, result.Decision{Choice: "c"},
		result.Decision{Choice: "d"}
	want := &result.Across{
		Cases:       []string{"old, frames=1000", "old, frames=200", "new, frames=200", "new, frames=1000"},
		InEveryCase: []result.Decision{a, b}, InEveryPoint: []result.Decision{a},
		InSomeCases: []result.Occurrence{{Decision: c, Cases: []string{"old, frames=1000"}},
			{Decision: d, Cases: []string{"old, frames=200"}}},
		Shifts: []result.Shift{
			{Decision: c, Enters: true, Parameter: "frames", From: "200", At: "1000", Given: "old"},
			{Decision: d, Parameter: "frames", From: "200", At: "1000", Given: "old"},
		},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	if got := result.CompareCases([]result.Case{swept("", 1, engine.Complete, "a"),
		swept("", 2, engine.Infeasible, "")}); got != nil {
		t.Errorf("one complete case was compared: %+v", got)
	}
}
