package exact

// Branching on integers with very many values may never end: not on 2x - 2y = 1, which has no
// solution, nor along any other thin and endless strip. A change of variables mends that. Row by
// row, Euclid's algorithm combines the wide columns until the row holds just one that earlier rows
// do not; where a continuous column is at hand, it takes that place. Whole solutions stay whole both
// ways. The rows with the least room come first, so that their new variables have few values, and
// those are the ones to be branched on first.
//
// References: Bromberger, "A reduction from unbounded linear mixed arithmetic problems into bounded
// problems", IJCAR 2018.

import (
	"cmp"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// basis is a change of variables in the making.
type basis struct {
	*budget
	// variables are the old ones, and columns their entries: in each row, in the costs, and then in
	// each old variable.
	variables []model.Variable
	columns   [][]model.Number
	// loose lists the columns that may still be combined, and done the others, in order.
	loose, done []int
}

// reformulated returns p in new variables, and each old variable as a sum of those.
func reformulated(b *budget, p Problem) (Problem, [][]model.Term, error) {
	n := len(p.Variables)
	s := &basis{budget: b, variables: p.Variables}
	rows, feasible := simplified(p.Variables, p.Rows)
	if !feasible {
		rows = slices.Clone(p.Rows)
	}
	for j, v := range p.Variables {
		if fixed(v) || v.Integer && !isWide(v) {
			s.done = append(s.done, j)
			continue
		}
		s.loose = append(s.loose, j)
		rows = append(rows, model.Row{Terms: []model.Term{{Variable: j, Coefficient: one}}, Lower: v.Lower, Upper: v.Upper})
	}
	rows = append(rows, model.Row{Terms: p.Costs, Lower: model.Inf(-1), Upper: model.Inf(1)})
	b.left -= int64(n) * int64(len(rows)+n)
	if b.left < 0 {
		return p, nil, ErrTooCostly
	}
	s.load(rows)
	order, err := thinnestFirst(b, p.Variables, rows)
	kept := len(s.done)
	for _, i := range order {
		if err == nil {
			s.reduce(i)
			err = b.err()
		}
	}
	if err != nil {
		return p, nil, err
	}
	changed := Problem{Below: p.Below, Costs: s.sum(len(rows) - 1)}
	for place, j := range s.done {
		v := p.Variables[j]
		if place >= kept {
			v.Lower, v.Upper = model.Inf(-1), model.Inf(1)
		}
		changed.Variables = append(changed.Variables, v)
	}
	for i, row := range rows {
		row.Terms = s.sum(i)
		changed.Rows = append(changed.Rows, row)
	}
	old := make([][]model.Term, n)
	for j := range old {
		old[j] = s.sum(len(rows) + j)
	}
	return changed, old, nil
}

// thinnestFirst orders the rows, of which the costs are the last, by how many steps each can take
// near the optimum of the relaxation.
func thinnestFirst(b *budget, variables []model.Variable, rows []model.Row) ([]int, error) {
	rows = slices.Clone(rows)
	least := func(terms []model.Term) (model.Number, error) {
		lp, err := relax(b, variables, rows, terms, nil)
		if lp.x == nil || lp.ray != nil {
			return model.Inf(-1), err
		}
		return ValueAt(terms, lp.x), nil
	}
	costs := &rows[len(rows)-1]
	optimum, err := least(costs.Terms)
	if !optimum.IsInf() {
		costs.Upper = optimum
		for _, t := range costs.Terms {
			costs.Upper = costs.Upper.Add(t.Coefficient.Abs())
		}
	}
	order, widths := make([]int, len(rows)), make([]model.Number, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		row := rows[i]
		order[i] = i
		if row.Lower.Cmp(row.Upper) == 0 {
			widths[i] = one.Neg()
			continue
		}
		low, lowErr := least(row.Terms)
		high, highErr := least(Scaled(row.Terms, one.Neg()))
		widths[i], err = low.Add(high).Neg().Div(CommonStep(row.Terms)), cmp.Or(lowErr, highErr)
	}
	slices.SortStableFunc(order, func(i, k int) int { return widths[i].Cmp(widths[k]) })
	return order, err
}

func (s *basis) load(rows []model.Row) {
	for j := range s.variables {
		s.columns = append(s.columns, make([]model.Number, len(rows)+len(s.variables)))
		s.columns[j][len(rows)+j] = one
	}
	for i, row := range rows {
		for _, t := range row.Terms {
			s.columns[t.Variable][i] = t.Coefficient
		}
	}
}

// reduce leaves row i with at most one loose column, which is then done.
func (s *basis) reduce(i int) {
	held := slices.DeleteFunc(slices.Clone(s.loose), func(j int) bool { return s.columns[j][i].Sign() == 0 })
	if len(held) == 0 {
		return
	}
	continuous := slices.IndexFunc(held, func(j int) bool { return !s.variables[j].Integer })
	pivot := held[max(continuous, 0)]
	for _, j := range held {
		for j != pivot && s.columns[j][i].Sign() != 0 {
			multiple := s.columns[j][i].Div(s.columns[pivot][i])
			if continuous < 0 {
				multiple = multiple.Floor()
			}
			for n, a := range s.columns[pivot] {
				s.columns[j][n] = s.charge(s.columns[j][n].Sub(multiple.Mul(a)))
			}
			if s.columns[j][i].Sign() != 0 {
				j, pivot = pivot, j
			}
		}
	}
	s.done = append(s.done, pivot)
	s.loose = slices.DeleteFunc(s.loose, func(j int) bool { return j == pivot })
}

// sum returns entry i of the columns, in the new variables.
func (s *basis) sum(i int) (terms []model.Term) {
	for place, j := range s.done {
		if a := s.columns[j][i]; a.Sign() != 0 {
			terms = append(terms, model.Term{Variable: place, Coefficient: a})
		}
	}
	return terms
}
