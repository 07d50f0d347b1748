package terminal

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/rivo/uniseg"
	"github.com/schollz/progressbar/v3"
	"github.com/sourcegraph/conc/panics"
)

const (
	// Work that is over sooner needs no bar.
	quietTime = time.Second
	frameTime = 100 * time.Millisecond
	barWidth  = 20
	// barRoom is what the bar takes of the line, with its frame, its percentage and an echoed ^C.
	barRoom = barWidth + 15
	steps   = 100
)

// Progress is a bar that appears on a terminal once work has taken a second, and nowhere else.
// Its methods are safe for concurrent use.
type Progress struct {
	mutex sync.Mutex
	text  string
	done  float64

	stop    func()
	stopped sync.WaitGroup
}

// StartProgress starts the clock of a bar on w. The caller must call Stop before writing to w.
func StartProgress(w io.Writer, text string) *Progress {
	quit := make(chan struct{})
	p := &Progress{text: text, stop: sync.OnceFunc(func() { close(quit) })}
	if width := windowWidth(w); width > barRoom {
		// A bar that cannot be drawn is no reason to end the work.
		p.stopped.Go(func() { _ = panics.Try(func() { p.draw(w, width, quit) }) })
	}
	return p
}

// Set says what is going on, and the finished share of it from 0 to 1.
func (p *Progress) Set(text string, done float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.text, p.done = text, done
}

// Stop wipes the bar away.
func (p *Progress) Stop() {
	p.stop()
	p.stopped.Wait()
}

func (p *Progress) draw(w io.Writer, width int, quit <-chan struct{}) {
	start := time.Now()
	select {
	case <-quit:
		return
	case <-time.After(quietTime):
	}
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(barWidth),
		progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	defer fmt.Fprintf(w, "\r%s\r", strings.Repeat(" ", width-1))
	for frames := time.Tick(frameTime); ; {
		p.mutex.Lock()
		text, done := p.text, p.done
		p.mutex.Unlock()
		// The bar would end at its last step, and a failure to draw must not end the work.
		_ = bar.Set(min(steps-1, int(done*steps)))
		bar.Describe(fit(fmt.Sprintf("%v  %s", time.Since(start).Truncate(time.Second), Printable(text)), width-barRoom))
		select {
		case <-quit:
			return
		case <-frames:
		}
	}
}

// fit cuts or pads text to the width, so that it neither wraps nor leaves the last frame showing.
func fit(text string, width int) string {
	runes := []rune(text)
	for uniseg.StringWidth(string(runes)) > width {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + strings.Repeat(" ", width-uniseg.StringWidth(string(runes)))
}
