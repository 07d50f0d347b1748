package compose

import (
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// notices warn wherever the points are not simply the whole front.
func (f *front) notices() []string {
	var notices []string
	switch f.saved.Status {
	case engine.Infeasible:
		return []string{f.say("There is no {plan}: the demands cannot all be met.")}
	case engine.Unbounded:
		return []string{f.say("There is no best {plan}: the model lacks a limit.")}
	}
	if f.stoppedEarly() {
		notices = append(notices, f.partialNotice())
	}
	return append(notices, lo.Compact([]string{f.subsetNotice(), f.riskNotice()})...)
}

func (f *front) stoppedEarly() bool { return f.saved.Status == engine.Partial && !f.saved.Cut }

func (f *front) partialNotice() string {
	notice := "Partial result: the search was stopped before it had finished."
	if f.saved.Error != "" {
		notice = "Partial result: the search failed. " + sentence(f.saved.Error)
	}
	unproven := lo.CountBy(f.Points, func(p report.Point) bool { return !p.Proven })
	switch {
	case len(f.Points) == 0:
		return notice
	case unproven == 0:
		return notice + f.say(" No {plan} shown can be beaten, but others may be missing.")
	case unproven == len(f.Points):
		return notice + f.say(" {Plans} may be missing, and any {plan} shown may be beaten by one of them.")
	}
	return notice + f.say(" {Plans} may be missing, and %s of the %s shown may be beaten by one of them.", count(unproven),
		count(len(f.Points)))
}

var subsetWords = map[engine.Subset]string{
	engine.PointsExtreme:   "the extreme {plans}: those that win alone under some weighting of the objectives",
	engine.PointsSupported: "the supported {plans}: those that win or tie under some weighting of the objectives",
	engine.PointsPoly:      "the poly {plans}: those that stay unbeaten when one objective is ignored",
	engine.PointsPolyExtreme: "the {plans} that stay unbeaten when one objective is ignored (poly) or win alone under " +
		"some weighting (extreme)",
	engine.PointsLexicographic: "the lexicographic {plans}: the best when the objectives are taken strictly one after " +
		"another, in any order",
}

func (f *front) subsetNotice() string {
	switch words := subsetWords[f.saved.Subset]; {
	case f.saved.Cut:
		return f.say("Partial result: more {plans} meet the rules, but the list is cut after the best %s. "+
			"Tighten the rules, or raise --max-values.", count(len(f.Points)))
	case len(f.Points) == 0 || len(f.Objectives) == 1:
		return ""
	case f.saved.Within != nil && f.complete():
		return f.say(
			"This is a selection from the front. For every {plan} left out, one that is shown is worse by at most %s.",
			f.tolerances(f.saved.Within, document.FormatAmount))
	case f.saved.Within != nil:
		return f.say("This much is proved so far: for every {plan} left out, one that is shown is worse by at most %s.",
			f.tolerances(f.saved.Within, document.FormatAmount))
	case f.saved.CornersOnly:
		return f.say("This is not the whole front. Some quantities in this model vary freely, so its front can have " +
			"endlessly many {plans}. Those shown are its corners, the extreme {plans}.")
	case f.saved.Continuous:
		return ""
	case words != "":
		return f.say("Only part of the front was asked for, " + words + ". Other good {plans} may exist.")
	}
	return ""
}

func (f *front) tolerances(within []model.Number, format func(model.Number, string) string) string {
	var parts []string
	for i, o := range f.Objectives {
		parts = append(parts, format(within[i], o.Unit)+" in "+o.Name)
	}
	return document.Enumerate(parts, len(parts))
}

// limitsFirst puts the study's own limits before the other demands, since they are what a reader can relax.
func (f *front) limitsFirst(demands []string) []string {
	limits, others := lo.FilterReject(demands, func(demand string, _ int) bool {
		return slices.ContainsFunc(f.saved.Limits, func(limit string) bool { return strings.Contains(demand, limit) })
	})
	return append(limits, others...)
}

// emptyFindings say why a case has no points, and what to do.
func (f *front) emptyFindings() []string {
	switch conflict, unbounded := f.saved.Conflict, f.saved.Unbounded; f.saved.Status {
	case engine.Infeasible:
		if len(conflict) == 0 {
			return []string{f.say("No {plan} meets all the demands. Relax a limit or a rule, and run the study again.")}
		}
		if len(conflict) == 1 {
			return []string{f.say("No {plan} can meet this demand: %s. Relax it, and run the study again.", conflict[0])}
		}
		const most = 20
		conflict = f.limitsFirst(conflict)
		findings := []string{"The following " + count(len(conflict)) +
			" conditions cannot hold together. Relax a limit or a rule among them, and run the study again."}
		findings = append(findings,
			mapped(conflict[:min(len(conflict), most)], func(demand string) string { return "In conflict: " + demand })...)
		if len(conflict) > most {
			findings = append(findings, "The other "+count(len(conflict)-most)+" are listed in result.json.")
		}
		return findings
	case engine.Unbounded:
		if len(unbounded) == 0 {
			unbounded = []string{"an objective"}
		}
		return []string{f.say("However good a {plan} is, a better one exists, because %s can be improved without limit. "+
			"Add the missing bound or constraint, and run the study again.", document.Enumerate(slices.Clone(unbounded), 6))}
	}
	if f.saved.Error != "" {
		return []string{f.say("The search failed before it had found a {plan}. That does not mean that there is none.")}
	}
	return []string{f.say(
		"The search was stopped before it had found a {plan}. That does not mean that there is none: give it more time.")}
}
