package doll

import (
	"encoding/binary"
	"maps"
	"slices"
	"sort"
)

// find is a bundle, in the order of the factors, with its point. Neither slice is ever changed.
type find struct {
	point  []int64
	bundle []int32
}

func pointsOf(finds []find) [][]int64 {
	points := make([][]int64, len(finds))
	for i, f := range finds {
		points[i] = f.point
	}
	return points
}

// archive keeps the best bundles so far. Among equals it prefers those that came first.
type archive interface {
	// add keeps a copy of the find, and returns that, if it is wanted.
	add(f find) (find, bool)
	// ceiling returns the cost from which on a bundle with these scores, or worse, is not wanted.
	ceiling(scores []int64) int64
	// wants reports whether the point's cost is below the ceiling of its scores.
	wants(point []int64) bool
	// beaten reports whether a point that was added has since been pushed out.
	beaten(point []int64) bool
	// finds returns what is kept, best first. Once the search is stopped it may return less.
	finds() []find
	// sample returns about most of the finds at most, in little time however many there are.
	sample(most int) []find
	clone() archive
}

func (f find) clone() find { return find{slices.Clone(f.point), slices.Clone(f.bundle)} }

func holds(finds []find, bundle []int32) bool {
	return slices.ContainsFunc(finds, func(f find) bool { return slices.Equal(f.bundle, bundle) })
}

// front is the archive of nondominated points, with up to ties bundles for each.
type front struct {
	grain int64
	ties  int
	// kept may hold dominated points until the next tidy.
	kept map[string][]find
	// points holds the kept points, and bar covers exactly the points that are not wanted.
	// With one bundle for each point they are the same tree.
	points, bar *node
	// The front is tidied when it has grown to tidyAt points, which keeps bar balanced.
	tidyAt int
	watch
}

// watch ties a front, which can have very many points, to its search.
type watch struct {
	// stopped cuts short the work that goes through all points.
	stopped func() bool
	// grown, if not nil, is told the number of points whenever the front has been tidied.
	grown func(points int)
}

func newFront(grain int64, ties int, w watch) *front {
	return &front{grain: grain, ties: ties, kept: map[string][]find{}, watch: w}
}

func keyOf[T int32 | int64](values []T) string {
	key := make([]byte, 0, 32)
	for _, v := range values {
		key = binary.AppendVarint(key, int64(v))
	}
	return string(key)
}

func (a *front) add(f find) (find, bool) {
	if a.bar.covers(f.point) {
		return f, false
	}
	key := keyOf(f.point)
	equals := a.kept[key]
	if holds(equals, f.bundle) {
		return f, false
	}
	f = f.clone()
	equals = append(slices.Clip(equals), f) // clones of the archive share the slice
	a.kept[key] = equals
	if len(equals) == 1 {
		a.points = a.points.with(f.point)
	}
	if a.ties == 1 {
		a.bar = a.points
	} else if len(equals) == 1 || len(equals) == a.ties {
		for _, p := range a.barred(equals) {
			a.bar = a.bar.with(p)
		}
	}
	if len(a.kept) >= a.tidyAt {
		a.tidy()
	}
	return f, true
}

// barred returns the least points that these bundles of one point make unwanted: the point itself
// once it has all its bundles, and until then its neighbours one step worse.
func (a *front) barred(equals []find) [][]int64 {
	point := equals[0].point
	if len(equals) >= a.ties {
		return [][]int64{point}
	}
	neighbours := make([][]int64, len(point))
	for i := range point {
		neighbours[i] = slices.Clone(point)
		neighbours[i][i]++
	}
	neighbours[0][0] = point[0] + a.grain
	return neighbours
}

func (a *front) tidy() {
	for key, equals := range a.kept {
		if a.stopped() {
			break
		}
		if a.beaten(equals[0].point) {
			delete(a.kept, key)
		}
	}
	if a.grown != nil && !a.stopped() {
		a.grown(len(a.kept))
	}
	a.index()
}

// index builds the trees anew, unless the search is stopped first.
func (a *front) index() {
	a.tidyAt = 2*len(a.kept) + 32
	if a.stopped() {
		return
	}
	var points, barred [][]int64
	for _, equals := range a.kept {
		points = append(points, equals[0].point)
		if a.ties > 1 {
			barred = append(barred, a.barred(equals)...)
		}
	}
	tree := newTree(points, a.stopped)
	bar := tree
	if a.ties > 1 {
		bar = newTree(barred, a.stopped)
	}
	if !a.stopped() {
		a.points, a.bar = tree, bar
	}
}

func (a *front) ceiling(scores []int64) int64 {
	return a.bar.cheapest(scores, unlimited) - a.grain + 1
}

func (a *front) wants(point []int64) bool {
	point[0] += a.grain - 1
	covered := a.bar.covers(point)
	point[0] -= a.grain - 1
	return !covered
}

func (a *front) beaten(point []int64) bool { return a.points.dominates(point) }

func (a *front) finds() []find {
	var points [][]find
	for _, equals := range a.kept {
		if a.stopped() {
			return nil
		}
		if !a.beaten(equals[0].point) {
			points = append(points, equals)
		}
	}
	slices.SortFunc(points, func(f, g []find) int { return slices.Compare(f[0].point, g[0].point) })
	return slices.Concat(points...)
}

// sample takes points in the map's order, which spreads them at random, and the best for each objective.
func (a *front) sample(most int) []find {
	var finds, best []find
	for _, equals := range a.kept {
		f := equals[0]
		if best == nil {
			best = slices.Repeat([]find{f}, len(f.point))
		}
		for i, b := range best {
			if f.point[i] < b.point[i] || f.point[i] == b.point[i] && slices.Compare(f.point, b.point) < 0 {
				best[i] = f
			}
		}
		if len(finds) < most && !a.beaten(f.point) {
			finds = append(finds, equals...)
		}
	}
	for _, f := range best {
		if !holds(finds, f.bundle) {
			finds = append(finds, f)
		}
	}
	return finds
}

func (a *front) clone() archive {
	b := &front{grain: a.grain, ties: a.ties, kept: maps.Clone(a.kept), watch: a.watch}
	b.index()
	return b
}

// ranking is the archive of the size cheapest bundles, for one objective.
type ranking struct {
	size  int
	grain int64
	kept  []find
	// seen holds every bundle that was ever kept.
	seen map[string]bool
}

func (a *ranking) add(f find) (find, bool) {
	if !a.wants(f.point) {
		return f, false
	}
	key := keyOf(f.bundle)
	if a.seen[key] {
		return f, false
	}
	a.seen[key] = true
	f = f.clone()
	at := sort.Search(len(a.kept), func(i int) bool { return f.point[0] < a.kept[i].point[0] })
	a.kept = slices.Insert(a.kept, at, f)
	a.kept = a.kept[:min(len(a.kept), a.size)]
	return f, true
}

func (a *ranking) ceiling([]int64) int64 {
	if len(a.kept) < a.size {
		return unlimited
	}
	return a.kept[a.size-1].point[0] - a.grain + 1
}

func (a *ranking) wants(point []int64) bool { return point[0] < a.ceiling(nil) }

func (a *ranking) beaten(point []int64) bool {
	return len(a.kept) == a.size && point[0] > a.kept[a.size-1].point[0]
}

func (a *ranking) finds() []find { return slices.Clone(a.kept) }

func (a *ranking) sample(most int) []find { return slices.Clone(a.kept[:min(most, len(a.kept))]) }

func (a *ranking) clone() archive {
	return &ranking{size: a.size, grain: a.grain, kept: slices.Clone(a.kept), seen: maps.Clone(a.seen)}
}
