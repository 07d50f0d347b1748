package risk

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid lacks a flag")
	}
	m.Run()
}

// bySorting returns the least value that the share of all does not exceed.
func bySorting(values []float64, share float64) float64 {
	return slices.Sorted(slices.Values(values))[int(math.Ceil(share*float64(len(values))))-1]
}

func TestAPercentileIsThatOfTheSortedStreamInLittleMemory(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	streams := map[string]func() float64{
		"smooth": r.NormFloat64, "few values": func() float64 { return float64(r.IntN(7)) },
		"constant": func() float64 { return 3 }, "mostly 0": func() float64 { return max(0, r.Float64()-0.95) },
		"often never": func() float64 { return 1 / max(0, r.Float64()-0.3) },
	}
	for _, name := range []string{"smooth", "few values", "constant", "mostly 0", "often never"} {
		for _, size := range []int{1, 2, 19, 20, 333, 1000, 30_000} {
			values := make([]float64, size)
			for n := range values {
				values[n] = streams[name]()
			}
			for _, share := range []float64{low, median, high} {
				p := newPercentile(share, size)
				for _, x := range values {
					p.add(x)
				}
				if got, want := p.value(), bySorting(values, share); got != want {
					t.Errorf("%v of %d values, %s: %v, want %v", share, size, name, got, want)
				}
				if most := 16 + 8*int(math.Sqrt(float64(size))); cap(p.kept) > most {
					t.Errorf("%v of %d values, %s: room for %d values", share, size, name, cap(p.kept))
				}
			}
		}
	}
}

func dominates(a, b []float64) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return !slices.Equal(a, b)
}

// toy has a figure for each value of each solution, which is that value in whole numbers. It holds
// while its first value is even. Its valuer records every draw.
func toy(values [][]int, senses []model.Sense, by float64, seen *[][]float64) *Held {
	h := &Held{Senses: senses}
	for _, own := range values {
		var exact []model.Number
		for _, v := range own {
			exact = append(exact, model.Int(int64(v)))
			h.Figures = append(h.Figures,
				Figure{Given: float64(v), From: float64(v) - by, To: float64(v) + by, Source: len(h.Figures)})
		}
		h.Values = append(h.Values, exact)
	}
	h.NewValuer = func() kind.Valuer {
		return func(figures []float64, outcomes []kind.Outcome) {
			var all []float64
			for n := range outcomes {
				for i := range senses {
					outcomes[n].Values[i] = math.Round(figures[n*len(senses)+i])
				}
				outcomes[n].Broken, all = []string{"", "odd"}[int(outcomes[n].Values[0])&1], append(all, outcomes[n].Values...)
			}
			if seen != nil {
				*seen = append(*seen, all)
			}
		}
	}
	return h
}

// recount returns a toy solution's values and regrets in each draw, and how often each verdict is true.
// The last solution is today's, and the last objective has the limit 6.
func recount(draws [][]float64, senses []model.Sense, n int) (own, regrets [][]float64, counts map[string]float64) {
	k := len(senses)
	losses := func(draw []float64, n int) []float64 {
		own := slices.Clone(draw[n*k:][:k])
		for i, sense := range senses {
			if sense == model.Max {
				own[i] = -own[i]
			}
		}
		return own
	}
	own, regrets, counts = make([][]float64, k), make([][]float64, k), map[string]float64{}
	for _, draw := range draws {
		mine, beaten, behind, today := losses(draw, n), false, make([]float64, k), len(draw)/k-1
		for rival := range today {
			other := losses(draw, rival)
			beaten = beaten || dominates(other, mine)
			for i := range k {
				behind[i] = max(behind[i], mine[i]-other[i])
			}
		}
		for i := range k {
			own[i], regrets[i] = append(own[i], draw[n*k+i]), append(regrets[i], behind[i])
		}
		for name, yes := range map[string]bool{
			"on front": !beaten, "beats today": dominates(mine, losses(draw, today)),
			"holds": int(draw[n*k])%2 == 0 && draw[n*k+k-1] <= 6,
		} {
			if yes {
				counts[name]++
			}
		}
	}
	return own, regrets, counts
}

// TestRisksAreTheirDefinitions works every figure out again from the recorded draws, the plain way.
func TestRisksAreTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		senses := rapid.SliceOfN(rapid.SampledFrom([]model.Sense{model.Min, model.Max}), 1, 4).Draw(t, "senses")
		k, size := len(senses), rapid.SampledFrom([]int{2, 3, 9, 70}).Draw(t, "size")
		values := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(-6, 6), k, k), size, size).Draw(t, "values")
		var seen [][]float64
		h, asked := toy(values, senses, 2, &seen), rapid.IntRange(1, 60).Draw(t, "draws")
		h.HasToday, h.Limits = true, []Limit{{"limit", k - 1, engine.AtMost, model.Int(6)}}
		risks, draws, err := h.Assess(context.Background(), Settings{Draws: asked, Threads: 1})
		if err != nil || draws != asked || len(seen) != asked+1 {
			t.Fatalf("%d draws, %d valued: %v", draws, len(seen), err)
		}
		for n, r := range risks {
			own, regrets, counts := recount(seen[1:], senses, n)
			check := func(name string, got model.Number, want float64) {
				if got.Float64() != want {
					t.Fatalf("solution %d: %s is %v, want %v", n, name, got, want)
				}
			}
			for i := range k {
				check("low", r.Low[i], bySorting(own[i], low))
				check("median", r.Median[i], bySorting(own[i], median))
				check("high", r.High[i], bySorting(own[i], high))
				check("regret", r.Regret[i], bySorting(regrets[i], high))
			}
			check("on front", r.OnFront, counts["on front"]/float64(draws))
			check("holds", r.Holds, counts["holds"]/float64(draws))
			if n < size-1 {
				check("beats today", *r.BeatsToday, counts["beats today"]/float64(draws))
			}
		}
	})
}

func TestThreadsChangeNothingAndTheSeedDoes(t *testing.T) {
	var values [][]int
	for n := range 40 {
		values = append(values, []int{100 * n, 100 * (40 - n)})
	}
	h := toy(values, make([]model.Sense, 2), 300, nil)
	assess := func(threads int, seed int64) any {
		risks, _, err := h.Assess(t.Context(), Settings{Draws: 2300, Threads: threads, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		return risks
	}
	want := assess(1, 1)
	for _, threads := range []int{2, 7, 64} {
		if !reflect.DeepEqual(assess(threads, 1), want) {
			t.Errorf("%d threads give other risks than one", threads)
		}
	}
	if reflect.DeepEqual(assess(1, 2), want) {
		t.Error("another seed gives the same risks")
	}
}

func TestAStoppedRunKeepsItsDraws(t *testing.T) {
	h := toy([][]int{{1000}, {2000}}, make([]model.Sense, 1), 100, nil)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	risks, draws, err := h.Assess(ctx, Settings{Draws: 1_000_000, Threads: 2, Progress: func(draws int) {
		if draws >= 2000 {
			stop()
		}
	}})
	if err != nil || draws != 2000 || risks[0].Low[0].String() != "910" || risks[1].High[0].String() != "2090" {
		t.Fatalf("%d draws: %+v, %v", draws, risks, err)
	}
	if risks, draws, _ := h.Assess(ctx, Settings{Draws: 10, Threads: 2}); draws != 0 || risks != nil {
		t.Errorf("%d draws were made after the end", draws)
	}
}

func TestValuesBeyondFloatsAreRefused(t *testing.T) {
	h := toy([][]int{{1}, {2}}, make([]model.Sense, 1), math.MaxFloat64, nil)
	if _, _, err := h.Assess(t.Context(), Settings{Draws: 50, Threads: 1}); !errors.Is(err, ErrOverflow) {
		t.Errorf("the error is %v", err)
	}
}

func TestAShortListKeepsItsGuarantee(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		senses := rapid.SliceOfN(rapid.SampledFrom([]model.Sense{model.Min, model.Max}), 1, 3).Draw(t, "senses")
		number := rapid.Map(rapid.Int64Range(-1000, 1000), model.Int)
		points := rapid.SliceOfN(rapid.SliceOfN(number, len(senses), len(senses)), 30, 60).Draw(t, "points")
		most := rapid.IntRange(2, 25).Draw(t, "most")
		listed, within := ShortList(points, senses, []int{3, 17}, most)
		if len(listed) > most || !slices.Contains(listed, 3) || !slices.Contains(listed, 17) {
			t.Fatalf("it lists %v", listed)
		}
		for n, p := range points {
			if !slices.ContainsFunc(listed, func(standIn int) bool {
				for i, sense := range senses {
					loss := points[standIn][i].Sub(p[i])
					if sense == model.Max {
						loss = loss.Neg()
					}
					if loss.Cmp(within[i]) > 0 {
						return false
					}
				}
				return true
			}) {
				t.Fatalf("nothing in %v stands in for point %d within %v", listed, n, within)
			}
		}
	})
}
