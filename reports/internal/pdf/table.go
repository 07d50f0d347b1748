package pdf

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

const (
	// A table is cut after mostRows, and where its columns take more than mostParts page widths.
	mostRows  = 120
	mostParts = 3
	// mostCellLines keeps one long text from filling a page.
	mostCellLines = 8
	// A table up to this height is not divided between pages.
	keptHeight = 230.0
	// The small size is for a table that it spares from being split.
	cellSize, smallCellSize = 8, 6.8
)

func (w *writer) table(t document.Table) {
	if len(t.Columns) == 0 {
		return
	}
	note, rows := t.Note, len(t.Rows)
	t.Rows = t.Rows[:min(rows, mostRows)]
	parts := split(columnsOf(t, cellSize))
	if len(parts) > 1 {
		if smaller := split(columnsOf(t, smallCellSize)); len(smaller) < len(parts) {
			parts = smaller
		}
	}
	if rows > mostRows {
		note = fmt.Sprintf("The table is cut after %d of %s; results.xlsx holds the data in full. %s",
			mostRows, document.Noun{One: "row", Many: "rows"}.Count(rows), note)
	}
	if len(parts) > mostParts {
		parts, note = parts[:mostParts], "Further columns are left out; results.xlsx holds the data in full. "+note
	}
	var title string
	if t.Title != "" {
		w.tables++
		title = fmt.Sprintf("Table %d. %s", w.tables, t.Title)
	}
	for i, columns := range parts {
		partTitle := title
		if len(parts) > 1 && title != "" {
			partTitle += fmt.Sprintf(" (part %d of %d)", i+1, len(parts))
		}
		var below []string
		if i == len(parts)-1 && note != "" {
			below = captionText.Wrap(note, width)
		}
		w.tablePart(partTitle, columns, below)
	}
}

// tableHeight returns about the height of a table that has one part.
func (w *writer) tableHeight(t document.Table) float64 {
	if len(t.Columns) == 0 {
		return 0
	}
	columns := split(columnsOf(t, cellSize))[0]
	height := labelText.Leading() + 6 + heightOf(captionText, captionText.Wrap(t.Note, width))
	for n := range columns[0].cells {
		height += w.rowOf(columns, n).height
	}
	return height
}

// row is a row of a table, broken into lines.
type row struct {
	cells  [][]string
	styles []typeset.Style
	height float64
	// beside is the height of the cells that stand side by side, above a hanging one.
	beside float64
}

// rowOf returns the nth row, of which the first is the header.
func (w *writer) rowOf(columns []column, n int) row {
	var r row
	for _, c := range columns {
		style := c.cells[n].style
		lines := style.Lines(c.cells[n].text, c.width-c.inset-cellPadding, mostCellLines)
		r.cells, r.styles = append(r.cells, lines), append(r.styles, style)
		if !c.hanging {
			r.beside = max(r.beside, heightOf(style, lines))
		}
		r.height = r.beside + 2*w.rowPadding
		if c.hanging && c.cells[n].text != "" {
			r.height += heightOf(style, lines)
		}
	}
	return r
}

func (w *writer) tablePart(title string, columns []column, note []string) {
	rows := make([]row, len(columns[0].cells))
	for n := range rows {
		rows[n] = w.rowOf(columns, n)
	}
	noteHeight := heightOf(captionText, note) + 4
	heightOfRows := func(from, to int) (height float64) {
		for _, r := range rows[from:min(to, len(rows))] {
			height += r.height
		}
		if to >= len(rows) {
			height += noteHeight
		}
		return height
	}
	first := heightOfRows(0, len(rows))
	if first > keptHeight {
		first = heightOfRows(0, 4)
	}
	w.tableHead(title, columns, rows[0], first)
	for n := 1; n < len(rows); n++ {
		needed := rows[n].height
		if n >= len(rows)-3 {
			needed = heightOfRows(n, len(rows)) // the last rows go to a new page together
		}
		if needed > w.room() {
			w.newPage()
			w.tableHead(continued(title), columns, rows[0], rows[0].height+needed)
		}
		if !slices.ContainsFunc(rows[n].styles, func(s typeset.Style) bool { return !s.Bold }) {
			w.fill(typeset.Wash, left, w.y, width, rows[n].height)
		}
		w.row(columns, rows[n], false)
		w.fill(typeset.Rule, left, w.y-0.3, width, 0.3)
	}
	if len(note) > 0 {
		w.y += 4
		w.lines(captionText, left, note)
	}
	w.y += blockGap
}

func continued(title string) string {
	if title == "" {
		return ""
	}
	return title + ", continued"
}

// tableHead writes the title and the header, with room for a height of rows.
func (w *writer) tableHead(title string, columns []column, header row, rows float64) {
	var lines []string
	if title != "" {
		lines = labelText.Lines(title, width, 3)
	}
	w.need(heightOf(labelText, lines) + 2 + rows)
	w.lines(labelText, left, lines)
	w.y++
	w.row(columns, header, true)
	w.fill(typeset.Accent, left, w.y-0.8, width, 0.8)
}

func (w *writer) row(columns []column, r row, header bool) {
	x := left
	for i, c := range columns {
		style, y := r.styles[i], w.y+w.rowPadding
		if c.hanging {
			x, y = left, y+r.beside
		} else if header {
			y += r.beside - heightOf(style, r.cells[i])
		}
		for _, line := range r.cells[i] {
			if c.numeric {
				w.textBefore(style, x+c.width-cellPadding, y, line)
			} else {
				w.text(style, x+c.inset, y, line)
			}
			y += style.Leading()
		}
		x += c.width
	}
	w.y += r.height
}
