// Package highs solves subproblems with HiGHS, whose C API it binds at run time.
//
// HiGHS works within tolerances, so none of its solutions is taken on trust: see check.go.
//
// References: Huangfu and Hall, "Parallelizing the dual revised simplex method", Mathematical
// Programming Computation 10 (2018); https://highs.dev.
package highs

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/sourcegraph/conc/panics"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

// Open returns a solver for p. The options must have passed CheckOptions.
func Open(p *program.Program, options map[string]string) (solver.Solver, error) {
	lib, err := load()
	if err != nil {
		return nil, err
	}
	if p.Tight().Model == nil {
		return solver.Hopeless{}, nil
	}
	t := &thread{program: p, calls: make(chan *call)}
	go t.serve(newSession(lib, p, options))
	return t, nil
}

// MayNeverEnd reports whether p has an integer variable that is free, or has a bound beyond 32 bits.
// On such programs HiGHS has been seen to loop without ever asking whether to stop, which takes a
// core for as long as the process lives.
func MayNeverEnd(p *program.Program) bool {
	vast := func(bound float64) bool { return math.Abs(bound) > math.MaxInt32 && !math.IsInf(bound, 0) }
	_, free := p.Tight().FreeInteger()
	return free || slices.ContainsFunc(p.Tight().Columns, func(c program.Column) bool {
		return c.Integer && (vast(c.Lower) || vast(c.Upper))
	})
}

// thread keeps HiGHS on a thread of its own. Presolve and parts of the root node never ask
// whether to stop; this way Solve returns at once all the same, and leaves HiGHS to wind down.
type thread struct {
	program *program.Program
	calls   chan *call
}

// call is one subproblem on its way to the thread and back.
type call struct {
	ctx     context.Context
	request solver.Request

	done   chan struct{}
	result solver.Result
	err    error
	// panicked is raised again on the caller's goroutine, where it fails only that run.
	panicked *panics.Recovered

	mutex      sync.Mutex
	incumbents [][]float64
}

func (t *thread) serve(s *session) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer s.close()
	for c := range t.calls {
		c.panicked = panics.Try(func() { c.result, c.err = s.solve(c) })
		close(c.done)
	}
}

func (t *thread) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	// The thread may outlast this call, after which the caller is free to reuse its slices.
	r.Weights, r.Lower, r.Upper, r.Columns = slices.Clone(r.Weights), slices.Clone(r.Lower), slices.Clone(r.Upper),
		slices.Clone(r.Columns)
	c := &call{ctx: ctx, request: r, done: make(chan struct{})}
	select {
	case t.calls <- c:
	case <-ctx.Done():
		return solver.Result{}, ctx.Err()
	}
	select {
	case <-c.done:
		if c.panicked != nil {
			panic(c.panicked)
		}
	case <-ctx.Done():
	}
	c.passIncumbents(t.program)
	if err := ctx.Err(); err != nil {
		return solver.Result{}, err
	}
	c.result.Unproved = c.result.Status != solver.Unbounded
	return c.result, c.err
}

func (t *thread) Close() { close(t.calls) }

func (c *call) stopped() bool { return c.ctx.Err() != nil }

func (c *call) improved(x []float64) {
	if c.request.Found == nil {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.incumbents = append(c.incumbents, slices.Clone(x))
}

func (c *call) passIncumbents(p *program.Program) {
	c.mutex.Lock()
	incumbents := c.incumbents
	c.mutex.Unlock()
	for _, x := range incumbents {
		if candidate, err := p.Accept(x[:len(p.Columns)]); err == nil {
			c.request.Found(candidate)
		}
	}
}
