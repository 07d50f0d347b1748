package diagram

import (
	"context"
	"errors"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
)

func TestSearchesTakeTurnsForTheMemory(t *testing.T) {
	const memory = 1 << 20
	p, problem := compile(t, trial.Knapsack(1, 36, 4))
	want, _ := finish(t, t, p, NewSearch(problem, 1, memory))
	synctest.Test(t, func(t *testing.T) {
		var pool Pool
		search := func() *Search {
			s := NewSearch(problem, 1, memory)
			s.Share(&pool)
			return s
		}
		first, stopped, others := search(), search(), []*Search{search(), search(), search()}
		finish(t, t, p, first)
		var group sync.WaitGroup
		for _, s := range others {
			group.Go(func() {
				defer s.Leave()
				if got, _ := finish(t, t, p, s); got != want {
					t.Error("a search that waited has another front")
				}
			})
		}
		ctx, cancel := context.WithCancel(t.Context())
		var err error
		group.Go(func() {
			defer stopped.Leave()
			for err == nil && !stopped.Done() {
				err = stopped.Step(ctx)
			}
		})
		synctest.Wait()
		held := stopped.held()
		for _, s := range others {
			if held += s.held(); s.Done() {
				t.Error("a search has not waited")
			}
		}
		if held > memory/sharedPart {
			t.Errorf("the waiting searches hold %d bytes", held)
		}
		cancel()
		synctest.Wait()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("a search that was stopped while waiting gave %v", err)
		}
		first.Leave()
		group.Wait()
		if pool.large != nil || pool.shared != 0 {
			t.Errorf("%d bytes were not given back", pool.shared)
		}
	})
}
