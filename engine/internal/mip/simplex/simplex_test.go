package simplex

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// randomTableau returns a problem whose first row is the objective, with all kinds of bounds.
func randomTableau(random *rand.Rand, boxed bool, form Form) *LP {
	columns, height := 2+random.IntN(6), 2+random.IntN(5)
	var lower, upper []float64
	for v := range columns + height {
		l := random.Float64()*4 - 3
		u := l + random.Float64()*6
		if kind := random.IntN(6); v == columns || kind == 0 && !boxed {
			l, u = math.Inf(-1), math.Inf(1)
		} else if kind == 1 && !boxed {
			u = math.Inf(1)
		}
		lower, upper = append(lower, l), append(upper, u)
	}
	rows := make([]Row, height)
	for i := range rows {
		for j := range columns {
			if i == 0 || random.IntN(4) > 0 {
				rows[i].Index, rows[i].Value = append(rows[i].Index, Variable(j)), append(rows[i].Value, random.NormFloat64())
			}
		}
	}
	rows[0].Weight = 1
	return New(NewProblem(rows, lower, upper), lower, upper, NewWorkspace(form))
}

// byGonum solves the same problem with gonum's simplex.
func byGonum(t *LP) (optimum float64, err error) {
	defer func() {
		if recover() != nil {
			err = lp.ErrSingular
		}
	}()
	columns := len(t.Origin)
	var g, h []float64
	dense := func(v int) []float64 {
		a := make([]float64, columns)
		if v < columns {
			a[v] = 1
			return a
		}
		for n, j := range t.Rows[v-columns].Index {
			a[j] = t.Rows[v-columns].Value[n]
		}
		return a
	}
	for v := range t.Lower {
		for n, bound := range []float64{min(t.Upper[v], 1e6), max(t.Lower[v], -1e6)} {
			sign := float64(1 - 2*n)
			for _, a := range dense(v) {
				g = append(g, sign*a)
			}
			h = append(h, sign*bound)
		}
	}
	c, a, b := lp.Convert(dense(columns), mat.NewDense(len(h), columns, g), h, nil, nil)
	optimum, _, err = lp.Simplex(c, a, b, 1e-9, nil)
	return optimum, err
}

func inEachForm(t *testing.T, test func(*testing.T, Form)) {
	t.Run("dense", func(t *testing.T) { test(t, Dense) })
	t.Run("sparse", func(t *testing.T) { test(t, Sparse) })
}

func TestOptimiseAgreesWithGonum(t *testing.T) { inEachForm(t, optimiseAgreesWithGonum) }

func optimiseAgreesWithGonum(t *testing.T, form Form) {
	random := rand.New(rand.NewPCG(5, 5))
	seen := map[Status]int{}
	for round := range 300 {
		tableau := randomTableau(random, false, form)
		want, err := byGonum(tableau)
		status, step := tableau.Optimise(math.Inf(1))
		var agree bool
		switch {
		case errors.Is(err, lp.ErrInfeasible):
			agree = status == Infeasible && tableau.Refute(status, step, 0)
		case err != nil:
			continue // gonum gave up
		case want < -1e4: // held only by the made-up bounds
			agree = status == Unbounded
		default:
			bound, _ := tableau.Bound()
			agree = status == Optimal && math.Abs(tableau.Objective()-want) < 1e-6 && math.Abs(bound-want) < 1e-6
		}
		if seen[status]++; !agree {
			t.Fatalf("round %d: status %d at %v; gonum has %v, %v", round, status, tableau.Objective(), want, err)
		}
	}
	if min(seen[Optimal], seen[Infeasible], seen[Unbounded]) < 5 {
		t.Errorf("the problems are too alike: %v", seen)
	}
}

func TestProofsHoldWhenCorrupted(t *testing.T) { inEachForm(t, proofsHoldWhenCorrupted) }

func proofsHoldWhenCorrupted(t *testing.T, form Form) {
	random := rand.New(rand.NewPCG(6, 6))
	tried := 0
	for round := range 500 {
		tableau := randomTableau(random, true, form)
		if status, _ := tableau.Optimise(math.Inf(1)); status != Optimal {
			continue
		}
		tried++
		optimum := tableau.Objective()
		for _, cells := range [][]float64{tableau.dense.cell, tableau.revised.reduced} {
			for n := range cells {
				cells[n] += random.NormFloat64() * math.Pow10(-round%8)
			}
		}
		step := Step{row: rowIndex(random.IntN(len(tableau.Rows))), length: random.NormFloat64()}
		if bound, _ := tableau.Bound(); bound > optimum+1e-9 || tableau.Refute(Infeasible, step, 0) ||
			tableau.Refute(CutOff, step, optimum+1e-9) {
			t.Fatalf("round %d: a problem with the optimum %v was refuted; the bound is %v", round, optimum, bound)
		}
		tableau.Refactor()
		if bound, _ := tableau.Bound(); math.Abs(bound-optimum) > 1e-8 {
			t.Fatalf("round %d: after refactorising the bound is %v, want %v", round, bound, optimum)
		}
	}
	if tried < 100 {
		t.Errorf("only %d problems were feasible", tried)
	}
}
