package compose

import (
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// nameOf returns "Plan 4", or "Today" for the ID 0.
func (f *front) nameOf(id int) string { return lo.Ternary(id == 0, "Today", f.noun.Name(id)) }

// labelOf adds why a point is highlighted to its name.
func (f *front) labelOf(id int) string {
	if id == 0 || !f.highlighted(id-1) {
		return f.nameOf(id)
	}
	return f.nameOf(id) + ": " + f.Points[id-1].Reason
}

// highlightedIDs returns those of the highlighted points and then 0 for today, as far as they were held.
func (f *front) highlightedIDs() []int {
	ids := append(mapped(f.highlights, func(h document.Highlight) int { return h.Point + 1 }), 0)
	return where(ids, func(id int) bool { return f.saved.RiskOf(id) != nil })
}

func (f *front) spreadChart() document.Chart {
	c := document.Chart{
		Name: "spread", Title: f.say("How far the highlighted {plans} may move"),
		Caption: f.say("A marker stands at the middle of a {plan}'s draws, and its lines cover nine draws in ten. "+
			"All {plans} face the same draw, so one can be better than another every time even though their lines overlap.") +
			f.pairsCaption(),
	}
	series := func(given []document.Mark, mark func(id int, values []model.Number) document.Mark) []document.Series {
		all := []document.Series{{Name: f.say("{Plans} with the figures as given"), Style: document.Backdrop, Marks: given}}
		for _, id := range f.highlightedIDs() {
			r := f.saved.RiskOf(id)
			middle, low, high := mark(id, r.Median), mark(id, r.Low), mark(id, r.High)
			all = append(all, document.Series{Name: f.labelOf(id), Style: document.Whiskers, Marks: []document.Mark{
				middle, {X: low.X, Y: middle.Y}, {X: high.X, Y: middle.Y}, {X: middle.X, Y: low.Y}, {X: middle.X, Y: high.Y},
			}})
		}
		return all
	}
	if len(f.Objectives) > 1 {
		c.Plot = f.pairs(func(v view) []document.Series {
			return series(f.marks(v, nil), func(_ int, values []model.Number) document.Mark { return v.mark(values) })
		})
		return c
	}
	mark := func(id int, values []model.Number) document.Mark {
		return document.Mark{X: float64(id), Y: values[0].Float64()}
	}
	given := mapped(f.Points, func(p report.Point) document.Mark { return mark(p.ID, p.Values) })
	c.Plot = document.Scatter{X: document.Axis{Label: f.say("{Plan}")}, Y: axisOf(f.Objectives[0]),
		Series: series(given, mark)}
	return c
}

// tornadoes show what moves each objective of the advised point, or else of the steadiest. Where nothing
// moves that one, another highlighted point stands in.
func (f *front) tornadoes() (charts []document.Block) {
	point := lo.Ternary(f.first >= 0, f.first, f.steadiest())
	all := f.saved.Uncertainty.Swings
	swings := slices.Concat(where(all, func(s result.Swing) bool { return s.Point == point+1 }),
		where(all, func(s result.Swing) bool { return s.Point > 0 }))
	for i := 0; i < len(f.Objectives) && len(charts) < mostInMatrix; i++ {
		for _, swing := range swings {
			if c, moves := f.tornado(swing, i); moves {
				charts = append(charts, c)
				break
			}
		}
	}
	return charts
}

func (f *front) tornado(swing result.Swing, i int) (_ document.Chart, moves bool) {
	const mostBars = 8
	assumptions, o, given := f.saved.Uncertainty.Assumptions, f.Objectives[i], f.Points[swing.Point-1].Values[i]
	width := func(a int) model.Number { return swing.High[a][i].Sub(swing.Low[a][i]) }
	moving := where(lo.Range(len(assumptions)), func(a int) bool { return width(a).Sign() > 0 })
	slices.SortStableFunc(moving, func(a, b int) int { return width(b).Cmp(width(a)) })
	plot := chart.Tornado{
		Value: document.Axis{Label: document.WithUnit("Change in "+o.Name, o.Unit)}, RiseIsGood: o.Sense == model.Max,
		Fall: "Less " + o.Name, Rise: "More " + o.Name,
	}
	add := func(group, name string, low, high model.Number) {
		low, high = low.Sub(given), high.Sub(given)
		plot.Bars = append(plot.Bars, chart.TornadoBar{
			Label: document.Label{Group: group, Name: document.Capitalise(name)},
			Low:   low.Float64(), High: high.Float64(), LowText: signed(low), HighText: signed(high),
		})
	}
	hasSingles := swing.Singles != nil && len(swing.Singles[i]) > 0
	for _, a := range moving[:min(mostBars, len(moving))] {
		add(lo.Ternary(hasSingles, "Ranges", ""), assumptions[a].Name+", "+assumptions[a].Range, swing.Low[a][i],
			swing.High[a][i])
	}
	caption := "Each bar covers nine draws in ten of its figures, while all others stay as given. With all as given, " +
		o.Name + " is " + document.FormatRough(given, o.Unit) + "."
	if rest := len(moving) - mostBars; rest > 0 {
		caption += " " + count(rest) + agree(rest, " further range moves", " further ranges move") + " it less."
	}
	if hasSingles {
		for _, single := range swing.Singles[i] {
			add("Single figures", single.Name, single.Low, single.High)
		}
		caption += " Of the figures that move on their own, those shown weigh most: check them first."
	}
	return document.Chart{
		Name: "tornado-" + o.Name, Title: f.say("What moves the %s of %s most", o.Name, f.name(swing.Point-1)),
		Caption: caption, Plot: plot,
	}, len(moving) > 0
}

func signed(n model.Number) string {
	return lo.Ternary(n.Sign() > 0, "+", "") + document.FormatRough(threeDigits(n), "")
}

// demandBlocks follow the highlighted points as the demand runs over its range.
func (f *front) demandBlocks() (blocks []document.Block) {
	d := f.saved.Uncertainty.Demand
	if d == nil {
		return nil
	}
	ids := f.highlightedIDs()
	lines := where(d.Lines, func(l result.DemandLine) bool { return slices.Contains(ids, l.Point) })
	for i, o := range f.Objectives[:min(len(f.Objectives), mostSpelledOut)] {
		if i > 0 && !slices.ContainsFunc(lines, func(l result.DemandLine) bool { return bends(d, l, i) }) {
			continue
		}
		each := " per " + strings.TrimSuffix(d.Unit, "s")
		plot := document.Scatter{
			X: document.Axis{Label: document.WithUnit("Demand", d.Unit)},
			Y: axisOf(document.Objective{Name: o.Name + each, Unit: o.Unit, Sense: o.Sense}),
		}
		full := document.Series{Style: document.Labels}
		for _, line := range lines {
			s := document.Series{Name: f.labelOf(line.Point), Style: document.Line}
			for n, at := range d.At {
				mark := document.Mark{X: at.Float64(), Y: line.Values[n][i].Div(at).Float64()}
				if s.Marks = append(s.Marks, mark); line.Capacity != nil && line.Capacity.Cmp(at) == 0 {
					mark.Label = f.nameOf(line.Point) + " is full"
					full.Marks = append(full.Marks, mark)
				}
			}
			plot.Series = append(plot.Series, s)
		}
		caption := f.say("Each {plan} keeps its ways of working and its mix, and pays for its machines even when they " +
			"stand idle. All other figures are as given.")
		if plot.Series = append(plot.Series, full); full.Marks != nil {
			caption += " Beyond a ring, a further machine is bought and counted."
		}
		blocks = append(blocks, document.Chart{
			Name: "demand-" + o.Name, Title: document.Capitalise(o.Name) + each + " as the demand changes", Caption: caption,
			Plot: plot,
		})
	}
	return append(blocks, f.capacityTable(d))
}

// bends reports whether an objective per unit of demand changes enough for a chart to show it.
func bends(d *result.Demand, line result.DemandLine, objective int) bool {
	each := lo.Map(d.At, func(at model.Number, n int) float64 { return line.Values[n][objective].Div(at).Abs().Float64() })
	return slices.Max(each) > 1.02*slices.Min(each)
}

func (f *front) capacityTable(d *result.Demand) document.Table {
	last := len(d.At) - 1
	t := document.Table{
		Title: "Where capacity runs out", Columns: report.Columns(f.say("{Plan}")),
		Note: "Workers and contracts follow the demand, so only machines can run out.",
	}
	for _, n := range []int{0, last} {
		o := f.Objectives[0].Column()
		o.Name += " at " + document.FormatAmount(d.At[n], d.Unit)
		t.Columns = append(t.Columns, o)
	}
	t.Columns = append(t.Columns, document.Column{Name: "Full at", Unit: d.Unit},
		document.Column{Name: "First to run out"})
	featured := f.featured()
	for _, line := range d.Lines {
		if line.Point > 0 && !slices.ContainsFunc(featured, func(o option) bool { return o.point == line.Point-1 }) {
			continue
		}
		full, what := document.Cell{}, "nothing, up to "+document.FormatAmount(d.At[last], d.Unit)
		if line.Capacity != nil {
			full, what = document.Number(*line.Capacity), line.Bottleneck
		}
		t.Rows = append(t.Rows, []document.Cell{
			document.Text(f.labelOf(line.Point)), document.Number(document.Rounded(line.Values[0][0], 4)),
			document.Number(document.Rounded(line.Values[last][0], 4)), full, document.Text(what),
		})
	}
	return t
}
