// Package risk values held solutions under uncertain figures.
//
// A valuer works in floats, and only tells by how much a draw moves each value. That is added to the
// exact value, so a figure that does not vary leaves no trace of rounding.
//
// The draws depend on the seed alone and are counted in their order, so threads change nothing.
package risk

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/sourcegraph/conc"

	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Held are solutions, ready to be valued.
type Held struct {
	Figures   []Figure
	NewValuer func() kind.Valuer
	// Values has each solution's exact quantities at the given figures: first the objectives, which
	// have Senses, and then those that only Limits need.
	Values [][]model.Number
	Senses []model.Sense
	Limits []Limit
	// HasToday says that the last solution is how things are done now. It is no rival of the others.
	HasToday bool
	// HasPayback says that the valuer tells the investment and the saving.
	HasPayback bool
}

// Limit bounds one of the quantities.
type Limit struct {
	Name     string
	Quantity int
	Relation engine.Relation
	Value    model.Number
}

// Settings say how much is drawn.
type Settings struct {
	Draws, Threads int
	Seed           int64
	// Progress, if not nil, is told now and then how many draws are done.
	Progress func(draws int)
}

// ErrOverflow says that a drawn value is beyond the range of floats.
var ErrOverflow = errors.New("the drawn values are too large to calculate with")

// Assess returns the risk of each solution, and the draws that it rests on. If ctx ends, those are
// fewer than asked; with none there are no risks. There are at most [MostHeld] solutions.
func (h *Held) Assess(ctx context.Context, s Settings) (risks []*result.Risk, draws int, err error) {
	b := h.newBaseline()
	// A batch stays in the cache until it is counted.
	batch := make([]trial, min(s.Draws, max(16, min(250, 1<<17/(len(h.Values)*len(h.Senses))))))
	for n := range batch {
		batch[n] = b.newTrial()
	}
	workers := make([]*worker, max(1, min(s.Threads, len(batch)/4, mostWorkers)))
	tallies := make([]tally, len(h.Values))
	inParallel(len(workers), len(workers), func(_, n int) { workers[n] = b.newWorker() })
	for n := range tallies {
		tallies[n] = b.newTally(n, s.Draws)
	}
	source := newSampler(h.Figures, s)
	for draws < s.Draws && ctx.Err() == nil {
		first, count := source.next(len(batch), len(workers))
		inParallel(len(workers), count, func(w, n int) {
			source.fill(first+n, workers[w].figures)
			workers[w].try(&batch[n])
		})
		inParallel(len(workers), len(tallies), func(_, n int) { tallies[n].add(batch[:count]) })
		draws += count
		if s.Progress != nil {
			s.Progress(draws)
		}
	}
	if slices.ContainsFunc(workers, func(w *worker) bool { return w.overflow }) {
		return nil, 0, ErrOverflow
	}
	if draws > 0 {
		risks = make([]*result.Risk, len(tallies))
		inParallel(len(workers), len(tallies), func(_, n int) { risks[n] = tallies[n].risk(draws) })
	}
	return risks, draws, nil
}

// mostWorkers bounds the memory, since each has a matrix of bits for dominance.
const mostWorkers = 16

// inParallel does the jobs on so many threads, and passes a panic on.
func inParallel(threads, jobs int, do func(thread, job int)) {
	var next atomic.Int64
	var group conc.WaitGroup
	// Neighbouring jobs share lines of the cache.
	run := max(1, jobs/(8*threads))
	for thread := range min(threads, jobs) {
		group.Go(func() {
			for end := int(next.Add(int64(run))); end-run < jobs; end = int(next.Add(int64(run))) {
				for job := end - run; job < min(end, jobs); job++ {
					do(thread, job)
				}
			}
		})
	}
	group.Wait()
}

// rounded keeps six digits, which is more than any draw can vouch for.
func rounded(x float64) model.Number {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 5, 64), 64)
	return model.Float(short)
}

func finite(x float64) bool { return math.Abs(x) < math.MaxFloat64/4 }
