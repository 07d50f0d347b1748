package bikeframe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

const carbonName = "CO2e"

// Price returns the price ladder that a study gets unasked: that of CO2e in cost, where the factory
// names its equipment.
func (p *Problem) Price() (engine.Price, bool) {
	for _, m := range p.measures {
		if data.Key(strings.ReplaceAll(m.Name, "₂", "2")) == data.Key(carbonName) {
			return engine.Price{Of: m.Name, In: costName}, p.equipped
		}
	}
	return engine.Price{}, false
}

// Change tells what the second solution does otherwise than the first. The investment is in the
// units that the first lacks; those that fall idle are not sold.
func (p *Problem) Change(from, to model.Solution) document.Change {
	before := p.plan(from)
	return p.change(before, p.plan(to), before)
}

// change tells the way between two plans for a factory that has bought the units of owned.
func (p *Problem) change(from, to, owned plan) document.Change {
	c := document.Change{
		Saving:   p.runningCost(from).Sub(p.runningCost(to)),
		Currency: p.currency, Yearly: p.yearly, Effects: map[string]model.Number{},
	}
	c.Items, c.Brief = p.differences(from, to)
	for _, way := range p.processes {
		if more := to[way.units()].Sub(owned[way.units()]); more.Sign() > 0 {
			c.Investment = c.Investment.Add(more.Mul(way.FixedCost))
		}
	}
	before, after := from.solution(), to.solution()
	for _, o := range p.objectives {
		c.Effects[o.Name] = o.Value(after).Sub(o.Value(before))
	}
	return c
}

// runningCost returns the cost without the charges for new units.
func (p *Problem) runningCost(values plan) (sum model.Number) {
	for _, way := range p.processes {
		sum = sum.Add(values.runningCost(way))
	}
	return sum
}

func (p plan) runningCost(way *process) model.Number {
	return p[way.frames()].Mul(way.frameCost).Add(p[way.batches()].Mul(way.LabourCost.Add(way.ConsumablesCost)))
}

// differences names the change of the mix, and then each step that is done otherwise.
func (p *Problem) differences(from, to plan) (items []string, brief string) {
	var mix []string
	if text := p.mixDifference(from, to); text != "" {
		items, mix = []string{text}, []string{p.mixText(to)}
	}
	var taken []*process
	for _, m := range p.materials {
		for _, ways := range m.steps {
			was, is := from.waysText(ways), to.waysText(ways)
			unusual := slices.ContainsFunc(to.used(ways), func(way *process) bool { return !way.Today })
			if was == is || is == "" || len(ways) == 1 || was == "" && !unusual {
				continue
			}
			if was != "" {
				is += " instead of " + was
			}
			where := strings.NewReplacer(" (", ", ", ")", "").Replace(p.stepLabel(ways[0]))
			items, taken = append(items, is+" ("+where+")"), append(taken, to.used(ways)...)
		}
	}
	if items == nil && !slices.EqualFunc(from, to, same) {
		const rest = "other numbers of frames, batches or units"
		return []string{rest}, rest
	}
	return items, strings.Join(append(mix, p.listWays(to, taken)...), "; ")
}

func same(a, b model.Number) bool { return a.Cmp(b) == 0 }

// listWays names ways by material, as in "steel: electric oven, contractor (coating)".
func (p *Problem) listWays(values plan, ways []*process) (lists []string) {
	for _, m := range p.materials {
		var names []string
		for _, way := range ways {
			if way.material == m {
				names = append(names, values.wayInMaterial(way))
			}
		}
		if list := strings.Join(names, ", "); list != "" && len(p.materials) > 1 {
			lists = append(lists, m.name+": "+list)
		} else if list != "" {
			lists = append(lists, list)
		}
	}
	return lists
}

// wayInMaterial names a way among those of its material. Suppliers and contractors say what for.
func (p plan) wayInMaterial(way *process) string {
	namesake := slices.ContainsFunc(slices.Concat(way.material.steps...), func(other *process) bool {
		return other != way && rivals(other, way)
	})
	name := way.Equipment
	switch {
	case name == "":
		name = way.mode() + " " + way.Procedure
	case way.Outsourced || namesake:
		name += " (" + way.Procedure + ")"
	}
	if p.shared(way) {
		name += fmt.Sprintf(" for %s of %s", document.FormatNumber(p[way.frames()]),
			document.FormatNumber(p.intake(way.step())))
	}
	return name
}

// mixText returns "700 aluminium, 300 bamboo".
func (p *Problem) mixText(values plan) string {
	var materials []string
	for _, m := range p.materials {
		if values.makes(m) {
			materials = append(materials, document.FormatNumber(values.delivered(m))+" "+m.name)
		}
	}
	return strings.Join(materials, ", ")
}

// waysText names the ways in which a plan does a step, with their frames if they share it.
func (p plan) waysText(step []*process) string {
	var names []string
	for _, way := range p.used(step) {
		name := way.wayName()
		if p.shared(way) {
			name += " for " + document.FormatNumber(p[way.frames()])
		}
		names = append(names, name)
	}
	return strings.Join(names, " and ")
}

// mixDifference returns "aluminium from 70 % to 50 %, steel from 30 % to 50 %", or that in frames
// where percentages would hide the difference.
func (p *Problem) mixDifference(from, to plan) string {
	var parts []string
	for _, m := range p.materials {
		was, is := from.delivered(m), to.delivered(m)
		if was.Cmp(is) == 0 || len(p.materials) == 1 {
			continue
		}
		a, b := document.FormatPercent(was.Div(p.demand())), document.FormatPercent(is.Div(p.demand()))
		if a == b || !p.equipped {
			a, b = document.FormatNumber(was), frames(is)
		}
		parts = append(parts, fmt.Sprintf("%s from %s to %s", m.name, a, b))
	}
	return strings.Join(parts, ", ")
}

// recipe is a plan without splits, told by what each material delivers and the way of each step.
type recipe struct {
	delivers []model.Number
	ways     [][]*process
}

// recipeOf takes the busiest way of each step. A material that the plan does not make gets the
// ways of the other plan.
func (p *Problem) recipeOf(values, other plan) (r recipe) {
	for _, m := range p.materials {
		source := values
		if !values.makes(m) {
			source = other
		}
		var ways []*process
		for _, step := range m.steps {
			ways = append(ways, slices.MaxFunc(step, func(a, b *process) int {
				return source[a.frames()].Cmp(source[b.frames()])
			}))
		}
		r.delivers, r.ways = append(r.delivers, values.delivered(m)), append(r.ways, ways)
	}
	return r
}

// follow returns the leanest plan of a recipe.
func (p *Problem) follow(r recipe) plan {
	values := p.plan(nil)
	for m, need := range r.delivers {
		for _, way := range slices.Backward(r.ways[m]) {
			need = need.Div(way.yield()).Ceil()
			p.assign(values, way, need)
		}
	}
	return values
}

// towards returns the recipes that are one change nearer to the goal: its mix, or its way of one step.
func (r recipe) towards(goal recipe) (next []recipe) {
	if !slices.EqualFunc(r.delivers, goal.delivers, same) {
		next = append(next, recipe{goal.delivers, r.ways})
	}
	for m, ways := range r.ways {
		for s, way := range ways {
			if way != goal.ways[m][s] {
				changed := slices.Clone(r.ways)
				changed[m] = slices.Clone(ways)
				changed[m][s] = goal.ways[m][s]
				next = append(next, recipe{r.delivers, changed})
			}
		}
	}
	return next
}

// Stages tells [Problem.Change] one change at a time, each time the one that pays back soonest. No
// stage buys a unit that the second solution does not need, so the stages add up to the whole.
// Changes that cannot be made so, and the sharing of steps, stand together in the last stage.
func (p *Problem) Stages(from, to model.Solution) (stages []document.Change) {
	now, end := p.plan(from), p.plan(to)
	owned, needed := now, p.union([]model.Solution{from, to})
	current, goal := p.recipeOf(now, end), p.recipeOf(end, now)
	for candidates := current.towards(goal); len(candidates) > 1; candidates = current.towards(goal) {
		var best document.Change
		var reached plan
		for _, r := range candidates {
			values := p.follow(r)
			if slices.ContainsFunc(p.processes, func(way *process) bool {
				return values[way.units()].Cmp(needed[way.units()]) > 0
			}) {
				continue
			}
			if c := p.change(now, values, owned); reached == nil || comparePayback(c, best) < 0 {
				best, reached, current = c, values, r
			}
		}
		if reached == nil {
			break
		}
		stages, now = append(stages, best), reached
		owned = p.union([]model.Solution{owned.solution(), reached.solution()})
	}
	if last := p.change(now, end, owned); last.Items != nil {
		stages = append(stages, last)
	}
	return stages
}

// comparePayback puts the sooner payback first, and among equals the greater saving.
func comparePayback(a, b document.Change) int {
	time := func(c document.Change) model.Number {
		if t, pays := c.Payback(); pays {
			return t
		}
		return model.Inf(1)
	}
	return cmp.Or(time(a).Cmp(time(b)), b.Saving.Cmp(a.Saving))
}
