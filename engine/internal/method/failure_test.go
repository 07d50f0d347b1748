package method

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

var errHiccup = errors.New("hiccup")

// hiccuping fails on one call only, which is easier to overlook than failing from then on.
type hiccuping struct {
	solver.Solver
	calls *atomic.Int64
	at    int64
}

func (h hiccuping) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	if h.calls.Add(1) == h.at {
		return solver.Result{}, errHiccup
	}
	return h.Solver.Solve(ctx, r)
}

var everyMethod = map[string]func(context.Context, *Run) (Outcome, error){
	"zones":         func(ctx context.Context, run *Run) (Outcome, error) { return Zones(ctx, run, ZoneTask{}) },
	"boxes":         Boxes,
	"one box":       func(ctx context.Context, run *Run) (Outcome, error) { return boxesWithin(ctx, run, 1) },
	"chebyshev":     Chebyshev,
	"epsilon":       Epsilon,
	"extreme":       Extreme,
	"supported":     Supported,
	"poly":          Poly,
	"poly+extreme":  PolyAndExtreme,
	"lexicographic": Lexicographic,
	"top":           func(ctx context.Context, run *Run) (Outcome, error) { return Top(ctx, run, 8) },
	"within": func(ctx context.Context, run *Run) (Outcome, error) {
		corners, err := Lexicographic(ctx, run)
		if err != nil {
			return corners, err
		}
		list, err := Within(ctx, run,
			CoverTask{Corners: corners.Points, Slack: slices.Repeat([]model.Number{model.Int(9)}, 3)})
		return list.Outcome, err
	},
	"solutions": func(ctx context.Context, run *Run) (Outcome, error) {
		corners, err := Lexicographic(ctx, run)
		if err == nil {
			_, err = Solutions(ctx, run, []*program.Candidate{corners.Points[0].Candidate}, 3)
		}
		return corners, err
	},
}

func TestNoMethodOverlooksAFailedSubproblem(t *testing.T) {
	for name, find := range everyMethod {
		m := trial.Knapsack(2, 11, 3)
		var truth [][]model.Number
		if name == "top" {
			m.Objectives = m.Objectives[:1]
			for _, o := range trial.Enumerate(m) {
				truth = append(truth, o.Values)
			}
			slices.SortFunc(truth, func(a, b []model.Number) int { return trial.Compare(m, a, b) })
			truth = truth[:8]
		} else {
			truth = trial.Front(m)
		}
		p, err := program.Compile(m)
		if err != nil {
			t.Fatal(err)
		}
		for at, failed := int64(1), true; failed; at++ {
			var calls atomic.Int64
			run := NewRun(p, func(p *program.Program) (solver.Solver, error) {
				s, err := openPatient(p)
				return hiccuping{s, &calls, at}, err
			}, 1+int(at%3))
			outcome, err := find(t.Context(), run)
			run.Close()
			if failed = calls.Load() >= at; failed != errors.Is(err, errHiccup) {
				t.Fatalf("%s: call %d of %d fails, and the error is %v", name, at, calls.Load(), err)
			}
			for _, f := range outcome.Points {
				if y := p.Values(f.Candidate); f.Proven &&
					!slices.ContainsFunc(truth, func(v []model.Number) bool { return compareVectors(v, y) == 0 }) {
					t.Errorf("%s: after call %d fails, %v is wrongly proven", name, at, y)
				}
			}
		}
	}
}

func TestTooManyBoxesStillGiveTheWholeFront(t *testing.T) {
	// Only the corners of this triangle of points are poly.
	m := trial.Parse("int 0 5 * 3; min 1 0 0; min 0 1 0; min 0 0 1; 1 1 1 >= 5")
	one := func(ctx context.Context, run *Run) (Outcome, error) {
		outcome, err := boxesWithin(ctx, run, 1)
		if poly, _ := Poly(ctx, run); len(outcome.Notes) != 1 || len(poly.Points) == len(outcome.Points) {
			t.Errorf("%d of %d points are poly, and the notes are %q", len(poly.Points), len(outcome.Points), outcome.Notes)
		}
		return outcome, err
	}
	if got, want := mustFindHull(t, one, m, openPatient, 2).points, trial.Front(m); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
