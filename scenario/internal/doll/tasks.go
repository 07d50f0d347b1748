package doll

// A tree is cut into tasks, one for each choice of options for its first few factors, and the
// threads take them in order. A thread knows the seeds and the finds of earlier tasks only, never
// of later ones. So the first bundle of a point in the tree's own order is always found, and
// merging the tasks in order gives the same bundles for any number of threads.

import (
	"context"
	"slices"
	"sync"
)

const mostTasks = 4096

// split returns the factor up to which the tasks of doll first fix the options.
func (s *space) split(first int) int {
	end, tasks := first+1, s.start[first+1]-s.start[first]
	for end < first+(s.factors()-first)/3 {
		if tasks *= s.start[end+1] - s.start[end]; tasks > mostTasks {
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
	tasks       [][]int32
	taken, done int
	byTask      [][]find
	// news holds all finds in the order in which their tasks ended.
	news []find
}

// take returns the next task, or false, and the finds after the first known ones.
func (b *board) take(known int) (task int, news []find, ok bool) {
	b.Lock()
	defer b.Unlock()
	b.taken++
	return b.taken - 1, b.news[known:], b.taken <= len(b.tasks)
}

// finish files a task's finds and reports the finished share of the tasks.
func (b *board) finish(task int, finds []find, report func(share float64)) {
	b.Lock()
	defer b.Unlock()
	b.byTask[task] = finds
	b.news = append(b.news, finds...)
	b.done++
	report(float64(b.done) / float64(len(b.tasks)))
}

// exhaust completes the archive of doll first by branch and bound.
func (r *run) exhaust(ctx context.Context, kept archive, first int) {
	b := &board{tasks: r.prefixes(first, r.split(first))}
	b.byTask = make([][]find, len(b.tasks))
	report := func(share float64) {
		if r.request.Progress != nil && ctx.Err() == nil {
			r.request.Progress(r.points, min((r.done+share*r.effort(first))/r.total, 1))
		}
	}
	// A thread has to fill its own memo, which a small tree does not repay.
	threads := max(min(r.request.Threads, len(b.tasks)/8), 1)
	for len(r.searches) < threads {
		r.searches = append(r.searches, newSearch(r.space, r.dolls))
	}
	var group sync.WaitGroup
	for _, s := range r.searches[:threads] {
		group.Go(func() {
			s.begin(kept.clone(), first)
			for known := 0; ctx.Err() == nil; {
				task, news, ok := b.take(known)
				if !ok {
					return
				}
				known += len(news)
				b.finish(task, s.explore(ctx, b.tasks[task], news), report)
			}
		})
	}
	group.Wait()
	for _, f := range slices.Concat(b.byTask...) {
		kept.add(f)
	}
	for _, s := range r.searches[:threads] {
		r.nodes += s.nodes
	}
	r.done += r.effort(first)
}
