package engine

import (
	"context"
	"errors"

	"github.com/ecofront/ecofront/engine/internal/highs"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

// dispatch chooses the way to the front and fills j.front.
func (j *job) dispatch(ctx context.Context) error {
	if j.options.Search != nil && (j.options.Solver == "" || j.options.Solver == SolverAuto) {
		if outcome, err := j.ownSearch(ctx); !errors.Is(err, ErrBeyondSearch) {
			j.front.Stats.Solver = "search"
			j.record(outcome, err)
			return err
		}
	}
	if err := highs.Available(); err != nil {
		return &RefusalError{err.Error(), highs.Advice}
	}
	j.front.Stats.Solver = string(SolverHighs)
	open := func(p *program.Program) (solver.Solver, error) { return highs.Open(p, j.options.HighsOptions) }
	run := method.NewRun(j.program, j.monitor.watch(SolverHighs, open), j.options.Threads)
	defer run.Close()
	run.Report = j.monitor.report
	outcome, err := j.wholeFront(ctx, run)
	j.record(outcome, err)
	return err
}
