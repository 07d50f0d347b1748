// Package simplex is a bounded simplex method, made to be copied, narrowed and re-solved millions of
// times in a branch and bound. It has two forms: a dense tableau for small or dense problems, and the
// revised method on sparse factors of the basis for the others.
//
// A problem has columns x and rows r = Ax + constant, all between bounds, and minimises a
// weighted sum of rows. Columns and rows are both variables; a basis expresses the basic ones
// in the nonbasic ones. Rounding errors build up in either form, so it is only a guide: what is
// concluded from it is first proved on the problem's own numbers (see Bound and Refute).
package simplex

import (
	"context"
	"math"
	"math/rand/v2"
)

// Form says how the simplex method holds a basis.
type Form int

// The forms.
const (
	// ByStructure takes whichever is quicker for the problem, and chooses again after Shrink.
	ByStructure Form = iota
	Dense
	Sparse
)

// A pivot in the tableau costs its cells, and one in the revised form about as much as cellsPerEntry
// cells for each entry and variable of the problem. Tableaux outside these sizes are never, or always, beaten.
const (
	cellsPerEntry         = 24
	smallCells, mostCells = 1 << 14, 1 << 22
)

// sparse reports whether p is for the revised form.
func (f Form) sparse(p *Problem) bool {
	cells := len(p.Rows) * len(p.Origin)
	if f != ByStructure || cells <= smallCells {
		return f == Sparse
	}
	return cells > min(mostCells, cellsPerEntry*(p.entries()+len(p.Rows)+len(p.Origin)))
}

// Workspace is the scratch memory and the work counter that the linear programs of one thread share.
type Workspace struct {
	// Context ends a solve early.
	Context context.Context
	// Fine keeps cells that are almost surely rounding errors, at some cost in speed.
	Fine bool
	// Loose is set by Bound and Refute if their proof took a reduced cost for zero.
	Loose bool
	// Pivots counts the pivots, and Cells the tableau cells that they covered or that take as long.
	Pivots, Cells int64
	// LastCell is the value of Cells at which Optimise gives up as Stalled.
	LastCell int64

	form        Form
	column      []float64
	keys        []float64
	rows        []int32 // of the tableau, in the width that the assembly reads
	flips       []colIndex
	reduced     []float64
	renumber    []Variable
	keptRows    []rowIndex
	keptColumns []colIndex
	random      *rand.Rand
	sparse      *sparseWork
}

// NewWorkspace returns a workspace for linear programs of that form.
func NewWorkspace(form Form) *Workspace {
	random := rand.New(rand.NewPCG(1, 2))
	return &Workspace{Context: context.Background(), LastCell: math.MaxInt64, form: form, random: random}
}

func (w *Workspace) reserve(variables int) {
	w.column, w.keys = resized(w.column, variables+lanes), resized(w.keys, variables+lanes)
	w.rows, w.reduced = resized(w.rows, variables+1), resized(w.reduced, variables)
	w.renumber = resized(w.renumber, variables)
}

// goesOn reports whether the revised form may make its nth pivot.
func (w *Workspace) goesOn(n int) bool {
	return w.Cells < w.LastCell && (n%32 != 31 || w.Context.Err() == nil)
}

// frame is what the two forms have in common.
type frame struct {
	*Problem
	// Lower and Upper are the variables' bounds; change them with SetBounds.
	Lower, Upper []float64

	work *Workspace
	age  int // pivots since the basis was worked out from the problem
}

// Age returns the number of pivots since the basis was last worked out afresh.
func (f *frame) Age() int { return f.age }

// method is a form of the simplex method.
type method interface {
	// SetBounds changes a variable's bounds. A nonbasic variable follows the bound it rests on.
	SetBounds(v Variable, lower, upper float64)
	// Rebound replaces all bounds, and the rows' weights may have changed too. It keeps the basis.
	Rebound(lower, upper []float64)

	// Dual runs the dual simplex method from optimal reduced costs, for at most limit pivots.
	Dual(cutoff float64, limit int) (Status, Step)
	// Optimise solves the problem from any basis. With Unbounded, the Step is for Ray.
	Optimise(cutoff float64) (Status, Step)
	// Polish follows, from an optimal basis, even those reduced costs that may be mere rounding. That
	// can do no harm, and neighbouring vertices of a linear program may differ by as little.
	Polish()
	// Refactor works the basis out afresh from the problem, as far as it is regular.
	Refactor()

	// Objective returns the objective's value at the basic solution.
	Objective() float64
	// Value returns a variable's value at the basic solution.
	Value(v Variable) float64
	// Basis returns the basic variables and their values, which the caller must not change.
	Basis() ([]Variable, []float64)
	// Penalties returns the least rate at which the objective rises when the basic variable v
	// is pushed down, and up. A way that is closed has a huge rate.
	Penalties(v Variable) (down, up float64)
	// Ray returns the change of each column along the unbounded direction that Optimise found.
	Ray(step Step) []float64

	// Cells returns the memory that a copy takes, in floats.
	Cells() int
	// Droppable returns how many nonbasic columns are fixed.
	Droppable() int

	// rowCosts writes the reduced costs of the rows' variables after step, with the weights times costs.
	rowCosts(into []float64, step Step, costs float64)
}

// LP is a problem with bounds and a basis. The zero value is ready for Copy and Shrink.
type LP struct {
	*frame
	method

	dense   tableau
	revised revised
}

// New returns the linear program of p in which all rows are basic. It copies the bounds, and
// takes the workspace over from any earlier program and its copies.
func New(p *Problem, lower, upper []float64, work *Workspace) *LP {
	work.reserve(len(lower))
	t := new(LP)
	t.use(work.form.sparse(p))
	t.Problem, t.work = p, work
	if t.Sparse() {
		t.revised.start(lower, upper)
	} else {
		t.dense.start(lower, upper)
	}
	return t
}

func (t *LP) use(sparse bool) {
	if sparse {
		t.frame, t.method = &t.revised.frame, &t.revised
	} else {
		t.frame, t.method = &t.dense.frame, &t.dense
	}
}

// Sparse reports whether t is in the revised form.
func (t *LP) Sparse() bool { return t.frame == &t.revised.frame }

// Restart gives up the basis of the revised form for the one in which all rows are basic.
func (t *LP) Restart() {
	t.revised.forget()
	t.Rebound(t.Lower, t.Upper)
}

// Copy makes t equal to from. They share the problem.
func (t *LP) Copy(from *LP) {
	if t.use(from.Sparse()); t.Sparse() {
		t.revised.copy(&from.revised)
	} else {
		t.dense.copy(&from.dense)
	}
}

// Shrink makes t the part of from that can still change, with the same basis, which must be
// feasible. It writes the value of each dropped column into fixed, by origin. The problem that t
// gets lasts until t is next shrunk into.
func (t *LP) Shrink(from *LP, fixed []float64) {
	if t.use(from.Sparse()); !t.Sparse() {
		t.dense.shrink(&from.dense, fixed)
		return
	}
	t.revised.shrink(&from.revised, fixed)
	if !t.work.form.sparse(t.Problem) {
		t.dense.expand(&t.revised)
		t.use(false)
	}
}
