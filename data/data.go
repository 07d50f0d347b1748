// Package data reads tables and settings from workbooks, CSV files and YAML as people save them,
// and writes formatted workbooks for them to fill in.
//
// [Read] gives raw sheets. [Find] looks in them for the table that a [Schema] describes and reads
// its numbers exactly. Every value keeps its [Place], so that a [Fault] can name the cell.
// Package data/ledger tells what became of each cell.
//
// This package only gathers the names. The work is done by a package below it for each job.
package data

import (
	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/naming"
)

type (
	// Place says where in the input something stands.
	Place = fault.Place
	// Fault is a mistake in the input: its place, its cause and how to mend it.
	Fault = fault.Fault
	// Faults is the error for wrong input, as opposed to a failure of the program or the system.
	Faults = fault.Faults
)

// Quote shows a user's text in a message, cut to a length that leaves the message readable.
func Quote(text string) string { return fault.Quote(text) }

// Key returns the form in which names are compared. It ignores case, spaces, underscores, Unicode
// form, the kind of dash or apostrophe, a hyphen between two letters, and punctuation at the end.
func Key(name string) string { return naming.Key(name) }

// Nearest returns the valid name that name is most likely a slip for, and false if none is close.
func Nearest(name string, valid []string) (string, bool) { return naming.Nearest(name, valid) }

// Suggest returns the mend for an unknown name: the nearest valid one, or else the choice.
func Suggest(name string, valid []string) string { return naming.Suggest(name, valid) }
