package finder

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/data/ledger"
)

// omission is a row or column of the sheet that is left out.
type omission struct {
	at   int
	role ledger.Role
	as   string
}

// enter writes the table into the ledger, and returns the notes on what it leaves out.
func (l *layout) enter(t *tabular.Table) []string {
	var entries []ledger.Entry
	add := func(area ledger.Area, role ledger.Role, as string) {
		entries = append(entries, ledger.Entry{Area: area, Role: role, As: as})
	}
	for _, o := range l.others {
		add(ledger.Column(o.at, l.area.Top, l.lastRow()+1), o.role, o.as)
	}
	for _, o := range l.skipped {
		if !l.headsGroup(o.at) {
			add(ledger.Row(o.at, l.leftOf(o), l.area.Right), o.role, o.as)
		}
	}
	runs := l.runs()
	for i, column := range l.columns {
		if l.at[i] < 0 {
			continue
		}
		for _, r := range append([]int{l.area.Top}, l.headerRows...) {
			add(ledger.Cell(r, l.at[i]), ledger.Heading, "headers of "+l.schema.Name)
		}
		role := ledger.Label
		if tabular.Numeric(column.Kind) {
			role = ledger.Value
		}
		as := column.Name + " in " + l.schema.Name
		for _, run := range runs {
			add(ledger.Column(l.at[i], run[0], run[1]), role, as)
		}
		for _, row := range l.rows {
			if row.heading > 0 && l.fillsDown(i) && l.headsGroup(row.heading) {
				add(ledger.Cell(row.heading, l.at[i]), role, as)
			}
		}
	}
	notes := ledger.EnterTable(*l.sheet, t, entries...)
	if l.area.Bottom < len(l.grid.Rows) && l.cutShort {
		notes = append(notes, fmt.Sprintf("The %s table ends above %v, where another begins.",
			l.schema.Name, l.sheet.At(l.area.Bottom, -1).Place))
	}
	return notes
}

// leftOf takes in the label that a total may have just outside the table.
func (l *layout) leftOf(o omission) int {
	if o.role == ledger.Total {
		return l.area.Left - 1
	}
	return l.area.Left
}

func (l *layout) lastRow() int {
	if len(l.rows) == 0 {
		return l.area.Top
	}
	return l.rows[len(l.rows)-1].index
}

// runs returns the first row and the end of each unbroken run of data.
func (l *layout) runs() (runs [][2]int) {
	for _, row := range l.rows {
		if last := len(runs) - 1; last >= 0 && runs[last][1] == row.index {
			runs[last][1]++
		} else {
			runs = append(runs, [2]int{row.index, row.index + 1})
		}
	}
	return runs
}

// headsGroup reports whether a row gives its name to the rows below, which leave theirs blank.
func (l *layout) headsGroup(r int) bool {
	next, _ := slices.BinarySearchFunc(l.rows, r, func(row dataRow, r int) int { return row.index - r })
	if next == len(l.rows) || l.rows[next].heading != r {
		return false
	}
	for i, c := range l.at {
		title := l.grid.Content(r, c)
		if l.fillsDown(i) && title.Text != "" && !title.Merged && l.grid.Content(l.rows[next].index, c).Text == "" {
			return true
		}
	}
	return false
}
