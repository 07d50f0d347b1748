package bikeframe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

var lineNoun = document.Noun{One: "line", Many: "lines"}

// line is a set of machines to buy, with the plans that buy just these.
type line struct {
	// name is a letter, or several beyond Z, since numbers name the plans.
	name       string
	machines   []string
	investment model.Number
	plans      []document.Point
}

// lines groups the plans of a front, in the order in which the lines first appear on it.
func (p *Problem) lines(points []document.Point) (lines []*line) {
	known := map[string]*line{}
	for _, point := range points {
		values, l := p.plan(point.Solution), &line{name: letters(len(lines))}
		for _, way := range p.processes {
			units := values[way.units()]
			if !way.Automatic || units.Sign() == 0 {
				continue
			}
			name := way.label
			if units.Cmp(one) > 0 {
				name = document.FormatNumber(units) + " × " + name
			}
			l.machines, l.investment = append(l.machines, name), l.investment.Add(units.Mul(way.FixedCost))
		}
		key := strings.Join(l.machines, "\x00")
		if known[key] == nil {
			known[key], lines = l, append(lines, l)
		}
		known[key].plans = append(known[key].plans, point)
	}
	return lines
}

// letters counts as a spreadsheet's columns do, from A for 0.
func letters(n int) string {
	last := string(rune('A' + n%26))
	if n < 26 {
		return last
	}
	return letters(n/26-1) + last
}

// commonMachines returns what every line buys.
func commonMachines(lines []*line) []string {
	return slices.DeleteFunc(slices.Clone(lines[0].machines), func(name string) bool {
		return slices.ContainsFunc(lines, func(l *line) bool { return !slices.Contains(l.machines, name) })
	})
}

func linesFinding(lines []*line, plans int) string {
	common := commonMachines(lines)
	switch {
	case len(lines) == 1 && len(common) == 0:
		return "No plan buys a machine."
	case len(lines) == plans && len(common) == 0:
		return ""
	case len(lines) == plans || len(lines) == 1:
		return "Every plan buys these machines: " + document.Enumerate(common, 5) + "."
	}
	finding := fmt.Sprintf("The %s come down to %s, or sets of machines to buy.",
		planNoun.Count(plans), lineNoun.Count(len(lines)))
	if len(common) > 0 {
		finding += " All of them buy: " + document.Enumerate(common, 4) + "."
	}
	return finding
}

func (p *Problem) lineSection(c document.Case, lines []*line) document.Section {
	section := document.Section{Title: "Lines", Blocks: []document.Block{document.Paragraph(
		"Plans that buy the same machines are one line. The line is the decision that binds: between its plans, " +
			"the factory can move later by changing suppliers, contractors, workplaces or the mix of materials.")}}
	if len(c.Objectives) > 1 && len(lines) > 1 {
		section.Blocks = append(section.Blocks, lineChart(c, lines))
	}
	table := document.Table{Title: "The lines", Columns: []document.Column{
		{Name: "Line"}, {Name: "Price of the machines", Unit: p.currency},
	}}
	for _, o := range c.Objectives {
		table.Columns = append(table.Columns, document.Column{Name: "Best " + o.Name, Unit: o.Unit})
	}
	table.Columns = append(table.Columns, document.Column{Name: "Plans"}, document.Column{Name: "Machines bought"})
	for n, l := range lines {
		row := []document.Cell{document.Text(l.name), document.Number(l.investment)}
		for i, o := range c.Objectives {
			row = append(row, document.Number(l.best(i, o.Sense)))
		}
		// A reader can look this far back for the line that another is told by.
		const lookBack = 20
		row = append(row, document.Text(runs(l.plans)), document.Text(l.tell(lines[max(0, n-lookBack):n])))
		table.Rows = append(table.Rows, row)
	}
	section.Blocks = append(section.Blocks, table)
	return section
}

// tell lists the machines, or how they differ from those of the most similar earlier line if that is shorter.
func (l *line) tell(earlier []*line) string {
	text, least := cmp.Or(strings.Join(l.machines, ", "), "none"), len(l.machines)-1
	for _, other := range earlier {
		more, fewer := without(l.machines, other.machines), without(other.machines, l.machines)
		if len(more)+len(fewer) >= least {
			continue
		}
		text, least = "as "+other.name, len(more)+len(fewer)
		if len(more) > 0 {
			text += ", with " + document.Enumerate(more, len(more))
		}
		if len(fewer) > 0 {
			text += ", without " + document.Enumerate(fewer, len(fewer))
		}
	}
	return text
}

func without(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

func (l *line) best(objective int, sense model.Sense) model.Number {
	byValue := func(a, b document.Point) int { return a.Values[objective].Cmp(b.Values[objective]) }
	if sense == model.Max {
		return slices.MaxFunc(l.plans, byValue).Values[objective]
	}
	return slices.MinFunc(l.plans, byValue).Values[objective]
}

// runs returns "1 to 4, 7, 9".
func runs(points []document.Point) string {
	var parts []string
	for first := 0; first < len(points); {
		last := first
		for last+1 < len(points) && points[last+1].ID == points[last].ID+1 {
			last++
		}
		text := strconv.Itoa(points[first].ID)
		if last > first+1 {
			parts, first = append(parts, text+" to "+strconv.Itoa(points[last].ID)), last+1
		} else {
			parts, first = append(parts, text), first+1
		}
	}
	return strings.Join(parts, ", ")
}

// mostSeries is how many colours a reader can tell apart.
const mostSeries = 7

// lineChart colours the lines of the highlighted plans, and then those with most plans.
func lineChart(c document.Case, lines []*line) document.Chart {
	weight := func(l *line) int {
		for _, h := range c.Highlights {
			if slices.ContainsFunc(l.plans, func(p document.Point) bool { return p.ID == c.Points[h.Point].ID }) {
				return len(c.Points) + len(l.plans)
			}
		}
		return len(l.plans)
	}
	weights := map[*line]int{}
	for _, l := range lines {
		weights[l] = weight(l)
	}
	coloured := slices.SortedStableFunc(slices.Values(lines), func(a, b *line) int { return weights[b] - weights[a] })
	coloured = coloured[:min(mostSeries, len(lines))]

	x, y := c.Objectives[0], c.Objectives[1]
	plot := document.Scatter{X: document.Axis{Label: x.Column().Heading()}, Y: document.Axis{Label: y.Column().Heading()}}
	others := document.Series{Name: "Other lines", Style: document.Backdrop}
	for _, l := range lines {
		series := document.Series{Name: "Line " + l.name}
		for _, point := range l.plans {
			series.Marks = append(series.Marks, document.Mark{X: point.Values[0].Float64(), Y: point.Values[1].Float64()})
		}
		if slices.Contains(coloured, l) {
			plot.Series = append(plot.Series, series)
		} else {
			others.Marks = append(others.Marks, series.Marks...)
		}
	}
	chart := document.Chart{Name: "lines", Title: "The front by line", Caption: "Each marker is one plan."}
	if others.Marks != nil {
		plot.Series = append(plot.Series, others)
		chart.Caption += " The lines of the highlighted plans, and those with most plans, have a colour."
	}
	chart.Plot = plot
	return chart
}
