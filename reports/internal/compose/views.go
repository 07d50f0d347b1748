package compose

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// view picks the objectives along x and y.
type view struct{ x, y int }

func (v view) mark(values []model.Number) document.Mark {
	return document.Mark{X: values[v.x].Float64(), Y: values[v.y].Float64()}
}

func axisOf(o document.Objective) document.Axis {
	return document.Axis{Label: o.Column().Heading() + pickBySense(o, ", lower is better", ", higher is better")}
}

func (f *front) scatter(v view, series ...document.Series) document.Scatter {
	return document.Scatter{X: axisOf(f.Objectives[v.x]), Y: axisOf(f.Objectives[v.y]), Series: series}
}

// mostInMatrix is how many objectives a scatter matrix has room for.
const mostInMatrix = 6

// pairs draws each pair of objectives: one plot for two, and else the lower half of a matrix.
func (f *front) pairs(series func(view) []document.Series) document.Plot {
	if len(f.Objectives) == 2 {
		return f.scatter(view{0, 1}, series(view{0, 1})...)
	}
	size := min(len(f.Objectives), mostInMatrix) - 1
	matrix := chart.Panels{Columns: size, Matrix: size > 2, Panels: make([]document.Scatter, size*size)}
	for y := 1; y <= size; y++ {
		for x := range y {
			panel := f.scatter(view{x, y}, series(view{x, y})...)
			if matrix.Matrix {
				panel.X.Label, panel.Y.Label = f.Objectives[x].Column().Heading(), f.Objectives[y].Column().Heading()
			}
			matrix.Panels[(y-1)*size+x] = panel
		}
	}
	return matrix
}

// pairsCaption says what pairs leaves out.
func (f *front) pairsCaption() string {
	if len(f.Objectives) > mostInMatrix {
		return " Only the first " + count(mostInMatrix) + " objectives are drawn; report.html has all."
	}
	return ""
}

// marks returns the points that include accepts, or all if it is nil.
func (f *front) marks(v view, include func(report.Point) bool) []document.Mark {
	var marks []document.Mark
	for _, p := range f.Points {
		if include == nil || include(p) {
			marks = append(marks, v.mark(p.Values))
		}
	}
	return marks
}

// labels marks the highlighted points, in words or by their numbers alone.
func (f *front) labels(v view, inWords bool) document.Series {
	return document.Series{Style: document.Labels, Marks: mapped(f.highlights, func(h document.Highlight) document.Mark {
		m := v.mark(f.Points[h.Point].Values)
		m.Label = strconv.Itoa(f.Points[h.Point].ID)
		if inWords {
			m.Label = f.label(h)
		}
		return m
	})}
}

// unbeaten returns the marks that no other beats in the two objectives of a view, best x first.
func (f *front) unbeaten(v view) []document.Mark {
	marks := f.marks(v, nil)
	xSign, ySign := pickBySense(f.Objectives[v.x], 1.0, -1), pickBySense(f.Objectives[v.y], 1.0, -1)
	slices.SortFunc(marks, func(a, b document.Mark) int {
		return cmp.Or(cmp.Compare(xSign*a.X, xSign*b.X), cmp.Compare(ySign*a.Y, ySign*b.Y))
	})
	var kept []document.Mark
	for _, m := range marks {
		if len(kept) == 0 || ySign*m.Y < ySign*kept[len(kept)-1].Y {
			kept = append(kept, m)
		}
	}
	return kept
}

// staircase is empty where there are no steps, as on a continuous front.
func (f *front) staircase(v view, name string) document.Series {
	s := document.Series{Name: name, Style: document.Staircase}
	if marks := f.unbeaten(v); len(marks) > 1 && !f.saved.Continuous {
		s.Marks = marks
	}
	return s
}

func isExtreme(p report.Point) bool { return p.Support == engine.Extreme }

// hull joins the extreme points of two objectives, unless the line could be taken for a continuous front.
func (f *front) hull() document.Series {
	s := document.Series{Name: "Convex hull", Style: document.Dashed}
	if marks := f.marks(view{0, 1}, isExtreme); len(marks) > 1 && f.knowsHull() && !f.saved.CornersOnly &&
		len(f.Segments) == 0 {
		s.Marks = marks
	}
	return s
}

// knowsHull reports whether all extreme points are there, and marked.
func (f *front) knowsHull() bool {
	return f.saved.Subset != engine.PointsLexicographic && slices.ContainsFunc(f.Points, isExtreme)
}

// arrows draws the rays of two objectives from the ends of the front, about a third as long as it.
func (f *front) arrows() document.Series {
	v, s := view{0, 1}, document.Series{Name: "The front goes on for ever", Style: document.Arrows}
	first, last := v.mark(f.Points[0].Values), v.mark(f.Points[len(f.Points)-1].Values)
	for _, ray := range f.Rays {
		from, step := last, v.mark(ray)
		if gainOf(f.Objectives[0], model.Number{}, ray[0]) > 0 {
			from = first
		}
		length := 0.35 / max(math.Abs(step.X/(last.X-first.X)), math.Abs(step.Y/(last.Y-first.Y)))
		if !(length > 0) || math.IsInf(length, 0) {
			length = 1
		}
		s.Marks = append(s.Marks, from, document.Mark{X: from.X + length*step.X, Y: from.Y + length*step.Y})
	}
	return s
}
