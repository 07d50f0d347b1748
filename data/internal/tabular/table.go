// Package tabular holds a table in canonical form, and reads its cells as exact numbers with their units.
package tabular

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/engine/model"
)

// Kind is what a column holds.
type Kind string

// The kinds of column.
const (
	Text   Kind = "text"
	Number Kind = "number"
	Whole  Kind = "whole"
	// Share is a part of one, written as 0.05, as 5%, or as 5 under a header that ends in "(%)".
	Share Kind = "share"
)

// Numeric reports whether a column of this kind holds numbers.
func Numeric(k Kind) bool { return k == Number || k == Whole || k == Share }

// Column describes a column, both of a [Schema] and of a [Table].
type Column struct {
	Name string `json:"name"`
	Kind Kind   `json:"kind"`
	// Unit is what the header gave in brackets.
	Unit string `json:"unit,omitempty"`
	// Further marks a numeric column that the schema does not name.
	Further bool `json:"further,omitempty"`
	// Aliases are other headers that mean this column.
	Aliases []string `json:"-"`
	// Optional columns may be absent or have blank cells.
	Optional bool `json:"-"`
	// FillDown lets a blank cell repeat the one above, as under a group's name.
	FillDown bool `json:"-"`
	// RowUnit marks the column that names what the numbers of each row are for, as kWh does for a price.
	// A cell such as "210 €/MWh" is converted to that.
	RowUnit bool `json:"-"`
	// Note and Choices go into a template, as the header's note and the cells' drop-down list.
	Note    string   `json:"-"`
	Choices []string `json:"-"`
}

// Schema describes a table to look for.
type Schema struct {
	Name string
	// Aliases are other names for the table's sheet. A name matters only where two tables fit.
	Aliases []string
	Columns []Column
	// Further asks for the numeric columns beyond those named.
	Further bool
	// Sparse lets those columns have blank cells.
	Sparse bool
	// Mentioned, if not nil, reports whether the rest of the input refers to a name. A row with such
	// a name is data, even if it looks like a total.
	Mentioned func(name string) bool
}

// Table is a table in canonical form. Its JSON form keeps the columns and values, but no places.
type Table struct {
	Name string
	// Place is that of the first header.
	Place fault.Place
	// Columns are the schema's, in its order and whether present or not, and then the further ones.
	Columns []Column
	Rows    [][]Value
	// Notes say what was left out or assumed in reading.
	Notes []string

	sheet  fault.Place
	area   grid.Area
	faults fault.Faults // those that belong to no single value
	parts  []*Table
}

// Value is one cell of a table.
type Value struct {
	// Text is the text, or in a numeric column the number written plainly.
	Text   string
	Number model.Number
	Blank  bool
	Place  fault.Place
	// Fault, if not nil, says why the cell could not be read. The value must then not be used.
	Fault *fault.Fault
}

// TextValue returns the value of a cell that holds text.
func TextValue(text string) Value { return Value{Text: text, Blank: text == ""} }

// NumberValue returns the value of a cell that holds n.
func NumberValue(n model.Number) Value { return Value{Text: n.String(), Number: n} }

func (v *Value) fail(cause, mend string) {
	v.Fault = &fault.Fault{Place: v.Place, Cause: cause, Mend: mend}
}

// Locate records where on which sheet a table was found, and its faults that belong to no single value.
func Locate(t *Table, sheet fault.Place, area grid.Area, faults fault.Faults) {
	t.sheet, t.area, t.faults = sheet, area, faults
}

// Absorb records that t is made of another table, whose notes and whose cells in the ledger it takes over.
func (t *Table) Absorb(part *Table) {
	t.Notes, t.faults, t.parts = append(t.Notes, part.Notes...), append(t.faults, part.faults...), append(t.parts, part)
}

// Among reports whether t is one of the tables, or has been absorbed by one.
func Among(tables []*Table, t *Table) bool {
	return slices.ContainsFunc(tables, func(other *Table) bool { return other == t || Among(other.parts, t) })
}

// Without returns the sheets with the cells blanked in which t was found.
func Without(sheets []grid.Sheet, t *Table) []grid.Sheet {
	sheets = slices.Clone(sheets)
	for i, s := range sheets {
		if t != nil && s.Place == t.sheet {
			sheets[i] = s.Cleared(t.area.Top, t.area.Left, t.area.Bottom, t.area.Right)
		}
	}
	return sheets
}

// Column returns the index of the column with that name or alias, with or without a unit, or -1.
func (t *Table) Column(name string) int {
	if i := slices.IndexFunc(t.Columns, func(c Column) bool { return naming.Key(c.Name) == naming.Key(name) }); i >= 0 {
		return i
	}
	i, _ := NewHeadings(t.Columns).Match(name)
	return i
}

// ColumnNames returns the names of the columns.
func (t *Table) ColumnNames() []string {
	names := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		names[i] = c.Name
	}
	return names
}

// Faults returns the faults of all cells that could not be read. They stay in the table, so that
// whoever checks its meaning can report them together with the rest.
func (t *Table) Faults() fault.Faults {
	faults := slices.Clone(t.faults)
	for _, row := range t.Rows {
		for _, v := range row {
			if v.Fault != nil {
				faults = append(faults, *v.Fault)
			}
		}
	}
	return faults
}

// Clone returns a copy whose columns and values can be changed without touching t.
func (t *Table) Clone() *Table {
	clone := *t
	clone.Columns, clone.Notes, clone.Rows = slices.Clone(t.Columns), slices.Clone(t.Notes), slices.Clone(t.Rows)
	for i, row := range t.Rows {
		clone.Rows[i] = slices.Clone(row)
	}
	return &clone
}

type tableJSON[T any] struct {
	Name    string   `json:"name"`
	Columns []Column `json:"columns"`
	Rows    [][]T    `json:"rows"`
}

// MarshalJSON writes each row as a list of strings, numbers and nulls.
func (t Table) MarshalJSON() ([]byte, error) {
	out := tableJSON[any]{t.Name, t.Columns, make([][]any, len(t.Rows))}
	for i, row := range t.Rows {
		out.Rows[i] = make([]any, len(row))
		for j, v := range row {
			switch _, ends := v.Number.Decimals(); {
			case v.Blank:
			case !Numeric(t.Columns[j].Kind):
				out.Rows[i][j] = v.Text
			case ends || v.Number.IsInf():
				out.Rows[i][j] = v.Number
			default: // a JSON number would round it
				out.Rows[i][j] = v.Number.Rat().String()
			}
		}
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (t *Table) UnmarshalJSON(text []byte) error {
	var in tableJSON[json.RawMessage]
	if err := json.Unmarshal(text, &in); err != nil {
		return err
	}
	*t = Table{Name: in.Name, Place: fault.Place{Sheet: in.Name}, Columns: in.Columns, Rows: make([][]Value, len(in.Rows))}
	for i, row := range in.Rows {
		if len(row) != len(t.Columns) {
			return fmt.Errorf("row %d of table %s has %d values for %d columns", i+1, t.Name, len(row), len(t.Columns))
		}
		for j, raw := range row {
			text, _, err := JSONScalar(raw)
			v := TextValue(text)
			if err == nil && !v.Blank && Numeric(t.Columns[j].Kind) {
				v.Number, err = model.Parse(text)
				v.Text = v.Number.String()
			}
			if err != nil {
				return fmt.Errorf("row %d of table %s: %w", i+1, t.Name, err)
			}
			v.Place = fault.Place{Sheet: t.Name, Row: i + 2, Column: j + 1}
			t.Rows[i] = append(t.Rows[i], v)
		}
	}
	return nil
}

// JSONScalar returns the text of a JSON string, number, truth value or null.
func JSONScalar(raw json.RawMessage) (text string, isNumber bool, err error) {
	switch raw[0] {
	case 't', 'f':
		return string(raw), false, nil
	case '"', 'n', '[', '{':
		err = json.Unmarshal(raw, &text)
		return text, false, err
	}
	return string(raw), true, nil
}
