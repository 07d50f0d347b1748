package search

import (
	"math"
	"slices"
)

// This is a dual simplex method with long steps and an explicit inverse, for the relaxation of
// relax.go: minimise t subject to A·z − t·give = rhs, with each z from 0 to the length of its column.
// It only looks for good multipliers. What they prove is worked out from the rows themselves.
//
// The columns change from scope to scope. A basic one that the new scope lacks stays, with no length,
// so the basis is always dual feasible.

// slope tells a column: a variable, and the batches and units that it takes for a frame.
type slope struct {
	variable     int
	batch, units float64
}

type column struct {
	slope
	length, reduced float64
	// pivot is its entry in the row that leaves.
	pivot float64
	state int8
}

const (
	atZero int8 = iota
	atLength
	inBasis
)

// basis has a column for each row, and t in the place of the first row of the quest.
type basis struct {
	members []slope
	inverse []float64
}

func (b *basis) set(other *basis) {
	b.members, b.inverse = append(b.members[:0], other.members...), append(b.inverse[:0], other.inverse...)
}

// reset takes the slack of each row.
func (r *relaxation) reset() {
	m := r.height
	r.members, r.inverse = r.members[:0], append(r.inverse[:0], make([]float64, m*m)...)
	for i := range m {
		r.members = append(r.members, slope{variable: r.slacks + i})
		r.inverse[i*m+i] = r.entries[r.slacks+i].value[0]
	}
	for i, give := range r.gives {
		r.inverse[(r.flows+i)*m+r.flows] -= give / r.gives[0]
	}
	r.inverse[r.flows*m+r.flows] = -1 / r.gives[0]
}

func (r *relaxation) row(i int) []float64 { return r.inverse[i*r.height:][:r.height] }

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

func addTimes(sum []float64, factor float64, v []float64) {
	v = v[:len(sum)]
	for i := range sum {
		sum[i] += factor * v[i]
	}
}

// takeDuals sets the multipliers to those of the basis.
func (r *relaxation) takeDuals() {
	for i, v := range r.row(r.flows) {
		r.multipliers[i] = -v
	}
}

// enter fits the basis to the columns of a new scope.
func (r *relaxation) enter() {
	r.basic = r.basic[:0]
	for i, member := range r.members {
		at := -1
		if i != r.flows {
			from, to := r.starts[member.variable], r.starts[member.variable+1]
			for at = from; at < to && (r.columns[at].slope != member || r.columns[at].state == inBasis); {
				at++
			}
			if at == to {
				at, r.columns = len(r.columns), append(r.columns, column{slope: member})
			}
			r.columns[at].state = inBasis
		}
		r.basic = append(r.basic, at)
	}
	r.takeDuals()
	r.price(r.multipliers)
	copy(r.rest, r.rhs)
	for i := range r.columns {
		c := &r.columns[i]
		if c.reduced = c.pivot; c.state == atZero && c.reduced < 0 && c.length < unbounded {
			r.flip(c)
		}
	}
}

func (r *relaxation) flip(c *column) {
	if c.state == atZero {
		r.addColumn(r.rest, -c.length, c.slope)
	} else {
		r.addColumn(r.rest, c.length, c.slope)
	}
	c.state = atZero + atLength - c.state
}

// optimise looks for the least t, but no further than to a positive one. It leaves the multipliers,
// and reports whether they seem to show that t cannot be 0.
func (r *relaxation) optimise() (hopeless bool) {
	r.enter()
	for turn := 0; ; turn++ {
		if r.depth = dot(r.row(r.flows), r.rest); r.depth > r.noise {
			r.takeDuals()
			return true
		}
		leaving, excess := r.leaving()
		if leaving < 0 || turn > 8*r.height {
			r.takeDuals()
			r.stale = leaving >= 0 || math.IsNaN(r.depth)
			return false
		}
		if !r.exchange(leaving, excess) {
			clear(r.multipliers)
			addTimes(r.multipliers, -math.Copysign(1, excess), r.row(leaving))
			return true
		}
	}
}

// leaving works out the basic values, and returns the row with the steepest edge and by how much its
// value is out of bounds. The row is -1 if there is none.
func (r *relaxation) leaving() (row int, excess float64) {
	row = -1
	steepest := 0.0
	for i, at := range r.basic {
		if at < 0 {
			continue
		}
		value := dot(r.row(i), r.rest)
		r.values[i] = value
		if value > 0 {
			value = max(0, value-r.columns[at].length)
		}
		if math.Abs(value) <= r.noise {
			continue
		}
		if edge := value * value / dot(r.row(i), r.row(i)); edge > steepest {
			row, excess, steepest = i, value, edge
		}
	}
	return row, excess
}

// exchange takes a row's column out of the basis, and reports false if none can take its place.
func (r *relaxation) exchange(leaving int, excess float64) bool {
	const smallestPivot = 1e-9
	r.price(r.row(leaving))
	sign := -math.Copysign(1, excess)
	r.breaks = r.breaks[:0]
	for i := range r.columns {
		c := &r.columns[i]
		rate, reduced := -sign*c.pivot, c.reduced
		if c.state == atLength {
			rate, reduced = -rate, -reduced
		}
		if c.state != inBasis && rate > smallestPivot && c.length > 0 {
			// The small addition favours the greater pivot among ties.
			r.breaks = append(r.breaks, breakpoint{i, (max(0, reduced) + 1e-13) / rate})
		}
	}
	for left := math.Abs(excess); len(r.breaks) > 0; {
		first := 0
		for i, b := range r.breaks {
			if b.step < r.breaks[first].step {
				first = i
			}
		}
		at := r.breaks[first].column
		c := &r.columns[at]
		if left -= math.Abs(c.pivot) * c.length; left <= r.noise {
			r.replace(leaving, at, excess > 0)
			return true
		}
		r.flip(c)
		r.breaks = slices.Delete(r.breaks, first, first+1)
	}
	return false
}

type breakpoint struct {
	column int
	step   float64
}

// replace puts a column into the basis. The one that leaves goes to its length if full.
func (r *relaxation) replace(row, at int, full bool) {
	in, out := &r.columns[at], &r.columns[r.basic[row]]
	step := in.reduced / in.pivot
	for i := range r.columns {
		r.columns[i].reduced -= step * r.columns[i].pivot
	}
	if in.state == atLength {
		r.flip(in)
	}
	in.state, out.state = inBasis, atZero
	if full {
		r.flip(out)
	}
	r.basic[row], r.members[row] = at, in.slope

	clear(r.scratch)
	r.addColumn(r.scratch, 1, in.slope)
	own, e, sums := r.row(row), &r.entries[in.variable], r.scratch[r.flows:]
	for i := range own {
		own[i] /= in.pivot
	}
	for i := range r.height {
		other := r.row(i)
		factor := dot(sums, other[r.flows:])
		for side, place := range e.row {
			if place < r.flows {
				factor += other[place] * e.value[side]
			}
		}
		if i != row && math.Abs(factor) > 1e-15 {
			addTimes(other, -factor, own)
		}
	}
}
