package mip

// The root's basis carries over from one subproblem to the next, and as a rule a few pivots mend it.
// But a sparse basis that is far from the new optimum is worse than none, since the pivots from a basis
// of rows alone touch next to nothing. So the old basis gets as much work as a fresh start has lately
// taken, and is then given up.

import "github.com/ecofront/ecofront/engine/internal/mip/simplex"

// wornAge is the number of pivots, for each row, after which the root is refactorised.
const wornAge = 30

type rootResult struct {
	status simplex.Status
	step   simplex.Step
}

// solveRoot solves the relaxation within the request's bounds.
func (s *Solver) solveRoot(g *goal) (root rootResult) {
	s.root.Rebound(s.lower, s.upper)
	if s.root.Age() > wornAge*len(s.root.Rows) {
		s.root.Refactor()
	}
	if s.root.Sparse() {
		root = s.optimiseSparseRoot(g)
	} else {
		root.status, root.step = s.root.Optimise(g.cutoff + cutoffSlack)
	}
	if root.status == simplex.Optimal && s.work.Fine {
		s.root.Polish()
	}
	return root
}

func (s *Solver) optimiseSparseRoot(g *goal) (root rootResult) {
	// One objective under bounds on the others has dense rows in its basis, and takes longer than a sum.
	own, other := &s.freshStarts[0], &s.freshStarts[1]
	if g.only >= 0 {
		own, other = other, own
	}
	if own.count+other.count > 0 {
		usual := own.mean
		if own.count == 0 {
			usual = other.mean
		}
		last := s.work.LastCell
		s.work.LastCell = min(last, s.work.Cells+max(int64(usual), leastWarmCells))
		root.status, root.step = s.root.Optimise(g.cutoff + cutoffSlack)
		s.work.LastCell = last
		if root.status != simplex.Stalled || s.work.Context.Err() != nil {
			return root
		}
		s.root.Restart()
	}
	before := s.work.Cells
	root.status, root.step = s.root.Optimise(g.cutoff + cutoffSlack)
	own.add(float64(s.work.Cells - before))
	return root
}

// leastWarmCells is the work that an old basis always gets.
const leastWarmCells = 1 << 20
