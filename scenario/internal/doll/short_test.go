package doll

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// listener is a search that only takes the engine's offer.
type listener struct{ short *Short }

func (l *listener) Search(_ context.Context, task engine.Task) error {
	l.short = &Short{Choose: task.Short.Choose, Ladder: task.Short.Ladder}
	return &engine.ConflictError{Demands: []string{"nothing"}}
}

// offer returns what the engine offers for so many objectives. A ladder has two of them or none.
func offer(t rapid.TB, objectives int, within engine.Tolerance, ladder []int) *Short {
	t.Helper()
	m := &model.Model{Variables: []model.Variable{{Name: "x", Upper: model.Int(1), Integer: true}}}
	for i := range objectives {
		terms := []model.Term{{Coefficient: model.Int(1)}}
		m.Objectives = append(m.Objectives, model.Objective{Name: strconv.Itoa(i), Terms: terms})
	}
	l := &listener{}
	options := engine.Options{Search: l, Within: &within}
	if len(ladder) > 0 {
		options.Price = &engine.Price{In: strconv.Itoa(ladder[0]), Of: strconv.Itoa(ladder[1])}
	}
	if _, err := engine.Solve(context.Background(), m, options); err != nil {
		t.Fatal(err)
	}
	return l.short
}

func drawShort(t *rapid.T) (*rand.Rand, Pool, Request) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	sizes := make([]int, 3+random.IntN(4))
	for f := range sizes {
		sizes[f] = 2 + random.IntN(3)
	}
	objectives, span := 2+random.IntN(3), pick[int64](random, 3, 50, 1e6, 1e13)
	pool := randomPool(random, sizes, objectives, span, pick(random, 0, 0, 0.1), pick(random, 0, 0.2))
	pool.MaxWeak = random.IntN(6)
	within := engine.Tolerance{Amount: model.Int(random.Int64N(40)), Percent: true}
	if random.IntN(4) == 0 {
		within = engine.Tolerance{Amount: model.Int(random.Int64N(2 * span))}
	}
	short := offer(t, objectives, within, random.Perm(objectives)[:2*random.IntN(2)])
	return random, pool, Request{Threads: 1, Ties: 1, Sample: 1000, Short: short}
}

// fromPoorSeeds searches with a few random bundles in place of the heuristics, which on a small
// pool would find everything themselves. All its archives are thinned.
func fromPoorSeeds(t rapid.TB, pool Pool, request Request, seed uint64) [][]int {
	t.Helper()
	r, err := newRun(pool, request, never)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(seed, 2))
	r.thinning = thinning{from: random.IntN(3), share: random.Float64()}
	sow := func(into archive, first int) archive {
		for range random.IntN(60) {
			var bundle []int32
			for f := first; f < r.factors(); f++ {
				bundle = append(bundle, int32(r.start[f]+random.IntN(r.start[f+1]-r.start[f])))
			}
			if f, ok := r.evaluate(bundle, first); ok {
				into.add(f)
			}
		}
		return into
	}
	r.whole = sow(r.sketchOf(sow(r.whole, 0)), 0)
	for first := r.factors() - 1; first > 0; first-- {
		_, bound := r.bounded(context.Background(), sow(r.sketchOf(newFront(1, 1, r.watch)), first), first)
		r.dolls[first] = newTree(bound, never)
	}
	return r.outcome(r.shorten(context.Background())).Bundles
}

func checkSlack(t rapid.TB, points, front [][]int64, slack []int64) {
	t.Helper()
	for _, y := range front {
		eased := slices.Clone(y)
		for i := range eased {
			eased[i] += slack[i]
		}
		if !slices.ContainsFunc(points, func(s []int64) bool { return atMost(s, eased) }) {
			t.Fatalf("none of %v is within %v of %v", points, slack, y)
		}
	}
}

func checkShortList(t rapid.TB, short *Short, points, front [][]int64) {
	t.Helper()
	for _, s := range points {
		if !slices.ContainsFunc(front, func(y []int64) bool { return slices.Equal(s, y) }) {
			t.Fatalf("%v is not on the front %v", s, front)
		}
	}
	if len(front) == 0 {
		return
	}
	// With a vast share, only the lexicographic optima and the ladder are chosen, unless there is no slack.
	needed, slack := short.Choose(front, nil, 1e3)
	checkSlack(t, points, front, slack)
	for _, n := range needed {
		matches := func(s []int64) bool {
			if l := short.Ladder; l != nil {
				return s[l[0]] == front[n][l[0]] && s[l[1]] == front[n][l[1]]
			}
			return slices.Equal(s, front[n])
		}
		if !slices.Contains(slack, 0) && !slices.ContainsFunc(points, matches) {
			t.Fatalf("%v lacks %v of %v, with the ladder %v", points, front[n], front, short.Ladder)
		}
	}
}

func TestShortListIsNondominatedAndCoversTheEnumeratedFront(t *testing.T) {
	t.Parallel()
	thinned := 0
	rapid.Check(t, func(t *rapid.T) {
		random, pool, request := drawShort(t)
		front, seed := nondominated(enumerate(pool), 1), random.Uint64()
		outcome, err := Solve(t.Context(), pool, request)
		if err != nil {
			t.Fatal(err)
		}
		poor := fromPoorSeeds(t, pool, request, seed)
		checkShortList(t, request.Short, pointsFound(t, pool, outcome.Bundles), front)
		checkShortList(t, request.Short, pointsFound(t, pool, poor), front)
		thinned += min(1, len(front)-len(poor))
	})
	if thinned < 100 {
		t.Errorf("only %d lists were shorter than their fronts", thinned)
	}
}

func TestShortListDoesNotDependOnThreads(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		pool := randomPool(rand.New(rand.NewPCG(seed, 3)), slices.Repeat([]int{4}, 9), 3, 20, 0, 0)
		request := Request{Threads: 1, Short: offer(t, 3, engine.Tolerance{Amount: model.Int(10), Percent: true}, nil)}
		alone := fromPoorSeeds(t, pool, request, seed)
		if request.Threads = 2; !reflect.DeepEqual(fromPoorSeeds(t, pool, request, seed), alone) {
			t.Errorf("seed %d: two threads give another list than %v", seed, alone)
		}
	}
}

func TestStoppedShortListKeepsItsWordAndResumesToTheSameList(t *testing.T) {
	t.Parallel()
	proved := 0
	rapid.Check(t, func(t *rapid.T) {
		random, pool, request := drawShort(t)
		ctx := &impatient{Context: t.Context()}
		ctx.left.Store(random.Int64N(1 << random.IntN(13)))
		var journal Journal
		request.Offer = func(current func() Journal) { journal = current() }
		outcome, err := Solve(ctx, pool, request)
		if err == nil || len(outcome.Bundles) == 0 {
			return
		}
		if proved++; outcome.Slack == nil {
			t.Fatal("a stopped search has bundles, but no slack")
		}
		checkSlack(t, pointsFound(t, pool, outcome.Bundles), enumerate(pool), outcome.Slack)
		if journal != nil {
			whole, _ := Solve(t.Context(), pool, request)
			request.Resume = journal
			if resumed, _ := Solve(t.Context(), pool, request); !reflect.DeepEqual(resumed.Bundles, whole.Bundles) {
				t.Fatalf("the resumed list is %v, not %v", resumed.Bundles, whole.Bundles)
			}
		}
	})
	if proved < 100 {
		t.Errorf("only %d searches were stopped", proved)
	}
}

// BenchmarkShortList has pools whose scores have many digits, and so large fronts.
func BenchmarkShortList(b *testing.B) {
	for _, c := range []struct{ factors, objectives, percent int }{
		{18, 3, 0}, {18, 3, 2}, {14, 5, 0}, {14, 5, 10}, {17, 5, 10},
	} {
		b.Run(fmt.Sprintf("f%d-p%d-within%d", c.factors, c.objectives, c.percent), func(b *testing.B) {
			pool := randomPool(rand.New(rand.NewPCG(1, 4)), slices.Repeat([]int{4}, c.factors), c.objectives, 1000, 0, 0)
			request := Request{Threads: 2, Ties: 1}
			if c.percent > 0 {
				request.Short = offer(b, c.objectives, engine.Tolerance{Amount: model.Int(int64(c.percent)), Percent: true}, nil)
			}
			for b.Loop() {
				outcome, _ := Solve(b.Context(), pool, request)
				b.ReportMetric(float64(len(outcome.Bundles)), "points")
				b.ReportMetric(float64(outcome.Nodes), "nodes")
			}
		})
	}
}
