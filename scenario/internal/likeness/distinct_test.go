package likeness

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"
)

func scattered(seed uint64, count, factors int) (bundles [][]int, weights []float64) {
	random, seen := rand.New(rand.NewPCG(seed, 3)), map[[32]int]bool{}
	for range count {
		var bundle [32]int
		for f := range factors {
			bundle[f] = 3*f + min(random.IntN(3), random.IntN(3))
		}
		if !seen[bundle] {
			seen[bundle], bundles = true, append(bundles, bundle[:factors])
			weights = append(weights, float64(random.IntN(12)-6))
		}
	}
	return bundles, weights
}

func quality(bundles [][]int, weights []float64, members []int) (apart int, weight float64) {
	apart = len(bundles[0])
	for n, i := range members {
		weight += weights[i]
		for _, j := range members[:n] {
			apart = min(apart, Distance(bundles[i], bundles[j]))
		}
	}
	return apart, weight
}

func TestDistinctAgreesWithEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		count := rapid.IntRange(2, 6).Draw(t, "count")
		size := rapid.IntRange(1, []int{2: 150, 70, 24, 17, 15}[count]).Draw(t, "size")
		bundles, weights := scattered(rapid.Uint64().Draw(t, "seed"), size, rapid.IntRange(2, 9).Draw(t, "factors"))
		choice := Distinct(bundles, weights, count)
		count = min(count, len(bundles))
		apart, weight := quality(bundles, weights, choice.Members)
		if len(choice.Members) != count || !choice.Exact || count > 1 && (apart != choice.Apart || apart == 0) {
			t.Fatalf("%+v is %d apart", choice, apart)
		}
		for _, members := range combin.Combinations(len(bundles), count) {
			if a, w := quality(bundles, weights, members); a > apart || a == apart && w > weight {
				t.Fatalf("%v is %d apart and weighs %v; %+v weighs %v", members, a, w, choice, weight)
			}
		}
	})
}

func TestAPickThatIsNotProvedSaysSo(t *testing.T) {
	bundles, weights := scattered(1, 400, 12)
	best := Distinct(bundles, weights, 6)
	for _, cut := range []Choice{distinct(bundles, weights, 6, 100, allowedWork), distinct(bundles, weights, 6, 400, 99)} {
		apart, _ := quality(bundles, weights, cut.Members)
		if !best.Exact || cut.Exact || len(cut.Members) != 6 || apart != cut.Apart || apart < best.Apart-2 {
			t.Errorf("got %+v, where the best is %+v", cut, best)
		}
	}
}

func TestTheNumberOfClustersCanBeSet(t *testing.T) {
	for _, size := range []int{5, 40, 600} {
		bundles, _ := scattered(2, size, 10)
		for count := 1; count <= 12; count++ {
			members, clusters := 0, Clusters(bundles, 30, count)
			for _, c := range clusters {
				members += len(c.Members)
			}
			if len(clusters) != min(count, len(bundles)) || members != len(bundles) {
				t.Errorf("%d bundles make %d clusters of %d members, not %d", len(bundles), len(clusters), members, count)
			}
		}
	}
}

func BenchmarkDistinct(b *testing.B) {
	for name, size := range map[string][2]int{"4 of 700": {4, 700}, "6 of 5000": {6, 5000}, "5 of 50000": {5, 50_000}} {
		b.Run(name, func(b *testing.B) {
			bundles, weights := scattered(1, size[1], 20)
			for b.Loop() {
				b.ReportMetric(map[bool]float64{true: 1}[Distinct(bundles, weights, size[0]).Exact], "exact")
			}
		})
	}
}
