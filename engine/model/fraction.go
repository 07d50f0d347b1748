package model

// Most fractions in a model are short decimals, on which machine words are several times faster than
// big.Rat's own arithmetic. Each function here reports false where the words would overflow.

import (
	"math"
	"math/big"
	"math/bits"
)

// fraction is in lowest terms, with a positive bottom. Its top is never math.MinInt64.
type fraction struct{ top, bottom int64 }

// fractions returns two finite numbers as fractions.
func fractions(a, b Number) (x, y fraction, ok bool) {
	x, ok = a.fraction()
	if ok {
		y, ok = b.fraction()
	}
	return x, y, ok
}

func (a Number) fraction() (fraction, bool) {
	if a.ratio == nil {
		return fraction{a.whole, 1}, true
	}
	if a.IsInf() || a.ratio.IsInt() || a.ratio.Num().BitLen() > 63 || !a.ratio.Denom().IsInt64() {
		return fraction{}, false
	}
	return fraction{a.ratio.Num().Int64(), a.ratio.Denom().Int64()}, true
}

func (x fraction) number() Number {
	if x.bottom == 1 {
		return Number{whole: x.top}
	}
	r := new(big.Rat).SetInt64(x.top)
	r.Denom().SetInt64(x.bottom) // a reference, which spares reducing the fraction again
	return Number{ratio: r}
}

func quickSum(a, b Number) (Number, bool) {
	x, y, ok := fractions(a, b)
	if !ok {
		return Number{}, false
	}
	shared := gcd(x.bottom, y.bottom)
	left, leftFits := halfWordProduct(x.top, y.bottom/shared)
	right, rightFits := halfWordProduct(y.top, x.bottom/shared)
	bottom, bottomFits := halfWordProduct(x.bottom, y.bottom/shared)
	if !leftFits || !rightFits || !bottomFits {
		return Number{}, false
	}
	shared = gcd(left+right, bottom)
	return fraction{(left + right) / shared, bottom / shared}.number(), true
}

// quickProduct returns a·b, or a/b if invert is set.
func quickProduct(a, b Number, invert bool) (Number, bool) {
	x, y, ok := fractions(a, b)
	if !ok || invert && y.top == 0 {
		return Number{}, false
	}
	if sign := int64(b.Sign()); invert {
		y = fraction{sign * y.bottom, sign * y.top}
	}
	across, back := gcd(x.top, y.bottom), gcd(y.top, x.bottom)
	top, topFits := halfWordProduct(x.top/across, y.top/back)
	bottom, bottomFits := halfWordProduct(x.bottom/back, y.bottom/across)
	if !topFits || !bottomFits {
		return Number{}, false
	}
	return fraction{top, bottom}.number(), true
}

// quickDifference returns a number with the sign of a-b.
func quickDifference(a, b Number) (int64, bool) {
	x, y, ok := fractions(a, b)
	left, leftFits := halfWordProduct(x.top, y.bottom)
	right, rightFits := halfWordProduct(y.top, x.bottom)
	return left - right, ok && leftFits && rightFits
}

// halfWordProduct returns a·b, and whether that is within half the range, so that two can be added.
func halfWordProduct(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low <= math.MaxInt64/2
}

// gcd needs a positive b.
func gcd(a, b int64) int64 {
	for a = max(a, -a); a != 0; {
		a, b = b%a, a
	}
	return b
}

// CommonDenominator returns the least positive whole number whose product with each of the numbers
// is whole. Infinities do not count.
func CommonDenominator(numbers ...Number) Number {
	common := Int(1)
	for _, n := range numbers {
		if n.ratio == nil || n.IsInf() {
			continue
		}
		if rest := n.Mul(common); !rest.IsInt() {
			common = common.Mul(own(new(big.Rat).SetInt(rest.ratio.Denom())))
		}
	}
	return common
}
