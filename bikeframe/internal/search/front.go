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
var ErrTooManyPoints = errors.New("too many points")

// Front is a set of plans of which none dominates another, in lexicographic order of their points.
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
// tasks, and the results are merged in order.
func Solve(ctx context.Context, f *Factory, threads int, progress func(points int, done float64)) (*Front, error) {
	return solve(ctx, arrange(f), usualEffort, threads, progress)
}

// run is one call of Solve.
type run struct {
	threads int
	// known holds the plans of finished rounds, and does not change during a round.
	known archive
	// fresh counts the plans that the tasks of this round hold.
	fresh            atomic.Int64
	stopped, crowded atomic.Bool
	// finished counts the tasks that are done, of so many in all.
	finished, tasks int
	progress        func(points int, done float64)
}

func solve(ctx context.Context, p *plant, e effort, threads int, progress func(int, float64)) (*Front, error) {
	tasks, most := p.tasks()
	r := &run{threads: threads, tasks: len(tasks), progress: progress}
	defer context.AfterFunc(ctx, func() { r.stopped.Store(true) })()
	// Where neither way of a step is the better for a frame, every division may be on the front.
	// A quick pass without divisions then gives the full one a front to prune with.
	if slices.ContainsFunc(p.order, func(s *step) bool { return s.other != nil && !s.ordered }) {
		r.tasks *= 2
		r.pass(ctx, newBoundTable(p, e, true), tasks, most)
	}
	front := &Front{plant: p, bounds: newBoundTable(p, e, false)}
	r.pass(ctx, front.bounds, tasks, most)
	front.entries = r.known.all(nil)
	slices.SortFunc(front.entries, func(a, b found) int { return slices.Compare(a.point, b.point) })
	switch {
	case r.crowded.Load():
		return front, ErrTooManyPoints
	case r.finished < r.tasks:
		return front, ctx.Err()
	}
	return front, nil
}

// pass does the tasks in rounds, which grow as the front settles.
func (r *run) pass(ctx context.Context, bounds *boundTable, tasks []box, most int64) {
	walkers := make([]*walker, min(r.threads, len(tasks)))
	for i := range walkers {
		walkers[i] = newWalker(newBounder(bounds, &r.stopped), nil)
	}
	for done := 0; done < len(tasks) && ctx.Err() == nil && !r.crowded.Load(); {
		size := min(len(tasks)-done, r.threads*min(1+done/16, 8))
		for _, task := range r.round(walkers, tasks[done:done+size], most) {
			for _, f := range task.own.all(nil) {
				r.known.offer(f)
			}
		}
		done += size
		if !r.stopped.Load() {
			r.finished += size
			r.progress(r.known.size, float64(r.finished)/float64(r.tasks))
		}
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
	if int64(c.known.size)+c.fresh.Add(int64(c.own.size-before)) > MaxPoints {
		c.crowded.Store(true)
		c.stopped.Store(true)
	}
}
