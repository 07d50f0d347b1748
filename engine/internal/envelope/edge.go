package envelope

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// rounding bounds the error of a few operations in floats, relative to their terms.
const rounding = 0x1p-48

// Value is an exact number with its nearest float, which settles most comparisons.
type Value struct {
	Exact model.Number
	Near  float64
}

// Of returns n as a Value.
func Of(n model.Number) Value { return Value{n, n.Float64()} }

// Cmp orders values exactly.
func (a Value) Cmp(b Value) int {
	if a.Near != b.Near {
		return cmp.Compare(a.Near, b.Near)
	}
	return a.Exact.Cmp(b.Exact)
}

func (a Value) less(b Value) bool { return a.Cmp(b) < 0 }

// Vertex is a point, with a solution that reaches it where it is known to have one.
type Vertex struct {
	X, Y     Value
	Solution model.Solution
}

// NewVertex returns the vertex at two values.
func NewVertex(values []model.Number, s model.Solution) *Vertex {
	return &Vertex{Of(values[0]), Of(values[1]), s}
}

// Values returns the coordinates.
func (v *Vertex) Values() []model.Number { return []model.Number{v.X.Exact, v.Y.Exact} }

// Edge falls from one vertex to another. A tail has no To, and runs level from From without end.
type Edge struct {
	From, To *Vertex
	Slope    Value
}

// NewEdge joins two vertices, of which the second lies to the right of the first and below it.
func NewEdge(from, to *Vertex) *Edge {
	return &Edge{from, to, Of(to.Y.Exact.Sub(from.Y.Exact).Div(to.X.Exact.Sub(from.X.Exact)))}
}

// Tail reports whether the edge is the level line of what a vertex dominates.
func (e *Edge) Tail() bool { return e.To == nil }

func (e *Edge) end() Value {
	if e.Tail() {
		return Of(model.Inf(1))
	}
	return e.To.X
}

// At returns the height of the edge's line at x, which may be infinite only for a tail.
func (e *Edge) At(x Value) model.Number {
	switch {
	case e.Tail() || x.Cmp(e.From.X) == 0:
		return e.From.Y.Exact
	case x.Cmp(e.To.X) == 0:
		return e.To.Y.Exact
	}
	return e.From.Y.Exact.Add(e.Slope.Exact.Mul(x.Exact.Sub(e.From.X.Exact)))
}

// Near returns At in floats, and a bound on its error.
func (e *Edge) Near(x Value) (y, doubt float64) {
	y = e.From.Y.Near
	if e.Tail() {
		return y, rounding * math.Abs(y)
	}
	size := math.Abs(y) - e.Slope.Near*(math.Abs(x.Near)+math.Abs(e.From.X.Near))
	return y + e.Slope.Near*(x.Near-e.From.X.Near), rounding * size
}

// compareAt orders two lines by their heights at x.
func compareAt(a, b *Edge, x Value) int {
	ya, doubtA := a.Near(x)
	yb, doubtB := b.Near(x)
	if math.Abs(ya-yb) > doubtA+doubtB {
		return cmp.Compare(ya, yb)
	}
	return a.At(x).Cmp(b.At(x))
}

// crossing returns where two lines of unlike slopes meet.
func crossing(a, b *Edge) Value {
	x := a.From.X
	return Of(x.Exact.Add(b.At(x).Sub(a.From.Y.Exact).Div(a.Slope.Exact.Sub(b.Slope.Exact))))
}

// Vertex returns the point of the edge at x, with the solutions of its ends mixed to reach it.
func (e *Edge) Vertex(x Value) *Vertex {
	switch {
	case x.Cmp(e.From.X) == 0:
		return e.From
	case x.Cmp(e.To.X) == 0:
		return e.To
	}
	share := x.Exact.Sub(e.From.X.Exact).Div(e.To.X.Exact.Sub(e.From.X.Exact))
	return &Vertex{x, Of(e.At(x)), mix(e.From.Solution, e.To.Solution, share)}
}

// mix returns a + share·(b - a).
func mix(a, b model.Solution, share model.Number) (mixed model.Solution) {
	for len(a)+len(b) > 0 {
		var from, to model.Number
		variable := math.MaxInt
		if len(a) > 0 {
			variable = a[0].Variable
		}
		if len(b) > 0 && b[0].Variable <= variable {
			variable, to, b = b[0].Variable, b[0].Value, b[1:]
		}
		if len(a) > 0 && a[0].Variable == variable {
			from, a = a[0].Value, a[1:]
		}
		if value := from.Add(to.Sub(from).Mul(share)); value.Sign() != 0 {
			mixed = append(mixed, model.Value{Variable: variable, Value: value})
		}
	}
	return mixed
}

// Hull returns the nondominated corners of the points' convex hull from left to right, and the
// edges between them.
func Hull(points []*Vertex) (corners []*Vertex, edges []*Edge) {
	points = slices.Clone(points)
	slices.SortStableFunc(points, func(a, b *Vertex) int { return cmp.Or(a.X.Cmp(b.X), a.Y.Cmp(b.Y)) })
	for _, v := range points {
		if len(corners) == 0 {
			corners = append(corners, v)
		}
		if !v.Y.less(corners[len(corners)-1].Y) {
			continue
		}
		e := NewEdge(corners[len(corners)-1], v)
		for len(edges) > 0 && !edges[len(edges)-1].Slope.less(e.Slope) {
			corners, edges = corners[:len(corners)-1], edges[:len(edges)-1]
			e = NewEdge(corners[len(corners)-1], v)
		}
		corners, edges = append(corners, v), append(edges, e)
	}
	return corners, edges
}

// Holds reports whether v lies on the edge, its ends included.
func (e *Edge) Holds(v *Vertex) bool {
	return !v.X.less(e.From.X) && !e.end().less(v.X) && compareAt(e, &Edge{From: v}, v.X) == 0
}
