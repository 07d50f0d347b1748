// Package envelope keeps, in exact arithmetic, the border of what points and segments dominate in two
// minimised objectives.
//
// The border is the graph of f(x), the least y that is reached with a first objective of at most x.
// That function never rises, and at a jump it takes the lower value. So it is a list of linear pieces
// over half-open intervals, and a segment is added by taking a minimum. Crossing, touching and
// collinear segments need no cases of their own, and whether an end is open follows from its
// neighbour alone.
package envelope

import (
	"slices"
	"sort"
)

// Piece is an edge over the interval from From up to, but without, To.
type Piece[T any] struct {
	From, To Value
	*Edge
	// Mark is the caller's. A piece that is cut hands it to its parts.
	Mark T
}

// Envelope is not safe for concurrent use. The zero value is empty.
type Envelope[T any] struct {
	// Pieces follow each other without a gap. The last is a tail, and no two tails of one height touch.
	Pieces []Piece[T]
}

// find returns the index of the piece that holds x, or -1 if x lies left of all.
func (e *Envelope[T]) find(x Value) int {
	return sort.Search(len(e.Pieces), func(n int) bool { return x.less(e.Pieces[n].From) }) - 1
}

// Beyond reports whether no point of the envelope is at least as good as v.
func (e *Envelope[T]) Beyond(v *Vertex) bool {
	n := e.find(v.X)
	return n < 0 || compareAt(&Edge{From: v}, e.Pieces[n].Edge, v.X) < 0
}

// Cuts reports whether any point of an edge, which is no tail, is beyond the envelope.
func (e *Envelope[T]) Cuts(edge *Edge) bool {
	if e.Beyond(edge.From) || e.Beyond(edge.To) {
		return true
	}
	// Between its ends, an edge is furthest below a piece where that piece ends.
	for _, p := range e.Pieces[e.find(edge.From.X):] {
		if edge.To.X.less(p.To) {
			break
		}
		if compareAt(edge, p.Edge, p.To) < 0 {
			return true
		}
	}
	return false
}

// Add adds the convex hull of some points. Where it ties with what is there, that stays.
func (e *Envelope[T]) Add(points []*Vertex) {
	corners, edges := Hull(points)
	if len(corners) == 0 {
		return
	}
	for _, edge := range edges {
		e.lower(edge)
	}
	e.lower(&Edge{From: corners[len(corners)-1]})
}

// lower takes the minimum with an edge. Until the rest of the edge's hull has followed, the envelope
// may rise or have a gap behind it.
func (e *Envelope[T]) lower(edge *Edge) {
	from, to := edge.From.X, edge.end()
	first := sort.Search(len(e.Pieces), func(n int) bool { return from.less(e.Pieces[n].To) })
	var parts []Piece[T]
	put := func(p Piece[T]) {
		switch last := len(parts) - 1; {
		case !p.From.less(p.To):
		case last >= 0 && parts[last].Edge == p.Edge && p.Edge == edge:
			parts[last].To = p.To
		default:
			parts = append(parts, p)
		}
	}
	at, last := from, first
	for ; last < len(e.Pieces) && e.Pieces[last].From.less(to); last++ {
		old := e.Pieces[last]
		put(Piece[T]{From: at, To: old.From, Edge: edge})
		at = slices.MinFunc([]Value{old.To, to}, Value.Cmp)
		if a, b, found := below(edge, old.Edge, slices.MaxFunc([]Value{old.From, from}, Value.Cmp), at); found {
			put(Piece[T]{old.From, a, old.Edge, old.Mark})
			put(Piece[T]{From: a, To: b, Edge: edge})
			old.From = b
		}
		put(old)
	}
	put(Piece[T]{From: at, To: to, Edge: edge})
	e.Pieces = slices.Replace(e.Pieces, first, last, parts...)
	if edge.Tail() {
		e.joinTails()
	}
}

// below returns the part of an interval in which one line lies strictly below another.
func below(edge, old *Edge, from, to Value) (a, b Value, found bool) {
	left := compareAt(edge, old, from)
	if left >= 0 && !edge.Slope.less(old.Slope) {
		return from, to, false
	}
	switch right := compareAt(edge, old, to); {
	case left >= 0 && right >= 0:
		return from, to, false
	case left > 0:
		from = crossing(edge, old)
	case right > 0:
		to = crossing(edge, old)
	}
	return from, to, true
}

// joinTails leaves one tail of each height. It keeps the first one's vertex, which dominates the
// others, and the last one's mark, since the area under that tail holds the areas under the others.
func (e *Envelope[T]) joinTails() {
	kept := e.Pieces[:1]
	for _, p := range e.Pieces[1:] {
		if last := &kept[len(kept)-1]; last.Tail() && p.Tail() && last.Edge.From.Y.Cmp(p.Edge.From.Y) == 0 {
			last.To, last.Mark = p.To, p.Mark
		} else {
			kept = append(kept, p)
		}
	}
	e.Pieces = kept
}

// Drops reports whether the envelope jumps down where piece n begins, as it does at the first.
func (e *Envelope[T]) Drops(n int) bool {
	return n == 0 || compareAt(e.Pieces[n].Edge, e.Pieces[n-1].Edge, e.Pieces[n].From) < 0
}

// Closed reports whether the point at which piece n begins is nondominated.
func (e *Envelope[T]) Closed(n int) bool { return e.Drops(n) || !e.Pieces[n-1].Tail() }

// Straighten lets an edge take over the pieces next to its own that it runs along anyway, so that a
// straight stretch is not cut more often than it must be. The marks must agree for that.
func (e *Envelope[T]) Straighten(agree func(a, b T) bool) {
	var kept []Piece[T]
	for _, p := range e.Pieces {
		for len(kept) > 0 {
			last := kept[len(kept)-1]
			if p.Tail() || last.Slope.Cmp(p.Slope) != 0 || compareAt(last.Edge, p.Edge, p.From) != 0 ||
				!agree(last.Mark, p.Mark) {
				break
			}
			if !last.Edge.To.X.less(p.To) {
				p.Edge = last.Edge
			} else if last.From.less(p.Edge.From.X) {
				break
			}
			p.From, kept = last.From, kept[:len(kept)-1]
		}
		kept = append(kept, p)
	}
	e.Pieces = kept
}

// Touches reports whether v is an end of the edge of a piece next to it.
func (e *Envelope[T]) Touches(v *Vertex) bool {
	n := e.find(v.X)
	return n >= 0 && e.Pieces[n].Edge.From == v || n > 0 && e.Pieces[n-1].Edge.To == v
}
