package method

import "sync"

// agenda lets threads work through tasks that open further tasks, until none is open or running.
// Its mutex also guards the search that embeds it. The zero value is ready.
type agenda struct {
	mutex   sync.Mutex
	changed sync.Cond
	busy    int
}

// drain runs the tasks that next returns, up to the first error, and calls ended after each.
// It calls next under the mutex, which returns nil while no task is open.
func (a *agenda) drain(next func() (task func() error), ended func(error)) error {
	for task := a.take(next); task != nil; task = a.take(next) {
		err := Guard(task) // the other threads wait for its end, which must come even after a panic
		a.mutex.Lock()
		a.busy--
		a.mutex.Unlock()
		a.changed.Broadcast()
		ended(err)
		if err != nil {
			return err
		}
	}
	return nil
}

// take waits for an open task, and returns nil when no more will come.
func (a *agenda) take(next func() func() error) func() error {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.changed.L == nil {
		a.changed.L = &a.mutex
	}
	for {
		if task := next(); task != nil {
			a.busy++
			return task
		}
		if a.busy == 0 {
			return nil
		}
		a.changed.Wait()
	}
}
