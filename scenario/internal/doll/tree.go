package doll

import (
	"cmp"
	"math"
	"slices"
)

// unlimited stands for a missing limit on the cost. Adding a cost to it does not overflow.
const unlimited = math.MaxInt64 / 2

const leafSize = 6

// node is a k-d tree of points, split by their scores. A point is its cost and then its scores.
type node struct {
	// corner is the least value of each objective below the node.
	corner []int64
	// A leaf has points, one after the other in one slice. Any other node has both children,
	// and sends new points whose value on the axis is below cut to the left.
	points      []int64
	left, right *node
	axis        int
	cut         int64
}

// newTree reorders the points and returns a balanced tree of them, which is nil for no points.
// The tree is of no use if stopped is true afterwards.
func newTree(points [][]int64, stopped func() bool) *node { return build(points, 0, stopped) }

// quickBuild is how many points are built into a tree without asking whether to stop.
const quickBuild = 1 << 10

func build(points [][]int64, lastAxis int, stopped func() bool) *node {
	if len(points) == 0 || len(points) > quickBuild && stopped() {
		return nil
	}
	n := &node{corner: slices.Clone(points[0]), axis: lastAxis}
	for _, p := range points {
		n.include(p)
	}
	scores := len(n.corner) - 1
	if len(points) <= leafSize || scores == 0 {
		n.points = slices.Concat(points...)
		return n
	}
	n.axis = lastAxis%scores + 1
	slices.SortFunc(points, func(p, q []int64) int { return cmp.Compare(p[n.axis], q[n.axis]) })
	half := len(points) / 2
	n.cut = points[half][n.axis]
	n.left, n.right = build(points[:half], n.axis, stopped), build(points[half:], n.axis, stopped)
	return n
}

func (n *node) include(point []int64) {
	for i, v := range point {
		n.corner[i] = min(n.corner[i], v)
	}
}

// with adds a point to the tree, which may be nil, and returns the root.
func (n *node) with(point []int64) *node {
	if n == nil {
		return newTree([][]int64{point}, nil)
	}
	n.include(point)
	switch {
	case n.left == nil:
		n.points = append(n.points, point...)
		if len(point) > 1 && len(n.points) > 2*leafSize*len(point) {
			return build(slices.Collect(slices.Chunk(n.points, len(point))), n.axis, nil)
		}
	case point[n.axis] < n.cut:
		n.left = n.left.with(point)
	default:
		n.right = n.right.with(point)
	}
	return n
}

// atMost reports whether p is nowhere greater than q.
func atMost(p, q []int64) bool {
	q = q[:len(p)]
	for i, v := range p {
		if v > q[i] {
			return false
		}
	}
	return true
}

// covers reports whether some point of the tree is nowhere greater than the given one.
func (n *node) covers(point []int64) bool { return n.reaches(point, true) }

// dominates reports whether the tree covers the point with a different one.
func (n *node) dominates(point []int64) bool { return n.reaches(point, false) }

func (n *node) reaches(point []int64, equalCounts bool) bool {
	if n == nil || !atMost(n.corner, point) {
		return false
	}
	if n.left != nil {
		return n.right.reaches(point, equalCounts) || n.left.reaches(point, equalCounts)
	}
	for i := 0; i < len(n.points); i += len(point) {
		if p := n.points[i : i+len(point)]; atMost(p, point) && (equalCounts || !slices.Equal(p, point)) {
			return true
		}
	}
	return false
}

// cheapest returns the least cost among the points with at most these scores, or limit if that is less.
func (n *node) cheapest(scores []int64, limit int64) int64 {
	if n == nil || n.corner[0] >= limit || !atMost(n.corner[1:], scores) {
		return limit
	}
	if n.left != nil {
		// Worse scores tend to come with lower costs.
		return n.left.cheapest(scores, n.right.cheapest(scores, limit))
	}
	for i, size := 0, len(n.corner); i < len(n.points); i += size {
		if n.points[i] < limit && atMost(n.points[i+1:i+size], scores) {
			limit = n.points[i]
		}
	}
	return limit
}
