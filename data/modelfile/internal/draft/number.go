package draft

import (
	"strings"

	"github.com/ecofront/ecofront/engine/model"
)

// infinite is the size from which solvers take a bound to mean "none".
var infinite = model.Float(1e20)

// Fortran writes 1.5D+3, and word processors turn a hyphen into a minus sign.
var spelling = strings.NewReplacer("D", "e", "d", "e", "−", "-")

// Number reads a finite number. After a fault it returns zero.
func (d *Draft) Number(text string) model.Number {
	n, err := model.Parse(text)
	if err == nil {
		return n
	}
	if n, err := model.Parse(spelling.Replace(text)); err == nil {
		return n
	}
	mend := "write a finite number, such as -12.5 or 3e4"
	if strings.Contains(text, ",") {
		mend = "write a decimal point and no thousands separator, as in 1250.5"
	}
	d.Fault(err.Error(), mend)
	return model.Number{}
}

// Bound reads a number that may be infinite, by name or by size.
func (d *Draft) Bound(text string) model.Number {
	switch {
	case IsInfinity(strings.TrimPrefix(text, "+")):
		return model.Inf(1)
	case strings.HasPrefix(text, "-") && IsInfinity(text[1:]):
		return model.Inf(-1)
	}
	return AsBound(d.Number(text))
}

// AsBound turns a huge number into an infinity.
func AsBound(n model.Number) model.Number {
	if _, small := n.Int64(); !small && n.Abs().Cmp(infinite) >= 0 {
		return model.Inf(n.Sign())
	}
	return n
}

// IsInfinity reports whether word names infinity.
func IsInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}
