package engine

import (
	"context"
	"errors"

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
	open := func(*program.Program) (solver.Solver, error) {
		return nil, errors.New("no solver for linear models is available")
	}
	run := method.NewRun(j.program, j.monitor.watch(j.options.Solver, open), j.options.Threads)
	defer run.Close()
	run.Report = j.monitor.report
	outcome, err := j.wholeFront(ctx, run)
	j.record(outcome, err)
	return err
}
