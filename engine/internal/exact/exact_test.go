package exact_test

import (
	"fmt"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func TestPresolveKeepsExactlyTheSolutions(t *testing.T) {
	for seed := range 350 {
		m := trial.AwkwardModels(seed).Example(seed).Plain
		want, got := map[string]bool{}, map[string]bool{}
		for _, o := range trial.Enumerate(m) {
			want[fmt.Sprint(o.Solution)] = true
		}
		if tight, feasible := exact.Presolve(m); feasible {
			for _, o := range trial.Enumerate(tight) {
				got[fmt.Sprint(o.Solution)] = true
			}
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("seed %d: got %v, want %v, on\n%s", seed, got, want, trial.Describe(m))
		}
	}
}

func TestARowOverOneContinuousVariableBecomesItsBound(t *testing.T) {
	tight, feasible := exact.Presolve(trial.Parse("real -inf inf * 2; 3 <= 1; -2 <= 5; 0 -4 = 2; 1 1 <= -1"))
	if got := fmt.Sprint(tight.Variables[0].Lower, tight.Variables[0].Upper.Rat(), tight.Variables[1].Lower,
		tight.Variables[1].Upper, len(tight.Rows)); !feasible || got != "-2.5 1/3 -0.5 -0.5 1" {
		t.Errorf("got %s", got)
	}
	if _, feasible := exact.Presolve(trial.Parse("real 0 inf; -2 >= 1")); feasible {
		t.Error("a row that contradicts a bound went unnoticed")
	}
}

func TestCombinedAddsUpEachVariable(t *testing.T) {
	sums := trial.Parse("min 2 0 1 4; min 1 0 0 -1; min 0 0 3").Objectives
	got := exact.Combined(5, [][]model.Term{sums[0].Terms, sums[1].Terms, sums[2].Terms},
		[]model.Number{model.Float(0.5), model.Int(2), {}})
	if fmt.Sprint(got) != "[{0 3} {2 0.5}]" {
		t.Errorf("got %v", got)
	}
}

func TestMinimiseAgreesWithEnumeration(t *testing.T) {
	for seed := range 350 {
		a := trial.AwkwardModels(seed).Example(seed)
		want := model.Inf(1)
		for _, o := range trial.Enumerate(a.Plain) {
			if o.Values[0].Cmp(want) < 0 {
				want = o.Values[0]
			}
		}
		objective := a.Model.Objectives[0]
		p := exact.Problem{Variables: a.Model.Variables, Costs: exact.Merged(objective.Terms), Below: model.Inf(1)}
		for _, row := range a.Model.Rows {
			row.Terms = exact.Merged(row.Terms)
			p.Rows = append(p.Rows, row)
		}
		verdict, err := exact.Minimise(t.Context(), p, 1<<28)
		got := model.Inf(1)
		if verdict.Best != nil {
			got = objective.Constant
			for _, term := range p.Costs {
				got = got.Add(term.Coefficient.Mul(verdict.Best[term.Variable]))
			}
		}
		if err != nil || got.Cmp(want) != 0 {
			t.Fatalf("seed %d: got %v, %v, want %v, on\n%s", seed, got, err, want, trial.Describe(a.Model))
		}
	}
}
