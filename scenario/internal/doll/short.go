package doll

// For a short list, the heuristics' bundles give a draft, and the tree is searched only where the
// draft could be wrong. That region holds the points
//
//   - for which the draft has no stand-in,
//   - that are nowhere worse than one of the draft,
//   - that match or beat the draft's best value of some objective, or
//   - that lie below the draft's price ladder.
//
// With a point it holds all better ones, so what is nondominated in it is nondominated. It does not
// change during the search, so neither do the threads change the result. The list is then chosen from
// its front. If the true ranges make the slack narrower than the draft's, the search is repeated.
//
// A doll with many points is thinned as well: its heuristic points, improved by a part of the slack,
// count as found. That lowers its front, which stays a bound.

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/model"
)

// Short asks for a short list in place of the front.
type Short struct {
	// Choose is that of engine.ShortList, and Ladder too.
	Choose func(points [][]int64, kept []int, share float64) (chosen []int, slack []int64)
	Ladder []int
}

// thinning says how a search for a short list thins its archives.
type thinning struct {
	// From so many points on, they do without those that come within this share of the slack of others.
	from  int
	share float64
}

var usualThinning = thinning{from: 4000, share: 0.25}

// choose is Short.Choose for finds. The slack is in their units.
func (r *run) choose(finds []find, kept []int, share float64) (chosen []find, slack []int64) {
	if len(finds) == 0 {
		return nil, make([]int64, r.objectives())
	}
	points := make([][]int64, len(finds))
	for n, f := range finds {
		points[n] = slices.Clone(f.point)
		points[n][0] /= r.grain
	}
	places, slack := r.request.Short.Choose(points, kept, share)
	for _, n := range places {
		chosen = append(chosen, finds[n])
	}
	slack[0] = min(slack[0], r.never/r.grain) * r.grain
	return chosen, slack
}

// sketch is a front for the heuristics that thins itself once it is large.
type sketch struct {
	*front
	from int
	// margin is how near a point may come to a kept one, unless it is the best in some objective.
	margin, best []int64
	thinned      bool
	// eased and recent are scratch space.
	eased, recent []int64
}

// sketchOf returns a sketch that starts from a front. For the whole front it returns that itself.
func (r *run) sketchOf(a archive) archive {
	if r.request.Short == nil {
		return a
	}
	if r.margin == nil {
		_, r.margin = r.choose(r.whole.finds(), nil, 1)
		for i, slack := range r.margin {
			r.margin[i] = int64(float64(slack) * r.thinning.share)
		}
	}
	s := &sketch{front: newFront(a.(*front).grain, 1, r.watch), from: r.thinning.from, margin: r.margin}
	s.best, s.eased = slices.Repeat([]int64{unlimited}, len(r.margin)), make([]int64, len(r.margin))
	for _, f := range a.sample(math.MaxInt32) {
		s.add(f)
	}
	return s
}

func (s *sketch) add(f find) (find, bool) {
	extreme := false
	for i, v := range f.point {
		extreme = extreme || v <= s.best[i]
		s.best[i], s.eased[i] = min(s.best[i], v), v+s.margin[i]
	}
	if extreme || !s.thinned && s.kept.Len() < s.from {
		return s.front.add(f)
	}
	// The point that came near the last one is likely to come near this one.
	if s.recent == nil || !dominance.AtMost(s.recent, s.eased) {
		if s.recent = s.kept.Cover(s.eased); s.recent == nil {
			return s.front.add(f)
		}
	}
	improves := false
	if !dominance.AtMost(s.recent, f.point) {
		s.thinned = true
		s.kept.Above(f.point, func(*equals) bool { improves = true; return false })
	}
	if !improves {
		return f, false
	}
	return s.front.add(f)
}

// lowered returns a front of points without bundles: those of some finds, less a slack.
func lowered(finds []find, slack []int64, grain int64, w watch) *front {
	a := newFront(grain, 1, w)
	for _, f := range finds {
		point := slices.Clone(f.point)
		for i := range point {
			if point[i] -= slack[i]; i > 0 {
				point[i] = max(0, point[i]) // as all scores are
			}
		}
		a.add(find{point: point})
	}
	return a
}

// bounded completes the archive of doll first. It returns its bundles, and points that bound its front.
func (r *run) bounded(ctx context.Context, doll archive, first int) (finds []find, bound [][]int64) {
	s, sketched := doll.(*sketch)
	if sketched {
		doll = s.front
	}
	if !sketched || !s.thinned {
		r.exhaust(ctx, doll, first)
		finds = doll.finds()
		return finds, pointsOf(finds)
	}
	doll = lowered(s.finds(), s.margin, 1, r.watch)
	r.exhaust(ctx, doll, first)
	finds = doll.finds()
	for _, f := range finds {
		if f.bundle != nil {
			s.add(f)
		}
	}
	return s.finds(), pointsOf(finds)
}

// region is where a draft could be wrong. It never changes.
type region struct {
	// reaches has the points of the draft less the slack, and negated has them with the signs changed.
	reaches, negated dominance.Index[int64]
	best             []int64
	// The ladder has these corners in the objectives in and of.
	corners [][]int64
	in, of  int
}

func newRegion(draft []find, slack []int64, ladder []int) *region {
	g := &region{best: slices.Repeat([]int64{unlimited}, len(slack))}
	var values [][]model.Number
	for _, f := range draft {
		reach, negated, value := slices.Clone(f.point), slices.Clone(f.point), make([]model.Number, len(slack))
		for i, v := range f.point {
			reach[i], negated[i], value[i], g.best[i] = v-slack[i], -v, model.Int(v), min(g.best[i], v)
		}
		g.reaches.Insert(reach, reach[0])
		g.negated.Insert(negated, negated[0])
		values = append(values, value)
	}
	if ladder != nil {
		g.in, g.of = ladder[0], ladder[1]
		for _, step := range choice.Ladder(values, nil, slices.Repeat([]model.Sense{model.Min}, len(slack)), g.of, g.in) {
			g.corners = append(g.corners, draft[step.Point].point)
		}
	}
	return g
}

// ceiling returns the cost from which on a point with these scores, or worse, lies outside. Probe is
// scratch space for a point.
func (g *region) ceiling(scores, probe []int64) int64 {
	for i, v := range scores {
		if probe[i+1] = v; v <= g.best[i+1] {
			return unlimited
		}
	}
	probe[0] = unlimited - 1
	g.reaches.Below(probe, func(cost int64) { probe[0] = cost - 1 })
	highest := max(probe[0], g.best[0], g.belowLadder(probe))
	for i, v := range scores {
		probe[i+1] = -v
	}
	probe[0] = -highest - 1
	g.negated.Below(probe, func(negated int64) { highest, probe[0] = -negated, negated-1 })
	return min(highest+1, unlimited)
}

// belowLadder returns a cost that is at least that of any point with the given one's scores on or
// below an edge of the ladder.
func (g *region) belowLadder(point []int64) int64 {
	const margin = 1e-12 // of a product, for its roundings
	highest := float64(-unlimited)
	x, y := g.in, g.of
	if x == 0 {
		x, y = y, x
	}
	for n := 1; n < len(g.corners); n++ {
		a, b := g.corners[n-1], g.corners[n]
		rise := float64(point[x]-a[x]) * float64(b[y]-a[y]) / float64(b[x]-a[x])
		highest = max(highest, float64(a[y])+rise+margin*(math.Abs(float64(a[y]))+math.Abs(rise)))
	}
	switch {
	case y == 0:
		return int64(min(math.Ceil(highest), unlimited))
	case float64(point[y]) <= highest:
		return unlimited
	}
	return -unlimited
}

// focus is a front that wants only what lies in a region.
type focus struct {
	*front
	region  *region
	scratch []int64
}

// holds is a quicker way to tell whether a point's cost is below the region's ceiling.
func (a *focus) holds(point []int64) bool {
	g := a.region
	for i, v := range point {
		if a.scratch[i] = -v; v <= g.best[i] {
			return true
		}
	}
	return g.reaches.Cover(point) == nil || g.negated.Cover(a.scratch) != nil || point[0] <= g.belowLadder(point)
}

func (a *focus) add(f find) (find, bool) {
	if !a.holds(f.point) {
		return f, false
	}
	return a.front.add(f)
}

func (a *focus) ceiling(scores []int64) int64 {
	// The highest cost within the region, rounded down to one that a bundle can have.
	highest := a.region.ceiling(scores, a.scratch) - 1
	return min(a.front.ceiling(scores), highest-(highest%a.grain+a.grain)%a.grain+1)
}

func (a *focus) wants(point []int64) bool { return a.holds(point) && a.front.wants(point) }

func (a *focus) clone() archive {
	return &focus{a.front.clone().(*front), a.region, make([]int64, len(a.scratch))}
}

// shorten returns the short list, given the heuristics' bundles in the whole archive. That means
// nothing if the search is stopped.
func (r *run) shorten(ctx context.Context) []find {
	seeds, share := r.whole.(*sketch), 1.0
	if seeds.thinned { // the draft is to stand in for what the sketch has left out too
		share -= r.thinning.share
	}
	r.whole = seeds.front
	for {
		known := r.whole.finds()
		draft, slack := r.choose(known, nil, share)
		a := &focus{newFront(r.grain, 1, r.watch), newRegion(draft, slack, r.request.Short.Ladder), slices.Clone(slack)}
		for _, f := range known { // those outside the region dominate nothing in it
			a.add(f)
		}
		r.aim = fmt.Sprint(pointsOf(draft), slack, r.request.Short.Ladder)
		r.exhaust(ctx, a, 0)
		proven := a.finds()
		if ctx.Err() != nil {
			for _, f := range a.sample(r.request.Sample) {
				r.whole.add(f)
			}
			return nil
		}
		var kept []int
		for _, d := range draft {
			kept = append(kept, slices.IndexFunc(proven, func(f find) bool { return dominance.AtMost(f.point, d.point) }))
		}
		if list, narrowest := r.choose(proven, kept, 1); dominance.AtMost(slack, narrowest) {
			return list
		}
		for _, f := range proven {
			r.whole.add(f)
		}
	}
}
