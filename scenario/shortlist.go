package scenario

import (
	"slices"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/scenario/internal/doll"
)

// fewBundles is the size up to which a pool's whole front is found at once. A short list is then
// selected from it, and its points keep their classes.
const fewBundles = 1e6

func bundles(pool doll.Pool) float64 {
	count := 1.0
	for _, options := range pool.Factors {
		count *= float64(len(options))
	}
	return count
}

func (p *Problem) hasPairs(costs []int64) bool {
	return slices.ContainsFunc(costs[len(p.options):], func(c int64) bool { return c != 0 })
}

// swap returns the objective that changes places with the first, so that the pairs come first.
func (p *Problem) swap(costs [][]int64) int { return max(0, slices.IndexFunc(costs, p.hasPairs)) }

// swapped takes a list by objective from the task's order to the search's, or back.
func swapped[T any](list []T, swap int) []T {
	if list = slices.Clone(list); list != nil {
		list[0], list[swap] = list[swap], list[0]
	}
	return list
}

// shortOf states the offer of a short list in the search's order.
func shortOf(offer *engine.ShortList, swap int) *doll.Short {
	short := &doll.Short{Choose: func(points [][]int64, kept []int, share float64) ([]int, []int64) {
		own := make([][]int64, len(points))
		for n, point := range points {
			own[n] = swapped(point, swap)
		}
		chosen, slack := offer.Choose(own, kept, share)
		return chosen, swapped(slack, swap)
	}}
	for _, i := range offer.Ladder {
		if i == 0 || i == swap {
			i = swap - i
		}
		short.Ladder = append(short.Ladder, i)
	}
	return short
}
