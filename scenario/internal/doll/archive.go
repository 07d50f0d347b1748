package doll

import (
	"encoding/binary"
	"maps"
	"slices"
	"sort"

	"github.com/ecofront/ecofront/engine/dominance"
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
	kept  dominance.Index[*equals]
	// tellAt is the size at which grown is next told.
	tellAt int
	watch
	// probe is scratch space.
	probe []int64
}

// equals holds the finds of one point.
type equals struct {
	cost  int64
	finds []find
}

// watch ties a front, which can have very many points, to its search.
type watch struct {
	// stopped cuts short the work that goes through all points.
	stopped func() bool
	// grown, if not nil, is told the number of points whenever they have about doubled.
	grown func(points int)
}

func newFront(grain int64, ties int, w watch) *front {
	return &front{grain: grain, ties: ties, watch: w}
}

func keyOf[T int32 | int64](values []T) string {
	key := make([]byte, 0, 32)
	for _, v := range values {
		key = binary.AppendVarint(key, int64(v))
	}
	return string(key)
}

func (a *front) add(f find) (find, bool) {
	cover := a.kept.Cover(f.point)
	if cover == nil {
		f = f.clone()
		a.kept.Above(f.point, nil)
		a.kept.Insert(f.point, &equals{f.point[0], []find{f}})
		if size := a.kept.Len(); size >= a.tellAt && a.grown != nil {
			a.tellAt = 2*size + 32
			a.grown(size)
		}
		return f, true
	}
	if a.ties == 1 || !slices.Equal(cover, f.point) {
		return f, false
	}
	var own *equals
	a.kept.Below(cover, func(e *equals) { own = e }) // no other point covers a kept one
	if len(own.finds) == a.ties || holds(own.finds, f.bundle) {
		return f, false
	}
	f = f.clone()
	own.finds = append(own.finds, f)
	return f, true
}

func (a *front) ceiling(scores []int64) int64 {
	// The probe's cost stays just below the least that is known to be unwanted.
	probe := append(append(a.probe[:0], unlimited-1), scores...)
	a.probe = probe
	a.kept.Below(probe, func(e *equals) {
		unwanted := e.cost
		if a.ties > 1 && len(e.finds) < a.ties && slices.Equal(e.finds[0].point[1:], scores) {
			unwanted += a.grain // the point itself can take more bundles
		}
		probe[0] = min(probe[0], unwanted-1)
	})
	return probe[0] + 1 - a.grain + 1
}

func (a *front) wants(point []int64) bool {
	point[0] += a.grain - 1
	covered := a.kept.Cover(point) != nil
	point[0] -= a.grain - 1
	return !covered || a.ties > 1 && point[0] < a.ceiling(point[1:])
}

func (a *front) beaten(point []int64) bool {
	cover := a.kept.Cover(point)
	return cover != nil && !slices.Equal(cover, point)
}

func (a *front) finds() (finds []find) {
	if a.stopped() {
		return nil
	}
	for _, e := range a.kept.Values() {
		finds = append(finds, e.finds...)
	}
	slices.SortStableFunc(finds, func(f, g find) int { return slices.Compare(f.point, g.point) })
	return finds
}

// sample takes points at even steps through the index, which spreads them, and the best for each objective.
func (a *front) sample(most int) []find {
	var finds, best []find
	points := a.kept.Values()
	for n, e := range points {
		f := e.finds[0]
		if best == nil {
			best = slices.Repeat([]find{f}, len(f.point))
		}
		for i, b := range best {
			if f.point[i] < b.point[i] || f.point[i] == b.point[i] && slices.Compare(f.point, b.point) < 0 {
				best[i] = f
			}
		}
		if len(finds) < most && n*most%len(points) < most {
			finds = append(finds, e.finds...)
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
	b := &front{grain: a.grain, ties: a.ties, tellAt: a.tellAt, watch: a.watch}
	for _, e := range a.kept.Values() {
		if a.stopped() {
			break
		}
		b.kept.Insert(e.finds[0].point, &equals{e.cost, slices.Clip(e.finds)})
	}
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
