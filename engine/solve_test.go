package engine_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func listing(front *engine.Front) string {
	var points [][]model.Number
	for _, p := range front.Points {
		points = append(points, p.Values)
	}
	return fmt.Sprint(points)
}

// proposing is a Search that proposes what it is given.
type proposing []model.Solution

func (p proposing) Search(_ context.Context, task engine.Task) error {
	for _, s := range p {
		task.Propose(s)
	}
	return nil
}

func TestProposalsAreFilteredAndChecked(t *testing.T) {
	m := trial.Knapsack(5, 8, 3)
	var all proposing
	for _, o := range trial.Enumerate(m) {
		all = append(all, o.Solution, o.Solution)
	}
	front, err := engine.Solve(t.Context(), m, engine.Options{Search: all})
	if err != nil || listing(front) != fmt.Sprint(trial.Front(m)) || front.Stats.Solver != "search" {
		t.Errorf("got %+v, %v", front, err)
	}
	front, err = engine.Solve(t.Context(), m,
		engine.Options{Search: append(all, model.Solution{{Variable: 0, Value: model.Int(2)}})})
	if err == nil || front.Status != engine.Partial {
		t.Errorf("an infeasible proposal gave %v, %v", front.Status, err)
	}
}

type conflicting []string

func (c conflicting) Search(context.Context, engine.Task) error {
	return &engine.ConflictError{Demands: c}
}

func TestASearchMayNameTheConflict(t *testing.T) {
	front, err := engine.Solve(t.Context(), trial.Parse("int 0 1; min 1; 1 >= 2"),
		engine.Options{Search: conflicting{"two lots"}})
	if err != nil || front.Status != engine.Infeasible || fmt.Sprint(front.Conflict) != "[two lots]" {
		t.Errorf("got %+v, %v", front, err)
	}
}

func TestContinuousVariablesThatIntegersDefineKeepTheFrontWhole(t *testing.T) {
	for seed := range uint64(30) {
		plain := trial.Random(seed, 2+int(seed%2))
		want := fmt.Sprint(trial.Front(plain))
		m := trial.Random(seed, len(plain.Objectives))
		one := m.AddVariable(model.Variable{Name: "one", Lower: model.Int(1), Upper: model.Int(1)})
		for i, o := range plain.Objectives {
			third := m.AddVariable(model.Variable{Name: o.Name, Lower: model.Inf(-1), Upper: model.Inf(1)})
			m.Rows = append(m.Rows, model.Row{Terms: append(o.Terms, model.Term{Variable: third, Coefficient: model.Int(-3)})})
			m.Objectives[i].Terms = []model.Term{{Variable: third, Coefficient: model.Int(3)},
				{Variable: one, Coefficient: o.Constant}}
			m.Objectives[i].Constant = model.Number{}
		}
		if front, err := engine.Solve(t.Context(), m, engine.Options{Solver: engine.SolverBuiltin}); err != nil ||
			listing(front) != want {
			t.Errorf("seed %d: got %+v, %v; want %s", seed, front, err, want)
		}
	}
}

func TestDegenerateModels(t *testing.T) {
	for text, want := range map[string]string{
		"min; max":                                                            "complete [[0 0]]",
		"min; max; >= 1":                                                      "infeasible []",
		"int 2 2; min 1; max 3":                                               "complete [[2 6]]",
		"int 0.2 0.8; min 1; max 1":                                           "infeasible []",
		"real 3 2; min 1; max 1":                                              "infeasible []",
		"int -inf inf; min 0; max 0":                                          "complete [[0 0]]",
		"int -inf inf * 2; min 1 0; min 0 1; 2 -2 = 1":                        "infeasible []",
		"int -inf inf * 2; min 1 0; min -1 0; 1 1 = 1":                        "unbounded []",
		"int -inf inf * 2; min 1 -1; max 1 -1; 1 -1 <= 1; 2 -2 >= -1":         "complete [[0 0] [1 1]]",
		"int 0 inf * 2; min 1 0; min 0 1; 1000003 999983 = 1999986":           "complete [[1 1]]",
		"int 0 3; min 1; max 1; 0.333333333333333333 >= 0.999999999999999999": "complete [[3 3]]",
		"int 0 3; min 1; max 1; 0.333333333333333333 >= 1":                    "infeasible []",
		"int 1000000000000 1000000000002; min 1; max 2; 3 >= 3000000000001": "complete [[1000000000001 2000000000002] " +
			"[1000000000002 2000000000004]]",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // so that a search without end fails
		front, err := engine.Solve(ctx, trial.Parse(text), engine.Options{Solver: engine.SolverBuiltin})
		if cancel(); err != nil || fmt.Sprint(front.Status, " ", listing(front)) != want {
			t.Errorf("%s: got %+v, %v; want %s", text, front, err, want)
		}
	}
}

func TestResolutionIsOfferedAndWorks(t *testing.T) {
	m := trial.Parse("int 0 1 * 2; min 1000000 0.333333333333333; min 1 2; 1 1 = 1")
	_, err := engine.Solve(t.Context(), m, engine.Options{})
	if refusal, ok := errors.AsType[*engine.RefusalError](err); !ok ||
		!strings.Contains(refusal.Advice, "resolution, for example to 0.1") {
		t.Fatalf("got %v", err)
	}
	front, err := engine.Solve(t.Context(), m, engine.Options{Resolution: map[string]model.Number{"f1": model.Float(0.1)}})
	if err != nil || listing(front) != "[[0.3 2] [1000000 1]]" || len(front.Notes) != 1 {
		t.Errorf("got %+v, %v", front, err)
	}
}

func TestACheckpointResumesItsOwnModelOnly(t *testing.T) {
	m := trial.Knapsack(7, 14, 3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	partial, err := engine.Solve(ctx, m, engine.Options{Threads: 1, Progress: func(p engine.Progress) {
		if p.Subproblems > 12 {
			cancel()
		}
	}})
	if err != nil || partial.Status != engine.Partial {
		t.Fatalf("got %+v, %v", partial, err)
	}
	var checkpoint engine.Checkpoint
	if text, err := json.Marshal(partial.Checkpoint); err != nil || json.Unmarshal(text, &checkpoint) != nil ||
		len(checkpoint.Empty) == 0 {
		t.Fatalf("the checkpoint %s did not survive JSON: %v", text, err)
	}
	front, err := engine.Solve(t.Context(), m, engine.Options{Resume: &checkpoint})
	if err != nil || listing(front) != fmt.Sprint(trial.Front(m)) {
		t.Errorf("got %+v, %v", front, err)
	}
	if _, err := engine.Solve(t.Context(), trial.Knapsack(8, 14, 3), engine.Options{Resume: &checkpoint}); err == nil {
		t.Error("another model took the checkpoint")
	}
	checkpoint.Solutions[0] = "0:7"
	if _, err := engine.Solve(t.Context(), m, engine.Options{Resume: &checkpoint}); err == nil {
		t.Error("a damaged checkpoint was taken")
	}
}

func TestTheLogSpeaksInTheUsersUnits(t *testing.T) {
	var entries []string
	front, err := engine.Solve(t.Context(), trial.Parse("int 0 1; max 2.5; min 10"),
		engine.Options{Threads: 1, Log: func(s engine.Subproblem) {
			entries = append(entries, fmt.Sprintln(s.Lower, s.Upper, s.Outcome))
		}})
	if err != nil || len(entries) != front.Stats.Subproblems ||
		!strings.Contains(strings.Join(entries, ""), "[2.5 -inf] [inf 0] infeasible") {
		t.Errorf("got %q, %v", entries, err)
	}
}
