package mip

// What floats leave undecided goes to the exact solver: a node that ties with the best solution to
// nine digits, one whose proof is loose or missing, and a subproblem that stalls on variables with
// many values. That solver is slow, so it works on an allowance, which is ample for a small model
// and a small share of the time for a large one. Where the allowance does not reach, the floats'
// verdict stands and is marked unproved; where they have none, the exact solver gets what it needs.

import (
	"errors"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// The allowance, in the exact solver's steps.
const (
	firstSteps, firstDelicateSteps = 1 << 21, 1 << 24
	stepsPerSubproblem             = 1 << 17
	// cellsPerStep is the work in floats that earns a step.
	cellsPerStep = 256
	// stepsPerEntry is less than any node costs, for each entry of the rows.
	stepsPerEntry = 400
	// lastResortSteps is the most for a node that nothing else can settle.
	lastResortSteps = 1 << 30
)

// errRay ends a search that has met an unbounded direction.
var errRay = errors.New("unbounded direction")

// allowance returns the steps that one node may take, or 0 if too few are left to try.
func (s *search) allowance() int64 {
	steps := (s.credit + s.effort()/cellsPerStep) / 2 // half, so that one hard node does not take all
	if steps < stepsPerEntry*s.solver.relaxation.entries || s.goal.request.Rough && !s.solver.relaxation.wide {
		return 0
	}
	return steps
}

// earn adds to the allowance after a subproblem. It stops on a large model with ordinary numbers once
// a verdict rests on floats, since it would only buy proofs for a sample of the others.
func (s *search) earn() {
	const mostSaving = 8 // subproblems, for one node
	large := stepsPerEntry*s.solver.relaxation.entries > mostSaving*stepsPerSubproblem
	s.sampling = s.sampling || s.unproved && large && !s.solver.program.Delicate()
	if !s.sampling {
		s.credit += stepsPerSubproblem
	}
}

// settle finishes the node t in exact arithmetic, and reports whether the allowance sufficed.
func (s *search) settle(t *lp) bool {
	steps := s.allowance()
	if steps == 0 {
		return false
	}
	work, settled := s.exactly(t, steps)
	s.credit -= work
	return settled
}

// confirm is for a node that the floats close without a proof.
func (s *search) confirm(t *lp) {
	if !s.settle(t) {
		s.unproved = true
	}
}

// insist is for a node on which the floats have no verdict.
func (s *search) insist(t *lp) {
	if _, settled := s.exactly(t, lastResortSteps); !settled {
		s.err = errNumerical
	}
}

// exactly offers the goal the best solution of the node t. It reports the steps taken, and whether
// the node is finished, as it also is when the whole search has to end.
func (s *search) exactly(t *lp, steps int64) (work int64, settled bool) {
	if s.err != nil {
		return 0, true
	}
	p := s.solver.program
	verdict, err := exact.Minimise(s.work.Context, s.exactProblem(t), steps)
	if verdict.Best != nil {
		var candidate *program.Candidate
		candidate, s.err = p.Check(program.Sparse(verdict.Best))
		if s.err == nil {
			s.goal.offer(candidate)
		}
	}
	switch {
	case errors.Is(err, exact.ErrTooCostly):
		return verdict.Work, false
	case err != nil:
		s.err = err
	case verdict.Ray != nil:
		s.ray, s.err = p.Image(verdict.Ray), errRay
	}
	return verdict.Work, true
}

// exactProblem states the node t from the presolved model, the request, and the node's bounds on
// integer columns. Nothing else of the floats enters it, but as a hint.
func (s *search) exactProblem(t *lp) exact.Problem {
	m, request := s.solver.tight.Model, &s.goal.request
	node := exact.Problem{Variables: slices.Clone(m.Variables), Rows: slices.Clip(m.Rows), Below: s.goal.below()}
	node.Hint = s.values(t)
	lower, upper := slices.Clone(s.fixed), slices.Clone(s.fixed)
	for v, origin := range t.Origin {
		lower[origin], upper[origin] = t.Lower[v], t.Upper[v]
	}
	for j := range node.Variables {
		if v := &node.Variables[j]; v.Integer {
			narrow(v, wholeOr(lower[j], -1), wholeOr(upper[j], 1))
		}
	}
	for _, b := range request.Columns {
		if v := &node.Variables[b.Column]; !v.Integer {
			narrow(v, model.Float(b.Lower), model.Float(b.Upper))
		}
	}
	var sums [][]model.Term
	var weights []model.Number
	for i, o := range s.solver.program.Objectives {
		least, most := request.Bounds(i)
		node.Rows = append(node.Rows, model.Row{Terms: o.Terms, Lower: model.Float(least), Upper: model.Float(most)})
		sums, weights = append(sums, o.Terms), append(weights, request.Weight(i))
	}
	node.Costs = exact.Combined(len(m.Variables), sums, weights)
	return node
}

// wholeOr returns a bound as it is if floats hold it exactly, and else the infinity of that sign.
func wholeOr(bound float64, sign int) model.Number {
	if math.Abs(bound) > program.MaxExact {
		return model.Inf(sign)
	}
	return model.Float(bound)
}

func narrow(v *model.Variable, lower, upper model.Number) {
	v.Lower, v.Upper = exact.Larger(v.Lower, lower), exact.Smaller(v.Upper, upper)
}
