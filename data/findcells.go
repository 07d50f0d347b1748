package data

import (
	"slices"
	"strings"
)

// table reads the cells.
func (l *layout) table() *Table {
	t := &Table{Name: l.schema.Name, Place: l.place(), Columns: l.columns, sheet: l.sheet.Place, area: l.area, faults: l.shiftedRows()}
	t.Rows = make([][]Value, len(l.rows))
	for r := range t.Rows {
		t.Rows[r] = make([]Value, len(l.columns))
	}
	columns, cells := slices.Clone(l.columns), make([][]Cell, len(l.columns))
	for i := range columns {
		cells[i] = l.cells(i)
		columns[i].Optional = columns[i].Optional || l.at[i] < 0 // a missing column is one fault, not one for each row
	}
	for i, values := range ReadColumns(columns, cells) {
		first := slices.IndexFunc(values, func(v Value) bool { return v.Fault != nil })
		if first >= 0 && columns[i].Further {
			values[first].Fault.Mend += `; or head the column "Note" to leave it out`
		}
		for r, v := range values {
			t.Rows[r][i] = v
		}
	}
	t.Notes = l.allNotes()
	return t
}

// cells returns a column's cells, filled down where it allows that.
func (l *layout) cells(column int) []Cell {
	cells := make([]Cell, len(l.rows))
	var above Cell
	for r, row := range l.rows {
		cell := l.sheet.At(row.index, l.at[column])
		if l.fillsDown(column) {
			if row.heading > 0 {
				if title := l.sheet.At(row.heading, l.at[column]); !title.Blank() && !title.Merged {
					above = title
				}
			}
			if cell.Blank() || dittos[strings.ToLower(cell.Text)] {
				cell.Text, cell.origin = above.Text, above.origin
			}
		}
		cells[r], above = cell, cell
	}
	return cells
}

var dittos = map[string]bool{`"`: true, "''": true, "〃": true, "“": true, "”": true, "ditto": true, "dito": true}

func (l *layout) fillsDown(column int) bool {
	return l.columns[column].FillDown && l.sheet.source != fromYAMLRecords
}
