package compose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

const (
	// mostHues is how many choices get a colour of their own. More of them take turns with fewer.
	mostHues, sharedHues = 10, 6
	// mostTaken is how many integer decisions a cell or a sentence names, and mostInLegend a legend.
	mostTaken, mostInLegend = 10, 4
)

var segmentNoun = document.Noun{One: "segment", Many: "segments"}

// segmented is what a front with segments has besides its points.
type segmented struct {
	stretches []result.Stretch
	// choiceCount counts the sets of integer values, and is 0 in a model without integer variables.
	choiceCount int
	// middle is the balanced place where that lies inside a segment, and middleOn the segment's index.
	middle   *result.Point
	middleOn int
}

// readSegments describes the segments, and gives each and its ends the hue of its choice.
func (f *front) readSegments() {
	if len(f.saved.Segments) == 0 {
		return
	}
	f.stretches = f.saved.Stretches()
	if len(f.saved.Integers) > 0 {
		f.choiceCount = 1 + slices.MaxFunc(f.stretches, func(a, b result.Stretch) int { return a.Choice - b.Choice }).Choice
	}
	if n, p := f.saved.Balance(); n >= 0 {
		f.middle, f.middleOn = &p, n
	}
	f.Hues = make([]string, lo.Ternary(f.choiceCount > mostHues, sharedHues, max(1, f.choiceCount)))
	points := map[string]*report.Point{}
	for n := range f.Points {
		points[fmt.Sprint(f.Points[n].Values)] = &f.Points[n]
	}
	for n, stretch := range f.stretches {
		hue := lo.Ternary(f.choiceCount > mostHues, n%sharedHues, stretch.Choice)
		if f.choiceCount <= mostHues {
			f.Hues[hue] = f.choiceLabel(&stretch, mostInLegend)
		}
		if p := points[fmt.Sprint(stretch.From)]; p != nil && len(stretch.Segments) == 0 {
			p.Hue = hue
		}
		for _, s := range stretch.Segments {
			described := report.Segment{Segment: s, Choice: f.choiceLabel(&stretch, len(stretch.Taken)), Hue: hue}
			for end, values := range [][]model.Number{s.From, s.To} {
				described.Ends[end] = asColumns((&result.Point{Solutions: s.Solutions[end:]}).Taken())
				if p := points[fmt.Sprint(values)]; p != nil {
					p.Hue, p.EndOf = hue, append(p.EndOf, len(f.Segments))
				}
			}
			f.Segments = append(f.Segments, described)
		}
	}
}

// segmentVariables names the variables at the ends of the segments, of which the points may lack some.
func segmentVariables(segments []result.Segment) (names []string) {
	for _, s := range segments {
		for _, v := range slices.Concat(s.Solutions[:]...) {
			names = append(names, v.Variable)
		}
	}
	return names
}

// choiceLabel returns "A: North and South", or nothing in a model without integer variables.
func (f *front) choiceLabel(s *result.Stretch, most int) string {
	switch {
	case f.choiceCount == 0:
		return ""
	case len(s.Taken) == 0:
		return s.Name()
	}
	return s.Name() + ": " + document.Enumerate(s.Taken, most)
}

// wholeLine reports whether the points and the segments are all there is on the front.
func (f *front) wholeLine() bool { return len(f.Segments) > 0 && f.complete() && len(f.Rays) == 0 }

func (v view) ends(s result.Segment) []document.Mark {
	from, to := v.mark(s.From), v.mark(s.To)
	from.Open, to.Open = s.FromOpen, s.ToOpen
	return []document.Mark{from, to}
}

// lines returns the segments and the points apart from them, each as two marks, by their hues.
func (f *front) lines(v view) [][]document.Mark {
	marks := make([][]document.Mark, len(f.Hues))
	for _, s := range f.Segments {
		marks[s.Hue] = append(marks[s.Hue], v.ends(s.Segment)...)
	}
	for _, p := range f.Points {
		if len(p.EndOf) == 0 && f.complete() {
			marks[p.Hue] = append(marks[p.Hue], v.mark(p.Values), v.mark(p.Values))
		}
	}
	return marks
}

// segmentPlane is the chart of a front with segments.
func (f *front) segmentPlane() (document.Scatter, string) {
	v := view{0, 1}
	plot := f.scatter(v)
	for hue, marks := range f.lines(v) {
		plot.Series = append(plot.Series, document.Series{Name: f.Hues[hue], Style: document.Segments, Marks: marks})
	}
	labels := f.labels(v, true)
	if f.middle != nil {
		labels.Marks = append(labels.Marks, v.mark(f.middle.Values))
		labels.Marks[len(labels.Marks)-1].Label = "Balanced"
	}
	loose := document.Series{Name: f.say("Other {plans} found"), Style: document.Backdrop,
		Marks: f.marks(v, func(p report.Point) bool { return len(p.EndOf) == 0 && !f.complete() })}
	plot.Series = append(plot.Series, loose, f.arrows(), labels)

	caption := f.say("Every place on a line can be reached, and nothing beats it; the best corner is the %s.",
		f.bestCorner(v))
	switch {
	case f.choiceCount > mostHues:
		caption += " The colour changes where the choice does."
	case f.choiceCount > 1:
		caption += " Each colour is one choice."
	}
	switch {
	case !f.complete():
		caption += " Between the lines the front is still unknown."
	case len(f.gaps()) > 0:
		caption += " In a gap there is nothing worth considering."
	}
	if slices.ContainsFunc(f.Segments, func(s report.Segment) bool { return s.FromOpen || s.ToOpen }) {
		caption += " A hollow end is itself beaten."
	}
	return plot, caption
}

// segmentSupport shows which parts of a front with segments no weights can find, if there are any. It draws
// no hull, which would run through the gaps.
func (f *front) segmentSupport() []document.Block {
	v := view{0, 1}
	found := document.Series{Name: "Wins or ties under some weights", Style: document.Segments}
	missed := document.Series{Name: "Unsupported: wins under none", Style: document.Segments}
	supportedEnds := make([]int, len(f.Segments))
	for _, p := range f.Points {
		for _, n := range p.EndOf {
			supportedEnds[n] += lo.Ternary(p.Support == engine.Unsupported, 0, 1)
		}
	}
	onHull := func(n int) bool { return supportedEnds[n] == len(f.Segments[n].Ends) }
	for _, p := range f.Points {
		switch alone := []document.Mark{v.mark(p.Values), v.mark(p.Values)}; {
		case p.Support != engine.Unsupported && !slices.ContainsFunc(p.EndOf, onHull):
			found.Marks = append(found.Marks, alone...)
		case len(p.EndOf) == 0:
			missed.Marks = append(missed.Marks, alone...)
		}
	}
	for n, s := range f.Segments {
		series := lo.Ternary(onHull(n), &found, &missed)
		series.Marks = append(series.Marks, v.ends(s.Segment)...)
	}
	if len(missed.Marks) == 0 {
		return nil
	}
	return []document.Block{document.Chart{
		Name: "support", Title: "The parts of the front that a weighted score can find",
		Caption: "The unsupported parts lie in hollows of the front. They can be good choices, which a weighted score " +
			"would overlook.",
		Plot: f.scatter(v, missed, found),
	}}
}

// extent returns how far apart two places on the front are, as a share of both objectives' ranges.
func (f *front) extent(from, to []model.Number) (share float64) {
	first, last := f.Points[0].Values, f.Points[len(f.Points)-1].Values
	for i := range from {
		if whole := last[i].Sub(first[i]); whole.Sign() != 0 {
			share += to[i].Sub(from[i]).Div(whole).Abs().Float64() / 2
		}
	}
	return share
}

// gaps returns where the front jumps from one stretch to the next.
func (f *front) gaps() (gaps []result.Segment) {
	for n := 1; n < len(f.stretches); n++ {
		if from, to := f.stretches[n-1].To, f.stretches[n].From; slices.CompareFunc(from, to, model.Number.Cmp) != 0 {
			gaps = append(gaps, result.Segment{From: from, To: to})
		}
	}
	return gaps
}

// widest returns up to so many stretches, in the order of the front: its ends and the longest.
func (f *front) widest(most int) []result.Stretch {
	extents := mapped(f.stretches, func(s result.Stretch) float64 { return f.extent(s.From, s.To) })
	extents[0], extents[len(extents)-1] = 2, 2
	order := lo.Range(len(extents))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(extents[b], extents[a]) })
	order = lo.Take(order, most)
	slices.Sort(order)
	return mapped(order, func(n int) result.Stretch { return f.stretches[n] })
}
