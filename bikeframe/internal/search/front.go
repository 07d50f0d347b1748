package search

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
)

// MaxPoints is the size at which a front is given up, before it fills the memory.
const MaxPoints = 1_000_000

// ErrTooManyPoints ends a search that has reached MaxPoints.
var ErrTooManyPoints = errors.New("the front has too many points")

// Front is a set of plans in lexicographic order of their points. Unless the search was stopped,
// none of them dominates another.
type Front struct {
	plant   *plant
	bounds  *boundTable
	entries []found
}

// Len returns the number of plans.
func (f *Front) Len() int { return len(f.entries) }

// Plan returns plan i.
func (f *Front) Plan(i int) Plan { return f.plant.plan(f.entries[i].frames) }

func (p *plant) plan(frames []int64) Plan {
	plan := make(Plan, len(frames))
	for i, process := range p.processes {
		plan[i] = p.work(process, frames[i])
	}
	return plan
}

// Solve returns a plan for each nondominated point. With an error it returns what it has found.
//
// The plan for a point is the first that a walk through all tasks in order would meet, whatever
// the number of threads: a task is only ever pruned by its own plans and by those of earlier
// tasks, and the results are merged in order. The bound sets depend on who came first, but they
// only ever cut off plans that would have been refused.
func Solve(ctx context.Context, f *Factory, threads int, progress func(points int, done float64)) (*Front, error) {
	return solve(ctx, arrange(f), usualEffort, MaxPoints, threads, progress)
}

// run is one call of Solve.
type run struct {
	threads, mostPoints int
	// known holds the plans of finished rounds, and does not change during a round.
	known archive
	// unmerged holds the plans that a stop has kept out of known.
	unmerged []found
	// fresh counts the plans that the tasks of this round hold.
	fresh            atomic.Int64
	stopped, crowded atomic.Bool
	progress         func(points int, done float64)
}

func solve(ctx context.Context, p *plant, e effort, mostPoints, threads int, progress func(int, float64)) (*Front, error) {
	r := &run{threads: threads, mostPoints: mostPoints, progress: progress}
	defer context.AfterFunc(ctx, func() { r.stopped.Store(true) })()
	// Where steps have many good divisions, a quick pass without any gives the full one a front to
	// prune with, and an early stop points from all over it.
	begun := 0.0
	if p.contested() {
		begun = 0.05
		r.pass(ctx, newBoundTable(p, e, true), 0, begun)
	}
	front := &Front{plant: p, bounds: newBoundTable(p, e, false)}
	finished := r.pass(ctx, front.bounds, begun, 1)
	front.entries = r.known.all(r.unmerged)
	slices.SortFunc(front.entries, func(a, b found) int { return slices.Compare(a.point, b.point) })
	switch {
	case r.crowded.Load():
		return front, ErrTooManyPoints
	case !finished:
		return front, ctx.Err()
	}
	return front, nil
}

// pass does all tasks, in rounds that grow as the front settles, and reports whether it finished.
// Meanwhile the progress goes from one share to another.
func (r *run) pass(ctx context.Context, bounds *boundTable, from, to float64) bool {
	tasks, most := bounds.tasks()
	walkers := make([]*walker, min(r.threads, len(tasks)))
	for i := range walkers {
		walkers[i] = newWalker(newBounder(bounds, &r.stopped), nil)
		walkers[i].trail = newTrail(len(bounds.order), trailLimit/len(walkers))
	}
	for done := 0; done < len(tasks); {
		if ctx.Err() != nil {
			return false
		}
		size := min(len(tasks)-done, len(walkers)*min(1+done/16, 8))
		for _, task := range r.round(walkers, tasks[done:done+size], most) {
			r.merge(task.own.all(nil))
		}
		if r.stopped.Load() {
			return false
		}
		done += size
		r.progress(r.known.size, from+(to-from)*float64(done)/float64(len(tasks)))
	}
	return true
}

func (r *run) merge(entries []found) {
	for i, f := range entries {
		if r.stopped.Load() {
			r.unmerged = append(r.unmerged, entries[i:]...)
			return
		}
		r.known.offer(f)
	}
}

func (r *run) round(walkers []*walker, tasks []box, most int64) []collector {
	results := make([]collector, len(tasks))
	r.fresh.Store(0)
	var next atomic.Int64
	var workers sync.WaitGroup
	for _, w := range walkers {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(tasks)); i = next.Add(1) - 1 {
				task := &collector{run: r, objectives: w.Objectives}
				w.goal = task
				w.search(tasks[i], most)
				results[i] = *task
			}
		})
	}
	workers.Wait()
	return results
}

// collector is the goal of one task: the plans that neither it nor a finished round has matched.
type collector struct {
	*run
	objectives int
	own        archive
	// recent is the point that last ended a branch, and so is likely to end the next.
	recent vector
}

func (c *collector) wants(point vector) bool {
	if c.recent != nil && atMost(c.recent, point) {
		return false
	}
	cover := c.own.cover(point)
	if cover == nil {
		cover = c.known.cover(point)
	}
	if cover != nil {
		c.recent = cover
	}
	return cover == nil
}

func (c *collector) take(sum vector, frames []int64) {
	both, before := slices.Concat(sum[:c.objectives], frames), c.own.size
	c.own.offer(found{point: both[:c.objectives], frames: both[c.objectives:]})
	if int64(c.known.size)+c.fresh.Add(int64(c.own.size-before)) > int64(c.mostPoints) {
		c.crowded.Store(true)
		c.stopped.Store(true)
	}
}
