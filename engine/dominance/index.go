// Package dominance indexes points with whole coordinates, for searches that keep a front.
package dominance

import (
	"cmp"
	"slices"
)

// leafSize is where scanning a list becomes cheaper than descending further.
const leafSize = 8

// Index finds, among values keyed by points, those whose key is at most, or at least, a given
// point in every coordinate. Keys may repeat. The zero value is empty.
//
// It is a k-d tree whose nodes know a box around their keys. Whenever a subtree has taken in as many
// keys as it had, it is rebuilt unless it is balanced, so any order of arrival will do.
// Any number of goroutines may read it while none calls Insert or Above.
type Index[T any] struct {
	low, high []int64 // removals may leave the box loose
	size      int
	// credit counts the insertions left before the balance is checked.
	credit int
	// A node has either two children, of which the second takes keys from cut on, or entries.
	children *[2]Index[T]
	axis     int
	cut      int64
	entries  []entry[T]
}

type entry[T any] struct {
	value T
	key   []int64
}

// AtMost reports whether a ≤ b in every coordinate of a.
func AtMost(a, b []int64) bool {
	b = b[:len(a)]
	for i, v := range a {
		if v > b[i] {
			return false
		}
	}
	return true
}

// Len returns the number of values.
func (x *Index[T]) Len() int { return x.size }

// Cover returns a key that is at most point, or nil.
func (x *Index[T]) Cover(point []int64) []int64 {
	if x.size == 0 || !AtMost(x.low, point) {
		return nil
	}
	if x.children != nil {
		// A key near the point is the likeliest to cover it.
		if key := x.children[1].Cover(point); key != nil {
			return key
		}
		return x.children[0].Cover(point)
	}
	for i := range x.entries {
		if key := x.entries[i].key; AtMost(key, point) {
			return key
		}
	}
	return nil
}

// Below calls visit with every value whose key is at most point. Visit may lower the point, which
// narrows the rest of the search.
func (x *Index[T]) Below(point []int64, visit func(T)) {
	if x.size == 0 || !AtMost(x.low, point) {
		return
	}
	if x.children != nil {
		x.children[1].Below(point, visit)
		x.children[0].Below(point, visit)
	}
	for i := range x.entries {
		if e := &x.entries[i]; AtMost(e.key, point) {
			visit(e.value)
		}
	}
}

// Above calls visit with every value whose key is at least point, and removes those for which it
// returns true. A nil visit removes them all.
func (x *Index[T]) Above(point []int64, visit func(T) (remove bool)) {
	if x.size == 0 || !AtMost(point, x.high) {
		return
	}
	if x.children != nil {
		x.children[0].Above(point, visit)
		x.children[1].Above(point, visit)
		x.size = x.children[0].size + x.children[1].size
		return
	}
	x.entries = slices.DeleteFunc(x.entries, func(e entry[T]) bool {
		return AtMost(point, e.key) && (visit == nil || visit(e.value))
	})
	x.size = len(x.entries)
}

// Values returns all values, in an order that depends only on the calls so far.
func (x *Index[T]) Values() []T {
	values := make([]T, x.size)
	for n, e := range x.collect(make([]entry[T], 0, x.size)) {
		values[n] = e.value
	}
	return values
}

// Insert adds a value and keeps key, which must not change afterwards.
func (x *Index[T]) Insert(key []int64, value T) {
	if x.credit == 0 && x.children != nil && 4*min(x.children[0].size, x.children[1].size) > x.size {
		x.credit = x.size
	}
	if x.credit == 0 {
		x.build(append(x.collect(make([]entry[T], 0, x.size+1)), entry[T]{value, key}))
		return
	}
	x.credit--
	x.size++
	x.widen(key)
	switch {
	case x.children == nil:
		x.entries = append(x.entries, entry[T]{value, key})
	case key[x.axis] < x.cut:
		x.children[0].Insert(key, value)
	default:
		x.children[1].Insert(key, value)
	}
}

func (x *Index[T]) widen(key []int64) {
	for i := range x.low {
		x.low[i], x.high[i] = min(x.low[i], key[i]), max(x.high[i], key[i])
	}
}

// build replaces the node by a balanced tree of the entries, which it reorders. It cuts along the
// axis after that of its parent, since the coordinates' scales say nothing about each other.
func (x *Index[T]) build(entries []entry[T]) {
	width := len(entries[0].key)
	box := slices.Concat(entries[0].key, entries[0].key)
	*x = Index[T]{low: box[:width], high: box[width:], axis: x.axis, size: len(entries)}
	x.credit = max(x.size, leafSize)
	for _, e := range entries {
		x.widen(e.key)
	}
	if len(entries) <= leafSize || slices.Equal(x.low, x.high) {
		x.entries = slices.Clone(entries)
		return
	}
	for x.low[x.axis] == x.high[x.axis] {
		x.axis = (x.axis + 1) % width
	}
	slices.SortFunc(entries, func(a, b entry[T]) int { return cmp.Compare(a.key[x.axis], b.key[x.axis]) })
	half, next := len(entries)/2, (x.axis+1)%width
	x.cut, x.children = entries[half].key[x.axis], &[2]Index[T]{{axis: next}, {axis: next}}
	x.children[0].build(entries[:half])
	x.children[1].build(entries[half:])
}

func (x *Index[T]) collect(into []entry[T]) []entry[T] {
	if x.children != nil {
		return x.children[1].collect(x.children[0].collect(into))
	}
	return append(into, x.entries...)
}
