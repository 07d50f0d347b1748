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

func TestMergedAddsUpEachVariable(t *testing.T) {
	for _, stride := range []int{1, 1000} {
		var terms, want []model.Term
		for n := range 30 {
			terms = append(terms, model.Term{Variable: n * 7 % 10 * stride, Coefficient: model.Int(int64(n * 7 % 10))})
		}
		for j := 1; j < 10; j++ {
			want = append(want, model.Term{Variable: j * stride, Coefficient: model.Int(int64(3 * j))})
		}
		if got := exact.Merged(terms); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("got %v, want %v", got, want)
		}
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
