package balance

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func everyBundle(sizes []int) [][]int {
	bundles, first := [][]int{nil}, 0
	for _, size := range sizes {
		var longer [][]int
		for _, bundle := range bundles {
			for a := range size {
				longer = append(longer, append(slices.Clone(bundle), first+a))
			}
		}
		bundles, first = longer, first+size
	}
	return bundles
}

func (s Sum) of(bundle []int) (total int64) {
	for i, a := range bundle {
		total += s.Single[a]
		for _, b := range bundle[:i] {
			if s.Pair != nil {
				total += s.Pair[a][b]
			}
		}
	}
	return total
}

// needs returns the tolerance that a bundle needs, by the definition, or MaxInt64 if it breaks another rule.
func needs(pool Pool, bundle []int) (tolerance int64) {
	balance := func(b int) (sum int64) {
		for _, a := range bundle {
			sum += pool.Impact[a][b]
		}
		return sum
	}
	first := 0
	for f, a := range bundle {
		for rival := range pool.Sizes[f] {
			tolerance = max(tolerance, balance(first+rival)-balance(a))
		}
		first += pool.Sizes[f]
	}
	if slices.ContainsFunc(pool.Limits, func(l Limit) bool { return l.of(bundle) > l.Most }) {
		return math.MaxInt64
	}
	return tolerance
}

func enumerated(pool Pool, r Request) (bundles [][]int) {
	var all, kept []entry
	for _, bundle := range everyBundle(pool.Sizes) {
		if e := (entry{bundle: bundle}); needs(pool, bundle) <= pool.Tolerance {
			for _, sum := range r.Costs {
				e.costs = append(e.costs, sum.of(bundle))
			}
			all = append(all, e)
		}
	}
	slices.SortFunc(all, entry.compare)
	for _, e := range all {
		equal, beaten := 0, false
		for _, other := range kept {
			if r.Top > 0 {
				break
			}
			if slices.Equal(other.costs, e.costs) {
				equal++
			} else if slices.EqualFunc(other.costs, e.costs, func(x, y int64) bool { return x <= y }) {
				beaten = true
			}
		}
		if len(kept) < r.Top || r.Top == 0 && !beaten && equal < r.Ties {
			kept, bundles = append(kept, e), append(bundles, e.bundle)
		}
	}
	return bundles
}

func randomSum(random *rand.Rand, options int) Sum {
	sum, paired := Sum{}, random.IntN(2) == 0
	for a := range options {
		sum.Single = append(sum.Single, random.Int64N(7)-3)
		if paired {
			sum.Pair = append(sum.Pair, make([]int64, options))
			for b := range a {
				sum.Pair[a][b] = random.Int64N(5) - 2
				sum.Pair[b][a] = sum.Pair[a][b]
			}
		}
	}
	return sum
}

func randomTask(random *rand.Rand, sizes []int, tolerance int64) (Pool, Request) {
	pool, options := Pool{Sizes: sizes, Tolerance: tolerance}, 0
	for _, size := range sizes {
		options += size
	}
	density, ruled := random.Float64(), random.IntN(2) == 0
	// A rule against some options and pairs is a limit of 0 on their count.
	barred := Limit{Sum: Sum{Single: make([]int64, options)}}
	for a := range options {
		pool.Impact, barred.Pair = append(pool.Impact, make([]int64, options)), append(barred.Pair, make([]int64, options))
		barred.Single[a] = random.Int64N(15) / 14
		for b := range options {
			if random.Float64() < density {
				pool.Impact[a][b] = random.Int64N(7) - 3
			}
			if b < a && random.IntN(40) == 0 {
				barred.Pair[a][b], barred.Pair[b][a] = 1, 1
			}
		}
	}
	if ruled {
		pool.Limits = []Limit{barred}
	}
	for range random.IntN(4) / 2 * (1 + random.IntN(2)) {
		pool.Limits = append(pool.Limits, Limit{randomSum(random, options), random.Int64N(10)})
	}
	r := Request{Threads: 1 + random.IntN(3), Ties: 1 + random.IntN(3)}
	for range 1 + random.IntN(3) {
		r.Costs = append(r.Costs, randomSum(random, options))
	}
	if len(r.Costs) == 1 {
		r.Top = []int{0, 1, 7, 1 << 20}[random.IntN(4)]
	}
	return pool, r
}

func agreesWithEnumeration(t rapid.TB, pool Pool, r Request) {
	got, err := Solve(context.Background(), pool, r)
	if want := enumerated(pool, r); err != nil || !slices.EqualFunc(got.Bundles, want, slices.Equal) {
		t.Fatalf("got %v, %v; want %v", got.Bundles, err, want)
	}
}

func TestSmallPoolsAgreeWithEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		sizes := rapid.SliceOfN(rapid.SampledFrom([]int{1, 2, 2, 3, 3, 4, 7}), 2, 5).Draw(t, "sizes")
		pool, r := randomTask(random, sizes, rapid.Int64Range(0, 4).Draw(t, "tolerance"))
		agreesWithEnumeration(t, pool, r)

		want := int64(math.MaxInt64)
		for _, bundle := range everyBundle(sizes) {
			want = min(want, max(pool.Tolerance, needs(pool, bundle)))
		}
		least, found, err := LeastTolerance(context.Background(), pool, r.Threads)
		if err != nil || found != (want < math.MaxInt64) || found && least != want {
			t.Fatalf("the least tolerance is %d, not %d (%v, %v)", want, least, found, err)
		}
	})
}

// Only beyond a crowd of bundles does the search bound its costs and limits.
func TestLenientPoolsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(24) {
		sizes := [][]int{{3, 3, 3, 3, 3, 3, 3, 3}, {64, 2, 6, 6}}[seed%2]
		pool, r := randomTask(rand.New(rand.NewPCG(seed, 1)), sizes, 14)
		agreesWithEnumeration(t, pool, r)
	}
}

func TestAStoppedSearchResumes(t *testing.T) {
	pool := workshopPool(1, 22, 3, 2)
	r := Request{Costs: []Sum{randomSum(rand.New(rand.NewPCG(1, 2)), 66)}, Top: 1 << 20}
	whole, _ := Solve(t.Context(), pool, r)

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	stopped, journal := r, Journal{}
	stopped.Offer = func(state func() Journal) {
		if j := state(); ctx.Err() == nil && len(j.Bundles) > len(whole.Bundles)/2 {
			journal = j
			stop()
		}
	}
	_, _ = Solve(ctx, pool, stopped) // it may finish before it sees the stop
	r.Resume = journal
	resumed, err := Solve(t.Context(), pool, r)
	if err != nil || !slices.EqualFunc(resumed.Bundles, whole.Bundles, slices.Equal) || resumed.Nodes >= whole.Nodes {
		t.Errorf("resumed: %d bundles in %d nodes, %v; whole: %d in %d", len(resumed.Bundles), resumed.Nodes, err,
			len(whole.Bundles), whole.Nodes)
	}
}

func TestACrowdedFrontIsGivenUp(t *testing.T) {
	up, down := Sum{Single: []int64{0, 1, 0, 2, 0, 4}}, Sum{Single: []int64{1, 0, 2, 0, 4, 0}}
	_, err := Solve(t.Context(), workshopPool(0, 3, 2, 99), Request{Costs: []Sum{up, down}, Most: 4})
	if !errors.Is(err, ErrCrowded) {
		t.Errorf("eight points pass a limit of four: %v", err)
	}
}
