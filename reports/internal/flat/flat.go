// Package flat lays out the fronts of a document as plain tables with a row for each point, which
// is the form that spreadsheets and scripts want.
package flat

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// maxDecisionColumns bounds the size of a table. A model with more decisions gets them in one text.
const maxDecisionColumns = 250

// Front returns each point's case, number, objective values and classes, and its decisions in a line.
func Front(doc *report.Document) document.Table {
	l := newLayout(doc)
	t := document.Table{Title: "Front", Columns: slices.Concat(l.keyColumns(), l.frontColumns())}
	for i, c := range doc.Cases {
		for j, p := range c.Points {
			t.Rows = append(t.Rows, l.appendFront(keyCells(c, p, len(t.Columns)), i, j))
		}
	}
	return t
}

// Decisions returns a row for each solution of each point, with a column for each decision.
func Decisions(doc *report.Document) document.Table {
	l := newLayout(doc)
	t := document.Table{Title: "Decisions", Columns: l.keyColumns()}
	if l.alternatives {
		t.Columns = append(t.Columns, document.Column{Name: "Alternative"})
	}
	t.Columns = append(t.Columns, l.decisionColumns()...)
	for _, c := range doc.Cases {
		for _, p := range c.Points {
			for k, d := range append([]report.Description{p.Description}, p.Alternatives...) {
				row := keyCells(c, p, len(t.Columns))
				if l.alternatives {
					row = append(row, document.Int(k+1))
				}
				t.Rows = append(t.Rows, l.appendDecisions(row, d))
			}
		}
	}
	return t
}

// Joined returns Front with the decisions of each point's first solution in further columns.
func Joined(doc *report.Document) document.Table {
	l, t := newLayout(doc), Front(doc)
	t.Columns = append(t.Columns, l.decisionColumns()...)
	row := 0
	for _, c := range doc.Cases {
		for _, p := range c.Points {
			t.Rows[row] = l.appendDecisions(t.Rows[row], p.Description)
			row++
		}
	}
	return t
}

// layout holds the columns that any case needs; cases may differ in objectives and decisions.
type layout struct {
	doc        *report.Document
	objectives []document.Column
	// places[i][k] is the place among objectives of case i's objective k.
	places     [][]int
	highlights []map[int]string
	decisions  []string
	index      map[string]int

	support, partition, alternatives, today bool
}

func newLayout(doc *report.Document) *layout {
	l := &layout{doc: doc, index: map[string]int{}}
	for _, c := range doc.Cases {
		var places []int
		for _, o := range c.Objectives {
			if !slices.Contains(l.objectives, o.Column()) {
				l.objectives = append(l.objectives, o.Column())
			}
			places = append(places, slices.Index(l.objectives, o.Column()))
		}
		l.today = l.today || c.Today != nil
		reasons := map[int]string{}
		for _, h := range c.Highlights {
			reasons[h.Point] = h.Reason
		}
		l.places, l.highlights = append(l.places, places), append(l.highlights, reasons)
		for _, name := range c.DecisionNames {
			if _, known := l.index[name]; !known {
				l.index[name], l.decisions = len(l.decisions), append(l.decisions, name)
			}
		}
		for _, p := range c.Points {
			l.support, l.partition = l.support || p.Support != "", l.partition || p.Partition != ""
			l.alternatives = l.alternatives || len(p.Alternatives) > 0
		}
	}
	return l
}

func (l *layout) keyColumns() []document.Column {
	return []document.Column{{Name: "Case"}, {Name: document.Capitalise(l.doc.Noun.One)}}
}

func keyCells(c report.Case, p report.Point, capacity int) []document.Cell {
	return append(make([]document.Cell, 0, capacity), document.Text(c.Name), document.Int(p.ID))
}

func (l *layout) frontColumns() []document.Column {
	columns := slices.Clone(l.objectives)
	if l.support {
		columns = append(columns, document.Column{Name: "Support"})
	}
	if l.partition {
		columns = append(columns, document.Column{Name: "Partition"})
	}
	if l.today {
		columns = append(columns, document.Column{Name: "Beats today"})
	}
	return append(columns, document.Column{Name: "Proven"}, document.Column{Name: "Highlight"}, document.Column{Name: "In brief"})
}

func (l *layout) appendFront(row []document.Cell, caseIndex, pointIndex int) []document.Cell {
	p, first := l.doc.Cases[caseIndex].Points[pointIndex], len(row)
	row = append(row, make([]document.Cell, len(l.objectives))...)
	for k, value := range p.Values {
		row[first+l.places[caseIndex][k]] = document.Number(value)
	}
	if l.support {
		row = append(row, document.Text(p.Support))
	}
	if l.partition {
		row = append(row, document.Text(p.Partition))
	}
	if c := &l.doc.Cases[caseIndex]; c.Today != nil {
		row = append(row, yesOrNo(c.BeatsToday(p)))
	} else if l.today {
		row = append(row, document.Cell{})
	}
	row = append(row, yesOrNo(p.Proven), document.Text(l.highlights[caseIndex][pointIndex]), document.Text(p.Summary))
	if l.highlights[caseIndex][pointIndex] != "" {
		return document.Strong(row...)
	}
	return row
}

func yesOrNo(yes bool) document.Cell {
	if yes {
		return document.Text("yes")
	}
	return document.Text("no")
}

func (l *layout) decisionColumns() []document.Column {
	if len(l.decisions) > maxDecisionColumns {
		return []document.Column{{Name: "Decisions"}}
	}
	columns := make([]document.Column, len(l.decisions))
	for i, name := range l.decisions {
		columns[i].Name = name
	}
	return columns
}

func (l *layout) appendDecisions(row []document.Cell, d report.Description) []document.Cell {
	if len(l.decisions) > maxDecisionColumns {
		parts := make([]string, len(d.Decisions))
		for i, decision := range d.Decisions {
			parts[i] = decision.Name + " = " + Plain(decision.Value)
		}
		return append(row, document.Text(strings.Join(parts, "; ")))
	}
	first := len(row)
	row = append(row, make([]document.Cell, len(l.decisions))...)
	for _, decision := range d.Decisions {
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
