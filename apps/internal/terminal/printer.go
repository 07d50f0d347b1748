package terminal

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/reports/document"
)

// Printer writes what a command has to say.
type Printer struct {
	// Out takes results. It is buffered, and remembers a failure to write until the end.
	Out *bufio.Writer
	// Err takes progress, warnings and errors.
	Err io.Writer
	// width is that of the terminal that Out goes to, or 0.
	width int
}

// NewPrinter returns a printer whose Out the caller must flush.
func NewPrinter(stdout, stderr io.Writer) *Printer {
	return &Printer{Out: bufio.NewWriter(stdout), Err: stderr, width: windowWidth(stdout)}
}

// Lists in a sentence are cut after this many items.
const mostListed = 8

// Error prints an error, with a line for each fault.
func (pr *Printer) Error(err error) {
	if faults, ok := errors.AsType[data.Faults](err); ok && len(faults) > 1 {
		pr.tell("", fmt.Sprintf("ecofront: the input has %d faults:", len(faults)))
		for _, line := range FaultLines(faults) {
			pr.tell("  ", line)
		}
	} else {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			pr.tell("ecofront: ", line)
		}
	}
}

// Note writes notes to standard error.
func (pr *Printer) Note(notes ...string) {
	for _, note := range NoteLines(notes) {
		pr.tell("note: ", note)
	}
}

// tell writes a line to standard error, after the results so far, so that a terminal shows both in order.
func (pr *Printer) tell(prefix, text string) {
	_ = pr.Out.Flush() // the failure stays in pr.Out, and is reported at the end
	fmt.Fprintln(pr.Err, prefix+Printable(text))
}

// Say writes a sentence to standard output, wrapped to the terminal.
func (pr *Printer) Say(format string, arguments ...any) {
	text := Printable(fmt.Sprintf(format, arguments...))
	indent := strings.Repeat(" ", len(text)-len(strings.TrimLeft(text, " -")))
	fmt.Fprintln(pr.Out, Wrap(text, pr.width-1-len(indent), indent))
}

var (
	caseNoun       = document.Noun{One: "case", Many: "cases"}
	pointNoun      = document.Noun{One: "point", Many: "points"}
	subproblemNoun = document.Noun{One: "subproblem", Many: "subproblems"}
	rowNoun        = document.Noun{One: "row", Many: "rows"}
	cellNoun       = document.Noun{One: "cell", Many: "cells"}
)

// ProgressText tells the state of a study beside its bar.
func ProgressText(p study.Progress) string {
	text := pointNoun.Count(p.Points)
	if p.Subproblems > 0 {
		text += ", " + subproblemNoun.Count(p.Subproblems)
	}
	if p.Draws > 0 {
		text = drawNoun.Count(p.Draws)
	}
	if p.Cases > 1 {
		text = fmt.Sprintf("%d of %s done; %s", p.Finished, caseNoun.Count(p.Cases), text)
	}
	return text
}

// paragraph says something after an empty line.
func (pr *Printer) paragraph(format string, arguments ...any) {
	pr.Say("")
	pr.Say(format, arguments...)
}
