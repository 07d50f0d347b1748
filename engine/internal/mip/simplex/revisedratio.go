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

// longStep passes the breakpoints in groups that tie within the tolerance, until the excess is used up.
// Of the last group, the variable with the largest entry enters.
func (t *revised) longStep(excess, room, smallest float64) (q Variable, status Status, length float64) {
	w := t.work.sparse
	slope := math.Abs(excess)
	points := t.findBreakpoints(math.Copysign(1, excess), slope, smallest)
	for passed, sorted := 0, false; passed < len(points); {
		rest := points[passed:]
		if passed >= fewGroups && !sorted {
			slices.SortFunc(rest, func(a, b breakpoint) int { return oneIf(a.length > b.length) - oneIf(a.length < b.length) })
			sorted = true
		}
		group := firstGroup(rest, sorted)
		best, drop := group[0], 0.0
		for _, b := range group {
			drop += b.rate * (t.Upper[b.variable] - t.Lower[b.variable])
			if b.rate > best.rate {
				best = b
			}
		}
		if best.length > length {
			room, length = room-slope*(best.length-length), best.length
		}
		if room < 0 {
			return -1, CutOff, length
		}
		if slope -= drop; slope <= primalTolerance {
			w.breakpoints = points[:passed]
			return best.variable, Optimal, 0
		}
		passed += len(group)
	}
	return -1, Infeasible, 1
}

// fewGroups is the number of breakpoints passed from which sorting the rest pays.
const fewGroups = 6

// firstGroup moves the breakpoints that tie with the first to the front, and returns them.
func firstGroup(points []breakpoint, sorted bool) []breakpoint {
	end := math.Inf(1)
	for n, b := range points {
		if b.length <= end {
			end = min(end, b.length+dualTolerance/b.rate)
		} else if sorted {
			return points[:n]
		}
	}
	count := 0
	for n, b := range points {
		if b.length <= end {
			points[n], points[count] = points[count], b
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
			points = append(points, breakpoint{v, max(0, d) / a, a})
			if a*(t.Upper[v]-t.Lower[v]) >= slope {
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
	return slices.DeleteFunc(points, func(b breakpoint) bool { return b.length > end })
}
