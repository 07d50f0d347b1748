// Package mip is the embedded solver: a depth-first branch and bound on a dense simplex tableau
// that stays warm from one subproblem to the next. It is for the thousands of small, nearly equal
// subproblems of a front, not for large sparse models.
//
// It discards a node only on a proof from the model's own numbers (see package simplex), and
// accepts a solution only from the exact model. So rounding errors cost time, never a point.
package mip

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

const (
	// maxCells is the largest tableau (32 MB).
	maxCells = 1 << 22
	// budget is the work, in tableau cells, after which a subproblem counts as too hard; a pivot
	// counts as pivotOverhead cells more than it has.
	budget        = 1 << 35
	pivotOverhead = 2000
	// wornAge is the number of pivots, for each row, after which the root is refactorised.
	wornAge = 30
)

// Settings steer the solver.
type Settings struct {
	// Patient makes it go on where it would otherwise give up with solver.ErrTooHard.
	Patient bool
}

var errNumerical = errors.New("the embedded solver cannot settle a subproblem within the precision of its arithmetic; " +
	"rescale rows or variables whose numbers differ by many orders of magnitude, or use HiGHS")

// Solver implements solver.Solver.
type Solver struct {
	program    *program.Program
	settings   Settings
	relaxation *relaxation
	work       *simplex.Workspace
	root       *simplex.Tableau
	// lower and upper are the root's bounds for the current request.
	lower, upper []float64
	search       search
	meanNodes    average
}

// Open returns a solver for p, or solver.ErrTooHard if p's tableau would be too large.
func Open(p *program.Program, settings Settings) (solver.Solver, error) {
	s, err := newSolver(p, p.Columns, settings)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// newSolver returns a solver for p with the given bounds on its columns.
func newSolver(p *program.Program, columns []program.Column, settings Settings) (*Solver, error) {
	r := relax(p, columns)
	if rows, columns := len(r.problem.Rows), len(r.problem.Origin); rows*columns > maxCells {
		return nil, fmt.Errorf("%w (%d rows and %d variables)", solver.ErrTooHard, rows, columns)
	}
	s := &Solver{program: p, settings: settings, relaxation: r, work: simplex.NewWorkspace(len(r.lower))}
	s.work.Fine = !r.discrete
	s.root = simplex.New(r.problem, r.lower, r.upper, s.work)
	s.search = newSearch(s)
	return s, nil
}

// Close implements solver.Solver; there is nothing to release.
func (s *Solver) Close() {}

// Solve implements solver.Solver.
func (s *Solver) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	s.work.Context = ctx
	if !s.setBounds(r) {
		return solver.Result{Status: solver.Infeasible}, nil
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
	if root.status == simplex.Unbounded {
		return s.unbounded(ctx, r, s.root.Ray(root.step))
	}
	s.search.effortBefore = s.search.effort()
	if err := s.conclude(goal, root); err != nil {
		return solver.Result{}, err
	}
	if goal.best == nil {
		return solver.Result{Status: solver.Infeasible}, nil
	}
	return solver.Result{Status: solver.Optimal, Best: goal.best}, nil
}

type rootResult struct {
	status simplex.Status
	step   simplex.Step
}

// solveRoot solves the relaxation within the request's bounds, from the basis it last had.
func (s *Solver) solveRoot(g *goal) rootResult {
	s.root.Rebound(s.lower, s.upper)
	if s.root.Age() > wornAge*len(s.root.Rows) {
		s.root.Refactor()
	}
	status, step := s.root.Optimise(g.cutoff + cutoffSlack)
	if status == simplex.Optimal && s.work.Fine {
		s.root.Polish()
	}
	return rootResult{status, step}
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

// unbounded concludes from a ray of the relaxation. With rational data it is a ray of the
// integer program too, provided that has a solution at all.
func (s *Solver) unbounded(ctx context.Context, r solver.Request, direction []float64) (solver.Result, error) {
	ray, err := s.program.Ray(s.relaxation.unscale(direction))
	slope := 0.0
	for i := range ray {
		slope += r.Weights[i] * ray[i].Float64()
	}
	if err != nil || slope >= 0 {
		return solver.Result{}, errNumerical
	}
	r.Weights, r.Cutoff = make([]float64, len(r.Weights)), nil
	if result, err := s.Solve(ctx, r); err != nil || result.Status == solver.Infeasible {
		return result, err
	}
	return solver.Result{Status: solver.Unbounded, Ray: ray}, nil
}
