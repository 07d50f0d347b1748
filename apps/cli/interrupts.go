package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/ecofront/ecofront/apps/internal/study"
)

// A shell or a supervisor may pass one interrupt on twice. A second one counts only after this long.
const echoTime = time.Second

// interrupts turns Ctrl-C and SIGTERM into contexts.
type interrupts struct {
	// first asks to stop and keep what has been found, and second not to wait for that.
	first, second context.Context
}

func watchInterrupts() (i interrupts, stop func()) {
	second, cancelSecond := context.WithCancel(context.Background())
	first, cancelFirst := context.WithCancel(second)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		defer cancelFirst()
		var since time.Time
		for {
			select {
			case <-second.Done():
				return
			case <-signals:
			}
			if since.IsZero() {
				since = time.Now()
				cancelFirst()
			} else if time.Since(since) > echoTime {
				cancelSecond()
			}
		}
	}()
	return interrupts{first, second}, func() {
		signal.Stop(signals)
		cancelSecond()
	}
}

// next returns the context that the next interrupt ends.
func (i interrupts) next() context.Context {
	if i.first.Err() == nil {
		return i.first
	}
	return i.second
}

// until returns a context that the first interrupt ends, or else the time limit, unless that is 0.
func (i interrupts) until(start time.Time, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(i.first)
	}
	return context.WithDeadline(i.first, start.Add(limit))
}

// await runs work that cannot be cancelled. Once ctx has been over for the grace period it gives
// up waiting with errStopped, and the program should end. A panic becomes an error.
func await[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer study.Recover(&err)
		value, err = work()
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(grace):
		return none, errStopped
	}
}
