package search

import (
	"cmp"
	"math"
	"slices"
)

// Once the machines and the mix are nearly settled, what is left is how each step rounds its frames and
// batches. Branching tries all combinations of that. A sweep is a dynamic programme instead: it decides
// one tier after the other for all partial plans of the scope at once.
//
// A partial plan ends if another has delivered the same, needs no more frames and is no worse in any
// target, since each completion of it would suit that one too. It also ends when its excess has used
// up the room of the relaxation. The excess is what its frames, batches, units and surpluses add to the
// combination of the rows, beyond the least that they could.

// partial is a partial plan, or one division of a step.
type partial struct {
	// delivered is what the lines that it has begun deliver, but for the final one.
	delivered amount
	need      int64
	excess    float64
	// parent is its place in the layer before, and loads the place of its step's frames.
	parent, loads int32
}

// layer has partial plans, and for each what it adds to each row beyond the scope's lower bounds.
type layer struct {
	plans []partial
	rows  points
}

func (l *layer) clear(width int) { l.plans, l.rows = l.plans[:0], points{width, l.rows.values[:0]} }

type sweeper struct {
	*hunter
	*scope
	room float64
	// rows are the targets that may bind, and spare is what they have to spare.
	rows  []target
	spare vector
	// budget is the work left.
	budget int

	layers           []layer
	divisions, fresh layer
	order            []int32
	store            []int64
	// The division at hand is that of this tier, has these frames, and may have so much excess.
	tier      int
	current   []int64
	allowance float64
	cost      vector
}

const (
	// Sweeps that give up may do so much work for each scope of the hunt, which takes a little longer.
	workPerScope = 150
	// The budget of a sweep is a part of that, within these bounds.
	budgetParts, leastBudget, mostBudget = 8, 20_000, 1 << 23
	// widestSweep is the most frames by which a credit may vary in a sweep.
	widestSweep = 40
)

// sweeps reports whether a sweep has settled a scope. It tries one where branching has proved slow, and
// the scope is clearly smaller than the one around it that was too large.
func (h *hunter) sweeps(s *scope, room float64, tooLarge *float64) bool {
	work := workPerScope * h.scopes
	if h.scopes < h.sweepAfter || h.wasted > work || h.Undivided || h.MixStep > 0 && !slices.Equal(s.from, s.to) {
		return false
	}
	size := room * room * room
	for j, from := range s.from {
		width := s.to[j].beyond(from, h.Scale)
		if size *= 1 + width; width > widestSweep {
			return false
		}
	}
	if 4*size > *tooLarge {
		return false
	}
	if h.sweeper == nil {
		h.sweeper = newSweeper(h)
	}
	budget := min(max(leastBudget, work/budgetParts), mostBudget)
	if h.sweeper.budget = budget; h.sweeper.sweep(s, room) {
		return true
	}
	h.wasted, *tooLarge = h.wasted+budget, size
	return false
}

func newSweeper(h *hunter) *sweeper {
	w := &sweeper{hunter: h, layers: make([]layer, len(h.tiers)+1)}
	w.current, w.cost = make([]int64, len(h.arcs)), make(vector, max(h.width, len(h.all)))
	return w
}

// sweep offers the plans of a scope whose relaxation has just left so much room. It reports false if
// that would take more work than the budget, which it then has used up.
func (w *sweeper) sweep(s *scope, room float64) bool {
	w.scope, w.room, w.store = s, room, w.store[:0]
	if !w.chooseRows() {
		return false
	}
	w.layers[0].clear(len(w.rows))
	w.layers[0].plans = append(w.layers[0].plans, partial{})
	w.layers[0].rows.values = append(w.layers[0].rows.values, make(vector, len(w.rows))...)
	for j := range w.last {
		for w.tier = w.heads[j]; w.tier < w.heads[j+1]; w.tier++ {
			if w.advance(j); w.budget < 0 || w.stopped.Load() {
				return false
			}
		}
	}
	for _, p := range w.layers[len(w.tiers)].plans {
		for i, t := range slices.Backward(w.tiers) {
			copy(w.loads[t.from:t.to], w.store[p.loads:])
			p = w.layers[i].plans[p.parent]
		}
		w.offer(w.loads)
	}
	return true
}

// chooseRows reports false if their sums might not fit into 64 bits.
func (w *sweeper) chooseRows() bool {
	w.rows, w.spare = w.rows[:0], w.spare[:0]
	w.value(w.cost[:w.width], w.high)
	for _, t := range w.all {
		base := t.of(w.least)
		most := t.of(w.cost).minus(base)
		// A bound is negative or whole. Its float may be too low by a rounding.
		allowed, bound := t.of(w.zero), math.Ceil(t.bound+roundoff*math.Abs(t.bound)-0.5)
		if bound >= 0 {
			allowed = allowed.plus(amount{low: uint64(bound)})
		}
		spare := allowed.minus(base).minus(amount{low: uint64(min(max(0, -bound), plenty))}).atMost(most)
		if !spare.less(amount{low: plenty}) {
			return false
		}
		if t.give > 0 || spare.less(most) {
			w.rows, w.spare = append(w.rows, t), append(w.spare, int64(spare.low))
		}
	}
	return true
}

// advance makes the next layer by deciding the present tier, which belongs to line j.
func (w *sweeper) advance(j int) {
	from, width := &w.layers[w.tier], len(w.rows)
	w.fresh.clear(width)
	for first, end := 0, 0; first < len(from.plans) && w.budget >= 0; first = end {
		p, least := from.plans[first], math.Inf(1)
		for ; end < len(from.plans) && from.plans[end].need == p.need && from.plans[end].delivered == p.delivered; end++ {
			least = min(least, from.plans[end].excess)
		}
		w.allowance = w.room - least
		w.divideFor(j, p)
		w.budget -= (end - first) * len(w.divisions.plans)
		for parent := first; parent < end && w.budget >= 0; parent++ {
			w.extend(from, parent)
		}
	}
	w.thin(&w.layers[w.tier+1], &w.fresh)
}

// extend adds each division to a partial plan.
func (w *sweeper) extend(from *layer, parent int) {
	sum := w.cost[:len(w.rows)]
	for n, d := range w.divisions.plans {
		if d.excess += from.plans[parent].excess; d.excess > w.room {
			continue
		}
		if add(sum, from.rows.at(parent), w.divisions.rows.at(n)); atMost(sum, w.spare) {
			d.parent = int32(parent)
			w.fresh.plans, w.fresh.rows.values = append(w.fresh.plans, d), append(w.fresh.rows.values, sum...)
		}
	}
}

// thin sets a layer to the partial plans of another that do not end, in the order of what they
// have delivered and need.
func (w *sweeper) thin(into, all *layer) {
	const sortingWork = 4
	into.clear(all.rows.width)
	if w.budget -= sortingWork * len(all.plans); w.budget < 0 || len(all.plans) == 0 {
		return
	}
	w.order = w.order[:0]
	for n := range all.plans {
		w.order = append(w.order, int32(n))
	}
	slices.SortFunc(w.order, func(m, n int32) int {
		a, b := &all.plans[m], &all.plans[n]
		if a.delivered != b.delivered {
			return cmp.Or(cmp.Compare(a.delivered.high, b.delivered.high), cmp.Compare(a.delivered.low, b.delivered.low))
		}
		if a.need != b.need {
			return cmp.Compare(a.need, b.need)
		}
		return cmp.Or(slices.Compare(all.rows.at(int(m)), all.rows.at(int(n))), int(m-n))
	})
	rivals := 0
	for _, n := range w.order {
		p, row := all.plans[n], all.rows.at(int(n))
		if len(into.plans) > 0 && into.plans[len(into.plans)-1].delivered != p.delivered {
			rivals = len(into.rows.values)
		}
		at := len(into.rows.values) - len(row)
		for at >= rivals && !atMost(into.rows.values[at:at+len(row)], row) {
			at -= len(row)
		}
		if w.budget -= (len(into.rows.values) - at) / len(row) / 8; w.budget < 0 {
			return
		}
		if at < rivals {
			into.plans, into.rows.values = append(into.plans, p), append(into.rows.values, row...)
		}
	}
}

// divideFor sets the divisions of the present tier that can follow a partial plan.
func (w *sweeper) divideFor(j int, p partial) {
	least, most := w.frames(p.need), w.frames(p.need)
	switch final := j == len(w.last)-1; {
	case w.tier > w.heads[j]:
	case final && w.MixStep == 0:
		least = w.total.minus(p.delivered).atLeast(w.last[j].due)
		most = least
	default:
		least, most = w.from[j], w.to[j]
	}
	all := &w.layers[w.tier+1] // which is not yet in use
	all.clear(len(w.rows))
	w.divide(w.tiers[w.tier].from, least, most, 0, func(excess float64) { w.record(all, j, p, excess) })
	w.thin(&w.divisions, all)
}

// divide tries the frames of the arcs from k on, which pass on from least to most between them.
func (w *sweeper) divide(k int, least, most amount, excess float64, take func(excess float64)) {
	t := w.tiers[w.tier]
	if k == t.to {
		if least == (amount{}) {
			take(excess)
		}
		return
	}
	way, later := w.arcs[k], tier{k + 1, t.to}
	floor := w.outputs(later, w.low)
	enough := least.minus(floor).ceil(way.Yield)
	last := min(w.high[k], max(w.low[k], most.minus(floor).ceil(way.Yield)))
	x := max(w.low[k], least.minus(w.outputs(later, w.high)).ceil(way.Yield))
	for ; w.budget >= 0; x++ {
		if x < enough {
			x = min(enough, w.skip(k, x, least))
		}
		if w.budget--; x > last {
			return
		}
		if more := excess + w.excess(k, x); more <= w.allowance {
			w.current[k] = x
			w.divide(k+1, least.minus(way.output(x)), most.minus(way.output(x)), more, take)
		}
		if x < enough && least == most {
			x += w.swaps(k, least.minus(way.output(x)))
		}
	}
}

// skip returns the least number of frames from x on that the preferences let arc k have, if later arcs
// have to pass on the rest of a need.
func (w *sweeper) skip(k int, x int64, need amount) int64 {
	for _, frames := range [...]int64{w.BatchSize, 1} {
		var free amount // what they can pass on even if k has room for a move
		for b := k + 1; b < w.tiers[w.tier].to; b++ {
			most := w.high[b]
			if slices.Contains(w.favoured.from[k], preference{k, b, frames}) {
				most = min(most, w.arcs[b].least()+frames-1)
			}
			free = free.plus(w.arcs[b].output(most))
		}
		x = max(x, min(w.favoured.full(preference{better: k, frames: frames}, x), need.minus(free).ceil(w.arcs[k].Yield)))
	}
	return x
}

// swaps returns how many frames can move to arc k from the only later one that is open, which passes on
// the rest of a need, without saving a frame, a batch or a unit. It returns 0 unless that one is cheaper,
// and the divisions on the way are no better than the one at hand.
func (w *sweeper) swaps(k int, rest amount) int64 {
	b := -1
	for later := k + 1; later < w.tiers[w.tier].to; later++ {
		switch {
		case w.low[later] == w.high[later]:
			rest = rest.minus(w.arcs[later].output(w.low[later]))
		case b >= 0 || !slices.Contains(w.favoured.cheaper[k], later):
			return 0
		default:
			b = later
		}
	}
	if b < 0 {
		return 0
	}
	way, charged := w.arcs[b], w.favoured.charged[b]
	z := rest.ceil(way.Yield)
	fewest := w.low[b]
	if charged.Batches > 0 {
		fewest = max(fewest, (w.batches(z)-1)*w.BatchSize+1)
	}
	if units := way.units(z); units > 0 && charged.Units > 0 {
		fewest = max(fewest, way.handles(units-1)+1)
	}
	if gain := w.arcs[k].Yield - way.Yield; gain > 0 {
		fewest = max(fewest, z+1-rest.minus(way.output(z-1)).ceil(gain))
	}
	return max(0, z-fewest)
}

// excess returns that of so many frames on arc k.
func (w *sweeper) excess(k int, x int64) float64 {
	low, work, e := w.work(w.arcs[k], w.low[k]), w.work(w.arcs[k], x), &w.entries[k]
	price := w.prices[k]
	price.frame += w.multipliers[e.row[0]]*e.value[0] + w.multipliers[e.row[1]]*e.value[1]
	excess := float64(x-low.Frames)*price.frame + float64(work.Batches-low.Batches)*price.batch +
		float64(work.Units-low.Units)*price.unit
	for _, c := range w.columns[w.starts[k]:w.starts[k+1]] {
		excess -= min(0, c.pivot) * c.length
	}
	return excess
}

// record adds the division at hand, which follows a partial plan, to a layer.
func (w *sweeper) record(into *layer, j int, p partial, excess float64) {
	t := w.tiers[w.tier]
	output := w.outputs(t, w.current)
	d := partial{delivered: p.delivered, need: sum(w.current[t.from:t.to]), loads: int32(len(w.store))}
	switch {
	case w.tier > w.heads[j]:
		surplus := w.columns[w.starts[w.slacks+w.tier]]
		excess += surplus.pivot*output.beyond(w.frames(p.need), w.Scale) - min(0, surplus.pivot)*surplus.length
	case j == len(w.last)-1:
		d.delivered = amount{}
	case w.MixStep == 0:
		d.delivered = p.delivered.plus(output)
	}
	if w.tier+1 == w.heads[j+1] {
		d.need = 0
	}
	if d.excess = excess; excess > w.allowance {
		return
	}
	cost := w.cost[:w.width]
	clear(cost)
	for k := t.from; k < t.to; k++ {
		low, work := w.work(w.arcs[k], w.low[k]), w.work(w.arcs[k], w.current[k])
		w.arcs[k].charge(cost, Work{work.Frames - low.Frames, work.Batches - low.Batches, work.Units - low.Units})
	}
	for _, row := range w.rows {
		into.rows.values = append(into.rows.values, row.of(cost).floor(1))
	}
	into.plans, w.store = append(into.plans, d), append(w.store, w.current[t.from:t.to]...)
}
