package chart

import (
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// morphology draws each factor's options as a row of boxes. The paths run behind the boxes and
// leave a marker at the foot of each, so that they never cross a name.
func (p *Picture) morphology(m document.Morphology) {
	keys := make([]key, len(m.Paths))
	for i, path := range m.Paths {
		keys[i] = key{name: path.Name, pen: pen{colour: colourOf(i), width: 1.3}, marker: marker{colourOf(i), i, 2.5}}
	}
	p.legend(keys)
	left := 0.0
	for _, f := range m.Factors {
		left = max(left, min(groupText.Width(f.Name)+8, 88))
	}
	gap := max(8, min(20, (tallest-p.Height)/float64(max(len(m.Factors), 1))-26))
	var boxes Picture
	boxes.Missing = p.Missing
	routes := make([][]point, len(m.Paths))
	for f, factor := range m.Factors {
		options := boxes.optionRow(factor, left, p.Height+1, func(option int) bool { return chosen(m.Paths, f, option) })
		for i, path := range m.Paths {
			if f >= len(path.Options) || path.Options[f] < 0 || path.Options[f] >= len(options) {
				continue
			}
			b := options[path.Options[f]]
			x := b.centre().x + (float64(i)-float64(len(m.Paths)-1)/2)*min(8, (b.width()-4)/float64(len(m.Paths)))
			routes[i] = append(routes[i], point{x, b.top}, point{x, b.bottom})
			boxes.mark(keys[i].marker, point{x, b.bottom - 4.2})
		}
		p.Height = boxes.Height + gap
	}
	for i, route := range routes {
		p.line(keys[i].pen, route...)
	}
	p.shapes, p.texts = append(p.shapes, boxes.shapes...), append(p.texts, boxes.texts...)
	p.Height = max(p.Height-gap+1, 0)
}

func chosen(paths []document.Path, factor, option int) bool {
	for _, path := range paths {
		if factor < len(path.Options) && path.Options[factor] == option {
			return true
		}
	}
	return false
}

// optionRow draws a factor's name and its options from top on, in several lines where one would
// break their words, and returns the options' boxes.
func (p *Picture) optionRow(f document.Factor, left, top float64, isChosen func(option int) bool) []box {
	const spacing, foot, leastSize = 2.0, 8.0, 6.0
	style, longest := nameText, 1.0
	for _, option := range f.Options {
		longest = max(longest, min(style.LongestWord(option), 110))
	}
	room := Width - 1 - left + spacing
	fitting := max(1, int(room/(longest*leastSize/style.Size+spacing+3)))
	rows := max(1, (len(f.Options)+fitting-1)/fitting)
	perRow := max(1, (len(f.Options)+rows-1)/rows)
	width := room/float64(perRow) - spacing
	style.Size *= min(1, (width-3)/longest)
	lines := 1
	for _, option := range f.Options {
		lines = max(lines, len(style.Lines(option, width-3, 4)))
	}
	height := float64(lines)*style.Leading() + 2 + foot
	boxes := make([]box, len(f.Options))
	for i, option := range f.Options {
		b := topLeft.box(point{left + float64(i%perRow)*(width+spacing), top + float64(i/perRow)*(height+spacing)}, width, height)
		fill, edge := typeset.White, rulePen
		if style.Colour = typeset.Muted; isChosen(i) {
			fill, edge, style.Colour = typeset.Wash, axisPen, typeset.Ink
		}
		p.polygons(fill, edge, b.corners())
		p.write(style, b.centre().plus(0, 1-foot/2), middle, style.Lines(option, width-3, 4)...)
		boxes[i] = b
	}
	p.Height = top + float64(rows)*(height+spacing) - spacing
	name := groupText
	name.Size *= max(0.75, min(1, (left-6)/name.LongestWord(f.Name)))
	p.write(name, point{0, (top + p.Height) / 2}, middleLeft, name.Lines(f.Name, left-6, int((p.Height-top+2)/name.Leading()))...)
	return boxes
}
