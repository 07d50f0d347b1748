package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

// steerDiagram sets the diagram's memory and lead for one test.
func steerDiagram(t *testing.T, memory int64, lead time.Duration) {
	t.Helper()
	oldMemory, oldLead := diagramMemory, diagramLead
	diagramMemory, diagramLead = memory, lead
	t.Cleanup(func() { diagramMemory, diagramLead = oldMemory, oldLead })
}

func TestTheDiagramIsChosenByStructure(t *testing.T) {
	steerDiagram(t, diagramMemory, time.Hour)
	knapsack, mixed := trial.Knapsack(1, 22, 3), trial.Knapsack(1, 22, 3)
	mixed.AddVariable(model.Variable{Name: "slack", Upper: model.Int(1)})
	for name, c := range map[string]struct {
		model   *model.Model
		options Options
		want    string
	}{
		"three objectives":      {knapsack, Options{}, "diagram"},
		"five objectives":       {trial.Knapsack(1, 8, 5), Options{}, "diagram"},
		"two objectives":        {trial.Knapsack(1, 22, 2), Options{}, "builtin"},
		"tiny":                  {trial.Knapsack(1, 8, 3), Options{}, "builtin"},
		"a continuous variable": {mixed, Options{}, "builtin"},
		"a method":              {knapsack, Options{Method: MethodZones}, "builtin"},
		"a solver":              {knapsack, Options{Solver: SolverBuiltin}, "builtin"},
		"a log":                 {knapsack, Options{Log: func(Subproblem) {}}, "builtin"},
		"a subset of five":      {trial.Knapsack(1, 8, 5), Options{Points: PointsExtreme}, "diagram"},
		"a subset of three":     {knapsack, Options{Points: PointsExtreme}, "builtin"},
		"a few of very many":    {trial.Knapsack(1, 200, 4), Options{Within: &Tolerance{model.Int(90), true}}, "builtin"},
		"asked for":             {trial.Knapsack(1, 8, 1), Options{Method: MethodDiagram}, "diagram"},
	} {
		stats := mustSolve(t, c.model, c.options).Stats
		wantText(t, name, fmt.Sprint(stats.Solver, stats.Subproblems == 0), fmt.Sprint(c.want, c.want == "diagram"))
	}
}

func TestTheDiagramSaysWhatItDoesNotTake(t *testing.T) {
	for text, want := range map[string]string{
		"int 0 1; real 0 1; min 1 0; max 1 0; 1 1 <= 1":  `"x2" is continuous`,
		"int 0 1; int 0 inf; min 1 0; max 1 0; 1 1 >= 1": `"x2" has too wide a range`,
		"int 0 1 * 2; min 1 0; 1 0.333333333333333 <= 1": `"r1" have too many digits`,
	} {
		_, err := Solve(t.Context(), trial.Parse(text), Options{Method: MethodDiagram})
		if refusal, is := errors.AsType[*RefusalError](err); !is || !strings.Contains(refusal.Reason, want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestTheDiagramAgreesWithTheZoneSearch(t *testing.T) {
	for seed := range uint64(6) {
		k := 3 + int(seed%3)
		m := trial.Knapsack(seed, 46-6*k, k+1)
		limit := Limit{Objective: m.Objectives[k], Relation: []Relation{AtMost, AtLeast}[seed%2], Value: model.Int(500)}
		m.Objectives = m.Objectives[:k]
		got := mustSolve(t, m, Options{Method: MethodDiagram, Limits: []Limit{limit}})
		want := mustSolve(t, m, Options{Method: MethodZones, Limits: []Limit{limit}})
		wantText(t, "front", fmt.Sprint(got.Stats.Solver, got.values()), fmt.Sprint("diagram", want.values()))
	}
}

func TestSubsetsSelectedFromTheDiagramAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(8) {
		tr := newTruth(t, trial.Random(seed, 4+int(seed%2)))
		tr.checkEveryWay(t, func(o Options) Options { o.Method = ""; return o })
	}
}

func TestTheZoneSearchTakesOverFromADiagramOutOfMemory(t *testing.T) {
	m := trial.Knapsack(3, 22, 3)
	want := fmt.Sprint(mustSolve(t, m, Options{Method: MethodZones}).values())
	solvers := map[string]int{}
	for memory := int64(1 << 10); memory < 1<<18; memory += memory / 2 {
		steerDiagram(t, memory, time.Hour)
		front := mustSolve(t, m, Options{Method: MethodDiagram})
		wantText(t, "front", front.values(), want)
		if solvers[front.Stats.Solver]++; front.Stats.Solver == "builtin" {
			wantNote(t, front, "the zone search took over")
		}
	}
	if solvers["builtin"] == 0 || solvers["diagram"] == 0 {
		t.Errorf("the fronts came from %v", solvers)
	}
}

func TestTheZoneSearchOvertakesALongDiagramOnASmallFront(t *testing.T) {
	steerDiagram(t, diagramMemory, time.Millisecond)
	m := trial.Knapsack(1, 600, 1)
	m.Objectives = slices.Repeat(m.Objectives, 3)
	for i := range m.Objectives {
		m.Objectives[i].Name = fmt.Sprint("f", i)
	}
	front := mustSolve(t, m, Options{})
	wantText(t, "result", fmt.Sprint(front.Stats.Solver, len(front.Points), front.Notes), "builtin1 []")
}

// stopAndGo stops each run when told to, resumes it from JSON, and returns all results.
func stopAndGo(t *testing.T, m *model.Model, options Options, stop func(run int, p Progress) bool) (runs []*Front) {
	t.Helper()
	for len(runs) < 100 {
		ctx, cancel := context.WithCancel(t.Context())
		options.Progress = func(p Progress) {
			if stop(len(runs), p) {
				cancel()
			}
		}
		front, err := Solve(ctx, m, options)
		if cancel(); err != nil {
			t.Fatal(err)
		}
		if runs = append(runs, front); front.Status != Partial {
			return runs
		}
		options.Resume = nil
		if text, err := json.Marshal(front.Checkpoint); err != nil || json.Unmarshal(text, &options.Resume) != nil {
			t.Fatalf("the checkpoint %s did not survive JSON: %v", text, err)
		}
	}
	t.Fatal("the runs get nowhere")
	return nil
}

func TestAStoppedJoinClaimsNothingAndResumes(t *testing.T) {
	m := trial.Knapsack(2, 24, 4)
	var reached float64
	// Each run stops as soon as it has come further than the last, which a fresh start would not.
	runs := stopAndGo(t, m, Options{Method: MethodDiagram}, func(_ int, p Progress) bool {
		further := p.Done > max(reached, 0.5)
		reached = max(reached, p.Done)
		return further
	})
	for n, front := range runs[:len(runs)-1] {
		if len(front.Points) == 0 || slices.ContainsFunc(front.Points, func(p Point) bool { return p.Proven }) {
			t.Errorf("run %d has no points, or proven ones", n)
		}
	}
	if len(runs) < 4 {
		t.Fatalf("only %d runs", len(runs))
	}
	wantText(t, "front", runs[len(runs)-1].values(), fmt.Sprint(mustSolve(t, m, Options{Method: MethodZones}).values()))

	last := runs[len(runs)-2].Checkpoint
	var shares []float64
	mustSolve(t, m, Options{Resume: last, Progress: func(p Progress) { shares = append(shares, p.Done) }})
	if rounds := len(shares) - slices.IndexFunc(shares, func(done float64) bool { return done > 0.5 }); rounds > 2 {
		t.Errorf("the last run took %d steps of the join", rounds)
	}
	over, cancel := context.WithCancel(t.Context())
	cancel()
	if got, err := Solve(over, m, Options{Method: MethodZones, Resume: last}); err != nil ||
		fmt.Sprint(got.values()) != fmt.Sprint(runs[len(runs)-2].values()) {
		t.Errorf("the zone search has not kept the points of the join: %v", err)
	}
	last.Diagram = json.RawMessage(`{"solutions": ["0:7"]}`)
	if _, err := Solve(t.Context(), m, Options{Resume: last}); !strings.Contains(fmt.Sprint(err), "damaged") {
		t.Errorf("a damaged checkpoint gave %v", err)
	}
}

func TestARunStoppedBeforeTheJoinHasTheZoneSearchsPoints(t *testing.T) {
	steerDiagram(t, diagramMemory, time.Nanosecond)
	m := trial.Knapsack(2, 60, 3)
	runs := stopAndGo(t, m, Options{}, func(run int, p Progress) bool {
		return run == 0 && p.Subproblems > 5 && p.Points > 3 || run == 1
	})
	whole := mustSolve(t, m, Options{Method: MethodDiagram})
	if len(runs) != 3 || len(runs[0].Points) == 0 || len(runs[1].Points) < len(runs[0].Points) {
		t.Fatalf("%d runs, the first with %d points", len(runs), len(runs[0].Points))
	}
	for _, p := range slices.Concat(runs[0].Points, runs[1].Points) {
		same := func(q Point) bool { return trial.Compare(m, p.Values, q.Values) == 0 }
		if p.Proven && !slices.ContainsFunc(whole.Points, same) {
			t.Errorf("%v is called proven", p.Values)
		}
	}
	wantText(t, "front", runs[2].values(), fmt.Sprint(whole.values()))
}

func TestSkippingClassesChangesNothingElse(t *testing.T) {
	tr := newTruth(t, trial.Knapsack(2, 10, 3))
	for _, way := range ways {
		for _, search := range []Search{nil, tr} {
			options := way.options
			options.Search = search
			want := mustSolve(t, tr.model, options)
			options.SkipClasses = true
			got := mustSolve(t, tr.model, options)
			wantText(t, way.name, fmt.Sprint(got.values(), got.Ideal, got.Nadir),
				fmt.Sprint(want.values(), want.Ideal, want.Nadir))
			classed := func(p Point) bool { return p.Support != "" || p.Partition != "" }
			if got.Indicators != nil || slices.ContainsFunc(got.Points, classed) {
				t.Errorf("%s: there are classes or indicators", way.name)
			}
		}
	}
}

// alike returns a knapsack whose objectives differ only in their first few items, so that its front is tiny.
func alike(items, objectives int) *model.Model {
	m := trial.Knapsack(1, items, objectives)
	for i := range m.Objectives {
		copy(m.Objectives[i].Terms[2:], m.Objectives[0].Terms[2:])
	}
	return m
}

func TestATinyFrontIsFoundBeforeALongDiagram(t *testing.T) {
	steerDiagram(t, diagramMemory, time.Hour)
	for _, c := range []struct {
		model  *model.Model
		points Subset
		want   string
		other  Method
	}{
		{alike(300, 3), PointsAll, "builtin", MethodZones},
		{alike(300, 6), PointsAll, "builtin", MethodZones},
		{alike(300, 6), PointsExtreme, "builtin", MethodZones},
		{trial.Knapsack(1, 80, 3), PointsAll, "diagram", MethodDiagram},
	} {
		got := mustSolve(t, c.model, Options{Points: c.points})
		want := mustSolve(t, c.model, Options{Points: c.points, Method: c.other})
		wantText(t, "front", fmt.Sprint(got.Stats.Solver, got.values()), fmt.Sprint(c.want, want.values()))
		if count := got.Stats.Subproblems; count == 0 || count > 2000 {
			t.Errorf("%s took %d subproblems for %d points", c.want, count, len(got.Points))
		}
	}
}

func TestAStopEndsClassificationAndKeepsThePoints(t *testing.T) {
	m := trial.Knapsack(2, 30, 6)
	whole := mustSolve(t, m, Options{SkipClasses: true})
	defer func(grace time.Duration) { classifyingGrace = grace }(classifyingGrace)
	classifyingGrace = 0
	for subset, status := range map[Subset]Status{PointsAll: Complete, PointsExtreme: Partial} {
		j, err := newJob(m, Options{Points: subset})
		if err != nil {
			t.Fatal(err)
		}
		j.front.Status, j.front.Points = Complete, slices.Clone(whole.Points)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		j.classify(ctx, true)
		if err := j.selectSubset(); err != nil {
			t.Fatal(err)
		}
		wantText(t, "result", fmt.Sprint(j.front.Status, j.front.Points, j.front.Indicators == nil, len(j.front.Notes)),
			fmt.Sprint(status, whole.Points, true, 1))
		if status == Complete {
			wantText(t, "nadir", j.front.Nadir, fmt.Sprint(whole.Nadir))
		}
	}
}
