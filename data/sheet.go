package data

import (
	"slices"

	"github.com/ecofront/ecofront/data/internal/numeral"
)

// Sheet is a raw grid of cells: a worksheet, a CSV file or a table in YAML.
type Sheet struct {
	// Name is the worksheet's name, the CSV file's name without its ending, or the YAML key.
	Name   string
	Place  Place
	Hidden bool

	rows  [][]content
	width int
	// lines holds the line on which each row of a text file begins.
	lines []int
	// source is the kind of file, which decides what a cell's place looks like.
	source source
}

type source uint8

const (
	fromWorkbook source = iota
	fromCSV
	fromYAMLGrid
	fromYAMLRecords // every value has its key, so no row is a note and no blank repeats another
)

// content is what a sheet stores of a cell.
type content struct {
	text    string
	line    int32 // in YAML, where each value may have a line of its own
	origin  origin
	merged  bool
	formula bool
}

// origin says how a cell's text came about, and so how far it can be taken for a number.
type origin uint8

const (
	typed         origin = iota // text in which either mark may be the decimal one
	typedPoint                  // text from a format in which 1.250 is a decimal unless other cells deny it
	stored                      // a number that the file holds as such
	storedPercent               // the same, shown as a percentage; the text is "3%"
	storedDate
	errorValue   // such as #DIV/0!
	uncalculated // a formula with no value; the text is the formula
)

// Cell is one cell of a sheet, or one value of a setting.
type Cell struct {
	// Text is the content, trimmed and with single spaces.
	Text  string
	Place Place
	// Merged marks the cells of a merged range other than its first. They repeat its Text.
	Merged bool
	// Formula marks a cell whose Text is the result of a formula.
	Formula bool

	origin origin
}

// Blank reports whether the cell is empty.
func (c Cell) Blank() bool { return c.Text == "" }

// IsNumber reports whether the cell reads as a number in some number format.
func (c Cell) IsNumber() bool {
	_, ok := numeral.Parse(c.Text, "")
	return ok && c.origin <= storedPercent
}

// NewSheet returns a sheet of the given texts, in which a point is the decimal mark.
func NewSheet(name string, rows [][]string) Sheet {
	s := Sheet{Name: name, Place: Place{Sheet: name}}
	for _, texts := range rows {
		row := make([]content, len(texts))
		for i, text := range texts {
			row[i] = content{text: tidy(text), origin: typedPoint}
		}
		s.addRow(row)
	}
	return s
}

func (s *Sheet) addRow(row []content) {
	s.rows = append(s.rows, row)
	for c := len(row); c > s.width; c-- {
		if row[c-1].text != "" {
			s.width = c
		}
	}
}

func (s Sheet) cellCount() int {
	count := 0
	for _, row := range s.rows {
		count += max(1, len(row))
	}
	return count
}

// Size returns how many rows and columns there are. All cells beyond them are blank.
func (s Sheet) Size() (rows, columns int) { return len(s.rows), s.width }

// RowLength returns the column from which on a row is blank, or an upper bound for it.
func (s Sheet) RowLength(row int) int {
	if row < 0 || row >= len(s.rows) {
		return 0
	}
	return len(s.rows[row])
}

// At returns a cell, counting from 0. A cell outside the sheet is blank.
func (s Sheet) At(row, column int) Cell {
	c := s.content(row, column)
	place := s.Place
	if s.source < fromYAMLGrid {
		place.Row, place.Column = row+1, column+1
	}
	if c.line > 0 {
		place.Line = int(c.line)
	} else if row >= 0 && row < len(s.lines) {
		place.Line = s.lines[row]
	}
	return Cell{Text: c.text, Place: place, Merged: c.merged, Formula: c.formula, origin: c.origin}
}

func (s Sheet) content(row, column int) content {
	if row < 0 || row >= len(s.rows) || column < 0 || column >= len(s.rows[row]) {
		return content{}
	}
	return s.rows[row][column]
}

// continuesLeft reports whether a cell is merged with its left neighbour.
func (s Sheet) continuesLeft(row, column int) bool {
	c := s.content(row, column)
	return c.merged && c.text == s.content(row, column-1).text
}

// area is a rectangle of a sheet; bottom and right lie just outside it.
type area struct{ top, left, bottom, right int }

func (a area) contains(row, column int) bool {
	return a.top <= row && row < a.bottom && a.left <= column && column < a.right
}

// Cleared returns the sheet with a rectangle blanked. Bottom and right lie just outside it.
func (s Sheet) Cleared(top, left, bottom, right int) Sheet {
	s.rows = slices.Clone(s.rows)
	for r := max(0, top); r < min(bottom, len(s.rows)); r++ {
		s.rows[r] = slices.Clone(s.rows[r])
		for c := max(0, left); c < min(right, len(s.rows[r])); c++ {
			s.rows[r][c] = content{}
		}
	}
	return s
}

// Without returns the sheets with the cells blanked in which [Find] found t, so that another kind
// of table can be looked for in the rest.
func Without(sheets []Sheet, t *Table) []Sheet {
	sheets = slices.Clone(sheets)
	for i, s := range sheets {
		if t != nil && s.Place == t.sheet {
			sheets[i] = s.Cleared(t.area.top, t.area.left, t.area.bottom, t.area.right)
		}
	}
	return sheets
}
