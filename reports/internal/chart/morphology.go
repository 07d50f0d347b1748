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
		keys[i] = key{name: path.Name, pen: pen{colour: colourOf(i), width: 1.1}, marker: marker{colourOf(i), i, 2.5}}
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
			place := (float64(i)+0.5)/float64(len(m.Paths)) - 0.5
			x := b.centre().x + 7*place
			enter, leave := point{x, p.Height + 1}, point{x, boxes.Height}
			if f == 0 {
				enter.y = b.top
			}
			if f == len(m.Factors)-1 {
				leave.y = b.bottom
			}
			routes[i] = append(routes[i], enter, leave)
			boxes.mark(keys[i].marker, point{b.centre().x + place*min(8*float64(len(m.Paths)), b.width()-4), b.bottom - 4.2})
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

// optionRow draws a factor's name and its options from top on, and returns the options' boxes.
// Where one line would break their words, they lie like bricks in two or more, so that a path
// reaches each through the joint between its neighbours.
func (p *Picture) optionRow(f document.Factor, left, top float64, isChosen func(option int) bool) []box {
	const padding, foot, leastSize, mostLines, mostRows = 4.0, 8.0, 6.0, 5, 4
	style, longest := nameText, 1.0
	for _, option := range f.Options {
		longest = max(longest, min(style.LongestWord(option), 110))
	}
	rows, joint := 1, 2.0
	lane := func() float64 { return (Width - 1 - left + joint) / float64(max(len(f.Options), 1)+rows-1) }
	for rows < min(mostRows, len(f.Options)) && float64(rows)*lane()-joint-padding < longest*(leastSize-0.8*float64(rows-1))/style.Size {
		rows, joint = rows+1, 9
	}
	width := float64(rows)*lane() - joint
	style.Size = max(smallestText, style.Size*min(1, (width-padding)/longest))
	lines := 1
	for _, option := range f.Options {
		lines = max(lines, len(style.Lines(option, width-padding, mostLines)))
	}
	height := float64(lines)*style.Leading() + 2 + foot
	boxes := make([]box, len(f.Options))
	for i, option := range f.Options {
		b := topLeft.box(point{left + float64(i)*lane(), top + float64(i%rows)*(height+2)}, width, height)
		fill, edge := typeset.White, rulePen
		if style.Colour = typeset.Muted; isChosen(i) {
			fill, edge, style.Colour = typeset.Wash, axisPen, typeset.Ink
		}
		p.polygons(fill, edge, b.corners())
		if width > 3*style.Size {
			p.write(style, b.centre().plus(0, 1-foot/2), middle, style.Lines(option, width-padding, mostLines)...)
		}
		boxes[i] = b
	}
	p.Height = top + float64(rows)*(height+2) - 2
	name := groupText
	name.Size *= max(0.75, min(1, (left-6)/name.LongestWord(f.Name)))
	p.write(name, point{0, (top + p.Height) / 2}, middleLeft, name.Lines(f.Name, left-6, int((p.Height-top+2)/name.Leading()))...)
	return boxes
}
