package model

import "slices"

// Value returns the objective's value at a solution, whether or not that keeps the model's rows.
func (o Objective) Value(s Solution) Number {
	sum := o.Constant
	for _, t := range o.Terms {
		n, found := slices.BinarySearchFunc(s, t.Variable, func(v Value, variable int) int { return v.Variable - variable })
		if found {
			sum = sum.Add(t.Coefficient.Mul(s[n].Value))
		}
	}
	return sum
}
