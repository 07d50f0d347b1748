package engine

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sourcegraph/conc"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
)

func TestAPanicOnAWorkerKeepsWhatWasFound(t *testing.T) {
	tr := newTruth(t, trial.Knapsack(2, 12, 3))
	for _, way := range ways {
		for _, threads := range []int{1, 3} {
			options := way.options
			options.Threads = threads
			fatal := int64(mustSolve(t, tr.model, options).Stats.Subproblems / 2)
			if way.options.Method == MethodDiagram {
				continue // it has no subproblems
			}
			var count atomic.Int64
			options.Log = func(Subproblem) {
				if count.Add(1) == fatal {
					panic("a slip")
				}
			}
			front, err := Solve(t.Context(), tr.model, options)
			if err == nil || !strings.Contains(err.Error(), "a slip") || front.Status != Partial || len(front.Points) == 0 {
				t.Fatalf("%s on %d threads: %+v, %v", way.name, threads, front, err)
			}
			for _, p := range front.Points {
				p.Solutions, p.MoreSolutions = p.Solutions[:1], false
				if err := tr.faultOfPoint(p, Options{}); p.Proven && err != nil {
					t.Errorf("%s: %v: %v", way.name, p.Values, err)
				}
			}
		}
	}
}

func TestAPanicDuringTheJoinKeepsWhatWasFound(t *testing.T) {
	front, err := Solve(t.Context(), trial.Knapsack(2, 20, 4), Options{Method: MethodDiagram, Progress: func(p Progress) {
		if p.Points > 0 {
			panic("a slip")
		}
	}})
	if err == nil || front.Status != Partial || len(front.Points) == 0 || front.Points[0].Proven ||
		front.Checkpoint == nil {
		t.Errorf("got %+v, %v", front, err)
	}
}

// slipping is a Search whose worker panics after it has proposed every solution.
type slipping struct{ *truth }

func (s slipping) Search(ctx context.Context, task Task) (err error) {
	var workers conc.WaitGroup
	workers.Go(func() {
		err = s.truth.Search(ctx, task)
		panic("a slip")
	})
	workers.Wait()
	return err
}

func TestAPanicInASearchKeepsItsProposalsUnproven(t *testing.T) {
	tr := newTruth(t, trial.Knapsack(2, 8, 2))
	front, err := Solve(t.Context(), tr.model, Options{Search: slipping{tr}})
	if err == nil || front.Status != Partial || len(front.Points) != len(tr.front.Points) || front.Points[0].Proven {
		t.Errorf("got %+v, %v", front, err)
	}
}
