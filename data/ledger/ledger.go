// Package ledger accounts for every filled cell of an input: it is used, and as what, or left out, and why.
//
// Readers [Enter] what they take and what they pass over. Whatever none of them enters is still in the
// ledger, as unread. So a reader's wrong guess cannot lose a number without a note.
package ledger

import (
	"slices"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/tabular"
)

type (
	// Role is what a reader made of a cell.
	Role = grid.Role
	// Area is a rectangle of a sheet, counting from 0. Bottom and Right lie just outside it.
	Area = grid.Area
	// Entry says what became of the filled cells of an area. Its field As completes "used as" or "left out as".
	Entry = grid.Entry
)

// The roles of cells that are left out, and of those that are used.
const (
	// Unread cells were taken by no reader.
	Unread = grid.Unread
	// A Remark gets a note only if it holds a number. A Total and what is Unused always get one.
	Remark = grid.Remark
	Total  = grid.Total
	Unused = grid.Unused

	Heading = grid.Heading
	Label   = grid.Label
	Value   = grid.Value
)

// Cell returns the area of one cell.
func Cell(row, column int) Area { return Column(column, row, row+1) }

// Row returns the part of a row from left to before right.
func Row(row, left, right int) Area { return Area{Top: row, Left: left, Bottom: row + 1, Right: right} }

// Column returns the part of a column from top to before bottom.
func Column(column, top, bottom int) Area {
	return Area{Top: top, Left: column, Bottom: bottom, Right: column + 1}
}

// Ledger holds the entries for the sheets of one input. It is not safe for concurrent use.
type Ledger struct {
	sheets   []grid.Sheet
	journals []*grid.Journal
}

// Open begins a ledger. If the sheets are those of another ledger, it begins with a copy of that one's
// entries, so that several readings can be tried.
func Open(sheets []grid.Sheet) *Ledger {
	l := &Ledger{}
	for _, sheet := range sheets {
		sheet, journal := grid.WithJournal(sheet)
		l.sheets, l.journals = append(l.sheets, sheet), append(l.journals, journal)
	}
	return l
}

// Sheets returns the sheets to read from. Entries on them, and on copies of them, go into the ledger.
func (l *Ledger) Sheets() []grid.Sheet { return slices.Clone(l.sheets) }

// Enter records entries, of which a later one overrides an earlier. It returns the notes on what they
// leave out, also for a sheet that belongs to no ledger.
func Enter(sheet grid.Sheet, entries ...Entry) []string {
	var omitted []Item
	for _, e := range entries {
		if e.Role.Used() {
			continue
		}
		item := Item{Role: e.Role, As: e.As}
		eachFilled(&sheet, e.Area, func(row, column int) { item.count(&sheet, row, column) })
		if item.Cells > 0 {
			omitted = append(omitted, item.finished(&sheet))
		}
	}
	notes := omissionNotes(sheet, omitted)
	grid.Post(sheet, entries, notes)
	return notes
}

// EnterTold is like [Enter] for cells of which the reader has made a note in its own words.
func EnterTold(sheet grid.Sheet, entries ...Entry) { grid.Post(sheet, entries, nil) }

// Keep withdraws the entries of every table that data.Find returned, but which is not among the given
// ones. So a reader may try several schemas on the same cells.
func (l *Ledger) Keep(tables []*tabular.Table) {
	for _, journal := range l.journals {
		journal.Postings = slices.DeleteFunc(journal.Postings, func(p grid.Posting) bool {
			t, signed := p.Table.(*tabular.Table)
			return signed && !slices.Contains(tables, t)
		})
	}
}

// eachFilled visits the filled cells of an area by rows, and a merged range once.
func eachFilled(sheet *grid.Sheet, a Area, visit func(row, column int)) {
	rows := grid.Of(sheet).Rows
	for r := max(0, a.Top); r < min(a.Bottom, len(rows)); r++ {
		for c := max(0, a.Left); c < min(a.Right, len(rows[r])); c++ {
			if rows[r][c].Text != "" && !rows[r][c].Merged {
				visit(r, c)
			}
		}
	}
}
