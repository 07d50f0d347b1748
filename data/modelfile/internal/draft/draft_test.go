package draft

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
)

func TestFinishingAddsUpTermsAndFoldsConstants(t *testing.T) {
	d := New("m")
	one, x := d.Variable("Constant"), d.Variable("x")
	d.Model.Variables[one].Lower, d.Model.Variables[one].Upper = model.Int(1), model.Int(1)
	o := model.Objective{Name: "o"}
	d.AddTerm(&o.Terms, x, d.Number("1.5D+1"))
	d.AddTerm(&o.Terms, one, d.Number("4"))
	d.AddTerm(&o.Terms, x, d.Number("−5"))
	d.AddObjective(o)
	d.FoldConstants()
	m, err := d.Finish()
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(len(m.Variables), m.Objectives[0].Terms, m.Objectives[0].Constant); got != "1 [{0 10}] 4" {
		t.Errorf("got %s", got)
	}
}

func TestOneWarningNamesAFewAtTheFirstLine(t *testing.T) {
	d := New("m")
	var names Names
	d.WarnOf(names, "none: %s")
	for line := range d.Lines("a\nb\nc\nd\ne") {
		names.Add(line, d.Line)
	}
	d.WarnOf(names, "odd: %s")
	if want := []string{"m, line 1: odd: a, b, c and 2 more"}; !slices.Equal(d.Warnings, want) {
		t.Errorf("got %q", d.Warnings)
	}
}
