package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func pricedSum(m *model.Model, y []model.Number, of, in int, price model.Number) model.Number {
	signed := func(i int) model.Number {
		if m.Objectives[i].Sense == model.Max {
			return y[i].Neg()
		}
		return y[i]
	}
	return signed(in).Add(price.Mul(signed(of)))
}

// checkLadder compares a ladder with the enumerated front. The least sum is concave in the price,
// so a point that is best at both ends of its step is best throughout.
func checkLadder(t *testing.T, m *model.Model, front *engine.Front, of, in int) {
	t.Helper()
	all := trial.Front(m)
	var reached model.Number
	for _, s := range front.Prices.Steps {
		y := front.Points[s.Point].Values
		if !slices.ContainsFunc(all, func(z []model.Number) bool { return trial.Compare(m, y, z) == 0 }) {
			t.Errorf("the step's point %v is dominated", y)
		}
		if s.From.Cmp(reached) != 0 || s.To.Cmp(s.From) <= 0 {
			t.Errorf("a step runs from %v to %v, after one to %v", s.From, s.To, reached)
		}
		reached = s.To
		if s.To.IsInf() {
			s.To = model.Int(1e12)
		}
		for _, price := range []model.Number{s.From, s.To} {
			for _, z := range all {
				if pricedSum(m, z, of, in, price).Cmp(pricedSum(m, y, of, in, price)) < 0 {
					t.Errorf("at the price %v, %v beats the ladder's %v", price, z, y)
				}
			}
		}
	}
	if !reached.IsInf() {
		t.Errorf("the ladder ends at %v", reached)
	}
}

func TestThePriceLadderIsExactUnderEverySelection(t *testing.T) {
	leftOut := 0
	for seed := range uint64(24) {
		k := 2 + int(seed%3)
		m := trial.Random(seed, k)
		if seed%2 == 0 {
			m = trial.Knapsack(seed, 9, k)
		}
		of, in := int(seed)%k, int(seed+1)%k
		selections := []engine.Options{
			{}, {Points: engine.PointsExtreme}, {Points: engine.PointsSupported}, {Points: engine.PointsLexicographic},
			{Within: &engine.Tolerance{Amount: model.Int(60), Percent: true}},
		}
		if k > 2 {
			selections = append(selections, engine.Options{Points: engine.PointsPoly})
		}
		for n, options := range selections {
			t.Run(fmt.Sprint(seed, "/", n), func(t *testing.T) {
				options.Price = &engine.Price{Of: m.Objectives[of].Name, In: m.Objectives[in].Name}
				front, err := engine.Solve(t.Context(), m, options)
				switch {
				case err != nil:
					t.Fatal(err)
				case front.Status != engine.Complete:
				case front.Prices != nil:
					checkLadder(t, m, front, of, in)
				case options.Points == engine.PointsLexicographic && strings.Contains(fmt.Sprint(front.Notes), "ladder"):
					leftOut++
				default:
					t.Error("there is no ladder")
				}
			})
		}
	}
	if leftOut == 0 {
		t.Error("no lexicographic subset lacked a step")
	}
}
