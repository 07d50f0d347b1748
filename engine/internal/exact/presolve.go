package exact

// Presolve rewrites the rows once, for all subproblems, so that the relaxation comes closer to the
// solutions while these stay exactly the same. It uses nothing about the objectives and removes no
// variable, since both change from one subproblem to the next.
//
// References: Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems", ORSA Journal on Computing 6 (1994).

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// boundPasses ends the slow creep of bounds that two rows can push on each other.
const boundPasses = 12

// largestBound is the largest bound worth giving to a variable that has none; beyond it, the
// margins for rounding would blunt the proofs of a solver in floats.
var largestBound = model.Int(1e12)

// Presolve returns a model with the same solutions as m, or false if it proves that there is none.
// Its rows are merged and hold no fixed variable, and those over integers have whole numbers.
func Presolve(m *model.Model) (*model.Model, bool) {
	tight := &model.Model{Variables: slices.Clone(m.Variables), Rows: slices.Clone(m.Rows), Objectives: m.Objectives}
	variables, open := tight.Variables, false
	for j := range variables {
		v := &variables[j]
		if v.Integer {
			v.Lower, v.Upper = v.Lower.Ceil(), v.Upper.Floor()
		}
		if less(v.Upper, v.Lower) {
			return nil, false
		}
		open = open || v.Integer && !fixed(*v)
	}
	for i := range tight.Rows {
		tight.Rows[i].Terms = Merged(tight.Rows[i].Terms)
	}
	tight.Rows = slices.DeleteFunc(tight.Rows, func(row model.Row) bool { return FoldIntoBounds(variables, row) })
	if slices.ContainsFunc(variables, func(v model.Variable) bool { return less(v.Upper, v.Lower) }) {
		return nil, false
	}
	var feasible bool
	tight.Rows, feasible = simplified(variables, tight.Rows)
	if !feasible || !open {
		return tight, feasible // a linear program gains nothing from the rest
	}
	if !propagate(variables, tight.Rows) {
		return nil, false
	}
	tight.Rows, feasible = simplified(variables, tight.Rows)
	if !feasible {
		return nil, false
	}
	var rows []model.Row
	for _, row := range tight.Rows {
		rows = append(rows, tightened(variables, row)...)
	}
	tight.Rows, feasible = simplified(variables, rows)
	return tight, feasible
}

// FoldIntoBounds reports whether a merged row holds just one variable, a continuous one, and then narrows
// that by it. Integers need no such step: propagation gives them their exact bounds.
func FoldIntoBounds(variables []model.Variable, row model.Row) bool {
	if len(row.Terms) != 1 || variables[row.Terms[0].Variable].Integer {
		return false
	}
	v, factor := &variables[row.Terms[0].Variable], one.Div(row.Terms[0].Coefficient)
	lower, upper := row.Lower.Mul(factor), row.Upper.Mul(factor)
	if factor.Sign() < 0 {
		lower, upper = upper, lower
	}
	v.Lower, v.Upper = Larger(v.Lower, lower), Smaller(v.Upper, upper)
	return true
}

// simplified returns the merged rows without their fixed variables, and without the sides that the
// bounds keep anyway; or false if one cannot hold.
func simplified(variables []model.Variable, rows []model.Row) ([]model.Row, bool) {
	kept := make([]model.Row, 0, len(rows))
	for _, row := range rows {
		if row.Lower.Cmp(model.Inf(-1)) == 0 && row.Upper.Cmp(model.Inf(1)) == 0 {
			continue
		}
		row = inWholeNumbers(variables, withoutFixed(variables, row))
		least, most := activity(variables, row.Terms)
		if less(Smaller(most, row.Upper), Larger(least, row.Lower)) {
			return nil, false
		}
		lowerIdle, upperIdle := !less(least, row.Lower), !less(row.Upper, most)
		switch {
		case lowerIdle && upperIdle:
			continue
		case row.Lower.Cmp(row.Upper) == 0:
		case lowerIdle:
			row.Lower = model.Inf(-1)
		case upperIdle:
			row.Upper = model.Inf(1)
		}
		kept = append(kept, row)
	}
	return kept, true
}

func withoutFixed(variables []model.Variable, row model.Row) model.Row {
	if !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return fixed(variables[t.Variable]) }) {
		return row
	}
	rest, constant := SplitFixed(variables, row.Terms)
	row.Terms, row.Lower, row.Upper = rest, row.Lower.Sub(constant), row.Upper.Sub(constant)
	return row
}

// SplitFixed returns the terms whose variables can vary, and the sum of the others.
func SplitFixed(variables []model.Variable, terms []model.Term) (open []model.Term, constant model.Number) {
	for _, t := range terms {
		if v := variables[t.Variable]; fixed(v) && !v.Lower.IsInf() {
			constant = constant.Add(t.Coefficient.Mul(v.Lower))
		} else {
			open = append(open, t)
		}
	}
	return open, constant
}

// inWholeNumbers scales a row over integers to the smallest whole coefficients, and rounds its
// sides inwards.
func inWholeNumbers(variables []model.Variable, row model.Row) model.Row {
	if !AllInteger(variables, row.Terms) {
		return row
	}
	if step := CommonStep(row.Terms); step.Cmp(one) != 0 {
		row.Terms, row.Lower, row.Upper = Scaled(row.Terms, one.Div(step)), row.Lower.Div(step), row.Upper.Div(step)
	}
	row.Lower, row.Upper = row.Lower.Ceil(), row.Upper.Floor()
	return row
}

// Ends returns the least and the most that a term can be.
func Ends(variables []model.Variable, t model.Term) (least, most model.Number) {
	v := &variables[t.Variable]
	if t.Coefficient.Sign() < 0 {
		return t.Coefficient.Mul(v.Upper), t.Coefficient.Mul(v.Lower)
	}
	return t.Coefficient.Mul(v.Lower), t.Coefficient.Mul(v.Upper)
}

// activity returns the least and the most that a sum can be.
func activity(variables []model.Variable, terms []model.Term) (least, most model.Number) {
	for _, t := range terms {
		low, high := Ends(variables, t)
		least, most = least.Add(low), most.Add(high)
	}
	return least, most
}

// limits returns a row as one or two of the form sum ≤ Upper.
func limits(row model.Row) (sides []model.Row) {
	atLeast, atMost := row, row
	atMost.Lower = model.Inf(-1)
	if !row.Upper.IsInf() {
		sides = append(sides, atMost)
	}
	if !row.Lower.IsInf() {
		atLeast.Terms, atLeast.Lower, atLeast.Upper = Scaled(row.Terms, one.Neg()), model.Inf(-1), row.Lower.Neg()
		sides = append(sides, atLeast)
	}
	return sides
}

// propagate narrows the bounds to what the rows imply, and reports whether they still leave room.
func propagate(variables []model.Variable, rows []model.Row) bool {
	var sides []model.Row
	for _, row := range rows {
		sides = append(sides, limits(row)...)
	}
	narrowedIn := make([]int, len(variables)) // the pass, from 1
	for pass := 1; pass <= boundPasses; pass++ {
		due := func(t model.Term) bool { return narrowedIn[t.Variable] >= pass-1 }
		for _, side := range sides {
			if !slices.ContainsFunc(side.Terms, due) {
				continue
			}
			for _, j := range imply(variables, side) {
				narrowedIn[j] = pass
				if less(variables[j].Upper, variables[j].Lower) {
					return false
				}
			}
		}
	}
	return true
}

// imply narrows the variables of sum ≤ Upper, and returns those that it changed.
func imply(variables []model.Variable, row model.Row) (narrowed []int) {
	room, endless := row.Upper, -1
	for n, t := range row.Terms {
		switch low, _ := Ends(variables, t); {
		case !low.IsInf():
			room = room.Sub(low)
		case endless >= 0:
			return nil
		default:
			endless = n
		}
	}
	if endless >= 0 {
		if t := row.Terms[endless]; confine(&variables[t.Variable], t.Coefficient, room) {
			return []int{t.Variable}
		}
		return nil
	}
	for _, t := range row.Terms {
		low, high := Ends(variables, t)
		if most := low.Add(room); less(most, high) && confine(&variables[t.Variable], t.Coefficient, most) {
			narrowed = append(narrowed, t.Variable)
		}
	}
	return narrowed
}

// confine narrows v to a·v ≤ most, unless that gains too little, and reports whether it did.
func confine(v *model.Variable, a, most model.Number) bool {
	lower, upper, bound := v.Lower, v.Upper, most.Div(a.Abs())
	if a.Sign() < 0 {
		lower, upper = upper.Neg(), lower.Neg()
	}
	if v.Integer {
		bound = bound.Floor()
	} else {
		bound = roundedUp(bound)
	}
	if !v.Integer && !upper.IsInf() && !lower.IsInf() {
		const leastGain = 8 // a continuous range must lose one part in so many
		if less(upper.Sub(bound).Mul(model.Int(leastGain)), upper.Sub(lower)) {
			return false
		}
	}
	if !less(bound, upper) || upper.IsInf() && less(largestBound, bound.Abs()) {
		return false
	}
	if a.Sign() < 0 {
		v.Lower = bound.Neg()
	} else {
		v.Upper = bound
	}
	return true
}

// roundedUp keeps the digits of implied bounds from growing with each pass.
func roundedUp(x model.Number) model.Number {
	const digits, finest, coarsest = 5, -300, 300
	exponent := math.Ceil(math.Log10(math.Abs(x.Float64()))) - digits
	if exponent < finest || exponent > coarsest {
		return x
	}
	step := model.Float(math.Pow10(int(exponent)))
	return x.Div(step).Ceil().Mul(step)
}

// tightened returns the row, or its two sides, with no coefficient of an integer larger than it
// need be. A row with one side comes back as sum ≤ Upper.
func tightened(variables []model.Variable, row model.Row) []model.Row {
	if row.Lower.Cmp(row.Upper) == 0 {
		return []model.Row{row}
	}
	sides, changed := limits(row), false
	for n := range sides {
		changed = tighten(variables, &sides[n]) || changed
	}
	if len(sides) > 1 && !changed {
		return []model.Row{row}
	}
	return sides
}

// tighten cuts down each coefficient of sum ≤ Upper that is larger than the row's greatest possible
// violation: one step of its variable already makes the row hold. This is what turns
// "frames ≤ capacity × machines" into "frames ≤ most frames × machines".
func tighten(variables []model.Variable, row *model.Row) (changed bool) {
	_, most := activity(variables, row.Terms)
	violation := most.Sub(row.Upper)
	if violation.IsInf() || violation.Sign() <= 0 {
		return false
	}
	row.Terms = slices.Clone(row.Terms)
	for n, t := range row.Terms {
		if !variables[t.Variable].Integer || !less(violation, t.Coefficient.Abs()) {
			continue
		}
		_, before := Ends(variables, t)
		row.Terms[n].Coefficient = violation.Mul(model.Int(int64(t.Coefficient.Sign())))
		_, after := Ends(variables, row.Terms[n])
		row.Upper, changed = row.Upper.Add(after.Sub(before)), true
	}
	return changed
}
