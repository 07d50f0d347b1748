package finder

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/tabular"
)

// table reads the cells.
func (l *layout) table() *tabular.Table {
	t := &tabular.Table{Name: l.schema.Name, Place: l.place(), Columns: l.columns}
	tabular.Locate(t, l.sheet.Place, l.area, l.shiftedRows())
	t.Rows = make([][]tabular.Value, len(l.rows))
	for r := range t.Rows {
		t.Rows[r] = make([]tabular.Value, len(l.columns))
	}
	columns, cells := slices.Clone(l.columns), make([][]grid.Cell, len(l.columns))
	for i := range columns {
		cells[i] = l.cells(i)
		columns[i].Optional = columns[i].Optional || l.at[i] < 0 // a missing column is one fault, not one for each row
	}
	read, conversions := tabular.ReadColumns(columns, cells, true)
	for i, values := range read {
		t.Columns[i].Unit = columns[i].Unit
		first := slices.IndexFunc(values, func(v tabular.Value) bool { return v.Fault != nil })
		if first >= 0 && columns[i].Further {
			values[first].Fault.Mend += `; or head the column "Note" to leave it out`
		}
		for r, v := range values {
			t.Rows[r][i] = v
		}
	}
	t.Notes = slices.Concat(l.notes, l.enter(t), conversions)
	return t
}

// cells returns a column's cells, filled down where it allows that.
func (l *layout) cells(column int) []grid.Cell {
	cells := make([]grid.Cell, len(l.rows))
	var above grid.Cell
	for r, row := range l.rows {
		cell := l.sheet.At(row.index, l.at[column])
		if l.fillsDown(column) {
			if row.heading > 0 {
				if title := l.sheet.At(row.heading, l.at[column]); !title.Blank() && !title.Merged {
					above = title
				}
			}
			if cell.Blank() || dittos[strings.ToLower(cell.Text)] {
				above.Place = cell.Place
				cell = above
			}
		}
		cells[r], above = cell, cell
	}
	return cells
}

var dittos = map[string]bool{`"`: true, "''": true, "〃": true, "“": true, "”": true, "ditto": true, "dito": true}

func (l *layout) fillsDown(column int) bool {
	return l.columns[column].FillDown && l.grid.Source != grid.FromYAMLRecords
}
