package mip

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

// vertexGap is how far, relatively, an exact vertex may lie above the optimum that the tableau
// shows for it, and still count as that optimum.
const vertexGap = 1e-8

// Where only its margin for rounding keeps a proof from closing a node, the search branches on columns
// that are already whole, and would try every value of those that do not matter. After mostBlind such
// branches it takes the node for a tie.
const mostBlind = 64

// choose returns the branch to take at a node, or false if the node is finished.
func (s *search) choose(t *lp, state nodeState) (branch, bool) {
	var b branch
	if state == solved {
		b = s.bestBranch(t)
	} else {
		b = s.anyBranch(t)
	}
	if b.column >= 0 {
		return b, true
	}
	candidate := s.offerSolution(t)
	if state == solved && s.bound(t) == closed {
		return b, false
	}
	b = s.anyBranch(t)
	if b.column >= 0 {
		if s.blind++; s.blind > mostBlind && state == solved && !s.goal.whole && s.reaches(t, s.goal.best) {
			s.confirm(t)
			return b, false
		}
		return b, true
	}
	switch {
	case s.solver.relaxation.continuousColumns > 0:
		s.settleContinuous(t, state, candidate)
	case state == solved:
		s.offerSolution(t) // bound has just fixed the last columns, perhaps elsewhere
	}
	return b, false
}

// reaches reports whether c, which may be nil, is as good as the optimum that the solved node t shows.
func (s *search) reaches(t *lp, c *program.Candidate) bool {
	return c != nil && s.goal.value(c)-t.Objective() <= vertexGap*max(1, math.Abs(t.Objective()))
}

// values returns the node's solution in the program's columns.
func (s *search) values(t *lp) []float64 {
	x := slices.Clone(s.fixed)
	for v, origin := range t.Origin {
		x[origin] = min(max(t.Value(simplex.Variable(v)), t.Lower[v]), t.Upper[v])
	}
	return s.solver.relaxation.unscale(x)
}

// offerSolution offers the node's solution to the goal, and returns it if the exact model accepts it.
// Beside a large coefficient a row can look tight that is not, so that the vertex taken for the solution
// lies outside the request's bounds. That one is no answer, and its cutoff would hide the true one.
func (s *search) offerSolution(t *lp) *program.Candidate {
	candidate, err := s.solver.program.Accept(s.values(t))
	if program.IsPrecision(err) {
		s.err = err
	}
	if err != nil || s.solver.program.Delicate() && s.goal.strays(candidate) {
		return nil
	}
	s.goal.offer(candidate)
	return candidate
}

// settleContinuous finishes a node whose integer columns are all fixed, but for which there is
// no proof that it holds nothing better. What is left is a linear program, solved exactly if the
// allowance reaches, and else to a tolerance.
func (s *search) settleContinuous(t *lp, state nodeState, candidate *program.Candidate) {
	if s.settle(t) {
		return
	}
	if s.solver.relaxation.discrete {
		s.solveRest(t)
		return
	}
	reached := func() bool { return state == solved && s.reaches(t, candidate) }
	s.unproved = true
	if reached() {
		return
	}
	state = s.repair(t)
	if state == closed {
		return
	}
	candidate = s.offerSolution(t)
	if !reached() && !s.stopped() {
		s.insist(t)
	}
}

// solveRest gives the linear program to a solver of its own. With the integer columns gone from
// the rows, a large coefficient can no longer turn their tolerance into a real amount.
func (s *search) solveRest(t *lp) {
	const presolveCells = 1000 // for each entry
	s.work.Cells += presolveCells * s.solver.relaxation.entries
	m := *s.solver.tight.Model
	m.Variables = slices.Clone(m.Variables)
	for j, x := range s.values(t) {
		if v := &m.Variables[j]; v.Integer {
			narrow(v, wholeOr(x, -1), wholeOr(x, 1))
		}
	}
	rest := newSolver(s.solver.program, program.Tighten(&m), s.solver.settings, 0)
	result, err := rest.Solve(s.work.Context, s.goal.request)
	s.unproved = s.unproved || result.Unproved
	switch {
	case err != nil:
		s.err = err
	case result.Status == solver.Optimal:
		s.goal.offer(result.Best)
	case result.Status == solver.Unbounded:
		s.ray, s.err = result.Ray, errRay
	}
}
