package zone

import (
	"cmp"
	"slices"
)

// leafSize is where scanning a list becomes cheaper than descending further.
const leafSize = 16

// Index finds, among values keyed by points, those whose key is at least a given point in every
// coordinate. It is a k-d tree whose nodes know the upper corner of their keys. The zero value
// is empty.
type Index[T any] struct {
	root indexNode[T]
	size int
	// credit counts the insertions left before the tree is rebuilt in balance.
	credit int
}

type indexEntry[T any] struct {
	key   []int64
	value T
}

type indexNode[T any] struct {
	corner    []int64 // no key below is larger; removals may leave it loose
	entries   []indexEntry[T]
	low, high *indexNode[T] // nil in a leaf
	axis      int
	split     int64
}

// Len returns the number of values.
func (x *Index[T]) Len() int { return x.size }

// Insert adds a value and keeps key, which must not change afterwards.
func (x *Index[T]) Insert(key []int64, value T) {
	if x.credit--; x.credit < 0 {
		x.root = build(x.root.collect(make([]indexEntry[T], 0, x.size)))
		x.credit = x.size/2 + 4*leafSize
	}
	x.size++
	n := &x.root
	for n.widen(key); n.low != nil; n.widen(key) {
		if key[n.axis] < n.split {
			n = n.low
		} else {
			n = n.high
		}
	}
	if n.entries = append(n.entries, indexEntry[T]{key, value}); len(n.entries) > 2*leafSize {
		*n = build(n.entries)
	}
}

// Above calls visit with every value whose key is at least point, and removes those for which
// it returns true.
func (x *Index[T]) Above(point []int64, visit func(T) (remove bool)) {
	x.size -= x.root.above(point, visit)
}

// Covers reports whether some key is at least point.
func (x *Index[T]) Covers(point []int64) bool { return x.root.covers(point) }

// Values returns all values, in no particular order.
func (x *Index[T]) Values() []T {
	values := make([]T, 0, x.size)
	for _, e := range x.root.collect(nil) {
		values = append(values, e.value)
	}
	return values
}

func (n *indexNode[T]) widen(key []int64) {
	if n.corner == nil {
		n.corner = slices.Clone(key)
	}
	for i, v := range key {
		n.corner[i] = max(n.corner[i], v)
	}
}

func (n *indexNode[T]) above(point []int64, visit func(T) bool) (removed int) {
	if n.corner == nil || !AtMost(point, n.corner) {
		return 0
	}
	if n.low != nil {
		return n.low.above(point, visit) + n.high.above(point, visit)
	}
	before := len(n.entries)
	n.entries = slices.DeleteFunc(n.entries, func(e indexEntry[T]) bool { return AtMost(point, e.key) && visit(e.value) })
	return before - len(n.entries)
}

func (n *indexNode[T]) covers(point []int64) bool {
	if n.corner == nil || !AtMost(point, n.corner) {
		return false
	}
	if n.low != nil {
		return n.high.covers(point) || n.low.covers(point)
	}
	return slices.ContainsFunc(n.entries, func(e indexEntry[T]) bool { return AtMost(point, e.key) })
}

func (n *indexNode[T]) collect(into []indexEntry[T]) []indexEntry[T] {
	if n.low != nil {
		return n.high.collect(n.low.collect(into))
	}
	return append(into, n.entries...)
}

func build[T any](entries []indexEntry[T]) indexNode[T] { return buildOn(entries, 0) }

func buildOn[T any](entries []indexEntry[T], axis int) indexNode[T] {
	var n indexNode[T]
	for _, e := range entries {
		n.widen(e.key)
	}
	if len(entries) <= leafSize {
		n.entries = slices.Clip(entries)
		return n
	}
	slices.SortFunc(entries, func(a, b indexEntry[T]) int { return cmp.Compare(a.key[axis], b.key[axis]) })
	half, next := len(entries)/2, (axis+1)%len(n.corner)
	n.axis, n.split = axis, entries[half].key[axis]
	n.low, n.high = new(buildOn(entries[:half], next)), new(buildOn(entries[half:], next))
	return n
}

// AtMost reports whether a ≤ b in every coordinate of a.
func AtMost(a, b []int64) bool {
	for i, v := range a {
		if v > b[i] {
			return false
		}
	}
	return true
}
