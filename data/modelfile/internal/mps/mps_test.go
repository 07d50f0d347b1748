package mps

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
)

// The table of RANGES in the format's description, for a right-hand side of 10.
func TestARangeExtendsARowByItsKindAndSign(t *testing.T) {
	for _, c := range []struct {
		kind  string
		width int64
		want  string
	}{{"G", -3, "10 13"}, {"G", 3, "10 13"}, {"L", -3, "7 10"}, {"L", 3, "7 10"}, {"E", 3, "10 13"}, {"E", -3, "7 10"}} {
		r := row{kind: c.kind, rightSide: model.Int(10), width: model.Int(c.width), widthLine: 1}
		if got := fmt.Sprint(r.sides()); got != c.want {
			t.Errorf("%s with the range %d gives %s, want %s", c.kind, c.width, got, c.want)
		}
	}
}

func TestFixedFieldsMayHoldSpaces(t *testing.T) {
	const line = " UP BND 1     my x      4"
	if got := fixedFields(line); !isFixed(line) || !slices.Equal(got, []string{"UP", "BND 1", "my x", "4"}) {
		t.Errorf("got %q", got)
	}
	if isFixed(" UP BND a_longer_name 4") {
		t.Error("a free line passes for a fixed one")
	}
}
