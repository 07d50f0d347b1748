package search

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// randomShort asks for some percentage of the ranges, or for plain amounts of which some may be 0.
func randomShort(r *rand.Rand, objectives int) *Short {
	percent, plain := r.Int64N(40), make([]int64, objectives)
	if percent == 0 || r.IntN(3) == 0 {
		for i := range plain {
			percent, plain[i] = 0, r.Int64N(3)*r.Int64N(12)
		}
		plain[r.IntN(objectives)]++
	}
	short := &Short{Slack: func(ranges []int64) (slack []int64) {
		for i, length := range ranges {
			slack = append(slack, plain[i]+length*percent/100)
		}
		return slack
	}}
	if objectives > 1 && r.IntN(2) == 0 {
		short.Ladder = r.Perm(objectives)[:2]
	}
	return short
}

// forced makes the search prune, in half of the cases without the programme, and mostly with early sweeps.
func forced(r *rand.Rand) effort {
	e := usualEffort
	e.eager, e.unseeded, e.sweepAfter = true, r.IntN(2) == 0, []int{0, 0, 3, 100}[r.IntN(4)]
	return e
}

func shortList(t tester, f *Factory, e effort, short *Short, threads int) *Front {
	t.Helper()
	request := on(threads)
	request.Short = short
	list, err := solve(t.Context(), arrange(f), e, MaxPoints, request)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

// optima returns the best point for each order of the objectives that begins with the given ones.
func optima(front [][]int64, order []int) (points [][]int64) {
	if len(order) == len(front[0]) {
		return [][]int64{slices.MinFunc(front, func(a, b []int64) int {
			at := max(0, slices.IndexFunc(order, func(i int) bool { return a[i] != b[i] }))
			return int(a[order[at]] - b[order[at]])
		})}
	}
	for i := range front[0] {
		if !slices.Contains(order, i) {
			points = append(points, optima(front, append(slices.Clip(order), i))...)
		}
	}
	return points
}

// isCorner reports whether no other point, and no mixture of two, is as good as c in objectives x and y.
func isCorner(front [][]int64, c []int64, x, y int) bool {
	for _, a := range front {
		if a[x] <= c[x] && a[y] <= c[y] && a[x]+a[y] < c[x]+c[y] {
			return false
		}
		for n := 0; n < len(front) && a[x] < c[x]; n++ {
			if b := front[n]; b[x] > c[x] && (c[y]-a[y])*(b[x]-a[x]) >= (b[y]-a[y])*(c[x]-a[x]) {
				return false
			}
		}
	}
	return true
}

func checkSlack(t tester, points, front [][]int64, slack []int64) {
	t.Helper()
	for _, y := range front {
		eased := slices.Clone(y)
		add(eased, y, slack)
		if !slices.ContainsFunc(points, func(s []int64) bool { return noWorse(s, eased) }) {
			t.Fatalf("none of %v is within %v of %v", points, slack, y)
		}
	}
}

func has(points [][]int64, y []int64) bool {
	return slices.ContainsFunc(points, func(s []int64) bool { return slices.Equal(s, y) })
}

func checkShortList(t tester, f *Factory, short *Short, list *Front, front [][]int64) {
	t.Helper()
	points := pointsOf(t, f, plansOf(list))
	for _, s := range points {
		if !has(front, s) {
			t.Fatalf("%v is not on the front %v of %+v", s, front, f)
		}
	}
	if len(front) == 0 {
		return
	}
	corners := optima(front, nil)
	low, ranges := slices.Clone(corners[0]), slices.Clone(corners[0])
	for _, c := range corners {
		if widen(low, ranges, c); !has(points, c) {
			t.Fatalf("%v lacks the lexicographic optimum %v of %+v", points, c, f)
		}
	}
	for i := range ranges {
		ranges[i] -= low[i]
	}
	checkSlack(t, points, front, short.Slack(ranges))
	for n := 0; n < len(front) && short.Ladder != nil; n++ {
		c, x, y := front[n], short.Ladder[0], short.Ladder[1]
		if !slices.ContainsFunc(points, func(s []int64) bool { return s[x] == c[x] && s[y] == c[y] }) &&
			isCorner(front, c, x, y) {
			t.Fatalf("%v lacks the corner %v of the ladder %v of %+v", points, c, short.Ladder, f)
		}
	}
}

func TestShortListIsNondominatedAndCoversTheEnumeratedFront(t *testing.T) {
	t.Parallel()
	for name, factory := range map[string]func(*rand.Rand) *Factory{
		"classic":               func(r *rand.Rand) *Factory { return randomFactory(r, 2, 3, 7) },
		"classic, many frames":  func(r *rand.Rand) *Factory { return randomFactory(r, 1, 2, 24) },
		"undivided":             func(r *rand.Rand) *Factory { return wideFactory(r, shape{2, 5, 3, 8, true}) },
		"undivided, many mixes": func(r *rand.Rand) *Factory { return wideFactory(r, shape{3, 1, 3, 24, true}) },
		"divided":               func(r *rand.Rand) *Factory { return wideFactory(r, shape{2, 2, 3, 5, false}) },
		"divided, many lines":   func(r *rand.Rand) *Factory { return wideFactory(r, shape{3, 1, 3, 5, false}) },
		"divided, many ways":    func(r *rand.Rand) *Factory { return wideFactory(r, shape{1, 1, 5, 8, false}) },
	} {
		t.Run(name, func(t *testing.T) {
			thinned := 0
			rapid.Check(t, func(t *rapid.T) {
				r := drawRandom(t)
				f := factory(r)
				front, short, e := enumerate(f), randomShort(r, f.Objectives), forced(r)
				list := shortList(t, f, e, short, 1)
				checkShortList(t, f, short, list, front)
				if other := shortList(t, f, e, short, 3); !reflect.DeepEqual(other.entries, list.entries) {
					t.Fatalf("more threads give %v, not %v", other.entries, list.entries)
				}
				thinned += min(1, len(front)-list.Len())
			})
			if thinned < 5 {
				t.Errorf("only %d lists were shorter than their fronts", thinned)
			}
		})
	}
}

// middlingFactory is too large to enumerate, and has several batches and units for each way.
func middlingFactory(r *rand.Rand) *Factory {
	f := wideFactory(r, shape{2, 3, 2, 50, r.IntN(4) == 0})
	f.BatchSize, f.Limits[0] = 1+r.Int64N(9), 2*f.Limits[0]
	for _, way := range arrange(f).processes {
		way.Most = leastWork(f, way, way.Most.Frames)
	}
	return f
}

func TestShortListCoversTheFrontOfTheWalk(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		f := middlingFactory(r)
		short := randomShort(r, f.Objectives)
		checkShortList(t, f, short, shortList(t, f, forced(r), short, 1), walked(t, f, usualEffort))
	})
}

// stopped searches until so many offers were made, or its front has so many points. It returns the last state.
func stopped(
	t tester, f *Factory, e effort, request Request, offers, points int,
) (front *Front, state json.RawMessage, err error) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	request.Offer = func(current func() json.RawMessage) {
		if state, offers = current(), offers-1; offers == 0 {
			cancel()
		}
	}
	front, err = solve(ctx, arrange(f), e, points, request)
	return front, state, err
}

func TestStoppedShortListKeepsItsWordAndResumesToTheSameList(t *testing.T) {
	t.Parallel()
	proved := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		f := wideFactory(r, shape{2, 2, 3, 6, r.IntN(3) == 0})
		front, request, e := enumerate(f), on(1), forced(r)
		request.Short = randomShort(r, f.Objectives)
		for {
			list, state, err := stopped(t, f, e, request, 1+r.IntN(12), MaxPoints)
			if err == nil {
				if whole := shortList(t, f, e, request.Short, 1); !reflect.DeepEqual(list.entries, whole.entries) {
					t.Fatalf("the resumed list is %v, not %v", list.entries, whole.entries)
				}
				return
			}
			points := pointsOf(t, f, plansOf(list))
			if list.Slack != nil {
				checkSlack(t, points, front, list.Slack)
				proved[len(list.Proven) == len(points)]++
			}
			if slices.ContainsFunc(list.Proven, func(s []int64) bool { return !has(front, s) || !has(points, s) }) {
				t.Fatalf("%v are not all among %v and %v", list.Proven, points, front)
			}
			request.Resume = state
		}
	})
	if proved[true] < 5 || proved[false] < 5 {
		t.Errorf("too few stops had a slack, with all points proved and without: %v", proved)
	}
}

func TestResumedSearchFindsTheWholeFront(t *testing.T) {
	t.Parallel()
	bookmarks := 0
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		f := wideFactory(r, shape{2, 2, 3, 7, r.IntN(4) == 0})
		if r.IntN(3) == 0 {
			f = randomFactory(r, 2, 3, 7)
		}
		request := on(1 + r.IntN(2))
		// A front that is too large stops the walk wherever it is.
		for points := 1; ; points += 1 + points/4 {
			front, state, err := stopped(t, f, usualEffort, request, 1+r.IntN(30), points)
			if err == nil {
				if got, want := pointsOf(t, f, plansOf(front)), enumerate(f); !reflect.DeepEqual(got, want) {
					t.Fatalf("got %v, want %v for %+v", got, want, f)
				}
				return
			}
			var j journal
			if !errors.Is(err, context.Canceled) && !errors.Is(err, ErrTooManyPoints) || json.Unmarshal(state, &j) != nil {
				t.Fatalf("got %v and the state %s", err, state)
			}
			if walk := j.Stages["walk"]; walk != nil {
				bookmarks += len(walk.Begun)
			}
			request.Resume = state
		}
	})
	if bookmarks < 50 {
		t.Errorf("only %d walks were stopped within a task", bookmarks)
	}
}

func TestJournalSavesWorkOnlyIfItIsSoundAndOfThisFactory(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 7))
	f, other, request := largeFactory(r, 2, 3), largeFactory(r, 2, 3), on(1)
	request.Short = &Short{Slack: func(ranges vector) vector { return slices.Repeat(vector{ranges[0] / 4}, len(ranges)) }}
	offers := func(f *Factory, state json.RawMessage) (count int, last json.RawMessage) {
		request.Resume = state
		request.Offer = func(current func() json.RawMessage) { count, last = count+1, current() }
		if _, err := solve(t.Context(), arrange(f), effort{eager: true, cached: 1 << 20}, MaxPoints, request); err != nil {
			t.Fatal(err)
		}
		return count, last
	}
	all, state := offers(f, nil)
	_, foreign := offers(other, nil)
	damaged := bytes.Replace(state, []byte(`"depth":1`), []byte(`"depth":2`), 1)
	if again, _ := offers(f, state); again != 0 || all < 10 {
		t.Errorf("%d of %d questions were answered again", again, all)
	}
	for name, state := range map[string]json.RawMessage{"foreign": foreign, "damaged": damaged, "cut": state[:40]} {
		if again, _ := offers(f, state); again != all {
			t.Errorf("with a %s journal, %d of %d questions were answered", name, again, all)
		}
	}
}
