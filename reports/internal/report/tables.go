package report

import (
	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
)

// YesOrNo returns the cell for a truth value.
func YesOrNo(yes bool) document.Cell {
	if yes {
		return document.Text("yes")
	}
	return document.Text("no")
}

// Columns returns plain columns with those names.
func Columns(names ...string) []document.Column {
	return lo.Map(names, func(name string, _ int) document.Column { return document.Column{Name: name} })
}

// ObjectiveColumns returns the headings for a point's values.
func (c *Case) ObjectiveColumns() []document.Column {
	return lo.Map(c.Objectives, func(o document.Objective, _ int) document.Column { return o.Column() })
}
