package study

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

func TestAPanicAfterACaseKeepsItsPointsAndTheOtherCases(t *testing.T) {
	slipped := false
	r, failures := open(t, factory(processes), fiveCases).Solve(t.Context(), Watcher{Progress: func(p Progress) {
		if p.Finished == 1 && !slipped {
			slipped = true
			panic("a slip")
		}
	}})
	if len(failures) != 1 || !strings.Contains(r.Cases[0].Error, "a slip") || len(r.Cases[0].Points) == 0 {
		t.Errorf("the failures are %v, and the first case has %d points", failures, len(r.Cases[0].Points))
	}
	if got := statuses(r); strings.Count(got, "complete") != len(r.Cases) {
		t.Errorf("the cases are %s", got)
	}
}

func TestAPanicWhileSavingEndsNoCase(t *testing.T) {
	s := open(t, factory(processes), fiveCases)
	synctest.Test(t, func(t *testing.T) {
		watcher := Watcher{Save: func(*result.Result) { panic("a slip") }}
		r, failures := watched(t.Context(), s, watcher, func(int, *model.Model) error {
			time.Sleep(time.Minute)
			return nil
		})
		if len(failures) > 0 || !strings.Contains(strings.Join(r.Notes, " "), "a slip") {
			t.Errorf("the failures are %v, and the notes %q", failures, r.Notes)
		}
	})
}
