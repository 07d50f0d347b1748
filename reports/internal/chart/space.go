package chart

import (
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// cube is a parallel projection of the unit cube. Its corner (0, 0, 0) is the far one of the
// floor; u runs from there to the front left, v to the front right, and w upwards.
type cube struct{ origin point }

// The floor's edges differ in slope, so that points on a diagonal do not hide one another.
func (c cube) at(u, v, w float64) point { return c.origin.plus(-135*u+185*v, 62*u+45*v-165*w) }

// mostDropLines is where drop lines start to hide what they should explain.
const mostDropLines = 150

// Space is an axonometric view of marks in three dimensions, with drop lines.
type Space struct {
	sealed
	X, Y, Z document.Objective
	Series  []document.Series
}

func (s Space) layOut(p *Picture) {
	keys := looks(s.Series, false)
	p.legend(keys)
	x, y, z := spansOf(s.Series)
	// The eye is above the floor. It faces the front squarely if it is on the better side of all
	// three objectives, or on the worse side of all three.
	along := func(values span, o document.Objective) scale {
		if o.Sense == s.Z.Sense {
			return scale{values.padded(0.06), 0, 1}
		}
		return scale{values.padded(0.06), 1, 0}
	}
	u, v, w := along(x, s.X), along(y, s.Y), along(z, s.Z)
	c := cube{point{Width/2 - 15, p.Height + 170}}
	p.walls(c, s, u, v, w)
	few := countMarkers(s.Series, keys) <= mostDropLines
	for _, series := range s.Series {
		for _, m := range series.Marks {
			if foot := c.at(u.at(m.X), v.at(m.Y), 0); few || m.Label != "" {
				p.line(pen{colour: faint, width: 0.5}, foot, c.at(u.at(m.X), v.at(m.Y), w.at(m.Z)))
				p.mark(marker{colour: faint, radius: 0.9}, foot)
			}
		}
	}
	area := box{c.at(1, 0, 0).x + 1, p.Height, c.at(0, 1, 0).x + 40, c.at(1, 0, 0).y - 18}
	p.drawSeries(s.Series, keys, area, func(m document.Mark) point { return c.at(u.at(m.X), v.at(m.Y), w.at(m.Z)) })
	p.Height = c.at(1, 1, 0).y + 36
}

// walls draws the floor and the two far walls, with their grids, ticks and labels.
func (p *Picture) walls(c cube, s Space, u, v, w scale) {
	p.polygons(typeset.RGB(0xf6f8fa), pen{}, []point{c.at(0, 0, 0), c.at(1, 0, 0), c.at(1, 1, 0), c.at(0, 1, 0)})
	const longestTick = 62.0
	for _, t := range u.ticks(5, false) {
		at := u.at(t.value)
		p.line(gridPen, c.at(at, 0, 1), c.at(at, 0, 0), c.at(at, 1, 0))
		p.write(tickText, c.at(at, 1, 0).plus(4, 0), topLeft, tickText.Fit(t.label, longestTick))
	}
	for _, t := range v.ticks(4, false) {
		at := v.at(t.value)
		p.line(gridPen, c.at(0, at, 1), c.at(0, at, 0), c.at(1, at, 0))
		p.write(tickText, c.at(1, at, 0).plus(-2, 2), topRight, tickText.Fit(t.label, longestTick))
	}
	heights := w.ticks(6, false)
	for _, t := range heights {
		at := w.at(t.value)
		p.line(gridPen, c.at(1, 0, at), c.at(0, 0, at), c.at(0, 1, at))
		p.write(tickText, c.at(1, 0, at).plus(-4, 0), middleRight, tickText.Fit(t.label, longestTick))
	}
	p.line(rulePen, c.at(1, 0, 1), c.at(0, 0, 1), c.at(0, 1, 1), c.at(0, 1, 0), c.at(0, 0, 0), c.at(1, 0, 0))
	p.line(rulePen, c.at(0, 0, 0), c.at(0, 0, 1))
	p.line(axisPen, c.at(1, 0, 1), c.at(1, 0, 0), c.at(1, 1, 0), c.at(0, 1, 0))
	name := func(o document.Objective) []string {
		better := "\nlower is better"
		if o.Sense == model.Max {
			better = "\nhigher is better"
		}
		return axisText.Lines(axisText.Fit(o.Column().Heading(), 270)+better, 150, 3)
	}
	p.write(axisText, c.at(0.5, 1, 0).plus(60, 30), topCentre, name(s.X)...)
	p.write(axisText, c.at(1, 0.5, 0).plus(-55, 26), topCentre, name(s.Y)...)
	p.writeUpright(axisText, c.at(1, 0, 0.5).plus(-8-min(widestTick(heights), longestTick), 0), middleRight, name(s.Z)...)
}
