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

const endColumn, openEnd = "End of segment", "Open end (itself beaten)"

// Segments returns a row for each end of each segment, with its objective values and decisions.
func Segments(doc *report.Document) document.Table {
	var objectives []document.Column
	cases := lo.Filter(doc.Cases, func(c report.Case, _ int) bool { return len(c.Segments) > 0 })
	for _, c := range cases {
		objectives = lo.Union(objectives, c.ObjectiveColumns())
	}
	l := newLayout(doc)
	t := document.Table{Title: "Segments", Columns: slices.Concat(report.Columns("Case", "Segment", "End"), objectives,
		report.Columns(openEnd, "Choice"), l.decisionColumns())}
	for _, c := range cases {
		own := c.ObjectiveColumns()
		for n, s := range c.Segments {
			for end, values := range [][]model.Number{s.From, s.To} {
				cells := appendValues(nil, objectives, own, values)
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

// withOpenEnds puts a row for each open end among a table's rows of points, in the order of the front, and
// adds a last column that marks them. The decisions begin at the given column.
func withOpenEnds(doc *report.Document, t document.Table, l *layout, decisions int) document.Table {
	isOpen := func(s report.Segment) bool { return s.FromOpen || s.ToOpen }
	if !lo.SomeBy(doc.Cases, func(c report.Case) bool { return lo.SomeBy(c.Segments, isOpen) }) {
		return t
	}
	objectives, points := objectiveColumns(doc), t.Rows
	at := len(keyColumns(doc)) + len(objectives)
	at += slices.Index(t.Columns[at:], document.Column{Name: endColumn})
	var rows [][]document.Cell
	for _, c := range doc.Cases {
		next := 0
		takeWhile := func(before func(report.Point) bool) {
			for ; next < len(c.Points) && before(c.Points[next]); next++ {
				rows, points = append(rows, append(points[0], report.YesOrNo(false))), points[1:]
			}
		}
		for n, s := range c.Segments {
			for end, values := range [][]model.Number{s.From, s.To} {
				if ![]bool{s.FromOpen, s.ToOpen}[end] {
					continue
				}
				takeWhile(func(p report.Point) bool { return p.Values[0].Cmp(values[0]) == s.From[0].Cmp(s.To[0]) })
				row := appendValues([]document.Cell{document.Text(c.Name), {}}, objectives, c.ObjectiveColumns(), values)
				row = append(row, make([]document.Cell, decisions-len(row))...)
				row[at] = document.Int(n + 1)
				row = l.appendDecisions(row, report.Description{Cells: s.Ends[end]})
				row = append(row, make([]document.Cell, len(t.Columns)-len(row))...)
				rows = append(rows, append(row, report.YesOrNo(true)))
			}
		}
		takeWhile(func(report.Point) bool { return true })
	}
	t.Columns, t.Rows = append(t.Columns, document.Column{Name: openEnd}), rows
	return t
}
