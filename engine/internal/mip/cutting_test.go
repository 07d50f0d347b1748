package mip

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// lots plans the batches of products on one machine, each with a set-up whose M is far too large.
func lots(seed uint64, products, periods int) *model.Model {
	random, m := rand.New(rand.NewPCG(seed, 15)), twoObjectives()
	m.Rows = slices.Repeat([]model.Row{{Upper: model.Int(int64(110 * products))}}, periods)
	for range products {
		var carried []model.Term
		for period := range periods {
			made := addColumn(m, model.Inf(1), false, 1+random.IntN(5), 1+random.IntN(5))
			setUp := addColumn(m, model.Int(1), true, 200+random.IntN(400), 50+random.IntN(250))
			stock := addColumn(m, model.Inf(1), false, 1+random.IntN(3), 1+random.IntN(4))
			demand := model.Int(20 + random.Int64N(80))
			m.Rows[period].Terms = append(m.Rows[period].Terms, term(made, 1))
			m.Rows = append(m.Rows,
				model.Row{Lower: demand, Upper: demand, Terms: append(carried, term(made, 1), term(stock, -1))},
				model.Row{Lower: model.Inf(-1), Terms: []model.Term{term(made, 1), term(setUp, -1000)}})
			carried = []model.Term{term(stock, 1)}
		}
	}
	return m
}

// weakPlants has only the sites' capacities to tie the deliveries to their switches.
func weakPlants(seed uint64, sites, customers int) *model.Model {
	m := plants(seed, sites, customers)
	m.Rows = slices.DeleteFunc(m.Rows, func(r model.Row) bool { return len(r.Terms) == 2 })
	return m
}

func TestCutsKeepTheOptimumOfFixedCharges(t *testing.T) {
	for seed := range uint64(8) {
		for _, m := range []*model.Model{lots(seed, 2, 6), weakPlants(seed, 7, 12)} {
			if s := compareForms(t, m, seed, 9, true); len(s.cutting.rows) == 0 {
				t.Errorf("seed %d: there were no cuts", seed)
			}
		}
	}
}

// Without cuts, neither model is solved in a hundred thousand nodes.
func TestFixedChargesGetCutsUnasked(t *testing.T) {
	for name, m := range map[string]*model.Model{"lots": lots(1, 6, 12), "plants": weakPlants(1, 30, 100)} {
		s := open(t, m)
		s.settings.Patient, s.search.budget = false, 1<<30
		if _, err := s.Solve(t.Context(), solver.Request{Weights: []float64{1, 1}}); err != nil || s.search.nodes > 10000 {
			t.Errorf("%s: %v after %d nodes", name, err, s.search.nodes)
		}
	}
}
