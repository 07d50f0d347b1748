package engine

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/highs"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

// padded returns the model with so many idle rows that exact arithmetic cannot take it.
func padded(text string) *model.Model {
	const size = 2100
	m := trial.Parse(text)
	first := len(m.Variables)
	for j := range size + 1 {
		m.AddVariable(model.Variable{Name: fmt.Sprint("idle", j), Upper: model.Int(9), Integer: true})
	}
	for j := range size {
		row := trial.Parse("2 3 <= 40").Rows[0]
		row.Terms[0].Variable, row.Terms[1].Variable = first+j, first+j+1
		m.Rows = append(m.Rows, row)
	}
	return m
}

// Nothing bounds the amount but its switch, so no presolve can make M small.
const wideSwitch = "int 0 1; real 0 inf; min 1; max 0 1; -1e7 1 <= 0 : switch"

func TestOnlyAVerdictThatCannotBeCheckedIsDoubted(t *testing.T) {
	trial.NeedHighs(t, highs.Available())
	for name, c := range map[string]struct {
		model   *model.Model
		solver  Solver
		want    string
		doubted bool
	}{
		"checked by the embedded solver": {trial.Parse(wideSwitch), SolverHighs, "[[0 0] [1 10000000]]", false},
		"too large to check":             {padded(wideSwitch), SolverHighs, "[[0 0] [1 10000000]]", true},
		"too large to prove":             {padded(wideSwitch), SolverAuto, "[[0 0] [1 10000000]]", true},
		"M tightened first":              {padded(unmetDemand), SolverAuto, unmetFront, false},
	} {
		front := mustSolve(t, c.model, Options{Solver: c.solver, Threads: 1})
		wantText(t, name, fmt.Sprint(valuesOf(front.Points)), c.want)
		notes := strings.Join(front.Notes, " ")
		if doubted := strings.Contains(notes, `"switch"`); doubted != c.doubted || !doubted && notes != "" {
			t.Errorf("%s: the notes are %q", name, notes)
		}
	}
}

func TestFreeIntegersAndWideObjectivesAreDoubtedToo(t *testing.T) {
	for text, want := range map[string]string{
		"int -inf inf * 2; min 1 -1; max 1 -1; 1 -1 >= 0; 1 -1 <= 1": `"x1" has too wide a range`,
		"int 0 1; real 0 1; max 700000 0.0008; min 1":                `"f1" lie too far apart`,
	} {
		p, err := program.Compile(trial.Parse(text))
		if err != nil {
			t.Fatal(err)
		}
		s := newSolvers(Options{})
		s.unproved.Store(true)
		wantNote(t, &Front{Notes: s.notes(p)}, want)
	}
}

func TestHighsIsSparedWhatItMayNeverEnd(t *testing.T) {
	trial.NeedHighs(t, highs.Available())
	for _, bounds := range []string{"-inf inf", "0 5000000000"} {
		m := trial.Parse("int " + bounds + " * 2; min 1 -1; max 1 -1; 1 -1 >= 0; 1 -1 <= 1")
		front := mustSolve(t, m, Options{Solver: SolverHighs})
		wantText(t, bounds, fmt.Sprint(front.Stats.Solver, valuesOf(front.Points)), "builtin+highs[[0 0] [1 1]]")
	}
}

func TestADoubtOutlivesAResume(t *testing.T) {
	trial.NeedHighs(t, highs.Available())
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	m, asked := padded("int 0 5; real 0 inf; max 1; min 0 1; -1e7 1 >= 0 : switch"), 0
	front, err := Solve(ctx, m, Options{Solver: SolverHighs, Threads: 1, Log: func(Subproblem) {
		if asked++; asked == 3 {
			stop()
		}
	}})
	if err != nil || front.Checkpoint == nil {
		t.Fatalf("got %+v, %v", front, err)
	}
	// The context has ended, so this run has no verdict of its own to doubt.
	front, err = Solve(ctx, m, Options{Solver: SolverHighs, Resume: front.Checkpoint})
	if err != nil {
		t.Fatal(err)
	}
	wantNote(t, front, `"switch"`)
}
