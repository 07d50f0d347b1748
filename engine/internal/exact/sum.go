// Package exact presolves and solves linear models in rational arithmetic. It rounds nothing, and
// is about a hundred times slower than floats. So it serves once before a solver starts, and
// afterwards only for what floats leave undecided.
package exact

import (
	"math/big"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

var one = model.Int(1)

// Merged returns the terms in order of their variables, one for each, without zeros.
func Merged(terms []model.Term) []model.Term {
	sorted := slices.Clone(terms)
	slices.SortStableFunc(sorted, func(a, b model.Term) int { return a.Variable - b.Variable })
	out := sorted[:0]
	for _, t := range sorted {
		if n := len(out); n > 0 && out[n-1].Variable == t.Variable {
			out[n-1].Coefficient = out[n-1].Coefficient.Add(t.Coefficient)
		} else {
			out = append(out, t)
		}
	}
	return slices.DeleteFunc(out, func(t model.Term) bool { return t.Coefficient.Sign() == 0 })
}

// Combined returns the merged sum of some sums over so many variables, each times its factor.
func Combined(variables int, sums [][]model.Term, factors []model.Number) []model.Term {
	dense := make([]model.Term, variables)
	for i, sum := range sums {
		for _, t := range sum {
			total := dense[t.Variable].Coefficient.Add(t.Coefficient.Mul(factors[i]))
			dense[t.Variable] = model.Term{Variable: t.Variable, Coefficient: total}
		}
	}
	return slices.DeleteFunc(dense, func(t model.Term) bool { return t.Coefficient.Sign() == 0 })
}

// AllInteger reports whether every term is of an integer variable.
func AllInteger(variables []model.Variable, terms []model.Term) bool {
	return !slices.ContainsFunc(terms, func(t model.Term) bool { return !variables[t.Variable].Integer })
}

// CommonStep returns the greatest number of which every coefficient is a whole multiple.
// No coefficient may be zero.
func CommonStep(terms []model.Term) model.Number {
	if len(terms) == 0 {
		return one
	}
	if step, ok := wholeStep(terms); ok {
		return model.Int(step)
	}
	// In lowest terms, the step is the numerators' greatest divisor over the common denominator.
	top, coefficients := new(big.Int), make([]model.Number, len(terms))
	for n, t := range terms {
		coefficients[n] = t.Coefficient
		top.GCD(nil, nil, top, t.Coefficient.Rat().Num())
	}
	return model.Rat(new(big.Rat).SetInt(top)).Div(model.CommonDenominator(coefficients...))
}

// wholeStep is CommonStep for the usual case of small whole coefficients.
func wholeStep(terms []model.Term) (step int64, ok bool) {
	for _, t := range terms {
		n, whole := t.Coefficient.Abs().Int64()
		if !whole {
			return 0, false
		}
		for n != 0 {
			step, n = n, step%n
		}
	}
	return step, true
}

// Scaled returns the terms times a factor.
func Scaled(terms []model.Term, factor model.Number) []model.Term {
	scaled := make([]model.Term, len(terms))
	for n, t := range terms {
		scaled[n] = model.Term{Variable: t.Variable, Coefficient: t.Coefficient.Mul(factor)}
	}
	return scaled
}

// ValueAt returns the sum of the terms, given a value for each variable.
func ValueAt(terms []model.Term, x []model.Number) (sum model.Number) {
	for _, t := range terms {
		sum = sum.Add(t.Coefficient.Mul(x[t.Variable]))
	}
	return sum
}

func less(a, b model.Number) bool { return a.Cmp(b) < 0 }

// Smaller is min for numbers.
func Smaller(a, b model.Number) model.Number {
	if less(b, a) {
		return b
	}
	return a
}

// Larger is max for numbers.
func Larger(a, b model.Number) model.Number {
	if less(a, b) {
		return b
	}
	return a
}

func fixed(v model.Variable) bool { return v.Lower.Cmp(v.Upper) == 0 }
