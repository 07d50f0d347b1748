package search

import "github.com/ecofront/ecofront/engine/dominance"

// found is a plan with its objective values.
type found struct {
	point vector
	// frames has the frames of each process.
	frames []int64
}

// archive holds plans of which none dominates another. The zero value is empty.
type archive struct {
	dominance.Index[found]
}

// offer adds f unless its point is covered.
func (a *archive) offer(f found) {
	if a.Cover(f.point) == nil {
		a.add(f)
	}
}

// add takes a plan that is not covered, and drops what it dominates.
func (a *archive) add(f found) {
	a.Above(f.point, nil)
	a.Insert(f.point, f)
}
