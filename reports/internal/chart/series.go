package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// looks returns the look of each series. Ordered series take their colours from a ramp.
func looks(series []document.Series, ordered bool) []key {
	takesColour := func(s document.Series) bool {
		return slices.Contains([]document.Style{
			document.Markers, document.Curve, document.Steps, document.Line, document.Whiskers, document.Segments,
		}, s.Style)
	}
	coloured := lo.CountBy(series, takesColour)
	keys, n := make([]key, len(series)), 0
	for i, s := range series {
		k := &keys[i]
		if len(s.Marks) > 0 {
			k.name = s.Name
		}
		if takesColour(s) {
			k.marker = marker{colour: colourOf(n), form: n, radius: 1}
			if ordered && coloured > 1 {
				k.marker.colour = orderRamp.at(float64(n) / float64(coloured-1))
			}
			n++
		}
		switch s.Style {
		case document.Curve, document.Steps:
			k.pen = pen{colour: k.marker.colour, width: 0.9}
			if coloured > 1 && coloured <= 3 { // where they coincide, each shows around the next
				k.marker.radius = 0.75 + 0.5*float64(coloured-n)
			}
		case document.Line:
			// Of the two blues one is dashed, and so of the two oranges.
			k.pen = pen{colour: k.marker.colour, width: 1.3, dashed: n%5 == 0 || n%5 == 2}
		case document.Whiskers:
			k.pen = pen{colour: k.marker.colour, width: 1.1}
		case document.Segments:
			k.pen = pen{colour: k.marker.colour, width: 1.6}
		case document.Backdrop:
			k.marker = marker{colour: typeset.RGB(0xa3aeb8), radius: 0.85}
		case document.Staircase:
			k.pen = pen{colour: typeset.RGB(0x8794a0), width: 0.8}
		case document.Dashed:
			k.pen = pen{colour: typeset.Ink, width: 0.7, dashed: true}
		case document.Arrows:
			k.pen = pen{colour: colourOf(5), width: 1.3}
		case document.Boxes:
			k.fill, k.pen = translucent(colourOf(2), 0.07), pen{colour: translucent(colourOf(2), 0.6), width: 0.4}
		}
	}
	return keys
}

func countMarkers(series []document.Series, keys []key) int {
	count := 0
	for i, s := range series {
		if keys[i].marker.radius > 0 {
			count += len(s.Marks)
		}
	}
	return count
}

// drawSeries draws lines and boxes, then markers, then labels, all within area. Larger series lie
// beneath smaller ones, which they would otherwise bury.
func (p *Picture) drawSeries(series []document.Series, keys []key, area box, place func(document.Mark) point) {
	labels := newLabeller(area)
	radius := markerRadius(countMarkers(series, keys), area)
	places, order := make([][]point, len(series)), lo.Range(len(series))
	for i, s := range series {
		for _, m := range s.Marks {
			places[i] = append(places[i], place(m))
			if m.Label != "" {
				labels.pending = append(labels.pending, label{place(m), m.Label, max(radius, 1.5) + 2.2})
			}
		}
		p.drawLines(s.Style, keys[i], places[i], labels)
		switch last := len(places[i]) - 1; {
		case s.Style == document.Whiskers && last > 0:
			places[i] = places[i][:1]
		case s.Style == document.Line && last > 0:
			places[i] = []point{places[i][0], places[i][last]}
		}
	}
	weight := func(i int) int {
		switch series[i].Style {
		case document.Backdrop:
			return math.MaxInt
		case document.Curve, document.Steps:
			return -i
		}
		return len(places[i])
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weight(b), weight(a)) })
	for _, i := range order {
		if m := keys[i].marker; m.radius > 0 && series[i].Style != document.Segments {
			// A small series among a large one keeps markers that can be seen.
			m.radius *= min(markerRadius(len(places[i]), area), max(1.6*radius, 3-0.1*float64(len(places[i]))))
			p.markAll(m, places[i])
			for _, at := range places[i] {
				labels.avoid(at, costOfMarker)
			}
		}
	}
	for i, s := range series {
		if s.Style == document.Boxes && radius < 1.5 { // a dense cloud has buried them
			p.drawLines(s.Style, key{pen: pen{colour: colourOf(2), width: 0.6}}, places[i], labels)
		}
	}
	p.markEnds(series, keys, places, area)
	labels.draw(p)
}

func (p *Picture) drawLines(style document.Style, k key, places []point, labels *labeller) {
	switch style {
	case document.Steps, document.Staircase:
		p.drawLines(document.Curve, k, steps(places), labels)
	case document.Whiskers:
		for i := 1; i < len(places); i++ {
			p.line(k.pen, places[0], places[i])
		}
	case document.Curve, document.Dashed, document.Line:
		p.line(k.pen, simplified(places)...)
		labels.avoidLine(places, costOfLine)
	case document.Segments:
		p.drawSegments(k.pen, places, labels)
	case document.Boxes:
		for i := 1; i < len(places); i += 2 {
			p.polygons(k.fill, k.pen, box{places[i-1].x, places[i-1].y, places[i].x, places[i].y}.corners())
		}
	case document.Arrows:
		for i := 1; i < len(places); i += 2 {
			p.arrow(k.pen, places[i-1], places[i])
			labels.avoidLine(places[i-1:i+1], costOfMarker)
		}
	}
}

func steps(through []point) []point {
	var corners []point
	for i, a := range through {
		if i > 0 {
			corners = append(corners, point{a.x, through[i-1].y})
		}
		corners = append(corners, a)
	}
	return corners
}

func (p *Picture) arrow(with pen, from, to point) {
	const headLength = 7.0
	length := from.distance(to)
	if length < 1 {
		return
	}
	neck := to.towards(from, headLength/length)
	dx, dy := 0.4*(to.y-neck.y), 0.4*(neck.x-to.x)
	p.line(with, from, neck)
	p.polygons(with.colour, pen{}, []point{to, neck.plus(dx, dy), neck.plus(-dx, -dy)})
}

// markAll draws markers, but only one in each cell of a fine grid: it would hide the others. Specks
// too small to have a shape fill their cells, and neighbours merge, so that the size of a picture
// is bounded by its area however many points there are.
func (p *Picture) markAll(m marker, places []point) {
	const speck = 1.1
	cell := max(speck, 0.5*m.radius)
	seen := make(map[[2]int]bool, len(places))
	var cells [][2]int
	for _, at := range places {
		if key := [2]int{int(at.y / cell), int(at.x / cell)}; !seen[key] {
			seen[key], cells = true, append(cells, key)
			if m.radius > 0.75 {
				p.mark(m, at)
			}
		}
	}
	if m.radius > 0.75 {
		return
	}
	slices.SortFunc(cells, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	var runs [][]point
	for _, key := range cells {
		if seen[[2]int{key[0], key[1] - 1}] {
			continue
		}
		length := 1
		for seen[[2]int{key[0], key[1] + length}] {
			length++
		}
		runs = append(runs,
			topLeft.box(point{float64(key[1]) * cell, float64(key[0]) * cell}, float64(length)*cell, cell).corners())
	}
	p.polygons(m.colour, pen{}, runs...)
}

// simplified drops the corners of a line that are too close to the last one to be seen.
func simplified(through []point) []point {
	var kept []point
	for i, a := range through {
		if i == 0 || i == len(through)-1 || a.distance(kept[len(kept)-1]) > 0.3 {
			kept = append(kept, a)
		}
	}
	return kept
}
