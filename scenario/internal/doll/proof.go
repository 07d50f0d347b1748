package doll

import (
	"cmp"
	"context"
	"slices"
)

// A stopped search for a short list still has the dolls that it has solved. With those, a few nodes
// often show that no bundle is far better than the ones at hand.

const (
	// proofNodes is how many nodes each try at a narrower slack may take.
	proofNodes = 1 << 14
	// proofPoints is the most points to which a doll is cut down where it stands in for a larger one.
	proofPoints = 256
)

// sample returns the bundles that a stopped search for a short list shows, and a slack that holds for them.
func (r *run) sample() (finds []find, slack []int64) {
	finds = r.whole.sample(r.request.Sample)
	slices.SortFunc(finds, func(f, g find) int { return slices.Compare(f.point, g.point) })
	finds, asked := r.choose(finds, nil, 1)
	if len(finds) == 0 {
		return nil, nil
	}
	// The slack goes from one that nothing can exceed down to the one asked for, in proportion to the ranges.
	dolls := r.loosened()
	ranges, scale := make([]float64, len(asked)), 0.0
	for i := range ranges {
		order := func(f, g find) int { return cmp.Compare(f.point[i], g.point[i]) }
		worst := slices.MaxFunc(finds, order).point[i]
		ranges[i] = float64(worst-slices.MinFunc(finds, order).point[i]) + 1
		scale = max(scale, float64(worst-dolls[0].corner[i]+2*r.grain)/ranges[i])
	}
	s := newSearch(r.space, dolls)
	for ; !slices.Equal(slack, asked); scale *= 0.8 {
		narrower := slices.Clone(asked)
		for i := range narrower {
			narrower[i] = max(asked[i], int64(min(scale*ranges[i], float64(r.never))))
		}
		narrower[0] -= narrower[0] % r.grain
		s.begin(lowered(finds, narrower, r.grain, watch{stopped: func() bool { return false }}), 0)
		s.mostNodes = proofNodes
		if len(s.explore(context.Background(), nil, nil)) > 0 || s.stopped {
			break
		}
		slack = narrower
	}
	if slack != nil {
		slack[0] /= r.grain
	}
	return finds, slack
}

// loosened returns the dolls, with a crude bound in place of each that is not solved: the next smaller
// one, and the least that an option of the further factor can cost.
func (r *run) loosened() []*node {
	dolls, points := slices.Clone(r.dolls), [][]int64{make([]int64, r.objectives())}
	for f := r.factors() - 1; f >= 0; f-- {
		if dolls[f] != nil {
			points = dolls[f].outline(nil, proofPoints)
			continue
		}
		least := r.never
		for a := r.start[f]; a < r.start[f+1]; a++ {
			cost := r.single[a][0]
			for g := f + 1; g < r.factors(); g++ {
				cost += slices.Min(r.pair[a][r.start[g]:r.start[g+1]])
			}
			least = min(least, cost)
		}
		for n, point := range points {
			points[n] = slices.Clone(point)
			points[n][0] += least
		}
		dolls[f] = newTree(points, func() bool { return false })
	}
	return dolls
}

// outline appends at most so many points that bound those below n.
func (n *node) outline(points [][]int64, most int) [][]int64 {
	if n.left == nil || most < 2 {
		return append(points, n.corner)
	}
	return n.right.outline(n.left.outline(points, most/2), most/2)
}
