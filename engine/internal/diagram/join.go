package diagram

// The join tries each label of a block's smaller side with a tree of its larger side, and keeps the
// sums that the front so far does not cover. A point that covers one sum mostly covers many of its
// neighbours too, and the tree strikes those out in one step. The labels are taken in rounds that
// each sample all blocks, so the front is nearly final while most sums are still to come. It changes
// only between rounds, which needs no lock and gives the same solutions on any number of threads.

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sort"
	"sync"
	"sync/atomic"
)

// originShift packs the indices of two labels into the origin of their sum.
const originShift = 32

// A round has about roundPairs pairs at most, so that progress is reported and saved every second or
// so. A large front allows pairsPerPoint for each of its points, since every round indexes it anew.
const roundPairs, pairsPerPoint = 1 << 27, 1 << 11

type join struct {
	limits []int64
	blocks []block
	trees  []*tree
	// The labels of all smaller sides are numbered through; ends[b] follows the last of block b.
	ends  []int
	pairs int64
	// shape hashes the labels of the blocks in their order.
	shape func() uint64
	// front holds the best sums so far. Its origins are negative for points that were known before.
	front *labels
}

func newJoin(ctx context.Context, c *cutter, blocks []block, front *labels, threads int) *join {
	j := &join{limits: c.limits, blocks: blocks, trees: make([]*tree, len(blocks)), ends: []int{}, front: front}
	each(ctx, len(blocks), threads, func(n int) {
		j.trees[n] = newTree(blocks[n][blocks[n].larger()], c.priority, max(1, threads/len(blocks)))
	})
	count := 0
	for _, b := range blocks {
		count += b[1-b.larger()].len()
		j.ends, j.pairs = append(j.ends, count), j.pairs+b.pairs()
	}
	j.shape = sync.OnceValue(func() (sum uint64) {
		for _, b := range blocks {
			sum = hash(hash(sum+1, b[0].cells)+1, b[1].cells)
		}
		return sum
	})
	return j
}

// turns returns the length of the sequence in which the labels are taken: a power of two.
func (j *join) turns() int {
	if len(j.ends) == 0 {
		return 0
	}
	return 1 << bits.Len(uint(j.ends[len(j.ends)-1]))
}

// need estimates the memory of the next round, in which the front may double.
func (j *join) need() int64 {
	return bytesOf(j.blocks) + 2*int64(j.front.len())*labelBytes(j.front.width)
}

// roundEnd returns the turn at which the round that starts at the given one ends.
func (j *join) roundEnd(start int) int {
	most := max(roundPairs, pairsPerPoint*float64(j.front.len()))
	longest := max(1, int(float64(j.turns())*min(1, most/float64(j.pairs))))
	return min(j.turns(), start+min(max(start, 2), longest))
}

// round takes the labels of the given turns, and reports whether their sums fitted into the memory.
// Reversing a turn's bits spreads any run of turns evenly over the labels.
func (j *join) round(ctx context.Context, from, to int, memory int64, threads int) bool {
	var taken []int
	for turn := from; turn < to; turn++ {
		if n := int(bits.Reverse(uint(turn)) >> (bits.LeadingZeros(uint(j.turns())) + 1)); n < j.ends[len(j.ends)-1] {
			taken = append(taken, n)
		}
	}
	slices.Sort(taken)
	k := j.front.width
	alike := slices.Repeat([]float64{1}, k)
	var known *tree
	if j.front.len() > 0 {
		known = newTree(j.front, alike, threads)
	}
	const piece = 16
	pieces := slices.Collect(slices.Chunk(taken, piece))
	found := make([]*labels, len(pieces))
	var count atomic.Int64
	count.Store(int64(j.front.len()))
	full := func() bool { return count.Load()*labelBytes(k) > memory }
	each(ctx, len(pieces), threads, func(n int) {
		if !full() {
			found[n] = j.try(pieces[n], known)
			count.Add(int64(found[n].len()))
		}
	})
	if full() {
		return false
	}
	all := newLabels(k, int(count.Load()))
	for _, set := range append([]*labels{j.front}, found...) {
		if set != nil {
			all.cells, all.origin = append(all.cells, set.cells...), append(all.origin, set.origin...)
		}
	}
	if all.len() > j.front.len() {
		j.front = sift(context.WithoutCancel(ctx), all, alike, threads)
	}
	return true
}

// try returns the sums of the numbered labels that known, which may be nil, does not cover.
func (j *join) try(numbers []int, known *tree) *labels {
	k := j.front.width
	s := &summer{known: known, found: newLabels(k, 0), sum: make([]int64, k), room: make([]int64, len(j.limits))}
	for _, number := range numbers {
		b := sort.SearchInts(j.ends, number+1)
		side := j.blocks[b].larger()
		own := j.blocks[b][1-side]
		n := number - j.ends[b] + own.len()
		s.others, s.label = j.trees[b], own.at(n)
		s.origin, s.shift = own.origin[n]<<(originShift*(1-side)), originShift*side
		for d, limit := range j.limits {
			s.room[d] = limit - s.label[d]
		}
		s.visit(s.others.root)
	}
	return s.found
}

// summer adds one label to the labels of a tree.
type summer struct {
	label, room []int64
	others      *tree
	// origin is the label's part of the origin of a sum, and shift places the other's.
	origin int64
	shift  int

	known *tree
	// recent holds the last points of known that covered a sum.
	recent [recentCovers][]int64
	covers int
	sum    []int64
	found  *labels
}

const recentCovers = 4

func (s *summer) visit(n *node) {
	open := n.maybeAtMost(s.room)
	for _, z := range s.recent[:min(s.covers, recentCovers)] {
		if open == 0 {
			return
		}
		open &^= n.surelyAtLeast(z, s.label)
	}
	for open != 0 {
		e := bits.TrailingZeros64(open)
		open &= open - 1
		var other []int64
		if n.children != nil {
			other = n.children[e].corner
		} else if other = s.others.at(int(n.members[e])); gapsBelow(other, s.room) < 0 {
			continue
		}
		switch z := s.cover(other); {
		case z != nil:
			open &^= n.surelyAtLeast(z, s.label)
		case n.children != nil:
			s.visit(n.children[e])
		default:
			s.found.add(s.sum, s.origin|s.others.origin[n.members[e]]<<s.shift)
		}
	}
}

// cover sets s.sum to the label plus other, and returns a known point that is at most that, or nil.
func (s *summer) cover(other []int64) []int64 {
	for d := range s.sum {
		s.sum[d] = s.label[d] + other[d]
	}
	if s.known == nil {
		return nil
	}
	z := s.known.cover(s.known.root, s.sum, math.MaxInt32)
	if z != nil {
		s.recent[s.covers%recentCovers] = z
		s.covers++
	}
	return z
}
