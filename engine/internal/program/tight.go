package program

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	// DelicateDigits is the size, in whole numbers, from which a tolerance may hide a solution.
	DelicateDigits = 1e5
	// wideSpread is the ratio of a row's coefficients at which HiGHS has been seen to lose points.
	wideSpread = 1e6
	// LargestTrusted is the largest whole coefficient that a solver with tolerances is trusted with:
	// a tenth of where trials against enumeration began to show wrong optima.
	LargestTrusted = 1e8
)

// Tight is a program's columns and rows after exact presolve, which is how solvers get them. It has
// the same columns and solutions, but other rows.
type Tight struct {
	// Model is exact, and Columns and Rows are its floats. It is nil if there is no solution.
	Model   *model.Model
	Columns []Column
	Rows    []Row
}

// Tighten presolves m.
func Tighten(m *model.Model) *Tight {
	presolved, feasible := exact.Presolve(m)
	if !feasible {
		return &Tight{}
	}
	return &Tight{Model: presolved, Columns: compileColumns(presolved), Rows: compileRows(presolved)}
}

// Tight returns the presolved program, which is computed once.
func (p *Program) Tight() *Tight { return p.tight() }

// Spread returns the ratio of the largest coefficient to the smallest.
func (s Sum) Spread() float64 {
	spread := 1.0
	for _, v := range s.Value {
		spread = max(spread, s.Largest/math.Abs(v))
	}
	return spread
}

// Doubtful returns the label of a row on which a verdict that rests on tolerances cannot be trusted:
// even after presolve its coefficients lie too far apart, or have too many digits.
func (t *Tight) Doubtful() (label string, found bool) {
	for i, r := range t.Rows {
		own := t.Model.Rows[i]
		if r.Spread() >= wideSpread || r.Largest > LargestTrusted && exact.AllInteger(t.Model.Variables, own.Terms) {
			return own.Label(), true
		}
	}
	return "", false
}

// FreeInteger returns the name of an integer variable that presolve has left without any bound.
// With these HiGHS has been seen to lose points even where all coefficients are modest.
func (t *Tight) FreeInteger() (name string, found bool) {
	for j, c := range t.Columns {
		if c.Integer && math.IsInf(c.Lower, -1) && math.IsInf(c.Upper, 1) {
			return t.Model.Variables[j].Name, true
		}
	}
	return "", false
}

// Delicate reports whether checking a verdict which rests on tolerances is worth some time: the
// program's numbers have many digits or lie far apart, or an integer variable lacks a bound.
// Doubtful programs are delicate.
func (p *Program) Delicate() bool { return p.delicate() }

func (p *Program) isDelicate() bool {
	m, unit := p.Tight().Model, []model.Term{{Coefficient: model.Int(1)}}
	open := func(v model.Variable) bool { return v.Integer && (v.Lower.IsInf() || v.Upper.IsInf()) }
	return m != nil &&
		(slices.ContainsFunc(m.Rows, func(r model.Row) bool { return manyDigits(r.Terms, r.Lower, r.Upper) }) ||
			slices.ContainsFunc(m.Variables, func(v model.Variable) bool { return manyDigits(unit, v.Lower, v.Upper) }) ||
			slices.ContainsFunc(m.Variables, open) ||
			slices.ContainsFunc(p.Objectives, func(o Objective) bool { return manyDigits(o.Terms) }))
}

// manyDigits reports whether the coefficients and sides are large when scaled to whole numbers.
func manyDigits(terms []model.Term, sides ...model.Number) bool {
	terms = slices.Clip(terms)
	for _, side := range sides {
		if !side.IsInf() && side.Sign() != 0 {
			terms = append(terms, model.Term{Coefficient: side})
		}
	}
	limit := exact.CommonStep(terms).Mul(model.Int(DelicateDigits))
	return slices.ContainsFunc(terms, func(t model.Term) bool { return t.Coefficient.Abs().Cmp(limit) >= 0 })
}
