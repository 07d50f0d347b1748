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
