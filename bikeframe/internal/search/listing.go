package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/ecofront/ecofront/engine/dominance"
)

// The plans that tie with a point of the front, and the runners-up of a single objective, need not
// be canonical. They come from a wasteful walk, which visits every solution of the linear model
// that its bound sets leave open, down to those with an empty batch or an idle worker. The sets
// hold for these too, since a canonical plan for the same need costs no more.

// lister is a goal that is given every wanted solution of the model.
type lister struct {
	*plant
	stopped atomic.Bool
	wanted  func(point vector) bool
	keep    func(point vector, plan Plan)
	// met has the plans so far, by their frames. With a mix step, a wasteful plan may fit several mixes.
	met map[string]bool
}

// list walks all solutions that wanted leaves open. Wanted obeys the contract of goal.wants.
func (f *Front) list(ctx context.Context, wanted func(vector) bool, keep func(vector, Plan)) error {
	l := &lister{plant: f.plant, wanted: wanted, keep: keep, met: map[string]bool{}}
	defer context.AfterFunc(ctx, func() { l.stopped.Store(true) })()
	if f.bounds == nil {
		f.bounds = newBoundTable(f.plant, usualEffort, false)
	}
	w := newWalker(newBounder(f.bounds, &l.stopped), l)
	w.wasteful = true
	w.search(f.plant.mixes(true))
	return ctx.Err()
}

func (l *lister) wants(point vector) bool { return l.wanted(point) }

func (l *lister) take(sum vector, frames []int64) {
	if l.MixStep > 0 {
		key := fmt.Sprint(frames)
		if l.met[key] {
			return
		}
		l.met[key] = true
	}
	l.pad(sum, l.plan(frames), 0)
}

// pad keeps plan, and then its variants with more batches or units in the places from first on.
// Place 2i stands for the batches of process i, and 2i+1 for its units.
func (l *lister) pad(sum vector, plan Plan, first int) {
	l.keep(sum[:l.Objectives], slices.Clone(plan))
	next := make(vector, l.width)
	for place := first; place < 2*len(plan) && !l.stopped.Load(); place++ {
		process, work := l.processes[place/2], &plan[place/2]
		count, most, cost := &work.Batches, process.Most.Batches, process.PerBatch
		if place%2 == 1 {
			count, most, cost = &work.Units, process.Most.Units, process.PerUnit
		}
		least := *count
		for add(next, sum, cost); *count < most && l.withinLimits(next) &&
			l.wanted(next[:l.Objectives]); add(next, next, cost) {
			*count++
			l.pad(next, plan, place+1)
		}
		*count = least
	}
}

// Ties gives propose up to count plans for each point of a complete front.
func (f *Front) Ties(ctx context.Context, count int, propose func(Plan)) error {
	// A plan ties with a point if it is at most that point, so the keys are negated points. Each has
	// the number of plans that it still lacks.
	var open dominance.Index[*int]
	negated := make(vector, f.plant.Objectives)
	negate := func(point vector) vector {
		for i, v := range point {
			negated[i] = -v
		}
		return negated
	}
	for _, entry := range f.entries {
		open.Insert(slices.Clone(negate(entry.point)), new(count))
	}
	wanted := func(point vector) bool { return open.Cover(negate(point)) != nil }
	return f.list(ctx, wanted, func(point vector, plan Plan) {
		propose(plan)
		open.Above(open.Cover(negate(point)), func(lacking *int) bool {
			*lacking--
			return *lacking == 0
		})
	})
}

// Top gives propose the count best plans of a complete front with one objective, best first.
// It lists the plans up to a ceiling, which it raises until there are enough.
func (f *Front) Top(ctx context.Context, count int, propose func(Plan)) error {
	type ranked struct {
		value int64
		plan  Plan
	}
	var best []ranked
	var err error
	for margin, more := int64(0), len(f.entries) > 0; more && len(best) < count && err == nil; margin = 2*margin + 1 {
		best, more = best[:0], false
		ceiling := f.entries[0].point[0] + margin
		wanted := func(point vector) bool {
			more = more || point[0] > ceiling
			return point[0] <= ceiling
		}
		err = f.list(ctx, wanted, func(point vector, plan Plan) {
			at, _ := slices.BinarySearchFunc(best, point[0]+1, func(r ranked, v int64) int { return cmp.Compare(r.value, v) })
			best = slices.Insert(best, at, ranked{point[0], plan})
			if len(best) >= count {
				best = best[:count]
				ceiling = best[count-1].value - 1
			}
		})
	}
	for _, r := range best {
		propose(r.plan)
	}
	return err
}
