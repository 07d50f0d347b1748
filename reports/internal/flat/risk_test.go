package flat

import (
	"strings"
	"testing"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func TestEachRiskFigureStandsUnderItsHeading(t *testing.T) {
	of := func(n int64) []model.Number { return []model.Number{model.Int(n)} }
	risk := result.Risk{
		Low: of(8), Median: of(11), High: of(13), Regret: of(2), OnFront: model.Float(0.7), Holds: model.Float(0.9),
	}
	today := report.Point{Point: result.Point{Values: of(12), Risk: new(risk)}}
	risk.BeatsToday, risk.Payback = new(model.Float(0.6)), &result.Payback{Low: &of(3)[0], Median: &of(5)[0]}
	doc := &report.Document{Noun: document.Noun{One: "plan"}, Cases: []report.Case{{
		Name: "base", Objectives: []document.Objective{{Name: "cost"}}, Today: &today,
		Points: []report.Point{
			{Point: result.Point{ID: 1, Values: of(9)}},
			{Point: result.Point{ID: 2, Values: of(10), Risk: &risk}, LargestRegret: model.Float(0.4), Reason: "steadiest"},
		},
	}, {
		Name: "other", Objectives: []document.Objective{{Name: "time"}},
		Points: []report.Point{{Point: result.Point{ID: 1, Values: of(7), Risk: today.Risk}}},
	}}}
	byColumn := func(table document.Table) string {
		return strings.Join(lo.Map(table.Columns, func(c document.Column, j int) string {
			return c.Name + " " + strings.Join(lo.Map(table.Rows, func(row []document.Cell, _ int) string {
				return Plain(row[j])
			}), "/")
		}), "; ")
	}
	const want = "Case base/base/other; Plan 2/today/1; Cost 10/12/; Time //7; " +
		"Cost low 8/8/; Cost median 11/11/; Cost high 13/13/; Cost regret 2/2/; " +
		"Time low //8; Time median //11; Time high //13; Time regret //2; " +
		"Largest regret 0.4/0/0; On front 0.7/0.7/0.7; Holds 0.9/0.9/0.9; Share that beats today 0.6//; " +
		"Payback low 3//; Payback median 5//; Payback high never//; Highlight steadiest//"
	if got := byColumn(Risks(doc)); got != want {
		t.Errorf("the sheet is %s", got)
	}
	if got := byColumn(Joined(doc)); !strings.Contains(got, "In brief //; Cost low /8/; ") ||
		!strings.HasSuffix(got, "; Payback high /never/") {
		t.Errorf("the joined table is %s", got)
	}
}
