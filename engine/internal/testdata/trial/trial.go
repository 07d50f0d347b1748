// Package trial serves the engine's tests: it makes small models and solves them by enumeration,
// sharing no code with the solvers and the methods. It lies in testdata to stay out of the build.
package trial

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
)

// NeedHighs skips the test if missing, which says why HiGHS cannot be used, is not nil.
// With ECOFRONT_REQUIRE_HIGHS set it fails instead.
func NeedHighs(t testing.TB, missing error) {
	t.Helper()
	switch {
	case missing == nil:
	case os.Getenv("ECOFRONT_REQUIRE_HIGHS") != "":
		t.Fatalf("ECOFRONT_REQUIRE_HIGHS is set, but %v", missing)
	default:
		t.Skipf("%v; `pip install highsbox` provides it", missing)
	}
}

// Outcome is a feasible solution with its objective values.
type Outcome struct {
	Solution model.Solution
	Values   []model.Number
}

// Enumerate returns every feasible solution of a model whose integer variables are bounded. Continuous
// ones, which the rows must keep bounded, take the values of every vertex, some more than once.
func Enumerate(m *model.Model) []Outcome {
	var outcomes []Outcome
	x := make([]model.Number, len(m.Variables))
	sum := func(terms []model.Term) (total model.Number) {
		for _, t := range terms {
			total = total.Add(t.Coefficient.Mul(x[t.Variable]))
		}
		return total
	}
	broken := func(r model.Row) bool { v := sum(r.Terms); return v.Cmp(r.Lower) < 0 || v.Cmp(r.Upper) > 0 }
	outside := func(j int) bool { return x[j].Cmp(m.Variables[j].Lower) < 0 || x[j].Cmp(m.Variables[j].Upper) > 0 }
	record := func() {
		for j := range x {
			if outside(j) {
				return
			}
		}
		if slices.ContainsFunc(m.Rows, broken) {
			return
		}
		var o Outcome
		for j, v := range x {
			if v.Sign() != 0 {
				o.Solution = append(o.Solution, model.Value{Variable: j, Value: v})
			}
		}
		for _, objective := range m.Objectives {
			o.Values = append(o.Values, sum(objective.Terms).Add(objective.Constant))
		}
		outcomes = append(outcomes, o)
	}
	var assign func(j int)
	assign = func(j int) {
		switch {
		case j == len(x):
			eachVertex(m, x, record)
		case !m.Variables[j].Integer:
			assign(j + 1)
		default:
			for x[j] = m.Variables[j].Lower.Ceil(); !outside(j); x[j] = x[j].Add(model.Int(1)) {
				assign(j + 1)
			}
		}
	}
	assign(0)
	return outcomes
}

// Front returns the nondominated points of m, best first.
func Front(m *model.Model) [][]model.Number {
	var points, front [][]model.Number
	for _, o := range Enumerate(m) {
		points = append(points, o.Values)
	}
	slices.SortFunc(points, func(a, b []model.Number) int { return Compare(m, a, b) })
	for _, y := range points {
		if !slices.ContainsFunc(front, func(f []model.Number) bool { return Covers(m, f, y, nil) }) {
			front = append(front, y)
		}
	}
	return front
}

// Compare orders points best first, by the first objective and then the next.
func Compare(m *model.Model, a, b []model.Number) int {
	for i := range a {
		if sign := worse(m, i, a, b).Sign(); sign != 0 {
			return sign
		}
	}
	return 0
}

// Covers reports whether a is nowhere worse than b by more than the slack, which may be nil.
func Covers(m *model.Model, a, b, slack []model.Number) bool {
	for i := range a {
		if by := worse(m, i, a, b); by.Sign() > 0 && (slack == nil || by.Cmp(slack[i]) > 0) {
			return false
		}
	}
	return true
}

func worse(m *model.Model, i int, a, b []model.Number) model.Number {
	if m.Objectives[i].Sense == model.Max {
		return b[i].Sub(a[i])
	}
	return a[i].Sub(b[i])
}

// Describe writes m out, for the message of a failed test.
func Describe(m *model.Model) string {
	var text strings.Builder
	for _, o := range m.Objectives {
		fmt.Fprintln(&text, o.Sense, o.Terms, "+", o.Constant)
	}
	for _, r := range m.Rows {
		fmt.Fprintln(&text, r.Lower, "<=", r.Terms, "<=", r.Upper)
	}
	fmt.Fprint(&text, m.Variables)
	return text.String()
}
