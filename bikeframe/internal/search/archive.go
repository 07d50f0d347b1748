package search

import (
	"cmp"
	"slices"
)

// found is a plan with its objective values.
type found struct {
	point vector
	// frames has the frames of each process.
	frames []int64
}

// archive holds plans of which none dominates another, in a k-d tree whose nodes know a box around
// their points. Whenever a subtree has taken in as many points as it had, it is rebuilt unless it
// is balanced, so any order of arrival will do. The zero value is empty.
type archive struct {
	low, high vector
	size      int
	// patience counts the insertions left before that check.
	patience int
	// A node has either two children, of which the second takes points from cut on, or entries.
	children *[2]archive
	axis     int
	cut      int64
	entries  []found
}

const leafSize = 8

// cover returns a point of the archive that is at most v, or nil.
func (a *archive) cover(v vector) vector {
	if a.size == 0 || !atMost(a.low, v) {
		return nil
	}
	if a.children != nil {
		// A point near v is the likeliest to cover it.
		if point := a.children[1].cover(v); point != nil {
			return point
		}
		return a.children[0].cover(v)
	}
	for i := range a.entries {
		if point := a.entries[i].point; atMost(point, v) {
			return point
		}
	}
	return nil
}

// offer adds f unless its point is covered, and drops what it dominates.
func (a *archive) offer(f found) {
	if a.cover(f.point) == nil {
		a.evict(f.point)
		a.insert(f)
	}
}

// evict drops the points that are at least v.
func (a *archive) evict(v vector) {
	if a.size == 0 || !atMost(v, a.high) {
		return
	}
	if a.children != nil {
		a.children[0].evict(v)
		a.children[1].evict(v)
		a.size = a.children[0].size + a.children[1].size
		return
	}
	a.entries = slices.DeleteFunc(a.entries, func(f found) bool { return atMost(v, f.point) })
	a.size = len(a.entries)
}

func (a *archive) insert(f found) {
	if a.patience == 0 && a.balanced() {
		a.patience = a.size
	}
	if a.patience == 0 {
		a.build(append(a.all(nil), f))
		return
	}
	a.patience--
	a.size++
	widen(a.low, a.high, f.point)
	switch {
	case a.children == nil:
		a.entries = append(a.entries, f)
	case f.point[a.axis] < a.cut:
		a.children[0].insert(f)
	default:
		a.children[1].insert(f)
	}
}

func (a *archive) balanced() bool {
	return a.children != nil && 4*min(a.children[0].size, a.children[1].size) > a.size
}

// build replaces the node by a balanced tree of the entries, which it reorders. It cuts along the
// axis after that of its parent, since the objectives' scales say nothing about each other.
func (a *archive) build(entries []found) {
	first := entries[0].point
	*a = archive{
		low: slices.Clone(first), high: slices.Clone(first), axis: a.axis,
		size: len(entries), patience: max(len(entries), leafSize),
	}
	for _, f := range entries {
		widen(a.low, a.high, f.point)
	}
	if len(entries) <= leafSize {
		a.entries = slices.Clone(entries)
		return
	}
	for a.low[a.axis] == a.high[a.axis] { // the points differ, so this ends
		a.axis = (a.axis + 1) % len(first)
	}
	slices.SortFunc(entries, func(f, g found) int { return cmp.Compare(f.point[a.axis], g.point[a.axis]) })
	half, next := len(entries)/2, (a.axis+1)%len(first)
	a.cut, a.children = entries[half].point[a.axis], &[2]archive{{axis: next}, {axis: next}}
	a.children[0].build(entries[:half])
	a.children[1].build(entries[half:])
}

// all appends the entries to list.
func (a *archive) all(list []found) []found {
	if a.children != nil {
		return a.children[1].all(a.children[0].all(list))
	}
	return append(list, a.entries...)
}
