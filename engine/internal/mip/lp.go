package mip

import "github.com/ecofront/ecofront/engine/internal/mip/simplex"

// lp is the linear program of a node, and the seam to the simplex method: all files speak of
// variables, never of the rows or columns of a tableau. The search reads the Problem,
// Lower and Upper; propagation also narrows those two in place, and then calls SetBounds. It
//
//   - changes a node with SetBounds and Rebound, and makes one with Copy or Shrink;
//   - solves it with Dual, Optimise and Polish, and starts afresh with Refactor or Restart;
//   - is guided by Objective, Value, Basis, Penalties and Ray, which it never trusts;
//   - discards a node only by Bound or Refute, which are proofs;
//   - steers its effort by Sparse, Cells, Age, Droppable and the counts of the Workspace.
type lp = simplex.LP

// newLP returns the root of the relaxation, with the workspace that all its nodes share.
func newLP(r *relaxation, form simplex.Form) (*lp, *simplex.Workspace) {
	work := simplex.NewWorkspace(form)
	work.Fine = !r.discrete
	return simplex.New(r.problem, r.lower, r.upper, work), work
}
