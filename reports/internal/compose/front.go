package compose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// front is a case with what the report has worked out about it.
type front struct {
	report.Case
	saved    *result.Case
	noun     document.Noun
	question string

	segmented

	set *choice.Set
	// highlights are the few points that the report talks about, in the order of Points.
	highlights []document.Highlight
	// best has the index of a best point for each objective, and balanced that of the balanced
	// point, or -1 where the front has none to speak of.
	best     []int
	balanced int

	// domain is nil for a generic model, and changer unless the domain is one.
	domain  Domain
	changer document.Changer
	// first is the point that today is advised to move to, and stages the way there. level is the
	// point that is best in the second objective of the main view without being worse than today in
	// the first. Each is -1 where there is none.
	first, level int
	stages       []document.Change

	// mainFindings stand beside the first chart, and moreFindings in the section on the front.
	mainFindings, moreFindings     []string
	changeSections, domainSections []document.Section
}

func newFront(saved *result.Case, domain Domain) (*front, error) {
	f := &front{
		Case:  report.Case{Name: saved.Name, Status: string(saved.Status), Rays: saved.Rays},
		saved: saved, noun: document.Noun{One: "solution", Many: "solutions"},
		domain: domain, balanced: -1, first: -1, level: -1,
		question: "Which solutions of the model are worth considering?",
	}
	if saved.Error != "" {
		f.Status = "failed"
	}
	if domain != nil {
		f.noun, f.question = domain.Noun(), domain.Question()
		f.changer, _ = domain.(document.Changer)
	}
	for _, o := range saved.Objectives {
		f.Objectives = append(f.Objectives, document.Objective{Name: o.Name, Unit: o.Unit, Sense: o.Sense})
	}
	set, err := choice.New(saved.Values(), saved.Senses())
	if err != nil {
		return nil, err
	}
	f.set = set
	if err := f.describePoints(); err != nil {
		return nil, err
	}
	if len(f.Points) > 0 {
		if err := f.readToday(); err != nil {
			return nil, err
		}
		f.readSegments()
		f.readLadder()
		f.advise()
		f.highlight()
		f.highlightDistinct()
		f.readRisks()
		for _, h := range f.highlights {
			f.Points[h.Point].Reason = h.Reason
		}
		if len(f.Objectives) == 2 {
			f.Hull, f.Arrows = f.hull().Marks, f.arrows().Marks
		}
		if domain != nil && !slices.ContainsFunc(saved.Points, func(p result.Point) bool { return len(p.Solutions) == 0 }) {
			f.moreFindings, f.domainSections = domain.Explain(f.forDomain())
		}
	}
	f.Notices, f.mainFindings = f.notices(), f.findings()
	if f.Today != nil {
		f.mainFindings, f.moreFindings = f.todayFindings(), slices.Concat(f.mainFindings, f.moreFindings)
	}
	f.mainFindings = append(f.mainFindings, f.ladderFindings()...)
	f.tellDistinct()
	f.addRiskFindings()
	f.Findings = slices.Concat(f.mainFindings, f.moreFindings)
	return f, nil
}

func (f *front) forDomain() document.Case {
	plain := func(p report.Point) document.Point {
		return document.Point{ID: p.ID, Values: p.Values, Solution: p.Solution}
	}
	c := document.Case{Objectives: f.Objectives, Highlights: f.highlights, Points: mapped(f.Points, plain)}
	if f.Today != nil && f.Today.Solution != nil {
		c.Today = new(plain(*f.Today))
	}
	return c
}

// mostHighlights keeps tables and charts of the highlighted points readable.
const mostHighlights = 6

func (f *front) highlight() {
	for i := range f.Objectives {
		f.best = append(f.best, f.bestIn(i))
	}
	if len(f.Objectives) == 1 {
		for n := range min(len(f.Points), 3) {
			f.highlights = append(f.highlights, document.Highlight{Point: n, Reason: f.rankName(n)})
		}
		return
	}
	if len(f.Points) == 1 {
		f.highlights = []document.Highlight{{Reason: "the only one shown"}}
		if f.complete() && f.saved.Within == nil && len(f.Rays) == 0 {
			f.highlights[0].Reason = "best in everything"
		}
		return
	}
	if len(f.Points) > 2 && f.middle == nil {
		// With two objectives the ends are equally far from the ideal, so neither is the balanced one.
		f.balanced = f.set.Balanced()
		if len(f.Objectives) == 2 && slices.Contains(f.best, f.balanced) {
			f.balanced = -1
		}
	}
	reasons := map[int][]string{}
	if f.balanced >= 0 {
		reasons[f.balanced] = []string{"balanced"}
	}
	if f.first >= 0 && !slices.Contains(f.best, f.first) {
		reasons[f.first] = append(reasons[f.first], "first to consider")
	}
	if f.level >= 0 && !slices.Contains(f.best, f.level) {
		reasons[f.level] = append(reasons[f.level], f.levelName())
	}
	for i, n := range f.best {
		if !f.constant(i) && (reasons[n] != nil || len(reasons) < mostHighlights) {
			reasons[n] = append(reasons[n], f.bestName(i))
		}
	}
	if len(reasons) == 0 { // the points differ only beyond the digits that a result keeps
		reasons[0] = []string{"the first"}
	}
	for n, names := range reasons {
		f.highlights = append(f.highlights, document.Highlight{Point: n, Reason: document.Enumerate(names, 3)})
	}
	slices.SortFunc(f.highlights, func(a, b document.Highlight) int { return a.Point - b.Point })
}

// rankName names the place of a point among the best solutions of one objective.
func (f *front) rankName(n int) string {
	value := f.Points[n].Values[0]
	rank := slices.IndexFunc(f.Points, func(p report.Point) bool { return p.Values[0].Cmp(value) == 0 })
	name := []string{f.bestName(0), "second best", "third best"}[rank]
	if f.countEqual(0, value) > 1 {
		name += ", tied"
	}
	return name
}

// bestIn returns a best point in an objective: of those that tie, the one that is best in the others.
func (f *front) bestIn(objective int) int {
	total := func(n int) float64 { return lo.Sum(f.set.Normalised(n)) }
	best := 0
	for n, p := range f.Points {
		if gain := gainOf(f.Objectives[objective], f.Points[best].Values[objective], p.Values[objective]); gain > 0 ||
			gain == 0 && total(n) < total(best) {
			best = n
		}
	}
	return best
}

// gainOf returns 1 if going from one value to another is better, -1 if it is worse, and else 0.
func gainOf(o document.Objective, from, to model.Number) int {
	return pickBySense(o, -1, 1) * to.Cmp(from)
}

func (f *front) bestValue(objective int) model.Number {
	return f.Points[f.best[objective]].Values[objective]
}

func (f *front) countEqual(objective int, value model.Number) int {
	return lo.CountBy(f.Points, func(p report.Point) bool { return p.Values[objective].Cmp(value) == 0 })
}

func (f *front) constant(objective int) bool {
	return f.countEqual(objective, f.bestValue(objective)) == len(f.Points)
}

// endless reports whether a ray improves the objective, so that it has no best value.
func (f *front) endless(objective int) bool {
	return slices.ContainsFunc(f.Rays, func(ray []model.Number) bool {
		return gainOf(f.Objectives[objective], model.Number{}, ray[objective]) > 0
	})
}

func (f *front) complete() bool { return f.saved.Status == engine.Complete }

// whole reports whether the points are all there are on the front.
func (f *front) whole() bool {
	return f.complete() && f.saved.Within == nil && !f.saved.Continuous && len(f.Rays) == 0 &&
		(f.saved.Subset == "" || f.saved.Subset == engine.PointsAll)
}

// knowsBest reports whether the best point in the objective is proved to be the best there is.
// Every subset holds such a point, but a representation within a tolerance need not.
func (f *front) knowsBest(objective int) bool {
	if !f.complete() || len(f.Points) == 0 || f.endless(objective) {
		return false
	}
	return f.saved.Within == nil || len(f.saved.Ideal) > 0 && f.saved.Ideal[objective].Cmp(f.bestValue(objective)) == 0
}

// bestName returns "lowest cost", with a reservation where a better value may exist.
func (f *front) bestName(objective int) string {
	name := superlative(f.Objectives[objective])
	switch {
	case !f.complete():
		return name + " found"
	case !f.knowsBest(objective):
		return name + " shown"
	}
	return name
}

// name returns "plan 4".
func (f *front) name(point int) string { return fmt.Sprintf("%s %d", f.noun.One, f.Points[point].ID) }

// allOf returns "Both plans" or "All 7 plans".
func (f *front) allOf(size int) string {
	if size == 2 {
		return "Both " + f.noun.Many
	}
	return "All " + f.noun.Count(size)
}

// label returns "Plan 4: balanced".
func (f *front) label(h document.Highlight) string {
	return f.noun.Name(f.Points[h.Point].ID) + ": " + h.Reason
}

func (f *front) highlighted(point int) bool { return f.Points[point].Reason != "" }

// say fills in a sentence, where {plan} and {plans} stand for the domain's noun.
func (f *front) say(format string, args ...any) string {
	escape := strings.NewReplacer("%", "%%").Replace
	one, many := escape(f.noun.One), escape(f.noun.Many)
	nouns := strings.NewReplacer("{plan}", one, "{plans}", many, "{Plan}", document.Capitalise(one), "{Plans}",
		document.Capitalise(many))
	return fmt.Sprintf(nouns.Replace(format), args...)
}
