package benchmarks_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// leastUnder returns the least first objective on a minimised front, where the second is at most a cap.
func leastUnder(front *engine.Front, limit float64) float64 {
	least := math.Inf(1)
	for _, p := range front.Points {
		if p.Values[1].Float64() <= limit {
			least = min(least, p.Values[0].Float64())
		}
	}
	for _, s := range front.Segments {
		if high, low := s.From[1].Float64(), s.To[1].Float64(); low <= limit && limit <= high {
			least = min(least, s.From[0].Float64()+s.To[0].Sub(s.From[0]).Float64()*(high-limit)/(high-low))
		}
	}
	return least
}

// solveSampled solves a problem and compares its front with the samples that another solver gave.
func solveSampled(t testing.TB, m *model.Model, samples string, options engine.Options) *engine.Front {
	t.Helper()
	front, err := engine.Solve(t.Context(), m, options)
	if err != nil || front.Status != engine.Complete {
		t.Fatalf("the run failed: %v", err)
	}
	var slack [2]float64
	for i, amount := range front.Within {
		slack[i] = amount.Float64()
	}
	for sample := range strings.FieldsSeq(samples) {
		var limit, want float64
		if _, err := fmt.Sscanf(sample, "%g,%g", &limit, &want); err != nil {
			t.Fatal(err)
		}
		noise := 1e-6 * (1 + math.Abs(want))
		if leastUnder(front, limit) < want-noise || leastUnder(front, limit+slack[1]) > want+slack[0]+noise {
			t.Errorf("under %v the least is %v, and the sample has %v", limit, leastUnder(front, limit), want)
		}
	}
	return front
}

func TestSampledMixedFronts(t *testing.T) {
	for _, name := range []string{"mixed/plants-5x12", "mixed/C20", "mixed/C40"} {
		m, samples := read(t, name, name+".samples")
		solveSampled(t, m, samples, engine.Options{Solver: engine.SolverBuiltin})
	}
}

func benchmarkSampled(b *testing.B, options engine.Options, names ...string) {
	b.Helper()
	for _, name := range names {
		b.Run(name, func(b *testing.B) {
			m, samples := read(b, name, name+".samples")
			b.ReportAllocs()
			var front *engine.Front
			for b.Loop() {
				front = solveSampled(b, m, samples, options)
			}
			b.ReportMetric(float64(len(front.Points)), "points")
			b.ReportMetric(float64(front.Stats.Subproblems), "subproblems")
		})
	}
}

// BenchmarkSegments finds the whole fronts of mixed-integer models on two threads.
func BenchmarkSegments(b *testing.B) {
	benchmarkSampled(b, engine.Options{Threads: 2},
		"mixed/plants-5x12", "mixed/C40", "mixed/C80", "mixed/plants-15x40", "mixed/C160")
}

// BenchmarkMixedShortLists covers such fronts to 1 % on two threads.
func BenchmarkMixedShortLists(b *testing.B) {
	benchmarkSampled(b, engine.Options{Threads: 2, Within: &engine.Tolerance{Amount: model.Int(1), Percent: true}},
		"mixed/C40", "mixed/plants-15x40", "mixed/C160", "hard/plants-30x100")
}
