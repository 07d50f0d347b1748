package pareto

// A point y is supported if some strictly positive weights w have w·(z - y) ≥ 0 for all points z
// (Definition 2.7), and extreme if some have w·(z - y) > 0 for all others (Theorem 3.10). Scaling
// w turns these into w ≥ 1 and into w·(z - y) ≥ 1, which are linear programs with one row for
// each objective. They need no facets of the hull, whose number explodes with the objectives.
// A game in floats decides the points clear of the hull's boundary, exact arithmetic the rest.

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/sourcegraph/conc"

	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/model"
)

// Support is a point's place on the convex hull.
type Support int

// The kinds of support.
const (
	undecided Support = iota
	Unsupported
	// Supported is optimal for some strictly positive weights, but no vertex.
	Supported
	Extreme
)

// Support classifies every point.
func (f *Front) Support() []Support { return f.SupportUntil(context.Background(), 1) }

// SupportUntil is like Support on so many threads, but returns nil if ctx ends first.
func (f *Front) SupportUntil(ctx context.Context, threads int) []Support {
	// Neighbours in the tree have the same challengers, which a game remembers.
	const piece = 256
	support, order := make([]Support, len(f.Keys)), f.tree().order(nil)
	var taken atomic.Int64
	var workers conc.WaitGroup
	work := func() {
		optimal, g := make([]bool, len(f.Keys)), newGame(f)
		for start := int(taken.Add(piece)) - piece; start < len(order); start = int(taken.Add(piece)) - piece {
			for _, n := range order[start:min(start+piece, len(order))] {
				if ctx.Err() != nil {
					return
				}
				support[n] = f.supportOf(n, g, optimal)
			}
		}
	}
	for range min(threads, len(order)/piece+1) {
		workers.Go(work)
	}
	workers.Wait()
	if slices.Contains(support, undecided) {
		return nil
	}
	return support
}

// supportOf classifies one point. optimal marks some that are so for strictly positive weights.
func (f *Front) supportOf(point int, g *game, optimal []bool) Support {
	switch support := g.play(point, optimal[point]); {
	case support != undecided:
		return support
	case !optimal[point] && !f.supported(point, optimal):
		return Unsupported
	case f.extreme(point) != nil:
		return Extreme
	}
	return Supported
}

// supported decides exactly. If so, it marks all points that tie under the weights it found.
func (f *Front) supported(point int, optimal []bool) bool {
	weights := make([]model.Number, len(f.axes))
	var ties []int
	_, ok := polyhedron.Satisfy(len(weights), func(excess []model.Number, denominator model.Number) *polyhedron.Demand {
		for j := range weights {
			weights[j] = excess[j].Add(denominator)
		}
		var d []model.Number
		d, ties = f.rival(point, weights, model.Number{})
		if d == nil {
			return nil
		}
		return &polyhedron.Demand{Normal: d, Least: polyhedron.Sum(d).Neg()}
	})
	if ok {
		for _, n := range ties {
			optimal[n] = true
		}
	}
	return ok
}

// extreme returns exact weights of the levels under which the point alone wins, or nil.
func (f *Front) extreme(point int) (weights []model.Number) {
	_, ok := polyhedron.Satisfy(len(f.axes), func(w []model.Number, denominator model.Number) *polyhedron.Demand {
		if d, _ := f.rival(point, w, denominator); d != nil {
			return &polyhedron.Demand{Normal: d, Least: model.Int(1)}
		}
		weights = w
		return nil
	})
	if !ok {
		return nil
	}
	return weights
}

// rival returns z - y for another point z with w·(z - y) < lead, as a rule the one that falls
// shortest. If there is none it returns the points that meet the lead exactly.
func (f *Front) rival(point int, w []model.Number, lead model.Number) (difference []model.Number, ties []int) {
	rough, total := f.onPositions(w, lead)
	limit := dot(rough, f.positions[point]) + ratio(lead, total) + margin
	consider := func(n int) {
		d := f.difference(n, point)
		switch polyhedron.Dot(w, d).Cmp(lead) {
		case -1:
			difference = d
		case 0:
			ties = append(ties, n)
		}
	}
	first, _ := f.tree().least(rough, limit, point)
	if first < 0 {
		return nil, nil
	}
	consider(first)
	if difference != nil {
		return difference, nil
	}
	f.tree().below(rough, limit, func(n int, _ float64) float64 {
		if n != point && n != first {
			consider(n)
			if difference != nil {
				return math.Inf(-1)
			}
		}
		return limit
	})
	return difference, ties
}

// onPositions turns weights of the levels into weights of the positions, divided by a total
// such that they and the share of extra add up to 1.
func (f *Front) onPositions(w []model.Number, extra model.Number) (weights []float64, total model.Number) {
	stretched := make([]model.Number, len(w))
	for j := range w {
		stretched[j] = w[j].Mul(f.axes[j].stretch())
	}
	total = polyhedron.Sum(stretched).Add(extra)
	weights = make([]float64, len(w))
	for j := range weights {
		weights[j] = ratio(stretched[j], total)
	}
	return weights, total
}

// stretch returns a positive factor that turns the axis's positions into its levels.
func (a *axis) stretch() model.Number {
	if a.worst() == 0 {
		return model.Int(1)
	}
	return a.length()
}
