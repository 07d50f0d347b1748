package terminal

import (
	"strconv"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// printDistinct sets the picked points side by side. d may be nil.
func (pr *Printer) printDistinct(c *result.Case, d *result.Distinct, noun document.Noun) {
	if d == nil {
		return
	}
	points := lists.Map(d.Points, func(id int) *result.Point { return &c.Points[id-1] })
	table := Table{Columns: []Column{left(noun.One)}}
	for _, p := range points {
		table.Columns = append(table.Columns, left(strconv.Itoa(p.ID)))
	}
	add := func(name string, cell func(*result.Point) string) {
		table.Rows = append(table.Rows, append([]string{name}, lists.Map(points, cell)...))
	}
	for i, o := range c.Objectives {
		add(document.WithUnit(o.Name, o.Unit), func(p *result.Point) string { return document.FormatNumber(p.Values[i]) })
	}
	for n, decision := range points[0].Decisions {
		add(decision.Topic, func(p *result.Point) string { return p.Decisions[n].Choice })
	}
	pr.printTable(table)
	pr.Say("")
	for _, sentence := range d.Sentences(c) {
		pr.Say("%s", sentence)
	}
}
