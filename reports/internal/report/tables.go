package report

import (
	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
)

// YesOrNo returns the cell for a truth value.
func YesOrNo(yes bool) document.Cell { return document.Text(lo.Ternary(yes, "yes", "no")) }

// Columns returns plain columns with those names.
func Columns(names ...string) []document.Column {
	return lo.Map(names, func(name string, _ int) document.Column { return document.Column{Name: name} })
}

// Texts returns a cell for each text.
func Texts(texts ...string) []document.Cell {
	return lo.Map(texts, func(text string, _ int) document.Cell { return document.Text(text) })
}

// ObjectiveColumns returns the headings for a point's values.
func (c *Case) ObjectiveColumns() []document.Column {
	return lo.Map(c.Objectives, func(o document.Objective, _ int) document.Column { return o.Column() })
}

// LadderTable returns each step's point, its prices and its values in the ladder's two objectives.
func (c *Case) LadderTable(noun document.Noun) document.Table {
	l := c.Ladder
	t := document.Table{Columns: []document.Column{
		{Name: document.Capitalise(noun.One), Serial: true}, {Name: "Best from", Unit: l.Unit}, {Name: "Up to", Unit: l.Unit},
		c.Objectives[l.In].Column(), c.Objectives[l.Of].Column(),
	}}
	for _, s := range l.Steps {
		p, to := c.Points[s.Point], document.Cell{}
		if s.To != nil {
			to = document.Number(*s.To)
		}
		t.Rows = append(t.Rows, []document.Cell{
			document.Int(p.ID), document.Number(s.From), to, document.Number(p.Values[l.In]), document.Number(p.Values[l.Of]),
		})
	}
	return t
}

// CountKinds returns how many cells of a column hold numbers or shares, and how many hold text.
func CountKinds(t document.Table, column int) (numbers, texts int) {
	for row := range t.Rows {
		switch t.At(row, column).Kind {
		case document.TextCell:
			texts++
		case document.NumberCell, document.PercentCell:
			numbers++
		}
	}
	return numbers, texts
}

// Places returns the index of each name.
func Places(names []string) map[string]int {
	return lo.SliceToMapI(names, func(name string, i int) (string, int) { return name, i })
}
