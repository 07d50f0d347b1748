package bikeframe

import (
	"fmt"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// plan has the value of every variable.
type plan []model.Number

func (p *Problem) plan(s model.Solution) plan {
	values := make(plan, len(p.model.Variables))
	for _, v := range s {
		values[v.Variable] = v.Value
	}
	return values
}

func (p plan) uses(way *process) bool { return p[way.frames()].Sign() > 0 }

func (p plan) intake(ways []*process) (frames model.Number) {
	for _, way := range ways {
		frames = frames.Add(p[way.frames()])
	}
	return frames
}

// makes reports whether any frame of the material reaches its last step.
func (p plan) makes(m *material) bool { return p.intake(m.lastStep()).Sign() > 0 }

// delivered returns the whole frames that leave the material's last step, as a further step would get them.
func (p plan) delivered(m *material) (frames model.Number) {
	for _, way := range m.lastStep() {
		if p.uses(way) {
			frames = frames.Add(p[way.frames()].Mul(way.yield()))
		}
	}
	return frames.Floor()
}

// shared reports whether the worker of the machine's step has frames too.
func (p plan) shared(machine *process) bool {
	ways := machine.material.steps[machine.Step-1]
	return len(ways) > 1 && p.uses(ways[0])
}

func (p *Problem) delivered(values plan) (frames model.Number) {
	for _, m := range p.materials {
		frames = frames.Add(values.delivered(m))
	}
	return frames
}

// investment returns the fixed costs of the workers and machines.
func (p *Problem) investment(values plan) (sum model.Number) {
	for _, way := range p.processes {
		sum = sum.Add(values[way.units()].Mul(way.FixedCost))
	}
	return sum
}

// The topics of decisions.
const (
	materialTopic   = "Material"
	automationTopic = "Automation"
)

// Question says in a sentence what is decided.
func (p *Problem) Question() string {
	how := "How"
	if len(p.materials) > 1 {
		how = "From which materials, and how,"
	}
	terms := []string{"with at most " + machineNoun.Count(p.options.Machines)}
	if p.options.Machines == 0 {
		terms[0] = "without machines"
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
	return fmt.Sprintf("%s should the factory make %s %s?", how, frameNoun.Count(p.options.Frames), strings.Join(terms, ", "))
}

// Noun names a point of the front: a plan.
func (p *Problem) Noun() document.Noun { return planNoun }

// Decisions lists the materials of a solution, with the whole frames that each delivers, and the
// steps that it automates. Each choice is a name that [Options.Require] accepts.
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
	for _, way := range p.processes {
		if way.Automatic && values.uses(way) {
			decisions = append(decisions, result.Decision{Topic: automationTopic, Choice: way.label})
		}
	}
	return decisions
}

// Summary tells a solution in one line, such as "700 aluminium, 300 bamboo; automatic welding".
func (p *Problem) Summary(s model.Solution) string {
	values := p.plan(s)
	var materials, steps []string
	for _, m := range p.materials {
		if values.makes(m) {
			materials = append(materials, document.FormatNumber(values.delivered(m))+" "+m.name)
		}
	}
	for _, way := range p.processes {
		if way.Automatic && values[way.units()].Sign() > 0 {
			steps = append(steps, values.describeMachines(way))
		}
	}
	parts := []string{strings.Join(materials, ", "), "all manual"}
	if steps != nil {
		parts[1] = automatic + " " + strings.Join(steps, ", ")
	}
	if spares := p.spares(values); spares != nil {
		parts = append(parts, "to spare: "+document.Enumerate(spares, 4))
	}
	return strings.Join(parts, "; ")
}

// describeMachines names an automated step, with what is unusual about it.
func (p plan) describeMachines(way *process) string {
	text := way.shortLabel()
	if units := p[way.units()]; units.Cmp(one) > 0 {
		text += " on " + document.FormatAmount(units, machineNoun.Many)
	}
	if !p.uses(way) || p.shared(way) {
		text += fmt.Sprintf(" for %s of %s", document.FormatNumber(p[way.frames()]),
			document.FormatNumber(p.intake(way.material.steps[way.Step-1])))
	}
	return text
}
