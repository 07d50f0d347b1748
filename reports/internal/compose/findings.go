package compose

import (
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// mostSpelledOut is the most objectives that a comparison of cases goes through.
const mostSpelledOut = 3

func (f *front) findings() []string {
	var findings []string
	switch {
	case len(f.Points) == 0:
		return f.emptyFindings()
	case len(f.Objectives) == 1:
		return f.rankingFindings()
	case len(f.Segments) > 0:
		findings = f.segmentFindings()
	case len(f.Points) == 1:
		findings = []string{f.loneFinding()}
	default:
		findings = slices.Concat([]string{f.countFinding()}, f.bestFindings(), f.nearBestFindings(),
			[]string{f.balancedFinding(), f.moveFinding()})
	}
	return lo.Compact(append(findings, f.rayFinding()))
}

func (f *front) values(point int) string { return valuesOf(f.Objectives, f.Points[point].Values) }

func (f *front) loneFinding() string {
	switch {
	case !f.complete():
		return f.say("One {plan} was found before the search ended. It has %s.", f.values(0))
	case f.saved.Within != nil:
		return f.say("One {plan} stands in for the whole front. It has %s.", f.values(0))
	case len(f.Rays) > 0:
		return f.say("The front has one corner, {plan} 1, with %s.", f.values(0))
	}
	return f.say("One {plan} is best in %s at once, so there is nothing to trade off. It has %s.",
		allObjectives(f.Objectives), f.values(0))
}

func (f *front) countFinding() string {
	plans := f.noun.Count(len(f.Points))
	switch {
	case f.whole():
		return f.say("%s are worth considering; they form the front. %s", plans, f.othersLose())
	case !f.complete():
		return f.say(
			"%s were found before the search ended. Among them, a gain in one objective always means a loss in another.", plans)
	}
	if slices.ContainsFunc(f.Points, func(p report.Point) bool { return !p.Proven }) {
		return plans + " are shown. Among them, a gain in one objective always means a loss in another."
	}
	return plans + " are shown. None of them can be improved in one objective without a loss in another."
}

func (f *front) othersLose() string {
	return f.say("Every other {plan} is matched or beaten by one of them in %s.", allObjectives(f.Objectives))
}

// bestFindings name the best point of each objective. Its other values are in the table below them.
func (f *front) bestFindings() []string {
	var findings, bests, same []string
	for i, o := range f.Objectives {
		value := document.FormatRough(f.bestValue(i), o.Unit)
		switch ties := f.countEqual(i, f.bestValue(i)) - 1; {
		case f.endless(i):
		case f.constant(i):
			same = append(same, o.Name+" ("+value+")")
		default:
			if ties > 0 {
				value += ", tied with " + count(ties) + agree(ties, " other", " others")
			}
			verb := " the "
			if bests == nil {
				verb = " has the "
			}
			bests = append(bests, f.name(f.best[i])+verb+f.bestName(i)+" ("+value+")")
		}
	}
	if bests != nil {
		findings = append(findings, sentence(document.Enumerate(bests, 10)))
	}
	if same != nil {
		findings = append(findings, f.say("All these {plans} have the same %s.", document.Enumerate(same, 10)))
	}
	return findings
}

func (f *front) mostBalanced() string {
	return f.name(f.balanced) + " is the most balanced" + lo.Ternary(f.whole() || f.wholeLine(), "", " of those shown")
}

func (f *front) balancedFinding() string {
	switch {
	case f.balanced >= 0:
		return f.say("%s: with %s, it comes nearest to being best in everything.",
			document.Capitalise(f.mostBalanced()), f.values(f.balanced))
	case len(f.Points) > 2 && f.whole():
		return f.say(
			"There is no good compromise: no {plan} in between comes nearer to being best in everything than the two ends do.")
	}
	return ""
}

// moveFinding says what it costs to leave the best point of the first objective: for the balanced
// point, and with two objectives from there for the best point of the second.
func (f *front) moveFinding() string {
	stops := []int{f.best[0]}
	for _, n := range slices.Concat([]int{f.balanced}, f.best[1:]) {
		if n >= 0 && !slices.Contains(stops, n) && f.highlighted(n) {
			stops = append(stops, n)
		}
	}
	if len(stops) < 2 {
		return ""
	}
	terms := exchange(f.Objectives, f.Points[stops[0]].Values, f.Points[stops[1]].Values)
	if terms == "" {
		return ""
	}
	finding := f.say("Going from %s to %s: %s.", f.name(stops[0]), f.name(stops[1]), terms)
	if len(stops) > 2 && len(f.Objectives) == 2 {
		if onward := exchange(f.Objectives, f.Points[stops[1]].Values, f.Points[stops[2]].Values); onward != "" {
			finding += f.say(" From there to %s: %s.", f.name(stops[2]), onward)
		}
	}
	return finding
}

func (f *front) rayFinding() string {
	var endless []string
	for i, o := range f.Objectives {
		if f.endless(i) {
			endless = append(endless, o.Name)
		}
	}
	if endless == nil {
		return ""
	}
	return f.say(
		"The front has no end: %s can be improved without limit, but only by giving up ever more in another objective.",
		document.Enumerate(endless, 6))
}

// rankingFindings are those of a single objective, whose points are solutions in order of merit.
func (f *front) rankingFindings() []string {
	o, listed := f.Objectives[0], len(f.Points)
	best, ties := f.bestValue(0), f.countEqual(0, f.bestValue(0))
	value := document.FormatRough(best, o.Unit)
	var finding string
	switch {
	case ties == 1:
		finding = f.say("{Plan} 1 has the %s, %s.", f.bestName(0), value)
	case ties == listed && listed >= f.saved.Top && !f.saved.Every:
		finding = f.say("%s listed share the %s, %s. More may reach it.", f.allOf(ties), f.bestName(0), value)
	default:
		finding = f.say("%s share the %s, %s.", f.noun.Count(ties), f.bestName(0), value)
	}
	findings := []string{finding}
	if f.saved.Every {
		findings = slices.Insert(findings, 0, f.say("Exactly %s %s the rules.", f.noun.Count(listed),
			agree(listed, "meets", "meet")))
	}
	if ties < listed {
		behind := func(n model.Number) string {
			return document.FormatRough(n, o.Unit) + ", which is " + difference(o, best, n)
		}
		next, last := f.Points[ties].Values[0], f.Points[listed-1].Values[0]
		finding = f.say("The next best, %s, has %s.", f.name(ties), behind(next))
		if last.Cmp(next) != 0 {
			finding += f.say(" The last of the %s listed has %s.", count(listed), behind(last))
		}
		findings = append(findings, finding)
	}
	if f.complete() && listed < f.saved.Top {
		findings = append(findings, f.say("The best %s were asked for, but only %s %s possible.", count(f.saved.Top),
			f.noun.Count(listed), agree(listed, "is", "are")))
	}
	return findings
}
