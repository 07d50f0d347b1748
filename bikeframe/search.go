package bikeframe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/ecofront/ecofront/bikeframe/internal/search"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// Search is the factory's own exact search, for [engine.Options]. It takes any objectives over the
// variables of [Problem.Model]. Beyond it are only an objective that gains from more frames, batches,
// workers or machines, and numbers too long for 64 bits.
func (p *Problem) Search(ctx context.Context, task engine.Task) error {
	factory, ok := p.scaled(task.Costs)
	if !ok {
		return engine.ErrBeyondSearch
	}
	if p.contradictory() {
		return nil
	}
	front, err := search.Solve(ctx, factory, task.Threads, task.Progress)
	propose := func(plan search.Plan) { task.Propose(p.solution(plan)) }
	switch {
	case errors.Is(err, search.ErrTooManyPoints):
		stopped, stop := context.WithCancel(ctx)
		stop()
		_ = proposeAll(stopped, front, task.Threads, propose) // it only reports that stop
		return fmt.Errorf("the front has more than %s points, of which a sample was kept; choose fewer objectives or frames, or forbid some machines",
			document.FormatNumber(model.Int(search.MaxPoints)))
	case err == nil && task.Top > 0:
		var plans []search.Plan
		plans, err = front.Top(ctx, task.Top)
		for _, plan := range plans {
			propose(plan)
		}
	case err == nil && task.Ties > 1:
		err = front.Ties(ctx, task.Ties, propose)
	default:
		return cmp.Or(err, proposeAll(ctx, front, task.Threads, propose))
	}
	if err != nil {
		return cmp.Or(proposeAll(ctx, front, task.Threads, propose), err)
	}
	return nil
}

// contradictory reports whether a process is both required and ruled out.
func (p *Problem) contradictory() bool {
	for _, way := range p.processes {
		if way.required && way.ruledOut() {
			return true
		}
	}
	return false
}

func (p *process) ruledOut() bool { return p.forbidden || p.material.forbidden }

// sampleSize is how many plans are handed over even after the context has ended. The engine checks
// each of them exactly, so many more would delay the stop.
const sampleSize = 2048

// proposeAll hands over the plans in bit-reversed order, so that any first part of them is spread
// over the whole front.
func proposeAll(ctx context.Context, front *search.Front, threads int, propose func(search.Plan)) error {
	digits := bits.Len(uint(front.Len()))
	var next, proposed atomic.Int64
	var workers sync.WaitGroup
	for range min(threads, front.Len()) {
		workers.Go(func() {
			for n := next.Add(1) - 1; n < 1<<digits && (n < 2*sampleSize || ctx.Err() == nil); n = next.Add(1) - 1 {
				if i := int(bits.Reverse64(uint64(n)) >> (64 - digits)); i < front.Len() {
					propose(front.Plan(i))
					proposed.Add(1)
				}
			}
		})
	}
	workers.Wait()
	if int(proposed.Load()) < front.Len() {
		return ctx.Err()
	}
	return nil
}

func (p *Problem) solution(plan search.Plan) model.Solution {
	count := 0
	for _, work := range plan {
		count += int(min(work.Frames, 1) + min(work.Batches, 1) + min(work.Units, 1))
	}
	solution := make(model.Solution, 0, count)
	for i, work := range plan {
		for k, value := range [variablesPerProcess]int64{work.Frames, work.Batches, work.Units} {
			if value != 0 {
				solution = append(solution, model.Value{Variable: p.processes[i].frames() + k, Value: model.Int(value)})
			}
		}
	}
	return solution
}
