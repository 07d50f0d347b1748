package bikeframe

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/ecofront/ecofront/bikeframe/internal/search"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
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
	propose := func(plan search.Plan) { task.Propose(p.solution(plan)) }
	front, err := search.Solve(ctx, factory, task.Threads, task.Progress)
	switch {
	case errors.Is(err, search.ErrTooManyPoints):
		err = fmt.Errorf("the front has more than %s points, of which a sample was kept; "+
			"choose fewer objectives, frames or machines, or forbid a material", whole(search.MaxPoints))
	case err != nil:
	case task.Top > 0:
		err = front.Top(ctx, task.Top, propose)
	case task.Ties > 1:
		err = front.Ties(ctx, task.Ties, propose)
	case !proposeSpread(front, task.Threads, propose, func() bool { return ctx.Err() == nil }):
		return ctx.Err()
	}
	if err != nil {
		proposeSpread(front, task.Threads, propose, func() bool { return false })
	}
	return err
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

// sampleTurns is how many turns proposeSpread takes in any case; at least every second one has a
// plan. The engine checks each plan exactly, so many more would delay a stop.
const sampleTurns = 4096

// proposeSpread hands over the plans in bit-reversed order, so that any first part of them is spread
// over the whole front. Beyond a sample it goes on only while more says so, and it reports whether
// it got through.
func proposeSpread(front *search.Front, threads int, propose func(search.Plan), more func() bool) bool {
	digits := bits.Len(uint(front.Len()))
	var turns, proposed atomic.Int64
	var workers sync.WaitGroup
	for range min(threads, front.Len()) {
		workers.Go(func() {
			for n := turns.Add(1) - 1; n < 1<<digits && (n < sampleTurns || more()); n = turns.Add(1) - 1 {
				if i := int(bits.Reverse64(uint64(n)) >> (64 - digits)); i < front.Len() {
					propose(front.Plan(i))
					proposed.Add(1)
				}
			}
		})
	}
	workers.Wait()
	return int(proposed.Load()) == front.Len()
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
