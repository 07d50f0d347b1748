package bikeframe_test

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// slipping is a search whose third proposal panics, on whichever thread makes it.
type slipping struct{ search engine.Search }

func (s slipping) Search(ctx context.Context, task engine.Task) error {
	var count atomic.Int64
	propose := task.Propose
	task.Propose = func(solution model.Solution) {
		if count.Add(1) == 3 {
			panic("a slip")
		}
		propose(solution)
	}
	return s.search.Search(ctx, task)
}

func TestAPanicWhileProposingKeepsThePlansSoFar(t *testing.T) {
	p := mustLoad(t, bundled(t), "machines=1", "frames=100")
	front, err := engine.Solve(t.Context(), p.Model(), engine.Options{Search: slipping{p}, Threads: 2})
	if err == nil || front.Status != engine.Partial || len(front.Points) < 2 {
		t.Errorf("got %+v, %v", front, err)
	}
}
