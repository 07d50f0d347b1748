package balance

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/sourcegraph/conc"
)

// topNodes is about how many nodes lie above the subtrees, whatever the number of threads.
const topNodes = 1024

// Journal is what an unfinished search has established.
type Journal struct {
	// Cut identifies the subtrees, and Finished has a '1' for each that has been searched.
	Cut      string  `json:"cut"`
	Finished string  `json:"finished"`
	Bundles  [][]int `json:"bundles"`
}

// search is one walk of the tree, by several threads.
type search struct {
	*network
	request Request
	kept    archive
	// anyWillDo ends the search at its first bundle.
	anyWillDo bool

	stopped, crowded atomic.Bool
	reached, nodes   atomic.Int64

	mutex    sync.Mutex
	cut      string
	finished []byte
	done     int
}

func (s *search) tooMany(points int) bool {
	return s.request.Top == 0 && s.request.Most > 0 && points > s.request.Most
}

func (s *search) run(ctx context.Context, tolerance int64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { s.stopped.Store(true) })()
	first := s.newWalker()
	parts := first.divide(tolerance)
	s.nodes.Add(first.nodes)
	s.resume(first, parts)
	var next atomic.Int64
	var threads conc.WaitGroup
	for range max(s.request.Threads, 1) {
		threads.Go(func() {
			w := s.newWalker()
			for i := int(next.Add(1)) - 1; i < len(parts) && !s.stopped.Load(); i = int(next.Add(1)) - 1 {
				if s.finished[i] != '1' {
					w.stack[0].copyFrom(parts[i])
					w.walk(0)
					s.finish(i)
				}
			}
			s.nodes.Add(w.nodes)
		})
	}
	threads.Wait()
	if s.done == len(parts) || s.anyWillDo && s.kept.size() > 0 {
		return nil
	}
	return cmp.Or(ctx.Err(), ErrCrowded)
}

// divide cuts the tree into subtrees, level by level, and keeps them in the order of a walk.
func (w *walker) divide(tolerance int64) []node {
	root, sound := w.root(tolerance)
	if !sound {
		return nil
	}
	parts := []node{root}
	for grown := true; grown && w.nodes < topNodes && len(parts)*w.duels < mostTerms/mostOptions*4; {
		var below []node
		grown = false
		for _, x := range parts {
			f := w.choose(x)
			if f < 0 {
				below = append(below, x)
				continue
			}
			grown = true
			for rest := x.left[f]; rest != 0; rest &= rest - 1 {
				if child := w.newNode(); w.descend(child, x, f, rest&-rest) {
					below = append(below, child)
				}
			}
		}
		parts = below
	}
	return parts
}

// resume takes over a journal of the same subtrees.
func (s *search) resume(w *walker, parts []node) {
	hash := fnv.New64a()
	fmt.Fprint(hash, s.request.Top, s.request.Ties) // a shorter list has dropped bundles that a longer one needs
	for _, x := range parts {
		fmt.Fprint(hash, x.left)
	}
	s.cut, s.finished = fmt.Sprintf("%x", hash.Sum64()), slices.Repeat([]byte{'0'}, len(parts))
	j := s.request.Resume
	if j.Cut != s.cut || len(j.Finished) != len(parts) ||
		slices.ContainsFunc(j.Bundles, func(bundle []int) bool { return !s.isBundle(bundle) }) {
		return
	}
	x := w.newNode()
	for _, bundle := range j.Bundles {
		for f, a := range bundle {
			x.left[f] = 1 << (a - s.factors[f].first)
		}
		w.reach(x)
	}
	s.finished, s.done = []byte(j.Finished), strings.Count(j.Finished, "1")
	if s.request.Offer != nil {
		s.request.Offer(s.journal)
	}
}

func (n *network) isBundle(bundle []int) bool {
	if len(bundle) != len(n.factors) {
		return false
	}
	for f, a := range bundle {
		if a < n.factors[f].first || a >= n.factors[f].first+n.Sizes[f] {
			return false
		}
	}
	return true
}

// finish records that a subtree has been searched, unless a stop may have cut that short.
func (s *search) finish(part int) {
	if s.stopped.Load() {
		return
	}
	s.mutex.Lock()
	s.finished[part] = '1'
	s.done++
	done := float64(s.done) / float64(len(s.finished))
	s.mutex.Unlock()
	if s.request.Progress != nil {
		s.request.Progress(s.kept.size(), done)
	}
	if s.request.Offer != nil {
		s.request.Offer(s.journal)
	}
}

// journal reads the finished subtrees before the bundles, so that it lacks none of theirs.
func (s *search) journal() Journal {
	s.mutex.Lock()
	finished := string(s.finished)
	s.mutex.Unlock()
	return Journal{s.cut, finished, s.kept.bundles()}
}
