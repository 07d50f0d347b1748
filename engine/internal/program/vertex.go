package program

// A simplex solver's answer approximates a vertex, and a vertex is fixed by the bounds and rows
// that are tight at it. Reading those off the floats and solving them as equations in rational
// arithmetic gives the vertex itself, whichever solver found it.

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/model"
)

// What counts as tight is tried from the usual case outwards; the exact model is the judge.
var tightTolerances = []float64{1e-10, 1e-8, 1e-6, 1e-13}

// nearest returns the exact solution near x, which has passed the model, and its objective values.
func (p *Program) nearest(x []float64) (s model.Solution, values []model.Number, err error) {
	if slices.ContainsFunc(x, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		return nil, nil, errors.New("the solver's answer is not a number")
	}
	if !slices.ContainsFunc(p.Columns, func(c Column) bool { return !c.Integer }) {
		s = rounded(x)
		values, err = p.evaluator.Evaluate(s)
		return s, values, err
	}
	for _, tolerance := range tightTolerances {
		var floating bool
		s, floating = p.vertex(x, tolerance, nil)
		if values, err = p.evaluator.Evaluate(s); err != nil {
			continue
		}
		if floating {
			if snapped, snappedValues := p.snapped(x, values); snappedValues != nil {
				return snapped, snappedValues, nil
			}
		}
		const noise, far = 1e-10, 1e-6
		s, values = p.holding(x, tolerance, p.strayed(x, values, noise), s, values)
		// Beside a large coefficient, a slack row can look tight and pull the solution far away.
		s, values = p.holding(x, slices.Min(tightTolerances), p.strayed(x, values, far), s, values)
		return s, values, nil
	}
	return nil, nil, err
}

// holding returns the solution near x that keeps the held objectives, or the given one if there is none.
func (p *Program) holding(
	x []float64, tolerance float64, held []*Objective, s model.Solution, values []model.Number,
) (model.Solution, []model.Number) {
	if len(held) > 0 {
		own, _ := p.vertex(x, tolerance, held)
		if ownValues, err := p.evaluator.Evaluate(own); err == nil {
			return own, ownValues
		}
	}
	return s, values
}

// snapped returns the vertex that x has missed by more than the usual noise, as it can beside a large
// coefficient, if that is nowhere worse than the given values. Otherwise the noise would show in the point.
func (p *Program) snapped(x []float64, values []model.Number) (model.Solution, []model.Number) {
	const noise = 1e-7
	s, floating := p.vertex(x, noise, nil)
	if floating {
		return nil, nil
	}
	own, err := p.evaluator.Evaluate(s)
	if err != nil {
		return nil, nil
	}
	for i := range p.Objectives {
		if o := &p.Objectives[i]; o.Scaled(own[i]).Cmp(o.Scaled(values[i])) > 0 {
			return nil, nil
		}
	}
	return s, own
}

// strayed returns the continuous objectives whose values are not those at x. Under a bound on one of them,
// x is no vertex of the model, so some unknown keeps its float, and the rows may magnify that one's error.
func (p *Program) strayed(x []float64, values []model.Number, tolerance float64) (strayed []*Objective) {
	for i := range p.Objectives {
		if o := &p.Objectives[i]; !o.Discrete {
			if at := o.At(x); math.Abs(o.Scaled(values[i]).Float64()-at) > tolerance*max(o.Largest, math.Abs(at)) {
				strayed = append(strayed, o)
			}
		}
	}
	return strayed
}

func rounded(x []float64) model.Solution {
	count := 0
	for _, v := range x {
		if math.Abs(v) >= 0.5 {
			count++
		}
	}
	s := make(model.Solution, 0, count)
	for j, v := range x {
		if math.Abs(v) >= 0.5 {
			s = append(s, model.Value{Variable: j, Value: model.Float(math.Round(v))})
		}
	}
	return s
}

// vertex also keeps the held objectives at their values at x, as far as the rows leave room. It reports
// whether some unknown has kept its float.
func (p *Program) vertex(x []float64, tolerance float64, held []*Objective) (s model.Solution, floating bool) {
	values := make([]model.Number, len(x))
	unknown := make([]bool, len(x))
	variables, columns := p.ranges()
	unknowns := 0
	for j, c := range columns {
		near := tolerance * max(1, math.Abs(x[j]))
		switch {
		case c.Integer:
			values[j] = model.Float(math.Round(x[j]))
		case x[j] <= c.Lower+near:
			values[j] = variables[j].Lower
		case x[j] >= c.Upper-near:
			values[j] = variables[j].Upper
		default:
			values[j], unknown[j] = model.Float(x[j]), true
			unknowns++
		}
	}
	var system echelon
	add := func(terms []model.Term, side model.Number) {
		e := equation{terms: map[int]model.Number{}, side: side}
		for _, t := range terms {
			if unknown[t.Variable] {
				e.add(t.Variable, t.Coefficient)
			} else {
				e.side = e.side.Sub(t.Coefficient.Mul(values[t.Variable]))
			}
		}
		system.add(e)
	}
	for _, row := range p.tightRows(x, unknown, tolerance) {
		add(p.Model.Rows[row.index].Terms, row.side)
	}
	for _, o := range held {
		add(o.Terms, model.Float(o.At(x)))
	}
	system.solve(values)
	return Sparse(values), len(system) < unknowns
}

// ranges returns the variables and columns with the bounds that rows over a single one give them.
// Some formats state all bounds so, and each would otherwise be an equation to solve.
func ranges(m *model.Model) ([]model.Variable, []Column) {
	narrowed := &model.Model{Variables: slices.Clone(m.Variables)}
	for _, row := range m.Rows {
		if len(row.Terms) == 1 && row.Terms[0].Coefficient.Sign() != 0 {
			exact.FoldIntoBounds(narrowed.Variables, row)
		}
	}
	return narrowed.Variables, compileColumns(narrowed)
}

// Sparse returns the solution with one value for each variable.
func Sparse(values []model.Number) model.Solution {
	count := 0
	for _, v := range values {
		if v.Sign() != 0 {
			count++
		}
	}
	s := slices.Grow(model.Solution(nil), count)
	for j, v := range values {
		if v.Sign() != 0 {
			s = append(s, model.Value{Variable: j, Value: v})
		}
	}
	return s
}

type tightRow struct {
	index int
	side  model.Number
	slack float64
}

// tightRows returns the tight rows that hold an unknown, equations first and then the tightest,
// since a row that contradicts earlier ones is passed over.
func (p *Program) tightRows(x []float64, unknown []bool, tolerance float64) []tightRow {
	var rows []tightRow
	for i, r := range p.Rows {
		if !slices.ContainsFunc(r.Index, func(j int32) bool { return unknown[j] }) {
			continue
		}
		size := 0.0
		for n, j := range r.Index {
			size = max(size, math.Abs(r.Value[n])*max(1, math.Abs(x[j])))
		}
		sum := r.At(x)
		row := tightRow{i, p.Model.Rows[i].Lower, (sum - r.Lower) / size}
		if above := (r.Upper - sum) / size; above < row.slack {
			row.side, row.slack = p.Model.Rows[i].Upper, above
		}
		if r.Lower == r.Upper {
			row.slack = math.Inf(-1)
		}
		if row.slack <= tolerance {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b tightRow) int { return cmp.Compare(a.slack, b.slack) })
	return rows
}

// equation says that the sum of terms, keyed by variable, equals side.
type equation struct {
	terms map[int]model.Number
	side  model.Number
	pivot int
}

func (e *equation) add(variable int, coefficient model.Number) {
	if sum := e.terms[variable].Add(coefficient); sum.Sign() == 0 {
		delete(e.terms, variable)
	} else {
		e.terms[variable] = sum
	}
}

// echelon is a list of equations of which none holds the pivot of an earlier one.
type echelon []equation

func (s *echelon) add(e equation) {
	for _, earlier := range *s {
		coefficient, holds := e.terms[earlier.pivot]
		if !holds {
			continue
		}
		factor := coefficient.Div(earlier.terms[earlier.pivot]).Neg()
		for variable, c := range earlier.terms {
			e.add(variable, c.Mul(factor))
		}
		e.side = e.side.Add(earlier.side.Mul(factor))
	}
	if len(e.terms) > 0 {
		e.pivot = slices.Min(slices.Collect(maps.Keys(e.terms)))
		*s = append(*s, e)
	}
}

// solve sets the pivots in values; the other variables keep the values they have.
func (s echelon) solve(values []model.Number) {
	for _, e := range slices.Backward(s) {
		rest := e.side
		for variable, c := range e.terms {
			if variable != e.pivot {
				rest = rest.Sub(c.Mul(values[variable]))
			}
		}
		values[e.pivot] = rest.Div(e.terms[e.pivot])
	}
}
