package data

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine/model"
)

// spareRows is how far an extendable template's formats and checks reach below its last row.
const spareRows = 200

// WriteWorkbook writes the templates as the sheets of an .xlsx workbook.
func WriteWorkbook(w io.Writer, templates ...Template) error {
	book := &bookWriter{file: excelize.NewFile(), styles: map[look]int{}}
	for i, t := range templates {
		if i == 0 {
			book.check(book.file.SetSheetName(book.file.GetSheetName(0), t.Name))
		} else {
			_, err := book.file.NewSheet(t.Name)
			book.check(err)
		}
		book.writeSheet(t)
	}
	if book.err == nil {
		book.check(book.file.Write(w))
	}
	return errors.Join(book.err, book.file.Close())
}

// bookWriter keeps the first error, so that the layout code can run straight through.
type bookWriter struct {
	file   *excelize.File
	styles map[look]int
	err    error
}

func (b *bookWriter) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func cellName(row, column int) string { return Place{Row: row + 1, Column: column + 1}.Cell() }

func (b *bookWriter) writeSheet(t Template) {
	for r, text := range t.Remarks {
		b.writeCell(t.Name, r, 0, text, look{role: remarkRole})
	}
	top := len(t.Remarks)
	if top > 0 {
		top++
	}
	for r, row := range t.Rows {
		for c, entry := range row {
			b.writeCell(t.Name, top+r, c, entry.Value, t.look(r, c))
			if entry.Across > 1 || entry.Down > 1 {
				b.check(b.file.MergeCell(t.Name, cellName(top+r, c), cellName(top+r+max(1, entry.Down)-1, c+max(1, entry.Across)-1)))
			}
		}
	}
	if last := len(t.Rows) - 1; t.Extendable && last >= t.HeaderRows {
		for c := range t.Rows[last] {
			b.check(b.file.SetCellStyle(t.Name, cellName(top+last, c), cellName(top+last+spareRows, c), b.style(t.look(last, c))))
		}
	}
	for c, width := range t.widths() {
		name, err := excelize.ColumnNumberToName(c + 1)
		b.check(errors.Join(err, b.file.SetColWidth(t.Name, name, name, width)))
	}
	b.writeChecks(t, top)
	b.freeze(t, top)
	b.check(b.file.SetSheetProps(t.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.file.SetPageLayout(t.Name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}

func (b *bookWriter) writeCell(sheet string, row, column int, value any, l look) {
	name := cellName(row, column)
	if n, ok := value.(model.Number); ok && !n.IsInf() {
		b.check(b.file.SetCellDefault(sheet, name, n.String()))
	} else if value != nil && value != "" {
		b.check(b.file.SetCellStr(sheet, name, fmt.Sprint(value)))
	}
	b.check(b.file.SetCellStyle(sheet, name, name, b.style(l)))
}

func (b *bookWriter) freeze(t Template, top int) {
	panes := excelize.Panes{Freeze: true, XSplit: t.HeaderColumns, ActivePane: "topRight"}
	if t.HeaderRows > 0 {
		if panes.YSplit, panes.ActivePane = top+t.HeaderRows, "bottomLeft"; t.HeaderColumns > 0 {
			panes.ActivePane = "bottomRight"
		}
	}
	if panes.TopLeftCell = cellName(panes.YSplit, panes.XSplit); panes.XSplit+panes.YSplit > 0 {
		b.check(b.file.SetPanes(t.Name, &panes))
	}
}

type role uint8

const (
	inputRole role = iota
	headerRole
	labelRole
	greyRole
	remarkRole
)

// look is what distinguishes the styles of a template.
type look struct {
	role     role
	format   string
	align    string
	vertical bool
}

func (t Template) look(row, column int) look {
	entry := t.Rows[row][column]
	l := look{format: entry.Format}
	switch {
	case row < t.HeaderRows:
		l.role, l.align, l.vertical = headerRole, "center", t.upright(row, column)
	case entry.Grey:
		l.role = greyRole
	case column < t.HeaderColumns:
		l.role = labelRole
	case len(entry.Choices) > 0 && entry.Format == "", t.HeaderRows > 1:
		l.align = "center"
	case t.HeaderColumns == 0 && entry.Between == nil: // numbers among texts, as in a column of settings
		l.align = "left"
	}
	return l
}

// upright reports whether a header is turned on its side, as the long names above a matrix's narrow columns are.
func (t Template) upright(row, column int) bool {
	const longest = 4
	return t.HeaderRows > 1 && row == t.HeaderRows-1 && column >= t.HeaderColumns &&
		slices.ContainsFunc(t.Rows[row][t.HeaderColumns:], func(e Entry) bool { return e.length() > longest })
}

func (b *bookWriter) style(l look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	style := excelize.Style{Alignment: &excelize.Alignment{Horizontal: l.align, Vertical: "center"}}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	switch l.role {
	case headerRole:
		style.Font, style.Fill = &excelize.Font{Bold: true, Color: "FFFFFF"}, fill("1F4E5F")
		if style.Alignment.WrapText = !l.vertical; l.vertical {
			style.Alignment.TextRotation, style.Alignment.Vertical = 90, "bottom"
		}
	case labelRole:
		style.Font, style.Fill = &excelize.Font{Bold: true}, fill("E3EEF1")
	case greyRole:
		style.Fill = fill("D0D0D0")
	case remarkRole:
		style.Font = &excelize.Font{Italic: true, Color: "595959"}
	}
	if style.Font != nil {
		style.Font.Family, style.Font.Size = "Calibri", 11
	}
	if l.role != inputRole && l.role != remarkRole { // a fill hides the grid lines
		for _, side := range []string{"left", "right", "top", "bottom"} {
			style.Border = append(style.Border, excelize.Border{Type: side, Color: "BFBFBF", Style: 1})
		}
	}
	id, err := b.file.NewStyle(&style)
	b.check(err)
	b.styles[l] = id
	return id
}

func (e Entry) length() int {
	if e.Value == nil {
		return 0
	}
	length := utf8.RuneCountInString(fmt.Sprint(e.Value))
	if _, isNumber := e.Value.(model.Number); isNumber {
		length += len(e.Format) / 2 // room for separators and decimals
	}
	return length
}

func (t Template) widths() []float64 {
	const narrowest, widest, padding = 3, 100, 3
	var widths []float64
	for r, row := range t.Rows {
		for c, entry := range row {
			if c == len(widths) {
				widths = append(widths, narrowest+padding)
			}
			if entry.Across <= 1 && (r >= t.HeaderRows || !t.upright(r, c)) {
				widths[c] = max(widths[c], min(widest, 1.05*float64(entry.length())+padding))
			}
		}
	}
	return widths
}

// writeChecks gives each vertical run of cells with the same note and check one data validation.
func (b *bookWriter) writeChecks(t Template, top int) {
	same := func(r, c int, e Entry) bool {
		if r < 0 || r >= len(t.Rows) || c >= len(t.Rows[r]) {
			return false
		}
		other := t.Rows[r][c]
		return other.Note == e.Note && other.Grey == e.Grey && slices.Equal(other.Choices, e.Choices) &&
			slices.EqualFunc(other.Between, e.Between, func(a, b model.Number) bool { return a.Cmp(b) == 0 })
	}
	for r, row := range t.Rows {
		for c, entry := range row {
			if same(r, c, Entry{}) || same(r-1, c, entry) {
				continue
			}
			last := r
			for same(last+1, c, entry) {
				last++
			}
			if t.Extendable && last == len(t.Rows)-1 && last >= t.HeaderRows {
				last += spareRows
			}
			check, err := entry.validation()
			check.Sqref = cellName(top+r, c) + ":" + cellName(top+last, c)
			b.check(errors.Join(err, b.file.AddDataValidation(t.Name, check)))
		}
	}
}

func (e Entry) validation() (check *excelize.DataValidation, err error) {
	const (
		longestPrompt = 255 // Excel takes a longer one for damage
		farthest      = 1e300
	)
	check = excelize.NewDataValidation(true)
	if note := []rune(e.Note); len(note) > longestPrompt {
		check.SetInput("", string(note[:longestPrompt-1])+"…")
	} else if len(note) > 0 {
		check.SetInput("", e.Note)
	}
	switch {
	case e.Grey:
		err = check.SetRange(0, 0, excelize.DataValidationTypeTextLength, excelize.DataValidationOperatorEqual)
		check.SetError(excelize.DataValidationErrorStyleWarning, "Unused cell", "Grey cells are meant to stay empty.")
	case len(e.Choices) > 0:
		// Only a warning, since the reader also knows other words for the same things.
		err = check.SetDropList(e.Choices)
		check.SetError(excelize.DataValidationErrorStyleWarning, "Unusual entry", "Expected: "+strings.Join(e.Choices, ", "))
	case len(e.Between) == 2:
		low, high := e.Between[0], e.Between[1]
		message := "Enter a number."
		if !low.IsInf() && !high.IsInf() {
			message = fmt.Sprintf("Enter a number from %v to %v.", low, high)
		} else if !low.IsInf() {
			message = fmt.Sprintf("Enter a number of at least %v.", low)
		}
		check.Type, check.Operator = "decimal", "between"
		check.Formula1, check.Formula2 = fmt.Sprint(max(-farthest, low.Float64())), fmt.Sprint(min(farthest, high.Float64()))
		check.SetError(excelize.DataValidationErrorStyleStop, "Not a valid number", message)
	}
	return check, err
}
