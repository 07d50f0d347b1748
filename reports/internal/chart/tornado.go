package chart

import (
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// Tornado lists bars downwards, each from a least to a greatest change.
type Tornado struct {
	sealed
	Value document.Axis
	// Fall and Rise name the parts below and above 0 in the legend, and RiseIsGood chooses their colours.
	Fall, Rise string
	RiseIsGood bool
	Bars       []TornadoBar
}

// TornadoBar is a bar of a Tornado, with the texts that stand at its ends.
type TornadoBar struct {
	document.Label
	Low, High         float64
	LowText, HighText string
}

func (t Tornado) layOut(p *Picture) {
	const step = 19.0
	fall, rise := colourOf(0), colourOf(1)
	if t.RiseIsGood {
		fall, rise = rise, fall
	}
	p.legend([]key{{name: t.Fall, fill: fall}, {name: t.Rise, fill: rise}})
	var values span
	var labels []document.Label
	room := 0.0
	values.add(0)
	for _, bar := range t.Bars {
		values.add(bar.Low)
		values.add(bar.High)
		labels = append(labels, bar.Label)
		room = max(room, min(tickText.Widest(bar.LowText, bar.HighText), Width/8)+6)
	}
	rows := newRowLabels(labels, step, 0.55*Width)
	area := box{rows.width() + room, p.Height + 2, Width - room, p.Height + 2 + step*float64(len(t.Bars))}
	values = values.padded(0.01)
	x, label := scale{values, area.left, area.right}, axisLabel(t.Value, area.width())
	p.bottomAxis(area, x, values.ticksAcross(area.width(), false), room, label)
	rows.draw(p, area.top, Width)
	for i, bar := range t.Bars {
		y := area.top + (float64(i)+0.5)*step
		part := func(from, to float64) []point {
			return box{x.at(from), y - 0.32*step, x.at(to), y + 0.32*step}.corners()
		}
		p.polygons(fall, pen{}, part(min(bar.Low, 0), min(bar.High, 0)))
		p.polygons(rise, pen{}, part(max(bar.Low, 0), max(bar.High, 0)))
		p.write(tickText, point{x.at(bar.Low) - 3, y}, middleRight, tickText.Fit(bar.LowText, Width/8))
		p.write(tickText, point{x.at(bar.High) + 3, y}, middleLeft, tickText.Fit(bar.HighText, Width/8))
	}
	p.line(pen{colour: typeset.Ink, width: 0.6}, point{x.at(0), area.top}, point{x.at(0), area.bottom})
	p.Height = area.bottom + bottomRoom(label)
}
