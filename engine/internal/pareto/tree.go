package pareto

import (
	"math"
	"slices"
)

const leafSize = 12

// tree is a k-d tree that finds the points with a small weighted sum. The weights are
// nonnegative, so no point of a node has a smaller sum than the node's lower corner.
// The same search over ranks in a dominance.Index takes twice the CPU time in BenchmarkSupport.
type tree struct {
	corner    []float64
	low, high *tree // nil in a leaf
	points    []int
	positions []float64 // of a leaf's points, one after the other
}

func newTree(positions [][]float64, points []int) *tree {
	t := &tree{corner: slices.Clone(positions[points[0]])}
	widest, width := 0, 0.0
	for j := range t.corner {
		top := t.corner[j]
		for _, n := range points {
			t.corner[j], top = min(t.corner[j], positions[n][j]), max(top, positions[n][j])
		}
		if top-t.corner[j] > width {
			widest, width = j, top-t.corner[j]
		}
	}
	// Splitting the widest side in the middle needs no sorting and keeps the nodes compact.
	middle, half := t.corner[widest]+width/2, 0
	for place, n := range points {
		if positions[n][widest] < middle {
			points[place], points[half] = points[half], n
			half++
		}
	}
	if len(points) > leafSize && half > 0 {
		t.low, t.high = newTree(positions, points[:half]), newTree(positions, points[half:])
		return t
	}
	t.points, t.positions = points, make([]float64, 0, len(points)*len(t.corner))
	for _, n := range points {
		t.positions = append(t.positions, positions[n]...)
	}
	return t
}

// order appends the points leaf by leaf.
func (t *tree) order(points []int) []int {
	if t.low == nil {
		return append(points, t.points...)
	}
	return t.high.order(t.low.order(points))
}

// below calls visit with every point whose weighted sum is less than the limit, which visit
// may lower by returning another.
func (t *tree) below(weights []float64, limit float64, visit func(point int, sum float64) (limit float64)) float64 {
	if t.low == nil {
		for place, n := range t.points {
			if sum := dot(weights, t.positions[place*len(weights):]); sum < limit {
				limit = visit(n, sum)
			}
		}
		return limit
	}
	first, second := t.low, t.high
	firstSum, secondSum := dot(weights, first.corner), dot(weights, second.corner)
	if secondSum < firstSum {
		first, second, firstSum, secondSum = second, first, secondSum, firstSum
	}
	if firstSum < limit {
		limit = first.below(weights, limit, visit)
	}
	if secondSum < limit {
		limit = second.below(weights, limit, visit)
	}
	return limit
}

// least returns the point, other than except, with the least weighted sum, or -1 if no sum is
// less than the limit.
func (t *tree) least(weights []float64, limit float64, except int) (point int, sum float64) {
	point = -1
	t.below(weights, limit, func(n int, sum float64) float64 {
		if n != except {
			point, limit = n, sum
		}
		return limit
	})
	return point, limit
}

// Winner returns a point with the least sum of its position under nonnegative weights.
func (f *Front) Winner(weights []float64) int {
	point, _ := f.tree().least(weights, math.Inf(1), -1)
	return point
}

func dot(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for j, v := range a {
		sum += v * b[j]
	}
	return sum
}
