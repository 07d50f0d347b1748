package diagram

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func TestMain(m *testing.M) { trial.Main(m) }

const ample = 1 << 30

type failer interface {
	Fatal(args ...any)
	Fatalf(format string, args ...any)
}

func compile(t failer, m *model.Model) (*program.Program, *Problem) {
	p, err := program.Compile(m)
	if err != nil {
		t.Fatal(err)
	}
	problem, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return p, problem
}

func checked(t failer, p *program.Program, s *Search) (candidates []*program.Candidate) {
	for _, solution := range s.Solutions() {
		c, err := p.Check(solution)
		if err != nil {
			t.Fatal(err)
		}
		candidates = append(candidates, c)
	}
	return candidates
}

// finish takes the search to its end, and returns the front as text and the number of steps.
func finish(t *testing.T, f failer, p *program.Program, s *Search) (front string, steps int) {
	for ; !s.Done(); steps++ {
		if err := s.Step(t.Context()); err != nil {
			f.Fatal(err)
		}
	}
	var points [][]model.Number
	for _, c := range checked(f, p, s) {
		points = append(points, p.Values(c))
	}
	slices.SortFunc(points, func(a, b []model.Number) int { return trial.Compare(p.Model, a, b) })
	return fmt.Sprint(points), steps
}

// portfolio draws a model with what the diagram treats specially: choices, general integers, ranges,
// equations, rows over a few variables, rows that cannot bind, and limits on objectives.
func portfolio(r *rapid.T) *model.Model {
	m := &model.Model{}
	between := func(low, high int64) int64 { return rapid.Int64Range(low, high).Draw(r, "number") }
	var inside []int64 // the rows lie near this
	add := func(lower, upper, value int64) model.Term {
		inside = append(inside, value)
		return model.Term{Coefficient: model.Int(1), Variable: m.AddVariable(model.Variable{
			Name: fmt.Sprint("x", len(inside)), Lower: model.Int(lower), Upper: model.Int(upper), Integer: true})}
	}
	for range between(0, 2) {
		choice := model.Row{Lower: model.Int(between(0, 1)), Upper: model.Int(1), Terms: []model.Term{add(0, 1, 1)}}
		for range between(1, 2) {
			choice.Terms = append(choice.Terms, add(0, 1, 0))
		}
		m.Rows = append(m.Rows, choice)
	}
	for range between(0, 1) {
		lower, width := between(-3, 2), between(0, 6)
		add(lower, lower+width, lower+between(0, width))
	}
	for range 8 - len(inside) {
		add(0, 1, between(0, 1))
	}
	sum := func(spread int64) (terms []model.Term) {
		least, first := -spread*between(0, 1), between(0, 1)*between(0, 6)
		for j := int(first); j < len(inside); j++ {
			terms = append(terms, model.Term{Variable: j, Coefficient: model.Int(between(least, spread))})
		}
		return terms
	}
	for i := range between(1, 6) {
		m.Objectives = append(m.Objectives, model.Objective{Name: fmt.Sprint("f", i), Sense: model.Sense(between(0, 1)),
			Terms: sum([]int64{2, 50, 1 << 28}[between(0, 2)])})
	}
	for range between(0, 3) {
		row := model.Row{Terms: sum(9), Lower: model.Inf(-1), Upper: model.Inf(1)}
		if between(0, 3) == 3 {
			row.Terms = m.Objectives[0].Terms
		}
		var at model.Number
		for _, term := range row.Terms {
			at = at.Add(term.Coefficient.Mul(model.Int(inside[term.Variable])))
		}
		sides := between(1, 3)
		if sides&1 != 0 {
			row.Upper = at.Add(model.Int(between(-1, 30)))
		}
		if sides&2 != 0 {
			row.Lower = at.Sub(model.Int(between(0, 30)))
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

func TestFrontsAgreeWithEnumeration(t *testing.T) {
	defer func(size int) { leastCut = size }(leastCut)
	rapid.Check(t, func(r *rapid.T) {
		leastCut = rapid.SampledFrom([]int{1, 4, 512}).Draw(r, "least cut")
		m := portfolio(r)
		p, problem := compile(r, m)
		got, _ := finish(t, r, p, NewSearch(problem, rapid.IntRange(1, 3).Draw(r, "threads"), ample))
		if want := fmt.Sprint(trial.Front(m)); got != want {
			r.Fatalf("got %s, want %s, on\n%s", got, want, trial.Describe(m))
		}
	})
}

func TestARowThatOnlyChoicesKeepFromBinding(t *testing.T) {
	m := trial.Parse("int 0 1 * 4; max 1 2 3 1; max 2 1 1 3; 1 1 0 0 = 1; 0 0 1 1 = 1; 5 6 7 8 <= 20")
	p, problem := compile(t, m)
	if got, _ := finish(t, t, p, NewSearch(problem, 1, ample)); got != fmt.Sprint(trial.Front(m)) {
		t.Errorf("got %s, want %v", got, trial.Front(m))
	}
}

func TestSiftAgreesWithComparingAllPairs(t *testing.T) {
	for seed, c := range []struct{ count, width, spread int64 }{{6000, 4, 1000}, {3000, 7, 3}, {500, 2, 1 << 55}} {
		set, state := newLabels(int(c.width), 0), uint64(seed)
		for n := range c.count {
			y := make([]int64, c.width)
			for d := range y[1:] { // near a plane, so that many stay
				state = hash(state, []int64{n + 1})
				y[d+1] = int64(state>>1) % c.spread
				y[0] -= y[d+1] - int64(state>>60)*(c.spread/100)
			}
			set.add(y, n)
		}
		var want []int64
		for n := range set.len() {
			beaten := false
			for m := 0; m < set.len() && !beaten; m++ {
				beaten = m < n || !slices.Equal(set.at(m), set.at(n))
				for d := 0; d < set.width && beaten; d++ {
					beaten = set.at(m)[d] <= set.at(n)[d]
				}
			}
			if !beaten {
				want = append(want, int64(n))
			}
		}
		got := sift(t.Context(), set, slices.Repeat([]float64{1}, set.width), 3).origin
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("%+v: %d labels stay, want %d", c, len(got), len(want))
		}
	}
}

func TestSolutionsDoNotDependOnThreads(t *testing.T) {
	p, problem := compile(t, trial.Knapsack(1, 36, 4))
	var texts []string
	for _, threads := range []int{1, 5} {
		s := NewSearch(problem, threads, ample)
		finish(t, t, p, s)
		texts = append(texts, fmt.Sprint(s.Place(), s.Solutions()))
	}
	if texts[0] != texts[1] {
		t.Error("five threads give other solutions than one")
	}
}

func TestAJoinResumesOnlyWithThePointsOfItsPlace(t *testing.T) {
	p, problem := compile(t, trial.Knapsack(2, 24, 4))
	want, all := finish(t, t, p, NewSearch(problem, 1, ample))
	stopped := NewSearch(problem, 1, ample)
	for range all - 1 {
		if err := stopped.Step(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	known := checked(t, p, stopped)
	slices.Reverse(known)
	for lost, wantSteps := range []int{len(problem.layers) + 2, all} {
		s := NewSearch(problem, 2, ample)
		s.Resume(known[lost:], stopped.Place())
		if got, steps := finish(t, t, p, s); got != want || steps != wantSteps {
			t.Errorf("with %d points lost: %d steps, want %d; the front is right: %t", lost, steps, wantSteps, got == want)
		}
	}
}

func TestTheMemoryIsKeptTo(t *testing.T) {
	_, problem := compile(t, trial.Knapsack(1, 400, 4))
	const memory = 12 << 20
	s := NewSearch(problem, 1, memory)
	var err error
	for err == nil {
		err = s.Step(t.Context())
	}
	if held := s.held(); !errors.Is(err, ErrTooLarge) || held > memory || s.Growth() < 100 {
		t.Errorf("%v with %d bytes, and a growth of %g to come", err, held, s.Growth())
	}
}

func TestNarrow(t *testing.T) {
	chain, groups := trial.Knapsack(1, 80, 3), trial.Knapsack(1, 80, 3)
	for j := 0; j < 80; j += 2 {
		pair := func(second, upper int64) model.Row {
			return model.Row{Lower: model.Inf(-1), Upper: model.Int(upper), Terms: []model.Term{
				{Variable: j, Coefficient: model.Int(1)}, {Variable: j + 1, Coefficient: model.Int(second)}}}
		}
		chain.Rows, groups.Rows = append(chain.Rows, pair(-1, 0)), append(groups.Rows, pair(1, 1))
	}
	for name, c := range map[string]struct {
		model  *model.Model
		narrow bool
	}{
		"knapsack": {trial.Knapsack(1, 80, 3), true}, "prerequisites": {chain, true}, "alternatives": {groups, true},
		"small assignment": {trial.Assignment(make([]int64, 64)), true},
		"large assignment": {trial.Assignment(make([]int64, 400), make([]int64, 400), make([]int64, 400)), false},
		"six equations":    {trial.MarketSplit(), false},
	} {
		if _, problem := compile(t, c.model); problem.Narrow() != c.narrow {
			t.Errorf("%s: narrow is %t", name, !c.narrow)
		}
	}
}

func BenchmarkKnapsack(b *testing.B) {
	for _, size := range [][2]int{{3, 80}, {4, 50}, {6, 30}} {
		_, problem := compile(b, trial.Knapsack(1, size[1], size[0]))
		b.Run(fmt.Sprintf("%d-objectives-%d-items", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				for s := NewSearch(problem, 1, ample); !s.Done(); {
					if err := s.Step(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
