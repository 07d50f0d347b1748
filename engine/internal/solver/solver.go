// Package solver is the one interface between the methods and the solvers: minimise a weighted
// sum of the objectives within bounds on them.
package solver

import (
	"context"
	"errors"
	"math"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// Solver solves subproblems of one program, one at a time, and may stay warm between them.
type Solver interface {
	// Solve returns an error, and no verdict, if it failed or ctx ended (then ctx.Err()).
	Solve(ctx context.Context, r Request) (Result, error)
	Close()
}

// Open makes a Solver for a program.
type Open func(*program.Program) (Solver, error)

// Hopeless is the solver of a program that presolve has proved infeasible.
type Hopeless struct{}

// Solve implements Solver.
func (Hopeless) Solve(context.Context, Request) (Result, error) {
	return Result{Status: Infeasible}, nil
}

// Close implements Solver.
func (Hopeless) Close() {}

// ErrTooHard is the embedded solver's answer when a subproblem has used up its memory or, if it was
// given one, its budget of work.
var ErrTooHard = errors.New(`a subproblem is too hard for the embedded solver; install HiGHS and use solver "auto"`)

// Request is a subproblem, in the program's scaled and minimised objectives.
type Request struct {
	// Weights has one factor for each objective. The optimum is exact if they are whole, only
	// discrete objectives have one, and the weighted values stay below program.MaxExact.
	// Otherwise it may be marked Unproved.
	Weights []float64
	// Exact, if not nil, holds the weights of which Weights are only the nearest floats.
	Exact []model.Number
	// Lower and Upper bound the objectives inclusively, and may be nil or hold infinities.
	// They hold exactly for discrete objectives, and to about nine digits for the others.
	Lower, Upper []float64
	// Cutoff, if not nil, says that no weighted sum above it is of interest, so that a solver may
	// answer Infeasible if there is none at or below it. A solver may also ignore it.
	Cutoff *float64
	// Gap, if positive, lets a solver that finds the subproblem hard settle for a weighted sum that is at
	// most so much above the least. It then sets Result.Near.
	Gap float64
	// Rough says that a verdict to about nine digits will do, so that none need be proved exactly.
	Rough bool
	// Columns narrows the bounds of some columns.
	Columns []ColumnBounds
	// Found, if not nil, is called before Solve returns with feasible solutions met on the way.
	// They need not lie within the bounds of the request.
	Found func(*program.Candidate)
}

// ColumnBounds confines a column, on top of its own bounds.
type ColumnBounds struct {
	Column       int
	Lower, Upper float64
}

// Bounds returns the bounds on objective i, with infinities for those that are missing.
func (r *Request) Bounds(i int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if r.Lower != nil {
		lower = r.Lower[i]
	}
	if r.Upper != nil {
		upper = r.Upper[i]
	}
	return lower, upper
}

// Weight returns the exact weight of objective i.
func (r *Request) Weight(i int) model.Number {
	if r.Exact != nil {
		return r.Exact[i]
	}
	return model.Float(r.Weights[i])
}

// Weighted returns the exact weighted sum of values, one for each objective.
func (r *Request) Weighted(values []model.Number) (sum model.Number) {
	for i, v := range values {
		sum = sum.Add(v.Mul(r.Weight(i)))
	}
	return sum
}

// Descends reports whether the weighted sum falls along a ray that keeps the objectives' bounds.
func (r *Request) Descends(ray []model.Number) bool {
	for i, change := range ray {
		lower, upper := r.Bounds(i)
		if change.Sign() < 0 && !math.IsInf(lower, -1) || change.Sign() > 0 && !math.IsInf(upper, 1) {
			return false
		}
	}
	return r.Weighted(ray).Sign() < 0
}

// Admits reports whether c lies within the request's bounds on the discrete objectives.
func (r *Request) Admits(p *program.Program, c *program.Candidate) bool {
	for i, v := range c.Point {
		if lower, upper := r.Bounds(i); p.Objectives[i].Discrete && (float64(v) < lower || float64(v) > upper) {
			return false
		}
	}
	return true
}

// Status is a solver's verdict. The zero value is none.
type Status int

// The verdicts.
const (
	Optimal Status = iota + 1
	Infeasible
	// Unbounded implies that the subproblem is feasible.
	Unbounded
)

// Result is a verdict with its evidence.
type Result struct {
	Status Status
	// Best is set with Optimal.
	Best *program.Candidate
	// Ray is set with Unbounded, by Program.Ray: the change of each scaled objective along a
	// feasible direction in which the weighted sum falls.
	Ray []model.Number
	// Unproved means that an optimum or a claim of infeasibility rests on tolerances, and holds to
	// about nine digits.
	Unproved bool
	// Near means that Best is only known to be within Request.Gap of the optimum.
	Near bool
}
