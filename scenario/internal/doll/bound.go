package doll

// A node with scores s before factor f can hold a wanted bundle only if its least cost is below
//
//	threshold(f, s) = max over points z of doll f of  ceiling(s + scores of z) − cost of z.
//
// The threshold does not depend on the options behind s, and millions of nodes share a few
// thousand score sums. So what one test learns about a threshold is remembered, as an interval,
// and most nodes are decided by one look-up. Scores with a wide range are rounded down to a grid
// for this, which can only raise the threshold; a node that passes and then proves
// laborious is tested exactly.

import (
	"math/bits"
	"slices"
)

const (
	// A key of the memo has gridBits for the scores, at most axisBits for each, and the rest of
	// its 32 bits for the factor.
	gridBits    = 21
	axisBits    = 9
	mostFactors = 1<<(32-gridBits) - 1
	memoBits    = 18
)

// bound decides for one thread which nodes to drop.
type bound struct {
	dolls []*node
	kept  archive
	// Score i is rounded by dropping its lowest shift[i] bits, and has width[i] bits left.
	shift, width []uint
	rounded      bool
	// memo is a hash table in which a new key takes the place of the old one.
	memo     []interval
	hashBits uint
	// Intervals from before the epoch validFrom belong to another archive. An archive only
	// improves, so upper ends stay true; lower ends count in their own epoch alone.
	epoch, validFrom uint32
	// outdated says that the archive has changed during this epoch. Trusting it all the same
	// only keeps a few nodes that could have been dropped.
	outdated bool
	// These are scratch space.
	nodeCell, sum, sumCell []int64
}

// interval says that lower ≤ threshold ≤ upper.
type interval struct {
	key          uint32
	epoch        uint32
	lower, upper int64
}

func newBound(s *space, dolls []*node) *bound {
	scores := s.objectives() - 1
	b := &bound{
		dolls: dolls, shift: make([]uint, scores), width: make([]uint, scores),
		nodeCell: make([]int64, scores), sum: make([]int64, scores+1), sumCell: make([]int64, scores),
	}
	keyBits := uint(bits.Len(uint(s.factors())))
	for i := range scores {
		var highest int64
		for f := range s.factors() {
			var most int64
			for _, single := range s.single[s.start[f]:s.start[f+1]] {
				most = max(most, single[i+1])
			}
			highest += most
		}
		length := uint(bits.Len64(uint64(highest)))
		b.width[i] = min(length, uint(gridBits/scores), axisBits)
		b.shift[i] = length - b.width[i]
		b.rounded = b.rounded || b.shift[i] > 0
		keyBits += b.width[i]
	}
	b.hashBits = min(keyBits+1, uint(s.factors()+4), memoBits)
	b.memo = make([]interval, 1<<b.hashBits)
	return b
}

// reset forgets all intervals, for a new archive.
func (b *bound) reset(kept archive) {
	b.epoch++
	b.kept, b.validFrom, b.outdated = kept, b.epoch, false
}

// refresh lets changes of the archive take effect.
func (b *bound) refresh() {
	if b.outdated {
		b.epoch++
		b.outdated = false
	}
}

// recall returns the interval of threshold(f, scores rounded down).
func (b *bound) recall(f int, scores []int64) *interval {
	key := uint32(f)
	for i, v := range scores {
		key = key<<(b.width[i]&31) | uint32(v>>(b.shift[i]&63))
	}
	const goldenRatio = 0x9E3779B1
	// Neighbouring scores are asked for together, so they stay neighbours in memory.
	known := &b.memo[((key>>5)*goldenRatio>>((32-b.hashBits)&31)+key&31)&uint32(len(b.memo)-1)]
	switch {
	case known.key != key || known.epoch < b.validFrom:
		*known = interval{key, b.epoch, -unlimited, unlimited}
	case known.epoch != b.epoch:
		known.epoch, known.lower = b.epoch, -unlimited
	}
	return known
}

func (b *bound) roundDown(scores, into []int64) []int64 {
	for i, v := range scores {
		into[i] = v >> b.shift[i] << b.shift[i]
	}
	return into
}

// open reports whether a node before factor f, with at least this cost, may hold a wanted bundle.
func (b *bound) open(f int, cost int64, scores []int64) bool {
	doll := b.dolls[f]
	if doll == nil {
		return true
	}
	known := b.recall(f, scores)
	if cost >= known.upper {
		return false
	}
	if cost >= known.lower {
		learnt := *known // the test may evict it
		if threshold := b.test(doll, cost, b.roundDown(scores, b.nodeCell)); cost >= threshold {
			learnt.upper = threshold
		} else {
			learnt.lower = threshold
		}
		*known = learnt
	}
	return cost < known.upper
}

// test compares cost with the threshold over the points below n. A result above cost is a lower
// bound of the threshold, and any other an upper bound.
func (b *bound) test(n *node, cost int64, scores []int64) int64 {
	if most := b.room(n.corner, cost, scores); most <= cost {
		return most
	}
	if n.left != nil {
		most := b.test(n.right, cost, scores)
		if most > cost {
			return most
		}
		return max(most, b.test(n.left, cost, scores))
	}
	most := int64(-unlimited)
	for i, size := 0, len(n.corner); i < len(n.points) && most <= cost; i += size {
		most = max(most, b.room(n.points[i:i+size], cost, scores))
	}
	return most
}

// room is the threshold for a doll that has only this point. It leaves the summed scores in sum[1:].
func (b *bound) room(point []int64, cost int64, scores []int64) int64 {
	sum := b.sum[1:]
	for i, v := range scores {
		sum[i] = v + point[i+1]
	}
	// The ceiling is the threshold after the last factor.
	known := b.recall(len(b.dolls), sum)
	if known.upper-point[0] > cost && known.lower != known.upper {
		known.upper = b.kept.ceiling(b.roundDown(sum, b.sumCell))
		known.lower = known.upper
	}
	return known.upper - point[0]
}

// openExactly is open without the rounding and the memo, for the points of a doll below n.
func (b *bound) openExactly(n *node, cost int64, scores []int64) bool {
	wanted := func(point []int64) bool {
		b.sum[0] = cost + point[0]
		return b.room(point, cost, scores) > cost && b.kept.wants(b.sum)
	}
	if !wanted(n.corner) {
		return false
	}
	if n.left != nil {
		return b.openExactly(n.right, cost, scores) || b.openExactly(n.left, cost, scores)
	}
	for point := range slices.Chunk(n.points, len(n.corner)) {
		if wanted(point) {
			return true
		}
	}
	return false
}
