package flat

import (
	"slices"
	"strconv"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// Segments returns a row for each end of each segment, with its objective values and decisions.
func Segments(doc *report.Document) document.Table {
	var objectives []document.Column
	cases := lo.Filter(doc.Cases, func(c report.Case, _ int) bool { return len(c.Segments) > 0 })
	for _, c := range cases {
		objectives = lo.Union(objectives, c.ObjectiveColumns())
	}
	l := newLayout(doc)
	t := document.Table{Title: "Segments", Columns: slices.Concat(report.Columns("Case", "Segment", "End"), objectives,
		report.Columns("Open", "Choice"), l.decisionColumns())}
	for _, c := range cases {
		own := c.ObjectiveColumns()
		for n, s := range c.Segments {
			for end, values := range [][]model.Number{s.From, s.To} {
				cells := make([]document.Cell, len(objectives))
				for k, value := range values {
					cells[slices.Index(objectives, own[k])] = document.Number(value)
				}
				row := slices.Concat(
					[]document.Cell{document.Text(c.Name), document.Int(n + 1), document.Text([]string{"from", "to"}[end])}, cells,
					[]document.Cell{report.YesOrNo([]bool{s.FromOpen, s.ToOpen}[end]), document.Text(s.Choice)})
				t.Rows = append(t.Rows, l.appendDecisions(row, report.Description{Cells: s.Ends[end]}))
			}
		}
	}
	return t
}

// endOf names the segments that end at a point, so that a list of points shows that they are not all.
func endOf(_ *report.Case, p *report.Point) document.Cell {
	return document.Text(strings.Join(lo.Map(p.EndOf, func(n, _ int) string { return strconv.Itoa(n + 1) }), " and "))
}
