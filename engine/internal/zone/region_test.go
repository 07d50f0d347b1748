package zone

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
)

func TestMain(m *testing.M) { trial.Main(m) }

// grid returns all points with coordinates from 0 to side-1.
func grid(k int, side int64) [][]int64 {
	points := [][]int64{nil}
	for range k {
		var longer [][]int64
		for _, p := range points {
			for v := range side {
				longer = append(longer, append(slices.Clone(p), v))
			}
		}
		points = longer
	}
	return points
}

func TestZonesCoverExactlyWhatIsNotDominated(t *testing.T) {
	const side = 5 // small, so that ties are everywhere
	rapid.Check(t, func(t *rapid.T) {
		k := rapid.IntRange(1, 4).Draw(t, "objectives")
		all := grid(k, side)
		region, _ := NewRegion(slices.Repeat([]int64{side}, k))
		var added [][]int64
		dominated := func(p []int64) bool {
			return slices.ContainsFunc(added, func(y []int64) bool { return dominance.AtMost(y, p) })
		}
		for _, y := range rapid.Permutation(slices.Concat(all, all)).Draw(t, "points")[:min(25, 2*len(all))] {
			if _, inside := region.Add(y); inside == dominated(y) {
				t.Fatalf("after %v, %v counts as inside: %v", added, y, inside)
			}
			added = append(added, y)
		}
		zones := region.zones.Values()
		for _, p := range all {
			held := slices.ContainsFunc(zones, func(z *Zone) bool { return below(p, z.Upper) })
			if held == dominated(p) {
				t.Fatalf("after %v, %v lies in a zone: %v", added, p, held)
			}
		}
		for _, a := range zones {
			if slices.ContainsFunc(zones, func(b *Zone) bool { return a != b && dominance.AtMost(a.Upper, b.Upper) }) {
				t.Fatalf("after %v, zone %v lies inside another", added, a.Upper)
			}
		}
	})
}

func below(p, upper []int64) bool {
	for i, v := range p {
		if v >= upper[i] {
			return false
		}
	}
	return true
}

func TestAProofSettlesAZoneThatComesLater(t *testing.T) {
	region, first := NewRegion([]int64{Unlimited, Unlimited})
	region.Prove([]int64{3, Unlimited})
	opened, _ := region.Add([]int64{3, 8})
	if open, all := region.Counts(); first.Open() || open != 1 || all != 2 ||
		!slices.Equal(opened[0].Upper, []int64{Unlimited, 8}) {
		t.Errorf("%d of %d zones are open: %v", open, all, opened)
	}
}
