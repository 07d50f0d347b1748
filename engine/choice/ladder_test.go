package choice_test

import (
	"fmt"
	"testing"

	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
)

func TestLadder(t *testing.T) {
	vectors := func(all ...[2]int64) (converted [][]model.Number) {
		for _, y := range all {
			converted = append(converted, []model.Number{model.Int(y[0]), model.Int(y[1])})
		}
		return converted
	}
	// The second lies on an edge of the hull, the fourth behind it, and the last is dominated.
	points := vectors([2]int64{0, 10}, [2]int64{2, 8}, [2]int64{4, 6}, [2]int64{9, 5}, [2]int64{10, 4}, [2]int64{0, 11})
	for want, rays := range map[string][][]model.Number{
		"[{0 0 1} {2 1 3} {4 3 inf}]":   nil,
		"[{0 0 1} {2 1 3} {4 3 5}]":     vectors([2]int64{5, -1}),
		"[{0 0.5 1} {2 1 3} {4 3 inf}]": vectors([2]int64{-1, 2}),
		"[]":                            vectors([2]int64{-1, 0}),
	} {
		if got := fmt.Sprint(choice.Ladder(points, rays, []model.Sense{model.Min, model.Min}, 1, 0)); got != want {
			t.Errorf("with the rays %v the ladder is %s, want %s", rays, got, want)
		}
	}
}
