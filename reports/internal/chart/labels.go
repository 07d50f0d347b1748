package chart

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// labeller places labels near their marks, greedily: each takes the place that hides the least
// and lies nearest, among those that touch no other label or leader. The one that fares worst gets
// the first pick in another round. A label that finds no place is left out.
type labeller struct {
	area box
	ink  map[[2]int]float64 // what hiding each cell of a grid would cost
	// taken has what no label may touch.
	taken   []box
	pending []label
}

type label struct {
	at   point
	text string
	ring float64 // the radius of a ring around the mark, or 0
}

// placed is a label in its place, which is empty if it has found none.
type placed struct {
	label
	lines []string
	place box
	// leader runs from the ring to the place, or is nil where they are close.
	leader []point
	cost   float64
}

const (
	inkCell = 3.0
	// The cost of a place is in points of distance from the mark.
	costOfMarker     = 70.0
	costOfLine       = 2.5
	costOfLeavingOut = 1e6
	// A label without a leader seems to belong to the nearest ring.
	costOfMistaking = 30.0
)

func newLabeller(area box) *labeller { return &labeller{area: area, ink: map[[2]int]float64{}} }

func cellOf(a point) [2]int { return [2]int{int(a.x / inkCell), int(a.y / inkCell)} }

func (l *labeller) avoid(a point, cost float64) { l.ink[cellOf(a)] = max(l.ink[cellOf(a)], cost) }

func (l *labeller) avoidLine(through []point, cost float64) {
	for _, at := range along(through) {
		l.avoid(at, cost)
	}
}

// along returns a point for each cell's width of a line.
func along(through []point) (points []point) {
	for i := 1; i < len(through); i++ {
		length := through[i-1].distance(through[i])
		for d := 0.0; d < min(length, 2*Width); d += inkCell {
			points = append(points, through[i-1].towards(through[i], d/length))
		}
	}
	return points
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
	for _, m := range l.arrange() {
		if m.cost == costOfLeavingOut {
			continue
		}
		if m.leader != nil {
			p.line(pen{colour: typeset.Ink, width: 0.4}, m.leader...)
		}
		p.polygons(translucent(typeset.White, 0.8), pen{}, m.place.corners())
		p.write(groupText, m.place.centre(), middle, m.lines...)
	}
}

// arrange returns the cheapest of a few rounds.
func (l *labeller) arrange() (best []placed) {
	const rounds, goodEnough = 5, 20.0
	order, least := slices.Clone(l.pending), math.Inf(1)
	for range min(rounds, len(order)) {
		var all []placed
		total, worst := 0.0, 0
		for n, m := range order {
			all = append(all, l.bestPlace(m, all))
			if total += all[n].cost; all[n].cost > all[worst].cost {
				worst = n
			}
		}
		if total < least {
			best, least = all, total
		}
		if worst == 0 || all[worst].cost < goodEnough {
			break
		}
		order = slices.Insert(slices.Delete(order, worst, worst+1), 0, all[worst].label)
	}
	return best
}

func (l *labeller) bestPlace(m label, earlier []placed) placed {
	const directions, leastLeader = 16, 4
	lines := groupText.Lines(m.text, min(190, l.area.width()-8), 2)
	width, height := groupText.Widest(lines...)+3, float64(len(lines))*groupText.Leading()
	best := placed{label: m, cost: costOfLeavingOut}
	for _, gap := range []float64{2.5, 9, 17, 27, 40, 60} {
		for d := 0; d < directions && gap < best.cost; d++ {
			sin, cos := math.Sincos(2 * math.Pi * float64(d+2) / directions) // the first is up and to the right
			// The box touches the circle with the side or corner that faces the mark.
			side := anchor{max(0, min(1, 0.5-0.75*sin)), max(0, min(1, 0.5+0.75*cos))}
			try := placed{label: m, lines: lines}
			try.place = side.box(m.at.plus(sin*(m.ring+gap), -cos*(m.ring+gap)), width, height)
			if end := try.place.nearestTo(m.at); m.at.distance(end) > m.ring+leastLeader {
				try.leader = []point{m.at.towards(end, m.ring/m.at.distance(end)), end}
			}
			plumb := d%(directions/2) == directions/2-2 && gap > 3 // its leader would pass for a drop line
			if plumb || !l.area.holds(try.place) || slices.ContainsFunc(earlier, try.collides) ||
				slices.ContainsFunc(l.taken, try.place.overlaps) {
				continue
			}
			if try.cost = gap + l.hidden(try.place.grown(2)) + l.misleading(try); try.cost < best.cost {
				best = try
			}
		}
	}
	return best
}

func (b box) nearestTo(a point) point {
	return point{max(b.left, min(b.right, a.x)), max(b.top, min(b.bottom, a.y))}
}

func (a placed) collides(b placed) bool {
	runsThrough := func(leader []point, place box) bool {
		return slices.ContainsFunc(along(leader), func(at point) bool { return around(at, 1, 1).overlaps(place) })
	}
	return b.cost != costOfLeavingOut &&
		(a.place.overlaps(b.place.grown(1)) || runsThrough(a.leader, b.place) || runsThrough(b.leader, a.place))
}

// misleading returns what a place costs by the marks under its leader or, without one, by lying as
// near to another ring as to its own.
func (l *labeller) misleading(m placed) (cost float64) {
	distance := func(to label) float64 { return to.at.distance(m.place.nearestTo(to.at)) }
	if m.leader == nil && slices.ContainsFunc(l.pending, func(other label) bool {
		return other.at != m.at && distance(other) < distance(m.label)+1
	}) {
		return costOfMistaking
	}
	for _, at := range along(m.leader) {
		cost += l.ink[cellOf(at)] / 4
	}
	return cost
}
