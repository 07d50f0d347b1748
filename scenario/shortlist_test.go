package scenario_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario"
)

// The search has an order of the objectives of its own, and minimises them all.
func TestPrunedListStandsInForTheFrontAndHasItsLadder(t *testing.T) {
	t.Parallel()
	pool := randomPool(rand.New(rand.NewPCG(1, 9)), slices.Repeat([]int{4}, 10), 2, 1, 2.5, 3, 4.25, 7, 9)
	p := must(scenario.New(pool, scenario.Rules{}))(t)
	for _, order := range [][]int{{0, 1, 2}, {1, 0, 2}, {2, 1, 0}} {
		m, all := p.Model(), p.Model().Objectives
		m.Objectives = []model.Objective{all[order[0]], all[order[1]], all[order[2]]}
		options := engine.Options{Search: p, Price: &engine.Price{In: m.Objectives[0].Name, Of: m.Objectives[1].Name}}
		whole := must(engine.Solve(t.Context(), m, options))(t)
		options.Within = &engine.Tolerance{Amount: model.Int(8), Percent: true}
		list := must(engine.Solve(t.Context(), m, options))(t)
		if list.Nadir != nil || 2*len(list.Points) > len(whole.Points) || text(list.Ideal) != text(whole.Ideal) {
			t.Fatalf("order %v: %d of %d points, from %v to %v", order, len(list.Points),
				len(whole.Points), list.Ideal, list.Nadir)
		}
		if got, want := prices(list), prices(whole); got != want {
			t.Errorf("order %v: the ladder is %s, not %s", order, got, want)
		}
		for _, s := range points(list) {
			if !slices.Contains(points(whole), s) {
				t.Errorf("order %v: %s is not on the front", order, s)
			}
		}
		for _, y := range whole.Points {
			if !slices.ContainsFunc(list.Points, func(s engine.Point) bool { return standsIn(m, s, y, list.Within) }) {
				t.Errorf("order %v: nothing is within %v of %v", order, list.Within, y.Values)
			}
		}
	}
}

func prices(front *engine.Front) string {
	var from []model.Number
	for _, step := range front.Prices.Steps {
		from = append(from, step.From)
	}
	return text(from)
}

func standsIn(m *model.Model, s, y engine.Point, within []model.Number) bool {
	for i, o := range m.Objectives {
		worse := s.Values[i].Sub(y.Values[i])
		if o.Sense == model.Max {
			worse = worse.Neg()
		}
		if worse.Cmp(within[i]) > 0 {
			return false
		}
	}
	return true
}
