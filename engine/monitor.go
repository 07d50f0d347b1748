package engine

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// monitor counts subproblems and passes progress and the log to the caller, one call at a time.
type monitor struct {
	program  *program.Program
	progress func(Progress)
	log      func(Subproblem)

	subproblems atomic.Int64
	mutex       sync.Mutex
}

func (m *monitor) count() int { return int(m.subproblems.Load()) }

func (m *monitor) report(points int, done float64) {
	if m.progress == nil {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.progress(Progress{Points: points, Subproblems: m.count(), Done: done})
}

// watch returns open with every subproblem counted and logged under the solver's name.
func (m *monitor) watch(name Solver, open solver.Open) solver.Open {
	return func(p *program.Program) (solver.Solver, error) {
		s, err := open(p)
		if err != nil {
			return nil, err
		}
		return &watchedSolver{Solver: s, name: name, monitor: m}, nil
	}
}

type watchedSolver struct {
	solver.Solver
	name    Solver
	monitor *monitor
}

func (w *watchedSolver) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	m := w.monitor
	m.subproblems.Add(1)
	if m.log == nil {
		return w.Solver.Solve(ctx, r)
	}
	start := time.Now()
	result, err := w.Solver.Solve(ctx, r)
	entry := m.describe(r, result.Best)
	entry.Solver, entry.Duration = string(w.name), time.Since(start)
	switch {
	case err != nil && ctx.Err() != nil:
		entry.Outcome = "interrupted"
	case err != nil:
		entry.Outcome = "failed"
	default:
		entry.Outcome = outcomeNames[result.Status]
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.log(entry)
	return result, err
}

var outcomeNames = map[solver.Status]string{solver.Optimal: "optimal", solver.Infeasible: "infeasible",
	solver.Unbounded: "unbounded"}

// describe puts a request into the user's terms. A method's own further objectives, which
// follow the user's, are left out.
func (m *monitor) describe(r solver.Request, best *program.Candidate) Subproblem {
	var entry Subproblem
	for i := range min(len(m.program.Objectives), len(r.Weights)) {
		o := &m.program.Objectives[i]
		lower, upper := r.Bounds(i)
		from, to := o.Value(model.Float(lower)), o.Value(model.Float(upper))
		if o.Step.Sign() < 0 {
			from, to = to, from
		}
		entry.Weights = append(entry.Weights, model.Float(r.Weights[i]).Div(o.Step).Float64())
		entry.Lower, entry.Upper = append(entry.Lower, from), append(entry.Upper, to)
		if best != nil {
			entry.Values = append(entry.Values, o.Value(best.Scaled[i]))
		}
	}
	return entry
}
