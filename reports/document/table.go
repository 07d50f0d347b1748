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

// At returns a cell, which is blank beyond the end of a short row.
func (t Table) At(row, column int) Cell {
	if column >= len(t.Rows[row]) {
		return Cell{}
	}
	return t.Rows[row][column]
}

// Texts returns a column as a reader should see it, with the same decimals in every row.
func (t Table) Texts(column int) []string {
	places := map[CellKind]int{}
	for row := range t.Rows {
		c := t.At(row, column)
		places[c.Kind] = max(places[c.Kind], c.decimals())
	}
	texts := make([]string, len(t.Rows))
	for row := range t.Rows {
		switch c := t.At(row, column); {
		case t.Columns[column].Serial && c.Kind == NumberCell:
			texts[row] = c.Number.String()
		case t.Columns[column].Mixed:
			texts[row] = c.String()
		default:
			texts[row] = c.format(places[c.Kind])
		}
	}
	return texts
}

// Column heads a column of a table.
type Column struct {
	Name string
	Unit string
	// Mixed says that the rows hold different things, so that each number keeps its own decimals.
	Mixed bool
	// Serial says that the numbers are names, such as those of points, and take no separators.
	Serial bool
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
func (c Cell) String() string { return c.format(c.decimals()) }

func (c Cell) decimals() int {
	if c.Kind == PercentCell {
		return min(Decimals(c.Number.Mul(hundred)), percentDecimals(c.Number))
	}
	return Decimals(c.Number)
}

func (c Cell) format(places int) string {
	switch c.Kind {
	case NumberCell:
		return FormatFixed(c.Number, places)
	case PercentCell:
		return FormatFixed(c.Number.Mul(hundred), places) + percentSign
	default:
		return c.Text
	}
}
