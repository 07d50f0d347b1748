package study

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
	"weak"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

const fiveCases = "threads: 1\nsweep: [{parameter: frames, from: 10, to: 50, step: 10}]"

// watched solves a study, and calls before ahead of each case, counting from 0. An error of it is the engine's.
func watched(ctx context.Context, s *Study, watcher Watcher,
	before func(call int, m *model.Model) error) (*result.Result, map[string]error) {
	calls := 0
	return (&run{Study: s, watcher: watcher,
		solve: func(ctx context.Context, m *model.Model, options engine.Options) (*engine.Front, error) {
			calls++
			if err := before(calls-1, m); err != nil {
				return nil, err
			}
			return engine.Solve(ctx, m, options)
		}}).all(ctx)
}

func statuses(r *result.Result) string {
	var all []string
	for _, c := range r.Cases {
		all = append(all, string(c.Status))
	}
	return strings.Join(all, " ")
}

func TestAFailedOrInfeasibleCaseLosesNoOther(t *testing.T) {
	s := open(t, factory(processes), "threads: 1", "parameters: {frames: 10}",
		"cases: [{name: fails}, {name: good}, {name: panics}, {name: none, limits: cost <= 1}, {name: last}]")
	r, failures := watched(t.Context(), s, Watcher{}, func(call int, _ *model.Model) error {
		if call == 2 {
			panic("out of order")
		}
		return map[int]error{0: errors.New("no luck")}[call]
	})
	if got := statuses(r); got != "partial complete partial infeasible complete" {
		t.Errorf("the cases are %s", got)
	}
	if len(failures) != 2 || r.Cases[0].Error != "no luck" || !strings.Contains(r.Cases[2].Error, "out of order") {
		t.Errorf("the failures are %v", failures)
	}
	if !slices.Equal(r.Across.Cases, []string{"good", "last"}) {
		t.Errorf("compared: %v", r.Across.Cases)
	}
}

func TestFinishedCasesOfALargeSweepKeepNoModel(t *testing.T) {
	s := open(t, factory(processes), "threads: 1", "sweep: [{parameter: frames, from: 600, to: 1000}]",
		"case: [frames=996, frames=997, frames=998, frames=999, frames=1000]")
	var models []weak.Pointer[model.Row]
	watched(t.Context(), s, Watcher{}, func(call int, m *model.Model) error {
		runtime.GC()
		runtime.GC() // a sync.Pool lets go only in the second round
		if alive := slices.IndexFunc(models, func(w weak.Pointer[model.Row]) bool { return w.Value() != nil }); alive >= 0 {
			t.Errorf("the rows of case %d are still in memory in case %d", alive, call)
		}
		models = append(models, weak.Make(&m.Rows[0]))
		return nil
	})
	if len(models) != 5 {
		t.Errorf("%d cases were solved", len(models))
	}
}

func TestThreadsAreUsedButNotExceeded(t *testing.T) {
	for _, c := range []struct{ threads, jobs int }{{1, 3}, {2, 1}, {8, 3}, {3, 20}} {
		synctest.Test(t, func(t *testing.T) {
			var mutex sync.Mutex
			busy, most, done := 0, 0, 0
			shareThreads(t.Context(), c.threads, c.jobs, func(job, threads int) {
				mutex.Lock()
				busy += threads
				most = max(most, busy)
				mutex.Unlock()
				time.Sleep(time.Duration(1+job%3) * time.Second)
				mutex.Lock()
				busy, done = busy-threads, done+1
				mutex.Unlock()
			})
			if most != c.threads || done != c.jobs {
				t.Errorf("%+v: %d jobs took up to %d threads", c, done, most)
			}
		})
	}
}

func TestResumeSolvesOnlyWhatWasUnfinished(t *testing.T) {
	// In the bubble the third case takes a minute, which costs no time and lets the saver run.
	var saved *result.Result
	s := open(t, factory(processes), fiveCases)
	synctest.Test(t, func(t *testing.T) {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		stopped, _ := watched(ctx, s, Watcher{Save: func(r *result.Result) {
			saved = r
		}}, func(call int, _ *model.Model) error {
			if call == 2 {
				time.Sleep(time.Minute)
				stop()
			}
			return nil
		})
		if got := statuses(stopped); !strings.HasPrefix(got, "complete complete ") ||
			!strings.HasSuffix(got, " partial partial") {
			t.Errorf("the stopped cases are %s", got)
		}
	})
	again := open(t, factory(processes), fiveCases, "solver: auto", "time_limit: 1h", "title: renamed")
	if err := again.Resume(saved, data.Place{}); err != nil {
		t.Fatal(err)
	}
	calls := 0
	resumed, _ := watched(t.Context(), again, Watcher{}, func(int, *model.Model) error { calls++; return nil })
	if calls != 3 {
		t.Errorf("%d cases were solved again after %s", calls, statuses(saved))
	}
	for i, c := range solved(t, open(t, factory(processes), fiveCases)).Cases {
		if asJSON(t, c.Points) != asJSON(t, resumed.Cases[i].Points) {
			t.Errorf("%s differs after resuming", c.Name)
		}
	}
}

func TestResumeRefusesOtherInputs(t *testing.T) {
	const few = "parameters: {frames: 10}"
	earlier := solved(t, open(t, factory(processes), few))
	for want, s := range map[string]*Study{
		"other parameters": open(t, factory(processes), "parameters: {frames: 11}"),
		"other objectives": open(t, factory(processes), few, "objectives: [cost, time:max]"),
		"other limits":     open(t, factory(processes), few, "limits: cost <= 900"),
		"other data":       open(t, factory(strings.Replace(processes, ",31", ",32", 1)), few),
		"other data, or": open(t, factory(processes), few,
			"cases: [{name: base, changes: {table: processes, column: time, add: 1}}]"),
		"asks for other points":   open(t, factory(processes), few, "points: extreme"),
		"which the study has not": open(t, factory(processes), few, "cases: [{name: renamed}]"),
	} {
		if err := s.Resume(earlier, data.Place{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := open(t, factory(strings.ReplaceAll(processes, ",", ";")), few).Resume(earlier, data.Place{}); err != nil {
		t.Errorf("the same table, saved another way: %v", err)
	}
}
