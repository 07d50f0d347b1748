package input

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/workbook"
)

const saveAsXLSX = "open it in Excel or LibreOffice and save it as an Excel workbook (.xlsx)"

// refuseCompoundFile tells apart the two things that come in Microsoft's old container format.
func refuseCompoundFile(place fault.Place, content []byte) error {
	if bytes.Contains(content, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")) {
		return fault.Refuse(place, "the workbook is encrypted",
			"open it in Excel and save a copy as .xlsx with no password or protection label")
	}
	return fault.Refuse(place, "this is in the old Excel format (.xls)", saveAsXLSX)
}

func workbookSheets(file string, content []byte) ([]grid.Sheet, error) {
	place := fault.Place{File: file}
	read, err := workbook.Read(content, workbook.Limits{UnzippedSize: maxUnzippedSize, Cells: maxCells})
	switch {
	case errors.Is(err, workbook.ErrOtherFormat) && bytes.Contains(content, []byte("opendocument.spreadsheet")):
		return nil, fault.Refuse(place, "this is an OpenDocument spreadsheet (.ods)", saveAsXLSX)
	case errors.Is(err, workbook.ErrOtherFormat):
		return nil, fault.Refuse(place, "this is not an .xlsx workbook", saveAsXLSX)
	case errors.Is(err, workbook.ErrUnzippedSize):
		return nil, fault.Refuse(place, fmt.Sprintf("the workbook unzips to more than %d MB", maxUnzippedSize>>20),
			"copy the study's tables into a new workbook")
	case errors.Is(err, workbook.ErrCells):
		return nil, tooManyCells(place)
	case err != nil:
		return nil, fault.Refuse(place, fmt.Sprintf("the workbook is damaged or incomplete (%v)", err), saveAsXLSX)
	}
	sheets := make([]grid.Sheet, len(read))
	builder := gridBuilder{room: maxCells}
	for i, s := range read {
		sheets[i] = grid.Sheet{Name: s.Name, Place: fault.Place{File: file, Sheet: s.Name}, Hidden: s.Hidden}
		if !builder.fill(s) {
			return nil, tooManyCells(sheets[i].Place)
		}
		// The rows are added in place, since a stray cell may have made a million of them.
		g := grid.Of(&sheets[i])
		g.Rows = builder.rows[:0]
		for _, row := range builder.rows {
			g.AddRow(row)
		}
	}
	return sheets, nil
}

// gridBuilder lays out the cells of worksheets as rows, as long as there is room for them.
type gridBuilder struct {
	rows [][]grid.Content
	room int
}

func (g *gridBuilder) fill(s workbook.Sheet) bool {
	g.rows = nil
	bottom, right := 0, 0
	hiddenColumns := make([]bool, maxColumns)
	for _, run := range s.HiddenColumns {
		for c := max(0, run[0]); c <= min(run[1], maxColumns-1); c++ {
			hiddenColumns[c] = true
		}
	}
	for _, cell := range s.Cells {
		cell.Text = naming.Tidy(cell.Text)
		if s.HiddenRows[cell.Row] {
			cell.Look |= grid.InHiddenRow
		}
		if hiddenColumns[cell.Column] {
			cell.Look |= grid.InHiddenColumn
		}
		if !g.set(cell.Row, cell.Column, cell.Content) {
			return false
		}
		bottom, right = max(bottom, cell.Row), max(right, cell.Column)
	}
	for _, m := range s.Merged {
		first := (&grid.Grid{Rows: g.rows}).Content(m.Top, m.Left)
		first.Merged = true
		// A range may span whole columns; beyond the filled cells it means nothing.
		for r := m.Top; r <= min(m.Bottom, bottom); r++ {
			for c := m.Left; c <= min(m.Right, right); c++ {
				g.room--
				if (r != m.Top || c != m.Left) && !g.set(r, c, first) {
					return false
				}
			}
		}
	}
	return true
}

func (g *gridBuilder) set(row, column int, c grid.Content) bool {
	if !grow(&g.rows, row, &g.room) || !grow(&g.rows[row], column, &g.room) {
		return false
	}
	g.rows[row][column] = c
	return true
}

// grow lengthens a list to hold an index, and takes the new items out of room.
func grow[T any](list *[]T, index int, room *int) bool {
	more := max(0, index+1-len(*list))
	*room -= more
	if *room < 0 {
		return false
	}
	*list = slices.Grow(*list, more)[:len(*list)+more]
	return true
}
