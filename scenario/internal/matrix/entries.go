package matrix

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
)

// omission is a row or column beside the matrix that is no option.
type omission struct {
	axis     *axis
	position int
	isTotal  bool
}

// Enter writes the matrix into the ledger, and returns the notes on what it leaves out. m is what
// [Grid.Read] gave, or nil.
func (g *Grid) Enter(m *Matrix) []string {
	var entries []ledger.Entry
	add := func(area ledger.Area, role ledger.Role, as string) {
		entries = append(entries, ledger.Entry{Area: area, Role: role, As: as})
	}
	top, left, bottom, right := g.Area()
	for _, o := range g.omitted {
		area := ledger.Row(o.position, left, right)
		if o.axis == g.columns {
			area = ledger.Column(o.position, g.columns.body-1, bottom)
		}
		if o.isTotal {
			add(area, ledger.Total, "a total")
		} else {
			add(area, ledger.Unused, "no option")
		}
	}
	for _, o := range g.omitted {
		for _, p := range g.omitted {
			if o.axis == g.rows && p.axis == g.columns && len(g.omitted) <= MostOptions {
				add(ledger.Cell(o.position, p.position), ledger.Heading, "the corner of the matrix")
			}
		}
	}
	add(ledger.Area{Top: top, Left: left, Bottom: g.columns.body, Right: g.rows.body},
		ledger.Heading, "the corner of the matrix")
	const labels = "factors and options of the matrix"
	for _, columns := range runs(g.columns.positions) {
		for _, line := range g.columns.lines {
			add(ledger.Row(line, columns[0], columns[1]), ledger.Label, labels)
		}
	}
	for _, rows := range runs(g.rows.positions) {
		for _, line := range g.rows.lines {
			add(ledger.Column(line, rows[0], rows[1]), ledger.Label, labels)
		}
		for _, columns := range runs(g.columns.positions) {
			add(ledger.Area{Top: rows[0], Left: columns[0], Bottom: rows[1], Right: columns[1]}, ledger.Value, "ratings")
		}
	}
	notes := ledger.Enter(g.Sheet, entries...)
	if m != nil {
		// The matrix's own notes tell of these.
		ledger.EnterTold(g.Sheet, m.idle...)
	}
	return notes
}

// runs returns the first and the end of each run of neighbours.
func runs(positions []int) (runs [][2]int) {
	for _, p := range positions {
		if last := len(runs) - 1; last >= 0 && runs[last][1] == p {
			runs[last][1]++
		} else {
			runs = append(runs, [2]int{p, p + 1})
		}
	}
	return runs
}

// Names returns the keys of all that the matrix's headers say of its options.
func (g *Grid) Names() (keys []string) {
	for _, a := range []*axis{g.columns, g.rows} {
		for _, line := range a.lines {
			for _, position := range a.positions {
				keys = append(keys, keysOf(a.at(line, position))...)
			}
		}
	}
	return keys
}

// labelsToTheLeft returns the sheet with the row labels of a matrix moved from its right to its left.
func labelsToTheLeft(sheet data.Sheet, known []Option) (data.Sheet, bool) {
	anchor, ok := sharedLabels(sheet, onTheRight)
	if !ok && len(known) > 0 {
		anchor, ok = knownLabelsOnTheRight(sheet, known)
	}
	if !ok {
		return sheet, false
	}
	height, _ := sheet.Size()
	// texts counts the different labels in a column, and is 0 for a column of the body or of remarks.
	texts := func(column int) int {
		if header := sheet.At(anchor.row, column); !header.Blank() && !captions[data.Key(header.Text)] {
			return 0
		}
		count, last := 0, ""
		for row := anchor.row + 1; row < min(height, anchor.row+2*MostOptions); row++ {
			if text := sheet.At(row, column).Text; text != "" && text != last {
				count, last = count+1, text
			}
		}
		return count
	}
	columns := []int{anchor.column}
	for _, step := range []int{-1, 1} {
		for c := anchor.column + step; len(columns) <= mostLines && texts(c) > 1; c += step {
			columns = append(columns, c)
		}
	}
	// Factors have fewer labels than options, and go outside.
	slices.SortStableFunc(columns, func(a, b int) int { return texts(a) - texts(b) })
	return sheet.Leading(columns...), true
}
