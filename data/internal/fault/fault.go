// Package fault says where in the input something is wrong, why, and how to mend it.
package fault

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Place says where in the input something stands. Counts start at 1, and a zero field is unknown.
type Place struct {
	File  string
	Sheet string
	// Row and Column locate a cell as a spreadsheet program shows it.
	Row, Column int
	// Line is the line of a text file.
	Line int
	// Flag is a command-line argument, such as "--set frames=10".
	Flag string
}

// String returns the place as in "data.xlsx, sheet Processes, cell E5".
func (p Place) String() string {
	var parts []string
	add := func(known bool, part string) {
		if known {
			parts = append(parts, part)
		}
	}
	add(p.Flag != "", p.Flag)
	add(p.File != "", p.File)
	add(p.Sheet != "", "sheet "+p.Sheet)
	add(p.Line > 0, fmt.Sprint("line ", p.Line))
	cell, err := excelize.CoordinatesToCellName(p.Column, p.Row)
	add(err == nil, "cell "+cell)
	add(p.Row > 0 && err != nil && p.Line == 0, fmt.Sprint("row ", p.Row))
	return strings.Join(parts, ", ")
}

// Cell returns the shortest name of the place within its sheet or file: "E5", "row 5" or "line 5".
func (p Place) Cell() string {
	name, err := excelize.CoordinatesToCellName(p.Column, p.Row)
	switch {
	case err == nil:
		return name
	case p.Line > 0:
		return fmt.Sprint("line ", p.Line)
	case p.Row > 0:
		return fmt.Sprint("row ", p.Row)
	}
	return p.String()
}

// Fault is a mistake in the input.
type Fault struct {
	Place Place
	// Cause says what is wrong, and Mend what would be right.
	Cause, Mend string
}

// String returns the fault as "place: cause; mend".
func (f Fault) String() string {
	text := f.Cause
	if place := f.Place.String(); place != "" {
		text = place + ": " + text
	}
	if f.Mend != "" {
		text += "; " + f.Mend
	}
	return text
}

// Faults is the error for wrong input, as opposed to a failure of the program or the system.
type Faults []Fault

// Error returns one line for each fault.
func (f Faults) Error() string {
	lines := make([]string, len(f))
	for i, fault := range f {
		lines[i] = fault.String()
	}
	return strings.Join(lines, "\n")
}

// Add appends a fault.
func (f *Faults) Add(place Place, cause, mend string) {
	*f = append(*f, Fault{place, cause, mend})
}

// Merge appends the faults in err, which may be nil or joined. Any other error becomes a fault
// with no place.
func (f *Faults) Merge(err error) {
	var more Faults
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			f.Merge(part)
		}
	} else if errors.As(err, &more) {
		*f = append(*f, more...)
	} else if err != nil {
		f.Add(Place{}, err.Error(), "")
	}
}

// Err returns the faults without repeats, or nil if there are none.
func (f Faults) Err() error {
	if len(f) == 0 {
		return nil
	}
	seen := make(map[Fault]bool, len(f))
	var distinct Faults
	for _, fault := range f {
		if !seen[fault] {
			seen[fault] = true
			distinct = append(distinct, fault)
		}
	}
	return distinct
}

// Refuse returns a single fault as an error.
func Refuse(place Place, cause, mend string) error { return Faults{{place, cause, mend}} }

// Quote shows a user's text in a message, cut to a length that leaves the message readable.
func Quote(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return fmt.Sprintf("%q", text)
}

// ShortList joins the first dozen items.
func ShortList(items []string) string { return First(12, items) }

// First joins the first items, and counts the rest.
func First(most int, items []string) string {
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}
