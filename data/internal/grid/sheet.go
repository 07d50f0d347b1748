// Package grid holds the cells of a sheet as they were saved.
//
// Package data shows [Sheet] and [Cell] to everyone. What only the readers need is therefore a
// function here, and not a method.
package grid

import (
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/naming"
)

// Sheet is a raw grid of cells: a worksheet, a CSV file or a table in YAML.
type Sheet struct {
	// Name is the worksheet's name, the CSV file's name without its ending, or the YAML key.
	Name   string
	Place  fault.Place
	Hidden bool

	grid Grid
}

// Grid is what a sheet stores.
type Grid struct {
	Rows  [][]Content
	Width int
	// Lines holds the line on which each row of a text file begins.
	Lines []int
	// Source is the kind of file, which decides what a cell's place looks like.
	Source Source
	// Saved holds, where the first columns have been reordered, where each stands in the file.
	Saved []int
	// Journal belongs to package ledger. The copies of a sheet share it, and it is nil where no ledger is kept.
	Journal any
}

// Source is a kind of file.
type Source uint8

// The kinds of file.
const (
	FromWorkbook Source = iota
	FromCSV
	FromYAMLGrid
	FromYAMLRecords // every value has its key, so no row is a note and no blank repeats another
)

// Of returns what a sheet stores.
func Of(s *Sheet) *Grid { return &s.grid }

// NewSheet returns a sheet of the given texts, in which a point is the decimal mark.
func NewSheet(name string, rows [][]string) Sheet {
	s := Sheet{Name: name, Place: fault.Place{Sheet: name}}
	for _, texts := range rows {
		row := make([]Content, len(texts))
		for i, text := range texts {
			row[i] = Content{Text: naming.Tidy(text), Origin: TypedPoint}
		}
		s.grid.AddRow(row)
	}
	return s
}

// AddRow appends a row.
func (g *Grid) AddRow(row []Content) {
	g.Rows = append(g.Rows, row)
	for c := len(row); c > g.Width; c-- {
		if row[c-1].Text != "" {
			g.Width = c
		}
	}
}

// AddLine appends a row of a text file.
func (g *Grid) AddLine(row []Content, line int) {
	g.AddRow(row)
	g.Lines = append(g.Lines, line)
}

// CellCount counts the cells that take up memory.
func (g *Grid) CellCount() int {
	count := 0
	for _, row := range g.Rows {
		count += max(1, len(row))
	}
	return count
}

// Content returns what is stored of a cell, which is nothing outside the grid.
func (g *Grid) Content(row, column int) Content {
	if row < 0 || row >= len(g.Rows) || column < 0 || column >= len(g.Rows[row]) {
		return Content{}
	}
	return g.Rows[row][column]
}

// ContinuesLeft reports whether a cell is merged with its left neighbour.
func (g *Grid) ContinuesLeft(row, column int) bool {
	c := g.Content(row, column)
	return c.Merged && c.Text == g.Content(row, column-1).Text
}

// SavedColumn returns where a column stands in the file.
func (g *Grid) SavedColumn(column int) int {
	if 0 <= column && column < len(g.Saved) {
		return g.Saved[column]
	}
	return column
}

// Size returns how many rows and columns there are. All cells beyond them are blank.
func (s Sheet) Size() (rows, columns int) { return len(s.grid.Rows), s.grid.Width }

// RowLength returns the column from which on a row is blank, or an upper bound for it.
func (s Sheet) RowLength(row int) int {
	if row < 0 || row >= len(s.grid.Rows) {
		return 0
	}
	return len(s.grid.Rows[row])
}

// At returns a cell, counting from 0. A cell outside the sheet is blank.
func (s Sheet) At(row, column int) Cell {
	c := s.grid.Content(row, column)
	place := s.Place
	if s.grid.Source < FromYAMLGrid {
		place.Row, place.Column = row+1, s.grid.SavedColumn(column)+1
	}
	if c.Line > 0 {
		place.Line = int(c.Line)
	} else if row >= 0 && row < len(s.grid.Lines) {
		place.Line = s.grid.Lines[row]
	}
	return Cell{Text: c.Text, Place: place, Merged: c.Merged, Formula: c.Formula, origin: c.Origin, unit: c.Unit}
}

// Cleared returns the sheet with a rectangle blanked. Bottom and right lie just outside it.
func (s Sheet) Cleared(top, left, bottom, right int) Sheet {
	rows := slices.Clone(s.grid.Rows)
	for r := max(0, top); r < min(bottom, len(rows)); r++ {
		rows[r] = slices.Clone(rows[r])
		for c := max(0, left); c < min(right, len(rows[r])); c++ {
			rows[r][c] = Content{}
		}
	}
	s.grid.Rows = rows
	return s
}

// Leading returns the sheet with the given columns moved to the far left, in that order. Each cell
// keeps its place, so that a reader of labels on the left also serves for labels on the right.
func (s Sheet) Leading(columns ...int) Sheet {
	order := slices.Clone(columns)
	for c := range slices.Max(columns) {
		if !slices.Contains(columns, c) {
			order = append(order, c)
		}
	}
	old := s.grid
	s.grid.Rows, s.grid.Saved = make([][]Content, len(old.Rows)), make([]int, max(len(order), len(old.Saved)))
	copy(s.grid.Saved, old.Saved)
	for c, from := range order {
		s.grid.Saved[c] = old.SavedColumn(from)
	}
	for r, row := range old.Rows {
		if len(row) == 0 {
			continue
		}
		moved := make([]Content, max(len(row), min(len(order), len(row)+len(columns))))
		copy(moved, row)
		for c := range min(len(order), len(moved)) {
			moved[c] = old.Content(r, order[c])
		}
		s.grid.Rows[r] = moved
	}
	return s
}

// Area is a rectangle of a sheet, counting from 0. Bottom and Right lie just outside it.
type Area struct{ Top, Left, Bottom, Right int }

// Contains reports whether a cell lies in the area.
func (a Area) Contains(row, column int) bool {
	return a.Top <= row && row < a.Bottom && a.Left <= column && column < a.Right
}
