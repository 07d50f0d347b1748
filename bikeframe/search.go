package bikeframe

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"strings"
	"sync/atomic"

	"github.com/sourcegraph/conc"

	"github.com/ecofront/ecofront/bikeframe/internal/search"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// Search is the factory's own exact search, for [engine.Options]. It takes any objectives over the
// variables of [Problem.Model]. Beyond it are only an objective that gains from more frames, batches,
// workers or machines, and numbers too long for 64 bits.
func (p *Problem) Search(ctx context.Context, task engine.Task) error {
	return p.SearchWithin(ctx, task, nil)
}

// SearchWithin is [Problem.Search] for the model with further rows, such as a limit on an objective.
// A row is beyond it unless less work always keeps it: its coefficients are not negative, and its
// lower bound is not positive.
func (p *Problem) SearchWithin(ctx context.Context, task engine.Task, rows []model.Row) error {
	factory, ok := p.scaled(task.Costs, rows)
	if !ok {
		return engine.ErrBeyondSearch
	}
	if p.contradictory() {
		return nil
	}
	propose := func(plan search.Plan) { task.Propose(p.solution(plan, factory.Multiples(plan))) }
	front, err := search.Solve(ctx, factory, request(task))
	finished := err == nil
	if front.Pruned {
		proposeSpread(front, task.Threads, propose, func() bool { return true })
		task.Short.Pruned(front.Proven, front.Slack)
		if advice := p.advice(front); !finished && advice != "" && task.Note != nil {
			task.Note(advice)
		}
		return err
	}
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
		err = ctx.Err()
	}
	if err == nil {
		return nil
	}
	all := proposeSpread(front, task.Threads, propose, func() bool { return false })
	proposeSpread(front.Undivided(), task.Threads, propose, func() bool { return true })
	var note string
	switch {
	case !finished:
		note = p.advice(front)
	case all && task.Ties > 1:
		note = "All points were found, but the run stopped before all their solutions were."
	}
	if note != "" && task.Note != nil {
		task.Note(note)
	}
	return err
}

func request(task engine.Task) search.Request {
	r := search.Request{Threads: task.Threads, Progress: task.Progress, Offer: task.Offer, Resume: task.Resume}
	if task.Short != nil {
		r.Short = &search.Short{Slack: task.Short.Slack, Ladder: task.Short.Ladder}
	}
	return r
}

// coarseMix is into how many mix steps the demand may fall for the search to be quick.
const coarseMix = 20

// advice says what an unfinished search holds, and which settings make it short.
func (p *Problem) advice(front *search.Front) string {
	if front.HoldsUndivided {
		return "These plans match or beat every plan that does each step in one way; only plans that divide a step " +
			"can be missing. With " + splitName + ": false, the search would have finished in this time."
	}
	var settings []string
	if front.Divides() {
		settings = append(settings, splitName+": false")
	}
	if step := p.coarseStep(); step > 0 {
		settings = append(settings, fmt.Sprintf("%s: %d", mixStepName, step))
	}
	if settings == nil {
		return ""
	}
	return "The search has far fewer plans to try with " + strings.Join(settings, " and ") + "."
}

// coarseStep returns a mix step that leaves few mixes and room for the minimums. It returns 0 if
// there is none, or if the mixes are few already.
func (p *Problem) coarseStep() int64 {
	demand := int64(p.options.Frames)
	if len(p.materials) == 1 || demand/max(1, p.mixStep) <= coarseMix {
		return 0
	}
	for _, parts := range [...]int64{10, coarseMix, 8, 12, 16, 5, 4} {
		step := model.Int(demand).Div(model.Int(parts))
		var taken model.Number
		for _, m := range p.materials {
			taken = taken.Add(p.least(m).Div(step).Ceil())
		}
		if demand%parts == 0 && taken.Cmp(model.Int(parts)) <= 0 {
			return demand / parts
		}
	}
	return 0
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
	var workers conc.WaitGroup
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

// solution returns a plan in the variables of the model, which it lists in rising order.
func (p *Problem) solution(plan search.Plan, multiples []int64) model.Solution {
	count := len(multiples)
	for i, work := range plan {
		count += int(min(work.Frames, 1) + min(work.Batches, 1) + min(work.Units, 1))
		if work.Frames > 0 && p.processes[i].chosen != noVariable {
			count++
		}
	}
	solution := make(model.Solution, 0, count)
	set := func(variable int, value int64) {
		if value != 0 && variable != noVariable {
			solution = append(solution, model.Value{Variable: variable, Value: model.Int(value)})
		}
	}
	for i, work := range plan {
		way := p.processes[i]
		set(way.frames(), work.Frames)
		set(way.batches(), work.Batches)
		set(way.units(), work.Units)
	}
	for i, work := range plan {
		set(p.processes[i].chosen, min(work.Frames, 1))
	}
	for i, multiple := range multiples {
		set(p.materials[i].multiple, multiple)
	}
	return solution
}
