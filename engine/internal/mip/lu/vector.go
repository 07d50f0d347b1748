package lu

// A triangular solve takes the rows in order, and each nonzero subtracts a multiple of its line from
// the rows to come. Where few nonzeros are expected, a set of bits says which rows have been reached,
// so that the solve costs what it touches and not the size of the basis.

import "math/bits"

// Vector is a dense vector with a list of its nonzeros.
type Vector struct {
	Value []float64
	// Index holds every nonzero. After a solve it holds nothing else, and none twice.
	Index []int32

	reached []uint64 // by rank; empty between solves
	usual   float64  // the number of nonzeros after recent solves
}

// NewVector returns a zero vector for bases of up to that many rows.
func NewVector(rows int) *Vector { return &Vector{Value: make([]float64, rows+1)} }

// Clear makes x zero.
func (x *Vector) Clear() {
	for _, i := range x.Index {
		x.Value[i] = 0
	}
	x.Index = x.Index[:0]
}

// Add adds v to entry i.
func (x *Vector) Add(i int32, v float64) {
	if x.Value[i] == 0 {
		x.Index = append(x.Index, i)
	}
	x.Value[i] += v
}

// few reports whether following the nonzeros is quicker than looking at all rows.
func (x *Vector) few(expected float64, rows int) bool {
	const share = 0.15
	return max(expected, float64(len(x.Index))) < share*float64(rows)
}

func (x *Vector) note() { x.usual += (float64(len(x.Index)) - x.usual) / 8 }

// keep lists the nonzeros in half, each once.
func (x *Vector) keep(half *[]Entry) {
	if half == nil {
		return
	}
	list := (*half)[:0]
	for _, i := range x.Index {
		if v := x.Value[i]; !negligible(v) {
			list = append(list, Entry{i, v})
		}
		x.Value[i] = 0
	}
	for _, e := range list {
		x.Value[e.Index] = e.Value
	}
	*half = list
}

// forwards solves with the triangle l from the first row of o to the last. inverse holds the
// reciprocals of the diagonal, and is nil if that is 1.
func (x *Vector) forwards(l *lines, o *order, inverse []float64, few bool) {
	if !few {
		x.Index = x.Index[:0]
		for _, i := range o.rows {
			if x.Value[i] != 0 {
				x.eliminate(l, i, inverse)
			}
		}
		return
	}
	reached := x.start(o)
	for word := range reached {
		for reached[word] != 0 {
			bit := bits.TrailingZeros64(reached[word])
			reached[word] &^= 1 << bit
			x.reach(l, o, o.rows[word<<6+bit], inverse)
		}
	}
}

// backwards is forwards from the last row to the first.
func (x *Vector) backwards(l *lines, o *order, inverse []float64, few bool) {
	if !few {
		x.Index = x.Index[:0]
		for n := len(o.rows) - 1; n >= o.units; n-- {
			if i := o.rows[n]; x.Value[i] != 0 {
				x.eliminate(l, i, inverse)
			}
		}
		x.collect(o.rows[:o.units])
		return
	}
	reached := x.start(o)
	for word := len(reached) - 1; word >= 0; word-- {
		for reached[word] != 0 {
			bit := bits.Len64(reached[word]) - 1
			reached[word] &^= 1 << bit
			x.reach(l, o, o.rows[word<<6+bit], inverse)
		}
	}
}

// collect lists the nonzeros among rows, without a branch.
func (x *Vector) collect(rows []int32) {
	count := len(x.Index)
	x.Index = append(x.Index, rows...)
	index, value := x.Index, x.Value
	for _, i := range rows {
		index[count] = i
		step := 0
		if value[i] != 0 {
			step = 1
		}
		count += step
	}
	x.Index = index[:count]
}

// start moves the list of nonzeros into the set of rows reached.
func (x *Vector) start(o *order) []uint64 {
	words := len(o.rows)/64 + 1
	if words > len(x.reached) {
		x.reached = make([]uint64, 2*words)
	}
	for _, i := range x.Index {
		rank := o.rank[i]
		x.reached[rank>>6] |= 1 << (rank & 63)
	}
	x.Index = x.Index[:0]
	return x.reached[:words]
}

// eliminate finishes entry i.
func (x *Vector) eliminate(l *lines, i int32, inverse []float64) {
	value := x.Value
	v := value[i]
	if negligible(v) {
		value[i] = 0
		return
	}
	if inverse != nil {
		v *= inverse[i]
	}
	value[i], x.Index = v, append(x.Index, i)
	for _, e := range l.line(i) {
		value[e.Index] -= e.Value * v
	}
}

// reach is eliminate, and marks the rows that it changes.
func (x *Vector) reach(l *lines, o *order, i int32, inverse []float64) {
	value, reached, ranks := x.Value, x.reached, o.rank
	v := value[i]
	if negligible(v) {
		value[i] = 0
		return
	}
	if inverse != nil {
		v *= inverse[i]
	}
	value[i], x.Index = v, append(x.Index, i)
	for _, e := range l.line(i) {
		value[e.Index] -= e.Value * v
		rank := ranks[e.Index]
		reached[rank>>6] |= 1 << (rank & 63)
	}
}
