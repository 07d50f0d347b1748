package bikeframe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// Explain returns the findings and sections of a report on the materials, the machines and the
// highlighted plans of a front, and on where their cost and impacts come from.
func (p *Problem) Explain(c document.Case) (findings []string, sections []document.Section) {
	s := p.survey(c)
	if p.equipped {
		lines := p.lines(c.Points)
		findings = []string{linesFinding(lines, len(c.Points)), p.deliveryFinding(s)}
		sections = []document.Section{p.sourceSection(c), p.lineSection(c, lines)}
	} else {
		findings = []string{p.materialFinding(s), p.automationFinding(s), p.investmentFinding(c), p.deliveryFinding(s)}
		if len(p.resources) > 0 {
			sections = []document.Section{p.sourceSection(c)}
		}
	}
	findings = slices.DeleteFunc(findings, func(sentence string) bool { return sentence == "" })
	highlighted := document.Section{Title: "The highlighted plans in the factory"}
	if sections == nil {
		highlighted.Blocks = p.costByKind(c)
	}
	for _, shown := range p.shownPlans(c) {
		highlighted.Blocks = append(highlighted.Blocks, p.stepTable(shown))
	}
	if along := p.alongFront(c, s); len(along.Blocks) > 0 {
		sections = append(sections, along)
	}
	return findings, append(sections, highlighted)
}

// survey counts what the plans of a front do.
type survey struct {
	plans int
	// alone counts the plans that make only that material, and making those that make any of it.
	alone, making map[*material]int
	mixed         int
	using         map[*process]int
	// short has the numbers of the plans that deliver fewer whole frames than demanded, down to fewest.
	short  []string
	fewest model.Number
}

func (p *Problem) survey(c document.Case) survey {
	s := survey{
		plans: len(c.Points), fewest: p.demand(),
		alone: map[*material]int{}, making: map[*material]int{}, using: map[*process]int{},
	}
	for _, point := range c.Points {
		values := p.plan(point.Solution)
		made := slices.DeleteFunc(slices.Clone(p.materials), func(m *material) bool { return !values.makes(m) })
		for _, m := range made {
			s.making[m]++
		}
		if len(made) == 1 {
			s.alone[made[0]]++
		} else {
			s.mixed++
		}
		for _, way := range p.processes {
			if (way.Automatic || p.equipped) && values.uses(way) {
				s.using[way]++
			}
		}
		if delivered := p.delivered(values); delivered.Cmp(p.demand()) < 0 {
			s.short = append(s.short, strconv.Itoa(point.ID))
			if delivered.Cmp(s.fewest) < 0 {
				s.fewest = delivered
			}
		}
	}
	return s
}

// share says how many of the plans something applies to.
func (s survey) share(count int) string {
	switch {
	case s.plans == 1:
		return "the only plan"
	case count == s.plans:
		return "every plan"
	}
	return fmt.Sprintf("%s of the %s", whole(count), planNoun.Count(s.plans))
}

func whole(n int) string { return document.FormatNumber(model.Int(int64(n))) }

func (p *Problem) materialFinding(s survey) string {
	if len(p.materials) == 1 {
		return ""
	}
	var parts, unused []string
	part := func(what string, count int) {
		if count > 0 && parts == nil {
			parts = append(parts, what+" in "+s.share(count))
		} else if count > 0 {
			parts = append(parts, what+" in "+whole(count))
		}
	}
	for _, m := range p.materials {
		part(m.name+" alone", s.alone[m])
		if s.making[m] == 0 {
			unused = append(unused, m.name)
		}
	}
	part("a mix of materials", s.mixed)
	sentence := "The frames are made of " + document.Enumerate(parts, len(parts)) + "."
	if len(unused) > 0 && (len(parts) > 1 || s.mixed > 0) {
		sentence += " Left out altogether: " + document.Enumerate(unused, 5) + "."
	}
	return sentence
}

// automated returns the automatic processes that some plan uses, in the order of the factory.
func (p *Problem) automated(s survey) []*process {
	return slices.DeleteFunc(slices.Clone(p.processes), func(way *process) bool {
		return !way.Automatic || s.using[way] == 0
	})
}

func (p *Problem) automationFinding(s survey) string {
	used := p.automated(s)
	if len(used) == 0 {
		allowed := p.options.Machines > 0 || p.options.AnyMachines
		if allowed && slices.ContainsFunc(p.processes, func(way *process) bool { return way.Automatic }) {
			return "No plan uses a machine."
		}
		return ""
	}
	slices.SortStableFunc(used, func(a, b *process) int { return cmp.Compare(s.using[b], s.using[a]) })
	parts := []string{used[0].label + " is in " + s.share(s.using[used[0]])}
	const named = 3
	for _, way := range used[1:min(named, len(used))] {
		if count := s.using[way]; count == s.plans {
			parts = append(parts, way.label+" too")
		} else {
			parts = append(parts, way.label+" in "+whole(count))
		}
	}
	sentence := document.Capitalise(document.Enumerate(parts, named)) + "."
	if len(used) > named {
		sentence += fmt.Sprintf(" In all, %d steps are automated in at least one plan.", len(used))
	}
	return sentence
}

// investmentFinding says what it costs to keep all highlighted plans open.
func (p *Problem) investmentFinding(c document.Case) string {
	if len(c.Highlights) < 2 {
		return ""
	}
	var solutions []model.Solution
	var names []string
	var most model.Number
	var dearest int
	for i, h := range c.Highlights {
		point := c.Points[h.Point]
		solutions, names = append(solutions, point.Solution), append(names, strconv.Itoa(point.ID))
		if own := p.Investment(point.Solution); i == 0 || own.Cmp(most) > 0 {
			most, dearest = own, point.ID
		}
	}
	all := p.Investment(solutions...)
	sentence := fmt.Sprintf(
		"To be able to switch between plans %s, the factory needs an investment of %s in workplaces and machines",
		document.Enumerate(names, len(names)), p.money(all))
	if all.Cmp(most) == 0 {
		return fmt.Sprintf("%s, no more than for plan %d alone.", sentence, dearest)
	}
	return fmt.Sprintf("%s, %s more than for plan %d alone.", sentence, p.money(all.Sub(most)), dearest)
}

func (p *Problem) deliveryFinding(s survey) string {
	if s.short == nil {
		return ""
	}
	count := document.FormatNumber(s.fewest)
	if len(s.short) > 1 && len(p.materials) > 2 {
		count = "as few as " + count
	}
	const named = 5
	subject := "Plan " + s.short[0] + " delivers"
	if len(s.short) > named {
		subject = document.Capitalise(s.share(len(s.short))) + ", such as plan " + s.short[0] + ", deliver"
		if len(s.short) == s.plans {
			subject = "All plans deliver"
		}
	} else if len(s.short) > 1 {
		subject = "Plans " + document.Enumerate(s.short, named) + " deliver"
	}
	return fmt.Sprintf(
		"%s %s whole frames instead of %s, because the model adds up fractions of frames from different materials. "+
			"Start a few frames more to make up for it.", subject, count, whole(p.options.Frames))
}
