package search

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

var rounds = flag.Int("rounds", 1, "multiplies the number of random factories")

func on(threads int) Request { return Request{Threads: threads, Progress: func(int, float64) {}} }

func plansOf(front *Front) []Plan {
	var plans []Plan
	for i := range front.Len() {
		plans = append(plans, front.Plan(i))
	}
	return plans
}

// tester is a test or a run of a property.
type tester interface {
	Helper()
	Context() context.Context
	Fatal(values ...any)
	Fatalf(format string, values ...any)
}

func pointsOf(t tester, f *Factory, plans []Plan) [][]int64 {
	t.Helper()
	var points [][]int64
	seen := map[string]bool{}
	for _, plan := range plans {
		point, err := evaluate(f, plan)
		if err != nil || seen[fmt.Sprint(plan)] {
			t.Fatalf("plan %v is repeated or fails (%v) in %+v", plan, err, f)
		}
		points, seen[fmt.Sprint(plan)] = append(points, point), true
	}
	return points
}

func mustSolve(t tester, f *Factory, e effort, threads int) *Front {
	t.Helper()
	front, err := solve(t.Context(), arrange(f), e, MaxPoints, on(threads))
	if err != nil {
		t.Fatal(err)
	}
	return front
}

// Small factories have exact bound sets, so a random, tiny effort stands in for large ones.
func TestFrontEqualsEnumerationWithAnyEffortAndThreads(t *testing.T) {
	t.Parallel()
	for _, size := range []shape{
		{lines: 3, steps: 2, demand: 4}, {lines: 2, steps: 3, demand: 7}, {lines: 1, steps: 2, demand: 24},
		{lines: 2, steps: 1, demand: 14}, {lines: 5, steps: 1, demand: 6}, {lines: 1, steps: 6, demand: 5},
	} {
		tried, feasible := 0, 0
		rapid.Check(t, func(t *rapid.T) {
			r := drawRandom(t)
			for range max(1, 8/(size.lines*size.steps)) { // small ones are cheap
				f := randomFactory(r, size.lines, size.steps, size.demand)
				plans := plansOf(mustSolve(t, f, usualEffort, 1))
				if got, want := pointsOf(t, f, plans), enumerate(f); !reflect.DeepEqual(got, want) {
					t.Fatalf("got %v, want %v for %+v", got, want, f)
				}
				tiny := effort{spans: r.IntN(8), points: 1 + r.IntN(4), digits: 1 + r.IntN(4)}
				if other := plansOf(mustSolve(t, f, tiny, 1+r.IntN(5))); !reflect.DeepEqual(other, plans) {
					t.Fatalf("effort %v gives %v, not %v", tiny, other, plans)
				}
				tried, feasible = tried+1, feasible+min(1, len(plans))
			}
		})
		if 2*feasible < tried {
			t.Errorf("%+v: only %d of %d factories have a plan", size, feasible, tried)
		}
	}
}

// eachTinyFactory calls check with factories and the points of all their solutions, sorted.
func eachTinyFactory(t *testing.T, mostObjectives int,
	check func(t tester, f *Factory, front *Front, all [][]int64, count int)) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		r, count := drawRandom(t), rapid.IntRange(1, 40).Draw(t, "count")
		for {
			f := randomFactory(r, 3, 2, 4)
			if f.Objectives > mostObjectives {
				continue
			}
			if all, ok := everyPlan(f); ok {
				check(t, f, mustSolve(t, f, usualEffort, 2), all, count)
				return
			}
		}
	})
}

func TestTiesAreAllSolutionsOfEachPointUpToTheCount(t *testing.T) {
	t.Parallel()
	eachTinyFactory(t, 4, checkTies)
}

func checkTies(t tester, f *Factory, front *Front, all [][]int64, count int) {
	var want [][]int64
	for _, point := range enumerate(f) {
		ties := slices.DeleteFunc(slices.Clone(all), func(v []int64) bool { return !slices.Equal(v, point) })
		want = append(want, ties[:min(count, len(ties))]...)
	}
	var plans []Plan
	err := front.Ties(t.Context(), count, func(p Plan) { plans = append(plans, p) })
	got := pointsOf(t, f, plans)
	slices.SortFunc(got, slices.Compare)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %v (%v), want %v for %+v", got, err, want, f)
	}
}

func TestTopIsTheBestOfAllSolutions(t *testing.T) { eachTinyFactory(t, 1, checkTop) }

func checkTop(t tester, f *Factory, front *Front, all [][]int64, count int) {
	var plans []Plan
	err := front.Top(t.Context(), count, func(p Plan) { plans = append(plans, p) })
	if got, want := pointsOf(t, f, plans), all[:min(count, len(all))]; err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %v (%v), want %v for %+v", got, err, want, f)
	}
}

func TestStoppedSearchKeepsItsPlansAndSaysSo(t *testing.T) {
	stoppedEarly := 0
	for seed := range uint64(40) {
		f := randomFactory(rand.New(rand.NewPCG(seed, 5)), 3, 2, 60)
		ctx, cancel := context.WithCancel(t.Context())
		had := 0
		front, err := Solve(ctx, f, Request{Threads: 1, Progress: func(points int, done float64) {
			if points > 0 && done < 1 && had == 0 {
				had = points
				cancel()
			}
		}})
		cancel()
		if had == 0 {
			continue
		}
		stoppedEarly++
		if got := pointsOf(t, f, plansOf(front)); !errors.Is(err, context.Canceled) || len(got) != had {
			t.Fatalf("seed %d: %d plans and %v after a stop at %d", seed, len(got), err, had)
		}
	}
	if stoppedEarly < 10 {
		t.Errorf("only %d searches were stopped early", stoppedEarly)
	}
}

func TestCrowdedSearchKeepsItsPlansAndSaysSo(t *testing.T) {
	const most = 10
	crowded := 0
	for seed := range uint64(60) {
		f := randomFactory(rand.New(rand.NewPCG(seed, 6)), 2, 2, 40)
		whole := plansOf(mustSolve(t, f, usualEffort, 1))
		front, err := solve(t.Context(), arrange(f), usualEffort, most, on(2))
		switch kept := len(pointsOf(t, f, plansOf(front))); {
		case err == nil && reflect.DeepEqual(plansOf(front), whole) && kept <= most:
		case errors.Is(err, ErrTooManyPoints) && kept > 0 && kept <= 2*most:
			crowded++
		default:
			t.Fatalf("seed %d: %d of %d plans, and the error %v", seed, kept, len(whole), err)
		}
	}
	if crowded < 5 {
		t.Errorf("only %d fronts were too large", crowded)
	}
}

func TestAmountsEqualBigIntegers(t *testing.T) {
	exact := func(count int64, scale uint64) *big.Int {
		return new(big.Int).Mul(big.NewInt(count), new(big.Int).SetUint64(scale))
	}
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Int64Range(0, 1<<40).Draw(t, "a"), rapid.Int64Range(0, 1<<39).Draw(t, "b")
		r := drawRandom(t) // for all 64 bits, which rapid's own numbers seldom use
		s, u, divisor := r.Uint64(), r.Uint64(), r.Uint64()|1<<50
		want := new(big.Int).Sub(exact(a, s), exact(b, u))
		if want.Sign() < 0 {
			want.SetInt64(0)
		}
		want.Add(want, exact(1, divisor-1)).Div(want, exact(1, divisor))
		if got := product(a, s).minus(product(b, u)).ceil(divisor); got != want.Int64() {
			t.Fatalf("⌈(%d·%d − %d·%d)/%d⌉ is %v, not %d", a, s, b, u, divisor, want, got)
		}
	})
}
