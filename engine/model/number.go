package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
)

// Number is an exact rational number, or an infinity that stands for "no bound".
// The zero value is 0. Numbers are immutable; compare them with Cmp, not ==.
type Number struct {
	whole int64    // the value, when ratio is nil
	ratio *big.Rat // never a whole number that fits into whole
}

// The infinities are told apart by address, so that they cost Number no third field.
var plusInfinity, minusInfinity = big.NewRat(1, 1), big.NewRat(-1, 1)

// Int returns n as a Number.
func Int(n int64) Number {
	if n == math.MinInt64 { // its negation does not fit
		return Number{ratio: new(big.Rat).SetInt64(n)}
	}
	return Number{whole: n}
}

// Inf returns positive infinity if sign >= 0 and negative infinity otherwise.
func Inf(sign int) Number {
	if sign < 0 {
		return Number{ratio: minusInfinity}
	}
	return Number{ratio: plusInfinity}
}

// Float returns the shortest decimal that rounds to f, so Float(0.1) is exactly one tenth.
// It panics on NaN.
func Float(f float64) Number {
	switch {
	case math.IsInf(f, 0):
		return Inf(int(math.Copysign(1, f)))
	case f == math.Trunc(f) && math.Abs(f) < 1<<53:
		return Int(int64(f))
	}
	r, ok := new(big.Rat).SetString(strconv.FormatFloat(f, 'e', -1, 64))
	if !ok {
		panic("model: NaN is not a Number")
	}
	return own(r)
}

// Rat returns a copy of r as a Number.
func Rat(r *big.Rat) Number { return own(new(big.Rat).Set(r)) }

func own(r *big.Rat) Number {
	if r.IsInt() && r.Num().IsInt64() {
		return Int(r.Num().Int64())
	}
	return Number{ratio: r}
}

// Limits on a number's text keep a hostile "1e999999999" from filling the memory.
const (
	maxNumberLength = 400
	maxExponent     = 400
)

var decimalSyntax = regexp.MustCompile(`^[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?$`)

// Parse reads a decimal such as "-12.5" or "3e-4", or a fraction of two decimals such as "1/3".
func Parse(s string) (Number, error) {
	top, bottom, isFraction := strings.Cut(s, "/")
	n, err := parseDecimal(top)
	if err == nil && isFraction {
		var d Number
		d, err = parseDecimal(bottom)
		if err == nil && d.Sign() == 0 {
			err = errors.New("divides by zero")
		} else if err == nil {
			n = n.Div(d)
		}
	}
	if err != nil {
		return Number{}, fmt.Errorf("%.40q %w", s, err)
	}
	return n, nil
}

func parseDecimal(s string) (Number, error) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return Int(n), nil
	}
	if len(s) > maxNumberLength {
		return Number{}, errors.New("is too long for a number")
	}
	match := decimalSyntax.FindStringSubmatch(s)
	if match == nil {
		return Number{}, errors.New("is not a number")
	}
	if match[1] != "" {
		if e, err := strconv.Atoi(match[1]); err != nil || e > maxExponent || e < -maxExponent {
			return Number{}, errors.New("has an exponent out of range")
		}
	}
	r, ok := new(big.Rat).SetString(s)
	if !ok {
		return Number{}, errors.New("is not a number")
	}
	return own(r), nil
}

// IsInf reports whether a is an infinity.
func (a Number) IsInf() bool { return a.ratio == plusInfinity || a.ratio == minusInfinity }

// IsInt reports whether a is a whole number.
func (a Number) IsInt() bool { return a.ratio == nil || !a.IsInf() && a.ratio.IsInt() }

// Int64 returns a and true if a is a whole number that fits.
func (a Number) Int64() (int64, bool) { return a.whole, a.ratio == nil }

// Sign returns -1, 0 or 1.
func (a Number) Sign() int {
	if a.ratio != nil {
		return a.ratio.Sign()
	}
	return cmp.Compare(a.whole, 0)
}

// Float64 returns the nearest float64.
func (a Number) Float64() float64 {
	switch {
	case a.ratio == nil:
		return float64(a.whole)
	case a.IsInf():
		return math.Inf(a.Sign())
	}
	f, _ := a.ratio.Float64()
	return f
}

// Rat returns a as a new big.Rat. It panics on an infinity.
func (a Number) Rat() *big.Rat { return new(big.Rat).Set(a.shared()) }

// shared returns a as a big.Rat that must not be changed.
func (a Number) shared() *big.Rat {
	switch {
	case a.ratio == nil:
		return new(big.Rat).SetInt64(a.whole)
	case a.IsInf():
		panic("model: arithmetic on an infinity")
	}
	return a.ratio
}

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (a Number) Cmp(b Number) int {
	switch {
	case a.ratio == nil && b.ratio == nil:
		return cmp.Compare(a.whole, b.whole)
	case a.ratio == b.ratio:
		return 0
	case a.IsInf():
		return a.Sign()
	case b.IsInf():
		return -b.Sign()
	}
	if difference, ok := quickDifference(a, b); ok {
		return cmp.Compare(difference, 0)
	}
	return a.shared().Cmp(b.shared())
}

// Neg returns -a.
func (a Number) Neg() Number {
	switch {
	case a.ratio == nil:
		return Number{whole: -a.whole}
	case a.IsInf():
		return Inf(-a.Sign())
	}
	if x, small := a.fraction(); small {
		return fraction{-x.top, x.bottom}.number()
	}
	return own(new(big.Rat).Neg(a.ratio))
}

// Abs returns |a|.
func (a Number) Abs() Number {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a+b. An infinity stays what it is; opposite infinities panic.
func (a Number) Add(b Number) Number {
	switch {
	case a.ratio == nil && b.ratio == nil:
		if sum := a.whole + b.whole; (sum > a.whole) == (b.whole > 0) {
			return Int(sum)
		}
	case b == Number{}, a.IsInf() && (!b.IsInf() || a.ratio == b.ratio):
		return a
	case a == Number{}, b.IsInf() && !a.IsInf():
		return b
	}
	if sum, ok := quickSum(a, b); ok {
		return sum
	}
	return own(new(big.Rat).Add(a.shared(), b.shared()))
}

// Sub returns a-b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul returns a·b. An infinity times zero panics.
func (a Number) Mul(b Number) Number {
	if a.ratio == nil && b.ratio == nil {
		hi, lo := bits.Mul64(uint64(a.Abs().whole), uint64(b.Abs().whole))
		if hi == 0 && lo <= math.MaxInt64 {
			return Number{whole: a.whole * b.whole}
		}
	}
	switch sign, infinite := a.Sign()*b.Sign(), a.IsInf() || b.IsInf(); {
	case sign != 0 && infinite:
		return Inf(sign)
	case sign == 0 && !infinite:
		return Number{}
	case a == Number{whole: 1}:
		return b
	case b == Number{whole: 1}:
		return a
	}
	if product, ok := quickProduct(a, b, false); ok {
		return product
	}
	return own(new(big.Rat).Mul(a.shared(), b.shared()))
}

// Div returns a/b. It panics if b is zero or infinite.
func (a Number) Div(b Number) Number {
	if a.ratio == nil && b.ratio == nil && b.whole != 0 && a.whole%b.whole == 0 {
		return Number{whole: a.whole / b.whole}
	}
	if quotient, ok := quickProduct(a, b, true); ok {
		return quotient
	}
	return a.Mul(own(new(big.Rat).Inv(b.shared())))
}

// Floor returns the greatest whole number not above a; an infinity stays.
func (a Number) Floor() Number {
	if a.IsInt() || a.IsInf() {
		return a
	}
	// Euclidean division by a positive denominator rounds down.
	return own(new(big.Rat).SetInt(new(big.Int).Div(a.ratio.Num(), a.ratio.Denom())))
}

// Ceil returns the least whole number not below a; an infinity stays.
func (a Number) Ceil() Number { return a.Neg().Floor().Neg() }

// Decimals returns how many decimal places a has, and false if they never end, as for 1/3.
func (a Number) Decimals() (int, bool) {
	if a.ratio == nil {
		return 0, true
	}
	places, exact := a.ratio.FloatPrec()
	return places, exact && !a.IsInf()
}

// String returns a as a decimal without an exponent. It is exact unless the decimal never
// ends, in which case it has the precision of a float64. Infinities read "inf" and "-inf".
func (a Number) String() string {
	switch a.ratio {
	case nil:
		return strconv.FormatInt(a.whole, 10)
	case plusInfinity:
		return "inf"
	case minusInfinity:
		return "-inf"
	}
	if places, exact := a.Decimals(); exact {
		return a.ratio.FloatString(places)
	}
	if f := a.Float64(); !math.IsInf(f, 0) {
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	return a.ratio.FloatString(0)
}

// MarshalJSON writes a as a JSON number, in the form of String.
func (a Number) MarshalJSON() ([]byte, error) {
	if a.IsInf() {
		return nil, errors.New("JSON has no infinity")
	}
	return []byte(a.String()), nil
}

// UnmarshalJSON reads a JSON number without rounding it.
func (a *Number) UnmarshalJSON(text []byte) error {
	n, err := Parse(string(text))
	*a = n
	return err
}
