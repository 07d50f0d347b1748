package search

import (
	"slices"

	"github.com/ecofront/ecofront/engine/dominance"
)

// trail remembers the partial plans that a walker has gone on from.
//
// Two partial plans that have decided the same steps, and need the same frames from the steps
// still open, have the same completions. If the earlier one has no greater sum in any entry, each
// completion of the later one is matched by one that has been dealt with, so the later one ends.
// This makes the walk a dynamic programme where several steps divide their frames in many ways.
type trail struct {
	// sums[k] holds the sums up to step k in order, by the frames that this step takes in.
	sums []map[int64]*sumIndex
	// size counts the sums that were added. At the limit all are forgotten, which only costs time.
	size, limit int
}

type sumIndex = dominance.Index[struct{}]

// trailLimit is how many sums the walkers of a search remember in all.
const trailLimit = 1 << 20

func newTrail(steps, limit int) *trail {
	t := &trail{sums: make([]map[int64]*sumIndex, steps), limit: limit}
	for k := range t.sums {
		t.sums[k] = map[int64]*sumIndex{}
	}
	return t
}

func (t *trail) matches(k int, intake int64, sum vector) bool {
	earlier := t.sums[k][intake]
	return earlier != nil && earlier.Cover(sum) != nil
}

// remember adds a sum that the trail does not match.
func (t *trail) remember(k int, intake int64, sum vector) {
	t.size++
	if t.size > t.limit {
		t.forget(len(t.sums))
		t.size = 0
	}
	earlier := t.sums[k][intake]
	if earlier == nil {
		earlier = &sumIndex{}
		t.sums[k][intake] = earlier
	}
	earlier.Above(sum, nil)
	earlier.Insert(slices.Clone(sum), struct{}{})
}

// forget drops the sums of the first steps in order.
func (t *trail) forget(steps int) {
	for _, sums := range t.sums[:steps] {
		clear(sums)
	}
}
