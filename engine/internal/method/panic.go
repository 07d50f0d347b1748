package method

import (
	"errors"
	"fmt"

	"github.com/sourcegraph/conc/panics"
)

// ErrPanic marks a failure that is a fault of the program, and so no reason to try another solver.
var ErrPanic = errors.New("internal error")

// Guard calls work and returns a panic in it as an ErrPanic, so that what was found can be kept.
func Guard(work func() error) (err error) {
	if caught := panics.Try(func() { err = work() }); caught != nil {
		return fmt.Errorf("%w: %w", ErrPanic, caught.AsError())
	}
	return err
}
