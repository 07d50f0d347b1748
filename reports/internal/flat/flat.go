// Package flat lays out the fronts of a document as plain tables with a row for each point, which
// is the form that spreadsheets and scripts want.
package flat

import (
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// maxDecisionColumns bounds the size of a table. A model with more decisions gets them in one text.
const maxDecisionColumns = 250

// figure is a column of the front that follows the objectives.
type figure struct {
	name string
	cell func(*report.Case, *report.Point) document.Cell
	// optional columns are left out where no point has anything in them.
	optional bool
}

var figures = []figure{
	{"Support", func(_ *report.Case, p *report.Point) document.Cell { return document.Text(string(p.Support)) }, true},
	{"Partition", func(_ *report.Case, p *report.Point) document.Cell { return document.Text(string(p.Partition)) }, true},
	{endColumn, endOf, true},
	{"Beats today", beatsToday, true},
	{"Proven", func(_ *report.Case, p *report.Point) document.Cell { return report.YesOrNo(p.Proven) }, false},
	{"Highlight", func(_ *report.Case, p *report.Point) document.Cell { return document.Text(p.Reason) }, false},
	{"In brief", func(_ *report.Case, p *report.Point) document.Cell { return document.Text(p.Summary) }, false},
}

func beatsToday(c *report.Case, p *report.Point) document.Cell {
	if c.Today == nil {
		return document.Cell{}
	}
	return report.YesOrNo(c.BeatsToday(*p))
}

// anyPoint reports whether a point of any case passes a test.
func anyPoint(doc *report.Document, test func(*report.Case, *report.Point) bool) bool {
	for i := range doc.Cases {
		for j := range doc.Cases[i].Points {
			if test(&doc.Cases[i], &doc.Cases[i].Points[j]) {
				return true
			}
		}
	}
	return false
}

// Front returns each point's case, number, objective values and figures. Cases may differ in their
// objectives, and each of those gets a column.
func Front(doc *report.Document) document.Table {
	objectives := objectiveColumns(doc)
	shown := slices.DeleteFunc(slices.Clone(figures), func(f figure) bool {
		if f.name == endColumn {
			return !lo.SomeBy(doc.Cases, func(c report.Case) bool { return len(c.Segments) > 0 })
		}
		return f.optional && !anyPoint(doc, func(c *report.Case, p *report.Point) bool { return Plain(f.cell(c, p)) != "" })
	})
	t := document.Table{Title: "Front", Columns: append(keyColumns(doc), objectives...)}
	for _, f := range shown {
		t.Columns = append(t.Columns, document.Column{Name: f.name})
	}
	for _, c := range doc.Cases {
		own := c.ObjectiveColumns()
		for _, p := range c.Points {
			row := appendValues(keyCells(c, p, len(t.Columns)), objectives, own, p.Values)
			for _, f := range shown {
				row = append(row, f.cell(&c, &p))
			}
			if p.Reason != "" {
				document.Strong(row...)
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

func objectiveColumns(doc *report.Document) (objectives []document.Column) {
	for _, c := range doc.Cases {
		objectives = lo.Union(objectives, c.ObjectiveColumns())
	}
	return objectives
}

// appendValues adds a cell for each of the objectives, which is empty unless it is among a case's own.
func appendValues(row []document.Cell, objectives, own []document.Column, values []model.Number) []document.Cell {
	for _, o := range objectives {
		row = append(row, document.Cell{})
		if k := slices.Index(own, o); k >= 0 {
			row[len(row)-1] = document.Number(values[k])
		}
	}
	return row
}

// Decisions returns a row for each solution of each point, with a column for each decision.
func Decisions(doc *report.Document) document.Table {
	l := newLayout(doc)
	t := document.Table{Title: "Decisions", Columns: keyColumns(doc)}
	alternatives := anyPoint(doc, func(_ *report.Case, p *report.Point) bool { return len(p.Alternatives) > 0 })
	if alternatives {
		t.Columns = append(t.Columns, document.Column{Name: "Alternative"})
	}
	t.Columns = append(t.Columns, l.decisionColumns()...)
	for _, c := range doc.Cases {
		for _, p := range c.Points {
			for k, d := range p.Descriptions() {
				row := keyCells(c, p, len(t.Columns))
				if alternatives {
					row = append(row, document.Int(k+1))
				}
				t.Rows = append(t.Rows, l.appendDecisions(row, d))
			}
		}
	}
	return t
}

// Joined returns Front with the decisions of each point's first solution in further columns, and then its risk.
// Open ends of segments get rows too.
func Joined(doc *report.Document) document.Table {
	l, risks, t := newLayout(doc), newRiskLayout(doc), Front(doc)
	t.Columns = slices.Concat(t.Columns, l.decisionColumns(), risks.columns())
	row := 0
	for _, c := range doc.Cases {
		for _, p := range c.Points {
			t.Rows[row] = risks.appendCells(l.appendDecisions(t.Rows[row], p.Description), &c, &p)
			row++
		}
	}
	return withOpenEnds(doc, t, l, len(t.Columns)-len(l.decisionColumns())-len(risks.columns()))
}

// layout gives a column to each decision that any case has.
type layout struct {
	decisions []string
	index     map[string]int
}

func newLayout(doc *report.Document) *layout {
	names := lo.Uniq(lo.FlatMap(doc.Cases, func(c report.Case, _ int) []string { return c.DecisionNames }))
	return &layout{names, report.Places(names)}
}

func keyColumns(doc *report.Document) []document.Column {
	return report.Columns("Case", document.Capitalise(doc.Noun.One))
}

func keyCells(c report.Case, p report.Point, capacity int) []document.Cell {
	return append(make([]document.Cell, 0, capacity), document.Text(c.Name), document.Int(p.ID))
}

func (l *layout) decisionColumns() []document.Column {
	if len(l.decisions) > maxDecisionColumns {
		return report.Columns("Decisions")
	}
	return report.Columns(l.decisions...)
}

func (l *layout) appendDecisions(row []document.Cell, d report.Description) []document.Cell {
	if len(l.decisions) > maxDecisionColumns {
		parts := make([]string, len(d.Cells))
		for i, decision := range d.Cells {
			parts[i] = decision.Name + " = " + Plain(decision.Value)
		}
		return append(row, document.Text(strings.Join(parts, "; ")))
	}
	first := len(row)
	row = append(row, make([]document.Cell, len(l.decisions))...)
	for _, decision := range d.Cells {
		if i, ok := l.index[decision.Name]; ok {
			row[first+i] = decision.Value
		}
	}
	return row
}

// Plain returns a cell as a program reads it: a number in full, with no separators, and a share as a part of 1.
func Plain(c document.Cell) string {
	if c.Kind == document.NumberCell || c.Kind == document.PercentCell {
		return c.Number.String()
	}
	return c.Text
}
