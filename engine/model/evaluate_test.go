package model_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func TestEvaluateAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(40) {
		m := trial.Random(seed, 2)
		want := map[string]string{}
		for _, o := range trial.Enumerate(m) {
			want[fmt.Sprint(o.Solution)] = fmt.Sprint(o.Values)
		}
		evaluator := model.NewEvaluator(m)
		for _, o := range trial.Enumerate(&model.Model{Variables: m.Variables}) {
			values, err := evaluator.Evaluate(o.Solution)
			expected, feasible := want[fmt.Sprint(o.Solution)]
			if feasible != (err == nil) || feasible && fmt.Sprint(values) != expected {
				t.Fatalf("seed %d, %v: got %v, %v; want %s", seed, o.Solution, values, err, expected)
			}
		}
	}
}

// The numbers lie on both sides of what machine words hold, and the bounds within a hair of the sum.
func TestEvaluateEqualsBigRationals(t *testing.T) {
	r, kept := rand.New(rand.NewPCG(1, 1)), 0
	whole := func() int64 { return (1 + r.Int64N(1<<[]int{2, 8, 31, 62}[r.IntN(4)])) * (1 - 2*r.Int64N(2)) }
	for range 3000 {
		m, sum := &model.Model{}, new(big.Rat)
		var terms []model.Term
		var s model.Solution
		for j := range 1 + r.IntN(3) {
			m.AddVariable(model.Variable{Lower: model.Inf(-1), Upper: model.Inf(1)})
			coefficient := big.NewRat(whole(), []int64{1, 3, 1000, whole()}[r.IntN(4)])
			value := big.NewRat(whole(), []int64{1, 1, 1, 7, whole()}[r.IntN(5)])
			terms = append(terms, model.Term{Variable: j, Coefficient: model.Rat(coefficient)})
			s = append(s, model.Value{Variable: j, Value: model.Rat(value)})
			sum.Add(sum, coefficient.Mul(coefficient, value))
		}
		below, above := r.Int64N(4)-1, r.Int64N(4)-1
		m.Objectives = []model.Objective{{Terms: terms}}
		m.Rows = []model.Row{{
			Terms: terms,
			Lower: model.Rat(new(big.Rat).Sub(sum, big.NewRat(below, 1e9))),
			Upper: model.Rat(new(big.Rat).Add(sum, big.NewRat(above, 1e9))),
		}}
		evaluator := model.NewEvaluator(m)
		for range 2 { // the second call reuses the sums
			values, err := evaluator.Evaluate(s)
			if (err == nil) != (min(below, above) >= 0) || err == nil && values[0].Rat().Cmp(sum) != 0 {
				t.Fatalf("%v with %v: got %v, %v; the sum is %v", m.Rows[0], s, values, err, sum)
			}
			kept += len(values)
		}
	}
	if kept == 0 {
		t.Error("no solution keeps its row")
	}
}

func TestEvaluateNamesTheViolation(t *testing.T) {
	evaluator := model.NewEvaluator(trial.Parse("int 1 3; int 0 3; min 1 1; 1 1 <= 4 : the budget"))
	value := func(variable int, v float64) model.Value {
		return model.Value{Variable: variable, Value: model.Float(v)}
	}
	for want, s := range map[string]model.Solution{
		"x1 is 0":            {value(1, 1)},
		"x2 is 4":            {value(0, 1), value(1, 4)},
		"not a whole number": {value(0, 1.5)},
		"the budget":         {value(0, 3), value(1, 3)},
		"out of order":       {value(1, 1), value(0, 1)},
		"not in the model":   {value(0, 1), value(2, 1)},
	} {
		if _, err := evaluator.Evaluate(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", s, err, want)
		}
	}
}

func TestValidateReportsEveryFault(t *testing.T) {
	m := trial.Parse("int inf 3; 1 1 <= 4; inf <= 1")
	err := m.Validate()
	for _, want := range []string{"no objective", `variable "x1"`, "uses variable 1", "infinite coefficient"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
