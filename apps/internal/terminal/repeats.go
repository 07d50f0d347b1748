package terminal

import (
	"fmt"
	"regexp"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

const (
	// Of more than mostAlike messages of one kind, the first shownAlike are shown and the others counted.
	mostAlike, shownAlike = 10, 3
	// mostLines bounds a list of faults that are all unlike.
	mostLines = 200
)

// particulars are what differs between messages of one kind: quoted texts, cells and numbers.
var particulars = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\b[A-Z]{1,3}\d+\b|[-+]?\d[\d.,]*`)

// FaultLines returns a line for each fault, but counts those that repeat many times.
func FaultLines(faults data.Faults) []string {
	type kind struct {
		file, sheet, cause, mend string
		column                   int
	}
	mask := func(text string) string { return particulars.ReplaceAllString(text, "_") }
	groups := foldAlike(faults, func(f data.Fault) kind {
		return kind{file: f.Place.File, sheet: f.Place.Sheet, cause: mask(f.Cause)}
	})
	// A cause that names its row without quotes is still known by its column and its mend.
	groups = refold(groups, func(f data.Fault) kind {
		if f.Place.Column == 0 {
			return kind{f.Place.File, f.Place.Sheet, mask(f.Cause), mask(f.Mend), 0}
		}
		return kind{f.Place.File, f.Place.Sheet, "", mask(f.Mend), f.Place.Column}
	})
	var lines []string
	left := len(faults)
	for _, g := range groups {
		if len(lines) >= mostLines {
			return append(lines, fmt.Sprintf("and %s more; mend those above, and run it again", count(left)))
		}
		lines, left = append(lines, g.shown.String()), left-1-g.more
		if g.more == 0 {
			continue
		}
		line := fmt.Sprintf("and %s more like this", count(g.more))
		if cell := g.last.Place.Cell(); cell != "" {
			line += ", the last in " + cell
		}
		lines = append(lines, line)
	}
	return lines
}

// NoteLines returns the notes, but counts those that repeat many times.
func NoteLines(notes []string) []string {
	if len(notes) <= mostAlike {
		return notes
	}
	var lines []string
	for _, g := range foldAlike(notes, func(note string) string { return particulars.ReplaceAllString(note, "_") }) {
		lines = append(lines, g.shown)
		if g.more > 0 {
			lines = append(lines, fmt.Sprintf("There are %s more notes like this.", count(g.more)))
		}
	}
	return lines
}

func count(n int) string { return document.FormatNumber(model.Int(int64(n))) }

// group is a message that stands for itself and for more of its kind, of which last comes last.
type group[M any] struct {
	shown, last M
	more        int
}

func foldAlike[M any, K comparable](messages []M, kindOf func(M) K) []group[M] {
	groups := make([]group[M], len(messages))
	for n, message := range messages {
		groups[n] = group[M]{shown: message, last: message}
	}
	return refold(groups, kindOf)
}

// refold merges the later groups of each frequent kind into the last one that is shown.
func refold[M any, K comparable](groups []group[M], kindOf func(M) K) []group[M] {
	kinds, totals := make([]K, len(groups)), map[K]int{}
	for n, g := range groups {
		kinds[n] = kindOf(g.shown)
		totals[kinds[n]]++
	}
	var folded []group[M]
	shown := map[K][]int{}
	for n, g := range groups {
		earlier := shown[kinds[n]]
		if totals[kinds[n]] <= mostAlike || len(earlier) < shownAlike {
			shown[kinds[n]], folded = append(earlier, len(folded)), append(folded, g)
			continue
		}
		into := &folded[earlier[shownAlike-1]]
		into.more, into.last = into.more+1+g.more, g.last
	}
	return folded
}
