package engine

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/ecofront/ecofront/engine/internal/highs"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/mip"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

// solvers opens the solvers of one job and remembers which of them did work.
type solvers struct {
	choice     Solver
	hasOptions bool
	// These are fields so that tests can make a solver give up, or be absent.
	budgeted, patient, brief, highs solver.Open
	missing                         func() error

	usedBuiltin, usedHighs, missedHighs atomic.Bool
	// stuck is set once HiGHS has not ended, or may not; it then gets only what its check gives up.
	stuck atomic.Bool
	// unproved is set once a verdict that rests on tolerances has been used.
	unproved *atomic.Bool
}

func newSolvers(options Options) *solvers {
	return &solvers{
		unproved:   new(atomic.Bool),
		choice:     options.Solver,
		hasOptions: len(options.HighsOptions) > 0,
		budgeted:   embedded(mip.Settings{Forced: options.forced}),
		patient:    embedded(mip.Settings{Forced: options.forced, Patient: true}),
		brief:      embedded(mip.Settings{Forced: options.forced, Brief: true}),
		highs:      func(p *program.Program) (solver.Solver, error) { return highs.Open(p, options.HighsOptions) },
		missing:    highs.Available,
	}
}

func embedded(settings mip.Settings) solver.Open {
	return func(p *program.Program) (solver.Solver, error) { return mip.Open(p, settings) }
}

// watcher wraps the solvers of one kind, as monitor.watch does.
type watcher func(Solver, solver.Open) solver.Open

func unwatched(_ Solver, open solver.Open) solver.Open { return open }

// opener returns the way to open the solver that the user chose.
func (s *solvers) opener(watch watcher) solver.Open { return s.noting(s.chosen(watch)) }

func (s *solvers) chosen(watch watcher) solver.Open {
	budgeted := watch(SolverBuiltin, marking(&s.usedBuiltin, s.budgeted))
	patient := watch(SolverBuiltin, marking(&s.usedBuiltin, s.patient))
	external := marking(&s.usedHighs, s.highs)
	switch s.choice {
	case SolverBuiltin:
		return patient
	case SolverHighs:
		return watch(SolverHighs, s.checked(external))
	}
	external = watch(SolverHighs, external)
	return func(p *program.Program) (solver.Solver, error) {
		return &handover{solvers: s, budgeted: method.NewRun(p, budgeted, 1), patient: method.NewRun(p, patient, 1),
			highs: method.NewRun(p, external, 1)}, nil
	}
}

func marking(used *atomic.Bool, open solver.Open) solver.Open {
	return func(p *program.Program) (solver.Solver, error) {
		s, err := open(p)
		if err == nil {
			used.Store(true)
		}
		return s, err
	}
}

// used is the value of Stats.Solver.
func (s *solvers) used() string {
	switch {
	case s.usedBuiltin.Load() && s.usedHighs.Load():
		return "builtin+highs"
	case s.usedHighs.Load() || s.choice == SolverHighs:
		return string(SolverHighs)
	}
	return string(SolverBuiltin)
}

func (s *solvers) notes(p *program.Program) (notes []string) {
	notes = s.doubts(p)
	if s.missedHighs.Load() {
		notes = append(notes, "This model is hard for the embedded solver, and HiGHS would help: "+highs.Advice+".")
	}
	if s.hasOptions && !s.usedHighs.Load() {
		notes = append(notes, "The HiGHS options had no effect, since HiGHS was not used.")
	}
	return notes
}

// handover is the solver of SolverAuto on one thread. What the embedded solver gives up goes to
// HiGHS, and so do the next few subproblems, more of them each time. So a model that is hard
// throughout wastes few attempts, and one with a single hard subproblem does not end up on HiGHS,
// which is far slower on the easy ones.
type handover struct {
	solvers                  *solvers
	budgeted, patient, highs *method.Run
	// owed is the number of subproblems that go to HiGHS next, and penalty what it last was.
	owed, penalty int
	withoutHighs  bool
}

const penaltyGrowth, maxPenalty = 4, 1 << 28

func (h *handover) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	if h.withoutHighs {
		return h.patient.Solve(ctx, r)
	}
	if h.owed == 0 {
		result, err := h.budgeted.Solve(ctx, r)
		if err == nil || ctx.Err() != nil || program.IsPrecision(err) || errors.Is(err, method.ErrPanic) {
			return result, err
		}
		h.penalty = min(max(1, penaltyGrowth*h.penalty), maxPenalty)
		h.owed = h.penalty
	}
	h.owed--
	if h.solvers.missing() != nil {
		h.solvers.missedHighs.Store(true)
		h.withoutHighs = true
		return h.patient.Solve(ctx, r)
	}
	result, err := h.highs.Solve(ctx, r)
	if err == nil || ctx.Err() != nil || errors.Is(err, method.ErrPanic) {
		return result, err
	}
	// The embedded solver tells finer values apart, given time.
	if result, second := h.patient.Solve(ctx, r); second == nil || ctx.Err() != nil {
		return result, second
	}
	return solver.Result{}, err
}

func (h *handover) Close() {
	h.budgeted.Close()
	h.patient.Close()
	h.highs.Close()
}
