package chart

import (
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// morphology draws each factor's options as a row of boxes. A path runs behind the boxes that it
// picks and leaves a marker at the foot of each, so that it never crosses a name.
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
	boxes := Picture{Missing: p.Missing}
	routes := make([][]point, len(m.Paths))
	for f, factor := range m.Factors {
		options := boxes.optionRow(factor, left, p.Height+1, func(option int) bool { return chosen(m.Paths, f, option) })
		for i, path := range m.Paths {
			if f >= len(path.Options) || path.Options[f] < 0 || path.Options[f] >= len(options) {
				continue
			}
			b := options[path.Options[f]]
			place := (float64(i)+0.5)/float64(len(m.Paths)) - 0.5
			x := b.centre().x + place*min(8*float64(len(m.Paths)), b.width()-4)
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
	return slices.ContainsFunc(paths, func(p document.Path) bool {
		return factor < len(p.Options) && p.Options[factor] == option
	})
}

const (
	optionPadding = 5.0
	optionJoint   = 2.0
	// markerRoom is the foot of a box that a path picks.
	markerRoom      = 7.0
	mostOptionLines = 5
)

// pile is a column of options in a factor's row.
type pile struct {
	options []int
	// least is the width that its names need in type of the usual size.
	least float64
}

// pilesOf keeps the options side by side if it can, and else piles as few as it must. An option
// that a path picks stands alone, so that no other box lies in the path's way.
func pilesOf(options []string, room float64, isChosen func(int) bool) (piles []pile, scale float64) {
	const leastScale, deepest, longestWord = 0.95, 8, 130.0
	for depth := 1; len(options) > 0 &&
		(scale <= 0 && depth <= len(options) || scale < leastScale && depth <= deepest); depth++ {
		piles = nil
		open := -1
		for i, option := range options {
			at := open
			if isChosen(i) || open < 0 || len(piles[open].options) == depth {
				at, piles = len(piles), append(piles, pile{})
				if !isChosen(i) {
					open = at
				}
			}
			s := &piles[at]
			s.options = append(s.options, i)
			s.least = max(s.least, 20, min(longestWord, max(nameText.LongestWord(option), nameText.Width(option)/3)))
		}
		needed := lo.SumBy(piles, func(s pile) float64 { return s.least })
		scale = (room - float64(len(piles))*(optionPadding+optionJoint)) / needed
	}
	return piles, min(scale, 1)
}

// pileWidths shares out the room equally, except to the piles that need more.
func pileWidths(piles []pile, room, scale float64) []float64 {
	widths := make([]float64, len(piles))
	for i, s := range piles {
		widths[i] = scale*s.least + optionPadding + optionJoint
	}
	share, left := room/float64(len(piles)), len(piles)
	for _, width := range slices.Backward(slices.Sorted(slices.Values(widths))) {
		if width > share && left > 1 {
			room, left = room-width, left-1
			share = room / float64(left)
		}
	}
	for i := range widths {
		widths[i] = max(widths[i], share)
	}
	return widths
}

// optionRow draws a factor's name and its options from top on, and returns the options' boxes.
func (p *Picture) optionRow(f document.Factor, left, top float64, isChosen func(option int) bool) []box {
	room := Width - 1 - left + optionJoint
	piles, scale := pilesOf(f.Options, room, isChosen)
	widths, style := pileWidths(piles, room, scale), nameText
	style.Size = max(smallestText, style.Size*scale)
	lines, heights := make([][]string, len(f.Options)), make([]float64, len(f.Options))
	sums := make([]float64, len(piles))
	for n, s := range piles {
		for _, i := range s.options {
			if width := widths[n] - optionJoint - optionPadding + 0.01; width > 2*style.Size {
				lines[i] = style.Lines(f.Options[i], width, mostOptionLines)
			}
			heights[i] = float64(len(lines[i]))*style.Leading() + 3 + optionJoint
			if isChosen(i) {
				heights[i] += markerRoom
			}
			sums[n] += heights[i]
		}
	}
	height := slices.Max(append(sums, 18))
	boxes, x := make([]box, len(f.Options)), left
	for n, s := range piles {
		y := top
		for _, i := range s.options {
			down := heights[i] + (height-sums[n])/float64(len(s.options))
			boxes[i] = topLeft.box(point{x, y}, widths[n]-optionJoint, down-optionJoint)
			p.option(boxes[i], style, lines[i], isChosen(i))
			y += down
		}
		x += widths[n]
	}
	p.Height = top + height - optionJoint
	name := groupText
	name.Size *= max(0.85, min(1, (left-6)/name.LongestWord(f.Name)))
	p.write(name, point{0, (top + p.Height) / 2}, middleLeft, name.Lines(f.Name, left-6, int(height/name.Leading()))...)
	return boxes
}

func (p *Picture) option(b box, style typeset.Style, lines []string, picked bool) {
	fill, edge, centre := typeset.White, rulePen, b.centre()
	style.Colour = typeset.Muted
	if picked {
		fill, edge, centre, style.Colour = typeset.Wash, axisPen, centre.plus(0, -markerRoom/2), typeset.Ink
	}
	p.polygons(fill, edge, b.corners())
	p.write(style, centre, middle, lines...)
}
