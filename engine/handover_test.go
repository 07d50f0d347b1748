package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
)

// scripted is a solver that writes its letter into a trace, and fails on the calls it is told to.
type scripted struct {
	letter string
	trace  *strings.Builder
	fault  func() error
}

func (s scripted) open(*program.Program) (solver.Solver, error) { return s, nil }

func (s scripted) Close() {}

func (s scripted) Solve(context.Context, solver.Request) (solver.Result, error) {
	s.trace.WriteString(s.letter)
	return solver.Result{Status: solver.Infeasible}, s.fault()
}

func TestHandover(t *testing.T) {
	never := func() error { return nil }
	always := func() error { return solver.ErrTooHard }
	absent := func() error { return errors.New("HiGHS is not installed") }
	calls := 0
	once := func() error {
		if calls++; calls == 2 {
			return solver.ErrTooHard
		}
		return nil
	}
	for _, c := range []struct {
		name                     string
		budgeted, highs, missing func() error
		want, note               string
	}{
		{"easy", never, never, never, "b b b b b b builtin", ""},
		{"one hard subproblem", once, never, never, "b bH b b b b builtin+highs", ""},
		{"hard throughout", always, never, never, "bH bH H H H bH builtin+highs", ""},
		{"HiGHS fails too", always, always, never, "bHp bHp Hp Hp Hp bHp builtin+highs", ""},
		{"no HiGHS", always, never, absent, "bp p p p p p builtin", "HiGHS would help"},
	} {
		var trace strings.Builder
		s := newSolvers(Options{Solver: SolverAuto})
		s.missing = c.missing
		s.budgeted, s.patient, s.highs = scripted{"b", &trace, c.budgeted}.open, scripted{"p", &trace, never}.open,
			scripted{"H", &trace, c.highs}.open
		run := method.NewRun(nil, s.opener(unwatched), 1)
		for range 6 {
			if _, err := run.Solve(t.Context(), solver.Request{}); err != nil {
				t.Errorf("%s: %v", c.name, err)
			}
			trace.WriteString(" ")
		}
		run.Close()
		wantText(t, c.name, trace.String()+s.used(), c.want)
		wantNote(t, &Front{Notes: s.notes(&program.Program{})}, c.note)
	}
}

func TestALargeSparseModelNeedsNoHighs(t *testing.T) {
	const size = 3000
	m := trial.Parse(fmt.Sprint("int 0 9 * ", size+1, "; min 1; max 1; 1 <= 2"))
	for j := range size {
		row := trial.Parse("2 3 <= 40").Rows[0]
		row.Terms[0].Variable, row.Terms[1].Variable = j, j+1
		m.Rows = append(m.Rows, row)
	}
	front := mustSolve(t, m, Options{})
	wantText(t, "auto", fmt.Sprint(front.Stats.Solver, valuesOf(front.Points)), "builtin[[0 0] [1 1] [2 2]]")
}

func TestDigitsBeyondHighsAreRefused(t *testing.T) {
	trial.NeedHighs(t, newSolvers(Options{}).missing())
	options := Options{Solver: SolverHighs}
	_, err := Solve(t.Context(), trial.Parse("int 0 1 * 2; max 1 0; max 1000000001 1000000002; 1 1 <= 1"), options)
	if refusal, refused := errors.AsType[*RefusalError](err); !refused || !strings.Contains(refusal.Error(), `"f2"`) {
		t.Errorf("got %v", err)
	}
}
