package diagram

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/sourcegraph/conc"
)

// labels is a set of vectors, each with a number that says where it came from.
type labels struct {
	width  int
	cells  []int64
	origin []int64
}

func newLabels(width, room int) *labels {
	return &labels{width: width, cells: make([]int64, 0, room*width), origin: make([]int64, 0, room)}
}

func (s *labels) len() int { return len(s.origin) }

func (s *labels) at(n int) []int64 { return s.cells[n*s.width:][:s.width] }

func (s *labels) add(y []int64, origin int64) {
	s.cells, s.origin = append(s.cells, y...), append(s.origin, origin)
}

// box returns the least and the largest value on each axis.
func (s *labels) box() (low, high []int64) {
	low, high = slices.Repeat([]int64{math.MaxInt64}, s.width), slices.Repeat([]int64{math.MinInt64}, s.width)
	for n := range s.len() {
		for d, v := range s.at(n) {
			low[d], high[d] = min(low[d], v), max(high[d], v)
		}
	}
	return low, high
}

// labelBytes estimates the memory of one label while it is sifted: itself, its share of a tree, and
// the copy that is kept.
func labelBytes(width int) int64 { return int64(24*width + 24) }

// sift returns the labels that no other is at most, and the first of those that are equal, in an order
// that does not depend on the threads. If ctx ends, some of the others stay as well.
func sift(ctx context.Context, set *labels, priority []float64, threads int) *labels {
	if set.len() < 2 {
		return set
	}
	const piece = 256
	t := newTree(set, priority, threads)
	beaten := make([]bool, set.len())
	var losses atomic.Int64
	each(ctx, (set.len()+piece-1)/piece, threads, func(n int) {
		var count int64
		for place := n * piece; place < min((n+1)*piece, len(beaten)); place++ {
			if m := t.order[place]; t.cover(t.root, set.at(int(m)), m) != nil {
				beaten[place] = true
				count++
			}
		}
		losses.Add(count)
	})
	kept := newLabels(set.width, set.len()-int(losses.Load()))
	for place, m := range t.order {
		if !beaten[place] {
			kept.add(set.at(int(m)), set.origin[m])
		}
	}
	return kept
}

// each calls work for 0 to count-1 on the threads, until ctx ends. It passes a panic on.
func each(ctx context.Context, count, threads int, work func(n int)) {
	var next atomic.Int64
	drain := func() {
		for n := int(next.Add(1)) - 1; n < count && ctx.Err() == nil; n = int(next.Add(1)) - 1 {
			work(n)
		}
	}
	var group conc.WaitGroup
	defer group.Wait()
	for range min(threads, count) - 1 {
		group.Go(drain)
	}
	drain()
}
