package chart

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// labeller places labels near their marks, greedily: each takes the place that hides the least
// and lies nearest, among those that touch no other label. A label with no such place is left out.
type labeller struct {
	area    box
	ink     map[[2]int]float64 // what hiding each cell of a grid would cost
	taken   []box
	pending []label
}

type label struct {
	at   point
	text string
	ring float64 // the radius of a ring around the mark, or 0
}

const (
	inkCell = 3.0
	// The cost of a place is in points of distance from the mark.
	costOfMarker = 70.0
	costOfLine   = 2.5
)

func newLabeller(area box) *labeller { return &labeller{area: area, ink: map[[2]int]float64{}} }

func cellOf(a point) [2]int { return [2]int{int(a.x / inkCell), int(a.y / inkCell)} }

func (l *labeller) avoid(a point, cost float64) { l.ink[cellOf(a)] = max(l.ink[cellOf(a)], cost) }

func (l *labeller) avoidLine(through []point, cost float64) {
	for i := 1; i < len(through); i++ {
		length := through[i-1].distance(through[i])
		for d := 0.0; d < min(length, 2*Width); d += inkCell {
			l.avoid(through[i-1].towards(through[i], d/length), cost)
		}
	}
}

func (l *labeller) hidden(b box) float64 {
	cost := 0.0
	from, to := cellOf(point{b.left, b.top}), cellOf(point{b.right, b.bottom})
	for x := from[0]; x <= to[0]; x++ {
		for y := from[1]; y <= to[1]; y++ {
			cost += l.ink[[2]int{x, y}]
		}
	}
	return cost
}

func (l *labeller) draw(p *Picture) {
	for _, m := range l.pending {
		l.taken = append(l.taken, around(m.at, m.ring, m.ring))
		if m.ring > 0 {
			p.polygons(none, pen{colour: typeset.Ink, width: 0.8}, marker{radius: m.ring}.outline(m.at))
		}
	}
	for _, m := range l.pending {
		lines := groupText.Lines(m.text, min(190, l.area.width()-8), 2)
		place, ok := l.bestPlace(m, groupText.Widest(lines...)+3, float64(len(lines))*groupText.Leading())
		if !ok {
			continue
		}
		l.taken = append(l.taken, place.grown(1))
		nearest := point{max(place.left, min(place.right, m.at.x)), max(place.top, min(place.bottom, m.at.y))}
		if length := m.at.distance(nearest); length > m.ring+4 {
			leader := []point{m.at.towards(nearest, m.ring/length), nearest}
			p.line(pen{colour: typeset.Ink, width: 0.4}, leader...)
			l.avoidLine(leader, 3*costOfMarker)
		}
		p.polygons(translucent(typeset.White, 0.8), pen{}, place.corners())
		p.write(groupText, place.centre(), middle, lines...)
	}
}

func (l *labeller) bestPlace(m label, width, height float64) (best box, found bool) {
	const directions = 16
	least := math.Inf(1)
	for _, gap := range []float64{2.5, 9, 17, 27, 40, 60} {
		for d := range directions {
			sin, cos := math.Sincos(2 * math.Pi * float64(d+2) / directions) // the first is up and to the right
			// The box touches the circle with the side or corner that faces the mark.
			side := anchor{max(0, min(1, 0.5-0.75*sin)), max(0, min(1, 0.5+0.75*cos))}
			place := side.box(m.at.plus(sin*(m.ring+gap), -cos*(m.ring+gap)), width, height)
			plumb := d%(directions/2) == directions/2-2 && gap > 3 // its leader would pass for a drop line
			if plumb || gap >= least || !l.area.holds(place) || slices.ContainsFunc(l.taken, place.overlaps) {
				continue
			}
			if cost := gap + l.hidden(place.grown(2)); cost < least {
				best, least, found = place, cost, true
			}
		}
	}
	return best, found
}
