package method

// The best solutions of one objective, in order, by the ranking scheme of Murty and Lawler: the
// solutions not yet listed are kept in disjoint parts, each with its optimum. The best of these is
// the next solution, and its part is split again, as in solutions.go.

import (
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

// Top returns the count best solutions of a program with one objective, best first. They differ
// in their integer columns. A proven one has its final place.
func Top(ctx context.Context, run *Run, count int) (Outcome, error) {
	outcome, err := Lexicographic(ctx, run.Quiet())
	if err != nil || len(outcome.Points) == 0 {
		return outcome, err
	}
	totalled, err := withTotal(run)
	if err != nil {
		return outcome, err
	}
	defer totalled.Close()
	r := &ranking{program: run.Program}
	for last := (ranked{allSolutions(), outcome.Points[0].Candidate}); len(outcome.Points) < count; r.queue = r.queue[1:] {
		err = r.enqueue(ctx, totalled, last.without(run.Program, last.best.Solution), count-len(outcome.Points))
		if err != nil || len(r.queue) == 0 {
			break
		}
		last = r.queue[0]
		outcome.Points = append(outcome.Points, Found{Candidate: last.best, Proven: true})
		run.Report(len(outcome.Points), float64(len(outcome.Points))/float64(count))
	}
	for _, waiting := range r.queue { // none is left unless the search was cut short
		outcome.Points = append(outcome.Points, Found{Candidate: waiting.best})
	}
	return outcome, err
}

type ranking struct {
	program *program.Program
	queue   []ranked // best first
}

type ranked struct {
	part
	best *program.Candidate
}

// enqueue solves the parts, and keeps as many of the best as there are places left.
func (r *ranking) enqueue(ctx context.Context, totalled *Run, parts []part, places int) error {
	request := solver.Request{Weights: only(0, 2), Upper: noBounds(2)}
	if len(r.queue) >= places && r.program.Objectives[0].Discrete {
		request.Upper[0] = float64(r.queue[places-1].best.Point[0] - 1)
	}
	optima := make([]*program.Candidate, len(parts))
	err := totalled.EachOf(ctx, len(parts), func(ctx context.Context, worker *Run, n int) error {
		best, err := optimum(ctx, worker, parts[n].confine(request))
		if err == nil && best != nil {
			optima[n], err = original(r.program, best)
		}
		return err
	})
	for n, best := range optima {
		if best != nil {
			at, _ := slices.BinarySearchFunc(r.queue, best,
				func(a ranked, b *program.Candidate) int { return compareVectors(a.best.Scaled, b.Scaled) })
			r.queue = slices.Insert(r.queue, at, ranked{parts[n], best})
		}
	}
	r.queue = r.queue[:min(len(r.queue), places)]
	return err
}
