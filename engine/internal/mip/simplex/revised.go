package simplex

// The revised form holds factors of the basis, and works out only the row and the column of the tableau
// that a pivot needs. Its rows are numbered as the factors number them, which Refactor changes.

import (
	"math"

	"github.com/ecofront/ecofront/engine/internal/mip/lu"
)

// nonbasic is the row of a variable that has none.
const nonbasic = -1

// revised is the sparse form.
type revised struct {
	frame
	matrix  *matrix
	factors lu.Factors

	// By variable:
	at      []float64 // the value, if it is nonbasic
	side    []float64 // the way it can move: +1, -1, or 0 if it is basic, fixed or has no bound
	reduced []float64
	row     []int32

	// By row:
	basic     []Variable
	value     []float64
	low, high []float64 // the bounds, which the primal method may widen
	norm      []float64 // the squared length of the row of B⁻¹

	weighted []Variable // the rows of the objective
	free     []Variable // holds those that are nonbasic without a bound
	// moves are those of nonbasic variables that value does not show yet.
	moves []lu.Entry

	floats    []float64 // back the above
	own       Problem   // what shrink fills
	ownMatrix matrix
}

// sparseWork is the scratch memory of the revised form.
type sparseWork struct {
	factorising lu.Workspace
	unit        []bool
	members     []Variable
	effects     [][]lu.Entry

	// inverseRow is a row of B⁻¹ and pivotRow that of the tableau; pivotColumn is a column of the tableau.
	inverseRow, pivotColumn, overlap, moved, costs *lu.Vector
	rowHalf, columnHalf                            []lu.Entry
	pivotRow                                       products

	list        []Variable
	breakpoints []breakpoint
	// violated holds the rows that may be out of bounds, and listed marks them.
	violated []int32
	listed   []bool
	// shifts are added to the costs during one solve, if shifted is set.
	shifts  []float64
	shifted bool
	edges   edges
}

func newSparseWork(rows, variables int) *sparseWork {
	return &sparseWork{
		inverseRow: lu.NewVector(rows), pivotColumn: lu.NewVector(rows), overlap: lu.NewVector(rows),
		moved: lu.NewVector(rows), costs: lu.NewVector(rows),
		pivotRow: products{value: make([]float64, variables)},
		list:     make([]Variable, variables+1),
		listed:   make([]bool, rows),
		shifts:   make([]float64, variables),
	}
}

func (t *revised) start(lower, upper []float64) {
	t.work.sparse = newSparseWork(len(t.Rows), len(lower))
	t.resize()
	t.matrix = &t.ownMatrix
	t.matrix.load(t.Problem)
	t.forget()
	t.Rebound(lower, upper)
}

// forget makes all rows basic.
func (t *revised) forget() {
	clear(t.side)
	for v := range t.row {
		t.row[v] = int32(max(nonbasic, v-len(t.Origin)))
	}
	for r := range t.norm {
		t.norm[r] = 1
	}
	t.factorise()
}

func (t *revised) resize() {
	rows, variables := len(t.Rows), len(t.Rows)+len(t.Origin)
	t.floats, t.row, t.basic = resized(t.floats, 5*variables+4*rows), resized(t.row, variables), resized(t.basic, rows)
	rest := t.floats
	for _, part := range []*[]float64{&t.Lower, &t.Upper, &t.at, &t.side, &t.reduced} {
		*part, rest = rest[:variables], rest[variables:]
	}
	for _, part := range []*[]float64{&t.value, &t.low, &t.high, &t.norm} {
		*part, rest = rest[:rows], rest[rows:]
	}
}

func (t *revised) copy(from *revised) {
	from.catchUp()
	t.Problem, t.work, t.age, t.matrix = from.Problem, from.work, from.age, from.matrix
	t.resize()
	copy(t.floats, from.floats)
	copy(t.row, from.row)
	copy(t.basic, from.basic)
	t.factors.Copy(&from.factors)
	t.weighted, t.free, t.moves = append(t.weighted[:0], from.weighted...), append(t.free[:0], from.free...), t.moves[:0]
	t.work.Cells += int64(t.Cells())
}

// spend counts the work on that many entries, each of which takes as long as several cells of a tableau.
func (t *revised) spend(entries int) { t.work.Cells += 4 * int64(entries) }

func (t *revised) Cells() int { return len(t.floats) + 4*t.factors.Entries() }

func (t *revised) Objective() (sum float64) {
	for _, v := range t.weighted {
		sum += t.Rows[int(v)-len(t.Origin)].Weight * t.Value(v)
	}
	return sum
}

func (t *revised) Basis() ([]Variable, []float64) {
	t.catchUp()
	return t.basic, t.value
}

func (t *revised) Value(v Variable) float64 {
	if t.row[v] == nonbasic {
		return t.at[v]
	}
	t.catchUp()
	return t.value[t.row[v]]
}

func (t *revised) SetBounds(v Variable, lower, upper float64) {
	t.Lower[v], t.Upper[v] = lower, upper
	if r := t.row[v]; r != nonbasic {
		t.low[r], t.high[r] = lower, upper
	} else {
		t.move(v, t.side[v] < 0)
	}
}

func (t *revised) Rebound(lower, upper []float64) {
	copy(t.Lower, lower)
	copy(t.Upper, upper)
	t.weigh()
	t.price()
	for v, d := range t.reduced { // one that was fixed has no side yet
		if t.side[v] == 0 && d < 0 && t.row[v] == nonbasic {
			t.side[v] = -1
		}
	}
	t.restAll()
}

func (t *revised) weigh() {
	t.weighted = t.weighted[:0]
	for i := range t.Rows {
		if t.Rows[i].Weight != 0 {
			t.weighted = append(t.weighted, t.RowVariable(i))
		}
	}
}

// rest puts a nonbasic variable on a bound, the upper one if that is preferred and exists.
func (t *revised) rest(v Variable, preferUpper bool) {
	var free bool
	t.at[v], t.side[v], free = resting(t.Lower[v], t.Upper[v], preferUpper)
	if free {
		t.free = append(t.free, v)
	}
}

// move is rest, for the basic values to follow.
func (t *revised) move(v Variable, preferUpper bool) {
	before := t.at[v]
	if t.rest(v, preferUpper); t.at[v] != before {
		t.moves = append(t.moves, lu.Entry{Index: int32(v), Value: t.at[v] - before})
	}
}

// isFree reports whether v is nonbasic and has no bound at all.
func (t *revised) isFree(v Variable) bool {
	return t.row[v] == nonbasic && math.IsInf(t.Lower[v], -1) && math.IsInf(t.Upper[v], 1)
}

// catchUp makes the basic values follow the moves.
func (t *revised) catchUp() {
	if len(t.moves) > 0 {
		t.applyMoves()
	}
}

// applyMoves is catchUp, and returns the change.
func (t *revised) applyMoves() *lu.Vector {
	x := t.work.sparse.moved
	x.Clear()
	for _, m := range t.moves {
		t.matrix.addEffect(x, Variable(m.Index), m.Value)
	}
	t.moves = t.moves[:0]
	t.factors.Solve(x, nil)
	for _, r := range x.Index {
		t.value[r] += x.Value[r]
	}
	return x
}

// restAll puts all nonbasic variables on their true bounds, and derives the basic values from them.
func (t *revised) restAll() {
	t.free = t.free[:0]
	for v, r := range t.row {
		if r == nonbasic {
			t.rest(Variable(v), t.side[v] < 0)
		} else {
			t.low[r], t.high[r] = t.Lower[v], t.Upper[v]
		}
	}
	t.evaluate()
}

// evaluate derives the basic values from the nonbasic ones.
func (t *revised) evaluate() {
	x := t.work.sparse.moved
	x.Clear()
	for i := range t.Rows {
		if c := t.Rows[i].Constant; c != 0 {
			x.Add(int32(i), c)
		}
	}
	for v, at := range t.at {
		if at != 0 && t.row[v] == nonbasic {
			t.matrix.addEffect(x, Variable(v), at)
		}
	}
	t.factors.Solve(x, nil)
	copy(t.value, x.Value)
	t.moves = t.moves[:0]
}

// price derives the reduced costs from the weights and the shifts.
func (t *revised) price() {
	w := t.work.sparse
	clear(t.reduced)
	if w.shifted {
		copy(t.reduced, w.shifts)
	}
	for _, v := range t.weighted {
		t.reduced[v] += t.Rows[int(v)-len(t.Origin)].Weight
	}
	w.costs.Clear()
	for r, v := range t.basic {
		if c := t.reduced[v]; c != 0 {
			w.costs.Add(int32(r), c)
		}
	}
	t.factors.SolveTransposed(w.costs, nil)
	t.addRows(t.reduced, w.costs)
	for _, v := range t.basic {
		t.reduced[v] = 0
	}
}
