package scenario

import (
	"slices"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario/internal/likeness"
)

// Distinct picks so many of the solutions, at least two, that the closest two differ in the most factors,
// and among equal picks one with the highest total consistency. It returns their indices in rising order,
// the factors in which the closest two differ, and whether no other pick can be better. That is certain
// for up to 5,000 solutions with up to ten billion ways to pick.
func (p *Problem) Distinct(solutions []model.Solution, count int) (picked []int, apart int, exact bool) {
	bundles := make([][]int, len(solutions))
	for i, s := range solutions {
		bundles[i] = p.bundle(s)
	}
	choice := likeness.Distinct(bundles, p.merits(bundles), max(2, count))
	return choice.Members, choice.Apart, choice.Exact
}

// merits returns a multiple of each bundle's consistency that is whole, so that floats keep the ties.
func (p *Problem) merits(bundles [][]int) []float64 {
	terms := cloneRows(p.ratings)
	for a := range terms {
		terms[a][a] = p.consistencyOf([]int{a})
	}
	scale, whole := model.CommonDenominator(slices.Concat(terms...)...), square[float64](len(terms))
	for a, row := range terms {
		for b, t := range row[:a+1] {
			whole[a][b] = t.Mul(scale).Float64()
		}
	}
	merits := make([]float64, len(bundles))
	for n, bundle := range bundles {
		for i, a := range bundle {
			for _, b := range bundle[:i+1] {
				merits[n] += whole[a][b]
			}
		}
	}
	return merits
}
