package exact

import (
	"context"
	"errors"

	"github.com/ecofront/ecofront/engine/model"
)

// ErrTooCostly says that the budget ran out before a verdict.
var ErrTooCostly = errors.New("the exact solver has used up its budget")

// fractionCost is what a step on a fraction costs, when one on a small whole number costs 1.
const fractionCost = 40

// budget counts steps of arithmetic, of a few nanoseconds each.
type budget struct {
	ctx  context.Context
	left int64
}

// charge pays for computing x.
func (b *budget) charge(x model.Number) model.Number {
	if _, small := x.Int64(); small {
		b.left--
	} else {
		b.left -= fractionCost
	}
	return x
}

func (b *budget) err() error {
	if b.left < 0 {
		return ErrTooCostly
	}
	return b.ctx.Err()
}
