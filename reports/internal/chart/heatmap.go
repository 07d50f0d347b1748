package chart

import (
	"image/color"
	"math"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// shades is how many colours a scale has. Cells of one colour make one shape.
const shades = 33

func (p *Picture) heatMap(h document.HeatMap) {
	if len(h.Rows) == 0 || len(h.Columns) == 0 {
		return
	}
	colours, shadeOf := p.heatLegend(h)
	rows, columns := Spread(lo.Range(len(h.Rows)), mostColumns), Spread(lo.Range(len(h.Columns)), mostColumns)
	h.Rows, h.Columns = Spread(h.Rows, mostColumns), Spread(h.Columns, mostColumns)
	below := min(longestUpright, nameText.Widest(namesOf(h.Columns)...)) + 20
	step := min(max(11, min(20, 150/float64(len(rows)))), (tallest-p.Height-below)/float64(len(rows)))
	room := max(0.42*Width, min(0.55*Width, Width-1-nameText.Leading()*float64(len(columns))))
	labels := newRowLabels(h.Rows, step, room)
	width := min(160, (Width-1-labels.width())/float64(len(columns)))
	area := topLeft.box(point{labels.width(), p.Height + 4}, width*float64(len(columns)), step*float64(len(rows)))

	cells := make([][][]point, len(colours))
	var figures []figure
	for i, row := range rows {
		for j, column := range columns {
			if row >= len(h.Values) || column >= len(h.Values[row]) || math.IsNaN(h.Values[row][column]) {
				continue
			}
			v := h.Values[row][column]
			cell, shade := topLeft.box(point{area.left + float64(j)*width, area.top + float64(i)*step}, width, step), shadeOf(v)
			if min(width, step) >= 4 {
				cell = cell.grown(-0.3)
			}
			cells[shade] = append(cells[shade], cell.corners())
			if h.Levels == nil && min(width, step) > smallestText {
				figures = append(figures, figure{cell.centre(), formatValue(v, h.Value.Percent), legibleOn(colours[shade])})
			}
		}
	}
	for shade, outlines := range cells {
		p.polygons(colours[shade], pen{}, outlines...)
	}
	p.writeFigures(figures, width, step)
	p.polygons(none, rulePen, area.corners())
	for _, g := range groupsOf(h.Columns) {
		x := area.left + float64(g.from)*width
		p.line(pen{colour: faint, width: 0.5}, point{x, area.top}, point{x, area.bottom})
	}
	labels.draw(p, area.top, area.right)
	p.columnLabels(h.Columns, area, h.ColumnLabel)
}

// figure is the value written in a cell.
type figure struct {
	at     point
	text   string
	colour color.NRGBA
}

// writeFigures writes all the figures in one size, or none if any of them has no room.
func (p *Picture) writeFigures(figures []figure, width, height float64) {
	style, _ := shrunk(nameText, height)
	for _, f := range figures {
		style.Size *= min(1, (width-1.5)/style.Width(f.text))
	}
	for i := 0; i < len(figures) && style.Size >= smallestText; i++ {
		style.Colour = figures[i].colour
		p.write(style, figures[i].at, middle, figures[i].text)
	}
}

// heatLegend draws the legend, and returns the colours with the way from a value to one of them.
func (p *Picture) heatLegend(h document.HeatMap) ([]color.NRGBA, func(float64) int) {
	var colours []color.NRGBA
	if len(h.Levels) > 0 {
		var keys []key
		for i, level := range h.Levels {
			colour := colourOf(i)
			if len(h.Levels) == 2 { // without and with something
				colour = amountRamp.at([]float64{0.2, 1}[i])
			}
			colours, keys = append(colours, colour), append(keys, key{name: level, fill: colour})
		}
		p.legend(keys)
		return colours, func(v float64) int { return max(0, min(int(v), len(colours)-1)) }
	}
	var values span
	for _, row := range append([][]float64{h.Covers}, h.Values...) {
		for _, v := range row {
			values.add(v)
		}
	}
	colourRamp := amountRamp
	if h.Diverging {
		colourRamp = divergingRamp
	}
	if h.Value.Percent {
		values.add(0)
	}
	for i := range shades {
		colours = append(colours, colourRamp.at(float64(i)/(shades-1)))
	}
	shadeOf := func(v float64) int { return max(0, min(shades-1, int(math.Round(values.share(v)*(shades-1))))) }
	p.colourBar(h.Value, values, colours[shadeOf(values.low):shadeOf(values.high)+1])
	return colours, shadeOf
}

func (p *Picture) colourBar(axis document.Axis, values span, colours []color.NRGBA) {
	const length = 110.0
	at := point{0, p.Height + 6}
	write := func(style typeset.Style, text string, room float64) {
		text = style.Fit(text, room)
		p.write(style, at, middleLeft, text)
		at.x += style.Width(text) + 5
	}
	write(groupText, axis.Label, 200)
	write(nameText, formatValue(values.low, axis.Percent), 70)
	for i, colour := range colours {
		// Each shade runs to the end under the next, so that no seams show.
		p.polygons(colour, pen{},
			box{at.x + length*float64(i)/float64(len(colours)), at.y - 4, at.x + length, at.y + 4}.corners())
	}
	at.x += length + 5
	write(nameText, formatValue(values.high, axis.Percent), 70)
	p.Height += 15
}
