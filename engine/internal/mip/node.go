package mip

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
)

// nodeState is what evaluating a node has shown.
type nodeState int

const (
	closed    nodeState = iota // proved to hold nothing of interest
	solved                     // the relaxation has an optimum
	undecided                  // the relaxation gave neither an optimum nor a proof
)

// evaluate narrows the bounds of a node, starting from the rows changed, and solves its
// relaxation. from is the branch that made the node, if any.
func (s *search) evaluate(t *lp, changed uint64, from *branch) nodeState {
	if s.stopped() {
		return closed
	}
	cutoff := s.goal.cutoff
	if !s.propagate(t, changed|s.applyCutoff(t)) {
		s.history.learn(t, from, cutoff)
		return closed
	}
	status, step := t.Dual(cutoff+cutoffSlack, 50+len(t.Lower))
	if status == simplex.Optimal {
		s.history.learn(t, from, t.Objective())
		return s.bound(t)
	}
	s.history.learn(t, from, cutoff)
	if s.refute(t, status, step) {
		return closed
	}
	if state := s.repair(t); state != solved {
		return state
	}
	return s.bound(t)
}

// bound closes a solved node if its bound is above the cutoff, and otherwise narrows it by that.
func (s *search) bound(t *lp) nodeState {
	cutoff := s.goal.cutoff
	if math.IsInf(cutoff, 1) {
		return solved
	}
	bound, reduced := t.Bound()
	switch loose := s.work.Loose; {
	case bound > cutoff && !loose:
		return closed
	case bound > s.goal.tie(): // as good as proved, or as good as the best solution
		s.confirm(t)
		return closed
	case loose && s.allowance() > 0: // better no fixing than one that cannot be confirmed
		return solved
	case loose:
		s.unproved = true
	}
	s.fixByReducedCost(t, reduced, cutoff-bound)
	return solved
}

// refute reports whether the status and step of a solve close the node.
func (s *search) refute(t *lp, status simplex.Status, step simplex.Step) bool {
	if !t.Refute(status, step, s.goal.cutoff) {
		return false
	}
	if s.work.Loose {
		s.confirm(t)
	}
	return true
}

// propagate narrows a node's bounds and reports whether it may still hold a solution.
func (s *search) propagate(t *lp, changed uint64) bool {
	p := &s.propagator
	longest := len(t.Origin)
	if !s.solver.relaxation.general {
		longest /= 2 // of a dense row of binaries, reduced costs tell as much at less cost
	}
	if !p.run(t.Problem, t.Lower, t.Upper, changed, longest) {
		return false
	}
	for _, v := range p.narrowed {
		t.SetBounds(v, t.Lower[v], t.Upper[v])
	}
	return true
}

// applyCutoff bounds the row of the only objective by the cutoff, and returns the row if that moves it.
func (s *search) applyCutoff(t *lp) uint64 {
	if s.goal.only < 0 {
		return 0
	}
	i := slices.IndexFunc(t.Rows, func(r simplex.Row) bool { return r.Weight != 0 })
	v := t.RowVariable(i)
	if upper := s.goal.cutoff / t.Rows[i].Weight; upper < t.Upper[v] && upper >= t.Lower[v] {
		t.SetBounds(v, t.Lower[v], upper)
		return simplex.RowBit(i)
	}
	return 0
}

// repair solves a node again from a fresh tableau, after a verdict that could not be proved.
func (s *search) repair(t *lp) nodeState {
	t.Refactor()
	// Without a cutoff, so that a node whose bound lies too near it for a proof has a solution to branch on.
	status, step := t.Optimise(math.Inf(1))
	switch {
	case status == simplex.Optimal:
		return solved
	case s.refute(t, status, step):
		return closed
	case status == simplex.Infeasible && s.solver.relaxation.continuousColumns > 0 && !s.solver.relaxation.discrete:
		s.confirm(t)
		return closed
	case s.settle(t):
		return closed
	default:
		return undecided
	}
}

// fixByReducedCost narrows each integer column to where it raises the bound by at most gap.
func (s *search) fixByReducedCost(t *lp, reduced []float64, gap float64) {
	lowers, uppers := t.Lower[:len(reduced)], t.Upper[:len(reduced)]
	for v, d := range reduced {
		lower, upper := lowers[v], uppers[v]
		if math.Abs(d)*(upper-lower) > gap && s.integer[t.Origin[v]] {
			reach := wholeSteps(gap, d)
			if reach < maxBound {
				if d > 0 {
					upper = min(upper, lower+reach)
				} else {
					lower = max(lower, upper-reach)
				}
				t.SetBounds(simplex.Variable(v), lower, upper)
			}
		}
	}
}
