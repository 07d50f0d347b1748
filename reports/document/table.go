package document

import "github.com/ecofront/ecofront/engine/model"

// Table has a header and rows of typed cells. Renderers fit it to their medium: they align
// numbers, wrap text, repeat the header, and split a table that is too wide.
type Table struct {
	Title   string
	Columns []Column
	// Rows hold a cell for each column; a short row ends in blanks.
	Rows [][]Cell
	// Note stands below the table.
	Note string
}

// Column heads a column of a table.
type Column struct {
	Name string
	Unit string
}

// Heading returns the name with its unit, as in "Cost (EUR)".
func (c Column) Heading() string { return WithUnit(c.Name, c.Unit) }

// Cell is one typed value. The zero value is blank.
type Cell struct {
	Kind CellKind
	// Text is the value of a TextCell.
	Text string
	// Number is the value of a NumberCell, or the share of a PercentCell, where 1 means 100 %.
	Number model.Number
	// Strong marks a total or a highlighted row.
	Strong bool
}

// CellKind says which field of a Cell holds its value.
type CellKind uint8

// The kinds of cell.
const (
	BlankCell CellKind = iota
	TextCell
	NumberCell
	PercentCell
)

// Text returns a cell that holds s.
func Text(s string) Cell { return Cell{Kind: TextCell, Text: s} }

// Number returns a cell that holds n.
func Number(n model.Number) Cell { return Cell{Kind: NumberCell, Number: n} }

// Int returns a cell that holds n.
func Int[N int | int64](n N) Cell { return Number(model.Int(int64(n))) }

// Percent returns a cell that shows share as a percentage.
func Percent(share model.Number) Cell { return Cell{Kind: PercentCell, Number: share} }

// Strong marks the cells as strong and returns them as a row.
func Strong(cells ...Cell) []Cell {
	for i := range cells {
		cells[i].Strong = true
	}
	return cells
}

// String returns the cell as a reader should see it.
func (c Cell) String() string {
	switch c.Kind {
	case NumberCell:
		return FormatNumber(c.Number)
	case PercentCell:
		return FormatFixed(c.Number.Mul(hundred), min(Decimals(c.Number.Mul(hundred)), percentDecimals(c.Number))) + percentSign
	default:
		return c.Text
	}
}
