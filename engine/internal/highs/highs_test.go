package highs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

var inf = math.Inf(1)

func open(t *testing.T, m *model.Model) (*program.Program, solver.Solver) {
	t.Helper()
	trial.NeedHighs(t, Available())
	p, err := program.Compile(m)
	if err != nil {
		t.Fatal(err)
	}
	// This heuristic takes longer than the small models here. Older releases lack it.
	quick := map[string]string{"mip_heuristic_run_feasibility_jump": "false"}
	if CheckOptions(quick) != nil {
		quick = nil
	}
	s, err := Open(p, quick)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return p, s
}

func TestVerdicts(t *testing.T) {
	first := solver.Request{Weights: []float64{1, 0}}
	for _, c := range []struct {
		name, model string
		request     solver.Request
		want        string
	}{
		{"integer optimum", "int 0 9 * 2; max 5 4; min 1 0; 6 4 <= 24; 1 2 <= 6", first, "optimal [20 4]"},
		{"exact vertex", "real 0 inf * 2; max 1 1; min 1 0; 3 1 <= 1; 1 3 <= 1", first, "optimal [0.5 0.25]"},
		{"tiny row", "real 0 inf; max 1; min 1; 1e-13 <= 2e-13", first, "optimal [2 2]"},
		{"big M", "int 0 1; real 0 1; max -0.5 1; min 1 0; -1e8 1 <= 0", first, "optimal [0.5 1]"},
		{"row that floats round to feasible", "int 0 1 * 2; max 2 1; min 1 0; 0.50000000000001 0.5 <= 1", first,
			"optimal [2 1]"},
		{"bounded objective", "int 0 9; max 1; min 1", solver.Request{Weights: []float64{1, 0}, Upper: []float64{inf, 6.5}},
			"optimal [6 6]"},
		{"bounded column", "int 0 9; max 1; min 1",
			solver.Request{Weights: []float64{1, 0}, Columns: []solver.ColumnBounds{{Lower: 2, Upper: 3}}}, "optimal [3 3]"},
		{"no variables", "min; max", first, "optimal [0 0]"},
		{"no variables, infeasible", "min; max; >= 1", first, "infeasible"},
		{"no whole value in the bounds", "int 0.2 0.8; min 1; min 1", first, "infeasible"},
		{"infeasible relaxation", "real 0 1 * 2; min 1 0; min 0 1; 1 1 >= 3", first, "infeasible"},
		{"infeasible, relaxation unbounded", "int 0 1 * 2; int 0 inf; max 0 0 1; min 1; 2 3 0 = 4", first, "infeasible"},
		{"integer ray", "int 0 inf * 2; max 1 0; min 0 1; 1 -2 = 0", first, "unbounded [-1 0.5]"},
		{"continuous ray", "real 0 inf * 2; max 1 0; min 0 1; 1 -1 = 3", first, "unbounded [-1 1]"},
		{"ray cut off", "int 0 inf * 2; max 1 0; min 0 1; 1 -2 <= 0",
			solver.Request{Weights: []float64{1, 0}, Upper: []float64{inf, 4}}, "optimal [8 4]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, s := open(t, trial.Parse(c.model))
			result, err := s.Solve(t.Context(), c.request)
			got := "infeasible"
			switch {
			case err != nil:
				t.Fatal(err)
			case result.Status == solver.Optimal:
				got = fmt.Sprint("optimal ", p.Values(result.Best))
			case result.Status == solver.Unbounded:
				got = fmt.Sprint("unbounded ", result.Ray)
			}
			if got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// closeValues returns a model whose coefficients are large and nearly equal or opposite, and
// whose objectives conflict.
func closeValues(seed uint64, size float64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	m := trial.Knapsack(seed, 9, 2+int(seed%2))
	kinds := 1 + random.Int64N(3)
	for j := range m.Variables {
		base := model.Float(size).Mul(model.Int(1 + random.Int64N(kinds))).Div(model.Int(kinds)).Floor()
		for i, o := range m.Objectives {
			o.Terms[j].Coefficient = o.Terms[j].Coefficient.Add(base)
			m.Objectives[i].Sense = model.Sense(i % 2)
		}
	}
	return m
}

// tightRequests compares s with enumeration where the bounds just admit or just miss a solution.
func tightRequests(t *testing.T, m *model.Model, seed uint64, count int) error {
	t.Helper()
	p, s := open(t, m)
	var all []*program.Candidate
	for _, o := range trial.Enumerate(m) {
		c, err := p.Check(o.Solution)
		if err != nil {
			return err
		}
		all = append(all, c)
	}
	random := rand.New(rand.NewPCG(seed, 1))
	for range count {
		request := solver.Request{Weights: make([]float64, len(m.Objectives))}
		lead := random.IntN(len(m.Objectives))
		request.Weights[lead] = 1
		if len(all) > 0 {
			for _, v := range all[random.IntN(len(all))].Point {
				request.Upper = append(request.Upper, float64(v-random.Int64N(2)))
			}
		}
		want, got := inf, inf
		for _, c := range all {
			if request.Admits(p, c) {
				want = min(want, float64(c.Point[lead]))
			}
		}
		result, err := s.Solve(t.Context(), request)
		if err != nil {
			return err
		}
		if result.Status == solver.Optimal && request.Admits(p, result.Best) {
			got = float64(result.Best.Point[lead])
		}
		if got != want {
			return fmt.Errorf("got %.0f, want %.0f for %.0f below %.0f in\n%s", got, want, request.Weights, request.Upper,
				trial.Describe(m))
		}
	}
	return nil
}

func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(20) {
		if err := tightRequests(t, trial.Random(seed, 2+int(seed%4)), seed, 4); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestTellsLargeCloseValuesApart(t *testing.T) {
	for seed := range uint64(9) {
		size := []float64{program.DelicateDigits / 2, 1e7, program.LargestTrusted - 100}[seed%3]
		if err := tightRequests(t, closeValues(seed, size), seed, 4); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestRefusesValuesItCannotTellApart(t *testing.T) {
	err := tightRequests(t, closeValues(1, 10*program.LargestTrusted), 1, 1)
	if _, refused := errors.AsType[*program.PrecisionError](err); !refused {
		t.Errorf("got %v, want a PrecisionError", err)
	}
}

func TestInterruptionEndsTheRunAndSparesTheNext(t *testing.T) {
	_, s := open(t, trial.MarketSplit())
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if result, err := s.Solve(ctx, solver.Request{Weights: []float64{1, 1}}); !errors.Is(err, context.DeadlineExceeded) ||
		result.Status != 0 {
		t.Fatalf("got %v and %v, want the deadline and no verdict", result, err)
	}
	// This waits for the thread, and so for hours unless HiGHS itself was stopped.
	result, err := s.Solve(t.Context(), solver.Request{Weights: []float64{1, 1}, Lower: []float64{-1, -1}})
	if err != nil || result.Status != solver.Infeasible {
		t.Errorf("got %v and %v, want infeasible", result, err)
	}
}

func TestPassesOnIncumbents(t *testing.T) {
	_, s := open(t, trial.Knapsack(1, 30, 2))
	var last *program.Candidate
	result, err := s.Solve(t.Context(),
		solver.Request{Weights: []float64{1, 0}, Found: func(c *program.Candidate) { last = c }})
	if err != nil || last == nil || last.Point[0] != result.Best.Point[0] {
		t.Errorf("the last incumbent is %v and the optimum %v (%v)", last, result.Best, err)
	}
}

func TestCheckOptions(t *testing.T) {
	trial.NeedHighs(t, Available())
	if faults := CheckOptions(map[string]string{"presolve": "off", "random_seed": "7", "mip_heuristic_effort": "0.2",
		"mip_detect_symmetry": "false"}); faults != nil {
		t.Errorf("sound options gave %q", faults)
	}
	for _, c := range [][3]string{
		{"mip_rel_gap", "0.01", "could lose points"},
		{"mip_rel_gap\x00", "0.01", "no option"},
		{"mip_feasibility_tolerance", "0.1", "could lose points"},
		{"solve_relaxation", "true", "could lose points"},
		{"mip_max_nodes", "5", "without a proof"},
		{"solver", "pdlp", "cannot be made exact"},
		{"solver", "PDLP", "cannot be made exact"},
		{"solver", " HiPdlp", "cannot be made exact"},
		{"MIP_REL_GAP", "0.01", "could lose points"},
		{"log_file", "log", "print or use files"},
		{"presolv", "off", "the nearest is presolve"},
		{"presolve", "maybe", "does not accept"},
		{"random_seed", "many", "does not accept"},
		{"mip_heuristic_effort", "much", "takes a number"},
		{"mip_heuristic_effort", "7", "does not accept"},
	} {
		if faults := CheckOptions(map[string]string{c[0]: c[1]}); len(faults) != 1 || !strings.Contains(faults[0], c[2]) {
			t.Errorf("%q = %s gave %q, want %q", c[0], c[1], faults, c[2])
		}
	}
}

func TestAWrongPathIsNamedAndNotPassedOver(t *testing.T) {
	folder := t.TempDir()
	file := filepath.Join(folder, fileName())
	if err := os.WriteFile(file, []byte("not a library"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{folder, file, filepath.Join(folder, "absent")} {
		if _, err := find(path); err == nil || !strings.Contains(err.Error(), pathVariable) {
			t.Errorf("%s gave %v", path, err)
		}
	}
}
