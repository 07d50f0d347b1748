package doll

import (
	"cmp"
	"math"
	"slices"
)

// unlimited stands for a missing limit on the cost. Adding a cost to it does not overflow.
const unlimited = math.MaxInt64 / 2

const leafSize = 6

// node is the front of a solved doll, as a tree of clusters that are split by their scores. A point is
// its cost and then its scores. It is no dominance index: the bound asks for no point, but values the
// corners themselves, and goes into a cluster only where its corner leaves a node open.
type node struct {
	// corner is the least value of each objective below the node.
	corner []int64
	// A leaf has points, one after the other in one slice. Any other node has both children.
	points      []int64
	left, right *node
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
	n := &node{corner: slices.Clone(points[0])}
	for _, p := range points {
		for i, v := range p {
			n.corner[i] = min(n.corner[i], v)
		}
	}
	scores := len(n.corner) - 1
	if len(points) <= leafSize || scores == 0 {
		n.points = slices.Concat(points...)
		return n
	}
	axis := lastAxis%scores + 1
	slices.SortFunc(points, func(p, q []int64) int { return cmp.Compare(p[axis], q[axis]) })
	half := len(points) / 2
	n.left, n.right = build(points[:half], axis, stopped), build(points[half:], axis, stopped)
	return n
}
