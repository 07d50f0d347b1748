package doll

// A tree is cut into tasks, one for each choice of options for its first few factors, and the
// threads take them in order. A thread knows the seeds and the finds of earlier tasks only, never
// of later ones. So the first bundle of a point in the tree's own order is always found, and
// merging the tasks in order gives the same bundles for any number of threads.

import (
	"context"
	"slices"
	"sync"

	"github.com/sourcegraph/conc"
)

const (
	mostTasks = 4096
	// mostLateFinds is how many finds of a tree are merged even after a stop.
	mostLateFinds = 1 << 14
)

// split returns the factor up to which the tasks of doll first fix the options.
func (s *space) split(first int) int {
	end, tasks := first+1, s.start[first+1]-s.start[first]
	for end < first+(s.factors()-first)/3 {
		tasks *= s.start[end+1] - s.start[end]
		if tasks > mostTasks {
			break
		}
		end++
	}
	return end
}

// prefixes lists every choice of options for the factors from first to before end.
func (s *space) prefixes(first, end int) [][]int32 {
	prefixes := [][]int32{nil}
	for f := first; f < end; f++ {
		var longer [][]int32
		for _, prefix := range prefixes {
			for a := s.start[f]; a < s.start[f+1]; a++ {
				longer = append(longer, append(slices.Clip(prefix), int32(a)))
			}
		}
		prefixes = longer
	}
	return prefixes
}

// board hands out the tasks of one tree and collects their finds.
type board struct {
	sync.Mutex
	tasks    [][]int32
	taken    int
	finished []bool
	byTask   [][]find
	// news holds all finds in the order in which their tasks ended.
	news []find
	// entry covers the tasks before the first unfinished one. It is passed to report as it grows.
	entry  Entry
	report func(Entry)
}

// take returns the next task, or false, and the finds after the first known ones.
func (b *board) take(known int) (task int, news []find, ok bool) {
	b.Lock()
	defer b.Unlock()
	b.taken++
	return b.taken - 1, b.news[known:], b.taken <= len(b.tasks)
}

// close lets no more tasks be taken.
func (b *board) close() {
	b.Lock()
	defer b.Unlock()
	b.taken = len(b.tasks)
}

// file takes the finds of a task, which may have been stopped before it was finished.
func (b *board) file(task int, finds []find, finished bool) {
	b.Lock()
	defer b.Unlock()
	b.byTask[task], b.finished[task] = finds, finished
	b.news = append(b.news, finds...)
	for ; b.entry.Tasks < len(b.tasks) && b.finished[b.entry.Tasks]; b.entry.Tasks++ {
		for _, f := range b.byTask[b.entry.Tasks] {
			b.entry.Bundles = append(b.entry.Bundles, f.bundle)
		}
	}
	b.report(b.entry)
}

// exhaust completes the archive of doll first by branch and bound.
func (r *run) exhaust(ctx context.Context, kept archive, first int) {
	if ctx.Err() != nil {
		return
	}
	tasks := r.prefixes(first, r.split(first))
	b := &board{tasks: tasks, finished: make([]bool, len(tasks)), byTask: make([][]find, len(tasks)),
		entry: r.resume(kept, first, len(tasks))}
	b.taken = b.entry.Tasks
	b.report = func(entry Entry) { r.report(entry, float64(entry.Tasks)/float64(len(tasks))*r.effort(first)) }

	// A thread has to fill its own memo, which a small tree does not repay.
	threads := max(min(r.request.Threads, len(tasks)/8), 1)
	for len(r.searches) < threads {
		r.searches = append(r.searches, newSearch(r.space, r.dolls))
	}
	var group conc.WaitGroup
	for _, s := range r.searches[:threads] {
		group.Go(func() {
			defer b.close() // no task is left, or this thread has panicked and the others are to stop
			s.begin(kept.clone(), first)
			for known := 0; ctx.Err() == nil; {
				task, news, ok := b.take(known)
				if !ok {
					return
				}
				known += len(news)
				finds := s.explore(ctx, tasks[task], news)
				b.file(task, finds, !s.stopped)
			}
		})
	}
	// What the other threads have found is merged even after a panic, which then goes on its way.
	if caught := group.WaitAndRecover(); caught != nil {
		defer panic(caught)
	}
	for i, f := range slices.Concat(b.byTask...) {
		if i > mostLateFinds && ctx.Err() != nil {
			break
		}
		kept.add(f)
	}
	for _, s := range r.searches[:threads] {
		r.nodes += s.nodes
	}
	r.done += r.effort(first)
	r.journal = append(r.journal, b.entry)
}

// report tells the caller of the current tree's entry and of the effort spent on it.
func (r *run) report(entry Entry, effort float64) {
	if r.request.Progress != nil {
		r.request.Progress(r.points, min((r.done+effort)/r.total, 1))
	}
	if earlier := r.journal; r.request.Offer != nil {
		r.request.Offer(func() Journal { return append(slices.Clip(earlier), entry).and(r.request.Resume) })
	}
}
