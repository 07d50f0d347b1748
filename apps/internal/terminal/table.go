// Package terminal prints results, messages and progress for a person at a terminal.
package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
	"golang.org/x/term"
)

const (
	gap = "  "
	// A last column with less room than this is not wrapped, which would make it harder to read.
	narrowestWrap = 24
)

// Column is a heading and whether its cells are numbers, which line up on the right.
type Column struct {
	Heading string
	Numeric bool
}

func left(heading string) Column { return Column{Heading: heading} }

func right(heading string) Column { return Column{Heading: heading, Numeric: true} }

// Table is text in columns. A column without any text is left out.
type Table struct {
	Columns []Column
	Rows    [][]string
}

// Write prints the table. The last column wraps to fit a window of that width, unless it is 0.
func (t Table) Write(w io.Writer, window int) {
	headings := make([]string, len(t.Columns))
	rules := make([]string, len(t.Columns))
	widths := make([]int, len(t.Columns))
	last, indent := 0, 0
	for j, c := range t.Columns {
		for _, row := range t.Rows {
			widths[j] = max(widths[j], cells(Printable(row[j])))
		}
		if widths[j] > 0 {
			headings[j], last = c.Heading, j
			widths[j] = max(widths[j], cells(Printable(c.Heading)))
			rules[j] = strings.Repeat("-", widths[j])
			indent += widths[j] + len(gap)
		}
	}
	indent -= widths[last] + len(gap)
	if room := window - indent - 1; room >= narrowestWrap {
		widths[last] = min(widths[last], room)
	}
	if !t.Columns[last].Numeric {
		rules[last] = strings.Repeat("-", min(widths[last], max(narrowestWrap, cells(headings[last]))))
	}
	for _, row := range append([][]string{headings, rules}, t.Rows...) {
		var line strings.Builder
		for j, c := range t.Columns {
			cell := Printable(row[j])
			padding := strings.Repeat(" ", max(0, widths[j]-cells(cell)))
			switch {
			case widths[j] == 0:
			case c.Numeric:
				line.WriteString(padding + cell + gap)
			case j == last:
				line.WriteString(Wrap(cell, widths[j], strings.Repeat(" ", indent)))
			default:
				line.WriteString(cell + padding + gap)
			}
		}
		fmt.Fprintln(w, strings.TrimRight(line.String(), " "))
	}
}

// Wrap breaks text at spaces into lines of at most the given width, and puts indent before all
// but the first. A width of 0 or less leaves text as it is.
func Wrap(text string, width int, indent string) string {
	if width <= 0 || len(text) <= width && plain(text) {
		return text
	}
	var lines strings.Builder
	used := 0
	for n, word := range strings.Split(text, " ") {
		length := cells(word)
		switch {
		case n == 0:
		case used+1+length > width:
			lines.WriteString("\n" + indent)
			used = 0
		default:
			lines.WriteByte(' ')
			used++
		}
		lines.WriteString(word)
		used += length
	}
	return lines.String()
}

// cells returns how many columns of the terminal a text takes.
func cells(text string) int {
	if plain(text) {
		return len(text)
	}
	return uniseg.StringWidth(text)
}

// plain reports whether text is printable ASCII, as most of a long table is. That needs no Unicode tables.
func plain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// Printable returns text on one line and without the control characters that a terminal would obey.
func Printable(text string) string {
	if plain(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}

// windowWidth returns the columns of the terminal that w is, or 0 if it is none.
func windowWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok {
		return 0
	}
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return 0
	}
	return width
}
