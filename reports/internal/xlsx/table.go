package xlsx

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// Column widths, in characters.
const (
	narrowest = 8
	widest    = 70
	// A longer header wraps rather than widen its column.
	widestHeader = 24
	padding      = 4
)

// column is how a column of a table is shown.
type column struct {
	// places are the decimals of its numbers and of its percentages.
	places, percentPlaces int
	width                 float64
	numeric, serial       bool
}

func placesOf(c document.Cell) int {
	if c.Kind == document.PercentCell {
		return document.Decimals(c.Number.Mul(model.Int(100)))
	}
	return document.Decimals(c.Number)
}

func measure(t document.Table) []column {
	columns := make([]column, len(t.Columns))
	for i := range columns {
		c, largest, length, texts := &columns[i], 0.0, 0, false
		for r := range t.Rows {
			switch cell := t.At(r, i); cell.Kind {
			case document.TextCell:
				length, texts = max(length, utf8.RuneCountInString(cell.Text)), true
			case document.NumberCell:
				c.places, c.numeric = max(c.places, placesOf(cell)), true
				largest = max(largest, math.Abs(cell.Number.Float64()))
			case document.PercentCell:
				c.percentPlaces, c.numeric = max(c.percentPlaces, placesOf(cell)), true
				length = max(length, len("-100.%")+c.percentPlaces)
			}
		}
		c.serial = t.Columns[i].Serial
		length = max(length, len(document.FormatFixed(model.Float(-largest), c.places)))
		length = max(length, min(widestHeader, utf8.RuneCountInString(t.Columns[i].Heading())+2))
		c.width, c.numeric = min(widest, max(narrowest, float64(length+padding))), c.numeric && !texts
	}
	return columns
}

// lineCount estimates how many lines a text takes in a width. Excel does not fit rows by itself on opening.
func lineCount(text string, width float64) float64 {
	const slack = 1.1 // for words that do not fit at the end of a line
	if length := float64(utf8.RuneCountInString(text)); length > width {
		return math.Ceil(slack * length / width)
	}
	return 1
}

func rowHeight(lines float64) float64 { return min(excelize.MaxRowHeight, 15*lines+1) }

// stream writes a sheet from top to bottom.
type stream struct {
	*book
	writer *excelize.StreamWriter
	widths []float64
	// row is the last row written, from 1.
	row int
}

// setWidths fits the first columns one by one, and gives the rest the width of their widest.
// excelize copies all widths whenever it sets one, which takes minutes for thousands of columns.
func (b *book) setWidths(sheet string, widths []float64) {
	const mostFitted = 100
	for i, width := range widths[:min(len(widths), mostFitted)] {
		name, err := excelize.ColumnNumberToName(i + 1)
		b.check(err)
		b.check(b.file.SetColWidth(sheet, name, name, width))
	}
	if len(widths) > mostFitted {
		rest := slices.Max(widths[mostFitted:])
		b.check(b.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{DefaultColWidth: &rest}))
	}
}

// newStream begins a sheet. All else about the sheet, such as widths and charts, must be set before.
func (b *book) newStream(sheet string, widths []float64) (*stream, bool) {
	b.check(b.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{FitToWidth: new(1), FitToHeight: new(0)}))
	writer, err := b.file.NewStreamWriter(sheet)
	b.check(err)
	if err != nil {
		return nil, false
	}
	return &stream{book: b, writer: writer, widths: widths}, true
}

// writeRow makes room for so many lines of the usual size.
func (s *stream) writeRow(cells []any, lines float64) {
	s.row++
	var options []excelize.RowOpts
	if lines > 1 {
		options = append(options, excelize.RowOpts{Height: rowHeight(lines)})
	}
	s.check(s.writer.SetRow(s.cell(1, s.row), cells, options...))
}

// writeTable writes the header and the rows. With wrap, long texts take several lines.
func (s *stream) writeTable(t document.Table, columns []column, wrap bool) {
	cells, lines := make([]any, len(columns)), 1.0
	for i, c := range columns {
		heading := t.Columns[i].Heading()
		cells[i] = excelize.Cell{Value: heading, StyleID: s.style(look{role: headerRole, wrap: true, onRight: c.numeric})}
		lines = max(lines, lineCount(heading, s.widths[i]-padding))
	}
	s.writeRow(cells, lines)
	for r := range t.Rows {
		lines = 1
		for i, c := range columns {
			cell := t.At(r, i)
			if t.Columns[i].Mixed {
				c.places, c.percentPlaces = placesOf(cell), placesOf(cell)
			}
			cells[i] = s.value(cell, c, wrap)
			if wrap {
				lines = max(lines, lineCount(cell.Text, s.widths[i]-2))
			}
		}
		s.writeRow(cells, lines)
	}
}

// value writes text as a string cell, which no spreadsheet takes for a formula.
func (s *stream) value(cell document.Cell, c column, wrap bool) any {
	l, number := look{strong: cell.Strong}, cell.Number.Float64()
	switch {
	case cell.Kind == document.BlankCell || cell.Kind == document.TextCell && cell.Text == "":
		return nil
	case cell.Kind == document.TextCell || math.IsInf(number, 0):
		l.wrap = wrap
		return excelize.Cell{Value: cell.String(), StyleID: s.style(l)}
	case cell.Kind == document.PercentCell:
		l.format = numberFormat(c.percentPlaces) + "%"
	case c.serial:
		l.format = "0"
	default:
		l.format = numberFormat(c.places)
	}
	return excelize.Cell{Value: number, StyleID: s.style(l)}
}

// widthsOf returns the widths that fit each of several tables, one above the other.
func widthsOf(tables ...[]column) []float64 {
	var widths []float64
	for _, columns := range tables {
		for i, c := range columns {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], c.width)
		}
	}
	return widths
}

// tableSheet gives a table a sheet of its own, with filters, a frozen header and frozen first
// columns, or several sheets if it has more rows than one holds. It returns the first sheet's name.
func (b *book) tableSheet(t document.Table, frozen int) string {
	t.Columns = t.Columns[:min(len(t.Columns), excelize.MaxColumns)]
	if most := excelize.TotalRows - 1; len(t.Rows) > most {
		rest := t
		t.Rows, rest.Rows = t.Rows[:most], t.Rows[most:]
		defer b.tableSheet(rest, frozen)
	}
	sheet, columns := b.newSheet(t.Title), measure(t)
	if len(columns) == 0 {
		return sheet
	}
	b.check(b.file.AutoFilter(sheet, fmt.Sprint("A1:", b.cell(len(columns), 1+len(t.Rows))), nil))
	b.check(b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape")}))
	widths := widthsOf(columns)
	b.setWidths(sheet, widths)
	s, ok := b.newStream(sheet, widths)
	if !ok {
		return sheet
	}
	panes := excelize.Panes{Freeze: true, XSplit: frozen, YSplit: 1, TopLeftCell: b.cell(frozen+1, 2),
		ActivePane: "bottomLeft"}
	if frozen > 0 {
		panes.ActivePane = "bottomRight"
	}
	b.check(s.writer.SetPanes(&panes))
	s.writeTable(t, columns, false)
	b.check(s.writer.Flush())
	return sheet
}

func (b *book) provenanceSheet(tables []document.Table) {
	tables = slices.DeleteFunc(slices.Clone(tables), func(t document.Table) bool { return len(t.Rows) == 0 })
	if len(tables) > 0 {
		var p page
		for _, t := range tables {
			p.addTable(t)
		}
		b.writePage(b.newSheet("Provenance"), p)
	}
}
