package bikeframe_test

import (
	"context"
	"encoding/json"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
)

// checkStandIns fails unless a list keeps its guarantee for a front, and its proven points are on that.
func checkStandIns(t *testing.T, list, whole *engine.Front) {
	t.Helper()
	if len(list.Within) == 0 {
		t.Fatalf("a %s list of %d points has no guarantee", list.Status, len(list.Points))
	}
	for _, y := range whole.Points {
		near := func(s engine.Point) bool {
			i := -1
			return !slices.ContainsFunc(s.Values, func(v model.Number) bool {
				i++
				return v.Cmp(y.Values[i].Add(list.Within[i])) > 0
			})
		}
		if !slices.ContainsFunc(list.Points, near) {
			t.Fatalf("nothing is within %v of %v", list.Within, y.Values)
		}
	}
	all := lines(whole)
	for _, s := range list.Points {
		if s.Proven && !slices.Contains(all, line(s.Values)) {
			t.Fatalf("%v is not on the front", s.Values)
		}
	}
}

func TestShortListStandsInForTheFrontAfterAStopAndInTheEnd(t *testing.T) {
	t.Parallel()
	p := works(t, "frames=150", "mix_step=none", "batch_size=20")
	m := modelOf(p, "cost", "CO2e")
	limits := []engine.Limit{{Objective: named(p, "investment"), Relation: engine.AtMost, Value: model.Int(150_000)}}
	options := engine.Options{Search: p, Limits: limits, Price: &engine.Price{Of: "CO2e", In: "cost"}}
	whole := mustSolve(t, m, options)
	options.Within = &engine.Tolerance{Amount: model.Int(3), Percent: true}
	first, last := whole.Points[0].Values, whole.Points[len(whole.Points)-1].Values
	share := model.Int(3).Div(model.Int(100))
	want := line([]model.Number{last[0].Sub(first[0]).Mul(share), first[1].Sub(last[1]).Mul(share)})

	stopped := options
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped.Search = stopper{p, cancel}
	partial, err := engine.Solve(ctx, m, stopped)
	if err != nil || partial.Status != engine.Partial {
		t.Fatalf("the stopped run is %s, with the error %v", partial.Status, err)
	}
	checkStandIns(t, partial, whole)

	saved, _ := json.MarshalIndent(partial.Checkpoint, "", " ")
	if err := json.Unmarshal(saved, &options.Resume); err != nil || options.Resume == nil {
		t.Fatalf("the checkpoint %s gives %v", saved, err)
	}
	list := mustSolve(t, m, options)
	checkStandIns(t, list, whole)
	if list.Status != engine.Complete || line(list.Within) != want || 2*len(list.Points) > len(whole.Points) {
		t.Errorf("a %s list has %d of %d points within %v, not %v",
			list.Status, len(list.Points), len(whole.Points), list.Within, want)
	}
	same := func(a, b choice.Step) bool { return a.From.Cmp(b.From) == 0 }
	if !slices.EqualFunc(list.Prices.Steps, whole.Prices.Steps, same) {
		t.Errorf("the ladder is %v, not %v", list.Prices.Steps, whole.Prices.Steps)
	}
}

// stopper stops a search once it is past its sketch.
type stopper struct {
	*bikeframe.Problem
	stop func()
}

func (s stopper) SearchWithin(ctx context.Context, task engine.Task, rows []model.Row) error {
	task.Progress = func(_ int, done float64) {
		if done > 0.2 {
			s.stop()
		}
	}
	return s.Problem.SearchWithin(ctx, task, rows)
}
