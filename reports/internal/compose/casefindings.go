package compose

import (
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

func (s *study) notices() []string {
	var notices []string
	say := s.fronts[0].say
	for _, kind := range []struct{ status, format string }{
		{"partial", "Partial result: the search was stopped early in %s, so {plans} may be missing there."},
		{"failed", "Partial result: the search failed in %s, so {plans} may be missing there."},
		{"infeasible", "There is no {plan} in %s: the demands cannot all be met."},
		{"unbounded", "There is no best {plan} in %s: the model lacks a limit."},
	} {
		names := mapped(where(s.fronts, func(f *front) bool {
			return f.Status == kind.status && !f.saved.Cut
		}), (*front).quotedName)
		if len(names) > 0 {
			notices = append(notices, say(kind.format, agree(len(names), "case ", "cases ")+document.Enumerate(names, 3)))
		}
	}
	subsets := lo.Uniq(lo.Compact(mapped(s.fronts, (*front).subsetNotice)))
	if len(subsets) > 1 {
		subsets = []string{"The cases show only selections from their fronts. Each case's own notice, in report.html, " +
			"says which."}
	}
	return slices.Concat(notices, subsets, s.riskNotices())
}

func (s *study) findings() []string {
	fronts := s.comparable()
	if len(fronts) == 0 {
		return []string{s.fronts[0].say("None of the %s has a {plan} to show. The next section says why.",
			caseNoun.Count(len(s.fronts)))}
	}
	findings := []string{s.countFinding(fronts)}
	var bests []string
	for i := range min(len(fronts[0].Objectives), mostSpelledOut) {
		bests = append(bests, bestAcross(fronts, i))
	}
	findings = append(findings, strings.Join(lo.Compact(bests), " "))
	if len(fronts) > 2 {
		findings = append(findings, whatIfFindings(fronts)...)
	}
	if len(fronts) <= len(s.detailed) {
		findings = append(findings, mapped(s.detailed, (*front).findingInCase)...)
	}
	if risks := s.riskFindings(); risks != nil { // the page has no room for both
		return lo.Compact(append(findings, risks...))
	}
	return lo.Compact(append(findings, s.decisionFindings()...))
}

func (s *study) countFinding(fronts []*front) string {
	sizes := mapped(fronts, func(f *front) int { return len(f.Points) })
	fewest, most := slices.Min(sizes), slices.Max(sizes)
	plans := s.noun.Count(most)
	if fewest < most {
		plans = count(fewest) + " to " + plans
	}
	subject := "Each of the " + caseNoun.Count(len(fronts)) + " has"
	if n := len(fronts); n < len(s.fronts) {
		subject = count(n) + " of the " + caseNoun.Count(len(s.fronts)) + agree(n, " has", " each have")
	}
	if len(fronts[0].Objectives) == 1 || slices.ContainsFunc(fronts, func(f *front) bool { return !f.whole() }) {
		if slices.ContainsFunc(fronts, func(f *front) bool { return len(f.Segments) > 0 }) {
			return subject + " " + plans + " to show, with segments between them along which amounts vary."
		}
		return subject + " " + plans + " to show."
	}
	if len(s.fronts) == 2 && fewest < most {
		return fronts[0].say("Case %s has %s worth considering, its front, and %s has %s. %s",
			quoted(fronts[0].Name), s.noun.Count(sizes[0]), quoted(fronts[1].Name), count(sizes[1]), fronts[0].othersLose())
	}
	return subject + " " + plans + " worth considering, its front. " + fronts[0].othersLose()
}

// bestAcross compares the best value of an objective between the cases that have proved it.
func bestAcross(all []*front, objective int) string {
	fronts := where(all, func(f *front) bool { return f.knowsBest(objective) })
	if len(fronts) < 2 {
		return ""
	}
	first, o := fronts[0], fronts[0].Objectives[objective]
	order := func(a, b *front) int { return a.bestValue(objective).Cmp(b.bestValue(objective)) }
	amount := func(n model.Number) string { return document.FormatRough(n, o.Unit) }
	low, high := slices.MinFunc(fronts, order), slices.MaxFunc(fronts, order)
	if order(low, high) != 0 && amount(low.bestValue(objective)) == amount(high.bestValue(objective)) {
		amount = func(n model.Number) string { return document.FormatAmount(n, o.Unit) } // or they would read as equal
	}
	subject := "The " + superlative(o)
	if len(fronts) < len(all) {
		subject = "Among the " + caseNoun.Count(len(fronts)) + " in which it is known, the " + superlative(o)
	}
	switch {
	case order(low, high) == 0 && len(fronts) == 2:
		return first.say("%s is the same in %s and %s, %s.", subject, quoted(first.Name), quoted(fronts[1].Name),
			amount(first.bestValue(objective)))
	case order(low, high) == 0:
		return first.say("%s is always the same, %s.", subject, amount(first.bestValue(objective)))
	case len(fronts) == 2:
		from, to := first.bestValue(objective), fronts[1].bestValue(objective)
		return first.say("%s is %s in %s and %s in %s, which is %s.", subject, amount(from), quoted(first.Name), amount(to),
			quoted(fronts[1].Name), difference(o, from, to))
	}
	return first.say("%s ranges from %s in %s to %s in %s.", subject, amount(low.bestValue(objective)), quoted(low.Name),
		amount(high.bestValue(objective)), quoted(high.Name))
}

// whatIfFindings compare the first few named cases with the first, at equal values of a sweep.
func whatIfFindings(fronts []*front) []string {
	const most = 3
	base := map[string]*front{}
	var pairs [][2]*front
	for _, f := range fronts {
		if f.variant() == fronts[0].variant() {
			base[f.sweep()] = f
		} else if base[f.sweep()] != nil {
			pairs = append(pairs, [2]*front{base[f.sweep()], f})
		}
	}
	var findings []string
	for _, group := range lo.Take(lo.PartitionBy(pairs, func(p [2]*front) string { return p[1].variant() }), most) {
		var effects []string
		for i, o := range fronts[0].Objectives[:min(len(fronts[0].Objectives), mostSpelledOut)] {
			if effect := effectOn(group, i); effect != "" {
				effects = append(effects, "the "+superlative(o)+" is "+effect)
			}
		}
		if effects != nil {
			findings = append(findings, "In "+quoted(group[0][1].variant())+", compared with "+quoted(fronts[0].variant())+", "+
				document.Enumerate(effects, len(effects))+".")
		}
	}
	return findings
}

// effectOn says how an objective's best value changes from the first front of each pair to the
// second, or "" unless all of them have proved it.
func effectOn(pairs [][2]*front, objective int) string {
	if slices.ContainsFunc(pairs,
		func(p [2]*front) bool { return !p[0].knowsBest(objective) || !p[1].knowsBest(objective) }) {
		return ""
	}
	o := pairs[0][0].Objectives[objective]
	relative := !slices.ContainsFunc(pairs,
		func(p [2]*front) bool { return !hasPercentage(p[0].bestValue(objective), p[1].bestValue(objective)) })
	changes := mapped(pairs, func(p [2]*front) model.Number {
		change := p[1].bestValue(objective).Sub(p[0].bestValue(objective))
		if relative {
			return change.Div(p[0].bestValue(objective))
		}
		return change
	})
	least, most := changeOf(o, slices.MinFunc(changes, model.Number.Cmp), relative),
		changeOf(o, slices.MaxFunc(changes, model.Number.Cmp), relative)
	if least == most {
		return least
	}
	return "between " + least + " and " + most
}

// findingInCase names a case's balanced point, and what it costs against the first objective's best.
func (f *front) findingInCase() string {
	if f.balanced < 0 {
		return ""
	}
	finding := "In " + quoted(f.Name) + ", " + f.mostBalanced()
	if terms := exchange(f.Objectives, f.Points[f.best[0]].Values, f.Points[f.balanced].Values); terms != "" {
		return f.say("%s: against the %s, %s.", finding, f.bestName(0), terms)
	}
	return f.say("%s, with %s.", finding, f.values(f.balanced))
}
