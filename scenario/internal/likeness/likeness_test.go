package likeness

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const factors, choices = 12, 4

// planted returns bundles of which the ith differs from the pure bundle i%groups in at most two factors.
func planted(count, groups int) (bundles [][]int) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range count {
		bundle := make([]int, factors)
		for f := range bundle {
			bundle[f] = f*choices + i%groups
		}
		for range 2 {
			f := random.IntN(factors)
			bundle[f] = f*choices + random.IntN(choices)
		}
		bundles = append(bundles, bundle)
	}
	return bundles
}

func TestClustersFindPlantedGroups(t *testing.T) {
	for groups := 2; groups <= choices; groups++ {
		bundles := planted(120, groups)
		clusters := Clusters(bundles, factors*choices, 0)
		if len(clusters) != groups {
			t.Fatalf("got %d clusters, want %d", len(clusters), groups)
		}
		for number, c := range clusters {
			total := func(i int) (sum int) {
				for _, j := range c.Members {
					sum += Distance(bundles[i], bundles[j])
				}
				return sum
			}
			if slices.ContainsFunc(c.Members,
				func(i int) bool { return i%groups != c.Members[0]%groups || total(i) < total(c.Representative) }) {
				t.Errorf("cluster %d of %d is %v, represented by %d", number, groups, c.Members, c.Representative)
			}
		}
	}
}

func TestFewBundlesAreOneCluster(t *testing.T) {
	for count := 1; count < 2*leastMeanSize; count++ {
		bundles := planted(count, 2)
		if clusters := Clusters(bundles, factors*choices, 0); len(clusters) != 1 || len(clusters[0].Members) != count {
			t.Errorf("%d bundles: got %v", count, clusters)
		}
		if places := Map(bundles, factors*choices); len(places) != count || math.IsNaN(places[0][0]+places[0][1]) {
			t.Errorf("%d bundles: got %v", count, places)
		}
	}
}

// Three different bundles fit into a plane exactly, also where most are not landmarks.
func TestMapKeepsDistances(t *testing.T) {
	bundles := slices.Repeat([][]int{{0, 2, 4, 6}, {1, 2, 4, 6}, {1, 3, 5, 7}}, mostLandmarks+1)
	places := Map(bundles, 8)
	for i, p := range places {
		for j, q := range places[:3] {
			if got, want := math.Pow(math.Hypot(p[0]-q[0], p[1]-q[1]), 2),
				Distance(bundles[i], bundles[j]); math.Abs(got-float64(want)) > 1e-6 {
				t.Fatalf("bundles %d and %d differ in %d factors, but their squared distance is %v", i, j, want, got)
			}
		}
	}
}

func BenchmarkClustersAndMap(b *testing.B) {
	for bundles := planted(25_000, 4); b.Loop(); {
		Clusters(bundles, factors*choices, 0)
		Map(bundles, factors*choices)
	}
}
