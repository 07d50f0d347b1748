package method_test

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/mip"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
)

var errRationed = errors.New("no calls left")

// rationed is the embedded solver with a number of calls that all threads share.
type rationed struct {
	solver.Solver
	left *atomic.Int64
}

func (r rationed) Solve(ctx context.Context, request solver.Request) (solver.Result, error) {
	if r.left.Add(-1) < 0 {
		return solver.Result{}, errRationed
	}
	return r.Solver.Solve(ctx, request)
}

// zonesWithin runs the zone search on a knapsack, and returns how many of its calls it used.
func zonesWithin(t *testing.T, calls int64, threads int, task method.ZoneTask) (method.Outcome, int64, error) {
	t.Helper()
	p, err := program.Compile(trial.Knapsack(3, 32, 3))
	if err != nil {
		t.Fatal(err)
	}
	var left atomic.Int64
	left.Store(calls)
	run := method.NewRun(p, func(p *program.Program) (solver.Solver, error) {
		s, err := mip.Open(p, mip.Settings{Patient: true})
		return rationed{s, &left}, err
	}, threads)
	defer run.Close()
	outcome, err := method.Zones(t.Context(), run, task)
	slices.SortFunc(outcome.Points, func(a, b method.Found) int { return slices.Compare(a.Point, b.Point) })
	return outcome, calls - left.Load(), err
}

func samePoint(a, b method.Found) bool { return slices.Equal(a.Point, b.Point) }

func TestZonesStoppedEarlyAreTruthfulAndSpread(t *testing.T) {
	whole, calls, _ := zonesWithin(t, 1e6, 1, method.ZoneTask{})
	part, _, err := zonesWithin(t, calls/10, 1, method.ZoneTask{})
	if !errors.Is(err, errRationed) {
		t.Fatalf("got %v", err)
	}
	proven := 0
	for _, f := range part.Points {
		if f.Proven {
			proven++
		}
		if f.Proven && !slices.ContainsFunc(whole.Points, func(w method.Found) bool { return samePoint(w, f) }) {
			t.Errorf("%v is called proven but is dominated", f.Point)
		}
	}
	if proven < 5 || proven == len(part.Points) {
		t.Errorf("%d of %d points are proven", proven, len(part.Points))
	}
	// Every point of the front has a stand-in that is worse by at most a quarter of the spread.
	spread := whole.Points[len(whole.Points)-1].Point[0] - whole.Points[0].Point[0]
	for _, w := range whole.Points {
		if !slices.ContainsFunc(part.Points, func(f method.Found) bool {
			return max(f.Point[0]-w.Point[0], f.Point[1]-w.Point[1], f.Point[2]-w.Point[2]) <= spread/4
		}) {
			t.Errorf("nothing was found near %v", w.Point)
		}
	}
}

func TestZonesResumeWithoutRedoingProofs(t *testing.T) {
	whole, calls, _ := zonesWithin(t, 1e6, 1, method.ZoneTask{})
	for _, threads := range []int{1, 3} {
		var state atomic.Value
		task := method.ZoneTask{Save: func(current func() method.ZoneState) { state.Store(current) }}
		if _, _, err := zonesWithin(t, calls*3/4, threads, task); !errors.Is(err, errRationed) {
			t.Fatalf("got %v", err)
		}
		known := state.Load().(func() method.ZoneState)()
		resumed, more, err := zonesWithin(t, 1e6, threads, method.ZoneTask{Known: known})
		if err != nil || !slices.EqualFunc(resumed.Points, whole.Points, samePoint) || more > calls/2 {
			t.Errorf("%d threads: %d points for %d, in %d more calls after %d; %v", threads, len(resumed.Points),
				len(whole.Points), more, calls*3/4, err)
		}
	}
}
