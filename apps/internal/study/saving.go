package study

import (
	"time"

	"github.com/sourcegraph/conc"

	"github.com/ecofront/ecofront/reports/result"
)

// Saving waits at least saveInterval, and long enough to take no more than a twentieth of the time.
const (
	saveInterval = 500 * time.Millisecond
	savePatience = 20
)

// keepSaving hands the watcher what is new, until the function that it returns is called. A panic
// ends the saving but not the search, and that function returns it.
func (r *run) keepSaving() (stop func() error) {
	if r.watcher.Save == nil {
		return func() error { return nil }
	}
	quit := make(chan struct{})
	var saver conc.WaitGroup
	saver.Go(func() {
		for pause := 2 * saveInterval; ; {
			select {
			case <-quit:
				return
			case <-time.After(pause):
			}
			start := time.Now()
			if snapshot := r.snapshot(); snapshot != nil {
				r.watcher.Save(snapshot)
			}
			pause = max(saveInterval, savePatience*time.Since(start))
		}
	})
	return func() error {
		close(quit)
		return saver.WaitAndRecover().AsError()
	}
}

// snapshot returns the result so far, or nil if nothing is new since the last one.
func (r *run) snapshot() *result.Result {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !r.unsaved {
		return nil
	}
	r.unsaved = false
	return r.Result()
}
