package data

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/internal/workbook"
)

const saveAsXLSX = "open it in Excel or LibreOffice and save it as an Excel workbook (.xlsx)"

// refuseCompoundFile tells apart the two things that come in Microsoft's old container format.
func refuseCompoundFile(place Place, content []byte) error {
	if bytes.Contains(content, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")) {
		return refuse(place, "the workbook is encrypted", "open it in Excel and save a copy as .xlsx with no password or protection label")
	}
	return refuse(place, "this is in the old Excel format (.xls)", saveAsXLSX)
}

var origins = [...]origin{
	workbook.Text: typed, workbook.Number: stored, workbook.Percent: storedPercent,
	workbook.Date: storedDate, workbook.Error: errorValue, workbook.Uncalculated: uncalculated,
}

func workbookSheets(file string, content []byte) ([]Sheet, error) {
	place := Place{File: file}
	read, err := workbook.Read(content, workbook.Limits{UnzippedSize: maxUnzippedSize, Cells: maxCells})
	switch {
	case errors.Is(err, workbook.ErrOtherFormat) && bytes.Contains(content, []byte("opendocument.spreadsheet")):
		return nil, refuse(place, "this is an OpenDocument spreadsheet (.ods)", saveAsXLSX)
	case errors.Is(err, workbook.ErrOtherFormat):
		return nil, refuse(place, "this is not an .xlsx workbook", saveAsXLSX)
	case errors.Is(err, workbook.ErrUnzippedSize):
		return nil, refuse(place, fmt.Sprintf("the workbook unzips to more than %d MB", maxUnzippedSize>>20), "copy the study's tables into a new workbook")
	case errors.Is(err, workbook.ErrCells):
		return nil, tooManyCells(place)
	case err != nil:
		return nil, refuse(place, fmt.Sprintf("the workbook is damaged or incomplete (%v)", err), saveAsXLSX)
	}
	sheets := make([]Sheet, len(read))
	grid := gridBuilder{room: maxCells}
	for i, s := range read {
		sheets[i] = Sheet{Name: s.Name, Place: Place{File: file, Sheet: s.Name}, Hidden: s.Hidden}
		if !grid.fill(s) {
			return nil, tooManyCells(sheets[i].Place)
		}
		for _, row := range grid.rows {
			sheets[i].addRow(row)
		}
	}
	return sheets, nil
}

// gridBuilder lays out the cells of worksheets as rows, as long as there is room for them.
type gridBuilder struct {
	rows [][]content
	room int
}

func (g *gridBuilder) fill(s workbook.Sheet) bool {
	g.rows = nil
	bottom, right := 0, 0
	for _, cell := range s.Cells {
		if !g.set(cell.Row, cell.Column, content{text: tidy(cell.Text), origin: origins[cell.Kind], formula: cell.Formula}) {
			return false
		}
		bottom, right = max(bottom, cell.Row), max(right, cell.Column)
	}
	for _, m := range s.Merged {
		first := Sheet{rows: g.rows}.content(m.Top, m.Left)
		first.merged = true
		// A range may span whole columns; beyond the filled cells it means nothing.
		for r := m.Top; r <= min(m.Bottom, bottom); r++ {
			for c := m.Left; c <= min(m.Right, right); c++ {
				if g.room--; (r != m.Top || c != m.Left) && !g.set(r, c, first) {
					return false
				}
			}
		}
	}
	return true
}

func (g *gridBuilder) set(row, column int, c content) bool {
	if !grow(&g.rows, row, &g.room) || !grow(&g.rows[row], column, &g.room) {
		return false
	}
	g.rows[row][column] = c
	return true
}

// grow lengthens a list to hold an index, and takes the new items out of room.
func grow[T any](list *[]T, index int, room *int) bool {
	more := max(0, index+1-len(*list))
	if *room -= more; *room < 0 {
		return false
	}
	*list = slices.Grow(*list, more)[:len(*list)+more]
	return true
}
