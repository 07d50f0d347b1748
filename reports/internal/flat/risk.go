package flat

import (
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// Risks returns a row for each point that was held under uncertain figures, and one for today.
// Only the cases with the objectives of the first such case are in it.
func Risks(doc *report.Document) document.Table {
	t := document.Table{Title: "Risk"}
	var objectives []document.Objective
	for _, c := range doc.Cases {
		points := c.Points
		if c.Today != nil {
			points = append(slices.Clip(points), *c.Today)
		}
		for _, p := range points {
			if p.Risk == nil || objectives != nil && !slices.Equal(objectives, c.Objectives) {
				continue
			}
			if objectives == nil {
				objectives, t.Columns = c.Objectives, append(keyColumns(doc), riskColumns(&c)...)
			}
			row := append(keyCells(c, p, len(t.Columns)), riskCells(&p)...)[:len(t.Columns)]
			if p.ID == 0 {
				row[1] = document.Text("today")
			}
			if p.Reason != "" {
				document.Strong(row...)
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

func riskColumns(c *report.Case) (columns []document.Column) {
	for _, column := range c.ObjectiveColumns() {
		for _, part := range []string{" as given", ", low", ", median", ", high", ", regret"} {
			columns = append(columns, document.Column{Name: column.Name + part, Unit: column.Unit})
		}
	}
	columns = append(columns, report.Columns("Largest regret", "On front", "Holds", "Highlight")...)
	if c.Today != nil {
		columns = append(columns, report.Columns("Beats today", "Payback, low", "Payback, median", "Payback, high")...)
	}
	return columns
}

// riskCells returns a cell for each column that riskColumns can have.
func riskCells(p *report.Point) (cells []document.Cell) {
	r := p.Risk
	for i, given := range p.Values {
		for _, n := range []model.Number{given, r.Low[i], r.Median[i], r.High[i], r.Regret[i]} {
			cells = append(cells, document.Number(n))
		}
	}
	cells = append(cells, document.Percent(p.LargestRegret), document.Percent(r.OnFront), document.Percent(r.Holds),
		document.Text(p.Reason), document.Cell{})
	if r.BeatsToday != nil {
		cells[len(cells)-1] = document.Percent(*r.BeatsToday)
	}
	payback := lo.FromPtrOr(r.Payback, result.Payback{})
	for _, periods := range []*model.Number{payback.Low, payback.Median, payback.High} {
		switch {
		case periods != nil:
			cells = append(cells, document.Number(*periods))
		case r.Payback != nil:
			cells = append(cells, document.Text("never"))
		default:
			cells = append(cells, document.Cell{})
		}
	}
	return cells
}
