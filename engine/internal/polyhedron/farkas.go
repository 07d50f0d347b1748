package polyhedron

// By Farkas' lemma, either some w ≥ 0 meets every demand w·d ≥ c of a family, or some
// nonnegative combination of the demands has Σ x·d ≤ 0 and Σ x·c > 0. The simplex method on
//
//	max Σ x·c  subject to  Σ x·d + s = 0,  x, s ≥ 0
//
// finds one or the other: w are its duals, and the combination is an unbounded direction. Every
// basis is degenerate, so the ratio test is lexicographic, which rules out cycling. Pivots are
// free of fractions (Bareiss), so whole numbers stay whole.

import (
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Demand asks of weights w that w·Normal ≥ Least.
type Demand struct {
	Normal []model.Number
	Least  model.Number
}

// Satisfy looks for nonnegative weights that meet a finite family of demands. It offers unmet
// the weights w/denominator, with a positive denominator, until that returns nil and not a
// demand which they fail. If no weights exist, conflict is a nonnegative combination of normals
// that is nowhere positive, although the same combination of their Least is positive.
func Satisfy(dimension int,
	unmet func(w []model.Number, denominator model.Number) *Demand) (conflict []model.Number, ok bool) {
	b := newBasis(dimension)
	for {
		var entering *Demand
		slack := slices.IndexFunc(b.duals, func(w model.Number) bool { return w.Sign() < 0 })
		if slack >= 0 {
			entering = &Demand{Normal: Unit(dimension, slack)}
		} else {
			entering = unmet(b.duals, b.determinant)
		}
		if entering == nil {
			return nil, true
		}
		column := make([]model.Number, dimension)
		for r, row := range b.inverse {
			column[r] = Dot(row, entering.Normal)
		}
		r := b.leaving(column)
		if r < 0 {
			return b.direction(column, slack), false
		}
		b.pivot(r, column, Dot(b.duals, entering.Normal).Sub(entering.Least.Mul(b.determinant)))
		b.slacks[r] = slack
	}
}

// basis holds its inverse and its duals multiplied by its determinant.
type basis struct {
	inverse     [][]model.Number
	duals       []model.Number
	determinant model.Number
	slacks      []int // for each row, which slack is basic in it, or -1
}

func newBasis(dimension int) *basis {
	b := &basis{duals: make([]model.Number, dimension), determinant: model.Int(1)}
	for r := range dimension {
		b.inverse, b.slacks = append(b.inverse, Unit(dimension, r)), append(b.slacks, r)
	}
	return b
}

// leaving returns the row with the lexicographically least ratio, or -1 if none limits the column.
func (b *basis) leaving(column []model.Number) int {
	best := -1
	for r, entry := range column {
		if entry.Sign() <= 0 {
			continue
		}
		if best < 0 || slices.CompareFunc(b.inverse[r], b.inverse[best], func(x, y model.Number) int {
			return x.Mul(column[best]).Cmp(y.Mul(entry))
		}) < 0 {
			best = r
		}
	}
	return best
}

func (b *basis) pivot(r int, column []model.Number, reducedCost model.Number) {
	eliminate := func(row []model.Number, entry model.Number) {
		for j, v := range row {
			row[j] = v.Mul(column[r]).Sub(entry.Mul(b.inverse[r][j])).Div(b.determinant)
		}
	}
	for i, row := range b.inverse {
		if i != r {
			eliminate(row, column[i])
		}
	}
	eliminate(b.duals, reducedCost)
	b.determinant = column[r]
}

// direction returns Σ x·d = -s along the unbounded edge of the entering column.
func (b *basis) direction(column []model.Number, enteringSlack int) []model.Number {
	sum := make([]model.Number, len(column))
	for r, j := range b.slacks {
		if j >= 0 {
			sum[j] = column[r]
		}
	}
	if enteringSlack >= 0 {
		sum[enteringSlack] = b.determinant.Neg()
	}
	return sum
}
