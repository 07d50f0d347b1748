// Package draft holds a model while a reader builds it, together with the faults and warnings
// met on the way. It keeps the rules that all formats share: limits, numbers and names.
package draft

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/engine/model"
)

// Limits on a model, far above what an exact front can be computed for.
const (
	MaxVariables  = 1_000_000
	MaxRows       = 1_000_000
	MaxObjectives = 100
	MaxTerms      = 10_000_000
	MaxNesting    = 200
	maxLineLength = 10 << 20
	// A file in the wrong format has a fault on every line; nobody reads more than these.
	maxFaults = 50
)

// Source is what a reader is given: a file's name, its decoded text, and a way to the files beside it.
type Source struct {
	File, Text string
	Open       Open
}

// Open returns the path and the text of a data file that the model names. An error that is no
// data.Faults is the cause of a fault where the name stands.
type Open func(name string) (path, text string, err error)

// Draft is a model in the making.
type Draft struct {
	Model model.Model
	// Line is the line being read, to which faults and warnings refer; 0 means the whole file.
	Line     int
	Faults   data.Faults
	Warnings []string

	file      string
	variables map[string]int
	terms     int
	stopped   bool
}

// New starts the draft of the model in the named file.
func New(file string) *Draft { return &Draft{file: file, variables: map[string]int{}} }

// Fault records a fault on the current line.
func (d *Draft) Fault(cause, mend string) {
	if d.stopped {
		return
	}
	if len(d.Faults) == maxFaults {
		cause, mend = "reading stopped here after many faults",
			"mend those above, and check that the file's ending names its format"
		d.stopped = true
	}
	d.Faults.Add(d.place(), cause, mend)
}

func (d *Draft) place() data.Place { return data.Place{File: d.file, Line: d.Line} }

// Stop records a fault after which the rest of the file makes no sense.
func (d *Draft) Stop(cause, mend string) {
	d.Fault(cause, mend)
	d.stopped = true
}

// Stopped reports whether the reader should give up.
func (d *Draft) Stopped() bool { return d.stopped }

// Unsupported refuses a feature of the format that a linear model cannot express.
func (d *Draft) Unsupported(feature string) {
	d.Fault("not supported: "+feature, "state it with linear rows over continuous, integer or binary variables")
}

// Unknown refuses a name that was not declared, and suggests the nearest valid one.
func (d *Draft) Unknown(kind, name string, valid iter.Seq[string], mend string) {
	if d.stopped {
		return
	}
	// Beyond this many comparisons a suggestion would take longer than reading the file.
	const maxCandidates = 5000
	var candidates []string
	for v := range valid {
		if len(candidates) == maxCandidates {
			break
		}
		candidates = append(candidates, v)
	}
	if nearest, ok := data.Nearest(name, candidates); ok {
		mend = fmt.Sprintf("did you mean %s? If not, %s", Quote(nearest), mend)
	}
	d.Fault(fmt.Sprintf("unknown %s %s", kind, Quote(name)), mend)
}

// Truncated refuses a file that lacks its closing word, since it may lack rows as well.
func (d *Draft) Truncated(closing string) {
	d.Stop("the file ends without "+closing+", so it may be cut short",
		"copy the whole file again, or add "+closing+" as its last line if nothing is missing")
}

// Warn records a reading of the current line that the user may not expect.
func (d *Draft) Warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, d.place().String()+": "+fmt.Sprintf(format, args...))
}

// Quote quotes a piece of the file for a message, cut to a readable length.
func Quote(text string) string { return fmt.Sprintf("%.60q", text) }

// Names gathers what one warning is about, with the line of the first.
type Names struct {
	names []string
	line  int
}

// Add appends a name that was met on a line.
func (n *Names) Add(name string, line int) {
	n.names, n.line = append(n.names, name), cmp.Or(n.line, line)
}

// WarnOf gives one warning for all the names, if there are any. They are the format's first argument.
func (d *Draft) WarnOf(n Names, format string, more ...any) {
	d.Line = n.line
	if len(n.names) > 0 {
		d.Warn(format, append([]any{fault.First(3, n.names)}, more...)...)
	}
}

// Lines yields the lines of text, with Line set to each one's number, until reading stops.
func (d *Draft) Lines(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			d.Line = number
			if len(line) > maxLineLength {
				d.Stop(fmt.Sprintf("the line is longer than %d MB", maxLineLength>>20),
					"check that the file has kept its line ends")
			}
			if d.stopped || !yield(strings.TrimSuffix(line, "\n")) {
				return
			}
		}
	}
}
