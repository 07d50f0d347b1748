package risk

import (
	"slices"

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/model"
)

// MostHeld returns how many points can be held together. Dominance among them takes time with their
// square, and their percentiles take memory with the root of the draws.
func MostHeld(objectives, draws int) int {
	const most, numbers = 5000, 16 << 20
	each := (objectives + 1) * (room(low, draws) + room(median, draws) + 2*room(high, draws))
	return max(1, min(most, numbers/each))
}

// ShortList returns the indices of the needed points and of others, no more than most if that can be,
// with a guarantee: for each point left out, a listed one is worse by at most within in each objective.
func ShortList(points [][]model.Number, senses []model.Sense, needed []int, most int) (
	listed []int, within []model.Number,
) {
	// A key counts such steps from the best value, of which each objective's range has the same number.
	const steps = 1_000_000_000
	keys, ranges := make([][]int64, len(points)), make([]model.Number, len(senses))
	for i, sense := range senses {
		order := func(a, b []model.Number) int { return a[i].Cmp(b[i]) }
		best, worst := slices.MinFunc(points, order)[i], slices.MaxFunc(points, order)[i]
		if ranges[i] = worst.Sub(best); sense == model.Max {
			best = worst
		}
		size := max(ranges[i].Float64(), 1e-300)
		for n, p := range points {
			keys[n] = append(keys[n], int64(steps*(p[i].Sub(best).Abs().Float64()/size)))
		}
	}
	for _, thousandths := range []int64{1, 2, 5, 10, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1001} {
		// Two steps make up for the rounding of the keys.
		listed, within = cover(keys, needed, thousandths*steps/1000-2, most), nil
		for _, size := range ranges {
			within = append(within, size.Mul(model.Int(min(thousandths, 1000))).Div(model.Int(1000)))
		}
		if listed != nil {
			break
		}
	}
	return listed, within
}

// cover lists each point that none before it covers. It returns nil once those are too many.
func cover(keys [][]int64, needed []int, slack int64, most int) []int {
	var index dominance.Index[int]
	for _, n := range needed {
		index.Insert(keys[n], n)
	}
	reach := make([]int64, len(keys[0]))
	for n, key := range keys {
		for i := range reach {
			reach[i] = key[i] + slack
		}
		if index.Cover(reach) != nil {
			continue
		}
		if index.Len() >= most {
			return nil
		}
		index.Insert(key, n)
	}
	return slices.Compact(slices.Sorted(slices.Values(index.Values())))
}
