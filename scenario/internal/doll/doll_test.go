package doll

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"
)

// randomPool draws costs from -span to span. Each pair clashes, and is weak, with the given chance.
func randomPool(random *rand.Rand, sizes []int, objectives int, span int64, clash, weak float64) Pool {
	var pool Pool
	n := 0
	for _, size := range sizes {
		options := make([]int, size)
		for i := range options {
			options[i] = n
			n++
		}
		pool.Factors = append(pool.Factors, options)
	}
	for range objectives {
		costs := make([]int64, n)
		for a := range costs {
			costs[a] = random.Int64N(2*span+1) - span
		}
		pool.Single = append(pool.Single, costs)
	}
	for a := range n {
		pool.Pair, pool.Clash, pool.Weak = append(pool.Pair, make([]int64, n)), append(pool.Clash, make([]bool, n)),
			append(pool.Weak, make([]bool, n))
		for b := range a {
			pool.Pair[a][b], pool.Clash[a][b], pool.Weak[a][b] = random.Int64N(2*span+1)-span, random.Float64() < clash,
				random.Float64() < weak
			pool.Pair[b][a], pool.Clash[b][a], pool.Weak[b][a] = pool.Pair[a][b], pool.Clash[a][b], pool.Weak[a][b]
		}
	}
	return pool
}

func evaluate(pool Pool, bundle []int) (point []int64, allowed bool) {
	point, weak := make([]int64, len(pool.Single)), 0
	for i, a := range bundle {
		for k := range point {
			point[k] += pool.Single[k][a]
		}
		for _, b := range bundle[:i] {
			point[0] += pool.Pair[a][b]
			if pool.Weak[a][b] {
				weak++
			}
			if pool.Clash[a][b] {
				return nil, false
			}
		}
	}
	return point, weak <= pool.MaxWeak
}

// enumerate returns the point of every allowed bundle, in rising order.
func enumerate(pool Pool) (points [][]int64) {
	var visit func(bundle []int)
	visit = func(bundle []int) {
		if len(bundle) < len(pool.Factors) {
			for _, a := range pool.Factors[len(bundle)] {
				visit(append(bundle, a))
			}
		} else if point, allowed := evaluate(pool, bundle); allowed {
			points = append(points, point)
		}
	}
	visit(nil)
	slices.SortFunc(points, slices.Compare)
	return points
}

// nondominated keeps up to ties copies of each nondominated one of the sorted points.
func nondominated(points [][]int64, ties int) (front [][]int64) {
next:
	for _, p := range points {
		equal := 0
		for _, q := range front {
			switch {
			case slices.Equal(p, q):
				equal++
			case atMost(q, p):
				continue next
			}
		}
		if equal < ties {
			front = append(front, p)
		}
	}
	return front
}

// pointsFound checks that the bundles are whole, allowed and different, and returns their points.
func pointsFound(t rapid.TB, pool Pool, bundles [][]int) (points [][]int64) {
	t.Helper()
	seen := map[string]bool{}
	for _, bundle := range bundles {
		point, allowed := evaluate(pool, bundle)
		if !allowed || len(bundle) != len(pool.Factors) || seen[fmt.Sprint(bundle)] {
			t.Fatalf("bundle %v is incomplete, repeated or against the rules", bundle)
		}
		seen[fmt.Sprint(bundle)] = true
		points = append(points, point)
	}
	return points
}

func pick[T any](random *rand.Rand, values ...T) T { return values[random.IntN(len(values))] }

func atMost(p, q []int64) bool {
	return slices.EqualFunc(p, q, func(x, y int64) bool { return x <= y })
}

func never() bool { return false }

// exactOnly searches with no heuristics, which on a small pool would find everything themselves
// and so hide a bound that drops too much.
func exactOnly(t rapid.TB, pool Pool, request Request) (bundles [][]int) {
	t.Helper()
	r, err := newRun(pool, request, never)
	if err != nil {
		t.Fatal(err)
	}
	for first := r.factors() - 1; first > 0; first-- {
		doll := newFront(1, 1, r.watch)
		r.exhaust(context.Background(), doll, first)
		r.dolls[first] = newTree(pointsOf(doll.finds()), never)
	}
	r.exhaust(context.Background(), r.whole, 0)
	return r.outcome(r.whole.finds()).Bundles
}

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "500"),
		flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid lacks a flag")
	}
	m.Run()
}

func TestAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		random := rand.New(rand.NewPCG(seed, 0))
		factors := rapid.IntRange(1, 8).Draw(t, "factors")
		sizes := rapid.SliceOfN(rapid.IntRange(1, 4), factors, factors).Draw(t, "sizes")
		pool := randomPool(random, sizes, rapid.IntRange(1, 5).Draw(t, "objectives"),
			pick[int64](random, 0, 1, 3, 50, 1e6, 1e13), pick(random, 0, 0, 0.05, 0.3), pick(random, 0, 0.2))
		pool.MaxWeak = random.IntN(6)
		request := Request{Threads: 1 + random.IntN(4), Ties: pick(random, 1, 1, 2, 50)}
		all := enumerate(pool)
		want := nondominated(all, request.Ties)
		if len(pool.Single) == 1 && seed%2 == 0 {
			request.Top = pick(random, 1, 7, 300)
			want = all[:min(request.Top, len(all))]
		}
		outcome, err := Solve(t.Context(), pool, request)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, bundles := range [][][]int{outcome.Bundles, exactOnly(t, pool, request)} {
			if got := pointsFound(t, pool, bundles); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("seed %d: got %d points, want %d:\n%v\n%v", seed, len(got), len(want), got, want)
			}
		}
	})
}

// Wide scores are rounded for the memo, and only large subtrees reach the exact test behind it.
func TestAgreesWithEnumerationOnWideScores(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		pool := randomPool(rand.New(rand.NewPCG(seed, 1)), slices.Repeat([]int{3}, 10), 3, 20, 0, 0)
		pool.Single[1][0], pool.Single[2][4] = 1e6, -1e6 // makes the grid useless
		got := pointsFound(t, pool, exactOnly(t, pool, Request{Threads: 2}))
		if want := nondominated(enumerate(pool), 1); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("seed %d: got %d points, want %d", seed, len(got), len(want))
		}
	}
}

func TestBundlesDoNotDependOnThreads(t *testing.T) {
	t.Parallel()
	for seed, request := range []Request{{Ties: 1}, {Ties: 2}, {Top: 40}} {
		objectives := 3 - 2*min(request.Top, 1)
		pool := randomPool(rand.New(rand.NewPCG(uint64(seed), 2)), slices.Repeat([]int{3}, 14), objectives, 1, 0, 0)
		var want [][][]int
		for _, request.Threads = range []int{1, 2, 7} {
			outcome, err := Solve(t.Context(), pool, request)
			got := [][][]int{outcome.Bundles, exactOnly(t, pool, request)}
			if want == nil {
				want = got
			}
			if err != nil || len(outcome.Bundles) == 0 || !reflect.DeepEqual(got, want) {
				t.Errorf("%+v: other bundles than with one thread (error %v)", request, err)
			}
		}
	}
}

func TestEqualRatingsNeedLittleWork(t *testing.T) {
	for _, request := range []Request{{Ties: 1}, {Ties: 100}, {Top: 100}} {
		pool := randomPool(rand.New(rand.NewPCG(0, 3)), slices.Repeat([]int{4}, 25), 1, 0, 0, 0)
		outcome, err := Solve(t.Context(), pool, request)
		if want := max(request.Ties, request.Top); err != nil || len(outcome.Bundles) != want || outcome.Nodes > 1e6 {
			t.Errorf("%+v: %d bundles in %d nodes, error %v", request, len(outcome.Bundles), outcome.Nodes, err)
		}
	}
}

func TestInterruptedRunCoversTheFront(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(0, 4)), slices.Repeat([]int{4}, 14), 3, 4, 0.03, 0)
	last := 0.0
	whole, err := Solve(t.Context(), pool, Request{Progress: func(_ int, done float64) {
		if done < last {
			t.Errorf("progress fell from %v to %v", last, done)
		}
		last = done
	}})
	if err != nil || last < 0.999 {
		t.Fatalf("progress ended at %v, error %v", last, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	early, err := Solve(ctx, pool, Request{Sample: 1e6, Progress: func(int, float64) { cancel() }})
	if !errors.Is(err, context.Canceled) || early.Nodes > whole.Nodes/100 {
		t.Fatalf("went on for %d of %d nodes, error %v", early.Nodes, whole.Nodes, err)
	}
	shown := pointsFound(t, pool, early.Bundles)
	for _, p := range pointsFound(t, pool, whole.Bundles) {
		if near := []int64{p[0] + 10, p[1] + 5, p[2] + 5}; !slices.ContainsFunc(shown,
			func(q []int64) bool { return atMost(q, near) }) {
			t.Errorf("no bundle of the interrupted run is near %v", p)
		}
	}
}

// impatient is a context that ends when it has been asked often enough.
type impatient struct {
	context.Context
	left atomic.Int64
}

func (c *impatient) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestNoStopPassesForAWholeFront(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(0, 7)), slices.Repeat([]int{3}, 5), 3, 9, 0, 0)
	const sample = 5
	want := nondominated(enumerate(pool), 1)
	for asks := int64(0); ; asks++ {
		ctx := &impatient{Context: t.Context()}
		ctx.left.Store(asks)
		outcome, err := Solve(ctx, pool, Request{Sample: sample})
		got := pointsFound(t, pool, outcome.Bundles)
		if err == nil {
			if !slices.EqualFunc(got, want, slices.Equal) || len(want) <= 2*sample {
				t.Errorf("a stop at %d gives %d of %d points, and no error", asks, len(got), len(want))
			}
			return
		}
		if len(got) == 0 || len(got) > sample+len(pool.Single) {
			t.Fatalf("a stop at %d gives %d points", asks, len(got))
		}
	}
}

func TestGrowthIsToldBeforeAFrontDoubles(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(0, 8)), slices.Repeat([]int{3}, 9), 5, 100, 0, 0)
	told := 0
	outcome, err := Solve(t.Context(), pool, Request{Grown: func(points int) { told = max(told, points) }})
	if size := len(outcome.Bundles); err != nil || size < 200 || size > 2*told+32 {
		t.Errorf("told of %d points, but the front has %d; error %v", told, size, err)
	}
}

func TestResumedRunSkipsFinishedWork(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(0, 6)), slices.Repeat([]int{3}, 15), 3, 4, 0.02, 0)
	whole, _ := Solve(t.Context(), pool, Request{Ties: 2})
	for _, stop := range []float64{0.05, 0.5, 0.9} {
		ctx, cancel := context.WithCancel(t.Context())
		var journal func() Journal
		early, err := Solve(ctx, pool,
			Request{Threads: 3, Ties: 2, Offer: func(j func() Journal) { journal = j }, Progress: func(_ int, done float64) {
				if done > stop {
					cancel()
				}
			}})
		cancel()
		resumed, _ := Solve(t.Context(), pool, Request{Ties: 2, Resume: journal()})
		if err == nil || !reflect.DeepEqual(resumed.Bundles, whole.Bundles) || early.Nodes+resumed.Nodes > whole.Nodes*11/10 {
			t.Errorf("stop at %v: %d + %d nodes for %d, and %d bundles for %d", stop, early.Nodes, resumed.Nodes, whole.Nodes,
				len(resumed.Bundles), len(whole.Bundles))
		}
		damaged := journal()
		damaged[len(damaged)-1].Bundles = [][]int32{{-1}}
		if again, _ := Solve(t.Context(), pool, Request{Ties: 2, Resume: damaged}); !reflect.DeepEqual(again.Bundles,
			whole.Bundles) {
			t.Errorf("stop at %v: a damaged journal gives other bundles", stop)
		}
	}
}

func TestRefusesSumsBeyond64Bits(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(0, 5)), []int{2, 2, 2}, 2, 1e18, 0, 0)
	if _, err := Solve(t.Context(), pool, Request{}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got error %v", err)
	}
}

func TestAPanicOnAThreadKeepsTheBundlesFound(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(0, 4)), slices.Repeat([]int{4}, 12), 3, 4, 0.03, 0)
	outcome, err := Solve(t.Context(), pool, Request{Threads: 3, Sample: 1e6, Progress: func(_ int, done float64) {
		if done > 0.5 {
			panic("a slip")
		}
	}})
	if err == nil || len(pointsFound(t, pool, outcome.Bundles)) == 0 {
		t.Errorf("got %d bundles and the error %v", len(outcome.Bundles), err)
	}
}
