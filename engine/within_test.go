package engine

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/samber/lo"
	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func floatsOf(y []model.Number) []float64 {
	return lo.Map(y, func(v model.Number, _ int) float64 { return v.Float64() })
}

// reached returns the slices' points, and evenly spaced ones on the lines and triangles between them.
func reached(x trial.Mixed) (all [][]float64) {
	const parts = 8
	for _, points := range x.Slices {
		for n := range points {
			for o := range n + 1 {
				a, b, c := floatsOf(points[n]), floatsOf(points[o]), floatsOf(points[(n+o+1)%len(points)])
				for s := 0.0; s <= parts; s++ {
					for u := 0.0; s+u <= parts; u++ {
						all = append(all, lo.Times(len(a), func(i int) float64 { return (s*a[i] + u*b[i] + (parts-s-u)*c[i]) / parts }))
					}
				}
			}
		}
	}
	return all
}

// wrongCover says where a short list breaks its guarantee, or shows a point that is dominated.
// With two objectives the guarantee is checked exactly: the corner between two neighbours must be empty.
func wrongCover(x trial.Mixed, front *Front) error {
	var points [][]model.Number
	evaluator := model.NewEvaluator(x.Model)
	for _, p := range front.Points {
		if values, err := evaluator.Evaluate(p.Solutions[0]); err != nil || fmt.Sprint(values) != fmt.Sprint(p.Values) {
			return fmt.Errorf("the solution of %v gives %v, %w", p.Values, values, err)
		}
		points = append(points, trial.Minimised(x.Model, p.Values))
	}
	if front.Within == nil {
		return fmt.Errorf("the %s list has no guarantee", front.Status)
	}
	for n, p := range points {
		if front.Points[n].Proven && slices.ContainsFunc(slices.Concat(x.Slices...), func(y []model.Number) bool {
			return slices.CompareFunc(y, p, model.Number.Cmp) != 0 &&
				slices.EqualFunc(y, p, func(a, b model.Number) bool { return a.Cmp(b) <= 0 })
		}) {
			return fmt.Errorf("a vertex dominates %v", p)
		}
	}
	near := lo.Map(points, func(p []model.Number, _ int) []float64 { return floatsOf(p) })
	within := floatsOf(front.Within)
	for _, y := range reached(x) {
		covered := false
		for n, p := range near {
			covers, beaten := true, true
			for i, v := range p {
				noise := 1e-13 * (1 + math.Abs(v))
				covers, beaten = covers && v-y[i] <= within[i]+noise, beaten && v-y[i] > noise
			}
			if covered = covered || covers; beaten && front.Points[n].Proven {
				return fmt.Errorf("%v dominates %v", y, p)
			}
		}
		if !covered {
			return fmt.Errorf("%v has no stand-in", y)
		}
	}
	if len(front.Within) != 2 {
		return nil
	}
	lines := x.Lines()
	for n := 1; n < len(points); n++ {
		u, v := points[n][0].Sub(front.Within[0]), points[n-1][1].Sub(front.Within[1])
		if trial.Least(lines, 1, u).Cmp(v) < 0 && trial.Least(lines, 0, v).Cmp(u) < 0 {
			return fmt.Errorf("something below (%v, %v) has no stand-in", u, v)
		}
	}
	return nil
}

func TestShortListsOfMixedModelsKeepTheirGuarantee(t *testing.T) {
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		trial.Check(t, casesOn(on), func(r *rapid.T) {
			k := rapid.IntRange(2, 4).Draw(r, "objectives")
			x := mixedModels(k).Draw(r, "model")
			if len(x.Slices) == 0 || on(Options{}).Solver == SolverHighs && k > 2 && len(x.Slices) > 2 {
				return // the latter for speed
			}
			within := Tolerance{Amount: model.Int(rapid.Int64Range(int64(10*k-10), 40).Draw(r, "percent")), Percent: true}
			front := mustSolve(t, x.Model, on(Options{Within: &within, Threads: 1}))
			if err := wrongCover(x, front); err != nil || front.Status != Complete {
				r.Fatalf("%v: %v within %v\nof the slices %v", err, valuesOf(front.Points), front.Within, x.Slices)
			}
		})
	})
}

func TestAShortListOfALinearProgram(t *testing.T) {
	x := trial.Choice(trial.ParseShapes("100 0 0, 0 100 0, 0 0 100"))
	x.Model.Variables[0].Integer = false
	within := &Tolerance{Amount: model.Int(10), Percent: true}
	front := mustSolve(t, x.Model, Options{Within: within, Threads: 1})
	// A point covers a triangle of side 30, so that no list has fewer than 12.
	if err := wrongCover(x, front); err != nil || len(front.Points) > 4*12 || front.CornersOnly {
		t.Errorf("%v, with %d points", err, len(front.Points))
	}
	wantText(t, "guarantee", fmt.Sprint(front.Within, front.Ideal, front.Notes), "[10 10 10] [0 0 0] []")
	threaded := mustSolve(t, x.Model, Options{Within: within, Threads: 3})
	wantText(t, "on three threads", valuesOf(threaded.Points), fmt.Sprint(valuesOf(front.Points)))
}

func TestAnObjectiveWithHardlyARangeStillGetsATrueGuarantee(t *testing.T) {
	within := &Tolerance{Amount: model.Int(10), Percent: true}
	for shapes, want := range map[string]string{
		"0 10 3, 10 0 3":                 "[1 1 0]",
		"0 10 3, 10 0 3; 1 2 6, 2 1 6.5": "[1 1 0.65]",
		"0 10 3e9, 10 0 3000000200":      "[1 1 100]",
	} {
		x := trial.Choice(trial.ParseShapes(shapes))
		front := mustSolve(t, x.Model, Options{Within: within})
		if err := wrongCover(x, front); err != nil || fmt.Sprint(front.Within) != want {
			t.Errorf("%s: %v, within %v", shapes, err, front.Within)
		}
		if front.Within[2].Sign() > 0 {
			wantNote(t, front, `in "f3", which is too fine`)
		}
	}
}

func TestAStoppedShortListOfALinearModelStatesWhatItHasProved(t *testing.T) {
	within, stated := &Tolerance{Amount: model.Int(5), Percent: true}, 0
	trial.Check(t, 50, func(r *rapid.T) {
		k := rapid.IntRange(2, 3).Draw(r, "objectives")
		x := trial.Shapes(k).Draw(r, "model")
		if rapid.Bool().Draw(r, "discrete") {
			x = trial.Sliced(trial.Knapsack(rapid.Uint64().Draw(r, "seed"), 6, k))
		}
		front := stoppedAfter(t, x.Model, Options{Within: within}, rapid.IntRange(1, 30).Draw(r, "stop"))
		if front.Within == nil {
			wantNote(t, front, "he run stopped before")
		} else if err := wrongCover(x, front); err != nil {
			r.Fatalf("%v: %v within %v\nof the slices %v", err, valuesOf(front.Points), front.Within, x.Slices)
		} else if front.Status == Partial {
			stated++
		}
	})
	if stated == 0 {
		t.Error("no stopped run stated a guarantee")
	}
}

func TestAStoppedShortListResumes(t *testing.T) {
	within, spared := &Tolerance{Amount: model.Int(8), Percent: true}, 0
	trial.Check(t, 40, func(r *rapid.T) {
		k := rapid.IntRange(2, 3).Draw(r, "objectives")
		x := trial.Shapes(k).Draw(r, "model")
		if rapid.Bool().Draw(r, "discrete") {
			x = trial.Sliced(trial.Knapsack(rapid.Uint64().Draw(r, "seed"), 6, k))
		}
		whole := mustSolve(t, x.Model, Options{Within: within, Threads: 1})
		stop := rapid.IntRange(1, whole.Stats.Subproblems).Draw(r, "stop")
		partial := stoppedAfter(t, x.Model, Options{Within: within}, stop)
		resumed := mustSolve(t, x.Model, Options{Within: within, Threads: 1, Resume: partial.Checkpoint})
		finer := mustSolve(t, x.Model,
			Options{Within: &Tolerance{Amount: model.Int(7), Percent: true}, Resume: partial.Checkpoint})
		for _, front := range []*Front{resumed, finer} {
			if err := wrongCover(x, front); err != nil || front.Status != Complete {
				r.Fatalf("%v: %v within %v\nof the slices %v", err, valuesOf(front.Points), front.Within, x.Slices)
			}
		}
		wantText(t, "guarantee and notes", fmt.Sprint(resumed.Within, resumed.Notes), fmt.Sprint(whole.Within, whole.Notes))
		if partial.Checkpoint != nil && 2*resumed.Stats.Subproblems < whole.Stats.Subproblems {
			spared++
			partial.Checkpoint.Cover = []byte(`{"corners": 1000}`)
			if _, err := Solve(t.Context(), x.Model, Options{Within: within, Resume: partial.Checkpoint}); err == nil {
				r.Fatal("damaged progress was taken")
			}
		}
	})
	if spared == 0 {
		t.Error("no stopped run spared the next one work")
	}
}
