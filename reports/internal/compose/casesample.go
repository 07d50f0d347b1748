package compose

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/result"
)

// sampleCases returns at most mostOverlaid fronts, in their order. Even steps through a sweep of several
// parameters can fall in step with one of them and never vary it. So each front taken is the one
// whose values are least represented so far, and among those the farthest from the ones taken.
func sampleCases(fronts []*front) []*front {
	if len(fronts) <= mostOverlaid {
		return fronts
	}
	places, sizes := placesOf(fronts)
	if len(sizes) < 2 {
		return chart.Spread(fronts, mostOverlaid)
	}
	taken := []int{0, len(fronts) - 1}
	for len(taken) < mostOverlaid {
		best, leastUse, widestGap := -1, math.MaxInt, 0.0
		for n := range fronts {
			use, gap := crowding(places, sizes, taken, n)
			if !slices.Contains(taken, n) && cmp.Or(cmp.Compare(use, leastUse), cmp.Compare(widestGap, gap)) < 0 {
				best, leastUse, widestGap = n, use, gap
			}
		}
		taken = append(taken, best)
	}
	slices.Sort(taken)
	return mapped(taken, func(n int) *front { return fronts[n] })
}

// placesOf numbers the values along each axis on which the fronts differ: their variants, and each
// swept parameter. It returns each front's numbers, and how many values each axis has.
func placesOf(fronts []*front) (places [][]int, sizes []int) {
	places = make([][]int, len(fronts))
	for axis := -1; axis < len(fronts[0].saved.Sweep); axis++ {
		numbers := map[string]int{}
		along := mapped(fronts, func(f *front) int {
			value := f.variant()
			if axis >= 0 && axis < len(f.saved.Sweep) {
				value = result.CaseName("", f.saved.Sweep[axis:axis+1])
			}
			if _, known := numbers[value]; !known {
				numbers[value] = len(numbers)
			}
			return numbers[value]
		})
		if len(numbers) > 1 {
			sizes = append(sizes, len(numbers))
			for n, number := range along {
				places[n] = append(places[n], number)
			}
		}
	}
	return places, sizes
}

// crowding returns how often the taken fronts have the values of front n, counting more on an axis
// that has more values to cover, and the sum over the axes of its distance to the nearest of them.
func crowding(places [][]int, sizes, taken []int, n int) (use int, gap float64) {
	for axis, size := range sizes {
		nearest := size
		for _, other := range taken {
			distance := max(places[n][axis]-places[other][axis], places[other][axis]-places[n][axis])
			nearest = min(nearest, distance)
			if distance == 0 {
				use += size
			}
		}
		gap += float64(nearest) / float64(size)
	}
	return use, gap
}

// sampleCaption owns up to the fronts that a chart of a sample leaves out.
func sampleCaption(all []*front) string {
	if len(all) <= mostOverlaid {
		return ""
	}
	return " Of the " + caseNoun.Count(len(all)) + ", " + count(mostOverlaid) +
		" are drawn, spread over all that differs between them."
}
