package bikeframe

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// mostColumns is how many plans a chart along the front can tell apart.
const mostColumns = 150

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
	if len(s.using) > 0 {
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
		grid.Rows = append(grid.Rows, document.Label{Group: way.material.name, Name: fmt.Sprintf("%d %s", way.Step, way.Procedure)})
		grid.Values = append(grid.Values, row)
	}
	return grid
}

func (p *Problem) machineTable(s survey) document.Table {
	table := document.Table{Title: "Machines that the plans buy", Columns: []document.Column{
		{Name: "Material"}, {Name: "Step"}, {Name: "Procedure"}, {Name: "Fixed cost", Unit: p.currency}, {Name: "Plans"}, {Name: "Share of plans"},
	}}
	var unused []string
	for _, way := range p.processes {
		if count := s.using[way]; count > 0 {
			table.Rows = append(table.Rows, []document.Cell{
				document.Text(way.material.name), document.Int(way.Step), document.Text(way.Procedure), document.Number(way.FixedCost),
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

var costKinds = []string{"Machines", "Workplaces", "Labour", "Consumables"}

// costs returns the cost of each of costKinds.
func (p *Problem) costs(values plan) []model.Number {
	var machines, workplaces, labour, consumables model.Number
	for _, way := range p.processes {
		if fixed := values[way.units()].Mul(way.FixedCost); way.Automatic {
			machines = machines.Add(fixed)
		} else {
			workplaces = workplaces.Add(fixed)
		}
		labour = labour.Add(values[way.batches()].Mul(way.LabourCost))
		consumables = consumables.Add(values[way.batches()].Mul(way.ConsumablesCost))
	}
	return []model.Number{machines, workplaces, labour, consumables}
}

// highlighted breaks down the cost of each highlighted plan, and lists its steps.
func (p *Problem) highlighted(c document.Case) document.Section {
	bars := document.Bars{Horizontal: true, Value: document.Axis{Label: document.WithUnit("Cost", p.currency)}}
	table := document.Table{Title: document.WithUnit("Cost by kind", p.currency), Columns: []document.Column{{Name: "Plan"}}}
	for _, kind := range costKinds {
		bars.Series, table.Columns = append(bars.Series, document.BarSeries{Name: kind}), append(table.Columns, document.Column{Name: kind})
	}
	table.Columns = append(table.Columns, document.Column{Name: "Total"})
	var steps []document.Block
	for _, h := range c.Highlights {
		point := c.Points[h.Point]
		name, values := fmt.Sprintf("%s (%s)", planNoun.Name(point.ID), h.Reason), p.plan(point.Solution)
		row, total := []document.Cell{document.Text(name)}, model.Number{}
		for k, cost := range p.costs(values) {
			bars.Series[k].Values = append(bars.Series[k].Values, cost.Float64())
			row, total = append(row, document.Number(cost)), total.Add(cost)
		}
		bars.Categories = append(bars.Categories, document.Label{Name: name})
		table.Rows = append(table.Rows, append(row, document.Strong(document.Number(total))...))
		steps = append(steps, p.stepTable(name, values))
	}
	chart := document.Chart{
		Name: "cost-by-kind", Title: "Where the money goes", Plot: bars,
		Caption: "Machines and workplaces are the investment: the fixed cost of each machine and worker. Labour and consumables arise for each batch started.",
	}
	return document.Section{Title: "The highlighted plans in the factory", Blocks: append([]document.Block{chart, table}, steps...)}
}

func (p *Problem) stepTable(name string, values plan) document.Table {
	table := document.Table{Title: name + ", step by step", Columns: []document.Column{
		{Name: "Material"}, {Name: "Step"}, {Name: "Procedure"}, {Name: "Mode"},
		{Name: "Frames in"}, {Name: "Scrap"}, {Name: "Batches"}, {Name: "Workers"}, {Name: "Machines"},
	}}
	var started, allScrap, workers model.Number
	for _, m := range p.materials {
		started = started.Add(values.intake(m.steps[0]))
	}
	for _, way := range p.processes {
		frames, units := values[way.frames()], values[way.units()]
		if units.Sign() == 0 && values[way.batches()].Sign() == 0 {
			continue
		}
		scrap := values.scrap(way)
		row := []document.Cell{
			document.Text(way.material.name), document.Int(way.Step), document.Text(way.Procedure), document.Text(way.mode()),
			document.Number(frames), document.Number(scrap), document.Number(values[way.batches()]), {}, document.Number(units),
		}
		if allScrap = allScrap.Add(scrap); !way.Automatic {
			slices.Reverse(row[len(row)-2:])
			workers = workers.Add(units)
		}
		table.Rows = append(table.Rows, row)
	}
	var blank document.Cell
	table.Rows = append(table.Rows, document.Strong(document.Text("Total"), blank, blank, blank, blank,
		document.Number(allScrap), blank, document.Number(workers), document.Number(p.machines(values))))
	table.Note = fmt.Sprintf("Frames started: %s. Whole frames delivered: %s. Scrap is rounded up to whole frames at each step.",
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
