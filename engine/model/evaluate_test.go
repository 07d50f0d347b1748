package model_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/trial"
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
