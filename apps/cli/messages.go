package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/result"
)

// exitCode is ordered: of several cases the highest counts.
type exitCode int

const (
	exitComplete exitCode = iota
	exitFailure
	exitWrongInput
	exitNoFront
	exitPartial
)

// errStopped ends a command that was interrupted where it has nothing more to show.
var errStopped = errors.New("stopped")

func newApp(stdout, stderr io.Writer) *app {
	return &app{out: bufio.NewWriter(stdout), width: terminal.Width(stdout), err: stderr}
}

func codeOfError(err error) exitCode {
	_, wrong := errors.AsType[data.Faults](err)
	_, refused := errors.AsType[*engine.RefusalError](err)
	switch {
	case wrong || refused:
		return exitWrongInput
	case errors.Is(err, errStopped):
		return exitPartial
	}
	return exitFailure
}

// codeOfCase is given the error with which the case failed, if it did.
func codeOfCase(c *result.Case, failure error) exitCode {
	switch {
	case failure != nil:
		return codeOfError(failure)
	case c.Status == engine.Partial:
		return exitPartial
	case c.Status == engine.Complete:
		return exitComplete
	}
	return exitNoFront
}

// complain prints an error and returns its exit code.
func (a *app) complain(err error) exitCode {
	if faults, ok := errors.AsType[data.Faults](err); ok && len(faults) > 1 {
		a.tell("", fmt.Sprintf("ecofront: the input has %d faults:", len(faults)))
		for _, line := range terminal.FaultLines(faults) {
			a.tell("  ", line)
		}
	} else {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			a.tell("ecofront: ", line)
		}
	}
	return codeOfError(err)
}

func (a *app) note(notes ...string) {
	for _, note := range terminal.NoteLines(notes) {
		a.tell("note: ", note)
	}
}

// tell writes a line to standard error, after the results so far, so that a terminal shows both in order.
func (a *app) tell(prefix, text string) {
	_ = a.out.Flush() // the failure stays in a.out, and is reported at the end
	fmt.Fprintln(a.err, prefix+terminal.Printable(text))
}

// say writes a sentence to standard output, wrapped to the terminal.
func (a *app) say(format string, arguments ...any) {
	text := terminal.Printable(fmt.Sprintf(format, arguments...))
	indent := strings.Repeat(" ", len(text)-len(strings.TrimLeft(text, " -")))
	fmt.Fprintln(a.out, terminal.Wrap(text, a.width-1-len(indent), indent))
}

// quoted returns a path as a shell wants it.
func quoted(path string) string {
	if strings.ContainsAny(path, " &()'<>;") {
		return `"` + path + `"`
	}
	return path
}
