package pareto

// The coverage error of a subset is the largest Chebyshev distance from a point of the front to
// the nearest point of the subset (Definition 5.3). Theorems 5.6 and 5.9 bound it from the
// subset alone. Distances are in the user's units; floats hold them as shares of the spread.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/model"
)

// shares returns the length of each axis as a share of the spread.
func (f *Front) shares() []float64 {
	spread := f.Spread()
	shares := make([]float64, len(f.axes))
	for j, a := range f.axes {
		shares[j] = ratio(a.between(0, a.worst()), spread)
	}
	return shares
}

// Coverage returns the coverage error of the marked points, of which there must be one.
// Its only error is that of ctx.
func (f *Front) Coverage(ctx context.Context, marked []bool) (model.Number, error) {
	var subset []int
	for n, in := range marked {
		if in {
			subset = append(subset, n)
		}
	}
	shares := f.shares()
	rough := func(a, b int) (longest float64) {
		for j, share := range shares {
			if d := share * math.Abs(f.positions[a][j]-f.positions[b][j]); d > longest {
				longest = d
			}
		}
		return longest
	}
	// A point's search ends as soon as it cannot be the farthest. It starts where the last one
	// ended, since neighbours in the list tend to be neighbours in space.
	nearest := make([]float64, len(marked))
	farthest, at := 0.0, 0
	for n, in := range marked {
		if in {
			continue
		}
		if ctx.Err() != nil {
			return model.Number{}, ctx.Err()
		}
		nearest[n] = rough(n, subset[at])
		for step, start := 1, at; step < len(subset) && nearest[n] >= farthest-margin; step++ {
			place := (start + step) % len(subset)
			if d := rough(n, subset[place]); d < nearest[n] {
				nearest[n], at = d, place
			}
		}
		farthest = max(farthest, nearest[n])
	}
	var coverage model.Number
	for n, in := range marked {
		if in || nearest[n] < farthest-margin {
			continue
		}
		if ctx.Err() != nil {
			return model.Number{}, ctx.Err()
		}
		least := model.Inf(1)
		for _, m := range subset {
			if rough(n, m) <= nearest[n]+margin {
				least = exact.Smaller(least, f.distance(f.Keys[n], f.Keys[m]))
			}
		}
		coverage = exact.Larger(coverage, least)
	}
	return coverage, nil
}

// SupportedBound returns the bound of Theorem 5.6 on the coverage error of the supported points
// of a front with two objectives.
func (f *Front) SupportedBound(support []Support) model.Number {
	var keys [][]int64
	for n, s := range support {
		if s != Unsupported {
			keys = append(keys, f.Keys[n])
		}
	}
	slices.SortFunc(keys, func(a, b []int64) int { return cmp.Compare(a[0], b[0]) })
	var bound model.Number
	for n, right := range keys[1:] {
		width, height := f.axes[0].between(keys[n][0], right[0]), f.axes[1].between(right[1], keys[n][1])
		bound = exact.Larger(bound, exact.Larger(exact.Larger(width, height).Div(model.Int(2)), exact.Smaller(width, height)))
	}
	return bound
}

// PolyBound returns the bound of Theorem 5.9 on the coverage error of the poly points: the
// largest δ of a feasible box, where δ is the least, over the points that span the box, of the
// distance to its farthest corner. Choosing further points never raises δ, so the walk skips
// what cannot beat the best box so far. The poly points are those of f.Keys.
func (f *Front) PolyBound(budget *Budget, poly *Poly) (model.Number, error) {
	t, err := newTuples(budget, poly)
	if err != nil {
		return model.Number{}, err
	}
	k, shares, spread := len(t.sets), f.shares(), f.Spread()
	var bound model.Number
	var roughBound float64
	near, upper := make([]int64, k), make([]int64, k)
	// reach sets near such that its distance to upper is that of point i to the farthest corner.
	reach := func(depth, i int) {
		for j, rank := range t.sets[i][t.chosen[i]] {
			near[j] = t.values[j][rank]
		}
		near[i] = t.values[i][t.lower[depth][i]]
	}
	t.walk(0, func(depth int) bool {
		for j := range upper {
			upper[j] = t.values[j][t.upper(depth, j)]
		}
		budget.spend(2 * k * depth)
		for i := range depth {
			reach(depth, i)
			if !f.exceeds(near, upper, shares, bound, roughBound) {
				return false
			}
		}
		if depth == k {
			bound = model.Inf(1)
			for i := range k {
				reach(k, i)
				bound = exact.Smaller(bound, f.distance(near, upper))
			}
			roughBound = ratio(bound, spread)
		}
		return true
	})
	return bound, budget.err
}

// exceeds reports whether high lies more than the length above low in some objective.
func (f *Front) exceeds(low, high []int64, shares []float64, length model.Number, roughLength float64) bool {
	for j := range f.axes {
		a := &f.axes[j]
		excess := shares[j]*(a.positions[high[j]]-a.positions[low[j]]) - roughLength
		if excess > margin || excess >= -margin && a.between(low[j], high[j]).Cmp(length) > 0 {
			return true
		}
	}
	return false
}
