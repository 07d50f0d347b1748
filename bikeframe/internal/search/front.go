package search

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/sourcegraph/conc"
	"github.com/sourcegraph/conc/panics"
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
	// HoldsUndivided says that a search with divided steps got far enough to match every undivided plan.
	HoldsUndivided bool
	// undivided has the front that it had then.
	undivided []found
	// Pruned says that this is a short list. If its search was stopped, Proven has the points that are
	// known to be nondominated, and Slack, unless nil, is a slack that holds for its plans.
	Pruned bool
	Proven [][]int64
	Slack  []int64
}

// Undivided returns that front, which a stop must not thin out. It is empty unless HoldsUndivided.
func (f *Front) Undivided() *Front { return &Front{plant: f.plant, entries: f.undivided} }

// Divides reports whether some step may divide its frames, and so whether Factory.Undivided matters.
func (f *Front) Divides() bool { return f.plant.divides() }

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

// Request says how to search.
type Request struct {
	Threads int
	// Progress takes the number of points so far and the finished share of the work.
	Progress func(points int, done float64)
	// Short, if not nil, says that a short list will do.
	Short *Short
	// Offer, if not nil, is often given the way to the state of the search, from which Resume carries on.
	// It takes that way before it returns, or after the search has.
	Offer  func(state func() json.RawMessage)
	Resume json.RawMessage
}

// Solve returns a plan for each nondominated point, or a short list. With an error it returns what it
// has found. The plans do not depend on the number of threads.
func Solve(ctx context.Context, f *Factory, request Request) (*Front, error) {
	return solve(ctx, arrange(f), usualEffort, MaxPoints, request)
}

// run is one call of Solve.
type run struct {
	Request
	mostPoints int
	// known holds the plans of finished rounds, and does not change during a round.
	known archive
	// unmerged holds the plans that a stop has kept out of known.
	unmerged []found
	// fresh counts the plans that the tasks of this round hold.
	fresh            atomic.Int64
	stopped, crowded atomic.Bool
	ctx              context.Context //nolint:containedctx // a run lasts for one call
	// The present phase takes the progress from one share to another.
	from, to float64
	// These are for the journal.
	factory func() string
	stages  map[string]*checklist
	answers map[string]record
}

func solve(ctx context.Context, p *plant, e effort, mostPoints int, request Request) (*Front, error) {
	r := &run{Request: request, mostPoints: mostPoints, ctx: ctx}
	r.open(p)
	defer context.AfterFunc(ctx, func() { r.stopped.Store(true) })()
	front, finished := &Front{plant: p}, false
	failure := panics.Try(func() { finished = r.find(front, e) })
	if front.entries == nil {
		front.entries = r.sorted()
	}
	if !finished {
		r.offer()
	}
	switch {
	case failure != nil:
		return front, failure.AsError()
	case r.crowded.Load():
		return front, ErrTooManyPoints
	case !finished:
		return front, cmp.Or(ctx.Err(), errors.New("the search for frames ended before it had finished"))
	}
	return front, nil
}

// find goes from the quickest search to the one that is complete for the factory, and reports
// whether that finished. Each gives the next a front to prune with, and an early stop points from
// all over it.
func (r *run) find(front *Front, e effort) bool {
	p := front.plant
	if p.MixStep > 0 && p.openSteps() < 0 {
		return true
	}
	if r.Short.pays(p, e) {
		return r.shorten(front, e)
	}
	r.answers = nil
	if p.classic() {
		if p.contested() && r.pass("rough", newBoundTable(p, e, true), 0.05) {
			front.HoldsUndivided, front.undivided = true, r.known.Values()
		}
		front.bounds = newBoundTable(p, e, false)
		return r.pass("walk", front.bounds, 1)
	}
	undivided, share := p, 1.0
	if p.divides() {
		undivided, share = p.undivided(), 0.05
	}
	plans, complete := r.programme(undivided, e, share)
	if complete && undivided == p {
		front.entries = plans
		return true
	}
	r.merge(plans)
	if !complete {
		finished := !r.stopped.Load() && r.pass("undivided", newBoundTable(undivided, e, false), share)
		if !finished || undivided == p {
			return finished
		}
		plans = r.known.Values()
	}
	front.HoldsUndivided, front.undivided = true, plans
	r.report(len(plans), 1)
	if p.Objectives == 1 && len(p.order) <= mostSteps {
		return r.best(p, e)
	}
	front.bounds = newBoundTable(p, e, false)
	return r.pass("walk", front.bounds, 1)
}

// best finds the optimum of the only objective by a hunt, and reports whether that finished.
func (r *run) best(p *plant, e effort) bool {
	o, n := optimum{sums: []vector{axis(0)}, upper: vector{open}}, newNetwork(p)
	if plans := r.sorted(); len(plans) > 0 {
		o.start = plans[0].point
	}
	c := n.branch(o.quest(n), e.sweepAfter, &r.stopped)
	if c.best.point != nil {
		r.known.offer(c.best)
	}
	return c.finished
}

// programme returns undivided plans in the order of their points. Unless it was stopped or outgrew
// its memory, they are complete: the whole undivided front.
func (r *run) programme(p *plant, e effort, to float64) (plans []found, complete bool) {
	open := p.openSteps()
	few := p.fewMixes(e)
	parts, share := min(open, samples), to/20
	switch {
	case len(p.Lines) == 1 || open < 1:
		parts = 1
	case few:
		parts = open
	}
	if few {
		share = to
	}
	r.phase(share / 20)
	sketch := newProgramme(p, r, int(min(parts, samples)), sketchResolution)
	r.merge(sketch.solve())
	if sketch.width > gridWidth { // the exact run may be long, so a stop should have more to show
		r.phase(share / 10)
		r.merge(newProgramme(p, r, sketch.parts, fineResolution).solve())
	}
	r.phase(share)
	exact := newProgramme(p, r, int(parts), 0)
	plans = exact.solve()
	if len(plans) > r.mostPoints {
		r.crowd()
	}
	if !few && !exact.halted() {
		r.merge(plans)
		r.phase(to)
		exact.refine(e.cached)
		plans = r.sorted()
	}
	return plans, !exact.halted()
}

// fewMixes reports whether the programme tries all mixes.
func (p *plant) fewMixes(e effort) bool {
	return p.MixStep > 0 && p.openSteps() <= int64(e.parts) || len(p.Lines) == 1
}

// sorted returns all plans so far in the order of their points.
func (r *run) sorted() []found {
	return distinct(append(slices.Clone(r.unmerged), r.known.Values()...))
}

// distinct sorts plans by their points, and keeps one for each.
func distinct(plans []found) []found {
	slices.SortFunc(plans, func(a, b found) int { return slices.Compare(a.point, b.point) })
	return slices.CompactFunc(plans, func(a, b found) bool { return slices.Equal(a.point, b.point) })
}

const (
	// samples is how many parts the programme hands out where there are too many mixes to try all.
	samples = 10
	// These resolutions make a run of the programme take a small share of the time of an exact one.
	sketchResolution, fineResolution = 12, 48
)

// phase begins a phase that takes the progress up to a share.
func (r *run) phase(to float64) { r.from, r.to = r.to, to }

// report tells the progress, given the finished share of the phase.
func (r *run) report(points int, done float64) {
	r.Progress(points, r.from+(r.to-r.from)*done)
	if r.ctx.Err() != nil {
		r.stopped.Store(true)
	}
}

func (r *run) crowd() {
	r.crowded.Store(true)
	r.stopped.Store(true)
}

// each does tasks on all threads until the run stops. Every thread takes them in rising order. A
// panic stops the run, and is raised again for the caller.
func (r *run) each(tasks int, do func(thread, task int)) {
	var next atomic.Int64
	var workers conc.WaitGroup
	for thread := range min(r.Threads, tasks) {
		workers.Go(func() {
			returned := false
			defer func() { r.stopped.CompareAndSwap(false, !returned) }()
			for i := next.Add(1) - 1; i < int64(tasks) && !r.stopped.Load(); i = next.Add(1) - 1 {
				do(thread, int(i))
			}
			returned = true
		})
	}
	workers.Wait()
}

// pass walks all tasks, in rounds that grow as the front settles, and reports whether it finished.
//
// The plan for a point is the first that a walk through all tasks in order would meet, whatever
// the number of threads: a task is only ever pruned by its own plans and by those of earlier
// tasks, and the results are merged in order. The bound sets depend on who came first, but they
// only ever cut off plans that would have been refused.
func (r *run) pass(stage string, bounds *boundTable, to float64) bool {
	r.phase(to)
	list := r.stage(stage)
	tasks, most := bounds.tasks()
	walkers := make([]*walker, min(r.Threads, len(tasks)))
	for i := range walkers {
		walkers[i] = newWalker(newBounder(bounds, &r.stopped), nil)
		walkers[i].trail = newTrail(len(bounds.order), trailLimit/len(walkers))
	}
	for done := 0; done < len(tasks); {
		if r.ctx.Err() != nil {
			r.stopped.Store(true)
			return false
		}
		size := min(len(tasks)-done, len(walkers)*min(1+done/16, 8))
		for i, task := range r.round(walkers, tasks[done:done+size], most, list, done) {
			r.merge(task.own.Values())
			if task.finished {
				list.Done[done+i] = true
				delete(list.Begun, done+i)
			} else if task.place != nil {
				list.Begun[done+i] = task.place
			}
		}
		if r.stopped.Load() {
			return false
		}
		done += size
		r.offer()
		r.report(r.known.Len(), float64(done)/float64(len(tasks)))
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

// round does some tasks, which stand in a checklist from first on.
func (r *run) round(walkers []*walker, tasks []box, most int64, list *checklist, first int) []collector {
	results := make([]collector, len(tasks))
	r.fresh.Store(0)
	r.each(len(tasks), func(thread, i int) {
		if list.Done[first+i] {
			return
		}
		w := walkers[thread]
		task := &collector{run: r, objectives: w.Objectives}
		w.goal, w.bookmark = task, bookmark{earlier: list.Begun[first+i]}
		w.search(tasks[i], most)
		task.finished, task.place = !r.stopped.Load(), w.place
		results[i] = *task
	})
	return results
}

// collector is the goal of one task: the plans that neither it nor a finished round has matched.
type collector struct {
	*run
	objectives int
	own        archive
	// recent is the point that last ended a branch, and so is likely to end the next.
	recent vector
	// place is the bookmark of a task that is not finished.
	finished bool
	place    []int64
}

func (c *collector) wants(point vector) bool {
	if c.recent != nil && atMost(c.recent, point) {
		return false
	}
	cover := c.own.Cover(point)
	if cover == nil {
		cover = c.known.Cover(point)
	}
	if cover != nil {
		c.recent = cover
	}
	return cover == nil
}

func (c *collector) take(sum vector, frames []int64) {
	both, before := slices.Concat(sum[:c.objectives], frames), c.own.Len()
	c.own.offer(found{point: both[:c.objectives], frames: both[c.objectives:]})
	if int64(c.known.Len())+c.fresh.Add(int64(c.own.Len()-before)) > int64(c.mostPoints) {
		c.crowd()
	}
}
