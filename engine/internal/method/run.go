// Package method holds the ways to a front, one for each file. A method contains only its
// mathematics: it sees a program with minimised objectives and reaches solvers through a Run.
package method

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// Outcome is what a method found. If the method also returns an error, the context's included,
// the outcome is partial and holds what was found until then. Without an error, an outcome with
// no points and no rays means infeasible.
type Outcome struct {
	// Points are in no particular order.
	Points []Found
	// Segments are in the order of the first objective, and so are the points that come with them.
	Segments []Segment
	// Rays are directions in the scaled objectives.
	Rays [][]model.Number
	// Unbounded means that there is no front to list: Rays say why.
	Unbounded bool
	// Notes are whole sentences for the user.
	Notes []string
}

// Found is a point of an outcome.
type Found struct {
	*program.Candidate
	// Proven is false if a point not yet found might dominate this one.
	Proven bool
}

// Run is a program with one solver for each thread. One goroutine uses it at a time; Each
// spreads work over the threads.
type Run struct {
	Program *program.Program
	// Report takes the number of points so far and the finished share of the work (0 if
	// unknown). It is never nil, cheap, and safe for concurrent use.
	Report func(points int, done float64)

	open  solver.Open
	seats []*seat
}

// seat holds a solver that is opened on first use.
type seat struct{ solver solver.Solver }

// NewRun returns a run that must be closed.
func NewRun(p *program.Program, open solver.Open, threads int) *Run {
	r := &Run{Program: p, Report: func(int, float64) {}, open: open}
	for range max(1, threads) {
		r.seats = append(r.seats, &seat{})
	}
	return r
}

// For returns a run like r on another program, such as r's with more rows. It must be closed.
func (r *Run) For(p *program.Program) *Run {
	other := NewRun(p, r.open, len(r.seats))
	other.Report = r.Report
	return other
}

// Quiet returns a view of r that reports no progress, for a method used as a step of another.
func (r *Run) Quiet() *Run {
	quiet := *r
	quiet.Report = func(int, float64) {}
	return &quiet
}

// Close releases the solvers.
func (r *Run) Close() {
	for _, s := range r.seats {
		if s.solver != nil {
			s.solver.Close()
			s.solver = nil
		}
	}
}

// Threads returns how many workers Each starts.
func (r *Run) Threads() int { return len(r.seats) }

// Solve solves a subproblem on the run's first solver.
func (r *Run) Solve(ctx context.Context, request solver.Request) (solver.Result, error) {
	if err := ctx.Err(); err != nil {
		return solver.Result{}, err
	}
	s := r.seats[0]
	var result solver.Result
	err := Guard(func() (err error) {
		if s.solver == nil {
			s.solver, err = r.open(r.Program)
			if err != nil {
				return err
			}
		}
		result, err = s.solver.Solve(ctx, request)
		return err
	})
	return result, err
}

// Each calls work once on every thread, with a run of one solver, and waits for all.
// The first error or panic ends the others' context and is returned.
func (r *Run) Each(ctx context.Context, work func(ctx context.Context, worker *Run) error) error {
	if len(r.seats) == 1 {
		return Guard(func() error { return work(ctx, r) })
	}
	group, ctx := errgroup.WithContext(ctx)
	for i := range r.seats {
		worker := *r
		worker.seats = r.seats[i : i+1]
		group.Go(func() error {
			return Guard(func() error { return work(ctx, &worker) })
		})
	}
	return group.Wait()
}

// EachOf calls work for 0 to n-1, spread over the threads, and stops at the first error.
func (r *Run) EachOf(ctx context.Context, n int, work func(ctx context.Context, worker *Run, i int) error) error {
	var next atomic.Int64
	return r.Each(ctx, func(ctx context.Context, worker *Run) error {
		for {
			i := int(next.Add(1)) - 1
			if i >= n {
				return nil
			}
			if err := work(ctx, worker, i); err != nil {
				return err
			}
		}
	})
}
