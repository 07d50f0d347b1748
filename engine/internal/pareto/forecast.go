package pareto

// With five or more objectives a walk over the tuples mostly takes many times its budget, and all that
// it spends is lost. So its cost is first estimated from a sample of the tuples of each length, whose
// steps count for all the others. That estimate is right on average, and so is seldom far too high.
// The seed is fixed, so the result is the same on every run.
//
// References: Rubinstein, "Stochastic enumeration method for counting NP-hard problems" (2013).

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A walk is not begun if each of so many estimates, from samples of that size, is over so many budgets.
const estimates, sampleSize, overrun = 2, 48, 3

// foresee ends the budget if a walk that goes deeper where descend says so would overrun it by far.
func (t *tuples) foresee(descend func(depth int) bool) {
	budget, random := t.budget, rand.New(rand.NewPCG(1, 1))
	defer func() { t.budget = budget }()
	t.budget = NewBudget(budget.ctx, math.MaxInt64)
	for range estimates {
		if t.seemsWithin(overrun*float64(budget.left), descend, random) {
			return
		}
	}
	budget.err = ErrTooCostly
}

// seemsWithin reports whether the whole walk would keep to the steps, were all of it like a random sample.
func (t *tuples) seemsWithin(steps float64, descend func(depth int) bool, random *rand.Rand) bool {
	sample, weight := [][]int{nil}, 1.0
	for depth := 0; depth < len(t.sets) && len(sample) > 0; depth++ {
		var longer [][]int
		count := 0
		for _, tuple := range sample {
			for i, n := range tuple {
				t.choose(i, n)
			}
			before := t.budget.left
			t.walk(depth, func(length int) bool {
				if !descend(length) {
					return false
				}
				if count++; count <= sampleSize {
					longer = append(longer, slices.Clone(t.chosen[:length]))
				} else if place := random.IntN(count); place < sampleSize {
					copy(longer[place], t.chosen)
				}
				return false
			})
			if steps -= weight * float64(before-t.budget.left); steps < 0 {
				return false
			}
		}
		sample, weight = longer, weight*max(1, float64(count)/sampleSize)
	}
	return true
}
