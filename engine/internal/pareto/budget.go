package pareto

import (
	"context"
	"errors"
)

// ErrTooCostly says that a computation has used up its budget.
var ErrTooCostly = errors.New("the computation takes too many steps")

// Budget limits a computation whose cost grows exponentially with the objectives. It counts
// steps of a few nanoseconds and not time, so that a result does not depend on the machine.
type Budget struct {
	ctx             context.Context
	left, nextCheck int64
	err             error
}

const stepsBetweenChecks = 1 << 16

// NewBudget returns a budget that also ends with ctx.
func NewBudget(ctx context.Context, steps int64) *Budget {
	return &Budget{ctx: ctx, left: steps, nextCheck: steps}
}

// spend reports whether the computation may go on.
func (b *Budget) spend(steps int) bool {
	b.left -= int64(steps)
	switch {
	case b.err != nil:
	case b.left < 0:
		b.err = ErrTooCostly
	case b.left < b.nextCheck:
		b.nextCheck, b.err = b.left-stepsBetweenChecks, b.ctx.Err()
	}
	return b.err == nil
}
