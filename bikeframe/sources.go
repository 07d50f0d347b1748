package bikeframe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// namedPlan is a plan that a report looks into.
type namedPlan struct {
	// name is short enough to head a column, and title adds why the plan is shown.
	name, title string
	values      plan
}

// shownPlans returns today's plan, if there is one, and the highlighted plans.
func (p *Problem) shownPlans(c document.Case) (plans []namedPlan) {
	if c.Today != nil && c.Today.Solution != nil {
		plans = append(plans, namedPlan{"Today", "Today", p.plan(c.Today.Solution)})
	}
	for _, h := range c.Highlights {
		point := c.Points[h.Point]
		name := planNoun.Name(point.ID)
		plans = append(plans, namedPlan{name, fmt.Sprintf("%s (%s)", name, h.Reason), p.plan(point.Solution)})
	}
	return plans
}

// entry is a part of cost or of an impact, with where it arises and from what.
type entry struct {
	way    *process
	source string
	scope  int
	amount model.Number
}

// account lists the parts of one quantity in a plan. They add up to the objective's value.
type account struct {
	Measure
	entries func(plan) []entry
	scoped  bool
}

// unitKinds names the charges for new units, by mode.
var unitKinds = map[string]string{automatic: "Machines", manual: "Workplaces", outsourced: "Contracts"}

func (p *Problem) costAccount() account {
	return account{Measure: Measure{costName, p.currency}, entries: func(values plan) (entries []entry) {
		for _, way := range p.processes {
			batches := values[way.batches()]
			entries = append(entries,
				entry{way: way, source: unitKinds[way.mode()], amount: values[way.units()].Mul(way.unitCost)},
				entry{way: way, source: "Labour", amount: batches.Mul(way.LabourCost)},
				entry{way: way, source: "Consumables", amount: batches.Mul(way.ConsumablesCost)})
			entries = append(entries, p.resourceEntries(values, way, func(r Resource) model.Number { return r.Price })...)
		}
		return entries
	}}
}

func (p *Problem) impactAccount(measure int) account {
	return account{
		Measure: p.measures[measure],
		scoped:  slices.ContainsFunc(p.resources, func(r Resource) bool { return r.Scope > 0 }),
		entries: func(values plan) (entries []entry) {
			factor := func(r Resource) model.Number { return r.Impacts[measure] }
			for _, way := range p.processes {
				direct := values[way.frames()].Mul(way.direct[measure])
				entries = append(entries, entry{way: way, source: "The steps themselves", amount: direct})
				entries = append(entries, p.resourceEntries(values, way, factor)...)
			}
			return entries
		},
	}
}

func (p *Problem) resourceEntries(values plan, way *process, factor func(Resource) model.Number) (entries []entry) {
	for r, amount := range way.amounts {
		if resource := p.resources[r]; values.uses(way) && amount.Sign() != 0 {
			amount = amount.Mul(values[way.frames()]).Mul(factor(resource))
			entries = append(entries, entry{way, resource.Name, resource.Scope, amount})
		}
	}
	return entries
}

// accounts returns those of cost, of the measures that are objectives, and of CO2e in any case.
func (p *Problem) accounts(c document.Case) []account {
	accounts := []account{p.costAccount()}
	price, _ := p.Price()
	for i, m := range p.measures {
		named := func(o document.Objective) bool { return data.Key(o.Name) == data.Key(m.Name) }
		if m.Name == price.Of || slices.ContainsFunc(c.Objectives, named) {
			accounts = append(accounts, p.impactAccount(i))
		}
	}
	return accounts
}

// breakdown has one quantity of several plans, in parts.
type breakdown struct {
	plans []namedPlan
	parts []part
}

// part has an amount for each plan.
type part struct {
	name    string
	amounts []model.Number
}

// by adds up the entries that have the same name. Parts that no plan has are left out.
func (a account) by(plans []namedPlan, name func(entry) string) breakdown {
	b, places := breakdown{plans: plans}, map[string]int{}
	for i, shown := range plans {
		for _, e := range a.entries(shown.values) {
			key := name(e)
			if _, known := places[key]; !known {
				places[key], b.parts = len(b.parts), append(b.parts, part{key, make([]model.Number, len(plans))})
			}
			amounts := b.parts[places[key]].amounts
			amounts[i] = amounts[i].Add(e.amount)
		}
	}
	b.parts = slices.DeleteFunc(b.parts, func(p part) bool { return p.size().Sign() == 0 })
	return b
}

func (p part) size() (largest model.Number) {
	for _, amount := range p.amounts {
		largest = greater(largest, amount.Abs())
	}
	return largest
}

func (b breakdown) largestFirst() breakdown {
	b.parts = slices.SortedStableFunc(slices.Values(b.parts), func(x, y part) int { return y.size().Cmp(x.size()) })
	return b
}

// sum adds up some of the parts.
func (b breakdown) sum(name string, parts []part) part {
	sum := part{name, make([]model.Number, len(b.plans))}
	for _, p := range parts {
		for i, amount := range p.amounts {
			sum.amounts[i] = sum.amounts[i].Add(amount)
		}
	}
	return sum
}

func (b breakdown) table(title, heading string) document.Table {
	table := document.Table{Title: title, Columns: []document.Column{{Name: heading}}}
	for _, shown := range b.plans {
		table.Columns = append(table.Columns, document.Column{Name: shown.name})
	}
	for _, p := range b.parts {
		table.Rows = append(table.Rows, p.row())
	}
	table.Rows = append(table.Rows, document.Strong(b.sum("Total", b.parts).row()...))
	return table
}

func (p part) row() []document.Cell {
	row := []document.Cell{document.Text(p.name)}
	for _, amount := range p.amounts {
		var cell document.Cell
		if amount.Sign() != 0 {
			cell = document.Number(amount)
		}
		row = append(row, cell)
	}
	return row
}

// bars stacks the largest parts of each plan, and the rest as one.
func (b breakdown) bars(m Measure) document.Bars {
	unit, size := document.InBulk(m.Unit)
	bars := document.Bars{Horizontal: true,
		Value: document.Axis{Label: document.WithUnit(document.Capitalise(m.Name), unit)}}
	for _, shown := range b.plans {
		bars.Categories = append(bars.Categories, document.Label{Name: shown.title})
	}
	parts := b.largestFirst().parts
	if len(parts) > mostSeries+1 {
		parts = append(parts[:mostSeries:mostSeries], b.sum("All else", parts[mostSeries:]))
	}
	for _, p := range parts {
		series := document.BarSeries{Name: p.name}
		for _, amount := range p.amounts {
			series.Values = append(series.Values, amount.Div(size).Float64())
		}
		bars.Series = append(bars.Series, series)
	}
	return bars
}

func bySource(e entry) string    { return e.source }
func byProcedure(e entry) string { return document.Capitalise(e.way.step()[0].Procedure) }

func byScope(e entry) string {
	return []string{
		"Scope not stated", "Scope 1: burnt or released on site", "Scope 2: energy bought",
		"Scope 3: goods and services bought",
	}[e.scope]
}

// sourceSection says where cost and the impacts come from.
func (p *Problem) sourceSection(c document.Case) document.Section {
	plans, accounts := p.shownPlans(c), p.accounts(c)
	var names []string
	var blocks []document.Block
	for _, a := range accounts {
		names = append(names, a.Name)
		blocks = append(blocks, p.accountBlocks(a, plans)...)
	}
	title := "Where " + document.Enumerate(names, len(names)) + " come from"
	if len(names) == 1 {
		title = "Where cost comes from"
	}
	return document.Section{Title: title, Blocks: append(blocks, p.frameTable(accounts, plans))}
}

func (p *Problem) accountBlocks(a account, plans []namedPlan) []document.Block {
	name, stem := document.Capitalise(a.Name), strings.ToLower(a.Name)
	titled := func(by string) string { return document.WithUnit(name+" by "+by, a.Unit) }
	sources := a.by(plans, bySource).largestFirst()
	if len(sources.parts) == 0 {
		return nil
	}
	caption := "Each bar is one plan. Frames that are scrapped count with all that they used."
	if a.Name == costName {
		caption += " Machines, workplaces and contracts are the charges for new ones; those installed cost nothing."
	}
	blocks := []document.Block{
		document.Chart{Name: stem + "-by-resource", Title: name + " by resource", Caption: caption,
			Plot: sources.bars(a.Measure)},
		sources.table(titled("resource"), "Resource"),
	}
	if a.scoped {
		scopes := a.by(plans, byScope)
		slices.SortFunc(scopes.parts, func(x, y part) int { return strings.Compare(x.name, y.name) })
		blocks = append(blocks, scopes.table(titled("scope"), "Scope"))
	}
	steps := a.by(plans, func(e entry) string { return document.Capitalise(p.stepLabel(e.way)) })
	return append(blocks, document.Chart{
		Name: stem + "-by-step", Title: name + " by step", Plot: a.by(plans, byProcedure).bars(a.Measure),
		Caption: "Steps of one name are added up over the materials. Raw material counts at the step that buys it.",
	}, steps.table(titled("step"), "Step"))
}

// frameTable divides each quantity by the frames that are delivered.
func (p *Problem) frameTable(accounts []account, plans []namedPlan) document.Table {
	table := document.Table{Title: "For one frame delivered",
		Columns: []document.Column{{Name: "Quantity"}, {Name: "Material"}}}
	for _, shown := range plans {
		table.Columns = append(table.Columns, document.Column{Name: shown.name, Mixed: true})
	}
	add := func(a account, sums part, delivered func(plan) model.Number) []document.Cell {
		row := []document.Cell{document.Text(document.WithUnit(document.Capitalise(a.Name), a.Unit)),
			document.Text(sums.name)}
		for i, shown := range plans {
			var cell document.Cell
			if count := delivered(shown.values); count.Sign() > 0 {
				cell = document.Number(document.Rounded(sums.amounts[i].Div(count), 4))
			}
			row = append(row, cell)
		}
		table.Rows = append(table.Rows, row)
		return row
	}
	for _, a := range accounts {
		materials := a.by(plans, func(e entry) string { return e.way.material.name })
		for _, sums := range materials.parts {
			m := p.materials[slices.IndexFunc(p.materials, func(m *material) bool { return m.name == sums.name })]
			add(a, sums, func(values plan) model.Number { return values.delivered(m) })
		}
		if len(materials.parts) > 1 {
			document.Strong(add(a, materials.sum("all", materials.parts), p.delivered)...)
		}
	}
	return table
}
