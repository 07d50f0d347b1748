package mip

import (
	"fmt"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

// lp is the linear program of a node, and the seam to the simplex method: no other file names the
// tableau, and all speak of variables, never of its rows or columns. The search reads the Problem,
// Lower and Upper; propagation also narrows those two in place, and then calls SetBounds. It
//
//   - changes a node with SetBounds and Rebound, and makes one with Copy or Shrink;
//   - solves it with Dual, Optimise and Polish, and starts afresh with Refactor;
//   - is guided by Objective, Value, Basis, Penalties and Ray, which it never trusts;
//   - discards a node only by Bound or Refute, which are proofs;
//   - steers its effort by Cells, Age, Droppable and the counts of the Workspace.
type lp = simplex.Tableau

// maxCells is the largest tableau (32 MB).
const maxCells = 1 << 22

// newLP returns the root of the relaxation, with the workspace that all its nodes share.
func newLP(r *relaxation) (*lp, *simplex.Workspace, error) {
	if rows, columns := len(r.problem.Rows), len(r.problem.Origin); rows*columns > maxCells {
		return nil, nil, fmt.Errorf("%w (%d rows and %d variables)", solver.ErrTooHard, rows, columns)
	}
	work := simplex.NewWorkspace(len(r.lower))
	work.Fine = !r.discrete
	return simplex.New(r.problem, r.lower, r.upper, work), work, nil
}
