package lists

import (
	"slices"
	"strconv"
	"testing"
)

func TestOrderIsKept(t *testing.T) {
	if got := Map(Distinct([]int{3, 0, 3, 1, 0}), strconv.Itoa); !slices.Equal(got, []string{"3", "0", "1"}) {
		t.Errorf("got %q", got)
	}
}
