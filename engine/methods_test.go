package engine

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/highs"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

// problems is the table that every method runs against.
var problems = map[string]*model.Model{
	"Example 4.6":        trial.Assignment(costs46...),
	"Example 6.1":        trial.Parse("int 0 2 * 3; min 3 2 -4; min 1 1 2; 1 1 1 = 2; 1 0.4 0 <= 1.5"),
	"knapsack":           trial.Knapsack(2, 8, 3),
	"four objectives":    trial.Knapsack(4, 6, 4),
	"one point":          trial.Parse("int 0 3 * 2; min 1 1; min 2 1; max -1 -1; 1 1 >= 1"),
	"infeasible":         trial.Parse("int 0 1 * 2; min 1 0; min 0 1; min 1 1; 2 2 = 1"),
	"ties":               trial.Parse("int 0 1 * 5; min 1 1 0 0 0; min 0 0 1 1 0; min 0 0 0 0 1; 1 1 1 1 1 >= 2"),
	"constant objective": trial.Parse("int -1 1 * 2; min 1 2; min; max 2 1"),
	"unlike scales": trial.Parse(
		"int 0 2 * 3; min 9100000 4300001 7700000; min 0.0002 0.0008 0.0003; max 1 -1 0; 5 4 6 >= 12"),
	"large close values": trial.Parse(
		"int 0 1 * 4; max 10000001 10000002 10000004 10000008; max 9999999 9999998 9999996 9999992; 1 1 1 1 = 2"),
}

// ways lists every method and subset, with the fewest objectives that it takes.
var ways = append(methodWays(), []way{
	{"extreme", Options{Points: PointsExtreme}, 1},
	{"supported", Options{Points: PointsSupported}, 1},
	{"poly", Options{Points: PointsPoly}, 3},
	{"poly+extreme", Options{Points: PointsPolyExtreme}, 3},
	{"lexicographic", Options{Points: PointsLexicographic}, 1},
	{"within", Options{Within: &Tolerance{Amount: model.Int(20), Percent: true}}, 1},
	{"within-amount", Options{Within: &Tolerance{Amount: model.Float(1.5)}}, 1},
	{"all-solutions", Options{AllSolutions: true, MaxSolutions: 5}, 1},
}...)

type way struct {
	name       string
	options    Options
	objectives int
}

func methodWays() (all []way) {
	for _, row := range methods {
		all = append(all, way{string(row.name), Options{Method: row.name}, row.objectives})
	}
	return all
}

// onEachSolver runs a test with the options of each solver.
func onEachSolver(t *testing.T, test func(t *testing.T, on func(Options) Options)) {
	t.Run("builtin", func(t *testing.T) {
		test(t, func(o Options) Options { o.Solver = SolverBuiltin; return o })
	})
	t.Run("highs", func(t *testing.T) {
		trial.NeedHighs(t, highs.Available())
		// This heuristic takes longer than the small models here. Older releases lack it.
		quick := map[string]string{"mip_heuristic_run_feasibility_jump": "false"}
		if highs.CheckOptions(quick) != nil {
			quick = nil
		}
		test(t, func(o Options) Options { o.Solver, o.HighsOptions = SolverHighs, quick; return o })
	})
}

func mustSolve(t *testing.T, m *model.Model, options Options) *Front {
	t.Helper()
	front, err := Solve(t.Context(), m, options)
	if err != nil {
		t.Fatalf("%v, with %+v on\n%s", err, options, trial.Describe(m))
	}
	return front
}

func valuesOf(points []Point) (values [][]model.Number) {
	for _, p := range points {
		values = append(values, p.Values)
	}
	return values
}

// truth is what enumeration says of a model. It is also a Search that proposes every solution.
type truth struct {
	model     *model.Model
	solutions []trial.Outcome
	front     *Front
	// valuesOnly means that the solutions are not those of the model solved.
	valuesOnly bool
}

func newTruth(t *testing.T, m *model.Model) *truth {
	tr := &truth{model: m, solutions: trial.Enumerate(m), front: &Front{Status: Infeasible}}
	if len(tr.solutions) > 0 {
		var senses []model.Sense
		for _, o := range m.Objectives {
			senses = append(senses, o.Sense)
		}
		var err error
		if tr.front, _, err = Analyse(t.Context(), trial.Front(m), senses); err != nil {
			t.Fatal(err)
		}
	}
	return tr
}

func (tr *truth) Search(_ context.Context, task Task) error {
	for _, o := range tr.solutions {
		task.Propose(o.Solution)
	}
	return nil
}

// lexicographic tries every order of the objectives left on the points still tied.
func (tr *truth) lexicographic(y Point, tied []Point, left []int) bool {
	for n, i := range left {
		sign := 1 - 2*int(tr.model.Objectives[i].Sense)
		if !slices.ContainsFunc(tied, func(p Point) bool { return p.Values[i].Cmp(y.Values[i])*sign < 0 }) {
			still := slices.DeleteFunc(slices.Clone(tied), func(p Point) bool { return p.Values[i].Cmp(y.Values[i]) != 0 })
			if tr.lexicographic(y, still, slices.Concat(left[:n], left[n+1:])) {
				return true
			}
		}
	}
	return len(left) == 0
}

func (tr *truth) subset(subset Subset) []Point {
	return slices.DeleteFunc(slices.Clone(tr.front.Points), func(p Point) bool {
		out, known := map[Subset]bool{
			"":                false,
			PointsExtreme:     p.Support != Extreme,
			PointsSupported:   p.Support == Unsupported,
			PointsPoly:        p.Partition == Mono,
			PointsPolyExtreme: p.Partition == Mono && p.Support != Extreme,
		}[subset]
		return out || !known && !tr.lexicographic(p, tr.front.Points, []int{0, 1, 2, 3, 4}[:len(p.Values)])
	})
}

// fault says how a result differs from the truth.
func (tr *truth) fault(got *Front, options Options) error {
	if got.Status != tr.front.Status {
		return fmt.Errorf("status %s, want %s", got.Status, tr.front.Status)
	}
	if got.Status == Infeasible {
		return nil
	}
	if want := valuesOf(tr.subset(options.Points)); options.Within == nil &&
		fmt.Sprint(valuesOf(got.Points)) != fmt.Sprint(want) {
		return fmt.Errorf("got %v, want %v", valuesOf(got.Points), want)
	}
	if fmt.Sprint(got.Ideal) != fmt.Sprint(tr.front.Ideal) ||
		got.Nadir != nil && fmt.Sprint(got.Nadir) != fmt.Sprint(tr.front.Nadir) {
		return fmt.Errorf("ideal %v and nadir %v, want %v and %v", got.Ideal, got.Nadir, tr.front.Ideal, tr.front.Nadir)
	}
	for _, p := range got.Points {
		if err := tr.faultOfPoint(p, options); err != nil {
			return fmt.Errorf("%v: %w", p.Values, err)
		}
	}
	if options.Within != nil {
		return tr.faultOfGuarantee(got, *options.Within)
	}
	return nil
}

func (tr *truth) faultOfPoint(p Point, options Options) error {
	n := slices.IndexFunc(tr.front.Points, func(q Point) bool { return trial.Compare(tr.model, p.Values, q.Values) == 0 })
	if n < 0 || !p.Proven {
		return fmt.Errorf("its place on the front is %d, and proven is %t", n, p.Proven)
	}
	if want := tr.front.Points[n]; p.Support != "" && p.Support != want.Support ||
		p.Partition != "" && p.Partition != want.Partition {
		return fmt.Errorf("is %s and %s, want %s and %s", p.Support, p.Partition, want.Support, want.Partition)
	}
	if tr.valuesOnly {
		return nil
	}
	unlisted := map[string]bool{}
	for _, o := range tr.solutions {
		if trial.Compare(tr.model, o.Values, p.Values) == 0 {
			unlisted[fmt.Sprint(o.Solution)] = true
		}
	}
	count := min(len(unlisted), max(1, options.MaxSolutions))
	for _, s := range p.Solutions {
		if !unlisted[fmt.Sprint(s)] {
			return fmt.Errorf("the solution %v is wrong or repeated", s)
		}
		delete(unlisted, fmt.Sprint(s))
	}
	if len(p.Solutions) != count || p.MoreSolutions != (options.AllSolutions && len(unlisted) > 0) {
		return fmt.Errorf("has %d solutions, want %d; more is %t with %d left", len(p.Solutions), count, p.MoreSolutions,
			len(unlisted))
	}
	return nil
}

func (tr *truth) faultOfGuarantee(got *Front, tolerance Tolerance) error {
	slack := slices.Repeat([]model.Number{tolerance.Amount}, len(tr.model.Objectives))
	if corners := tr.subset(PointsLexicographic); tolerance.Percent {
		for i := range slack {
			slices.SortFunc(corners, func(a, b Point) int { return a.Values[i].Cmp(b.Values[i]) })
			slack[i] = corners[len(corners)-1].Values[i].Sub(corners[0].Values[i]).Mul(slack[i]).Div(model.Int(100))
		}
	}
	if fmt.Sprint(got.Within) != fmt.Sprint(slack) {
		return fmt.Errorf("the guarantee is %v, want %v", got.Within, slack)
	}
	for _, y := range tr.front.Points {
		if !slices.ContainsFunc(got.Points, func(s Point) bool { return trial.Covers(tr.model, s.Values, y.Values, slack) }) {
			return fmt.Errorf("nothing is within %v of %v", slack, y.Values)
		}
	}
	return nil
}

func (tr *truth) checkEveryWay(t *testing.T, on func(Options) Options) {
	t.Helper()
	for _, way := range ways {
		if options := on(way.options); len(tr.model.Objectives) >= way.objectives {
			if err := tr.fault(mustSolve(t, tr.model, options), options); err != nil {
				t.Errorf("%s: %v, on\n%s", way.name, err, trial.Describe(tr.model))
			}
		}
	}
}

func TestEveryMethodOnEveryProblem(t *testing.T) {
	for name, m := range problems {
		t.Run(name, func(t *testing.T) {
			tr := newTruth(t, m)
			onEachSolver(t, tr.checkEveryWay)
			t.Run("search", func(t *testing.T) { tr.checkEveryWay(t, func(o Options) Options { o.Search = tr; return o }) })
		})
	}
}

func TestEveryMethodAgreesWithEnumeration(t *testing.T) {
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		seeds := map[Solver]int{SolverBuiltin: 60, SolverHighs: 8}[on(Options{}).Solver]
		for seed := range seeds {
			tr := newTruth(t, trial.Random(uint64(seed), 2+seed%4))
			// Large fronts take long, and have nothing that small ones lack.
			if len(tr.front.Points) <= min(40, seeds) {
				tr.checkEveryWay(t, func(o Options) Options { o.Threads = 1 + seed%3; return on(o) })
			}
		}
	})
}

func TestSelectionFromAWholeFrontAgreesWithEnumeration(t *testing.T) {
	for seed := range 24 {
		tr := newTruth(t, trial.Random(uint64(seed), 1+seed%4))
		tr.checkEveryWay(t, func(o Options) Options { o.Search, o.Method = tr, ""; return o })
	}
}

func TestExample61WithoutUpperBounds(t *testing.T) {
	m := trial.Parse("int 0 inf * 3; min 3 2 -4; min 1 1 2; 1 1 1 = 2; 1 0.4 0 <= 1.5")
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		wantText(t, "front", valuesOf(mustSolve(t, m, on(Options{})).Points), "[[-8 4] [-2 3] [4 2]]")
	})
}

func TestPolyPointsAloneGiveTheNadirAndTheBoundOfExample510(t *testing.T) {
	front := mustSolve(t, problems["Example 4.6"], Options{Points: PointsPoly})
	wantText(t, "points", valuesOf(front.Points), "[[11 11 14] [13 16 11] [15 9 17] [15 13 13] [19 14 10]]")
	wantText(t, "nadir", front.Nadir, "[19 16 17]")
	wantText(t, "bound", front.Indicators.Coverage.PolyBound, "6")
}

func TestSubsetsTakeFewerSubproblemsThanTheFront(t *testing.T) {
	m := trial.Knapsack(1, 45, 3)
	whole := mustSolve(t, m, Options{Method: MethodZones, Threads: 1})
	for _, o := range []Options{{Points: PointsLexicographic}, {Points: PointsPoly},
		{Within: &Tolerance{Amount: model.Int(10), Percent: true}}} {
		o.Threads = 1
		if part := mustSolve(t, m, o); part.Stats.Subproblems >= whole.Stats.Subproblems*3/4 {
			t.Errorf("%+v took %d subproblems, and the whole front %d", o, part.Stats.Subproblems, whole.Stats.Subproblems)
		}
	}
}

func TestWithinIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	// Small coefficients make many optima tie.
	m := trial.Knapsack(3, 40, 3)
	for _, o := range m.Objectives {
		for n, term := range o.Terms {
			o.Terms[n].Coefficient = term.Coefficient.Div(model.Int(12)).Ceil()
		}
	}
	options := Options{Within: &Tolerance{Amount: model.Int(1)}, Threads: 1}
	want := valuesOf(mustSolve(t, m, options).Points)
	for _, options.Threads = range []int{2, 3, 16} {
		wantText(t, "points", valuesOf(mustSolve(t, m, options).Points), fmt.Sprint(want))
	}
}

func TestTopAgreesWithEnumeration(t *testing.T) {
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		for seed := range map[Solver]int{SolverBuiltin: 100, SolverHighs: 4}[on(Options{}).Solver] {
			m, count := trial.Random(uint64(seed), 1), 1+seed*7%40
			all := trial.Enumerate(m)
			slices.SortFunc(all, func(a, b trial.Outcome) int { return trial.Compare(m, a.Values, b.Values) })
			points := mustSolve(t, m, on(Options{Top: count, Threads: 1 + seed%3})).Points
			if len(points) != min(count, len(all)) {
				t.Fatalf("seed %d: %d of %d solutions, want %d", seed, len(points), len(all), count)
			}
			unlisted := map[string]bool{}
			for _, o := range all {
				unlisted[fmt.Sprint(o.Values, []model.Solution{o.Solution})] = true
			}
			for n, p := range points {
				key := fmt.Sprint(p.Values, p.Solutions)
				if !unlisted[key] || !p.Proven || trial.Compare(m, p.Values, all[n].Values) != 0 {
					t.Errorf("seed %d: place %d has %s, want a new solution worth %v", seed, n+1, key, all[n].Values)
				}
				delete(unlisted, key)
			}
		}
	})
}

// maximaCoveredBy reports whether each point has a stand-in within got.Within, with all objectives maximised.
func (tr *truth) maximaCoveredBy(got *Front) bool {
	return !slices.ContainsFunc(tr.front.Points, func(p Point) bool {
		return !slices.ContainsFunc(got.Points, func(q Point) bool {
			for i, slack := range got.Within {
				if q.Values[i].Add(slack).Cmp(p.Values[i]) < 0 {
					return false
				}
			}
			return true
		})
	})
}

func TestAStoppedRunIsPartialAndTruthful(t *testing.T) {
	tr := newTruth(t, trial.Knapsack(2, 12, 3))
	for _, way := range ways {
		way.options.Threads = 1
		total := mustSolve(t, tr.model, way.options).Stats.Subproblems
		for stop := 1; stop < total; stop += 1 + total/12 {
			ctx, cancel := context.WithCancel(t.Context())
			options, count := way.options, 0
			options.Log = func(Subproblem) {
				if count++; count == stop {
					cancel()
				}
			}
			front, err := Solve(ctx, tr.model, options)
			cancel()
			if err != nil || front.Status != Partial || len(front.Points) == 0 {
				t.Fatalf("%s after %d of %d: %+v, %v", way.name, stop, total, front, err)
			}
			if front.Within != nil && (options.Within == nil || !tr.maximaCoveredBy(front)) {
				t.Errorf("%s after %d: the tolerance %v does not hold", way.name, stop, front.Within)
			}
			for _, p := range front.Points {
				p.Solutions, p.MoreSolutions = p.Solutions[:1], false
				if err := tr.faultOfPoint(p, Options{}); p.Proven && err != nil {
					t.Errorf("%s after %d: %v: %v", way.name, stop, p.Values, err)
				}
			}
		}
	}
}

// The methods give the same points, so only what they ask of the solver tells them apart.
func TestEachMethodAsksItsOwnSubproblems(t *testing.T) {
	asked := map[string]Method{}
	for _, method := range Methods() {
		questions, boxed := "", false
		mustSolve(t, trial.Knapsack(2, 16, 3), Options{Method: method, Threads: 1, Log: func(s Subproblem) {
			questions += fmt.Sprintln(s.Weights, s.Lower, s.Upper)
			boxed = boxed || !slices.ContainsFunc(slices.Concat(s.Lower, s.Upper), model.Number.IsInf)
		}})
		if other, seen := asked[questions]; seen {
			t.Errorf("%s asks what %s does", method, other)
		}
		asked[questions] = method
		if boxed != (method == MethodBoxes) {
			t.Errorf("%s bounds every objective on both sides: %t", method, boxed)
		}
	}
}
