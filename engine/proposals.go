package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// ownSearch runs Options.Search and returns the best of its proposals, each checked against the
// model. It passes ErrBeyondSearch on.
func (j *job) ownSearch(ctx context.Context) (method.Outcome, error) {
	if len(j.program.Continuous()) > 0 {
		return method.Outcome{}, ErrBeyondSearch
	}
	var (
		mutex     sync.Mutex
		proposals = slices.Clone(j.checkpoints.resumed.Candidates)
		fault     error
	)
	task := j.task()
	task.Propose = func(s model.Solution) {
		candidate, err := j.program.Check(s)
		mutex.Lock()
		defer mutex.Unlock()
		if err == nil {
			proposals = append(proposals, candidate)
		} else if fault == nil {
			fault = fmt.Errorf("the model's own search proposed a solution that fails the model: %w", err)
		}
	}
	var outcome method.Outcome
	task.Note = func(text string) {
		mutex.Lock()
		defer mutex.Unlock()
		outcome.Notes = append(outcome.Notes, text)
	}
	err := method.Guard(func() error { return j.options.Search.Search(ctx, task) })
	if errors.Is(err, ErrBeyondSearch) {
		return method.Outcome{}, err
	}
	if conflict, ok := errors.AsType[*ConflictError](err); ok && len(proposals) == 0 {
		j.front.Conflict, err = conflict.Demands, nil
	}
	if fault != nil {
		err, j.pruning = fault, nil
	}
	for _, c := range j.best(proposals) {
		outcome.Points = append(outcome.Points, method.Found{Candidate: c, Proven: err == nil || j.pruning.proves(c.Point)})
	}
	return outcome, err
}

func (j *job) task() Task {
	task := Task{Threads: j.options.Threads, Top: j.options.Top, Ties: 1, Progress: j.monitor.report,
		Offer: j.checkpoints.offerSearch, Short: j.shortList()}
	if j.options.Resume != nil {
		task.Resume = j.options.Resume.Search
	}
	if j.options.AllSolutions {
		task.Ties = j.options.MaxSolutions + 1 // the extra one shows that the cap cut the list
	}
	for _, o := range j.program.Objectives {
		costs := make([]int64, len(j.program.Columns))
		for n, column := range o.Index {
			costs[column] = int64(o.Sum.Value[n])
		}
		task.Costs = append(task.Costs, costs)
	}
	return task
}

// best returns the distinct proposals that are nondominated or among the top, in an order that
// does not depend on when they came.
func (j *job) best(proposals []*program.Candidate) []*program.Candidate {
	order := func(a, b *program.Candidate) int {
		if byPoint := slices.Compare(a.Point, b.Point); byPoint != 0 {
			return byPoint
		}
		return compareSolutions(a.Solution, b.Solution)
	}
	slices.SortFunc(proposals, order)
	proposals = slices.CompactFunc(proposals, func(a, b *program.Candidate) bool { return order(a, b) == 0 })
	if j.options.Top > 0 {
		return proposals[:min(j.options.Top, len(proposals))]
	}
	points := make([][]int64, len(proposals))
	for n, c := range proposals {
		points[n] = c.Point
	}
	var kept []*program.Candidate
	for _, first := range pareto.Nondominated(points) {
		for n := first; n < len(points) && slices.Equal(points[n], points[first]); n++ {
			kept = append(kept, proposals[n])
		}
	}
	return kept
}

func compareSolutions(a, b model.Solution) int {
	return slices.CompareFunc(a, b,
		func(x, y model.Value) int { return cmp.Or(x.Variable-y.Variable, x.Value.Cmp(y.Value)) })
}
