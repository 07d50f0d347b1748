package pareto

// Every mono point lies in a feasible box (Theorem 4.7), and a box inside another is redundant
// (Definition 4.20). The irredundant ones can be told without comparing boxes. For a corner l,
// let U_i(l) be the largest y_i among the points of N_i that are at most l in the other
// coordinates. Every feasible box with the lower corner l lies in [l, U(l)), which lies in a
// feasible box, and U rises with l. So a box is irredundant if and only if its upper corner is
// U(l) and lowering any one coordinate of l lowers U.

import (
	"cmp"
	"math/bits"
	"slices"
)

// Box is the set of points y with Lower ≤ y < Upper.
type Box struct{ Lower, Upper []int64 }

// CountFeasibleBoxes counts the tuples of poly points that span a feasible box.
func CountFeasibleBoxes(budget *Budget, poly *Poly) (int64, error) {
	t, err := newTuples(budget, poly)
	if err != nil {
		return 0, err
	}
	var count int64
	last := len(t.sets) - 1
	t.foresee(func(depth int) bool { return depth < last })
	t.walk(0, func(depth int) bool {
		if depth == last {
			for _, word := range t.open[last][last] {
				count += int64(bits.OnesCount64(word))
			}
		}
		return depth < last
	})
	return count, budget.err
}

// IrredundantBoxes calls visit once with each distinct maximal feasible box of the poly points.
func IrredundantBoxes(budget *Budget, poly *Poly, visit func(Box)) error {
	t, err := newTuples(budget, poly)
	if err != nil {
		return err
	}
	t.foresee(t.first)
	t.walk(0, func(depth int) bool {
		if !t.first(depth) {
			return false
		}
		if depth == len(t.sets) && t.lowest() {
			visit(t.box())
		}
		return true
	})
	return budget.err
}

// first reports whether each point chosen is the first that attains U_i(l), which leaves one tuple for
// each box. The corner only rises further down, so a tuple that fails here is beyond repair.
func (t *tuples) first(depth int) bool {
	for i, n := range slices.Backward(t.chosen[:depth]) {
		if t.firstUnder(i, t.lower[depth], n) < n {
			return false
		}
	}
	return true
}

// lowest reports whether lowering any coordinate of the whole tuple's lower corner lowers U.
func (t *tuples) lowest() bool {
	k := len(t.sets)
	corner := t.lower[k]
	for j := range corner {
		corner[j]--
		shrinks := false
		for i := 0; i < k && !shrinks; i++ {
			if y := t.sets[i][t.chosen[i]]; i != j && y[j] > corner[j] {
				asHigh := t.over[i][y[i]-1] // a feasible side's upper end has a rank below it
				shrinks = t.firstUnder(i, corner, asHigh) == asHigh
			}
		}
		corner[j]++
		if !shrinks {
			return false
		}
	}
	return true
}

func (t *tuples) box() Box {
	k := len(t.sets)
	corners := matrix[int64](2, k)
	for j, values := range t.values {
		corners[0][j], corners[1][j] = values[t.lower[k][j]], values[t.upper(k, j)]
	}
	return Box{Lower: corners[0], Upper: corners[1]}
}

// DisjointBoxes returns boxes that do not overlap and have the same union as the given ones
// (Algorithm 4.2). Earlier boxes are cut up less.
func DisjointBoxes(budget *Budget, boxes []Box) ([]Box, error) {
	const sortingSteps = 128 // for each box
	var disjoint, next []Box
	for n, b := range boxes {
		pieces := []Box{b}
		overlapping := b.overlapping(boxes[:n])
		for _, earlier := range overlapping {
			next = next[:0]
			for _, piece := range pieces {
				next = piece.appendWithout(next, earlier)
			}
			pieces, next = next, pieces
			if !budget.spend(len(next)*len(b.Lower)) || len(pieces) == 0 {
				break
			}
		}
		if !budget.spend(n*len(b.Lower) + sortingSteps*len(overlapping)) {
			return nil, budget.err
		}
		disjoint = append(disjoint, pieces...)
	}
	return disjoint, nil
}

// overlapping returns the boxes that overlap b, those that take most of it first: cutting these
// away first leaves far fewer pieces.
func (b Box) overlapping(boxes []Box) []Box {
	type overlap struct {
		Box
		volume float64
	}
	var found []overlap
	for _, a := range boxes {
		if b.overlaps(a) {
			volume := 1.0
			for j := range b.Lower {
				volume *= float64(min(a.Upper[j], b.Upper[j]) - max(a.Lower[j], b.Lower[j]))
			}
			found = append(found, overlap{a, volume})
		}
	}
	slices.SortStableFunc(found, func(x, y overlap) int { return cmp.Compare(y.volume, x.volume) })
	sorted := make([]Box, len(found))
	for n, o := range found {
		sorted[n] = o.Box
	}
	return sorted
}

func (b Box) overlaps(a Box) bool {
	for j := range b.Lower {
		if b.Lower[j] >= a.Upper[j] || a.Lower[j] >= b.Upper[j] {
			return false
		}
	}
	return true
}

// appendWithout appends a partition of b less a: the intersection boxes of Algorithm 4.1.
func (b Box) appendWithout(pieces []Box, a Box) []Box {
	if !b.overlaps(a) {
		return append(pieces, b)
	}
	rest := b.clone()
	for j := range rest.Lower {
		if rest.Lower[j] < a.Lower[j] {
			piece := rest.clone()
			piece.Upper[j], rest.Lower[j] = a.Lower[j], a.Lower[j]
			pieces = append(pieces, piece)
		}
		if a.Upper[j] < rest.Upper[j] {
			piece := rest.clone()
			piece.Lower[j], rest.Upper[j] = a.Upper[j], a.Upper[j]
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

func (b Box) clone() Box { return Box{Lower: slices.Clone(b.Lower), Upper: slices.Clone(b.Upper)} }
