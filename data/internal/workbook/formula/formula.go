// Package formula calculates a spreadsheet formula, or declines to. It calculates only what Excel
// and LibreOffice agree on, in any language setting. Like them it works in floats, and compares
// and rounds as if those had 15 decimal digits.
package formula

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// ErrDeclined is for a formula that is not understood, or whose result depends on the program.
var ErrDeclined = errors.New("the formula is not calculated")

// Error is an error that a spreadsheet shows as the result.
type Error string

func (e Error) Error() string { return string(e) }

const (
	errDivision     Error = "#DIV/0!"
	errNotAvailable Error = "#N/A"
)

// Kind is the type of a value.
type Kind uint8

// The kinds of value.
const (
	Blank Kind = iota
	Number
	Text
	Truth
)

// Value is what a cell holds. A truth value has the number 1 or 0.
type Value struct {
	Kind   Kind
	Number float64
	Text   string
}

// Range is the values of a rectangle of cells, row by row.
type Range struct {
	Columns int
	Values  []Value
	// Endless is set for whole columns, of which Values has only the rows that can be filled.
	Endless bool
	// Uncertain is set where a blank may stand for a formula's empty text.
	Uncertain bool
	// computed is set for a result, as opposed to cells.
	computed bool
}

func (r Range) rows() int                { return len(r.Values) / r.Columns }
func (r Range) at(row, column int) Value { return r.Values[row*r.Columns+column] }
func (r Range) single() bool             { return len(r.Values) == 1 && !r.Endless }

func (r Range) sameShape(other Range) bool {
	return r.Columns == other.Columns && len(r.Values) == len(other.Values) && r.Endless == other.Endless
}

// Resolver returns the cells of a reference or a defined name.
type Resolver func(reference string) (Range, error)

// maxLength is Excel's limit on a formula. It also ends a chain that doubles a text at every link.
const maxLength = 8192

// Calculate returns the result of a formula, which is never blank. Its error is an [Error],
// [ErrDeclined] or one of resolve.
func Calculate(formula string, resolve Resolver) (Value, error) {
	root, err := parse(formula)
	if err != nil {
		return Value{}, err
	}
	v, err := scope{resolve: resolve}.value(root)
	if v.Kind == Blank || v.Kind == Number && v.Number == 0 { // which may be -0
		v = number(0)
	}
	return v, err
}

// scope is where a part of a formula is calculated.
type scope struct {
	resolve Resolver
	// arrays is set within SUMPRODUCT, where an operator applies to each cell of a range.
	arrays bool
}

// expression is a parsed part of a formula.
type expression func(scope) (Range, error)

func result(v Value, err error) (Range, error) {
	if err == nil && (math.IsNaN(v.Number) || math.IsInf(v.Number, 0) || len(v.Text) > maxLength) {
		err = ErrDeclined
	}
	return Range{Columns: 1, Values: []Value{v}, computed: true}, err
}

// value declines a range, which programs and their versions reduce to one value in different ways.
func (s scope) value(e expression) (Value, error) {
	r, err := e(s)
	if err != nil {
		return Value{}, err
	}
	if !r.single() {
		return Value{}, ErrDeclined
	}
	return r.Values[0], nil
}

func (s scope) number(e expression) (float64, error) {
	v, err := s.value(e)
	if err != nil {
		return 0, err
	}
	return v.number()
}

func number(x float64) Value { return Value{Kind: Number, Number: x} }

func truth(holds bool) Value {
	if holds {
		return Value{Kind: Truth, Number: 1}
	}
	return Value{Kind: Truth}
}

// number declines text, whose conversion depends on the language.
func (v Value) number() (float64, error) {
	if v.Kind == Text {
		return 0, ErrDeclined
	}
	return v.Number, nil
}

// text declines fractions and truth values, whose spelling depends on the language.
func (v Value) text() (string, error) {
	switch whole := shown(v.Number); {
	case v.Kind == Blank || v.Kind == Text:
		return v.Text, nil
	case v.Kind == Number && whole == math.Trunc(whole) && math.Abs(whole) < 1e15:
		return strconv.FormatInt(int64(whole), 10), nil
	}
	return "", ErrDeclined
}

// shown rounds to 15 significant digits, which takes away the noise of binary fractions.
func shown(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64) // an overflow is declined later
	return rounded
}

// equal allows for that noise, by LibreOffice's margin.
func equal(x, y float64) bool {
	if x == math.Trunc(x) && y == math.Trunc(y) {
		return x == y
	}
	return math.Abs(x-y) < 0x1p-48*min(math.Abs(x), math.Abs(y))
}

// add returns zero for terms that cancel, as in 0.3 - 0.2 - 0.1.
func add(x, y float64) float64 {
	if equal(x, -y) {
		return 0
	}
	return x + y
}

// same is the operator "=", for which a blank is both 0 and the empty text.
func same(a, b Value) (bool, error) {
	switch {
	case a.Kind == Blank || b.Kind == Blank:
		return a.Number == b.Number && a.Text == b.Text, nil
	case a.Kind == Text && b.Kind == Text:
		return strings.EqualFold(a.Text, b.Text), nil
	case a.Kind == b.Kind:
		return equal(a.Number, b.Number), nil
	case a.Kind == Truth || b.Kind == Truth: // TRUE is 1 to LibreOffice, and not to Excel
		return false, ErrDeclined
	}
	return false, nil
}
