package template

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/fault"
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

func cellName(row, column int) string { return fault.Place{Row: row + 1, Column: column + 1}.Cell() }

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
				b.check(b.file.MergeCell(t.Name, cellName(top+r, c),
					cellName(top+r+max(1, entry.Down)-1, c+max(1, entry.Across)-1)))
			}
		}
	}
	if last := len(t.Rows) - 1; t.extendable && last >= t.HeaderRows {
		for c := range t.Rows[last] {
			b.check(b.file.SetCellStyle(t.Name, cellName(top+last, c), cellName(top+last+spareRows, c),
				b.style(t.look(last, c))))
		}
	}
	for c, width := range t.widths() {
		name, err := excelize.ColumnNumberToName(c + 1)
		b.check(errors.Join(err, b.file.SetColWidth(t.Name, name, name, width)))
	}
	if last := t.HeaderRows - 1; last > 0 && last < len(t.Rows) && t.upright(last, t.HeaderColumns) {
		const pointsPerCharacter = 6.5
		longest := slices.MaxFunc(t.Rows[last][t.HeaderColumns:], func(a, b Entry) int { return a.length() - b.length() })
		b.check(b.file.SetRowHeight(t.Name, top+t.HeaderRows,
			pointsPerCharacter*float64(2+min(longest.length(), uprightLength))))
	}
	if t.wrapsHeaders() {
		const twoLines = 32
		b.check(b.file.SetRowHeight(t.Name, top+1, twoLines))
	}
	b.writeChecks(t, top)
	b.freeze(t, top)
	b.check(b.file.SetSheetProps(t.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.file.SetPageLayout(t.Name,
		&excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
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
		panes.YSplit, panes.ActivePane = top+t.HeaderRows, "bottomLeft"
		if t.HeaderColumns > 0 {
			panes.ActivePane = "bottomRight"
		}
	}
	panes.TopLeftCell = cellName(panes.YSplit, panes.XSplit)
	if panes.XSplit+panes.YSplit > 0 {
		b.check(b.file.SetPanes(t.Name, &panes))
	}
}
