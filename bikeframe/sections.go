package bikeframe

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// mostColumns is how many plans a chart along the front can tell apart.
const mostColumns = 160

// alongFront draws the materials and the automated steps of the plans, in the order of the front.
func (p *Problem) alongFront(c document.Case, s survey) document.Section {
	section := document.Section{Title: "Materials and machines along the front"}
	if len(c.Points) == 1 {
		return section
	}
	count := min(len(c.Points), mostColumns)
	labels, plans := make([]document.Label, count), make([]plan, count)
	for i := range count {
		point := c.Points[i*(len(c.Points)-1)/(count-1)]
		labels[i], plans[i] = document.Label{Name: strconv.Itoa(point.ID)}, p.plan(point.Solution)
	}
	order := fmt.Sprintf(" The plans run from the best %s to the worst.", c.Objectives[0].Name)
	if count < len(c.Points) {
		order += fmt.Sprintf(" Of the %s, %d are shown, evenly spaced.", planNoun.Count(len(c.Points)), count)
	}
	if len(s.making) > 1 {
		section.Blocks = append(section.Blocks, document.Chart{
			Name: "material-mix", Title: "Material mix", Plot: p.mixBars(s, labels, plans),
			Caption: "Each bar shows how many whole frames of each material a plan delivers." + order,
		})
	}
	if p.equipped {
		section.Blocks = append(section.Blocks, p.equipmentChart(s, labels, plans, order)...)
	} else if len(s.using) > 0 {
		section.Blocks = append(section.Blocks, document.Chart{
			Name: "automated-steps", Title: "Automated steps", Plot: p.automationGrid(s, labels, plans),
			Caption: "Each cell shows who does a step in a plan, and is empty where the plan does not use the material. " +
				"Steps that no plan automates are left out." + order,
		}, p.machineTable(s))
	}
	return section
}

func (p *Problem) mixBars(s survey, labels []document.Label, plans []plan) document.Bars {
	bars := document.Bars{Categories: labels, CategoryLabel: "Plan", Value: document.Axis{Label: "Frames delivered"}}
	for _, m := range p.materials {
		if s.making[m] == 0 {
			continue
		}
		series := document.BarSeries{Name: m.name}
		for _, values := range plans {
			series.Values = append(series.Values, values.delivered(m).Float64())
		}
		bars.Series = append(bars.Series, series)
	}
	return bars
}

func (p *Problem) automationGrid(s survey, labels []document.Label, plans []plan) document.HeatMap {
	const byWorkers, byMachines, byBoth = 0, 1, 2
	grid := document.HeatMap{Columns: labels, ColumnLabel: "Plan", Levels: []string{manual, automatic}}
	for _, way := range p.automated(s) {
		row := make([]float64, len(plans))
		for i, values := range plans {
			switch {
			case values.uses(way) && values.shared(way):
				row[i], grid.Levels = byBoth, append(grid.Levels[:byBoth], "both")
			case values.uses(way):
				row[i] = byMachines
			case values.shared(way):
				row[i] = byWorkers
			default:
				row[i] = math.NaN()
			}
		}
		grid.Rows = append(grid.Rows,
			document.Label{Group: way.material.name, Name: fmt.Sprintf("%d %s", way.Step, way.Procedure)})
		grid.Values = append(grid.Values, row)
	}
	return grid
}

func (p *Problem) machineTable(s survey) document.Table {
	table := document.Table{Title: "Machines that the plans buy", Columns: []document.Column{
		{Name: "Material"}, {Name: "Step"}, {Name: "Procedure"}, {Name: "Fixed cost", Unit: p.currency}, {Name: "Plans"},
		{Name: "Share of plans"},
	}}
	var unused []string
	for _, way := range p.processes {
		if count := s.using[way]; count > 0 {
			table.Rows = append(table.Rows, []document.Cell{
				document.Text(way.material.name), document.Int(way.Step), document.Text(way.Procedure),
				document.Number(way.FixedCost),
				document.Int(count), document.Percent(model.Int(int64(count)).Div(model.Int(int64(s.plans)))),
			})
		} else if way.Automatic {
			unused = append(unused, way.shortLabel())
		}
	}
	if unused != nil {
		table.Note = "Automated in no plan: " + document.Enumerate(unused, 20) + "."
	}
	return table
}

// equipmentChart marks, for each way that some plans take and others do not, which plans take it.
func (p *Problem) equipmentChart(s survey, labels []document.Label, plans []plan, order string) []document.Block {
	grid := document.HeatMap{Columns: labels, ColumnLabel: "Plan", Levels: []string{"no new machine", "new machine"}}
	for _, way := range p.processes {
		if count := s.using[way]; count == 0 || count == s.making[way.material] {
			continue
		}
		row := make([]float64, len(plans))
		for i, values := range plans {
			switch {
			case !values.uses(way):
				row[i] = math.NaN()
			case way.Automatic && values[way.units()].Sign() > 0:
				row[i] = 1
			}
		}
		grid.Rows = append(grid.Rows, document.Label{Group: way.material.name, Name: way.Procedure + ": " + way.wayName()})
		grid.Values = append(grid.Values, row)
	}
	if grid.Rows == nil {
		return nil
	}
	return []document.Block{document.Chart{
		Name: "equipment", Title: "Equipment in use", Plot: grid,
		Caption: "A cell is filled where a plan does a step in that way. Steps that all plans do alike are left out." + order,
	}}
}

func (p *Problem) costByKind(c document.Case) []document.Block {
	cost := p.costAccount()
	kinds := cost.by(p.shownPlans(c), bySource).largestFirst()
	if len(kinds.parts) == 0 {
		return nil
	}
	return []document.Block{document.Chart{
		Name: "cost-by-kind", Title: "Where the money goes", Plot: kinds.bars(cost.Measure),
		Caption: "Machines and workplaces are the investment: the fixed cost of each machine and worker. " +
			"Labour and consumables arise for each batch started.",
	}, kinds.table(document.WithUnit("Cost by kind", p.currency), "Kind")}
}

func (p *Problem) stepTable(shown namedPlan) document.Table {
	values, table := shown.values, document.Table{Title: shown.title + ", step by step"}
	headings := []string{"Material", "Step", "Procedure", "Mode", "Frames in", "Scrap", "Batches", "Workers", "Machines"}
	if p.equipped {
		headings[3], headings[7], headings[8] = "Equipment", "Units installed", "New units"
	}
	for _, name := range headings {
		table.Columns = append(table.Columns, document.Column{Name: name})
	}
	var started model.Number
	for _, m := range p.materials {
		started = started.Add(values.intake(m.steps[0]))
	}
	var blank document.Cell
	zero := document.Int(0)
	total := []document.Cell{document.Text("Total"), blank, blank, blank, blank, zero, blank, zero, zero}
	for _, way := range p.processes {
		units := values[way.units()]
		if units.Sign() == 0 && values[way.batches()].Sign() == 0 {
			continue
		}
		row := []document.Cell{
			document.Text(way.material.name), document.Int(way.Step), document.Text(way.Procedure),
			document.Text(way.wayName()), document.Number(values[way.frames()]), document.Number(values.scrap(way)),
			document.Number(values[way.batches()]), blank, document.Number(units),
		}
		switch {
		case p.equipped && way.Installed > 0:
			row[7] = document.Int(way.Installed)
		case !p.equipped && way.Outsourced:
			row[8] = blank
		case !p.equipped && !way.Automatic:
			row[7], row[8] = row[8], blank
		}
		for _, column := range []int{5, 7, 8} {
			total[column].Number = total[column].Number.Add(row[column].Number)
		}
		table.Rows = append(table.Rows, row)
	}
	table.Rows = append(table.Rows, document.Strong(total...))
	table.Note = fmt.Sprintf("Frames started: %s. Whole frames delivered: %s. "+
		"Scrap is rounded up to whole frames at each step.",
		document.FormatNumber(started), document.FormatNumber(p.delivered(values)))
	return table
}

// scrap returns the whole frames that a process loses. A step rounds its loss up once, so a machine
// that shares its step is given what the worker's rounded loss leaves of that.
func (p plan) scrap(way *process) model.Number {
	var before, through model.Number
	for _, other := range way.material.steps[way.Step-1] {
		if other.index <= way.index {
			before, through = through, through.Add(p[other.frames()].Mul(other.ScrapRate))
		}
	}
	return through.Ceil().Sub(before.Ceil())
}
