package method

import (
	"context"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

// settling answers from the last shape of a trial.Choice wherever the gap allows that.
type settling struct {
	solver.Solver
	last int
}

func (s settling) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	best, err := s.Solver.Solve(ctx, r)
	if err != nil || best.Best == nil || r.Gap == 0 {
		return best, err
	}
	r.Columns = []solver.ColumnBounds{{Column: s.last, Lower: 1, Upper: 1}}
	worse, err := s.Solver.Solve(ctx, r)
	if worse.Best == nil || r.Weighted(worse.Best.Scaled).Sub(r.Weighted(best.Best.Scaled)).Float64() > r.Gap {
		return best, err
	}
	worse.Near = true
	return worse, err
}

func TestAShortListKeepsItsGuaranteeWhereTheSolverSettles(t *testing.T) {
	x := trial.Choice(trial.ParseShapes("0 100, 100 0; 2 100, 100 2"))
	p, err := program.Compile(x.Model)
	if err != nil {
		t.Fatal(err)
	}
	run := NewRun(p, func(p *program.Program) (solver.Solver, error) {
		s, err := openPatient(p)
		return settling{s, 3}, err
	}, 2)
	defer run.Close()
	corners, err := Lexicographic(t.Context(), run)
	if err != nil {
		t.Fatal(err)
	}
	slack := []model.Number{model.Int(7), model.Int(7)}
	list, err := WithinMixed(t.Context(), run, CoverTask{Corners: corners.Points, Slack: slack})
	if err != nil || len(list.Notes) != 1 {
		t.Fatalf("got %v, with the notes %q", err, list.Notes)
	}
	for _, f := range list.Points {
		if f.Proven && !trial.Nondominated(x.Lines(), f.Scaled) {
			t.Errorf("%v is wrongly proven", f.Scaled)
		}
	}
	for tenths := range int64(1001) {
		y := []model.Number{model.Int(tenths).Div(model.Int(10)), model.Int(1000 - tenths).Div(model.Int(10))}
		if !slices.ContainsFunc(list.Points, func(f Found) bool { return trial.Covers(x.Model, f.Scaled, y, slack) }) {
			t.Fatalf("%v has no stand-in", y)
		}
	}
}
