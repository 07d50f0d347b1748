package formula

import (
	"cmp"
	"math"
	"strings"
)

// operation applies an infix operator to two values or, within SUMPRODUCT, cell by cell.
func operation(operator string, left, right expression) expression {
	return func(s scope) (Range, error) {
		a, err := left(s)
		if err != nil {
			return Range{}, err
		}
		b, err := right(s)
		if err != nil {
			return Range{}, err
		}
		if a.single() && b.single() {
			return result(operate(operator, a.Values[0], b.Values[0]))
		}
		shape := a
		if a.single() {
			shape = b
		}
		if !s.arrays || shape.Endless || !b.single() && !b.sameShape(shape) {
			return Range{}, ErrDeclined
		}
		values := make([]Value, len(shape.Values))
		for n := range values {
			values[n], err = operate(operator, a.Values[n%len(a.Values)], b.Values[n%len(b.Values)])
			if err != nil || math.IsNaN(values[n].Number) || math.IsInf(values[n].Number, 0) {
				return Range{}, ErrDeclined // an error in one cell need not be that of the whole
			}
		}
		return Range{Columns: shape.Columns, Values: values, computed: true}, nil
	}
}

func operate(operator string, a, b Value) (Value, error) {
	switch operator {
	case "&":
		first, firstErr := a.text()
		second, secondErr := b.text()
		if len(first)+len(second) > maxLength {
			return Value{}, ErrDeclined
		}
		return Value{Kind: Text, Text: first + second}, cmp.Or(firstErr, secondErr)
	case "=", "<>", "<", "<=", ">", ">=":
		holds, err := compare(operator, a, b)
		return truth(holds), err
	}
	x, firstErr := a.number()
	y, secondErr := b.number()
	if err := cmp.Or(firstErr, secondErr); err != nil {
		return Value{}, err
	}
	z, err := arithmetic(operator, x, y)
	return number(z), err
}

// compare declines to order texts, whose order depends on the language.
func compare(operator string, a, b Value) (bool, error) {
	tie, err := same(a, b)
	switch {
	case operator == "=" || operator == "<>":
		return tie == (operator == "="), err
	case a.Kind == Text || b.Kind == Text:
		return false, ErrDeclined
	case tie:
		return strings.HasSuffix(operator, "="), err
	}
	return (a.Number < b.Number) == strings.HasPrefix(operator, "<"), err
}

func arithmetic(operator string, x, y float64) (float64, error) {
	switch operator {
	case "+":
		return add(x, y), nil
	case "-":
		return add(x, -y), nil
	case "*":
		return x * y, nil
	case "/":
		if y == 0 {
			return 0, errDivision
		}
		return x / y, nil
	}
	return power(x, y)
}

func power(x, y float64) (float64, error) {
	z := math.Pow(x, y)
	if x == 0 && y == 0 || x != 0 && z == 0 {
		return 0, ErrDeclined
	}
	return z, nil
}
