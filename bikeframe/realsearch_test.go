package bikeframe_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

func named(p *bikeframe.Problem, name string) model.Objective {
	return p.Objectives()[slices.IndexFunc(p.Objectives(), func(o model.Objective) bool { return o.Name == name })]
}

func modelOf(p *bikeframe.Problem, objectives ...string) *model.Model {
	m := p.Model()
	m.Objectives = nil
	for _, name := range objectives {
		m.Objectives = append(m.Objectives, named(p, name))
	}
	return m
}

// works returns the bundled factory under its own settings and further ones.
func works(t testing.TB, settings ...string) *bikeframe.Problem {
	t.Helper()
	input, err := data.Read("../data/examples/factory")
	if err != nil {
		t.Fatal(err)
	}
	own := slices.DeleteFunc(slices.Clone(worksSettings), func(setting string) bool {
		name, _, _ := strings.Cut(setting, "=")
		return slices.ContainsFunc(settings, func(s string) bool { return strings.HasPrefix(s, name+"=") })
	})
	p, _, err := loadSheets(input.Sheets, append(own, settings...)...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// within is the search of a problem with further rows.
type within struct {
	problem *bikeframe.Problem
	rows    []model.Row
}

func (w within) Search(ctx context.Context, task engine.Task) error {
	return w.problem.SearchWithin(ctx, task, w.rows)
}

func mustSolve(t testing.TB, m *model.Model, options engine.Options) *engine.Front {
	t.Helper()
	front, err := engine.Solve(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	return front
}

// Each factory has more frames than can be enumerated, and a limit at or just below the value of an efficient plan.
func TestSearchWithinALimitAgreesWithTheEmbeddedSolver(t *testing.T) {
	t.Parallel()
	const seeds = 80
	changed := 0
	for seed := range seeds {
		w, r := smallWorksGenerator.Example(1000+seed), rand.New(rand.NewPCG(uint64(seed), 2))
		w.Frames *= 3
		w.Machines += 2
		p, err := bikeframe.New(w.Factory, w.Options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		m, limited := modelOf(p, w.objectives...), named(p, definedObjectives[r.IntN(len(definedObjectives))])
		free := mustSolve(t, m, engine.Options{Search: p})
		if len(free.Points) == 0 || len(free.Points) > 40 {
			continue
		}
		most, _ := model.Parse(valueOf(p, free.Points[r.IntN(len(free.Points))].Solutions[0], limited.Name))
		most = most.Sub(limited.Constant).Sub(model.Int(r.Int64N(2)).Div(model.Int(7)))
		rows := []model.Row{{Name: "limit", Terms: limited.Terms, Lower: model.Inf(-1), Upper: most}}
		m.Rows = append(m.Rows, rows...)
		got := mustSolve(t, m, engine.Options{Search: within{p, rows}})
		want := mustSolve(t, m, engine.Options{Solver: engine.SolverBuiltin, Threads: 1})
		if got.Stats.Solver != "search" || !slices.Equal(lines(got), lines(want)) {
			t.Fatalf("seed %d: %s gives %v, want %v for %+v", seed, got.Stats.Solver, lines(got), lines(want), w)
		}
		if len(got.Points) > 0 && !slices.Equal(lines(got), lines(free)) {
			changed++
		}
	}
	if changed < seeds/8 {
		t.Errorf("only %d of the limits change a front and leave a plan", changed)
	}
}

func TestWhatIsBeyondTheSearchGoesToTheGeneralSolver(t *testing.T) {
	p := mustLoad(t, smallFactory, "frames=4", "batch_size=2", "split=false", "mix_step=2")
	maximised, floored, onMultiple := modelOf(p, "cost", "time"), modelOf(p, "cost", "time"), modelOf(p, "cost", "time")
	maximised.Objectives[1].Sense = model.Max
	floor := []model.Row{{Name: "floor", Terms: named(p, "time").Terms, Lower: model.Int(70), Upper: model.Inf(1)}}
	floored.Rows = append(floored.Rows, floor...)
	onMultiple.Objectives[1].Terms = []model.Term{{Variable: len(onMultiple.Variables) - 1, Coefficient: model.Int(1)}}
	for m, search := range map[*model.Model]engine.Search{maximised: p, floored: within{p, floor}, onMultiple: p} {
		got, want := mustSolve(t, m, engine.Options{Search: search}), mustSolve(t, m, engine.Options{})
		if got.Stats.Solver == "search" || len(want.Points) == 0 || !slices.Equal(lines(got), lines(want)) {
			t.Errorf("%s gives %v, want %v", got.Stats.Solver, lines(got), lines(want))
		}
	}
}

// stopped returns what a search holds when it has reported a share of its work so many times.
func stopped(t *testing.T, p *bikeframe.Problem, m *model.Model, share float64, times int) *engine.Front {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	count := func() {
		times--
		if times == 0 {
			cancel()
		}
	}
	front, err := engine.Solve(ctx, m, engine.Options{Threads: 1, Search: stopAfter{p, share, count}})
	if err != nil || front.Status != engine.Partial {
		t.Fatalf("got %+v, %v", front, err)
	}
	return front
}

func TestAStoppedSearchWithSplitsHoldsTheWholeUndividedFront(t *testing.T) {
	t.Parallel()
	objectives := []string{"cost", "CO2e", "time", "investment"}
	undivided, divided := works(t, "mix_step=20%"), works(t, "mix_step=20%", "split=true")
	want := mustSolve(t, modelOf(undivided, objectives...), engine.Options{Search: undivided})
	got := stopped(t, divided, modelOf(divided, objectives...), 0.05-1e-9, 2) // the second report opens the splits
	if len(want.Points) <= 4096 {
		t.Fatalf("%d plans would fit into the sample of any stopped search", len(want.Points))
	}
	if !slices.Equal(lines(got), lines(want)) || !strings.Contains(strings.Join(got.Notes, " "), "With split: false") {
		t.Errorf("got %d of %d plans, and the notes %q", len(got.Points), len(want.Points), got.Notes)
	}
}

func TestAnEarlyStopNamesTheSettingsThatShortenTheSearch(t *testing.T) {
	for settings, want := range map[string]string{
		"split=true mix_step=none": "The search has far fewer plans to try with split: false and mix_step: 500.",
		"mix_step=1%":              "The search has far fewer plans to try with mix_step: 500.",
		"mix_step=10%":             "",
	} {
		p := works(t, strings.Fields(settings)...)
		if got := strings.Join(stopped(t, p, modelOf(p, "cost", "CO2e"), 0, 1).Notes, " "); got != want {
			t.Errorf("%s: got %q, want %q", settings, got, want)
		}
	}
}

func TestAStopAmongTiesSaysThatTheFrontIsWhole(t *testing.T) {
	p := works(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var notes []string
	task := engine.Task{
		Costs: [][]int64{make([]int64, len(p.Model().Variables))}, Threads: 1, Ties: 1 << 30, // all plans tie
		Progress: func(int, float64) {}, Propose: func(model.Solution) { cancel() },
		Note: func(text string) { notes = append(notes, text) },
	}
	if err := p.Search(ctx, task); err == nil || len(notes) != 1 || !strings.HasPrefix(notes[0], "All points were found") {
		t.Errorf("got %v with the notes %q", err, notes)
	}
}

func TestEfficientPlansHaveNothingToSpare(t *testing.T) {
	for _, settings := range [][]string{nil, {"mix_step=none", "frames=205"}} { // 205 makes the minimums fractions
		p := works(t, settings...)
		for _, point := range mustSolve(t, modelOf(p, "cost", "CO2e"), engine.Options{Search: p}).Points {
			if summary := p.Summary(point.Solutions[0]); strings.Contains(summary, "to spare") {
				t.Fatalf("%v: %s", settings, summary)
			}
		}
	}
}

func TestANewUnitBesideInstalledOnesIsToSpare(t *testing.T) {
	csv := strings.TrimSpace(header) + ",Equipment,Installed\nsteel,1,cutting,automatic,0,5,10,1,0,1,saw,1\n"
	p := mustLoad(t, csv, "frames=8", "machines=any")
	for units, want := range map[int64]bool{1: false, 2: true} {
		s := model.Solution{
			{Variable: 0, Value: model.Int(8)}, {Variable: 1, Value: model.Int(1)}, {Variable: 2, Value: model.Int(units)},
		}
		if summary := p.Summary(s); strings.HasSuffix(summary, "to spare: 1 machine at saw") != want {
			t.Errorf("%d new saws: %s", units, summary)
		}
	}
}
