package search

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// TestMain makes the property tests repeatable. Flags on the command line still win.
func TestMain(m *testing.M) {
	err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "120"), flag.Set("rapid.nofailfile", "true"))
	if err != nil {
		os.Exit(2)
	}
	m.Run()
}

// shape bounds a random factory.
type shape struct {
	lines, steps, ways int
	demand             int64
	undivided          bool
}

func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
}

// wideFactory returns a factory with any number of ways, installed units, minimums and mix steps.
func wideFactory(r *rand.Rand, size shape) *Factory {
	f := &Factory{
		Demand: 1 + r.Int64N(size.demand), BatchSize: 1 + r.Int64N(size.demand), Scale: testScale,
		Objectives: 1 + r.IntN(4), Limits: []int64{r.Int64N(9), r.Int64N(90)}[:1+r.IntN(2)], Undivided: size.undivided,
	}
	if r.IntN(2) == 0 {
		f.MixStep = 1 + r.Int64N((f.Demand+1)/2)
		f.Demand -= f.Demand % f.MixStep
	}
	machines, invests := r.Int64N(2), len(f.Limits) > 1 && r.IntN(2) == 0
	metered := !invests && r.IntN(2) == 0
	for range size.lines - r.IntN(2)*r.IntN(size.lines) {
		line := Line{Steps: make([][]Process, size.steps-r.IntN(2)*r.IntN(size.steps))}
		if r.IntN(3) == 0 {
			line.Least = 1 + r.Int64N((f.Demand+1)/2)
		}
		if f.MixStep == 0 && line.Least < f.Demand && r.IntN(3) == 0 {
			line.Fraction = r.Uint64N(testScale)
		}
		need := f.Demand
		for s := range slices.Backward(line.Steps) {
			most := int64(size.ways)
			for range size.ways - r.IntN(2)*r.IntN(size.ways) {
				p := randomProcess(r, f, machines*r.Int64N(2), need)
				p.Installed = r.Int64N(2) * r.Int64N(3)
				p.Most, p.Required = leastWork(f, &p, p.Most.Frames), line.Least > 0 && p.Most.Frames > 0 && r.IntN(6) == 0
				if len(f.Limits) > 1 && metered { // as a limit on a further objective is
					p.PerFrame[f.Objectives+1], p.PerBatch[f.Objectives+1] = r.Int64N(3), r.Int64N(3)
				}
				if invests { // the first objective is a multiple of the second limited sum
					p.PerFrame[0], p.PerBatch[0], p.PerUnit[0] = 0, 0, 3*p.PerUnit[f.Objectives+1]
				}
				line.Steps[s], most = append(line.Steps[s], p), max(most, p.Most.Frames)
			}
			need = most
		}
		f.Lines = append(f.Lines, line)
	}
	return f
}

// walked returns the front that the walk finds without the programme's help.
func walked(t tester, f *Factory, e effort) [][]int64 {
	p, r := arrange(f), &run{Request: on(1), mostPoints: MaxPoints, ctx: t.Context()}
	r.pass("walk", newBoundTable(p, e, false), 1)
	return pointsOf(t, f, plansOf(&Front{plant: p, entries: r.sorted()}))
}

func TestWideFrontEqualsEnumerationWithAnyEffortAndThreads(t *testing.T) {
	t.Parallel()
	for name, size := range map[string]shape{
		"undivided, long":       {2, 5, 3, 8, true},
		"undivided, many lines": {5, 2, 3, 6, true},
		"undivided, many mixes": {3, 1, 3, 24, true},
		"divided":               {2, 2, 3, 5, false},
		"divided, many lines":   {3, 1, 3, 5, false},
		"divided, many ways":    {1, 1, 5, 8, false},
		"divided, many frames":  {1, 2, 3, 12, false},
	} {
		t.Run(name, func(t *testing.T) {
			tried, feasible := 0, 0
			rapid.Check(t, func(t *rapid.T) {
				r := drawRandom(t)
				f := wideFactory(r, size)
				want := enumerate(f)
				tiny := effort{spans: r.IntN(8), points: 1 + r.IntN(4), digits: 1 + r.IntN(4), parts: r.IntN(3)}
				tiny.cached = r.IntN(50)
				for _, e := range []effort{usualEffort, tiny} {
					plans := plansOf(mustSolve(t, f, e, 1))
					if got := pointsOf(t, f, plans); !reflect.DeepEqual(got, want) {
						t.Fatalf("effort %v: got %v, want %v for %+v", e, got, want, f)
					}
					if other := plansOf(mustSolve(t, f, e, 2+r.IntN(4))); !reflect.DeepEqual(other, plans) {
						t.Fatalf("effort %v: more threads give %v, not %v", e, other, plans)
					}
				}
				if got := walked(t, f, tiny); !reflect.DeepEqual(got, want) {
					t.Fatalf("the walk alone gives %v, want %v for %+v", got, want, f)
				}
				tried, feasible = tried+1, feasible+min(1, len(want))
			})
			if 2*feasible < tried {
				t.Errorf("only %d of %d factories have a plan", feasible, tried)
			}
		})
	}
}

func TestWideTiesAndTopAreAllSolutions(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		for {
			f := wideFactory(r, shape{2, 2, 3, 4, r.IntN(2) == 0})
			if all, ok := everyPlan(f); ok && len(all) > 0 {
				front, count := mustSolve(t, f, usualEffort, 2), 1+r.IntN(40)
				checkTies(t, f, front, all, count)
				if f.Objectives == 1 {
					checkTop(t, f, front, all, count)
				}
				return
			}
		}
	})
}

// largeFactory has fronts of thousands of points, which only a plain dynamic programme can check.
func largeFactory(r *rand.Rand, lines, steps int) *Factory {
	f := &Factory{
		Demand: 1000, MixStep: 250, BatchSize: 20, Scale: 1000, Undivided: true,
		Objectives: 2 + r.IntN(3), Limits: []int64{int64(steps) / 2 * r.Int64N(2)},
	}
	for range lines {
		line := Line{Least: r.Int64N(2) * 200, Steps: make([][]Process, steps)}
		for s := range line.Steps {
			for w := range int64(3) {
				v := vectors(3, f.Objectives+1)
				for i, left := 0, int64(1000); i < f.Objectives; i++ {
					v[0][i] = r.Int64N(left + 1)
					left -= v[0][i]
				}
				v[0][f.Objectives-1] += 1000 - sum(v[0])
				v[1][0], v[2][0], v[2][f.Objectives] = r.Int64N(2000), r.Int64N(9000), min(w, 1, f.Limits[0])
				line.Steps[s] = append(line.Steps[s], Process{
					Index: f.Processes, Yield: 1000 - r.Uint64N(30), Capacity: 400 + r.Uint64N(900), CapacityScale: 1,
					Installed: r.Int64N(2), Most: Work{2000, 100, 5}, PerFrame: v[0], PerBatch: v[1], PerUnit: v[2],
				})
				f.Processes++
			}
		}
		f.Lines = append(f.Lines, line)
	}
	return f
}

// everyRoute returns the best sums of all choices of ways that pass on so many frames.
func everyRoute(f *Factory, steps [][]Process, need int64) (best [][]int64) {
	if len(steps) == 0 || need == 0 {
		return [][]int64{make([]int64, f.Objectives+1)}
	}
	for _, p := range steps[len(steps)-1] {
		frames := up(need*int64(f.Scale), int64(p.Yield))
		for _, v := range everyRoute(f, steps[:len(steps)-1], frames) {
			best = keepBest(best, costOf(&p, leastWork(f, &p, frames), v))
		}
	}
	return best
}

// everyMix returns the best sums of all ways for the lines to deliver so many frames.
func everyMix(f *Factory, lines []Line, frames int64) (best [][]int64) {
	if len(lines) == 0 {
		return vectors(int(1-min(frames, 1)), f.Objectives+1)
	}
	for q := up(lines[0].Least, f.MixStep) * f.MixStep; q <= frames; q += f.MixStep {
		rest := everyMix(f, lines[1:], frames-q)
		for _, a := range everyRoute(f, lines[0].Steps, q) {
			for _, b := range rest {
				both := make([]int64, len(a))
				add(both, a, b)
				if both[f.Objectives] <= f.Limits[0] {
					best = keepBest(best, both)
				}
			}
		}
	}
	return best
}

func TestLargeFrontsEqualSumsFormedInFull(t *testing.T) {
	t.Parallel()
	largest := 0
	for seed := range uint64(6 * *rounds) {
		f := largeFactory(rand.New(rand.NewPCG(seed, 7)), 2+int(seed%2), 4-int(seed%2)*2)
		var want [][]int64
		for _, v := range everyMix(f, f.Lines, f.Demand) {
			want = keepBest(want, v[:f.Objectives])
		}
		slices.SortFunc(want, slices.Compare)
		front := mustSolve(t, f, usualEffort, 1)
		if !slices.EqualFunc(front.entries, want, func(e found, v []int64) bool { return slices.Equal(e.point, v) }) {
			t.Fatalf("seed %d: %d points differ from the %d of all sums", seed, front.Len(), len(want))
		}
		if !reflect.DeepEqual(mustSolve(t, f, usualEffort, 3).entries, front.entries) {
			t.Fatalf("seed %d: three threads give other plans", seed)
		}
		largest = max(largest, len(want))
	}
	if largest < 1000 {
		t.Errorf("the largest front has only %d points", largest)
	}
}

func TestProgrammeWithoutAMixStepEqualsTheWalkOnManyMixes(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4 * *rounds) {
		f := largeFactory(rand.New(rand.NewPCG(seed, 8)), 2+int(seed%2), 2)
		f.MixStep, f.Demand = 0, 150-120*int64(seed%2)
		for j := range f.Lines {
			f.Lines[j].Least, f.Lines[j].Fraction = f.Lines[j].Least/40, uint64(300*j)
		}
		got, want := pointsOf(t, f, plansOf(mustSolve(t, f, usualEffort, 2))), walked(t, f, usualEffort)
		if len(want) == 0 || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: %d points differ from the walk's %d", seed, len(got), len(want))
		}
	}
}

func TestWalkTakesOverWhereTheProgrammeOutgrowsItsMemory(t *testing.T) {
	f := largeFactory(rand.New(rand.NewPCG(3, 7)), 2, 5)
	f.Objectives, f.Limits = 1, slices.Repeat([]int64{1 << 40}, f.Objectives) // large sets, but one point
	r := &run{Request: on(1), mostPoints: 2, ctx: t.Context()}
	if _, complete := r.programme(arrange(f), usualEffort, 1); complete {
		t.Fatal("the programme should have given up")
	}
	front, err := solve(t.Context(), arrange(f), usualEffort, 2, on(1))
	want := mustSolve(t, f, usualEffort, 1).entries
	if err != nil || front.Len() != 1 || !slices.Equal(front.entries[0].point, want[0].point) {
		t.Errorf("got %v and %v, want %v", front.entries, err, want)
	}
}

func TestStopAtAnyTimeGivesSoundPlansAndKnowsIfTheyMatchTheUndividedFront(t *testing.T) {
	holding := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		f := wideFactory(r, shape{3, 2, 3, 6, false})
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		stopAt, last := r.Float64()/10, 0.0
		front, err := Solve(ctx, f, Request{Threads: 1, Progress: func(_ int, done float64) {
			if done < last-1e-9 || done > 1+1e-9 {
				t.Errorf("the progress goes from %v to %v", last, done)
			}
			last = done
			if done > stopAt {
				cancel()
			}
		}})
		got := pointsOf(t, f, plansOf(front))
		if err == nil && !reflect.DeepEqual(got, enumerate(f)) {
			t.Fatalf("a front that lacks points has no error, for %+v", f)
		}
		holding[front.HoldsUndivided]++
		got, f.Undivided = pointsOf(t, f, plansOf(front.Undivided())), true
		for _, v := range enumerate(f) {
			if front.HoldsUndivided && !slices.ContainsFunc(got, func(u []int64) bool { return noWorse(u, v) }) {
				t.Fatalf("nothing matches the undivided point %v of %+v", v, f)
			}
		}
	})
	if holding[true] < 10 || holding[false] < 10 {
		t.Errorf("the stops do not fall on both sides of the undivided front: %v", holding)
	}
}

func TestPanicOfAThreadIsAnErrorThatKeepsThePlans(t *testing.T) {
	f := largeFactory(rand.New(rand.NewPCG(1, 7)), 2, 3)
	front, err := Solve(t.Context(), f, Request{Threads: 2, Progress: func(_ int, done float64) {
		if done > 0.2 {
			panic("broken")
		}
	}})
	if err == nil || !strings.Contains(err.Error(), "broken") || front.Len() == 0 {
		t.Errorf("got %d plans and %v", front.Len(), err)
	}
}

func TestSievesEqualAList(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r, width := drawRandom(t), rapid.IntRange(0, 5).Draw(t, "width")
		low, high := make(vector, width), make(vector, width)
		for i := range high {
			high[i] = 1 + r.Int64N([]int64{4, 40, 1 << 58}[r.IntN(3)])
		}
		s, list := newSieve(low, high, r.IntN(2000)), [][]int64(nil)
		for range 300 {
			v, share := make(vector, width), 1.0
			for i := range v { // near a plane, so that many are nondominated
				part := share * r.Float64()
				if i == width-1 {
					part = share
				}
				v[i], share = min(high[i], int64((part+r.Float64()/8)*float64(high[i]))), share-part
				if i < width-1 && r.IntN(20) == 0 {
					v[i] = 3*v[i] - high[i]
				}
			}
			want := slices.ContainsFunc(list, func(u []int64) bool { return noWorse(u, v) })
			if s.covers(v) != want {
				t.Fatalf("%T is wrong about %v after %v", s, v, list)
			}
			if !want {
				s.add(v)
				list = append(list, v)
			}
		}
	})
}

func TestBitmapsOfSeveralPagesEqualATree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	b, tree := newBitmaps(make(vector, 5), slices.Repeat(vector{800}, 5)), archive{}
	for range 20_000 {
		v := vector{r.Int64N(1000), r.Int64N(1000), r.Int64N(1000), r.Int64N(1000), r.Int64N(400)}
		v[4] += (4000 - sum(v[:4])) / 2
		covered := tree.Cover(v) != nil
		if b.covers(v) != covered {
			t.Fatalf("wrong about %v after %d points", v, b.list.len())
		}
		if !covered {
			b.add(v)
			tree.offer(found{point: v})
		}
	}
	if len(b.pages) < 2 || b.list.len() > 18_000 {
		t.Errorf("%d points are too few or too many to tell", b.list.len())
	}
}
