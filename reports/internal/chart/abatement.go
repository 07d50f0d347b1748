package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// Abatement is a row of bars from 0 on, each as wide as what it saves and as high as its price.
type Abatement struct {
	sealed
	X, Y document.Axis
	Bars []AbatementBar
	// Ceiling is the height at which higher bars are cut off, and drawn grey.
	Ceiling float64
	// Marks stand on the horizontal axis.
	Marks []document.Mark
}

// AbatementBar is a bar of an Abatement. Its Tag stands above it, and in a list with the rest.
type AbatementBar struct {
	Width, Height       float64
	Tag, Figures, Label string
}

// layOut draws the bars side by side, each with its tag, and below them what the tags stand for.
func (a Abatement) layOut(p *Picture) {
	const height = 170.0
	var x, y span
	x.add(0)
	y.add(0)
	y.add(1.12 * a.Ceiling)
	ends := make([]float64, len(a.Bars)+1)
	for i, bar := range a.Bars {
		ends[i+1] = ends[i] + bar.Width
		x.add(ends[i+1])
	}
	for _, m := range a.Marks {
		x.add(m.X)
	}
	x, y.fractions = x.padded(0.03), true
	ticks, label := y.ticksDown(height, false), axisLabel(a.Y, height)
	area := box{leftRoom(ticks, label), p.Height + 5, Width - overhang, p.Height + 5 + height}
	across, up := scale{x, area.left, area.right}, scale{y, area.bottom, area.top}
	p.leftAxis(area, up, ticks, 0, label)
	label = axisLabel(a.X, area.width())
	p.bottomAxis(area, across, x.ticksAcross(area.width(), false), overhang, label)

	free := area.left
	for i, bar := range a.Bars {
		b := box{across.at(ends[i]), up.at(min(bar.Height, a.Ceiling)), across.at(ends[i+1]), area.bottom}
		fill := mix(colourOf(0), typeset.White, 0.3*float64(i%2))
		if bar.Height > a.Ceiling {
			fill = mix(faint, typeset.White, 0.3*float64(i%2))
		}
		p.polygons(fill, pen{}, b.corners())
		if half := groupText.Width(bar.Tag) / 2; b.centre().x-half >= free {
			p.write(groupText, point{b.centre().x, b.top - 1}, bottomCentre, bar.Tag)
			free = b.centre().x + half + 2
		}
		p.labelBar(b, bar.Label, legibleOn(fill))
	}
	p.line(axisPen, point{area.left, area.bottom}, point{area.right, area.bottom})
	for _, m := range a.Marks {
		at := point{across.at(m.X), area.bottom}
		p.line(pen{colour: colourOf(5), width: 0.8, dashed: true}, at, point{at.x, area.top + groupText.Leading()})
		p.mark(marker{colour: colourOf(5), form: 3, radius: 3.2}, at)
		half := groupText.Width(m.Label) / 2
		p.write(groupText, point{min(max(at.x, area.left+half), Width-half), area.top}, topCentre, m.Label)
	}
	p.Height = area.bottom + bottomRoom(label) + 4
	p.listBars(a.Bars)
}

// labelBar writes inside a bar that has room for the whole label, across it or else upwards.
func (p *Picture) labelBar(b box, label string, ink color.NRGBA) {
	style := nameText
	style.Colour = ink
	fitted := func(length, breadth float64) []string {
		lines := style.Lines(label, length-6, math.MaxInt)
		longestWord := style.Widest(strings.Fields(label)...)
		if longestWord > length-6 || float64(len(lines))*style.Leading() > breadth-2 {
			return nil
		}
		return lines
	}
	if lines := fitted(b.width(), b.height()); lines != nil {
		p.write(style, b.centre(), middle, lines...)
		return
	}
	p.writeUpright(style, b.centre(), middle, fitted(b.height(), b.width())...)
}

// listBars tells the widest bars, in their order.
func (p *Picture) listBars(bars []AbatementBar) {
	const most = 16
	order := lo.Range(len(bars))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(bars[b].Width, bars[a].Width) })
	order = order[:min(most, len(order))]
	slices.Sort(order)
	var tags, figures []string
	for _, i := range order {
		tags, figures = append(tags, bars[i].Tag), append(figures, bars[i].Figures)
	}
	tagsEnd := groupText.Widest(tags...)
	figuresEnd := tagsEnd + 8 + min(nameText.Widest(figures...), Width/3)
	for _, i := range order {
		p.write(groupText, point{tagsEnd, p.Height}, topRight, bars[i].Tag)
		p.write(nameText, point{figuresEnd, p.Height}, topRight, nameText.Fit(bars[i].Figures, Width/3))
		lines := nameText.Lines(bars[i].Label, Width-figuresEnd-8, 2)
		p.Height += max(nameText.Leading(), p.write(nameText, point{figuresEnd + 8, p.Height}, topLeft, lines...))
	}
}
