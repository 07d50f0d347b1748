package cuts

// Measure each column from a bound, so that a sum of rows reads Σ a·z + Σ c·s ≤ b with whole z ≥ 0 and any
// s ≥ 0. For any step δ > 0, with r = δ - b mod δ, every solution then keeps the rounded sum
//
//	Σ (r⌊a/δ⌋ + max(0, a mod δ - b mod δ))·z + Σ min(0, c)·s ≤ r⌊b/δ⌋.

import (
	"maps"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/model"
)

// recipe says how to derive a cut.
type recipe struct {
	// The sum begins with one side of the first row; each link adds a row that cancels a column.
	first, side int
	links       []link
	// The step is the coefficient of this choice, divided by parts.
	choice int
	parts  int64
	// turned lists the choices to measure from their further bound.
	turned []int
}

type link struct{ row, column int }

// inequality says that the terms plus the constant are at most 0.
type inequality struct {
	terms    map[int]model.Number
	constant model.Number
}

func (q *inequality) add(terms []model.Term, constant, factor model.Number) {
	if q.terms == nil {
		q.terms = map[int]model.Number{}
	}
	for _, t := range terms {
		if q.terms[t.Variable] = q.terms[t.Variable].Add(factor.Mul(t.Coefficient)); q.terms[t.Variable].Sign() == 0 {
			delete(q.terms, t.Variable)
		}
	}
	q.constant = q.constant.Add(factor.Mul(constant))
}

// addRow reports whether the row has the side that the factor needs.
func (q *inequality) addRow(r *model.Row, factor model.Number) bool {
	side := r.Upper
	if factor.Sign() < 0 {
		side = r.Lower
	}
	if !side.IsInf() {
		q.add(r.Terms, side.Neg(), factor)
	}
	return !side.IsInf()
}

func (q *inequality) columns() []int { return slices.Sorted(maps.Keys(q.terms)) }

func (q *inequality) row() model.Row {
	r := model.Row{Lower: model.Inf(-1), Upper: q.constant.Neg()}
	for _, j := range q.columns() {
		r.Terms = append(r.Terms, model.Term{Variable: j, Coefficient: q.terms[j]})
	}
	return r
}

// derive returns the cut, or false if the recipe cannot be followed.
func (f *Finder) derive(r recipe) (model.Row, bool) {
	const cost = 100 // of an entry in exact numbers
	var sum, cut inequality
	valid := sum.addRow(&f.model.Rows[r.first], model.Float(outwards[r.side]))
	for _, l := range r.links {
		row := &f.model.Rows[l.row]
		n := slices.IndexFunc(row.Terms, func(t model.Term) bool { return t.Variable == l.column })
		valid = valid && sum.addRow(row, sum.terms[l.column].Neg().Div(row.Terms[n].Coefficient))
	}
	f.Work += cost * int64(len(sum.terms))
	if !valid || !f.takeAmounts(&sum, &cut) || sum.terms[r.choice].Sign() == 0 {
		return model.Row{}, false
	}
	f.round(&sum, &cut, r)
	return cut.row(), true
}

// takeAmounts replaces each amount of sum by a bound, and gives cut the distances from those that count.
// It reports whether all have a bound.
func (f *Finder) takeAmounts(sum, cut *inequality) bool {
	for _, j := range sum.columns() {
		c, a := &f.columns[j], sum.terms[j]
		if !c.amount {
			continue
		}
		side := c.side(a.Sign() > 0)
		if c.nearest[side] == nil {
			return false
		}
		terms, constant := c.nearest[side].inside(j, side)
		rate := a.Mul(model.Float(-outwards[side]))
		sum.add(terms, constant, rate.Neg())
		if rate.Sign() < 0 {
			cut.add(terms, constant, rate)
		}
	}
	return true
}

// round adds to cut what rounding makes of a sum of choices.
func (f *Finder) round(sum, cut *inequality, r recipe) {
	step, limit := sum.terms[r.choice].Abs().Div(model.Int(r.parts)), sum.constant.Neg()
	divide := func(x model.Number) (steps, rest model.Number) {
		steps = x.Div(step).Floor()
		return steps, x.Sub(steps.Mul(step))
	}
	sideOf := func(j int) int {
		side := f.columns[j].side(true)
		if slices.Contains(r.turned, j) {
			return 1 - side
		}
		return side
	}
	for j, a := range sum.terms {
		limit = limit.Sub(a.Mul(f.columns[j].nearest[sideOf(j)].constant))
	}
	whole, over := divide(limit)
	rate := step.Sub(over)
	cut.add(nil, whole, rate.Neg())
	for j, a := range sum.terms {
		side := sideOf(j)
		steps, rest := divide(a.Mul(model.Float(-outwards[side])))
		terms, constant := f.columns[j].nearest[side].inside(j, side)
		cut.add(terms, constant, rate.Mul(steps).Add(exact.Larger(model.Number{}, rest.Sub(over))))
	}
}
