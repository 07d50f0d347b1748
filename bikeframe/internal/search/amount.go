package search

import (
	"math"
	"math/bits"
)

// amount is a number of frames times a scale. It has 128 bits, because a spreadsheet's formula
// gives a scrap rate fifteen digits.
type amount struct {
	high, low uint64
}

func product(count int64, scale uint64) amount {
	high, low := bits.Mul64(uint64(count), scale)
	return amount{high, low}
}

func (a amount) less(b amount) bool { return a.high < b.high || a.high == b.high && a.low < b.low }

func (a amount) atLeast(b amount) amount {
	if a.less(b) {
		return b
	}
	return a
}

func (a amount) atMost(b amount) amount {
	if b.less(a) {
		return b
	}
	return a
}

func (a amount) plus(b amount) amount {
	low, carry := bits.Add64(a.low, b.low, 0)
	return amount{a.high + b.high + carry, low}
}

// minus returns a-b, or zero if b is greater.
func (a amount) minus(b amount) amount {
	if a.less(b) {
		return amount{}
	}
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return amount{a.high - b.high - borrow, low}
}

// plenty stands for a quotient beyond any count of frames; a few of it still add up without overflow.
const plenty = math.MaxInt64 / 8

func (a amount) floor(divisor uint64) int64 {
	if a.high >= divisor {
		return plenty
	}
	quotient, _ := bits.Div64(a.high, a.low, divisor)
	return int64(min(quotient, plenty))
}

func (a amount) ceil(divisor uint64) int64 { return a.plus(amount{low: divisor - 1}).floor(divisor) }

// beyond returns a-b in frames, which may be negative, to within a few roundings of that difference.
func (a amount) beyond(b amount, scale uint64) float64 {
	if a.less(b) {
		return -b.beyond(a, scale)
	}
	d := a.minus(b)
	return (float64(d.high)*(1<<64) + float64(d.low)) / float64(scale)
}
