package search

import (
	"cmp"
	"slices"
)

// points is a list of vectors of one width, stored one after the other.
type points struct {
	width  int
	values []int64
}

func (p *points) len() int        { return len(p.values) / p.width }
func (p *points) at(i int) vector { return p.values[i*p.width : (i+1)*p.width] }

// box returns the least box around the points, of which there must be one.
func (p *points) box() (low, high vector) {
	low, high = slices.Clone(p.at(0)), slices.Clone(p.at(0))
	for v := range slices.Chunk(p.values, p.width) {
		widen(low, high, v)
	}
	return low, high
}

// nondominated returns the points that no other dominates, in lexicographic order, with their
// places in p. Of equal points it takes the first.
func (p *points) nondominated() (best points, places []int32) {
	best.width = p.width
	if len(p.values) == 0 {
		return best, nil
	}
	type key struct {
		first int64
		place int32
	}
	order := make([]key, p.len())
	for i := range order {
		order[i] = key{p.values[i*p.width], int32(i)}
	}
	slices.SortFunc(order, func(a, b key) int {
		if a.first != b.first {
			return cmp.Compare(a.first, b.first)
		}
		return cmp.Or(slices.Compare(p.at(int(a.place)), p.at(int(b.place))), int(a.place-b.place))
	})
	// Only an earlier point can dominate, and it is no greater in the first entry anyway.
	low, high := p.box()
	seen := newSieve(low[1:], high[1:], len(order))
	for _, k := range order {
		if v := p.at(int(k.place)); !seen.covers(v[1:]) {
			seen.add(v[1:])
			best.values, places = append(best.values, v...), append(places, k.place)
		}
	}
	return best, places
}

// cluster is a node of a tree that halves a set of different points until each is alone.
type cluster struct {
	// The first half follows the cluster itself, and the other is at second, which is 0 for one point.
	second int32
	// sample is the place of one of its points in the set.
	sample int32
	size   int32
	// extent is the longest side of its box, in the units that the tree was grown with.
	extent float32
}

// tree arranges a set for sums. Its root is cluster 0.
type tree struct {
	clusters []cluster
	// ideals has the ideal point of each cluster, and high is the opposite corner of the root.
	ideals points
	high   vector
}

// newTree arranges a set that is not empty. Units says how much of each entry counts as alike.
func newTree(set *points, units []float32) *tree {
	count := set.len()
	t := &tree{clusters: make([]cluster, 0, 2*count)}
	t.ideals = points{width: set.width, values: make([]int64, 0, 2*count*set.width)}
	places := make([]int32, count)
	for i := range places {
		places[i] = int32(i)
	}
	_, t.high = set.box()
	t.grow(set, places, units, make(vector, set.width))
	return t
}

func (t *tree) grow(set *points, places []int32, units []float32, high vector) {
	id := len(t.clusters)
	t.clusters = append(t.clusters, cluster{sample: places[0], size: int32(len(places))})
	t.ideals.values = append(t.ideals.values, set.at(int(places[0]))...)
	if len(places) == 1 {
		return
	}
	low := t.ideals.at(id)
	copy(high, low)
	for _, place := range places[1:] {
		widen(low, high, set.at(int(place)))
	}
	axis, extent := 0, float32(0)
	for i := range low {
		if side := float32(high[i]-low[i]) / units[i]; side > extent {
			axis, extent = i, side
		}
	}
	middle, cut := low[axis]+(high[axis]-low[axis])/2, 0
	for k, place := range places {
		if set.values[int(place)*set.width+axis] <= middle {
			places[k], places[cut] = places[cut], place
			cut++
		}
	}
	t.clusters[id].extent, t.clusters[id].sample = extent, places[cut]
	t.grow(set, places[:cut], units, high)
	t.clusters[id].second = int32(len(t.clusters))
	t.grow(set, places[cut:], units, high)
}
