package bikeframe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// The topics of decisions.
const (
	materialTopic   = "Material"
	automationTopic = "Automation"
	purchaseTopic   = "Purchase"
)

// Question says in a sentence what is decided.
func (p *Problem) Question() string {
	how := "How"
	if len(p.materials) > 1 {
		how = "From which materials, and how,"
	}
	demand := frameNoun.Count(p.options.Frames)
	if p.yearly {
		demand += " a year"
	}
	var terms []string
	switch o := p.options; {
	case o.AnyMachines:
	case p.equipped && o.Machines == 0:
		terms = append(terms, "without new machines")
	case p.equipped:
		terms = append(terms, "buying at most "+machineNoun.Count(o.Machines))
	case o.Machines == 0:
		terms = append(terms, "without machines")
	default:
		terms = append(terms, "with at most "+machineNoun.Count(o.Machines))
	}
	if most := p.options.MaxInvestment; most != nil {
		terms = append(terms, "investing at most "+p.money(*most))
	}
	if len(p.options.Require) > 0 {
		terms = append(terms, "using "+document.Enumerate(p.options.Require, 4))
	}
	if len(p.options.Forbid) > 0 {
		terms = append(terms, "leaving out "+document.Enumerate(p.options.Forbid, 4))
	}
	return fmt.Sprintf("%s should the factory make %s?", how, strings.TrimSpace(demand+" "+strings.Join(terms, ", ")))
}

// Noun names a point of the front: a plan.
func (p *Problem) Noun() document.Noun { return planNoun }

// Decisions lists the materials of a solution, with the whole frames that each delivers, and the
// steps that it automates. Where the factory names its equipment, it lists instead the way of each
// step that has several, and the machines bought. Each choice but a purchase is a name that
// [Options.Require] accepts.
func (p *Problem) Decisions(s model.Solution) []result.Decision {
	values := p.plan(s)
	var decisions []result.Decision
	for _, m := range p.materials {
		if values.makes(m) {
			decisions = append(decisions, result.Decision{
				Topic: materialTopic, Choice: m.name, Amount: new(values.delivered(m)), Unit: frameNoun.Many,
			})
		}
	}
	if p.equipped {
		return p.addEquipment(decisions, values)
	}
	for _, way := range values.used(p.processes) {
		if way.mode() != manual {
			decisions = append(decisions, result.Decision{Topic: automationTopic, Choice: way.label})
		}
	}
	return decisions
}

func (p *Problem) addEquipment(decisions []result.Decision, values plan) []result.Decision {
	used := values.used(p.processes)
	decisions = slices.Grow(decisions, len(used))
	for _, way := range used {
		if len(way.step()) > 1 {
			decisions = append(decisions, result.Decision{Topic: way.topic, Choice: way.label})
		}
	}
	for _, way := range p.processes {
		if units := values[way.units()]; way.Automatic && units.Sign() > 0 {
			decisions = append(decisions, result.Decision{
				Topic: purchaseTopic, Choice: "new " + way.label, Amount: new(units),
			})
		}
	}
	return decisions
}

// Summary tells a solution in one line, such as "700 aluminium, 300 bamboo; automatic welding".
func (p *Problem) Summary(s model.Solution) string {
	values := p.plan(s)
	parts := []string{p.mixText(values)}
	if p.equipped {
		parts = append(parts, p.describeEquipment(values))
	} else {
		parts = append(parts, p.describeModes(values))
	}
	if spares := p.spares(values); spares != nil {
		parts = append(parts, "to spare: "+document.Enumerate(spares, 4))
	}
	return strings.Join(parts, "; ")
}

// describeModes names the steps that are not manual.
func (p *Problem) describeModes(values plan) string {
	var parts []string
	for _, mode := range []string{automatic, outsourced} {
		var steps []string
		for _, way := range p.processes {
			if way.mode() == mode && (values.uses(way) || values[way.units()].Sign() > 0) {
				steps = append(steps, values.describe(way))
			}
		}
		if steps != nil {
			parts = append(parts, mode+" "+strings.Join(steps, ", "))
		}
	}
	if parts == nil {
		return "all manual"
	}
	return strings.Join(parts, "; ")
}

// describeEquipment names the ways that were chosen from several, unless they are today's.
func (p *Problem) describeEquipment(values plan) string {
	changes := p.listWays(values, slices.DeleteFunc(values.used(p.processes), func(way *process) bool {
		return len(way.step()) == 1 || way.Today && !values.shared(way)
	}))
	switch {
	case changes != nil:
		return strings.Join(changes, "; ")
	case slices.ContainsFunc(values.used(p.processes), func(way *process) bool { return way.Today }):
		return "equipment as today"
	}
	return "no choice of equipment"
}

// describe names a process without its mode, with what is unusual about it.
func (p plan) describe(way *process) string {
	text := way.shortLabel()
	if units := p[way.units()]; way.Automatic && units.Cmp(one) > 0 {
		text += " on " + document.FormatAmount(units, machineNoun.Many)
	}
	if !p.uses(way) || p.shared(way) {
		text += fmt.Sprintf(" for %s of %s", document.FormatNumber(p[way.frames()]),
			document.FormatNumber(p.intake(way.step())))
	}
	return text
}
