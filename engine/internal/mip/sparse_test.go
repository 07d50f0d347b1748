package mip

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func term(j, coefficient int) model.Term {
	return model.Term{Variable: j, Coefficient: model.Int(int64(coefficient))}
}

func addColumn(m *model.Model, upper model.Number, integer bool, costs ...int) int {
	j := len(m.Variables)
	m.Variables = append(m.Variables, model.Variable{Upper: upper, Integer: integer})
	for i, c := range costs {
		m.Objectives[i].Terms = append(m.Objectives[i].Terms, term(j, c))
	}
	return j
}

func twoObjectives() *model.Model {
	return &model.Model{Objectives: []model.Objective{{Sense: model.Min}, {Sense: model.Min}}}
}

// assignment has few different costs, and so many ties.
func assignment(seed uint64, size int, costs int64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 11))
	var first, second []int64
	for range size * size {
		first, second = append(first, random.Int64N(costs)), append(second, random.Int64N(costs))
	}
	return trial.Assignment(first, second)
}

// plants opens sites with a capacity, and has a row for each site and customer.
func plants(seed uint64, sites, customers int) *model.Model {
	random, m := rand.New(rand.NewPCG(seed, 12)), twoObjectives()
	for range sites {
		open := addColumn(m, model.Int(1), true, 3000+random.IntN(8000), 1000+random.IntN(6000))
		capacity := (200 + random.IntN(250)) * customers / sites
		m.Rows = append(m.Rows, model.Row{Lower: model.Inf(-1), Terms: []model.Term{term(open, -capacity)}})
	}
	for range customers {
		demand := 20 + random.IntN(160)
		served := model.Row{Lower: model.Int(int64(demand)), Upper: model.Int(int64(demand))}
		for site := range sites {
			j := addColumn(m, model.Inf(1), false, 20+random.IntN(80), 20+random.IntN(100))
			served.Terms, m.Rows[site].Terms = append(served.Terms, term(j, 1)), append(m.Rows[site].Terms, term(j, 1))
			m.Rows = append(m.Rows, model.Row{Lower: model.Inf(-1), Terms: []model.Term{term(site, -demand), term(j, 1)}})
		}
		m.Rows = append(m.Rows, served)
	}
	return m
}

// cone is a linear program whose rows all meet in the origin, where a simplex method stalls.
func cone(seed uint64, rows, columns int) *model.Model {
	random, m := rand.New(rand.NewPCG(seed, 13)), twoObjectives()
	m.Rows = make([]model.Row, rows+1)
	m.Rows[rows].Upper = model.Int(100)
	for range columns {
		j := addColumn(m, model.Inf(1), false, random.IntN(3)-1, random.IntN(3)-1)
		for _, i := range random.Perm(rows)[:4] {
			m.Rows[i].Terms = append(m.Rows[i].Terms, term(j, 1-2*random.IntN(2)))
		}
		m.Rows[rows].Terms = append(m.Rows[rows].Terms, term(j, 1))
	}
	return m
}

// compareForms puts sums, and single objectives under a limit, to a warm solver of each form. The dense
// one shares no pivot with the sparse one, and has no cores or cuts. It returns the sparse one.
func compareForms(t *testing.T, m *model.Model, seed uint64, requests int, cuts bool) *Solver {
	t.Helper()
	_, dense := openAny(t, m, Forced{Form: simplex.Dense})
	dense.(*Solver).cutting.after = math.MaxInt64
	_, sparse := openAny(t, m, Forced{Form: simplex.Sparse, Cuts: cuts})
	random := rand.New(rand.NewPCG(seed, 14))
	limit := math.Inf(1)
	for n := range requests {
		r := solver.Request{Weights: []float64{float64(1 + random.IntN(9)), float64(1 + random.IntN(9))}}
		if n%3 > 0 {
			r.Weights[1], r.Upper = float64(n%3-1), []float64{math.Inf(1), limit}
		}
		want, wantErr := dense.Solve(t.Context(), r)
		got, err := sparse.Solve(t.Context(), r)
		if err != nil || wantErr != nil || got.Status != want.Status ||
			got.Best != nil && math.Abs(weighted(r, got.Best)-weighted(r, want.Best)) > 1e-8*math.Abs(weighted(r, want.Best)) {
			t.Fatalf("seed %d, %+v: got %+v, %v; the tableau has %+v, %v", seed, r, got, err, want, wantErr)
		}
		if want.Best != nil {
			limit = want.Best.Scaled[1].Float64() - float64(1+random.IntN(3))
		}
	}
	return sparse.(*Solver)
}

func TestCoresKeepTheOptimum(t *testing.T) {
	cores := 0
	for seed := range uint64(12) {
		s := compareForms(t, assignment(seed, 20+int(seed), []int64{5, 20, 1000}[seed%3]), seed, 18, false)
		if g := s.search.goal; s.coreGap(s.solveRoot(newGoal(s.program, g.request))) > 0 {
			cores++
		}
	}
	if cores < 3 {
		t.Errorf("only %d models ended on a core", cores)
	}
}

func TestTheFormsAgreeOnFixedCharges(t *testing.T) {
	for seed := range uint64(6) {
		compareForms(t, plants(seed, 6+int(seed), 15), seed, 9, false)
	}
}

func TestTheFormsAgreeOnDegenerateLinearPrograms(t *testing.T) {
	for seed := range uint64(6) {
		compareForms(t, cone(seed, 40, 200), seed, 9, false)
	}
}

func TestTheFormFollowsTheStructure(t *testing.T) {
	for name, c := range map[string]struct {
		model  *model.Model
		sparse bool
	}{
		"a long knapsack":    {trial.Knapsack(1, 10000, 2), false},
		"a small assignment": {assignment(1, 30, 20), false},
		"a large assignment": {assignment(1, 100, 20), true},
		"a row for a pair":   {plants(1, 10, 40), true},
	} {
		if got := open(t, c.model).root.Sparse(); got != c.sparse {
			t.Errorf("%s: sparse is %v", name, got)
		}
	}
}

func TestALinearProgramBeyondTheBudgetIsGivenUp(t *testing.T) {
	_, opened := openAny(t, cone(1, 40, 200), Forced{Form: simplex.Sparse})
	s, r := opened.(*Solver), solver.Request{Weights: []float64{1, 1}}
	s.settings.Patient, s.search.budget = false, 1000
	if result, err := s.Solve(t.Context(), r); !errors.Is(err, solver.ErrTooHard) {
		t.Errorf("got %+v, %v", result, err)
	}
	s.search.budget = budget
	if result, err := s.Solve(t.Context(), r); err != nil || result.Status != solver.Optimal {
		t.Errorf("with a budget again: got %+v, %v", result, err)
	}
}

// BenchmarkSubproblems walks along a front in 20 weighted sums, each once more under a limit.
func BenchmarkSubproblems(b *testing.B) {
	for name, m := range map[string]*model.Model{
		"assignment": assignment(1, 200, 20), "plants": plants(1, 30, 100), "weak plants": weakPlants(1, 30, 100),
		"lots": lots(1, 6, 12), "cone": cone(1, 200, 2000),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, s := openAny(b, m, Forced{})
				for n := range 20 {
					r := solver.Request{Weights: []float64{float64(20 - n), float64(1 + n)}}
					result, err := s.Solve(b.Context(), r)
					if err == nil {
						r.Upper = []float64{math.Inf(1), result.Best.Scaled[1].Float64() - 1}
						_, err = s.Solve(b.Context(), r)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(s.(*Solver).work.Pivots), "pivots")
				b.ReportMetric(float64(s.(*Solver).search.nodes), "nodes")
			}
		})
	}
}
