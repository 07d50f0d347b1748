package diagram

// A label of one half needs only the best of those labels of the other half that fit beside it: the
// front of its node. With several rows nearly every label has a node of its own, so nodes that lie
// close together share one list. The labels of one side are cut in two by a row, and each part takes
// what it needs of the other side, until that no longer pays.

import (
	"context"
	"math"
	"slices"
)

// block is two sets of labels, one from each half, whose sums are to be tried.
type block [2]*labels

// leastCut is the size of a side from which sifting the other side again costs less than it saves.
var leastCut = 512

func (b block) pairs() int64 { return int64(b[0].len()) * int64(b[1].len()) }

// larger returns the side with more labels.
func (b block) larger() int {
	if b[1].len() > b[0].len() {
		return 1
	}
	return 0
}

// bytesOf estimates the memory that the blocks take while they are cut or joined.
func bytesOf(blocks []block) (bytes int64) {
	for _, b := range blocks {
		bytes += int64(b[0].len()+b[1].len()) * labelBytes(b[0].width)
	}
	return bytes
}

// cutter holds what the blocks of one join have in common.
type cutter struct {
	objectives int
	limits     []int64
	priority   []float64
	// emphasis scales the axes for the choice of a cut.
	emphasis []float64
}

// blocks cuts the whole block as far as pays, or as the memory allows.
func (c *cutter) blocks(ctx context.Context, whole block, fits func(bytes int64) bool, threads int) (done []block) {
	low, high := whole[0].box()
	for d, priority := range c.priority {
		c.emphasis = append(c.emphasis, priority/float64(max(1, high[d]-low[d])))
	}
	for open := []block{whole}; len(open) > 0; {
		if !fits(bytesOf(done) + bytesOf(open)) {
			return append(done, open...)
		}
		parts, isCut := make([][]block, len(open)), make([]bool, len(open))
		each(ctx, len(open), threads, func(n int) { parts[n], isCut[n] = c.cut(ctx, open[n], max(1, threads/len(open))) })
		for n, b := range open {
			if !isCut[n] {
				done = append(done, b)
			}
		}
		open = slices.Concat(parts...)
	}
	return done
}

// cut returns the blocks that take the place of b, or false if b is to stay.
func (c *cutter) cut(ctx context.Context, b block, threads int) (parts []block, isCut bool) {
	side := b.larger()
	if b[side].len() < leastCut {
		return nil, false
	}
	halves := c.halve(b[side])
	for _, own := range halves {
		var part block
		part[side], part[1-side] = own, sift(ctx, c.beside(own, b[1-side]), c.priority, threads)
		if part.pairs() > 0 {
			parts = append(parts, part)
		}
	}
	return parts, halves != nil
}

// halve cuts the set near the median of the row in which it is widest. It returns nil if all labels
// are of one node.
func (c *cutter) halve(set *labels) []*labels {
	low, high := set.box()
	axis, width := 0, 0.0
	for d := c.objectives; d < set.width; d++ {
		if w := c.emphasis[d] * float64(high[d]-low[d]); w > width {
			axis, width = d, w
		}
	}
	if width == 0 {
		return nil
	}
	var sample [63]int64
	for n := range sample {
		sample[n] = set.at(n * set.len() / len(sample))[axis]
	}
	slices.Sort(sample[:])
	bound, count := max(sample[len(sample)/2], low[axis]+1), 0
	for n := range set.len() {
		if set.at(n)[axis] < bound {
			count++
		}
	}
	below, above := newLabels(set.width, count), newLabels(set.width, set.len()-count)
	for n, origin := range set.origin {
		if y := set.at(n); y[axis] < bound {
			below.add(y, origin)
		} else {
			above.add(y, origin)
		}
	}
	return []*labels{below, above}
}

// beside returns those of the others that may fit beside a label of own. Values of a row that fit
// beside all of own are made equal, so that the objectives alone decide between them.
func (c *cutter) beside(own, others *labels) *labels {
	low, high := own.box()
	passages := make([]passage, own.width)
	for d, limit := range c.limits {
		passages[d] = passage{from: d, floor: limit - high[d], ceiling: limit - low[d]}
		if d < c.objectives {
			passages[d].floor = math.MinInt64
		}
	}
	fitting, y, nothing := newLabels(own.width, others.len()), make([]int64, own.width), []int64{0}
	for n, origin := range others.origin {
		if advance(y, others.at(n), nothing, passages) {
			fitting.add(y, origin)
		}
	}
	return fitting
}
