package chart

import (
	"math"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// Parallel draws each point as a line across parallel axes, with the best values at the top.
type Parallel struct {
	sealed
	Axes []document.Objective
	// Lines are drawn faintly, and Highlights in colour.
	Lines      [][]float64
	Highlights []document.BarSeries
}

func (plot Parallel) layOut(p *Picture) {
	const height, left = 165.0, 26.0
	keys := make([]key, len(plot.Highlights))
	for i, h := range plot.Highlights {
		keys[i] = key{name: h.Name, pen: pen{colour: colourOf(i), width: 1.6}, marker: marker{colourOf(i), i, 3}}
	}
	p.legend(keys)
	step := (Width - left) / float64(len(plot.Axes))
	axes := make([]scale, len(plot.Axes))
	for _, line := range plot.Lines {
		for i, v := range line {
			axes[i].add(v)
		}
	}
	top := p.Height + tickText.Leading() + 6
	x := func(axis int) float64 { return left + (float64(axis)+0.5)*step }
	names := make([]document.Label, len(axes))
	for i, o := range plot.Axes {
		a := &axes[i]
		best, worst := a.low, a.high
		a.from, a.to = top, top+height
		if o.Sense == model.Max {
			a.from, a.to, best, worst = a.to, a.from, worst, best
		}
		p.write(tickText, point{x(i), top - 4}, bottomCentre, tickText.Fit(formatValue(best, false), step-2))
		p.write(tickText, point{x(i), top + height + 4}, topCentre, tickText.Fit(formatValue(worst, false), step-2))
		names[i].Name = o.Column().Heading()
	}
	p.write(groupText, point{0, top}, middleLeft, "best")
	p.write(groupText, point{0, top + height}, middleLeft, "worst")
	route := func(values []float64) []point {
		through := make([]point, len(values))
		for i, v := range values {
			through[i] = point{x(i), axes[i].at(v)}
		}
		return through
	}
	haze := pen{colour: translucent(typeset.Muted, max(0.07, min(0.4, 1.8/math.Sqrt(float64(len(plot.Lines)+1))))),
		width: 0.5}
	for _, line := range plot.Lines {
		p.line(haze, route(line)...)
	}
	for i := range axes {
		p.line(axisPen, point{x(i), top}, point{x(i), top + height})
	}
	for i, h := range plot.Highlights {
		p.line(keys[i].pen, route(h.Values)...)
		for _, at := range route(h.Values) {
			p.mark(keys[i].marker, at)
		}
	}
	p.columnLabels(names, box{left, top, Width, top + height + 1 + tickText.Leading()}, "")
}
