package simplex

import (
	"math"
	"slices"
)

// breakpoint is where, along the dual step, a variable's reduced cost changes its sign.
type breakpoint struct {
	variable Variable
	length   float64
	rate     float64 // the size of its entry in the row
	drop     float64 // what flipping it takes off the excess
}

// ratioTest returns the variable that enters for the loaded row r, and leaves the breakpoints of those to
// flip in the workspace. It returns -1 instead if the row cannot be mended, or only by raising the
// objective over room.
func (t *revised) ratioTest(r int32, excess, room float64) (Variable, Status, Step) {
	w := t.work.sparse
	w.breakpoints = w.breakpoints[:0]
	if q := t.freeColumn(); q >= 0 {
		return q, Optimal, Step{}
	}
	q, status, length := t.longStep(excess, room, wornPivot)
	if status == Infeasible && t.age < freshAge {
		q, status, length = t.longStep(excess, room, freshPivot)
	}
	return q, status, Step{row: rowIndex(r), length: math.Copysign(length, excess)}
}

// freeColumn returns the nonbasic variable without bounds that has the largest entry in the loaded row,
// or -1. Its reduced cost is zero, so it passes any ratio test.
func (t *revised) freeColumn() Variable {
	t.free = slices.DeleteFunc(t.free, func(v Variable) bool { return !t.isFree(v) })
	best, largest := Variable(-1), wornPivot
	for _, v := range t.free {
		if a := math.Abs(t.work.sparse.pivotRow.value[v]); a > largest {
			best, largest = v, a
		}
	}
	return best
}

// stride is a dual step in the making.
type stride struct {
	length float64
	slope  float64 // what is left of the excess, and so the rate at which the objective rises
	room   float64 // what is left below the cutoff
}

// longStep passes the breakpoints in groups that tie within the tolerance, until the excess is used up.
// Of the last group, the variable with the largest entry enters.
func (t *revised) longStep(excess, room, smallest float64) (q Variable, status Status, length float64) {
	s := stride{slope: math.Abs(excess), room: room}
	points := t.findBreakpoints(math.Copysign(1, excess), s.slope, smallest)
	for passed, groups := 0, 0; passed < len(points); {
		group := firstGroup(points[passed:])
		best, drop := group[0], 0.0
		for _, b := range group {
			if drop += b.drop; b.rate > best.rate {
				best = b
			}
		}
		if best.length > s.length {
			s.room, s.length = s.room-s.slope*(best.length-s.length), best.length
		}
		if s.room < 0 {
			return -1, CutOff, s.length
		}
		if s.slope -= drop; s.slope <= primalTolerance {
			t.work.sparse.breakpoints = points[:passed]
			return best.variable, Optimal, 0
		}
		passed += len(group)
		if groups++; groups%fewGroups == 0 {
			passed += s.skip(points[passed:])
		}
	}
	return -1, Infeasible, 1
}

// fewGroups is the number of groups after which a step is likely to pass many more.
const fewGroups = 4

// skip passes, by bisection, most of the breakpoints that lie before the step's end. It moves them to the
// front and returns their number.
func (s *stride) skip(points []breakpoint) (passed int) {
	for len(points) > 2 {
		a, b, c := points[0].length, points[len(points)/2].length, points[len(points)-1].length
		middle := max(min(a, b), min(max(a, b), c))
		near := upTo(points, middle+dualTolerance) // so as not to split a tie
		if len(near) == len(points) {
			if near = upTo(points, middle-dualTolerance); len(near) == 0 || len(near) == len(points) {
				break
			}
		}
		next, drop, moment := *s, 0.0, 0.0
		for _, b := range near {
			drop, moment, next.length = drop+b.drop, moment+b.drop*(b.length-s.length), max(next.length, b.length)
		}
		next.slope -= drop
		next.room -= next.slope*(next.length-s.length) + moment
		if next.slope > primalTolerance && next.room >= 0 {
			*s, points, passed = next, points[len(near):], passed+len(near)
		} else {
			points = near
		}
	}
	return passed
}

// firstGroup moves the breakpoints that tie with the first to the front, and returns them.
func firstGroup(points []breakpoint) []breakpoint {
	end := math.Inf(1)
	for n := range points {
		if b := &points[n]; b.length <= end {
			end = min(end, b.length+dualTolerance/b.rate)
		}
	}
	return upTo(points, end)
}

// upTo moves the breakpoints up to that length to the front, and returns them.
func upTo(points []breakpoint, length float64) []breakpoint {
	count := 0
	for n := range points {
		if points[n].length <= length {
			points[n], points[count] = points[count], points[n]
			count++
		}
	}
	return points[:count]
}

// findBreakpoints returns those of the loaded row, without most that lie beyond one which would use up
// the slope alone.
func (t *revised) findBreakpoints(sign, slope, smallest float64) []breakpoint {
	w := t.work.sparse
	row, points, end := w.pivotRow.value, w.breakpoints[:0], huge
	add := func(v Variable, d, a float64) {
		if a > smallest {
			drop := a * (t.Upper[v] - t.Lower[v])
			if points = append(points, breakpoint{v, max(0, d) / a, a, drop}); drop >= slope {
				end = min(end, (max(0, d)+dualTolerance)/a)
			}
		}
	}
	all := w.pivotRow.all
	side, reduced := t.side[:all], t.reduced[:all]
	for v, a := range row[:all] {
		// One comparison, which seldom holds, rules out the wrong sign too.
		if a, d := a*sign*side[v], reduced[v]*side[v]; d < end*a {
			add(Variable(v), d, a)
		}
	}
	for _, v := range w.pivotRow.index {
		if a, d := row[v]*sign*t.side[v], t.reduced[v]*t.side[v]; d < end*a {
			add(v, d, a)
		}
	}
	w.breakpoints = points
	return upTo(points, end)
}
