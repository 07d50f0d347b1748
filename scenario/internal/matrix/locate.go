// Package matrix reads a consistency matrix in the layouts that workshops use.
//
// A matrix gives itself away by having the same labels along a row and down a column. From that
// anchor the package finds the other header lines and the extent (locate.go), tells from the
// headers which option each row and column is (labels.go, factors.go), and sees which half holds
// the ratings (ratings.go).
package matrix

import (
	"slices"

	"github.com/ecofront/ecofront/data"
)

// Grid is a matrix that has been located on a sheet.
type Grid struct {
	Sheet data.Sheet
	// Impacts has it read as a cross-impact matrix, in which no half is padding and cells within factors count.
	Impacts bool

	columns, rows *axis
	notes         []string
	omitted       []omission
	// doubts are the faults of lines that may be options or totals.
	doubts data.Faults
}

// axis is the columns or the rows of a matrix. For the columns, a line is a row of the sheet and
// a position is a column; for the rows it is the other way round.
type axis struct {
	noun string
	at   func(line, position int) data.Cell
	// candidates are the positions that may have a filled cell, in order.
	candidates []int
	// anchor is the header line that was found first, and body the first line after all of them.
	anchor, body int
	lines        []int
	positions    []int
	// scattered is set while an outer line with recurring names is tried as that of the factors.
	scattered bool
}

// mostLines is how many header lines an axis may have on each side of its anchor.
const mostLines = 3

// Locate returns the matrix on a sheet, or nil. Known options, which may be none, also reveal
// a matrix of two factors that has one in its rows and the other in its columns.
func Locate(sheet data.Sheet, known []Option) *Grid {
	g := locate(sheet, known)
	if g != nil && g.Certain() {
		return g
	}
	if moved, ok := labelsToTheLeft(sheet, known); ok {
		other := locate(moved, known)
		if other != nil && (other.Certain() || g == nil && len(known) > 0 && other.reads(known)) {
			return other
		}
	}
	return g
}

func locate(sheet data.Sheet, known []Option) *Grid {
	knownKeys := map[string]bool{}
	for _, o := range known {
		knownKeys[data.Key(o.Name)] = true
		for _, separator := range nameSeparators {
			knownKeys[data.Key(o.Factor+separator+o.Name)] = true
		}
	}
	anchor, ok := sharedLabels(sheet, onTheLeft)
	if !ok {
		anchor, ok = sharedNumbering(sheet)
	}
	if !ok && len(known) > 0 {
		anchor, ok = knownLabels(sheet, knownKeys)
	}
	if !ok {
		return nil
	}
	height, width := sheet.Size()
	columns := &axis{noun: "column", at: sheet.At, anchor: anchor.row}
	rows := &axis{noun: "row", anchor: anchor.column}
	rows.at = func(line, position int) data.Cell { return sheet.At(position, line) }
	for column := range width {
		columns.candidates = append(columns.candidates, column)
	}
	for row := range height {
		if sheet.RowLength(row) > 0 {
			rows.candidates = append(rows.candidates, row)
		}
	}
	g := &Grid{Sheet: sheet, columns: columns, rows: rows}
	g.columns.findBody(g.rows, knownKeys)
	g.rows.findBody(g.columns, knownKeys)
	g.columns.listLabelled(g.rows.body)
	g.rows.listLabelled(g.columns.body)
	g.dropTotals(knownKeys)
	g.dropStrays(g.columns, g.rows, knownKeys)
	g.dropStrays(g.rows, g.columns, knownKeys)
	if len(g.columns.positions) == 0 || len(g.rows.positions) == 0 || !g.holdsRatings() {
		return nil
	}
	g.columns.addOuterLines()
	g.rows.addOuterLines()
	return g
}

// Area returns the rectangle of the matrix with its headers. Bottom and right lie just outside.
func (g *Grid) Area() (top, left, bottom, right int) {
	return g.columns.lines[0], g.rows.lines[0], slices.Max(g.rows.positions) + 1, slices.Max(g.columns.positions) + 1
}

// findBody lists the header lines from the anchor inwards. Where such a line crosses the other
// axis's anchor, it has a caption or nothing, whereas a line of the body has its label there.
func (a *axis) findBody(other *axis, known map[string]bool) {
	a.lines = []int{a.anchor}
	for a.body = a.anchor + 1; a.body <= a.anchor+mostLines; a.body++ {
		filled, words := 0, 0
		for _, position := range a.from(other.anchor + 1) {
			if cell := a.at(a.body, position); !unrated(cell) {
				filled++
				if isWord(cell) {
					words++
				}
			}
		}
		crossing := a.at(a.body, other.anchor)
		key := data.Key(crossing.Text)
		inCorner := crossing.Blank() || crossing.Merged || captions[key] && (words > 0 || !a.isRated(key, other, known))
		if !inCorner && (words <= mostLines || 2*words <= filled) {
			return
		}
		if filled > 0 {
			a.lines = append(a.lines, a.body)
		}
	}
}

// isRated tells an option that is named like a caption, such as "No.", from the caption of a line
// of numbers. The option is in both headers. It is also listed, has the same factor in both, follows
// another option, or has no rating against the next, where a running number would not be missing.
func (a *axis) isRated(key string, other *axis, known map[string]bool) bool {
	twin, first := -1, -1
	for _, position := range a.from(other.anchor + 1) {
		label := data.Key(a.at(a.anchor, position).Text)
		if label == key {
			twin = position
		} else if first < 0 && label != "" && !captions[label] {
			first = position
		}
	}
	if twin < 0 || first < 0 {
		return false
	}
	factor := data.Key(a.at(a.anchor-1, twin).Text)
	hasFactor := factor != "" && !captions[factor] && factor == data.Key(a.at(a.body, other.anchor-1).Text)
	return known[key] || hasFactor || twin > first || isNothing(a.at(a.body, first))
}

// from returns the candidates from a position on.
func (a *axis) from(position int) []int {
	first, _ := slices.BinarySearch(a.candidates, position)
	return a.candidates[first:]
}

// innermost returns the header cell next to the body.
func (a *axis) innermost(position int) data.Cell { return a.at(a.lines[len(a.lines)-1], position) }

func (a *axis) listLabelled(from int) {
	for _, position := range a.from(from) {
		if !a.innermost(position).Blank() {
			a.positions = append(a.positions, position)
		}
	}
}

// holdsRatings reports whether no more than a few cells of the body are words.
func (g *Grid) holdsRatings() bool {
	words := 0
	for _, row := range g.rows.positions {
		for _, column := range g.columns.positions {
			if isWord(g.Sheet.At(row, column)) {
				words++
			}
		}
	}
	return 5*words <= len(g.rows.positions)*len(g.columns.positions)
}

// addOuterLines adds the header lines outside the anchor. A title has only one text.
func (a *axis) addOuterLines() {
	for line := a.anchor - 1; line >= max(a.anchor-mostLines, 0); line-- {
		first := a.at(line, a.positions[0]).Text
		if first == "" || !slices.ContainsFunc(a.positions, func(p int) bool {
			cell := a.at(line, p)
			return !cell.Blank() && cell.Text != first
		}) {
			return
		}
		a.lines = slices.Insert(a.lines, 0, line)
	}
}
