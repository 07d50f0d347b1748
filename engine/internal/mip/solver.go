// Package mip is the embedded solver: a depth-first branch and bound on a simplex method that stays
// warm from one subproblem to the next. It is for the thousands of nearly equal subproblems of a
// front, not for a single hard one.
//
// It discards a node on a proof from the model's own numbers (see package simplex) or in exact
// arithmetic (see exactly.go), and accepts a solution only from the exact model. A verdict that had
// to rest on anything else is marked as unproved.
package mip

import (
	"context"
	"errors"
	"math"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	// budget is the work, in tableau cells, after which a subproblem counts as too hard; a pivot
	// counts as pivotOverhead cells more than it has.
	budget, briefBudget = 1 << 35, 1 << 29
	pivotOverhead       = 2000
)

// Settings steer the solver.
type Settings struct {
	// Patient makes it go on where it would otherwise give up with solver.ErrTooHard.
	Patient bool
	// Brief makes it give up far sooner, for a second opinion that must not hold up the first.
	Brief bool
	Forced
}

// Forced overrides what the solver would choose by the model's structure, for tests.
type Forced struct {
	Form simplex.Form
	// Cuts gives cuts to every subproblem that branches, and keeps them.
	Cuts bool
}

var errNumerical = errors.New(
	"the embedded solver cannot settle a subproblem within the precision of its arithmetic; " +
		"rescale rows or variables whose numbers differ by many orders of magnitude, or use HiGHS")

// Solver implements solver.Solver.
type Solver struct {
	program    *program.Program
	tight      *program.Tight
	settings   Settings
	relaxation *relaxation
	work       *simplex.Workspace
	root       *lp
	// lower and upper are the root's bounds for the current request.
	lower, upper []float64
	search       search
	meanNodes    average
	cutting      cutting
	// freshStarts is the work of a sparse root without a basis, for sums and for single objectives.
	freshStarts [2]average
	// creeping is set while subproblems that stall in floats are settled by the exact solver, which
	// has at least reserve steps for each.
	creeping bool
	reserve  int64
}

// Open returns a solver for p. Like a solver.Open it has an error, but never fails.
func Open(p *program.Program, settings Settings) (solver.Solver, error) {
	steps := int64(firstSteps)
	if p.Delicate() {
		steps = firstDelicateSteps
	}
	return newSolver(p, p.Tight(), settings, steps), nil
}

// newSolver returns a solver for the objectives of p within tight, with an allowance of steps.
func newSolver(p *program.Program, tight *program.Tight, settings Settings, steps int64) solver.Solver {
	if tight.Model == nil {
		return solver.Hopeless{}
	}
	r := relax(p, tight)
	root, work := newLP(r, settings.Form)
	s := &Solver{program: p, tight: tight, settings: settings, relaxation: r, work: work, root: root}
	s.search = newSearch(s)
	switch {
	case settings.Cuts:
	case r.discrete && r.continuousColumns > 0:
		s.cutting.after = firstCutNodes
	case r.wide: // propagation narrows whole amounts, and settles much without cuts
		s.cutting.after = firstNodes
	default:
		s.cutting.after = math.MaxInt64
	}
	s.search.credit, s.reserve = steps, steps
	return s
}

// Close implements solver.Solver; there is nothing to release.
func (s *Solver) Close() {}

// Solve implements solver.Solver.
func (s *Solver) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	s.work.Context = ctx
	if !s.setBounds(r) {
		return solver.Result{Status: solver.Infeasible}, nil
	}
	if !s.settings.Patient {
		s.work.LastCell = s.work.Cells + s.search.budget + 1
	}
	goal := newGoal(s.program, r)
	s.relaxation.weigh(goal)
	root := s.solveRoot(goal)
	if root.status == simplex.Unbounded && s.root.Age() > 0 {
		s.root.Refactor()
		root = s.solveRoot(goal)
	}
	if err := ctx.Err(); err != nil {
		return solver.Result{}, err
	}
	if s.work.Cells >= s.work.LastCell {
		return solver.Result{}, solver.ErrTooHard
	}
	search := &s.search
	search.goal, search.err, search.unproved, search.blind, search.effortBefore = goal, nil, false, 0, search.effort()
	var err error
	if root.status == simplex.Unbounded {
		err = s.followRay(root.step)
	} else {
		err = s.conclude(goal, root)
	}
	search.earn()
	switch {
	case errors.Is(err, errRay):
		return s.unbounded(ctx, r, search.ray)
	case err != nil:
		return solver.Result{}, err
	case goal.best == nil:
		return solver.Result{Status: solver.Infeasible, Unproved: search.unproved}, nil
	}
	return solver.Result{Status: solver.Optimal, Best: goal.best, Unproved: search.unproved, Near: goal.settled}, nil
}

// setBounds combines the model's bounds with the request's, and reports whether they leave room.
func (s *Solver) setBounds(r solver.Request) bool {
	x := s.relaxation
	s.lower, s.upper = append(s.lower[:0], x.lower...), append(s.upper[:0], x.upper...)
	narrow := func(v int, whole bool, scale, lower, upper float64) {
		if whole {
			lower, upper = math.Ceil(lower), math.Floor(upper)
		}
		s.lower[v], s.upper[v] = max(s.lower[v], lower*scale), min(s.upper[v], upper*scale)
	}
	for _, b := range r.Columns {
		narrow(b.Column, s.program.Columns[b.Column].Integer, 1/x.columnScale[b.Column], b.Lower, b.Upper)
	}
	for i, o := range s.program.Objectives {
		lower, upper := r.Bounds(i)
		narrow(int(x.problem.RowVariable(i)), o.Discrete, x.objectiveScale[i], lower, upper)
	}
	for v, lower := range s.lower {
		if lower > s.upper[v] {
			return false
		}
	}
	return !x.infeasible
}

// followRay returns errRay if the root's ray is one of the exact model too, and otherwise settles the
// subproblem in exact arithmetic.
func (s *Solver) followRay(step simplex.Step) error {
	r := &s.search.goal.request
	ray, err := s.program.Ray(s.relaxation.unscale(s.root.Ray(step)))
	if err == nil && len(r.Columns) == 0 && r.Descends(ray) {
		s.search.ray = ray
		return errRay
	}
	s.search.insist(s.root)
	return s.search.err
}

// unbounded concludes from a ray of the relaxation. With rational data it is a ray of the
// integer program too, provided that has a solution at all.
func (s *Solver) unbounded(ctx context.Context, r solver.Request, ray []model.Number) (solver.Result, error) {
	r.Weights, r.Exact, r.Cutoff = make([]float64, len(r.Weights)), nil, nil
	if result, err := s.Solve(ctx, r); err != nil || result.Status == solver.Infeasible {
		return result, err
	}
	return solver.Result{Status: solver.Unbounded, Ray: ray}, nil
}
