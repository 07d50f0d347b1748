// Package simplex is a bounded simplex method on a dense tableau, made to be copied, narrowed and
// re-solved millions of times in a branch and bound.
//
// A problem has columns x and rows r = Ax + constant, all between bounds, and minimises a
// weighted sum of rows. Columns and rows are both variables; the tableau expresses the basic ones
// in the nonbasic ones. Rounding errors build up in a tableau, so it is only a guide: what is
// concluded from it is first proved on the problem's own numbers (see Bound and Refute).
package simplex

import (
	"context"
	"math"
	"math/rand/v2"
)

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

// Workspace is the scratch memory and the work counter that the tableaux of one thread share.
type Workspace struct {
	// Context ends a solve early.
	Context context.Context
	// Fine keeps cells that are almost surely rounding errors, at some cost in speed.
	Fine bool
	// Loose is set by Bound and Refute if their proof took a reduced cost for zero.
	Loose bool
	// Pivots and Cells count the pivots and the tableau cells that they covered.
	Pivots, Cells int64

	column      []float64
	keys        []float64
	rows        []int32 // of the tableau, in the width that the assembly reads
	flips       []colIndex
	reduced     []float64
	renumber    []Variable
	keptRows    []rowIndex
	keptColumns []colIndex
	random      *rand.Rand
}

// NewWorkspace returns a workspace for tableaux of up to that many variables.
func NewWorkspace(variables int) *Workspace {
	return &Workspace{
		Context:  context.Background(),
		column:   make([]float64, variables+lanes),
		keys:     make([]float64, variables+lanes),
		rows:     make([]int32, variables+1),
		reduced:  make([]float64, variables),
		renumber: make([]Variable, variables),
		random:   rand.New(rand.NewPCG(1, 2)),
	}
}

// Tableau is a problem with bounds and a basis.
type Tableau struct {
	*Problem
	// Lower and Upper are the variables' bounds; change them with SetBounds.
	Lower, Upper []float64

	work     *Workspace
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
	age      int     // pivots since the tableau was computed from the problem

	floats []float64 // back most of the above, so that a copy is three moves
	ints   []Variable
	own    Problem // what Shrink fills
}

// New returns the tableau of p in which all rows are basic. It copies the bounds.
func New(p *Problem, lower, upper []float64, work *Workspace) *Tableau {
	t := &Tableau{Problem: p, work: work}
	t.resize(len(p.Rows), len(p.Origin), len(lower))
	copy(t.Lower, lower)
	copy(t.Upper, upper)
	t.load()
	for j := range t.width {
		t.rest(j, false)
	}
	t.Recompute()
	return t
}

func (t *Tableau) resize(height, width, variables int) {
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

// Copy makes t equal to from. They share the problem.
func (t *Tableau) Copy(from *Tableau) {
	if t.height != from.height || t.width != from.width || len(t.Lower) != len(from.Lower) || t.floats == nil {
		t.resize(len(from.basic), len(from.nonbasic), len(from.Lower))
	}
	copy(t.floats, from.floats)
	copy(t.ints, from.ints)
	copy(t.place, from.place)
	t.Problem, t.work, t.loose, t.age = from.Problem, from.work, from.loose, from.age
}

// Cells returns the number of cells in the tableau, which is what a pivot costs.
func (t *Tableau) Cells() int { return len(t.cell) }

// Age returns the number of pivots since the tableau was last computed afresh.
func (t *Tableau) Age() int { return t.age }

// Objective returns the objective's value at the basic solution.
func (t *Tableau) Objective() float64 { return t.value[t.height] }

// Basis returns the basic variables and their values, which the caller must not change.
func (t *Tableau) Basis() ([]Variable, []float64) { return t.basic, t.value[:t.height] }

// Value returns a variable's value at the basic solution.
func (t *Tableau) Value(v Variable) float64 {
	if p := t.place[v]; !p.basic() {
		return t.at[p.col()]
	}
	return t.value[t.place[v].row()]
}

func (t *Tableau) row(r rowIndex) []float64 { return t.cell[int(r)*t.stride : int(r+1)*t.stride] }

func (t *Tableau) entry(r rowIndex, j colIndex) float64 { return t.cell[int(r)*t.stride+int(j)] }

// SetBounds changes a variable's bounds. A nonbasic variable follows the bound it rests on.
func (t *Tableau) SetBounds(v Variable, lower, upper float64) {
	t.Lower[v], t.Upper[v] = lower, upper
	if p := t.place[v]; !p.basic() {
		j := p.col()
		before := t.at[j]
		t.rest(j, t.side[j] < 0)
		t.shift(j, t.at[j]-before)
	}
}

// Rebound replaces all bounds and the rows' weights may have changed too. It keeps the basis.
func (t *Tableau) Rebound(lower, upper []float64) {
	copy(t.Lower, lower)
	copy(t.Upper, upper)
	t.loose = false
	for j := range t.width {
		t.rest(j, t.side[j] < 0)
	}
	t.Recompute()
}

// rest puts column j's variable on a bound, the upper one if that is preferred and exists.
func (t *Tableau) rest(j colIndex, preferUpper bool) {
	v := t.nonbasic[j]
	lower, upper := t.Lower[v], t.Upper[v]
	switch {
	case lower == upper:
		t.at[j], t.side[j] = lower, 0
	case upper <= math.MaxFloat64 && (preferUpper || lower < -math.MaxFloat64):
		t.at[j], t.side[j] = upper, -1
	case lower >= -math.MaxFloat64:
		t.at[j], t.side[j] = lower, 1
	default:
		t.at[j], t.side[j], t.loose = 0, 0, true
	}
}

// unbounded reports whether column j's variable has no bound at all.
func (t *Tableau) unbounded(j colIndex) bool {
	v := t.nonbasic[j]
	return math.IsInf(t.Lower[v], -1) && math.IsInf(t.Upper[v], 1)
}

// shift updates the basic values for a move of column j's variable.
func (t *Tableau) shift(j colIndex, step float64) {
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
func (t *Tableau) flip(j colIndex) {
	before := t.at[j]
	t.rest(j, t.side[j] > 0)
	t.shift(j, t.at[j]-before)
}
