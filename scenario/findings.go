package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// mostNamed is how many options a sentence lists.
const mostNamed = 4

// explanation is a survey with the case that it describes.
type explanation struct {
	*survey
	document.Case
}

// Explain returns the findings and the sections of a report on a case's points, each of which
// has its solution.
func (p *Problem) Explain(c document.Case) (findings []string, sections []document.Section) {
	if len(c.Points) == 0 {
		return nil, nil
	}
	solutions := make([]model.Solution, len(c.Points))
	for i, point := range c.Points {
		solutions[i] = point.Solution
	}
	e := explanation{p.survey(solutions), c}
	firmness, driver := e.weakestFinding, ""
	if p.rules.CrossImpact {
		firmness, driver = e.leadFinding, p.driverFinding()
	}
	findings = []string{e.alwaysFinding(), firmness(), e.disputeFinding(), driver, e.clusterFinding(), e.neverFinding()}
	return slices.DeleteFunc(findings, func(f string) bool { return f == "" }), e.sections()
}

// isOpen reports whether the rules and the pool leave it open whether a bundle has option a.
func (p *Problem) isOpen(a int) bool {
	f := p.factorOf(a)
	for b := f.first; b < f.end; b++ {
		if b != a && p.isAllowed(b) {
			return p.isAllowed(a)
		}
	}
	return false
}

// openWith returns the open options that exactly so many bundles have.
func (s *survey) openWith(count int) (options []int) {
	for a := range s.options {
		if s.counts[a] == count && s.isOpen(a) {
			options = append(options, a)
		}
	}
	return options
}

func (e explanation) alwaysFinding() string {
	total := len(e.bundles)
	if total == 1 {
		return ""
	}
	if always := e.openWith(total); always != nil {
		all := "All " + noun.Count(total)
		if total == 2 {
			all = "Both " + noun.Many
		}
		return fmt.Sprintf("%s have %s.", all, document.Enumerate(e.names(always), mostNamed))
	}
	none := "No option"
	if slices.Contains(e.counts, total) {
		none = "Apart from those that are fixed, no option"
	}
	for count := total - 1; 2*count > total; count-- {
		if commonest := e.openWith(count); commonest != nil {
			return fmt.Sprintf("%s is in every scenario; %s %s in most, %s of %s.", none,
				document.Enumerate(e.names(commonest), mostNamed), agreeing(len(commonest), "is", "are"), formatCount(count),
				formatCount(total))
		}
	}
	return none + " is in more than half of the scenarios."
}

func agreeing(count int, singular, plural string) string {
	if count == 1 {
		return singular
	}
	return plural
}

func formatCount(n int) string { return document.FormatNumber(model.Int(int64(n))) }

func (e explanation) neverFinding() string {
	never := e.openWith(0)
	if len(e.bundles) == 1 || never == nil {
		return ""
	}
	return fmt.Sprintf("None of the %s has %s.", noun.Count(len(e.bundles)), joinOr(e.names(never)))
}

// joinOr lists options after a negation.
func joinOr(names []string) string {
	last := names[len(names)-1]
	if len(names) > mostNamed+1 {
		last, names = fmt.Sprintf("any of %d other options", len(names)-mostNamed), names[:mostNamed+1]
	}
	if len(names) == 1 {
		return last
	}
	return strings.Join(names[:len(names)-1], ", ") + " or " + last
}

func (e explanation) weakestFinding() string {
	weakest := e.profiles[0].weakest[0]
	for _, f := range e.profiles {
		if e.rating(f.weakest[0]).Cmp(e.rating(weakest)) < 0 {
			weakest = f.weakest[0]
		}
	}
	lowest, count := e.rating(weakest), 0
	for _, f := range e.profiles {
		if e.rating(f.weakest[0]).Cmp(lowest) == 0 {
			count++
		}
	}
	least, most := e.ratingSpan()
	rating, example := document.FormatNumber(hundredths(lowest)), e.name(weakest.a)+" with "+e.name(weakest.b)
	span := fmt.Sprintf("ratings run from %s to %s", document.FormatNumber(hundredths(least)),
		document.FormatNumber(hundredths(most)))
	switch {
	case least.Cmp(most) == 0:
		return fmt.Sprintf("Every pair of options is rated %s, so consistency sets no scenario apart.", rating)
	case len(e.bundles) == 1:
		return fmt.Sprintf("No pair in scenario %d is rated lower than %s, at %s; %s.", e.Points[0].ID, example, rating, span)
	case e.allowsBelow(lowest):
		return fmt.Sprintf("None of the %s has a pair of options rated below %s; %s.", noun.Count(len(e.bundles)), rating,
			span)
	}
	which := "lowest rating"
	if lowest.Cmp(least) > 0 {
		which += " allowed"
	}
	return fmt.Sprintf("Of the %s, %s %s a pair of options with the %s, %s, such as %s.",
		noun.Count(len(e.bundles)), formatCount(count), agreeing(count, "has", "have"), which, rating, example)
}

// allowsBelow reports whether min_rating admits some pair rated below a rating.
func (p *Problem) allowsBelow(rating model.Number) bool {
	for a, b := range p.pairs {
		if p.ratings[a][b].Cmp(rating) < 0 && !p.clashes(a, b) {
			return true
		}
	}
	return false
}

// ratingSpan returns the lowest and the highest rating of the pool.
func (p *Problem) ratingSpan() (least, most model.Number) {
	least, most = model.Inf(1), model.Inf(-1)
	for a, b := range p.pairs {
		if p.ratings[a][b].Cmp(least) < 0 {
			least = p.ratings[a][b]
		}
		if p.ratings[a][b].Cmp(most) > 0 {
			most = p.ratings[a][b]
		}
	}
	return least, most
}

func (e explanation) clusterFinding() string {
	if len(e.clusters) < 2 {
		return ""
	}
	var ids []string
	for _, c := range e.clusters {
		ids = append(ids, strconv.Itoa(e.Points[c.Representative].ID))
	}
	return fmt.Sprintf("The scenarios fall into %d clusters of similar ones; the most typical are scenarios %s.",
		len(e.clusters), document.Enumerate(ids, len(ids)))
}
