package data

import (
	"slices"

	"github.com/ecofront/ecofront/data/internal/finder"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/engine/model"
)

type (
	// Kind is what a column holds.
	Kind = tabular.Kind
	// Column describes a column, both of a [Schema] and of a [Table].
	Column = tabular.Column
	// Schema describes a table to look for.
	Schema = tabular.Schema
	// Table is a table in canonical form. Its JSON form keeps the columns and values, but no places.
	Table = tabular.Table
	// Value is one cell of a table.
	Value = tabular.Value
)

// The kinds of column.
const (
	Text   = tabular.Text
	Number = tabular.Number
	Whole  = tabular.Whole
	// Share is a part of one, written as 0.05, as 5%, or as 5 under a header that ends in "(%)".
	Share = tabular.Share
)

// Find looks for the table that a schema describes, by its headers, anywhere on the sheets.
//
// It returns nil and no error if there is none, and [Faults] if the table is there but lacks a
// column or rows, or if two tables fit equally. Cells that cannot be read are no error here:
// the table's method Faults returns them.
func Find(sheets []Sheet, schema Schema) (*Table, error) { return finder.Find(sheets, schema) }

// Without returns the sheets with the cells blanked in which [Find] found t, so that another kind
// of table can be looked for in the rest.
func Without(sheets []Sheet, t *Table) []Sheet { return tabular.Without(sheets, t) }

// TextValue returns the value of a cell that holds text.
func TextValue(text string) Value { return tabular.TextValue(text) }

// NumberValue returns the value of a cell that holds n.
func NumberValue(n model.Number) Value { return tabular.NumberValue(n) }

// ReadNumbers reads cells that belong together, such as those of a matrix, in one number format.
// It returns a value for each cell: a number, a blank or a fault.
func ReadNumbers(cells []Cell) []Value {
	return ReadColumns([]Column{{Kind: Number, Optional: true}}, [][]Cell{cells})[0]
}

// ReadColumns reads the cells of each column. A numeric column has one number format. Where its own
// cells leave that open, the other columns decide. A cell in another unit than its column is a fault.
func ReadColumns(columns []Column, cells [][]Cell) [][]Value {
	values, _ := tabular.ReadColumns(slices.Clone(columns), cells, false)
	return values
}

// ReadMeasures is like [ReadColumns], but converts cells into their column's unit where that is plain,
// and says so in the notes. It gives a column without a unit that of its cells.
func ReadMeasures(columns []Column, cells [][]Cell) (values [][]Value, notes []string) {
	return tabular.ReadColumns(columns, cells, true)
}

// SplitUnit splits a header such as "Time (min)" or "Fixed cost [EUR]" into its name and unit.
func SplitUnit(header string) (name, unit string) { return tabular.SplitUnit(header) }
