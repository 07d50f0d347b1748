package grid

import (
	"unique"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/numeral"
)

// Content is what a sheet stores of a cell.
type Content struct {
	Text string
	// Unit is what the number format shows beside the number, if anything.
	Unit   unique.Handle[string]
	Line   int32 // in YAML, where each value may have a line of its own
	Origin Origin
	Merged bool
	// Formula marks the result of a formula.
	Formula bool
	Look    Look
}

// Look is how a cell's writer may have tried to take it out of use.
type Look uint8

// The looks, which combine.
const (
	InHiddenRow Look = 1 << iota
	InHiddenColumn
	StruckThrough
)

// Origin says how a cell's text came about, and so how far it can be taken for a number.
type Origin uint8

// The origins.
const (
	Typed         Origin = iota // text in which either mark may be the decimal one
	TypedPoint                  // text from a format in which 1.250 is a decimal unless other cells deny it
	Stored                      // a number that the file holds as such
	StoredPercent               // the same, shown as a percentage; the text is "3%"
	StoredDate
	ErrorValue   // such as #DIV/0!
	Uncalculated // a formula with no value; the text is the formula
)

// ErrorValues are what English and German spreadsheets write into a CSV file for a failed formula.
var ErrorValues = map[string]bool{
	"#DIV/0!": true, "#N/A": true, "#NAME?": true, "#NULL!": true, "#NUM!": true, "#REF!": true, "#VALUE!": true,
	"#NV": true, "#ZAHL!": true, "#BEZUG!": true, "#WERT!": true,
}

// MeantAsNumber also accepts a number with a slip in it, such as "12o", but not "CO2e".
func (c Content) MeantAsNumber() bool {
	if c.Origin >= Stored || ErrorValues[c.Text] {
		return true
	}
	digits := 0
	for _, r := range c.Text {
		if '0' <= r && r <= '9' {
			digits++
		}
	}
	if digits == 0 {
		return false
	}
	_, ok := numeral.ParseMeasure(c.Text, "")
	return ok || '0' <= c.Text[0] && c.Text[0] <= '9' && 2*digits > len(c.Text)
}

// Cell is one cell of a sheet, or one value of a setting.
type Cell struct {
	// Text is the content, trimmed and with single spaces.
	Text  string
	Place fault.Place
	// Merged marks the cells of a merged range other than its first. They repeat its Text.
	Merged bool
	// Formula marks a cell whose Text is the result of a formula.
	Formula bool

	origin Origin
	unit   unique.Handle[string]
}

// NewCell returns a cell that stands on no sheet.
func NewCell(text string, place fault.Place, origin Origin) Cell {
	return Cell{Text: text, Place: place, origin: origin}
}

// OriginOf returns how a cell's text came about.
func OriginOf(c Cell) Origin { return c.origin }

// FormatUnit returns what a cell's number format shows beside the number.
func FormatUnit(c Cell) string {
	if c.unit == (unique.Handle[string]{}) {
		return ""
	}
	return c.unit.Value()
}

// Blank reports whether the cell is empty.
func (c Cell) Blank() bool { return c.Text == "" }

// IsNumber reports whether the cell reads as a number in some number format.
func (c Cell) IsNumber() bool {
	_, ok := numeral.Parse(c.Text, "")
	return ok && c.origin <= StoredPercent
}
