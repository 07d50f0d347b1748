package model

// The values of a vertex are long fractions with a common denominator, the determinant of its basis.
// Times that they are whole, so that their sums need no greatest common divisor after each term.

import "math/big"

// evaluateFractions is evaluateWhole for a solution with values that are no machine words.
func (e *Evaluator) evaluateFractions(w *wholeEvaluator, s Solution) ([]Number, bool) {
	var factor, term, value big.Int
	common := big.NewInt(1)
	for _, v := range s {
		if r := v.Value.ratio; r != nil && term.Rem(common, r.Denom()).Sign() != 0 {
			common.Mul(common, factor.Quo(r.Denom(), term.GCD(nil, nil, common, r.Denom())))
		}
	}
	buffer, _ := w.longSums.Get().(*[]big.Int)
	defer w.longSums.Put(buffer)
	sums := *buffer
	for _, v := range s {
		if r := v.Value.ratio; r != nil {
			value.Mul(r.Num(), factor.Quo(common, r.Denom()))
		} else {
			value.Mul(factor.SetInt64(v.Value.whole), common)
		}
		for _, c := range w.columns[v.Variable] {
			sums[c.row].Add(&sums[c.row], term.Mul(&value, factor.SetInt64(c.coefficient)))
		}
	}
	// compare orders the sum of a row and one of its bounds.
	compare := func(row int, bound Number) int {
		if bound.IsInf() {
			return -bound.Sign()
		}
		bound = bound.Mul(Int(w.rows[row].scale))
		if r := bound.ratio; r != nil {
			return value.Mul(&sums[row], r.Denom()).Cmp(term.Mul(r.Num(), common))
		}
		return sums[row].Cmp(term.Mul(factor.SetInt64(bound.whole), common))
	}
	kept, values := true, make([]Number, len(e.model.Objectives))
	for i, r := range e.model.Rows {
		kept = kept && compare(i, r.Lower) >= 0 && compare(i, r.Upper) <= 0
	}
	for i, o := range e.model.Objectives {
		row := len(e.model.Rows) + i
		term.Mul(common, factor.SetInt64(w.rows[row].scale))
		values[i] = own(new(big.Rat).SetFrac(&sums[row], &term)).Add(o.Constant)
	}
	for i := range sums {
		sums[i].SetInt64(0)
	}
	return values, kept
}
