package chart

import (
	"math"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// mostColumns is about as many bars or cells as a picture can show side by side.
const mostColumns = 400

// stack is a bar: where each series' part begins and ends, and the bar's ends and total.
type stack struct {
	parts            [][2]float64
	low, high, total float64
}

func stacksOf(b document.Bars, categories []int) ([]stack, span) {
	var all span
	all.add(0)
	stacks := make([]stack, len(categories))
	for i, category := range categories {
		s := &stacks[i]
		for _, series := range b.Series {
			v, end := 0.0, &s.high
			if category < len(series.Values) && !math.IsNaN(series.Values[category]) {
				v = series.Values[category]
			}
			if v < 0 {
				end = &s.low
			}
			s.parts = append(s.parts, [2]float64{*end, *end + v})
			*end += v
			s.total += v
		}
		all.add(s.low)
		all.add(s.high)
	}
	if all.low == all.high {
		all.high = 1
	}
	all.high *= 1 + 1e-9 // shares that sum to a hair less than 1 still reach the tick at 100 %
	return stacks, all
}

func (p *Picture) bars(b document.Bars) {
	if len(b.Categories) == 0 {
		return
	}
	keys := make([]key, len(b.Series))
	for i, s := range b.Series {
		keys[i] = key{name: s.Name, fill: colourOf(i)}
	}
	p.legend(keys)
	shown := Spread(lo.Range(len(b.Categories)), mostColumns)
	stacks, values := stacksOf(b, shown)
	b.Categories = Spread(b.Categories, mostColumns)
	if b.Horizontal {
		p.levelBars(b, stacks, values)
	} else {
		p.uprightBars(b, stacks, values)
	}
}

// fillStacks fills each series' parts, whose boxes come from place.
func (p *Picture) fillStacks(stacks []stack, place func(bar int, from, to float64) box) {
	for series := range stacks[0].parts {
		var outlines [][]point
		for i, s := range stacks {
			if from, to := s.parts[series][0], s.parts[series][1]; from != to {
				outlines = append(outlines, place(i, min(from, to), max(from, to)).corners())
			}
		}
		p.polygons(colourOf(series), pen{}, outlines...)
	}
}

func (p *Picture) uprightBars(b document.Bars, stacks []stack, values span) {
	const height = 150.0
	ticks, label := values.ticksDown(height, b.Value.Percent), axisLabel(b.Value, height)
	area := box{leftRoom(ticks, label), p.Height + 5, Width - 1, p.Height + 5 + height}
	y := scale{values, area.bottom, area.top}
	p.leftAxis(area, y, ticks, 0, label)
	step := area.width() / float64(len(stacks))
	half := min(0.38*step, 28)
	if step < 4 {
		half = step / 2
	}
	p.fillStacks(stacks, func(i int, from, to float64) box {
		x := area.left + (float64(i)+0.5)*step
		return box{x - half, y.at(to), x + half, y.at(from)}
	})
	p.line(axisPen, point{area.left, y.at(0)}, point{area.right, y.at(0)})
	p.columnLabels(b.Categories, area, b.CategoryLabel)
}

func (p *Picture) levelBars(b document.Bars, stacks []stack, values span) {
	count := float64(len(stacks))
	step := min(max(10, min(22, 160/count)), (tallest-p.Height-30)/count)
	rows := newRowLabels(b.Categories, step, 0.55*Width)
	totals := make([]string, len(stacks))
	for i, s := range stacks {
		totals[i] = formatValue(document.Rounded(model.Float(s.total), 4).Float64(), b.Value.Percent)
	}
	style, legible := shrunk(tickText, step)
	area := box{rows.width(), p.Height + 2, Width - min(style.Widest(totals...), Width/4) - 5, p.Height + 2 + step*count}
	x, label := scale{values, area.left, area.right}, axisLabel(b.Value, area.width())
	p.bottomAxis(area, x, values.ticksAcross(area.width(), b.Value.Percent), 20, label)
	rows.draw(p, area.top, Width)
	centre := func(i int) float64 { return area.top + (float64(i)+0.5)*step }
	p.fillStacks(stacks, func(i int, from, to float64) box {
		return box{x.at(from), centre(i) - 0.34*step, x.at(to), centre(i) + 0.34*step}
	})
	for i := 0; i < len(stacks) && legible; i++ {
		p.write(style, point{x.at(stacks[i].high) + 3, centre(i)}, middleLeft, style.Fit(totals[i], Width/4))
	}
	p.line(axisPen, point{x.at(0), area.top}, point{x.at(0), area.bottom})
	p.Height = area.bottom + bottomRoom(label)
}
