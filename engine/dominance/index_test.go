package dominance

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
)

func TestMain(m *testing.M) { trial.Main(m) }

func around(point []int64, keys map[int][]int64) (below, above []int) {
	for _, value := range slices.Sorted(maps.Keys(keys)) {
		var less, more bool
		for i, v := range keys[value] {
			less, more = less || v < point[i], more || v > point[i]
		}
		if !more {
			below = append(below, value)
		}
		if !less {
			above = append(above, value)
		}
	}
	return below, above
}

func TestIndexAgreesWithAList(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width, most := rapid.IntRange(1, 4).Draw(t, "width"), rapid.Int64Range(0, 30).Draw(t, "most")
		points := rapid.SliceOfN(rapid.SliceOfN(rapid.Int64Range(-most, most), width, width), 60, 200).Draw(t, "points")
		removed := rapid.IntRange(1, 40).Draw(t, "every so many is removed")
		var index Index[int]
		keys := map[int][]int64{}
		for n, point := range points {
			var below, above []int
			wantBelow, wantAbove := around(point, keys)
			if cover := index.Cover(point); (cover != nil) != (wantBelow != nil) || !AtMost(cover, point) {
				t.Fatalf("%v is covered by %v, want one of the points %v", point, cover, wantBelow)
			}
			index.Below(point, func(value int) { below = append(below, value) })
			index.Above(point, func(value int) bool {
				above = append(above, value)
				if value%removed == 0 {
					delete(keys, value)
				}
				return value%removed == 0
			})
			slices.Sort(below)
			slices.Sort(above)
			if !slices.Equal(below, wantBelow) || !slices.Equal(above, wantAbove) || index.Len() != len(keys) {
				t.Fatalf("around %v: got %v and %v, want %v and %v", point, below, above, wantBelow, wantAbove)
			}
			index.Insert(point, n)
			keys[n] = point
		}
		if got := slices.Sorted(slices.Values(index.Values())); !slices.Equal(got, slices.Sorted(maps.Keys(keys))) {
			t.Fatalf("the values are %v, want those of %v", got, keys)
		}
		index.Above(slices.Repeat([]int64{-most}, width), nil)
		if index.Len() != 0 {
			t.Fatalf("%d values outlast the removal of all", index.Len())
		}
	})
}
