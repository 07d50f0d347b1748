package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	oneObjective    = "int 0 3; min 1"
	twoObjectives   = "int 0 3; min 1; max 1"
	oneContinuous   = "int 0 3; real 0 9; min 1 0; max 0 1; min -1 0; -1.5 1 <= 0.25"
	linearProgram   = "real 0 4 * 2; min 1 0; min 0 1; 1 2 >= 2; 2 1 >= 2"
	mixedContinuous = "real 0 4 * 2; int 0 1; min 1 0 0; min 0 1 0; min 0 0 1; 1 1 2 >= 3"
)

func wantNote(t *testing.T, front *Front, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(front.Notes, "\n"), part) {
		t.Errorf("the notes %q lack %q", front.Notes, part)
	}
}

func TestRefusalsGiveTheReasonAndTheAlternative(t *testing.T) {
	one := &Tolerance{Amount: model.Int(1)}
	for _, c := range []struct {
		model          string
		options        Options
		reason, advice string
	}{
		{twoObjectives, Options{Solver: "cplex"}, `no solver "cplex"`, "auto, builtin, highs"},
		{twoObjectives, Options{Method: "box"}, `no method "box"`, "boxes"},
		{twoObjectives, Options{Points: "mono"}, `"mono"`, "poly+extreme"},
		{oneObjective, Options{Top: -1}, "top is -1", "number of solutions"},
		{twoObjectives, Options{Within: &Tolerance{Amount: model.Int(-1)}}, "within is -1", "zero or more"},
		{twoObjectives, Options{Within: &Tolerance{Amount: model.Inf(1)}}, "within is inf", "zero or more"},
		{twoObjectives, Options{Within: one, Points: PointsExtreme}, `within and points "extreme"`, "leave out"},
		{twoObjectives, Options{Within: one, Method: MethodEpsilon}, "whole front", "leave out"},
		{oneObjective, Options{Top: 2, AllSolutions: true}, "all-solutions", "leave out"},
		{twoObjectives, Options{Top: 2}, "one objective", "within"},
		{twoObjectives, Options{Points: PointsPoly}, "three or more", "supported"},
		{twoObjectives, Options{Points: PointsPolyExtreme}, "three or more", "supported"},
		{twoObjectives, Options{Method: MethodBoxes}, "three or more", "zones"},
		{oneObjective, Options{Method: MethodChebyshev}, "only one", "leave"},
		{"real 0 1; min 1", Options{Top: 2}, "top lists", "integer"},
		{linearProgram, Options{AllSolutions: true}, "all-solutions lists", "integer"},
		{oneContinuous, Options{Method: MethodEpsilon}, "count in f2", "zones"},
		{linearProgram, Options{Points: PointsSupported}, "(f1, f2)", "leave it out"},
		{linearProgram, Options{Within: &Tolerance{}}, "endlessly many", "more than 0"},
		{linearProgram, Options{Within: &Tolerance{Amount: model.Float(1e-6)}}, "not be short", "percentage"},
		{mixedContinuous, Options{Within: one, AllSolutions: true}, "all-solutions needs", "leave it out"},
		{linearProgram, Options{Method: MethodChebyshev}, "separate points", "leave it out"},
		{mixedContinuous, Options{Points: PointsPoly}, "separate points", "leave it out"},
		{mixedContinuous, Options{Points: PointsExtreme, AllSolutions: true}, "all-solutions needs", "leave it out"},
		{twoObjectives, Options{HighsOptions: map[string]string{"mip_rel_gap": "0.1"}}, "could lose points", "remove"},
	} {
		_, err := Solve(t.Context(), trial.Parse(c.model), c.options)
		if r, refused := errors.AsType[*RefusalError](err); !refused || !strings.Contains(r.Reason, c.reason) ||
			!strings.Contains(r.Advice, c.advice) {
			t.Errorf("%+v gave %v, want %q and %q", c.options, err, c.reason, c.advice)
		}
	}
}

func TestContinuousVariables(t *testing.T) {
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		for _, c := range []struct {
			model      string
			options    Options
			want, note string
		}{
			{linearProgram, Options{}, "extreme true [[0 2] [0.6666666666666666 0.6666666666666666] [2 0]]", ""},
			{linearProgram, Options{Points: PointsLexicographic}, "lexicographic false [[0 2] [2 0]]", ""},
			{"real 1 2 * 2; min 1 0; min 0 1", Options{}, "all false [[1 1]]", ""},
			{mixedContinuous, Options{}, "extreme true [[0 1 1] [0 3 0] [1 0 1] [3 0 0]]", "not the whole front"},
			{mixedContinuous, Options{Points: PointsLexicographic}, "lexicographic false [[0 1 1] [0 3 0] [1 0 1] [3 0 0]]", ""},
			{oneContinuous, Options{}, "all false [[0 0.25 0] [1 1.75 -1] [2 3.25 -2] [3 4.75 -3]]", ""},
			{oneContinuous, Options{Points: PointsPoly}, "poly false [[0 0.25 0] [1 1.75 -1] [2 3.25 -2] [3 4.75 -3]]", ""},
			{oneContinuous, Options{Points: PointsExtreme}, "extreme false [[0 0.25 0] [3 4.75 -3]]", ""},
			{oneContinuous, Options{Within: &Tolerance{Amount: model.Int(2)}}, "all false [[0 0.25 0] [3 4.75 -3]]", ""},
			{"int 0 2; real 0 9; max 0 1; -1.5 1 <= 0.25", Options{Top: 5}, "all false [[3.25] [1.75] [0.25]]", ""},
		} {
			front := mustSolve(t, trial.Parse(c.model), on(c.options))
			wantText(t, c.model, fmt.Sprint(front.Subset, " ", front.Continuous, valuesOf(front.Points)), c.want)
			wantNote(t, front, c.note)
		}
		// Of the three ways to switch on one machine, the last has less capacity.
		front := mustSolve(t, trial.Parse("int 0 1 * 3; real 0 9; min 1 1 1; max 0 0 0 1; -2.5 -2.5 -2 1 <= 0; 1 1 1 = 1"),
			on(Options{AllSolutions: true}))
		wantText(t, "solutions", front.Points[0].Solutions, "[[{0 1} {3 2.5}] [{1 1} {3 2.5}]]")
	})
}

func TestLexicographicOptimaOfRelaxationsAreExactVertices(t *testing.T) {
	for seed := range 40 {
		m := trial.Random(uint64(seed), 2+seed%3)
		for j := range m.Variables {
			m.Variables[j].Integer = seed%2 == 0 && j%2 == 0
		}
		vertices := &truth{model: m, front: mustSolve(t, m, Options{Points: PointsExtreme, Threads: 1})}
		got := mustSolve(t, m, Options{Points: PointsLexicographic, Threads: 1})
		wantText(t, fmt.Sprint("seed ", seed), valuesOf(got.Points),
			fmt.Sprint(valuesOf(vertices.subset(PointsLexicographic))))
	}
}

func TestUnboundedObjectivesAreNamedByEveryMethod(t *testing.T) {
	ideal := trial.Parse("int 0 inf; int 0 1; max 2 0; min 0 1; min -1 -1")
	endless := trial.Parse("int 0 inf; int 0 1; max 2 0; min 1 1; min 0 -1")
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		for _, way := range ways {
			if way.options.Method == MethodDiagram {
				continue // it refuses a variable without a bound
			}
			front := mustSolve(t, ideal, on(way.options))
			wantText(t, way.name, fmt.Sprint(front.Status, front.Unbounded, front.Rays, front.Points),
				"unbounded[f1 f3] [[2 0 -1]] []")
			wantNote(t, front, "no front")
			if front = mustSolve(t, endless, on(way.options)); way.options.Points == PointsExtreme {
				wantText(t, way.name, fmt.Sprint(front.Status, front.Rays), "complete[[2 1 0]]")
				continue
			}
			wantText(t, way.name, fmt.Sprint(front.Status, front.Unbounded, front.Rays, front.Points), "unbounded[f1] [] []")
			wantNote(t, front, "goes on for ever")
		}
	})
}

func TestConflicts(t *testing.T) {
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		for text, want := range map[string]string{
			"int 0 9 * 3; min 1; 1 1 0 >= 5 : demand; 0 0 1 <= 4; 1 1 1 <= 4 : capacity; 1 0 0 <= 8": "demand|capacity",
			"int 0 1 * 3; min 1; 1 1 0 >= 3; 0 0 1 <= 1": "r1|x1 is at most 1|x2 " +
				"is at most 1",
			"int 0 1 * 2; min 1; 1 1 >= 3 : three of two":                                      "three of two",
			"real 2 9; real 0 inf; min 1; 1 1 <= 1":                                            "r1|x1 is at least 2",
			"int 0 5 * 3; min 1; 1 -1 0 = 0 : ties; 0 1 -1 = 0 : ties; 1 0 0 >= 2; 0 0 1 <= 1": "ties|r3|r4",
			"int 0 9 * 2; min 1; 2 -2 = 1; 1 1 >= 1":                                           "r1",
			"real 3 2; min 1": "x1 is at least 3|x1 is " +
				"at most 2",
			"int 0.2 0.8; min 1": "x1 is at least 0.2|x1 " +
				"is at most 0.8|x1 is a whole number",
			"int 0 1; min 1; 0 >= 1 : nothing is enough": "nothing is enough",
		} {
			front := mustSolve(t, trial.Parse(text), on(Options{}))
			wantText(t, text, fmt.Sprint(front.Status, " ", strings.Join(front.Conflict, "|")), "infeasible "+want)
		}
	})
}

func TestAConflictIsInfeasibleAndNeedsEveryRow(t *testing.T) {
	infeasible := 0
	for seed := range uint64(60) {
		m := trial.Knapsack(seed, 7, 12)
		for n, o := range m.Objectives[1:] {
			row := model.Row{Name: o.Name, Terms: o.Terms, Lower: model.Int(150), Upper: model.Inf(1)}
			if n%2 == 0 {
				row.Lower, row.Upper = model.Inf(-1), model.Int(200)
			}
			m.Rows = append(m.Rows, row)
		}
		m.Objectives = m.Objectives[:1]
		front := mustSolve(t, m, Options{})
		if front.Status != Infeasible {
			continue
		}
		infeasible++
		rows := slices.DeleteFunc(m.Rows, func(r model.Row) bool { return !slices.Contains(front.Conflict, r.Name) })
		if m.Rows = rows; len(trial.Enumerate(m)) > 0 {
			t.Errorf("seed %d: %q can hold together", seed, front.Conflict)
		}
		for n, r := range rows {
			if m.Rows = slices.Concat(rows[:n], rows[n+1:]); len(trial.Enumerate(m)) == 0 {
				t.Errorf("seed %d: %q do not need %s", seed, front.Conflict, r.Name)
			}
		}
	}
	if infeasible < 20 {
		t.Errorf("only %d models were infeasible", infeasible)
	}
}

// fruitless is a Search that finds nothing.
type fruitless struct{}

func (fruitless) Search(context.Context, Task) error { return nil }

func TestAConflictIsFoundAmongTenThousandRowsAfterASearch(t *testing.T) {
	const size = 10000
	m := trial.Parse(fmt.Sprint("int 0 1 * ", size+1, "; min 1; max 1"))
	pair := func(name string, j int, lower, upper model.Number) {
		terms := []model.Term{{Variable: j, Coefficient: model.Int(1)}, {Variable: j + 1, Coefficient: model.Int(1)}}
		m.Rows = append(m.Rows, model.Row{Meaning: name, Terms: terms, Lower: lower, Upper: upper})
	}
	for j := range size {
		pair(fmt.Sprint("not both at ", j), j, model.Inf(-1), model.Int(1))
	}
	pair("both", 7000, model.Int(2), model.Inf(1))
	front := mustSolve(t, m, Options{Search: fruitless{}})
	wantText(t, "conflict", strings.Join(front.Conflict, "|"), "not both at 7000|both")
	wantText(t, "solver", front.Stats.Solver, "search")
}

func TestASolverOrAMethodByNameUsesTheLinearModel(t *testing.T) {
	for _, options := range []Options{{Solver: SolverBuiltin}, {Method: MethodEpsilon}} {
		options.Search = fruitless{}
		front := mustSolve(t, trial.Parse(twoObjectives), options)
		wantText(t, "result", fmt.Sprint(front.Stats.Solver, " ", len(front.Points)), "builtin 4")
	}
}
