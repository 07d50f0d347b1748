package csv

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func point(id int, option string, values ...float64) report.Point {
	p := report.Point{Point: result.Point{ID: id, Proven: id == 1},
		Description: report.Description{Cells: []report.Decision{{Name: "@Drive", Value: document.Text(option)}}}}
	for _, v := range values {
		p.Values = append(p.Values, model.Float(v))
	}
	return p
}

func render(t *testing.T, cases ...report.Case) string {
	t.Helper()
	var out strings.Builder
	if err := Render(&out, &report.Document{Noun: document.Noun{One: "plan"}, Cases: cases}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestRender(t *testing.T) {
	cost, risk := document.Objective{Name: "cost", Unit: "EUR"}, document.Objective{Name: "risk"}
	got := render(t,
		report.Case{Name: "-10 %", Objectives: []document.Objective{cost, risk}, DecisionNames: []string{"@Drive"},
			Points: []report.Point{point(1, "=1+1", -1234567.125, 3), point(2, `a, "b"`, 2, -1)}},
		report.Case{Name: "infeasible", Objectives: []document.Objective{cost}},
		report.Case{Name: "risk alone", Objectives: []document.Objective{risk}, Points: []report.Point{point(1, " +x", 7)}})
	want := `Case,Plan,Cost (EUR),Risk,Proven,Highlight,In brief,'@Drive
'-10 %,1,-1234567.125,3,yes,,,'=1+1
'-10 %,2,2,-1,no,,,"a, ""b"""
risk alone,1,,7,yes,,,' +x
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestUmlautsBringAByteOrderMark(t *testing.T) {
	got := render(t, report.Case{Name: "Dünnschicht", Points: []report.Point{point(1, "")}})
	if !strings.HasPrefix(got, "\ufeffCase,") || !strings.Contains(got, "Dünnschicht") {
		t.Errorf("got %q", got)
	}
}

func TestThousandsOfDecisionsShareOneColumn(t *testing.T) {
	c := report.Case{Name: "base",
		Points: []report.Point{{Point: result.Point{ID: 1}, Description: report.Description{Cells: []report.Decision{
			{Name: "x7", Value: document.Int(1200)}, {Name: "x2499", Value: document.Int(-1)},
		}}}}}
	for i := range 2500 {
		c.DecisionNames = append(c.DecisionNames, fmt.Sprint("x", i))
	}
	if got, want := render(t, c),
		"Case,Plan,Proven,Highlight,In brief,Decisions\nbase,1,no,,,x7 = 1200; x2499 = -1\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
