package compose

import (
	"math"
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// listDecisions names decisions topic by topic: "Material: steel and bamboo; Drive: fuel cell".
func listDecisions(decisions []result.Decision, mostTopics int) string {
	var parts []string
	for n, group := range lo.PartitionBy(decisions, topicOf) {
		if n == mostTopics {
			return strings.Join(parts, "; ") + "; and more"
		}
		choices := mapped(group, func(d result.Decision) string { return d.Choice })
		parts = append(parts, document.WithUnit(document.Enumerate(choices, 4), group[0].Topic))
	}
	return strings.Join(parts, "; ")
}

func topicOf(d result.Decision) string { return d.Topic }

// choicesOf returns a point's decisions as result.Across has them: without their amounts.
func choicesOf(p report.Point) []result.Decision {
	return mapped(p.Taken(), func(d result.Decision) result.Decision {
		return result.Decision{Topic: d.Topic, Choice: d.Choice}
	})
}

// everyCase returns "every case", or what stands for it where some are not complete.
func (s *study) everyCase() string {
	if len(s.Across.Cases) < len(s.Cases) {
		return "every complete case"
	}
	return "every case"
}

func (s *study) decisionFindings() []string {
	a, say := s.Across, s.fronts[0].say
	if a == nil {
		return nil
	}
	// What a selection from a front lacks may be on the front all the same.
	selections := slices.ContainsFunc(s.fronts, func(f *front) bool { return f.complete() && !f.whole() })
	var findings []string
	if len(a.InEveryPoint) > 0 {
		format := "Needed either way, since every {plan} on the front has it in %s: %s."
		if selections {
			format = "Common to every {plan} shown, in %s: %s."
		}
		findings = append(findings, say(format, s.everyCase(), listDecisions(a.InEveryPoint, 4)))
	}
	if selections {
		return findings
	}
	if shifts := shiftFindings(a.Shifts); shifts != nil {
		return append(findings, shifts...)
	}
	if len(a.InSomeCases) == 0 {
		return findings
	}
	first := a.InSomeCases[0].Cases
	var same []result.Decision
	for _, o := range a.InSomeCases {
		if slices.Equal(o.Cases, first) {
			same = append(same, o.Decision)
		}
	}
	format := "Worth considering only in %s: %s."
	if slices.ContainsFunc(s.fronts, func(f *front) bool { return f.saved.Status == engine.Partial }) {
		format = "Among the complete cases, worth considering only in %s: %s."
	}
	return append(findings, say(format, s.nameCases(first), listDecisions(same, 3)))
}

// nameCases lists cases, but names a variant alone where all the cases that a sweep made of it are meant.
func (s *study) nameCases(names []string) string {
	var short []string
	for _, f := range s.fronts {
		if !slices.Contains(names, f.Name) {
			continue
		}
		name := f.variant()
		if name == "" || slices.ContainsFunc(s.fronts,
			func(g *front) bool { return g.variant() == name && !slices.Contains(names, g.Name) }) {
			name = f.Name
		}
		short = append(short, quoted(name))
	}
	return document.Enumerate(lo.Uniq(short), 3)
}

// inPlayFindings go through the decisions that some point of each case takes, but not every point.
// That alone says little, since the best point in one objective is on the front whatever it costs
// in the others. What helps is that the same kind of point takes a decision in every case.
func (s *study) inPlayFindings() []string {
	if s.Across == nil {
		return nil
	}
	open := lo.Without(s.Across.InEveryCase, s.Across.InEveryPoint...)
	if len(open) == 0 {
		return nil
	}
	fronts := where(s.fronts, (*front).complete)
	first, unclaimed := fronts[0], open
	var findings []string
	tell := func(subject string, point func(*front) int) {
		if shared := takenBy(fronts, point, open); len(shared) > 0 {
			findings = append(findings, first.say("In %s, %s has %s.", s.everyCase(), subject, listDecisions(shared, 3)))
			unclaimed = lo.Without(unclaimed, shared...)
		}
	}
	for i, o := range first.Objectives[:min(len(first.Objectives), mostSpelledOut)] {
		tell(first.say("the {plan} with the %s", superlative(o)), func(f *front) int {
			if !slices.Equal(f.Objectives, first.Objectives) || !f.knowsBest(i) {
				return -1
			}
			return f.best[i]
		})
	}
	tell(first.say("the balanced {plan}"), func(f *front) int { return f.balanced })
	if len(unclaimed) > 0 {
		findings = append(findings, "Somewhere on the front in "+s.everyCase()+": "+listDecisions(unclaimed, 3)+".")
	}
	if len(first.Objectives) < 2 {
		return findings
	}
	return append(findings, first.say("Being on the front in every case is no reason to take a decision: "+
		"the best {plan} in one objective is there whatever it costs in the others. "+
		"What counts is whether the {plan} that you would choose has it in each case."))
}

// takenBy returns those of the decisions that a point of each front takes, and none if a front has
// -1 for that point.
func takenBy(fronts []*front, point func(*front) int, decisions []result.Decision) []result.Decision {
	for _, f := range fronts {
		if point(f) < 0 {
			return nil
		}
		decisions = lo.Without(decisions, lo.Without(decisions, choicesOf(f.Points[point(f)])...)...)
	}
	return decisions
}

// shiftFindings tell the first few lasting shifts: those that are the only one of their decision
// along their series of cases.
func shiftFindings(shifts []result.Shift) []string {
	const most = 3
	series := func(s result.Shift) result.Shift {
		return result.Shift{Decision: s.Decision, Parameter: s.Parameter, Given: s.Given}
	}
	counts := lo.CountValuesBy(shifts, series)
	lasting := where(shifts, func(s result.Shift) bool { return counts[series(s)] == 1 })
	places := lo.PartitionBy(lasting, func(s result.Shift) result.Shift {
		s.Decision = result.Decision{}
		return s
	})
	var findings []string
	for _, group := range lo.Take(places, most) {
		at, decisions := group[0], mapped(group, func(s result.Shift) result.Decision { return s.Decision })
		finding := "From " + at.Parameter + " = " + textCell(at.At).String() + " on"
		if textCell(at.At).Kind == document.TextCell {
			finding = "Where " + at.Parameter + " is " + at.At + " instead of " + at.From
		}
		if at.Given != "" {
			finding += ", with " + at.Given
		}
		verb := lo.Ternary(at.Enters, ", the front gains ", ", the front loses ")
		findings = append(findings, finding+verb+listDecisions(decisions, 3)+".")
	}
	return findings
}

func (s *study) decisionsAcross() []document.Block {
	if s.Across == nil || len(s.Across.InEveryCase)+len(s.Across.InSomeCases) == 0 {
		return nil
	}
	section := document.Section{Title: "Which decisions hold in every case"}
	if findings := s.inPlayFindings(); findings != nil {
		section.Blocks = append(section.Blocks, document.List(findings))
	}
	section.Blocks = append(section.Blocks, s.presenceChart())
	if len(s.Across.Shifts) > 0 {
		section.Blocks = append(section.Blocks, shiftTable(s.Across.Shifts))
	}
	return []document.Block{section}
}

// presenceChart shows, for each decision and complete case, the share of the points that take it.
func (s *study) presenceChart() document.Chart {
	const mostRows = 44
	inSome := mapped(s.Across.InSomeCases, func(o result.Occurrence) result.Decision { return o.Decision })
	decisions := slices.Concat(s.Across.InEveryCase, inSome)
	caption := s.fronts[0].say("The darker a cell, the more of that case's {plans} take the decision; " +
		"an empty cell means none.")
	if all := len(decisions); all > mostRows {
		// Those that tell the cases apart matter most, and those of every point least.
		decisions = slices.Concat(inSome, lo.Without(s.Across.InEveryCase, s.Across.InEveryPoint...), s.Across.InEveryPoint)
		decisions = decisions[:mostRows]
		caption += " Of " + count(all) + " decisions, " + count(mostRows) + " are drawn; result.json has all."
	}
	decisions = slices.Concat(lo.PartitionBy(decisions, topicOf)...)
	grid := document.HeatMap{
		Rows: mapped(decisions,
			func(d result.Decision) document.Label { return document.Label{Group: d.Topic, Name: d.Choice} }),
		Value:  document.Axis{Label: s.fronts[0].say("Share of the case's {plans}"), Percent: true},
		Values: make([][]float64, len(decisions)),
	}
	for _, f := range where(s.fronts, (*front).complete) {
		takers := lo.CountValues(slices.Concat(mapped(f.Points, choicesOf)...))
		label := document.Label{Name: f.Name}
		if len(f.saved.Sweep) > 0 && f.variant() != "" {
			label = document.Label{Group: f.variant(), Name: f.sweep()}
		}
		grid.Columns = append(grid.Columns, label)
		for row, d := range decisions {
			share := math.NaN()
			if takers[d] > 0 {
				share = float64(takers[d]) / float64(len(f.Points))
			}
			grid.Values[row] = append(grid.Values[row], share)
		}
	}
	return document.Chart{Name: "cases-decisions", Title: "The decisions on the front of each case", Caption: caption,
		Plot: grid}
}

func shiftTable(shifts []result.Shift) document.Table {
	t := document.Table{Title: "Where a decision enters or leaves the front",
		Columns: report.Columns("Decision", "Change", "Parameter", "Last value before", "First value after")}
	if slices.ContainsFunc(shifts, func(s result.Shift) bool { return s.Given != "" }) {
		t.Columns = append(t.Columns, report.Columns("With")...)
	}
	if len(shifts) > mostListed {
		t.Note = "The table shows " + count(mostListed) + " of " + count(len(shifts)) + " changes; result.json has all."
	}
	t.Rows = mapped(shifts[:min(len(shifts), mostListed)], func(s result.Shift) []document.Cell {
		change := lo.Ternary(s.Enters, "enters", "leaves")
		row := append(report.Texts(s.Decision.Label(), change, s.Parameter), textCell(s.From), textCell(s.At),
			document.Text(s.Given))
		return row[:len(t.Columns)]
	})
	return t
}
