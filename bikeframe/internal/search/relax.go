package search

import (
	"math"
	"slices"
)

// The relaxation of a scope lets frames be fractions, and charges batches and units by the lower
// convex envelope of their staircases between the bounds of each way. Each straight piece of that is
// a column, counted from the way's lower bound. The rows are
//
//	for each step      what it passes on − what is needed of it − a surplus = 0,
//	for the demand     the sum of the credits = their total,
//	for each target    its weighted sum + a slack − t·give = its bound.
//
// Take any multipliers for the rows, those of the targets not negative. If the rows' combination is
// positive wherever the columns lie within their lengths, no plan of the scope meets the targets.
// That sum is formed from exact differences and has a margin for its roundings, so floats can
// cost time but no plan.

// target says that weights·(sums − origin) is at most bound. No weight is negative.
type target struct {
	weights vector
	bound   float64
	// give is how far it yields in the search for the plan that meets all targets by the widest margin.
	give float64
}

// of returns the weighted sum of v, in which nothing is negative.
func (t target) of(v vector) (sum amount) {
	for i, w := range t.weights {
		sum = sum.plus(product(w, uint64(v[i])))
	}
	return sum
}

// entry is where a variable stands in the rows, beside what an arc costs.
type entry struct {
	row   [2]int
	value [2]float64
}

// rates are the values of a frame, a batch and a unit.
type rates struct{ frame, batch, unit float64 }

func (a rates) of(s slope) float64 { return a.frame + s.batch*a.batch + s.units*a.unit }

const (
	unbounded = 1e100
	// roundoff bounds the relative error of a sum of some thousands of products, generously.
	roundoff = 1e-12
)

// relaxation is that of one scope after the other, for one thread.
type relaxation struct {
	*network
	basis
	// There are height rows, of which the targets follow so many flows.
	height, flows int
	// The variables are the arcs, the credits, and from slacks on one for each row.
	slacks  int
	entries []entry
	// Each target is multiplied by a scale. costs has, for one arc after the other, its rates in each.
	scales, gives []float64
	costs         []rates
	// noise is the error in frames that the simplex method puts up with.
	noise float64

	// The columns of variable v begin at starts[v].
	columns []column
	starts  []int
	pieces  []pieces
	// rest is rhs less the columns that are at their length, and sizes bound the terms of rhs.
	rhs, sizes, rest []float64
	// basic has the column of each row, and values its value.
	basic  []int
	values []float64
	// depth is t. stale says that the basis is of no further use.
	depth float64
	stale bool

	multipliers, scratch []float64
	// prices has what the multipliers of the targets make of each arc's rates.
	prices []rates
	breaks []breakpoint
}

// newRelaxation returns that for some targets, of which the first has some give.
func newRelaxation(n *network, targets []target) *relaxation {
	r := &relaxation{network: n, flows: len(n.tiers) + 1, slacks: len(n.arcs) + len(n.last)}
	r.height, r.noise = r.flows+len(targets), 1e-8+1e-12*float64(n.Demand)
	for j := range n.last {
		for i := n.heads[j]; i < n.heads[j+1]; i++ {
			for _, way := range n.arcs[n.tiers[i].from:n.tiers[i].to] {
				e := entry{row: [2]int{i, i + 1}, value: [2]float64{float64(way.Yield) / float64(n.Scale)}}
				if i+1 < n.heads[j+1] {
					e.value[1] = -1
				}
				r.entries = append(r.entries, e)
			}
		}
	}
	for j := range n.last {
		r.entries = append(r.entries, entry{[2]int{n.heads[j], len(n.tiers)}, [2]float64{-1, 1}})
	}
	for i := range r.height {
		r.entries = append(r.entries, entry{[2]int{i, i}, [2]float64{math.Copysign(1, float64(i-r.flows))}})
	}
	r.weigh(targets)
	for _, list := range []*[]float64{&r.rhs, &r.sizes, &r.rest, &r.values, &r.multipliers, &r.scratch} {
		*list = make([]float64, r.height)
	}
	r.pieces, r.prices = make([]pieces, len(n.arcs)), make([]rates, len(n.arcs))
	r.reset()
	return r
}

// weigh scales each target so that its dearest way costs about 1 for a frame.
func (r *relaxation) weigh(targets []target) {
	r.costs = make([]rates, len(r.arcs)*len(targets))
	for i, t := range targets {
		dearest := 0.0
		for k, way := range r.arcs {
			c := rates{weighted(t.weights, way.PerFrame), weighted(t.weights, way.PerBatch), weighted(t.weights, way.PerUnit)}
			r.costs[k*len(targets)+i] = c
			dearest = max(dearest, c.of(slope{batch: 1 / float64(r.BatchSize), units: 1 / way.capacity()}))
		}
		scale := 1.0
		if dearest > 0 {
			scale /= dearest
		}
		for k := range r.arcs {
			c := &r.costs[k*len(targets)+i]
			*c = rates{c.frame * scale, c.batch * scale, c.unit * scale}
		}
		r.scales, r.gives = append(r.scales, scale), append(r.gives, t.give*scale)
	}
	widest := slices.Max(r.gives)
	for i := range r.gives {
		r.gives[i] /= widest
	}
}

func weighted(weights, v vector) (sum float64) {
	for i, w := range weights {
		sum += float64(w) * float64(v[i])
	}
	return sum
}

func (p *Process) capacity() float64 { return float64(p.Capacity) / float64(p.CapacityScale) }

// addColumn adds a multiple of a column to a vector with an entry for each row.
func (r *relaxation) addColumn(sum []float64, factor float64, s slope) {
	e := &r.entries[s.variable]
	sum[e.row[0]] += factor * e.value[0]
	sum[e.row[1]] += factor * e.value[1]
	if targets := len(r.scales); s.variable < len(r.arcs) {
		for i, c := range r.costs[s.variable*targets:][:targets] {
			sum[r.flows+i] += factor * c.of(s)
		}
	}
}

// price sets the pivot of each column to its product with some multipliers.
func (r *relaxation) price(multipliers []float64) {
	weights, variable := multipliers[r.flows:], -1
	var value rates
	for i := range r.columns {
		c := &r.columns[i]
		if c.variable != variable {
			variable, value = c.variable, rates{}
			if variable < len(r.arcs) {
				value = r.priceOf(variable, weights)
			}
			e := &r.entries[variable]
			value.frame += multipliers[e.row[0]]*e.value[0] + multipliers[e.row[1]]*e.value[1]
		}
		c.pivot = value.of(c.slope)
	}
}

func (r *relaxation) priceOf(arc int, weights []float64) (value rates) {
	costs := r.costs[arc*len(weights):][:len(weights)]
	for i, w := range weights {
		value.frame += w * costs[i].frame
		value.batch += w * costs[i].batch
		value.unit += w * costs[i].unit
	}
	return value
}

// load makes the columns and the right-hand side of a scope, whose lower bounds cost least.
func (r *relaxation) load(s *scope, least, origin vector, targets []target) {
	r.columns, r.starts = r.columns[:0], r.starts[:0]
	for j := range r.last {
		need := s.from[j]
		for i := r.heads[j]; i < r.heads[j+1]; i++ {
			t := r.tiers[i]
			r.rhs[i] = need.beyond(r.outputs(t, s.low), r.Scale)
			need = r.frames(sum(s.low[t.from:t.to]))
			for k := t.from; k < t.to; k++ {
				r.starts = append(r.starts, len(r.columns))
				r.columns = append(r.columns, r.envelope(s, i, k)...)
			}
		}
	}
	r.rhs[len(r.tiers)] = r.total.beyond(total(s.from), r.Scale)
	for j, from := range s.from {
		r.addVariable(s.to[j].beyond(from, r.Scale))
	}
	for i, t := range r.tiers {
		surplus := 1.0 // by Rule 1, unless the step has only required frames
		if r.frames(1).less(r.outputs(t, s.low).minus(s.needs[i])) {
			surplus = float64(t.to - t.from)
		}
		r.addVariable(surplus)
	}
	r.addVariable(0)
	for i, value := range r.rhs[:r.flows] {
		r.sizes[i] = math.Abs(value)
	}
	for i, t := range targets {
		value, size := t.bound, math.Abs(t.bound)
		for n, w := range t.weights {
			term := float64(w) * float64(least[n]-origin[n])
			value, size = value-term, size+math.Abs(term)
		}
		r.rhs[r.flows+i], r.sizes[r.flows+i] = value*r.scales[i], size*r.scales[i]
		r.addVariable(unbounded)
	}
	r.starts = append(r.starts, len(r.columns))
	if r.stale {
		r.stale = false
		r.reset()
	}
}

func (r *relaxation) addVariable(length float64) {
	r.starts = append(r.starts, len(r.columns))
	r.columns = append(r.columns, column{slope: slope{variable: len(r.starts) - 1}, length: length})
}

// room returns how far the combination of the rows is below 0 at its least, margin included. If that
// is negative, the scope holds no plan that meets the targets. It leaves each column's share in its pivot.
func (r *relaxation) room() float64 {
	weights := r.multipliers[r.flows:]
	for i, w := range weights {
		weights[i] = max(0, w)
	}
	r.price(r.multipliers)
	room, size := dot(r.multipliers, r.rhs), 0.0
	for i, w := range r.multipliers {
		size += math.Abs(w) * r.sizes[i]
	}
	for _, c := range r.columns {
		if e := &r.entries[c.variable]; c.length < unbounded {
			room -= min(0, c.pivot) * c.length
			flow := math.Abs(r.multipliers[e.row[0]]) + math.Abs(r.multipliers[e.row[1]])
			size += (2*flow + max(0, -c.pivot)) * c.length
		}
	}
	if room += roundoff * size; math.IsNaN(room) {
		return math.Inf(1)
	}
	return room
}

// reach returns how far variable v can rise above its lower bound, and fall below its upper one,
// before that alone uses up the room.
func (r *relaxation) reach(v int, room float64) (rise, fall float64) {
	columns := r.columns[r.starts[v]:r.starts[v+1]]
	left := room
	for _, c := range columns {
		if c.pivot*c.length > left {
			rise += left / c.pivot
			break
		}
		rise, left = rise+c.length, left-max(0, c.pivot)*c.length
	}
	left = room
	for _, c := range slices.Backward(columns) {
		if -c.pivot*c.length > left {
			fall += left / -c.pivot
			break
		}
		fall, left = fall+c.length, left+min(0, c.pivot)*c.length
	}
	return rise * (1 + roundoff), fall * (1 + roundoff)
}

// tighten takes from a scope what the room, which is not negative, rules out.
func (r *relaxation) tighten(s *scope, room float64) {
	for k, low := range s.low {
		if high := s.high[k]; low < high {
			rise, fall := r.reach(k, room)
			s.low[k], s.high[k] = max(low, high-int64(fall)), min(high, low+int64(rise))
		}
	}
	for j, from := range s.from {
		rise, fall := r.reach(len(r.arcs)+j, room)
		s.from[j] = from.atLeast(s.to[j].minus(r.frames(int64(fall) + 1)))
		s.to[j] = s.to[j].atMost(from.plus(r.frames(int64(rise) + 1)))
	}
}

// solution sets how far each arc and credit lies above its lower bound, and the batches and units
// that the envelope charges for that.
func (r *relaxation) solution(above []rates) {
	clear(above)
	take := func(c *column, frames float64) {
		if frames > 0 {
			a := &above[c.variable]
			*a = rates{a.frame + frames, a.batch + frames*c.batch, a.unit + frames*c.units}
		}
	}
	for i := range r.columns {
		if c := &r.columns[i]; c.state == atLength {
			take(c, c.length)
		}
	}
	for i, at := range r.basic {
		if at >= 0 {
			take(&r.columns[at], min(r.values[i], r.columns[at].length))
		}
	}
	for k := range r.prices {
		r.prices[k] = r.priceOf(k, r.multipliers[r.flows:])
	}
}
