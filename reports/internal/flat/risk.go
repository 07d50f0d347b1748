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
func Risks(doc *report.Document) document.Table {
	objectives, risks := objectiveColumns(doc), newRiskLayout(doc)
	t := document.Table{
		Title: "Risk", Columns: slices.Concat(keyColumns(doc), objectives, risks.columns(), report.Columns("Highlight")),
	}
	for _, c := range doc.Cases {
		points, own := c.Points, c.ObjectiveColumns()
		if c.Today != nil {
			points = append(slices.Clip(points), *c.Today)
		}
		for _, p := range points {
			if p.Risk == nil {
				continue
			}
			row := appendValues(keyCells(c, p, len(t.Columns)), objectives, own, p.Values)
			row = append(risks.appendCells(row, &c, &p), document.Text(p.Reason))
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

// riskLayout has the columns of risk that any point fills. Where nothing was drawn, it has none.
type riskLayout struct {
	objectives           []document.Column
	hasToday, hasPayback bool
}

func newRiskLayout(doc *report.Document) (l riskLayout) {
	has := func(test func(*result.Risk) bool) bool {
		return anyPoint(doc, func(_ *report.Case, p *report.Point) bool { return p.Risk != nil && test(p.Risk) })
	}
	if has(func(*result.Risk) bool { return true }) {
		l.objectives = objectiveColumns(doc)
		l.hasToday = has(func(r *result.Risk) bool { return r.BeatsToday != nil })
		l.hasPayback = has(func(r *result.Risk) bool { return r.Payback != nil })
	}
	return l
}

func (l riskLayout) columns() (columns []document.Column) {
	for _, o := range l.objectives {
		for _, part := range []string{" low", " median", " high", " regret"} {
			columns = append(columns, document.Column{Name: o.Name + part, Unit: o.Unit})
		}
	}
	if columns != nil {
		columns = append(columns, report.Columns("Largest regret", "On front", "Holds")...)
	}
	if l.hasToday {
		columns = append(columns, report.Columns("Share that beats today")...)
	}
	if l.hasPayback {
		columns = append(columns, report.Columns("Payback low", "Payback median", "Payback high")...)
	}
	return columns
}

func (l riskLayout) appendCells(row []document.Cell, c *report.Case, p *report.Point) []document.Cell {
	r := p.Risk
	if r == nil {
		return append(row, make([]document.Cell, len(l.columns()))...)
	}
	own := c.ObjectiveColumns()
	for _, o := range l.objectives {
		for _, values := range [][]model.Number{r.Low, r.Median, r.High, r.Regret} {
			row = appendValues(row, []document.Column{o}, own, values)
		}
	}
	row = append(row, document.Percent(p.LargestRegret), document.Percent(r.OnFront), document.Percent(r.Holds))
	if l.hasToday {
		row = append(row, lo.Ternary(r.BeatsToday == nil, document.Cell{}, document.Percent(lo.FromPtr(r.BeatsToday))))
	}
	switch {
	case r.Payback != nil:
		for _, periods := range []*model.Number{r.Payback.Low, r.Payback.Median, r.Payback.High} {
			row = append(row, lo.Ternary(periods == nil, document.Text("never"), document.Number(lo.FromPtr(periods))))
		}
	case l.hasPayback:
		row = append(row, make([]document.Cell, 3)...)
	}
	return row
}
