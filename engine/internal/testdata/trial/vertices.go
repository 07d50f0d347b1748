package trial

import (
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// eachVertex gives the continuous variables of x, in turn, every set of values at which as many
// bounds and rows are tight as there are such variables. Many of these are infeasible.
func eachVertex(m *model.Model, x []model.Number, visit func()) {
	var unknown []int
	for j, v := range m.Variables {
		if !v.Integer {
			unknown = append(unknown, j)
		}
	}
	var planes [][]model.Number // coefficients of the unknowns, and then the side
	add := func(terms []model.Term, sides ...model.Number) {
		plane, known := make([]model.Number, len(unknown)), model.Number{}
		for _, t := range terms {
			if n := slices.Index(unknown, t.Variable); n >= 0 {
				plane[n] = plane[n].Add(t.Coefficient)
			} else {
				known = known.Add(t.Coefficient.Mul(x[t.Variable]))
			}
		}
		for _, side := range slices.DeleteFunc(sides, model.Number.IsInf) {
			planes = append(planes, append(slices.Clip(plane), side.Sub(known)))
		}
	}
	for _, j := range unknown {
		add([]model.Term{{Variable: j, Coefficient: model.Int(1)}}, m.Variables[j].Lower, m.Variables[j].Upper)
	}
	for i := 0; i < len(m.Rows) && len(unknown) > 0; i++ {
		add(m.Rows[i].Terms, m.Rows[i].Lower, m.Rows[i].Upper)
	}
	var choose func(chosen [][]model.Number, from int)
	choose = func(chosen [][]model.Number, from int) {
		for n := from; n < len(planes) && len(chosen) < len(unknown); n++ {
			choose(append(chosen, planes[n]), n+1)
		}
		if len(chosen) < len(unknown) {
			return
		}
		if divisor := determinant(chosen, -1); divisor.Sign() != 0 {
			for n, j := range unknown {
				x[j] = determinant(chosen, n).Div(divisor) // Cramer's rule
			}
			visit()
		}
	}
	choose(nil, 0)
}

// determinant expands that of the planes' coefficients, with the sides in place of one column.
func determinant(planes [][]model.Number, replaced int) model.Number {
	var expand func(rest [][]model.Number) model.Number
	expand = func(rest [][]model.Number) (sum model.Number) {
		if len(rest) == 0 {
			return model.Int(1)
		}
		column := len(planes) - len(rest)
		if column == replaced {
			column = len(planes)
		}
		for n, plane := range rest {
			minor := expand(slices.Concat(rest[:n], rest[n+1:]))
			sum = sum.Add(plane[column].Mul(minor).Mul(model.Int(int64(1 - 2*(n%2)))))
		}
		return sum
	}
	return expand(planes)
}
