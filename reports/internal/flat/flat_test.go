package flat

import (
	"strings"
	"testing"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func textOf(t document.Table) string {
	lines := []string{strings.Join(lo.Map(t.Columns, func(c document.Column, _ int) string { return c.Name }), "|")}
	for _, row := range t.Rows {
		lines = append(lines, strings.Join(lo.Map(row, func(c document.Cell, _ int) string { return Plain(c) }), "|"))
	}
	return strings.Join(lines, "\n")
}

func point(id int, values ...int64) report.Point {
	numbers := lo.Map(values, func(v int64, _ int) model.Number { return model.Int(v) })
	return report.Point{Point: result.Point{ID: id, Values: numbers, Proven: true}}
}

func drive(name string) report.Description {
	return report.Description{Summary: name, Cells: []report.Decision{{Name: "Drive", Value: document.Text(name)}}}
}

func TestCasesShareTheColumnsThatAnyOfThemFills(t *testing.T) {
	cost, risk := document.Objective{Name: "cost"}, document.Objective{Name: "risk"}
	best := point(1, 5, 7)
	best.Support, best.Reason = engine.Extreme, "balanced"
	best.Description, best.Alternatives = drive("diesel"), []report.Description{drive("gas")}
	doc := &report.Document{Noun: document.Noun{One: "plan"}, Cases: []report.Case{
		{
			Name: "a", Objectives: []document.Objective{cost, risk}, DecisionNames: []string{"Drive"},
			Points: []report.Point{best, point(2, 9, 1)}, Today: new(point(0, 6, 7)),
		},
		{Name: "b", Objectives: []document.Objective{risk}, Points: []report.Point{point(1, 3)}},
	}}
	front := `Case|Plan|Cost|Risk|Support|Beats today|Proven|Highlight|In brief|Drive
a|1|5|7|extreme|yes|yes|balanced|diesel|diesel
a|2|9|1||no|yes|||
b|1||3|||yes|||`
	if got := textOf(Joined(doc)); got != front {
		t.Errorf("got\n%s\nwant\n%s", got, front)
	}
	decisions := "Case|Plan|Alternative|Drive\na|1|1|diesel\na|1|2|gas\na|2|1|\nb|1|1|"
	if got := textOf(Decisions(doc)); got != decisions {
		t.Errorf("got\n%s\nwant\n%s", got, decisions)
	}
}
