package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/samber/lo"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// describePoints fills in the points and the names of their decisions.
func (f *front) describePoints() error {
	domain, prominences := f.domain, f.prominences()
	describe := func(s result.Solution) (model.Solution, report.Description, error) {
		return nil, plainDescription((&result.Point{Solutions: []result.Solution{s}}).Taken(), prominences), nil
	}
	if domain != nil && len(f.saved.Points) > 0 {
		resolve := result.Resolver(domain.Model())
		describe = func(s result.Solution) (model.Solution, report.Description, error) {
			solution, err := resolve(s)
			if err != nil {
				return nil, report.Description{}, err
			}
			return solution, report.Description{Summary: domain.Summary(solution), Cells: asColumns(domain.Decisions(solution))},
				nil
		}
	}
	f.Points = make([]report.Point, len(f.saved.Points))
	for n, saved := range f.saved.Points {
		p := &f.Points[n]
		p.Point = saved
		for i, s := range saved.Solutions {
			solution, description, err := describe(s)
			switch {
			case err != nil:
				return err
			case i == 0:
				p.Solution, p.Description = solution, description
			default:
				p.Alternatives = append(p.Alternatives, description)
			}
		}
		if domain == nil && len(saved.Decisions) > 0 {
			p.Description = plainDescription(saved.Decisions, prominences)
		}
	}
	f.DecisionNames = decisionNames(f.Points)
	if domain == nil {
		f.DecisionNames = lo.Union(f.DecisionNames, segmentVariables(f.saved.Segments))
		// The model's order is not in the result, and x2 before x10 comes nearest to it.
		collate.New(language.Und, collate.Numeric).SortStrings(f.DecisionNames)
	}
	return nil
}

// prominences rate the variables of a generic model. A domain orders its decisions itself.
func (f *front) prominences() map[string]result.Prominence {
	if f.domain != nil {
		return nil
	}
	return f.saved.Prominences()
}

// listSeparator parts the decisions of a plain summary, and amountSign a name from its amount.
const listSeparator, amountSign = ", ", "\u00a0=\u00a0"

// plainDescription leads its summary with the choices that differ along the front. Among many
// variables, one that says yes or no needs only its name.
func plainDescription(decisions []result.Decision, prominences map[string]result.Prominence) report.Description {
	if len(decisions) == 0 {
		return report.Description{Summary: "all variables are 0"}
	}
	quantities := slices.ContainsFunc(decisions, func(d result.Decision) bool {
		return d.Amount != nil && (d.Unit != "" || d.Amount.Cmp(model.Int(1)) != 0)
	})
	const few = 6
	ordered := slices.SortedStableFunc(slices.Values(decisions), func(a, b result.Decision) int {
		return cmp.Compare(prominences[a.Label()], prominences[b.Label()])
	})
	parts := mapped(ordered, func(d result.Decision) string {
		prominence, rated := prominences[d.Label()]
		if d.Amount == nil || !quantities || rated && prominence == result.YesOrNo && len(prominences) > few {
			return d.Label()
		}
		return d.Label() + amountSign + document.FormatAmount(*d.Amount, d.Unit)
	})
	return report.Description{Summary: strings.Join(parts, listSeparator), Cells: asColumns(decisions)}
}

// asColumns gives each choice with an amount a column, and the other choices one for each topic.
func asColumns(decisions []result.Decision) []report.Decision {
	all := make([]report.Decision, 0, len(decisions))
	for _, d := range decisions {
		switch {
		case d.Amount != nil:
			all = append(all, report.Decision{Name: document.WithUnit(d.Label(), d.Unit), Value: document.Number(*d.Amount)})
		case d.Topic == "":
			all = append(all, report.Decision{Name: d.Choice, Value: document.Text("yes")})
		default:
			if i := slices.IndexFunc(all, func(known report.Decision) bool { return known.Name == d.Topic }); i >= 0 {
				all[i].Value.Text += "; " + d.Choice
			} else {
				all = append(all, report.Decision{Name: d.Topic, Value: document.Text(d.Choice)})
			}
		}
	}
	return all
}

// decisionNames merges the points' orders: a new name goes before the next known one of its point.
func decisionNames(points []report.Point) []string {
	var names []string
	known := map[string]bool{}
	add := func(decisions []report.Decision) {
		for i, d := range slices.Backward(decisions) {
			if known[d.Name] {
				continue
			}
			at := len(names)
			if i+1 < len(decisions) {
				at = slices.Index(names, decisions[i+1].Name)
			}
			known[d.Name], names = true, slices.Insert(names, at, d.Name)
		}
	}
	for _, p := range points {
		add(p.Cells)
		for _, other := range p.Alternatives {
			add(other.Cells)
		}
	}
	return names
}

// shortSummary returns a point's summary for a table. That of a generic model may list hundreds
// of variables. It is cut short, but less so while it lists yes-or-no choices.
func (f *front) shortSummary(point int) string {
	const short, longest = 70, 120
	summary := f.Points[point].Summary
	if f.domain != nil || len(summary) <= short {
		return summary
	}
	parts, length := strings.Split(summary, listSeparator), 0
	end := slices.IndexFunc(parts, func(part string) bool {
		length += len(part) + len(listSeparator)
		return length > longest || length > short-10 && strings.Contains(part, amountSign)
	})
	if end < 0 {
		return summary
	}
	return document.Enumerate(parts, max(1, end))
}
