package diagram

// A tree answers "which labels are at most y" 64 labels at a time. Each node cuts the range of its
// entries on each axis into buckets and keeps, for each bucket, the set of entries up to it as one
// word. The entries that may be at most y are then the intersection of one word for each axis. The
// entries of a leaf are labels; those of any other node are the lower corners of its children.
//
// A dominance.Index answers the same for a set that changes, and compares entries one by one.

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sourcegraph/conc"
)

const (
	fanOut  = 64
	buckets = 32
	// sampleSize labels choose the axis and the value at which a part is cut.
	sampleSize = 9
	// leastFork is the smallest part that is worth a thread of its own.
	leastFork = 1024
)

type node struct {
	scales []scale
	// corner is the least value of the entries on each axis.
	corner []int64
	// A node has either children or the indices of labels.
	children []*node
	members  []int32
}

// scale holds in upTo[b] the entries in buckets up to b. Bucket 0 lies below all entries.
type scale struct {
	base  int64
	shift uint64
	upTo  [buckets]uint64
}

func (s *scale) at(v int64) uint64 {
	return s.upTo[min(max((v-s.base)>>(s.shift&63), 0), buckets-1)]
}

// maybeAtMost returns a set that holds every entry that is at most y.
func (n *node) maybeAtMost(y []int64) uint64 {
	entries := uint64(math.MaxUint64)
	y = y[:len(n.scales)]
	for d := range n.scales {
		entries &= n.scales[d].at(y[d])
	}
	return entries
}

// surelyAtLeast returns a set in which every entry is at least z - a, on the axes of z.
func (n *node) surelyAtLeast(z, a []int64) uint64 {
	var others uint64
	scales, a := n.scales[:len(z)], a[:len(z)]
	for d, v := range z {
		others |= scales[d].at(v - a[d] - 1)
	}
	return ^others
}

// tree indexes a set of labels, which must not change while it is used.
type tree struct {
	*labels
	root *node
	// order lists the labels leaf by leaf, so that neighbours in it are neighbours in space.
	order []int32
	// emphasis scales the axes for the choice of a cut.
	emphasis []float64
}

// newTree indexes at least one label. It cuts an axis the sooner, the larger its priority.
func newTree(set *labels, priority []float64, threads int) *tree {
	t := &tree{labels: set, order: make([]int32, set.len()), emphasis: make([]float64, set.width)}
	for n := range t.order {
		t.order[n] = int32(n)
	}
	low, high := set.box()
	for d := range t.emphasis {
		t.emphasis[d] = priority[d] / float64(max(1, high[d]-low[d]))
	}
	t.root = t.parent(t.build(t.order, threads))
	return t
}

// build reorders the members and returns at most fanOut nodes that hold them.
func (t *tree) build(members []int32, threads int) []*node {
	if len(members) <= fanOut {
		var entries [fanOut][]int64
		for n, m := range members {
			entries[n] = t.at(int(m))
		}
		leaf := newNode(entries[:len(members)])
		leaf.members = members
		return []*node{leaf}
	}
	cut := t.cut(members)
	var low, high []*node
	if threads > 1 && len(members) > leastFork {
		low, high = t.buildBoth(members[:cut], members[cut:], threads)
	} else {
		low, high = t.build(members[:cut], 1), t.build(members[cut:], 1)
	}
	if len(low)+len(high) > fanOut {
		return []*node{t.parent(low), t.parent(high)}
	}
	return append(low, high...)
}

// buildBoth gives each side more than half of the threads, since the sides are only roughly equal.
func (t *tree) buildBoth(first, second []int32, threads int) (low, high []*node) {
	var group conc.WaitGroup
	defer group.Wait()
	group.Go(func() { low = t.build(first, threads*3/4) })
	high = t.build(second, threads*3/4)
	return //nolint:nakedret // low is set by the time that Wait returns
}

// cut moves the members that are low on a wide axis to the front, and returns their number.
func (t *tree) cut(members []int32) int {
	var sample, widest [sampleSize]int64
	axis, width := 0, -1.0
	for d, emphasis := range t.emphasis {
		low, high := int64(math.MaxInt64), int64(math.MinInt64)
		for n := range sample {
			v := t.cells[int(members[(2*n+1)*len(members)/(2*sampleSize)])*t.width+d]
			sample[n], low, high = v, min(low, v), max(high, v)
		}
		if w := emphasis * float64(high-low); w > width {
			axis, width, widest = d, w, sample
		}
	}
	slices.Sort(widest[:])
	bound := max(widest[sampleSize/2], widest[0]+1)
	column, stride, count := t.cells[axis:], t.width, 0
	for n, m := range members {
		members[n], members[count] = members[count], m
		count += int(uint64(column[int(m)*stride]-bound) >> 63) // without a branch, which would be a guess
	}
	if width == 0 { // the sample is one label many times over
		return len(members) / 2
	}
	return count
}

func (t *tree) parent(children []*node) *node {
	if len(children) == 1 {
		return children[0]
	}
	var entries [fanOut][]int64
	for n, child := range children {
		entries[n] = child.corner
	}
	parent := newNode(entries[:len(children)])
	parent.children = children
	return parent
}

func newNode(entries [][]int64) *node {
	width := len(entries[0])
	n := &node{scales: make([]scale, width), corner: make([]int64, width)}
	var column [fanOut]int64
	for d := range n.scales {
		low, high := int64(math.MaxInt64), int64(math.MinInt64)
		for e, entry := range entries {
			v := entry[d]
			column[e%fanOut], low, high = v, min(low, v), max(high, v)
		}
		s := &n.scales[d]
		shift := uint64(bits.Len64(uint64(high-low)/(buckets-1))) & 63
		base := low - 1<<shift
		n.corner[d], s.base, s.shift = low, base, shift
		for e, v := range column[:len(entries)] {
			s.upTo[uint64(v-base)>>shift%buckets] |= 1 << (uint(e) % fanOut)
		}
		var sum uint64
		for b, own := range &s.upTo {
			sum |= own
			s.upTo[b] = sum
		}
	}
	return n
}

// cover returns a label below n that is at most y, or nil. If y is itself the label of the given
// index, an equal one counts only if it comes earlier; any other y takes an index beyond the last.
func (t *tree) cover(n *node, y []int64, own int32) []int64 {
	entries := n.maybeAtMost(y)
	if n.children != nil {
		// The last children lie nearest to y, so they are the likeliest to cover it.
		for entries != 0 {
			e := bits.Len64(entries) - 1
			if z := t.cover(n.children[e], y, own); z != nil {
				return z
			}
			entries &^= 1 << (uint(e) % fanOut)
		}
		return nil
	}
	for ; entries != 0; entries &= entries - 1 {
		m := n.members[bits.TrailingZeros64(entries)]
		if m == own {
			continue
		}
		z := t.at(int(m))
		if gaps := gapsBelow(z, y); gaps > 0 || gaps == 0 && m < own {
			return z
		}
	}
	return nil
}

// gapsBelow is negative unless z is at most y, and zero only if they are equal.
func gapsBelow(z, y []int64) (gaps int64) {
	y = y[:len(z)]
	for d, v := range z {
		gaps |= y[d] - v
	}
	return gaps
}
