// Package pareto is the exact geometry of a finite set of points whose objectives are all
// minimised. What depends only on the order of values takes points as []int64; what needs the
// values themselves belongs to a Front.
//
// Definitions and theorems are cited by their numbers in Schenker's dissertation.
package pareto

// In lexicographic order, only an earlier point can dominate a later one, and it is no worse in
// the first objective. So a sweep needs only to ask whether some point kept so far is no worse
// in the others: a binary search in a staircase for three objectives, a k-d tree for more.

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/sourcegraph/conc/iter"

	"github.com/ecofront/ecofront/engine/dominance"
)

// Nondominated returns the indices of the points that no other dominates, in the lexicographic
// order of the points. Of equal points it returns the first.
func Nondominated(points [][]int64) []int { return nondominated(context.Background(), points) }

// nondominated returns only some of them if ctx ends.
func nondominated(ctx context.Context, points [][]int64) []int {
	if len(points) == 0 || ctx.Err() != nil {
		return nil
	}
	order := indices(len(points))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(slices.Compare(points[a], points[b]), a-b) })
	admit := newSweep(len(points[0]))
	kept := order[:0]
	for place, n := range order {
		if place%1024 == 0 && ctx.Err() != nil {
			break
		}
		if admit(points[n]) {
			kept = append(kept, n)
		}
	}
	return kept
}

// newSweep returns a function that takes points in lexicographic order and reports whether each
// is new and nondominated.
func newSweep(objectives int) func(y []int64) bool {
	if objectives <= 3 {
		var stairs staircase
		return func(y []int64) bool {
			var padded [3]int64
			copy(padded[:], y)
			s := step{padded[1], padded[2]}
			from, to, ok := stairs.place(s)
			if ok {
				stairs = slices.Replace(stairs, from, to, s)
			}
			return ok
		}
	}
	var kept dominance.Index[struct{}]
	return func(y []int64) bool {
		if kept.Cover(y[1:]) != nil {
			return false
		}
		kept.Insert(y[1:], struct{}{})
		return true
	}
}

// staircase is a front in the plane, by rising x and so by falling y.
type staircase []step

type step struct{ x, y int64 }

// place returns the range of the steps that s dominates, or false if one is no worse than s.
func (stairs staircase) place(s step) (from, to int, ok bool) {
	from = sort.Search(len(stairs), func(n int) bool { return stairs[n].x >= s.x })
	if from > 0 && stairs[from-1].y <= s.y || from < len(stairs) && stairs[from].x == s.x && stairs[from].y <= s.y {
		return 0, 0, false
	}
	for to = from; to < len(stairs) && stairs[to].y >= s.y; {
		to++
	}
	return from, to, true
}

// PolySets returns the sets N_i of Definition 4.2 as indices: the points that stay nondominated
// when objective i is left out. The points must be distinct, must not dominate each other, and
// must include all poly points of their front.
func PolySets(points [][]int64) [][]int { return PolySetsUntil(context.Background(), points, 1) }

// PolySetsUntil is like PolySets on so many threads, but returns nil if ctx ends first.
func PolySetsUntil(ctx context.Context, points [][]int64, threads int) [][]int {
	if len(points) == 0 {
		return nil
	}
	k := len(points[0])
	sets := iter.Mapper[int, []int]{MaxGoroutines: threads}.Map(indices(k), func(left *int) []int {
		projected := matrix[int64](len(points), k-1)
		for n, y := range points {
			copy(projected[n], y[:*left])
			copy(projected[n][*left:], y[*left+1:])
		}
		return slices.Clone(nondominated(ctx, projected))
	})
	if ctx.Err() != nil {
		return nil
	}
	return sets
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// matrix returns rows that share one allocation.
func matrix[T any](rows, columns int) [][]T {
	cells := make([]T, rows*columns)
	m := make([][]T, rows)
	for r := range m {
		m[r] = cells[r*columns : (r+1)*columns : (r+1)*columns]
	}
	return m
}
