package pdf

import (
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

const cellPadding = 4.5

// column is a column of a table as text, beginning with its header.
type column struct {
	cells   []cell
	numeric bool
	// mixed columns are set side by side to be compared.
	mixed bool
	// hanging says that the cells stand below their rows, across the page.
	hanging bool
	// inset is the padding on its left.
	inset float64
	// least is the width below which it is hard to read, and full that of its longest cell.
	least, full, width float64
}

type cell struct {
	text  string
	style typeset.Style
}

// columnsOf measures the columns in type of a size.
func columnsOf(t document.Table, size float64) []column {
	const (
		longestWord   = 105.0 // a longer one may be broken
		widestForText = 170.0
		linesForText  = 4
	)
	columns := make([]column, len(t.Columns))
	for j, heading := range t.Columns {
		c := &columns[j]
		c.mixed = heading.Mixed
		heading.Unit = strings.ReplaceAll(heading.Unit, " ", "\u00a0")
		c.cells = []cell{{heading.Heading(), typeset.Style{Size: size, Bold: true, Colour: typeset.Accent}}}
		numbers, texts := report.CountKinds(t, j)
		for i, text := range t.Texts(j) {
			source := t.At(i, j)
			style := typeset.Style{Size: size, Bold: source.Strong, Colour: typeset.Ink}
			c.cells = append(c.cells, cell{text, style})
			if source.Kind == document.NumberCell || source.Kind == document.PercentCell {
				c.least = max(c.least, min(style.Width(text), widestForText))
			}
		}
		c.numeric = numbers > 0 && numbers >= texts && (!heading.Mixed || !mixedWithText(t))
		c.inset = cellPadding
		if j > 0 && columns[j-1].numeric && !c.numeric {
			c.inset += 5 // or the number before would seem to begin the text
		}
		for n, cell := range c.cells {
			full := cell.style.Width(cell.text)
			c.least = max(c.least, min(cell.style.LongestWord(cell.text), longestWord), min(full/linesForText, widestForText))
			if n == 0 {
				full = min(full, max(full/1.7, 60)) // a header may as well take two lines
			}
			c.full = max(c.full, min(full, width))
		}
		c.least, c.full = c.least+c.inset+cellPadding, max(c.least, c.full)+c.inset+cellPadding
	}
	return columns
}

// mixedWithText reports whether any mixed column holds text. All of them are then aligned as text.
func mixedWithText(t document.Table) bool {
	for j, c := range t.Columns {
		if _, texts := report.CountKinds(t, j); c.Mixed && texts > 0 {
			return true
		}
	}
	return false
}

func widthOf(columns []column) float64 {
	return lo.SumBy(columns, func(c column) float64 { return c.width })
}

// split divides the columns into parts that fit the page, of about equal width, each beginning
// with the first column, and sets their widths. A last column of squeezed text hangs instead.
func split(columns []column) [][]column {
	fill := func(limit float64) [][]column {
		parts, used := [][]column{{columns[0]}}, columns[0].least
		for _, c := range columns[1:] {
			if used+c.least > limit && len(parts[len(parts)-1]) > 1 {
				parts, used = append(parts, []column{columns[0]}), columns[0].least
			}
			parts[len(parts)-1], used = append(parts[len(parts)-1], c), used+c.least
		}
		return parts
	}
	parts := fill(width)
	for limit := width - 20; len(parts) > 1 && limit > width/2 && len(fill(limit)) == len(parts); limit -= 20 {
		parts = fill(limit)
	}
	for _, part := range parts {
		spread(part)
	}
	if last := len(columns) - 1; last > 1 && squeezed(parts[len(parts)-1]) {
		if others := split(columns[:last]); len(others) == 1 && !others[0][last-1].hanging {
			return [][]column{withHung(others[0], columns[last])}
		}
	}
	return parts
}

// withHung adds a hanging column. Its header stands below that of the second column, if that is
// text. Below numbers it would seem astray, so they make room for it in their line.
func withHung(columns []column, text column) []column {
	head := column{cells: make([]cell, len(text.cells)), inset: cellPadding + 5}
	for i := range head.cells {
		head.cells[i].style = text.cells[i].style
	}
	head.cells[0].text = text.cells[0].text
	head.least, head.full = head.cells[0].style.Width(head.cells[0].text)+head.inset+cellPadding+1, width
	text = hung(text, columns[0])
	roomy := slices.Insert(slices.Clone(columns), 1, head)
	if columns[0].numeric && columns[1].numeric && lo.SumBy(roomy, func(c column) float64 { return c.least }) <= width {
		spread(roomy)
		columns, text.cells[0].text = roomy, ""
	}
	return append(columns, text)
}

// hung sets a column across the page, in a paler ink. It keeps clear of the numbers in the first
// column, or of the start of its names, for the eye to run down.
func hung(text, first column) column {
	text.hanging, text.width, text.inset = true, width, 3*cellPadding
	if first.numeric {
		text.inset = first.width + cellPadding + 5
	}
	text.cells = slices.Clone(text.cells)
	for i := 1; i < len(text.cells); i++ {
		text.cells[i].style.Colour = typeset.Muted
	}
	return text
}

// squeezed reports whether many cells of the last column are text that would take three lines or
// more in a narrow place.
func squeezed(columns []column) bool {
	last, long := columns[len(columns)-1], 0
	if last.numeric || last.mixed || last.width > 0.6*width {
		return false
	}
	for _, c := range last.cells[1:] {
		if len(c.style.Wrap(c.text, last.width-last.inset-cellPadding)) > 2 {
			long++
		}
	}
	return 4*long > len(last.cells)-1
}

// spread gives each column its least width, and shares out the rest of the page: first to the
// columns that would wrap, those that lack little before the others, and then to all.
func spread(columns []column) {
	const mostSpare = 110.0 // beyond it the eye loses the row
	order := make([]*column, len(columns))
	for i := range columns {
		columns[i].width, order[i] = columns[i].least, &columns[i]
	}
	slices.SortStableFunc(order, func(a, b *column) int { return int((a.full - a.least) - (b.full - b.least)) })
	for n, c := range order {
		c.width += min(c.full-c.least, (width-widthOf(columns))/float64(len(order)-n))
	}
	if columns[0].numeric {
		order = slices.DeleteFunc(order, func(c *column) bool { return c == &columns[0] }) // it would drift from the margin
	}
	spare := width - widthOf(columns)
	for _, c := range order {
		c.width += min(spare/float64(len(order)), mostSpare)
	}
}
