package simplex

import "math"

// A tableau has a row for each basic variable and a column for each nonbasic one. Pivots move the
// variables about, so neither index is a Variable, and neither leaves this package.
type (
	rowIndex int
	colIndex int
)

// place is where a variable is: its column, or the complement of its row.
type place int32

func (r rowIndex) place() place { return ^place(r) }
func (j colIndex) place() place { return place(j) }
func (p place) basic() bool     { return p < 0 }
func (p place) row() rowIndex   { return rowIndex(^p) }
func (p place) col() colIndex   { return colIndex(p) }

// tableau is the dense form, which holds every basic variable as a sum of the nonbasic ones.
type tableau struct {
	frame

	height   rowIndex
	width    colIndex
	stride   int       // width, padded with zeros for the kernels
	cell     []float64 // height rows, then the objective's: the reduced costs
	value    []float64 // of each row's basic variable, then of the objective
	at       []float64 // of each column's nonbasic variable
	side     []float64 // the way that variable can move: +1, -1, or 0 if it is fixed or has no bound
	basic    []Variable
	nonbasic []Variable
	place    []place // by variable
	loose    bool    // whether a nonbasic variable may have no bound

	floats []float64 // back most of the above, so that a copy is three moves
	ints   []Variable
	own    Problem // what shrink fills
}

// start makes all rows basic.
func (t *tableau) start(lower, upper []float64) {
	t.resize(len(t.Rows), len(t.Origin), len(lower))
	copy(t.Lower, lower)
	copy(t.Upper, upper)
	t.load()
	for j := range t.width {
		t.rest(j, false)
	}
	t.Recompute()
}

func (t *tableau) resize(height, width, variables int) {
	t.height, t.width, t.stride = rowIndex(height), colIndex(width), (width+lanes-1)/lanes*lanes
	floats := (height+3)*t.stride + height + 1 + 2*variables
	t.floats, t.place = resized(t.floats, floats), resized(t.place, variables)
	t.ints = resized(t.ints, height+width)
	f := t.floats
	t.cell, f = f[:(height+1)*t.stride], f[(height+1)*t.stride:]
	t.side, t.at, f = f[:t.stride], f[t.stride:2*t.stride], f[2*t.stride:]
	t.value, f = f[:height+1], f[height+1:]
	t.Lower, t.Upper = f[:variables], f[variables:]
	t.basic, t.nonbasic = t.ints[:height], t.ints[height:]
}

func resized[T any](s []T, length int) []T {
	if length > cap(s) {
		return make([]T, length)
	}
	return s[:length]
}

func (t *tableau) copy(from *tableau) {
	if t.height != from.height || t.width != from.width || len(t.Lower) != len(from.Lower) || t.floats == nil {
		t.resize(len(from.basic), len(from.nonbasic), len(from.Lower))
	}
	copy(t.floats, from.floats)
	copy(t.ints, from.ints)
	copy(t.place, from.place)
	t.Problem, t.work, t.loose, t.age = from.Problem, from.work, from.loose, from.age
}

func (t *tableau) Cells() int { return len(t.cell) }

func (t *tableau) Objective() float64 { return t.value[t.height] }

func (t *tableau) Basis() ([]Variable, []float64) { return t.basic, t.value[:t.height] }

func (t *tableau) Value(v Variable) float64 {
	if p := t.place[v]; !p.basic() {
		return t.at[p.col()]
	}
	return t.value[t.place[v].row()]
}

func (t *tableau) row(r rowIndex) []float64 { return t.cell[int(r)*t.stride : int(r+1)*t.stride] }

func (t *tableau) entry(r rowIndex, j colIndex) float64 { return t.cell[int(r)*t.stride+int(j)] }

func (t *tableau) SetBounds(v Variable, lower, upper float64) {
	t.Lower[v], t.Upper[v] = lower, upper
	if p := t.place[v]; !p.basic() {
		j := p.col()
		before := t.at[j]
		t.rest(j, t.side[j] < 0)
		t.shift(j, t.at[j]-before)
	}
}

func (t *tableau) Rebound(lower, upper []float64) {
	copy(t.Lower, lower)
	copy(t.Upper, upper)
	t.loose = false
	for j := range t.width {
		t.rest(j, t.side[j] < 0)
	}
	t.Recompute()
}

// rest puts column j's variable on a bound, the upper one if that is preferred and exists.
func (t *tableau) rest(j colIndex, preferUpper bool) {
	v := t.nonbasic[j]
	var free bool
	t.at[j], t.side[j], free = resting(t.Lower[v], t.Upper[v], preferUpper)
	t.loose = t.loose || free
}

// resting returns where a nonbasic variable rests, the way it can move, and whether it has no bound.
func resting(lower, upper float64, preferUpper bool) (at, side float64, free bool) {
	switch {
	case lower == upper:
		return lower, 0, false
	case upper <= math.MaxFloat64 && (preferUpper || lower < -math.MaxFloat64):
		return upper, -1, false
	case lower >= -math.MaxFloat64:
		return lower, 1, false
	}
	return 0, 0, true
}

// unbounded reports whether column j's variable has no bound at all.
func (t *tableau) unbounded(j colIndex) bool {
	v := t.nonbasic[j]
	return math.IsInf(t.Lower[v], -1) && math.IsInf(t.Upper[v], 1)
}

// shift updates the basic values for a move of column j's variable.
func (t *tableau) shift(j colIndex, step float64) {
	if step == 0 {
		return
	}
	cell, stride, n := t.cell, t.stride, int(j)
	for r := range t.value {
		t.value[r] += step * cell[n]
		n += stride
	}
}

// flip moves column j's variable to its other bound.
func (t *tableau) flip(j colIndex) {
	before := t.at[j]
	t.rest(j, t.side[j] > 0)
	t.shift(j, t.at[j]-before)
}

func (t *tableau) rowCosts(into []float64, step Step, costs float64) {
	objective, along := t.row(t.height), t.row(step.row)
	for i, p := range t.place[len(t.Origin):] {
		rate := 0.0
		if !p.basic() {
			rate = costs*objective[p.col()] - step.length*along[p.col()]
		} else if p.row() == step.row {
			rate = step.length
		}
		into[i] = rate
	}
}
