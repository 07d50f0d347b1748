package method

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/highs"
	"github.com/ecofront/ecofront/engine/internal/mip"
	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

type hullMethod func(context.Context, *Run) (Outcome, error)

func openPatient(p *program.Program) (solver.Solver, error) {
	return mip.Open(p, mip.Settings{Patient: true})
}

// onBothSolvers runs a test with each solver; the slower one gets a tenth of the seeds.
func onBothSolvers(t *testing.T, seeds uint64, test func(t *testing.T, open solver.Open, seeds uint64)) {
	t.Run("builtin", func(t *testing.T) { test(t, openPatient, seeds) })
	t.Run("highs", func(t *testing.T) {
		trial.NeedHighs(t, highs.Available())
		test(t, func(p *program.Program) (solver.Solver, error) { return highs.Open(p, nil) }, seeds/10)
	})
}

// hull is an outcome in the user's values, with sorted points.
type hull struct {
	points, proven, rays [][]model.Number
	unbounded            bool
	notes                []string
}

func findHull(t testing.TB, find hullMethod, m *model.Model, open solver.Open, threads int) (hull, error) {
	t.Helper()
	p, err := program.Compile(m)
	if err != nil {
		t.Fatal(err)
	}
	run := NewRun(p, open, threads)
	defer run.Close()
	outcome, err := find(t.Context(), run)
	slices.SortFunc(outcome.Points, func(a, b Found) int { return compareVectors(a.Scaled, b.Scaled) })
	h := hull{rays: outcome.Rays, unbounded: outcome.Unbounded, notes: outcome.Notes}
	for _, f := range outcome.Points {
		if h.points = append(h.points, p.Values(f.Candidate)); f.Proven {
			h.proven = append(h.proven, p.Values(f.Candidate))
		}
	}
	return h, err
}

func mustFindHull(t testing.TB, find hullMethod, m *model.Model, open solver.Open, threads int) hull {
	t.Helper()
	h, err := findHull(t, find, m, open, threads)
	if err != nil || len(h.proven) != len(h.points) {
		t.Fatalf("%d of %d points proven, error %v, for\n%s", len(h.proven), len(h.points), err, trial.Describe(m))
	}
	return h
}

// enumeratedHull returns the points of the enumerated front that have at least the given support.
func enumeratedHull(m *model.Model, least pareto.Support) (points [][]model.Number) {
	front := trial.Front(m)
	if len(front) == 0 {
		return nil
	}
	var senses []model.Sense
	for _, o := range m.Objectives {
		senses = append(senses, o.Sense)
	}
	for n, support := range pareto.NewFront(front, senses).Support() {
		if support >= least {
			points = append(points, front[n])
		}
	}
	return points
}

func compareHulls(t *testing.T, m *model.Model, open solver.Open, threads int) {
	t.Helper()
	for least, find := range map[pareto.Support]hullMethod{pareto.Extreme: Extreme, pareto.Supported: Supported} {
		got, want := mustFindHull(t, find, m, open, threads).points, enumeratedHull(m, least)
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("support %d:\n got %v\nwant %v\nfor %s", least, got, want, trial.Describe(m))
		}
	}
}

func TestHullOfIntegerModelsEqualsEnumeration(t *testing.T) {
	onBothSolvers(t, 70, func(t *testing.T, open solver.Open, seeds uint64) {
		for seed := range seeds {
			compareHulls(t, trial.Random(seed, 1+int(seed%3+seed/35)), open, 1+int(seed%2))
		}
	})
}

func TestHullWithManyObjectivesEqualsEnumeration(t *testing.T) {
	for objectives := 4; objectives <= 6; objectives++ {
		compareHulls(t, trial.Knapsack(1, 9, objectives), openPatient, 2)
	}
}

// With rounded weights alone, the solver could not tell the middle point from the two ends.
func TestPointAHairFromAFacetIsPlacedExactly(t *testing.T) {
	// Consecutive Fibonacci numbers span triangles of area ½, with the middle point on either side.
	for a, b := 6765, 10946; a < 1e7; a, b = b, a+b {
		for _, text := range []string{
			fmt.Sprintf("min 0 %d %d; min %d %d 0", a, a+b, a+2*b, a+b),
			fmt.Sprintf("min 0 %d %d; min %d %d 0", b, a+b, a+2*b, b),
		} {
			compareHulls(t, trial.Parse("int 0 1 * 3; 1 1 1 = 1; "+text), openPatient, 1)
		}
	}
}

func TestSupportedPointsFillAFlatFront(t *testing.T) {
	h := mustFindHull(t, Supported, trial.Parse("int 0 9 * 3; 1 1 1 = 9; min 1 0 0; min 0 1 0; min 0 0 1"), openPatient, 2)
	if len(h.points) != 55 {
		t.Errorf("got %d points, want all 55 of the triangle", len(h.points))
	}
}

func TestVerticesAndRays(t *testing.T) {
	cases := []struct{ name, model, points, rays string }{
		{"nondominated ray", "real 0 inf; real -inf inf; min 1 0; min 0 1; 3 2 >= 8; 1 4 >= 6", "[[0 4] [2 1]]", "[[4 -1]]"},
		{"both objectives unbounded", "real -inf inf * 2; min 1 0; min 0 1; 2 1 >= 3; 1 3 >= 4", "[[1 1]]",
			"[[-1 2] [3 -1]]"},
		{"only a narrow range of weights is bounded", "real -inf inf * 2; min 1 0; min 0 1; 1000 1 >= 0; 1001 1 >= 0",
			"[[0 0]]", "[[-1 1001] [1 -1000]]"},
		{"dominated ray", "real 0 inf * 2; min 1 0; min 0 1; 1 1 >= 2", "[[0 2] [2 0]]", "[]"},
		{"weakly nondominated vertices", "real 0 1 * 3; min 1 0 0; min 0 1 0; min 0 0 1; 1 1 0 >= 1", "[[0 1 0] [1 0 0]]",
			"[]"},
		{"integer ray", "int 0 inf * 2; min 1 0; min 0 -1; -1 2 <= 1", "[[0 0] [1 -1]]", "[[2 -1]]"},
		{"mixed integer", "int 0 1; real 0 4 * 2; min 1 1 0; min 1 0 1; 3 1 1 >= 4; 3 1 3 >= 4", "[[0 4] [1 2] [2 1] [4 0]]",
			"[]"},
		{"one objective", "real 0 3; max 2", "[[6]]", "[]"},
		{"constant objectives", "real 0 3; min 0; min 0", "[[0 0]]", "[]"},
		{"infeasible", "real 0 1 * 2; min 1 0; min 0 1; 1 1 >= 3", "[]", "[]"},
		{"ideal ray", "real 0 inf; min -1; min -2", "[]", "[[-1 -2]]"},
		{"ideal ray that leaves one objective alone", "real 0 inf; min -1; min 0", "[]", "[[-1 0]]"},
	}
	onBothSolvers(t, 0, func(t *testing.T, open solver.Open, _ uint64) {
		for _, c := range cases {
			h := mustFindHull(t, Extreme, trial.Parse(c.model), open, 2)
			if fmt.Sprint(h.points) != c.points || fmt.Sprint(h.rays) != c.rays ||
				h.unbounded != strings.HasPrefix(c.name, "ideal") {
				t.Errorf("%s: got %+v, want the points %s and the rays %s", c.name, h, c.points, c.rays)
			}
		}
	})
}

func TestSupportedPointsAlongARayAreUnbounded(t *testing.T) {
	if h := mustFindHull(t, Supported, trial.Parse("int 0 inf; min 1; max 1"), openPatient, 1); !h.unbounded ||
		len(h.rays) == 0 {
		t.Errorf("got %+v, want an unbounded outcome with rays", h)
	}
}

// goldfarbCube returns the program of Theorem 2.18 with ε = 1/3 and γ = 1/13.
func goldfarbCube(n int) *model.Model {
	row := func(last int, coefficients ...string) string {
		padded := append(slices.Repeat([]string{"0"}, n), coefficients...)
		return strings.Join(padded[len(padded)-last:], " ")
	}
	text := fmt.Sprintf("real 0 1; real -inf inf * %d; max %s; max %s", n-1, row(n-1, "1"), row(n, "1"))
	for i := 2; i <= n; i++ {
		text += fmt.Sprintf("; %s >= 0; %s <= 1", row(i, "1/39", "-1/3", "1"), row(i, "-1/39", "1/3", "1"))
	}
	return trial.Parse(text)
}

func TestGoldfarbCubeHasExponentiallyManyVertices(t *testing.T) {
	onBothSolvers(t, 0, func(t *testing.T, open solver.Open, _ uint64) {
		for n := 2; n <= 8; n++ {
			if got, want := len(mustFindHull(t, Extreme, goldfarbCube(n), open, 2).points), 1<<(n-1); got != want {
				t.Errorf("n = %d: got %d vertices, want %d", n, got, want)
			}
		}
	})
}

func TestVerticesBeyondTheSolversDigitsGetANote(t *testing.T) {
	for n, want := range map[int]bool{6: false, 9: true} {
		if h := mustFindHull(t, Extreme, goldfarbCube(n), openPatient, 1); slices.Contains(h.notes, fineNote) != want {
			t.Errorf("n = %d: got %d vertices and the notes %q", n, len(h.points), h.notes)
		}
	}
}

// randomLinearProgram has small whole numbers, so that it is often degenerate or unbounded.
func randomLinearProgram(seed uint64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 7))
	n := 2 + random.IntN(5)
	sum := func(lowest int) (text string) {
		for range n {
			text += fmt.Sprint(lowest+random.IntN(6), " ")
		}
		return text
	}
	text := fmt.Sprint("real 0 inf * ", n)
	for range 2 + random.IntN(4) {
		text += "; min " + sum(-2)
	}
	for range 1 + random.IntN(5) {
		text += fmt.Sprint("; ", sum(-random.IntN(3)), []string{"<= ", ">= "}[random.IntN(2)], random.IntN(7))
	}
	return trial.Parse(text)
}

// imageGenerators returns the images (y, 1) of all vertices and (q, 0) of all extreme rays of a
// randomLinearProgram's domain, without a solver.
func imageGenerators(t *testing.T, m *model.Model) (generators [][]model.Number, feasible bool) {
	n := len(m.Variables)
	dense := func(terms []model.Term, sign int64, constant model.Number) []model.Number {
		v := append(make([]model.Number, n), constant)
		for _, term := range terms {
			v[term.Variable] = term.Coefficient.Mul(model.Int(sign))
		}
		return v
	}
	domain := polyhedron.NewCone(n+1, n+1)
	for _, r := range m.Rows {
		normal := dense(r.Terms, 1, r.Lower.Neg())
		if r.Lower.IsInf() {
			normal = dense(r.Terms, -1, r.Upper)
		}
		if _, err := domain.Cut(t.Context(), normal); err != nil {
			t.Fatal(err)
		}
	}
	for _, r := range domain.Rays() {
		x := r.Direction()
		var image []model.Number
		for _, o := range m.Objectives {
			image = append(image, polyhedron.Dot(dense(o.Terms, 1, o.Constant), x))
		}
		generators, feasible = append(generators, append(image, x[n])), feasible || x[n].Sign() > 0
	}
	return generators, feasible
}

// generated reports whether v is a nonnegative combination of the generators, made worse in any
// objectives. By Farkas' lemma it is unless some (w, a⁺, a⁻) ≥ 0 separates it from them.
func generated(v []model.Number, generators [][]model.Number) bool {
	split := func(g []model.Number) []model.Number { return append(slices.Clone(g), g[len(g)-1].Neg()) }
	demands := []polyhedron.Demand{{Normal: plusMultiple(make([]model.Number, len(v)+1), model.Int(-1), split(v)),
		Least: model.Int(1)}}
	for _, g := range generators {
		demands = append(demands, polyhedron.Demand{Normal: split(g)})
	}
	_, separated := polyhedron.Satisfy(len(v)+1, func(w []model.Number, denominator model.Number) *polyhedron.Demand {
		for _, d := range demands {
			if polyhedron.Dot(w, d.Normal).Cmp(d.Least.Mul(denominator)) < 0 {
				return &d
			}
		}
		return nil
	})
	return !separated
}

func (h hull) generators() (generators [][]model.Number) {
	for _, y := range h.points {
		generators = append(generators, append(slices.Clone(y), model.Int(1)))
	}
	for _, q := range h.rays {
		generators = append(generators, append(slices.Clone(q), model.Int(0)))
	}
	return generators
}

// faultOfLinearHull says how h differs from the least set that generates the image, if it does.
func faultOfLinearHull(h hull, image [][]model.Number) string {
	found := h.generators()
	for n, g := range found {
		if !generated(g, image) {
			return fmt.Sprint(g, " is not feasible")
		}
		if generated(g, slices.Delete(slices.Clone(found), n, n+1)) {
			return fmt.Sprint(g, " is redundant")
		}
	}
	if h.unbounded {
		if len(h.rays) != 1 || slices.MaxFunc(h.rays[0], model.Number.Cmp).Sign() > 0 {
			return "there is no ideal ray"
		}
		return ""
	}
	for _, g := range image {
		if !generated(g, found) {
			return fmt.Sprint(g, " is missing")
		}
	}
	return ""
}

func TestHullOfLinearProgramsEqualsVertexEnumeration(t *testing.T) {
	onBothSolvers(t, 300, func(t *testing.T, open solver.Open, seeds uint64) {
		kinds := map[[3]bool]bool{}
		for seed := range seeds {
			m := randomLinearProgram(seed)
			h := mustFindHull(t, Extreme, m, open, 1+int(seed%2))
			image, feasible := imageGenerators(t, m)
			if !feasible {
				image = nil
			}
			if fault := faultOfLinearHull(h, image); fault != "" {
				t.Fatalf("seed %d: %s in %+v for\n%s", seed, fault, h, trial.Describe(m))
			}
			kinds[[3]bool{feasible, len(h.rays) > 0, h.unbounded}] = true
		}
		if len(kinds) != 4 {
			t.Errorf("the programs should be infeasible, bounded, with rays and with an ideal ray, but were only %v", kinds)
		}
	})
}

func TestFrontThatIsALine(t *testing.T) {
	h := mustFindHull(t, Extreme, trial.Parse("real -inf inf; min 1; min -3"), openPatient, 1)
	if len(h.points) != 1 || fmt.Sprint(h.rays) != "[[-1 3] [1 -3]]" {
		t.Errorf("got %+v, want one point and both directions", h)
	}
}

// tiringSolver fails once the calls that it shares with its siblings are used up.
type tiringSolver struct {
	solver.Solver
	calls *atomic.Int64
}

var errTired = errors.New("tired")

func (s tiringSolver) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	if s.calls.Add(-1) < 0 {
		return solver.Result{}, errTired
	}
	return s.Solver.Solve(ctx, r)
}

func TestPartialHullIsTruthful(t *testing.T) {
	m := trial.Knapsack(3, 11, 3)
	front := trial.Front(m)
	for _, find := range []hullMethod{Extreme, Supported} {
		complete, mostProven := mustFindHull(t, find, m, openPatient, 1), 0
		for allowed := int64(0); ; allowed++ {
			var calls atomic.Int64
			calls.Store(allowed)
			h, err := findHull(t, find, m, func(p *program.Program) (solver.Solver, error) {
				s, err := openPatient(p)
				return tiringSolver{s, &calls}, err
			}, 2)
			if (err == nil) != (calls.Load() >= 0) || err == nil && len(h.points) != len(complete.points) {
				t.Fatalf("after %d calls: %d points, error %v", allowed, len(h.points), err)
			}
			for _, y := range h.proven {
				if !slices.ContainsFunc(front, func(z []model.Number) bool { return compareVectors(y, z) == 0 }) {
					t.Fatalf("after %d calls %v is called proven, but is dominated", allowed, y)
				}
			}
			if err == nil {
				break
			}
			mostProven = max(mostProven, len(h.proven))
		}
		if mostProven < len(complete.points)/2 {
			t.Errorf("partial outcomes prove at most %d of %d points", mostProven, len(complete.points))
		}
	}
}

// BenchmarkHull solves an assignment problem of the largest size and kind in the thesis.
func BenchmarkHull(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	costs := make([][]int64, 3)
	for i := range costs {
		for range 50 * 50 {
			costs[i] = append(costs[i], 1+random.Int64N(20))
		}
	}
	m := trial.Assignment(costs...)
	for name, find := range map[string]hullMethod{"extreme": Extreme, "supported": Supported} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(mustFindHull(b, find, m, openPatient, 2).points)), "points")
			}
		})
	}
}
