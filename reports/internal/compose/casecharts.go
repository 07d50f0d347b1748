package compose

import (
	"cmp"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/result"
)

// mostOverlaid is how many fronts can be told apart in one chart.
const mostOverlaid = 12

// overlay draws comparable fronts into one chart.
func overlay(all []*front) document.Chart {
	first := all[0]
	c := document.Chart{Name: "cases", Title: "The fronts of the cases"}
	if len(first.Objectives) == 1 {
		c.Title, c.Plot = "The "+superlative(first.Objectives[0])+" of each case", bestBars(all, 0)
		return c
	}
	fronts := sampleCases(all)
	plot := first.scatter(view{0, 1}, overlaid(fronts, view{0, 1})...)
	plot.Ordered = len(fronts) > 6 && len(first.saved.Sweep) > 0
	if len(all) <= mostDetailed {
		plot.Series = append(plot.Series, balancedLabels(all))
	}
	c.Plot = plot
	c.Caption = first.say("Each marker is one {plan}; markers lie on one another where cases agree. The nearer a case's "+
		"front lies to the %s corner, the better.", first.bestCorner(view{0, 1}))
	if slices.ContainsFunc(fronts, func(f *front) bool { return len(f.Segments) > 0 }) {
		c.Caption += " Every place on a line can be reached too, and a hollow end is itself beaten."
	}
	if len(first.Objectives) > 2 {
		c.Caption += first.say(" Only the {plans} that are unbeaten in %s and %s alone are drawn.", first.Objectives[0].Name,
			first.Objectives[1].Name)
	}
	if panels := sweepPanels(all); len(panels.Panels) > 0 {
		c.Plot, c.Caption = panels, c.Caption+" Each panel has its own scales."
	} else {
		c.Caption += sampleCaption(all)
	}
	return c
}

// sweepPanels overlays the named cases in a panel for each value of a sweep, where they are too
// many to tell apart in one. It has no panels unless each value has the same few cases.
func sweepPanels(fronts []*front) chart.Panels {
	const mostPanels, mostInPanel = 6, 6
	groups := lo.PartitionBy(fronts, (*front).sweep)
	variants := mapped(groups[0], (*front).variant)
	regular := lo.EveryBy(groups, func(g []*front) bool { return slices.Equal(mapped(g, (*front).variant), variants) })
	few := len(groups) <= mostPanels && len(variants) <= mostInPanel
	if len(fronts) <= mostInPanel || !few || !regular || !lo.EveryBy(fronts, (*front).complete) {
		return chart.Panels{}
	}
	return chart.Panels{Columns: (len(groups) + 1) / 2, Panels: mapped(groups, func(group []*front) document.Scatter {
		panel := fronts[0].scatter(view{0, 1}, overlaid(group, view{0, 1})...)
		panel.X.Label = fronts[0].Objectives[0].Column().Heading() + " at " + group[0].sweep()
		panel.Y.Label = fronts[0].Objectives[1].Column().Heading()
		for i := range panel.Series {
			panel.Series[i].Name = variants[i]
		}
		return panel
	})}
}

// balancedLabels names the balanced points of two objectives. With more, they need not be drawn.
func balancedLabels(fronts []*front) document.Series {
	s := document.Series{Style: document.Labels}
	for _, f := range fronts {
		if f.balanced >= 0 && len(f.Objectives) == 2 {
			m := view{0, 1}.mark(f.Points[f.balanced].Values)
			m.Label = "Balanced in " + quoted(f.Name) + ": " + f.name(f.balanced)
			s.Marks = append(s.Marks, m)
		}
	}
	return s
}

func overlaid(fronts []*front, v view) []document.Series {
	return mapped(fronts, func(f *front) document.Series {
		s := document.Series{Name: f.statusName(), Style: document.Steps, Marks: f.unbeaten(v)}
		if len(f.Segments) > 0 {
			s.Style, s.Marks = document.Segments, slices.Concat(f.lines(v)...)
		} else if f.saved.Continuous { // nothing is known of what lies between the points
			s.Style = document.Markers
		}
		return s
	})
}

func bestBars(fronts []*front, objective int) document.Bars {
	return document.Bars{
		Categories: mapped(fronts, func(f *front) document.Label { return document.Label{Name: f.Name} }),
		Series: []document.BarSeries{{Values: mapped(fronts,
			func(f *front) float64 { return f.bestValue(objective).Float64() })}},
		Value: axisOf(fronts[0].Objectives[objective]), Horizontal: len(fronts) <= 2*mostOverlaid,
	}
}

// caseCharts are the further comparisons: the other pairs of objectives, and the course of a sweep.
func (s *study) caseCharts(fronts []*front) []document.Block {
	var blocks []document.Block
	if len(fronts) < 2 {
		return nil
	}
	if first := fronts[0]; len(first.Objectives) > 2 {
		drawn := sampleCases(fronts)
		blocks = append(blocks, document.Chart{
			Name: "cases-projections", Title: "The fronts of the cases, two objectives at a time",
			Caption: first.say("Each panel shows the {plans} that are unbeaten in its two objectives.") +
				first.pairsCaption() + sampleCaption(fronts),
			Plot: first.pairs(func(v view) []document.Series { return overlaid(drawn, v) }),
		})
	}
	if axis := longestSweep(fronts); axis >= 0 {
		blocks = append(blocks, sweepChart(fronts, axis))
	}
	return blocks
}

// longestSweep returns the swept number that takes the most values, or -1 if none takes three.
func longestSweep(fronts []*front) int {
	longest, most := -1, 2
	for axis := range fronts[0].saved.Sweep {
		values := map[string]bool{}
		for _, f := range fronts {
			if n, ok := sweptNumber(f, axis); ok {
				values[n.String()] = true
			}
		}
		if len(values) > most {
			longest, most = axis, len(values)
		}
	}
	return longest
}

func sweptNumber(f *front, axis int) (model.Number, bool) {
	if axis >= len(f.saved.Sweep) {
		return model.Number{}, false
	}
	n, ok := f.saved.Sweep[axis].Value.(model.Number)
	return n, ok
}

// sweepChart follows the best value of each objective along one parameter.
func sweepChart(fronts []*front, axis int) document.Chart {
	parameter := fronts[0].saved.Sweep[axis].Name
	objectives := fronts[0].Objectives[:min(len(fronts[0].Objectives), mostInMatrix)]
	panels := chart.Panels{Columns: min(len(objectives), 2)}
	caption := "Each marker is one case, and the best value that it allows in that objective alone."
	for i, o := range objectives {
		series, all := sweepSeries(fronts, axis, i)
		if len(series) < all && i == 0 {
			caption += " Of the " + count(all) + " series of cases, " + count(mostOverlaid) + " are drawn."
		}
		panels.Panels = append(panels.Panels, document.Scatter{
			X:      document.Axis{Label: parameter},
			Y:      document.Axis{Label: document.WithUnit(document.Capitalise(superlative(o)), o.Unit)},
			Series: series,
		})
	}
	return document.Chart{Name: "cases-sweep", Title: "How the best values depend on " + parameter, Caption: caption,
		Plot: panels}
}

// sweepSeries has a curve for each run of cases that differ in the swept parameter alone, or for
// a sample of the runs. It also returns how many runs there are.
func sweepSeries(fronts []*front, axis, objective int) ([]document.Series, int) {
	variants := slices.ContainsFunc(fronts, func(f *front) bool { return f.saved.Variant != fronts[0].saved.Variant })
	given := func(f *front) string {
		others := slices.Delete(slices.Clone(f.saved.Sweep), axis, axis+1)
		return result.CaseName(lo.Ternary(variants, f.saved.Variant, ""), others)
	}
	fronts = where(fronts, func(f *front) bool {
		_, ok := sweptNumber(f, axis)
		return ok
	})
	runs, firsts := lo.GroupBy(fronts, given), lo.UniqBy(fronts, given)
	return mapped(sampleCases(firsts), func(first *front) document.Series {
		s := document.Series{Name: given(first), Style: document.Curve}
		for _, f := range runs[s.Name] {
			if x, _ := sweptNumber(f, axis); f.complete() && !f.endless(objective) {
				s.Marks = append(s.Marks, document.Mark{X: x.Float64(), Y: f.bestValue(objective).Float64()})
			}
		}
		slices.SortFunc(s.Marks, func(a, b document.Mark) int { return cmp.Compare(a.X, b.X) })
		return s
	}), len(runs)
}
