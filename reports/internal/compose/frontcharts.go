package compose

import (
	"slices"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// overview returns the chart of the first page, or nil for a single number.
func (f *front) overview() *document.Chart {
	if f.Today != nil && len(f.Objectives) > 1 {
		return f.todayChart()
	}
	return f.frontChart()
}

// frontChart returns the one chart that shows a front best, or nil for a single number.
func (f *front) frontChart() *document.Chart {
	c := &document.Chart{Name: "front", Title: "The front"}
	if !f.complete() {
		c.Title += " so far"
	} else if f.saved.CornersOnly {
		c.Title = "The corners of the front"
	}
	switch len(f.Objectives) {
	case 1:
		if len(f.Points) == 1 {
			return nil
		}
		c.Title, c.Plot = f.say("The best {plans} by %s", f.Objectives[0].Name), f.ranking()
		c.Caption = f.say("Each marker is one {plan}. {Plans} at the same height are equally good.")
	case 2:
		c.Title += ": " + f.Objectives[1].Name + " against " + f.Objectives[0].Name
		c.Plot, c.Caption = f.plane()
	case 3:
		c.Title += f.say(": %s against %s, coloured by %s", f.Objectives[1].Name, f.Objectives[0].Name, f.Objectives[2].Name)
		c.Plot = f.colouredPlane()
		c.Caption = f.say("Each marker is one {plan}. The best corner is the %s, and darker markers are better in %s. "+
			"A {plan} far from that corner is on the front because of its %[2]s.", f.bestCorner(view{0, 1}),
			f.Objectives[2].Name)
	default:
		c.Title, c.Plot = c.Title+" across "+allObjectives(f.Objectives), f.parallel()
		c.Caption = f.say("Each line is one {plan}, and each axis has its best value at the top. Where lines cross, two " +
			"objectives pull against each other.")
		if len(f.Points) > mostLines {
			c.Caption += f.say(" An even sample of %s of the %s is drawn.", count(mostLines), f.noun.Count(len(f.Points)))
		}
	}
	if len(f.Points) == 1 && len(f.Rays) == 0 {
		c.Caption = f.say("There is only one {plan} to show.")
	}
	return c
}

func (f *front) bestCorner(v view) string {
	return pickBySense(f.Objectives[v.y], "lower ", "upper ") + pickBySense(f.Objectives[v.x], "left", "right")
}

func (f *front) ranking() document.Scatter {
	marks := mapped(f.Points, func(p report.Point) document.Mark {
		return document.Mark{X: float64(p.ID), Y: p.Values[0].Float64()}
	})
	for n, h := range f.highlights {
		if f.saved.Distinct != nil {
			marks[h.Point].Label = f.noun.Name(f.Points[h.Point].ID)
		} else if n == 0 {
			marks[h.Point].Label = f.label(h)
		}
	}
	return document.Scatter{X: document.Axis{Label: f.say("{Plan}")}, Y: axisOf(f.Objectives[0]),
		Series: []document.Series{{Marks: marks}}}
}

func (f *front) plane() (document.Scatter, string) {
	if len(f.Segments) > 0 {
		return f.segmentPlane()
	}
	v := view{0, 1}
	staircase, hull := f.staircase(v, "Staircase"), f.hull()
	caption := f.say("Each marker is one {plan}; the best corner is the %s.", f.bestCorner(view{0, 1}))
	if len(staircase.Marks) > 0 {
		caption += f.say(" The staircase shows the best %s among these {plans} for each limit on %s.", f.Objectives[1].Name,
			f.Objectives[0].Name)
	}
	if len(hull.Marks) > 0 {
		caption += f.say(" The dashed line joins the {plans} that win under some weighting of the two.")
	}
	points := document.Series{Name: f.say("{Plans}"), Marks: f.marks(v, nil)}
	return f.scatter(v, points, staircase, hull, f.arrows(), f.labels(v, true)), caption
}

// colouredPlane shows the first two objectives, and the third as bands with about equally many points.
func (f *front) colouredPlane() document.Scatter {
	const bands = 5
	v, third := view{0, 1}, f.Objectives[2]
	points := slices.Clone(f.Points)
	slices.SortStableFunc(points, func(a, b report.Point) int { return gainOf(third, a.Values[2], b.Values[2]) })
	plot := f.scatter(v)
	plot.Ordered = true
	for left := bands; len(points) > 0; left-- {
		size := (len(points) + left - 1) / left
		for size < len(points) && points[size].Values[2].Cmp(points[size-1].Values[2]) == 0 {
			size++
		}
		name := rangeOf(points[0].Values[2], points[size-1].Values[2])
		if left == bands {
			name = third.Column().Heading() + ": " + name
		}
		marks := mapped(points[:size], func(p report.Point) document.Mark { return v.mark(p.Values) })
		plot.Series, points = append(plot.Series, document.Series{Name: name, Marks: marks}), points[size:]
	}
	plot.Series = append(plot.Series, f.labels(v, true))
	return plot
}

func rangeOf(from, to model.Number) string {
	switch from.Cmp(to) {
	case 0:
		return document.FormatNumber(from)
	case 1:
		from, to = to, from
	}
	return document.FormatNumber(from) + " to " + document.FormatNumber(to)
}

// mostLines is where further lines between parallel axes only thicken the haze.
const mostLines = 600

func (f *front) parallel() chart.Parallel {
	line := func(p report.Point) []float64 { return mapped(p.Values, model.Number.Float64) }
	plot := chart.Parallel{Axes: f.Objectives, Lines: mapped(chart.Spread(f.Points, mostLines), line)}
	// The best and the worst point of each objective set the ends of its axis.
	for i := 0; i < len(f.Objectives) && len(f.Points) > mostLines; i++ {
		order := func(a, b report.Point) int { return a.Values[i].Cmp(b.Values[i]) }
		plot.Lines = append(plot.Lines, line(slices.MinFunc(f.Points, order)), line(slices.MaxFunc(f.Points, order)))
	}
	for _, h := range f.highlights {
		plot.Highlights = append(plot.Highlights, document.BarSeries{Name: f.label(h), Values: line(f.Points[h.Point])})
	}
	return plot
}

// frontCharts are the further views that three or more objectives need.
func (f *front) frontCharts() []document.Block {
	if len(f.Objectives) < 3 || len(f.Points) < 2 {
		return nil
	}
	if len(f.Objectives) > 3 {
		return []document.Block{document.Chart{
			Name: "projections", Title: "The front, two objectives at a time",
			Caption: f.say("Each panel shows all {plans} in two objectives. The highlighted ones are coloured.") +
				f.pairsCaption(),
			Plot: f.pairs(func(v view) []document.Series {
				series := []document.Series{{Style: document.Backdrop, Marks: f.marks(v, nil)}}
				for _, h := range f.highlights {
					series = append(series,
						document.Series{Name: f.label(h), Marks: []document.Mark{v.mark(f.Points[h.Point].Values)}})
				}
				return series
			}),
		}}
	}
	return []document.Block{f.projections(), f.space()}
}

func (f *front) projections() document.Chart {
	return document.Chart{
		Name: "projections", Title: "The front, two objectives at a time",
		Caption: f.say(
			"Each panel ignores one objective. If only its two mattered, the choice would be among the blue {plans}. " +
				"The highlighted {plans} carry their numbers."),
		Plot: f.pairs(func(v view) []document.Series {
			return []document.Series{
				{Name: "Unbeaten in the panel's two objectives", Marks: f.unbeaten(v)},
				{Name: f.say("Other {plans}"), Style: document.Backdrop, Marks: f.marks(v, nil)},
				f.staircase(v, ""), f.labels(v, false),
			}
		}),
	}
}

func (f *front) space() document.Chart {
	points, labels := f.marks(view{0, 1}, nil), f.labels(view{0, 1}, false)
	for n, p := range f.Points {
		points[n].Z = p.Values[2].Float64()
	}
	for i, h := range f.highlights {
		labels.Marks[i].Z = points[h.Point].Z
	}
	return document.Chart{
		Name: "space", Title: "The front in three dimensions",
		Caption: f.say("A marker's height is its %s. Follow a drop line to the floor to read %s and %s. The highlighted "+
			"{plans} carry their numbers.",
			f.Objectives[2].Name, f.Objectives[0].Name, f.Objectives[1].Name),
		Plot: chart.Space{X: f.Objectives[0], Y: f.Objectives[1], Z: f.Objectives[2],
			Series: []document.Series{{Marks: points}, labels}},
	}
}
