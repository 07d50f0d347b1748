package search

import (
	"math"
	"slices"
	"sync/atomic"
)

// A hunt is a depth-first branch and bound over scopes, for the plans that meet some targets. Unlike
// the walk it decides first whatever its relaxation gets most wrong, be it a machine, the mix or a batch.

// quest says what a hunt is after.
type quest struct {
	// The targets count from origin, which has the objectives. The first has some give.
	origin  vector
	targets []target
	// keep is shown the points of plans, and says whether this is the best so far. It may then move the
	// origin and the bounds, so that the targets are harder to meet. It keeps any point that is of use.
	keep func(point vector) bool
	// patience, if positive, is the number of scopes after which the hunt gives up.
	patience int
}

// catch is the result of a hunt.
type catch struct {
	// best is the plan that was kept last. Its point is nil if there is none.
	best found
	// finished says that no plan of use meets the targets as they stand in the end.
	finished bool
	// normal weighs the objectives as the relaxation of all plans did, or is nil.
	normal []float64
	scopes int
}

type hunter struct {
	*relaxation
	*quest
	catch
	stopped *atomic.Bool
	// all has the targets and then the limits, and zero their origin.
	all      []target
	zero     vector
	favoured *favours
	// levels holds the memory of each depth.
	levels []*level
	// sweeper is nil until the first sweep, and wasted is the work of those that gave up.
	sweeper *sweeper
	wasted  int
	// At these numbers of scopes it begins to sweep, and begins again.
	sweepAfter, pause int
	// above is the relaxation's solution.
	above, gaps []rates
	// least, sum and loads are scratch space.
	least, sum vector
	loads      []int64
}

const (
	// mostSteps is the size of a plant up to which the dense inverse of its relaxation is bearable.
	mostSteps = 400
	// savedEntries bounds the memory of the inverses on the way down.
	savedEntries = 1 << 22
)

type level struct {
	scope scope
	basis basis
}

// branch follows a quest.
func (n *network) branch(q *quest, sweepAfter int, stopped *atomic.Bool) catch {
	h := &hunter{quest: q, stopped: stopped, sweepAfter: sweepAfter}
	h.all, h.zero = slices.Clone(q.targets), slices.Concat(q.origin, n.Limits)
	for i := n.Objectives; i < n.width; i++ {
		if _, used := n.ratio(i, i); used {
			h.all = append(h.all, target{weights: axis(i)})
		}
	}
	h.relaxation, h.favoured = newRelaxation(n, h.all), n.favours(h.all)
	h.above, h.loads = make([]rates, len(h.entries)), make([]int64, len(n.arcs))
	h.gaps = make([]rates, len(n.arcs))
	h.least, h.sum = make(vector, n.width), make(vector, n.width)
	// A hunt that proves long begins again, with its best plan and with more work for the sweeps near the top.
	for h.pause = 10 * (sweepAfter + 1); ; h.pause *= 4 {
		h.stale, h.wasted = true, 0
		if h.finished = h.explore(n.whole(), 0, math.Inf(1)); h.finished || h.halted() {
			break
		}
	}
	return h.catch
}

func (h *hunter) halted() bool { return h.stopped.Load() || h.scopes >= h.patience && h.patience > 0 }

// axis returns the weights that count entry i alone.
func axis(i int) vector { return append(make(vector, i, i+1), 1) }

// explore searches a scope, which it changes, and reports whether it came to the end.
// A sweep has given up on a scope around it that had the given size.
func (h *hunter) explore(s *scope, depth int, tooLarge float64) bool {
	if depth == len(h.levels) {
		h.levels = append(h.levels, &level{})
	}
	// Any basis will do for the second half, though that of the whole scope takes the fewest pivots.
	keeps := depth*len(h.inverse) < savedEntries
	for saved := h.levels[depth]; ; {
		if h.halted() || h.scopes >= h.pause {
			return false
		}
		h.scopes++
		c, open := h.examine(s, &tooLarge)
		if !open {
			return true
		}
		saved.scope.set(s)
		if keeps {
			saved.basis.set(&h.basis)
		}
		c.apply(&saved.scope, c.up)
		if !h.explore(&saved.scope, depth+1, tooLarge) {
			return false
		}
		if keeps {
			h.set(&saved.basis)
		}
		c.apply(s, !c.up)
	}
}

// examine bounds a scope and tries a plan of it. Unless that settles it, it says where to cut it.
func (h *hunter) examine(s *scope, tooLarge *float64) (c cut, open bool) {
	h.favoured.apply(s)
	if !h.narrow(s) || !h.afford(s, h.least) {
		return c, false
	}
	if slices.Equal(s.low, s.high) {
		h.offer(s.low)
		return c, false
	}
	for again := true; again; {
		h.load(s, h.least, h.zero, h.all)
		hopeless := h.optimise()
		room := h.room()
		if room < 0 {
			return c, false
		}
		h.solution(h.above)
		if h.normal == nil && !hopeless {
			h.takeNormal()
		}
		h.round(s)
		if again = h.offer(h.loads); !again {
			if h.sweeps(s, room, tooLarge) {
				return c, false
			}
			c = h.choose(s, max(room, h.noise))
			h.tighten(s, room)
		}
	}
	return c, true
}

func (h *hunter) takeNormal() {
	h.normal = make([]float64, h.Objectives)
	for i, t := range h.targets {
		for n, w := range t.weights {
			h.normal[n] += float64(w) * h.multipliers[h.flows+i] * h.scales[i]
		}
	}
}

// offer reports whether so many frames for each arc are a plan that the quest keeps.
func (h *hunter) offer(loads []int64) bool {
	h.value(h.sum, loads)
	if !h.withinLimits(h.sum) || !h.feasible(loads) || !h.keep(h.sum[:h.Objectives]) {
		return false
	}
	h.best = h.found(loads)
	copy(h.all, h.targets)
	copy(h.zero, h.origin)
	return true
}

// nearlyWhole is how near a number of frames must be to a whole one to count as such.
const nearlyWhole = 1e-6

// round sets the loads to whole frames near the relaxation's solution. They need not be a plan.
func (h *hunter) round(s *scope) {
	// The line that is furthest from its bounds makes up what the others leave.
	free, widest := 0, -1.0
	for j, from := range s.from {
		above := h.above[len(h.arcs)+j].frame
		if margin := min(above, s.to[j].beyond(from, h.Scale)-above); margin > widest {
			free, widest = j, margin
		}
	}
	left := h.total
	for turn := range s.from {
		j := (free + 1 + turn) % len(s.from)
		need := left.atLeast(h.last[j].due)
		if j != free {
			need = h.credit(s, j)
		}
		credit := need
		for _, t := range h.tiers[h.heads[j]:h.heads[j+1]] {
			need = h.frames(h.roundStep(s, t, need))
		}
		if h.MixStep == 0 {
			credit = h.outputs(h.tiers[h.heads[j]], h.loads)
		}
		left = left.minus(credit)
	}
}

// credit returns about that of line j in the relaxation's solution.
func (h *hunter) credit(s *scope, j int) amount {
	above := h.above[len(h.arcs)+j].frame
	if h.MixStep > 0 {
		return s.from[j].plus(h.frames(int64(math.Round(above/float64(h.MixStep))) * h.MixStep))
	}
	whole, part := math.Modf(max(0, above-nearlyWhole))
	return s.from[j].plus(h.frames(int64(whole))).plus(amount{low: uint64(part * float64(h.Scale))})
}

// roundStep rounds the frames of a step down, lets the way that does it most cheaply make up the
// difference to the need, and returns the intake.
func (h *hunter) roundStep(s *scope, t tier, need amount) int64 {
	for k := t.from; k < t.to; k++ {
		if h.loads[k] = s.low[k] + int64(h.above[k].frame+nearlyWhole); h.Undivided && k != h.busiest(s, t) {
			h.loads[k] = 0
		}
	}
	output, cheapest := h.outputs(t, h.loads), math.Inf(1)
	filler, frames := -1, int64(0)
	for k := t.from; k < t.to; k++ {
		way, old := h.arcs[k], h.loads[k]
		if s.low[k] == 0 && h.above[k].frame == 0 && (h.Undivided || s.high[k] == 0) || h.Undivided && k != h.busiest(s, t) {
			continue
		}
		x := max(way.least(), need.minus(output.minus(way.output(old))).ceil(way.Yield))
		change := 0.0
		if t.to-t.from > 1 {
			change = h.charged(k, x) - h.charged(k, old)
		}
		if x > s.high[k] {
			change += unbounded
		}
		if change < cheapest {
			filler, frames, cheapest = k, x, change
		}
	}
	if filler >= 0 {
		h.loads[filler] = frames
	}
	return sum(h.loads[t.from:t.to])
}

// busiest returns the arc of a step that has the most frames in the relaxation's solution.
func (h *hunter) busiest(s *scope, t tier) int {
	best := t.from
	for k := t.from; k < t.to; k++ {
		if float64(s.low[k])+h.above[k].frame > float64(s.low[best])+h.above[best].frame {
			best = k
		}
	}
	return best
}

// charged returns what so many frames cost on an arc, at the relaxation's prices.
func (h *hunter) charged(k int, frames int64) float64 {
	w, p := h.work(h.arcs[k], frames), h.prices[k]
	return float64(w.Frames)*p.frame + float64(w.Batches)*p.batch + float64(w.Units)*p.unit
}
