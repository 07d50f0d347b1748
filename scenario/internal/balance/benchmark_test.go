package balance

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// workshopPool lets each factor act on about two in five of the others, with impacts from -3 to 3.
func workshopPool(seed uint64, factors, options int, tolerance int64) Pool {
	random := rand.New(rand.NewPCG(seed, 16))
	pool := Pool{Sizes: slices.Repeat([]int{options}, factors), Tolerance: tolerance}
	for range factors * options {
		pool.Impact = append(pool.Impact, make([]int64, factors*options))
	}
	for g := range factors {
		for f := range factors {
			if f == g || random.Float64() >= 0.4 {
				continue
			}
			for i := range options * options {
				pool.Impact[g*options+i/options][f*options+i%options] = random.Int64N(7) - 3
			}
		}
	}
	return pool
}

func BenchmarkEveryConsistentBundle(b *testing.B) {
	for _, factors := range []int{22, 30} {
		for seed := range uint64(4) {
			b.Run(fmt.Sprintf("f%d/seed%d", factors, seed), func(b *testing.B) {
				pool := workshopPool(seed, factors, 3, 1)
				for b.Loop() {
					outcome, err := Solve(b.Context(), pool, Request{Top: 1 << 20, Threads: runtime.GOMAXPROCS(0)})
					if err != nil {
						b.Fatal(err)
					}
					b.ReportMetric(float64(outcome.Nodes), "nodes")
					b.ReportMetric(float64(len(outcome.Bundles)), "bundles")
				}
			})
		}
	}
}
