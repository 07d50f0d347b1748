package mip

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/ecofront/ecofront/engine/internal/highs"
	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func open(t *testing.T, m *model.Model) *Solver {
	t.Helper()
	_, s := openAny(t, m, Forced{})
	return s.(*Solver)
}

// openAny also takes a model that presolve proves infeasible.
func openAny(t testing.TB, m *model.Model, form Forced) (*program.Program, solver.Solver) {
	t.Helper()
	p, err := program.Compile(m)
	if err != nil {
		t.Fatal(err)
	}
	s, err := Open(p, Settings{Patient: true, Forced: form})
	if err != nil {
		t.Fatal(err)
	}
	return p, s
}

func weighted(r solver.Request, c *program.Candidate) (sum float64) {
	for i, w := range r.Weights {
		sum += w * c.Scaled[i].Float64()
	}
	return sum
}

// compareWithEnumeration puts a series of random requests to a warm solver of each form, in turn with cuts.
func compareWithEnumeration(t *testing.T, m *model.Model, seed uint64) {
	t.Helper()
	for _, form := range [][]Forced{{forms[0], forms[2]}, {forms[1], forms[3]}}[seed/4%2] {
		compareFormWithEnumeration(t, m, seed, form)
	}
}

var forms = []Forced{{Form: simplex.Dense}, {Form: simplex.Sparse}, {Form: simplex.Sparse, Cuts: true}, {Cuts: true}}

func compareFormWithEnumeration(t *testing.T, m *model.Model, seed uint64, form Forced) {
	t.Helper()
	p, s := openAny(t, m, form)
	random := rand.New(rand.NewPCG(seed, 7))
	var all []*program.Candidate
	for _, o := range trial.Enumerate(m) {
		c, _ := p.Check(o.Solution)
		all = append(all, c)
	}
	for range 12 {
		r := randomRequest(random, len(m.Objectives), all)
		want, got := math.Inf(1), math.Inf(1)
		for _, c := range all {
			if r.Admits(p, c) {
				want = min(want, weighted(r, c))
			}
		}
		result, err := s.Solve(t.Context(), r)
		if result.Status == solver.Optimal && r.Admits(p, result.Best) {
			got = weighted(r, result.Best)
		}
		if err != nil || got != want {
			t.Fatalf("seed %d, form %v, %+v: got %v, %v; want %v\n%s", seed, form, r, got, err, want, trial.Describe(m))
		}
	}
}

// randomRequest puts the bounds at or next to values that occur, where rounding would tell.
func randomRequest(random *rand.Rand, k int, all []*program.Candidate) solver.Request {
	var r solver.Request
	for i := range k {
		lower, upper := math.Inf(-1), math.Inf(1)
		if len(all) > 0 && random.IntN(4) > 0 {
			upper = float64(all[random.IntN(len(all))].Point[i] - random.Int64N(2))
		}
		if len(all) > 0 && random.IntN(6) == 0 {
			lower = float64(all[random.IntN(len(all))].Point[i] + random.Int64N(2))
		}
		r.Weights = append(r.Weights, []float64{0, 0, 1, 1, 7, -2}[random.IntN(6)])
		r.Lower, r.Upper = append(r.Lower, lower), append(r.Upper, upper)
	}
	return r
}

func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(300) {
		compareWithEnumeration(t, trial.Random(seed, 1+int(seed%4)), seed)
	}
}

// Short rows over binaries are what presolve rewrites.
func TestPresolveKeepsEverySolution(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 8))
		m := trial.Knapsack(seed, 8, 2)
		m.Rows, m.Variables[0].Upper = nil, model.Int(1+random.Int64N(3))
		for range 3 + random.IntN(8) {
			row := model.Row{Lower: model.Inf(-1), Upper: model.Int(random.Int64N(3))}
			for _, j := range random.Perm(8)[:2+random.IntN(3)] {
				row.Terms = append(row.Terms,
					model.Term{Variable: j, Coefficient: model.Int([]int64{1, 1, 1, -1, -1, 2, -2, 3, -9}[random.IntN(9)])})
			}
			m.Rows = append(m.Rows, row)
		}
		compareWithEnumeration(t, m, seed)
	}
}

func TestPresolveTightensALinearisedProduct(t *testing.T) {
	// x1 or x2, x3 or x4, and x5, x6 for the products x1·x3 and x1·x4.
	s := open(t,
		trial.Parse(
			"int 0 1 * 6; max 0 0 0 0 1 1; 1 1 = 1; 0 0 1 1 = 1; -1 0 -1 0 2 0 <= 0; -1 0 0 -1 0 2 <= 0; 2 0 0 0 0 0 <= 3"))
	var rows []string
	for _, row := range presolve(s.tight).rows {
		rows = append(rows, fmt.Sprint(row.Index, row.Value, row.Upper))
	}
	if text := strings.Join(rows, "\n"); !strings.Contains(text, "[0 4 5] [-1 1 1] 0") || strings.Contains(text, " 2] 0") {
		t.Errorf("want x5 + x6 ≤ x1 in place of the weak rows, got\n%s", text)
	}
}

// randomMixed returns a model with continuous, free and unbounded columns, too large to enumerate.
func randomMixed(seed uint64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 9))
	kinds := []string{"real 0 inf", "real -inf inf", "real -2.5 4", "real -inf 3", "real 0 10", "int 0 1", "int 0 1",
		"int -3 12"}
	kinds = kinds[:[]int{5, 8, 8}[seed%3]]
	n := 4 + random.IntN(14)
	var text strings.Builder
	for range n {
		fmt.Fprintln(&text, kinds[random.IntN(len(kinds))])
	}
	sum := func() (words string) {
		for range n {
			words += fmt.Sprint(float64(random.IntN(19)-9)*[]float64{0, 1, 1, 0.25}[random.IntN(4)], " ")
		}
		return words
	}
	fmt.Fprintf(&text, "min %s\nmax %s\n", sum(), sum())
	for range n/2 + random.IntN(n) {
		fmt.Fprintln(&text, sum(), []string{"<= 20", "<= 7", "<= 0", ">= -15", ">= -30", "= 1"}[random.IntN(6)])
	}
	return trial.Parse(text.String())
}

func TestMixedModelsAgreeWithHighs(t *testing.T) {
	trial.NeedHighs(t, highs.Available())
	for seed := range uint64(40) {
		p, s := openAny(t, randomMixed(seed), forms[seed%4])
		other, err := highs.Open(p, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, weights := range [][]float64{{1, 0}, {0, 1}, {0.3, 0.7}} {
			r := solver.Request{Weights: weights}
			got, err := s.Solve(t.Context(), r)
			want, wantErr := other.Solve(t.Context(), r)
			if err != nil || wantErr != nil || got.Status != want.Status ||
				got.Best != nil && math.Abs(weighted(r, got.Best)-weighted(r, want.Best)) > 1e-6 {
				t.Errorf("seed %d, weights %v: got %+v, %v; HiGHS has %+v, %v", seed, weights, got, err, want, wantErr)
			}
		}
		other.Close()
	}
}

// fixedCharge returns a model in which a supplier may deliver only if it is switched on, by a
// row whose coefficient is up to ten million times larger than it need be.
func fixedCharge(seed uint64) *model.Model {
	const suppliers = 4
	random := rand.New(rand.NewPCG(seed, 10))
	m := trial.Parse(fmt.Sprintf("int 0 1 * %d; real 0 inf * %[1]d; min; >= 70", suppliers))
	term := func(j int, c float64) model.Term { return model.Term{Variable: j, Coefficient: model.Float(c)} }
	for on := range suppliers {
		amount := suppliers + on
		m.Objectives[0].Terms = append(m.Objectives[0].Terms, term(on, float64(100+random.IntN(900))),
			term(amount, float64(1+random.IntN(40))))
		m.Rows[0].Terms = append(m.Rows[0].Terms, term(amount, float64(90+random.IntN(11))/100))
		m.Rows = append(m.Rows,
			model.Row{Lower: model.Inf(-1), Terms: []model.Term{term(amount, 1), term(on, -math.Pow10(2+random.IntN(10)))}})
	}
	return m
}

func TestLargeCoefficientsDoNotSwitchAnythingOnForFree(t *testing.T) {
	for seed := range uint64(200) {
		m := fixedCharge(seed)
		want := model.Inf(1) // without capacities, one supplier delivers all
		for n, yield := range m.Rows[0].Terms {
			fixed, unit := m.Objectives[0].Terms[2*n].Coefficient, m.Objectives[0].Terms[2*n+1].Coefficient
			if cost := fixed.Add(unit.Mul(m.Rows[0].Lower).Div(yield.Coefficient)); cost.Cmp(want) < 0 {
				want = cost
			}
		}
		_, s := openAny(t, m, forms[seed%4])
		got, err := s.Solve(t.Context(), solver.Request{Weights: []float64{1}})
		if err != nil || got.Best == nil || got.Best.Scaled[0].Cmp(want) != 0 {
			t.Errorf("seed %d: got %+v, %v; want %v", seed, got.Best, err, want)
		}
	}
}

func TestMadeUpCutoffsFindTheSameOptimum(t *testing.T) {
	for seed := range uint64(20) {
		s := open(t, trial.Knapsack(seed, 25, 1))
		r := solver.Request{Weights: []float64{1}}
		want, _ := s.Solve(t.Context(), r)
		g := newGoal(s.program, r)
		s.solveRoot(g)
		floor := s.root.Objective()
		if done, err := s.raiseCutoff(g, &floor, g.scale, limits{nodes: 1e6, cells: firstCells}); !done || err != nil ||
			g.best.Point[0] != want.Best.Point[0] {
			t.Fatalf("seed %d: got %v, %v, %v; want %v", seed, g.best, done, err, want.Best.Point)
		}
	}
}

func TestAHardSubproblemGivesNoVerdict(t *testing.T) {
	s := open(t, trial.MarketSplit())
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if result, err := s.Solve(ctx, solver.Request{Weights: []float64{1, 0}}); !errors.Is(err, context.DeadlineExceeded) ||
		result.Status != 0 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAHardSubproblemSettlesWithinItsGap(t *testing.T) {
	const gap = 65
	near := 0
	for seed := range uint64(20) {
		m := trial.Knapsack(seed, 12, 1)
		m.Objectives[0].Terms = append(m.Objectives[0].Terms,
			model.Term{Variable: m.AddVariable(model.Variable{Name: "amount", Upper: model.Int(1)}), Coefficient: model.Int(1)})
		p, err := program.Compile(m)
		if err != nil {
			t.Fatal(err)
		}
		solve := func(budget int64) solver.Result {
			s, _ := newSolver(p, p.Tight(), Settings{Patient: true}, 0).(*Solver)
			s.search.budget = budget
			result, err := s.Solve(t.Context(), solver.Request{Weights: []float64{1}, Gap: gap})
			if err != nil {
				t.Fatal(err)
			}
			return result
		}
		easy, hard := solve(budget), solve(0)
		behind := hard.Best.Scaled[0].Sub(easy.Best.Scaled[0]).Float64()
		if easy.Near || behind < 0 || behind > gap || behind > 0 && !hard.Near {
			t.Errorf("seed %d: %v behind, with %+v and %+v", seed, behind, easy, hard)
		}
		if behind > 0 {
			near++
		}
	}
	if near == 0 {
		t.Error("no subproblem used its gap")
	}
}
