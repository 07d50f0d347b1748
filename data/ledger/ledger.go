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

// Role is what a reader made of a cell.
type Role uint8

// The roles of cells that are left out, and of those that are used.
const (
	// Unread cells were taken by no reader.
	Unread Role = iota
	// A Remark gets a note only if it holds a number. A Total and what is Unused always get one.
	Remark
	Total
	Unused

	Heading
	Label
	Value
)

// Used reports whether a cell with this role went into the study.
func (r Role) Used() bool { return r >= Heading }

// Entry says what became of the filled cells of an area.
type Entry struct {
	Area Area
	Role Role
	// As completes "used as" or "left out as".
	As string
}

// Area is a rectangle of a sheet, counting from 0. Bottom and Right lie just outside it.
type Area = grid.Area

// Cell returns the area of one cell.
func Cell(row, column int) Area { return Column(column, row, row+1) }

// Row returns the part of a row from left to before right.
func Row(row, left, right int) Area { return Area{Top: row, Left: left, Bottom: row + 1, Right: right} }

// Column returns the part of a column from top to before bottom.
func Column(column, top, bottom int) Area {
	return Area{Top: top, Left: column, Bottom: bottom, Right: column + 1}
}

// Ledger holds the entries for the sheets of one input. It is not safe for concurrent use.
type Ledger struct{ sheets []grid.Sheet }

// journal holds the entries of one sheet in the columns of its file. A later one overrides an earlier.
type journal struct{ postings []posting }

// posting is what one reader entered at once, with the notes made of it and any table that it found.
type posting struct {
	entries []Entry
	notes   []string
	table   *tabular.Table
}

// journalOf returns one that nobody reads if the sheet belongs to no ledger.
func journalOf(sheet grid.Sheet) *journal {
	if j, ok := grid.Of(&sheet).Journal.(*journal); ok {
		return j
	}
	return &journal{}
}

// Open begins a ledger. If the sheets are those of another ledger, it begins with a copy of that one's
// entries, so that several readings can be tried.
func Open(sheets []grid.Sheet) *Ledger {
	l := &Ledger{slices.Clone(sheets)}
	for i, sheet := range sheets {
		grid.Of(&l.sheets[i]).Journal = &journal{slices.Clone(journalOf(sheet).postings)}
	}
	return l
}

// Sheets returns the sheets to read from. Entries on them, and on copies of them, go into the ledger.
func (l *Ledger) Sheets() []grid.Sheet { return slices.Clone(l.sheets) }

// Enter records entries, of which a later one overrides an earlier. It returns the notes on what they
// leave out, also for a sheet that belongs to no ledger.
func Enter(sheet grid.Sheet, entries ...Entry) []string { return EnterTable(sheet, nil, entries...) }

// EnterTable is like [Enter] for the cells of a table, which [Ledger.Keep] may withdraw.
func EnterTable(sheet grid.Sheet, table *tabular.Table, entries ...Entry) []string {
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
	post(sheet, posting{notes: notes, table: table}, entries)
	return notes
}

// EnterTold is like [Enter] for cells of which the reader has made a note in its own words.
func EnterTold(sheet grid.Sheet, entries ...Entry) { post(sheet, posting{}, entries) }

func post(sheet grid.Sheet, p posting, entries []Entry) {
	g, j := grid.Of(&sheet), journalOf(sheet)
	for _, e := range entries {
		for ; e.Area.Left < min(e.Area.Right, len(g.Saved)); e.Area.Left++ {
			p.entries = append(p.entries, Entry{Column(g.SavedColumn(e.Area.Left), e.Area.Top, e.Area.Bottom), e.Role, e.As})
		}
		p.entries = append(p.entries, e)
	}
	j.postings = append(j.postings, p)
}

// Keep withdraws the entries of every table that data.Find returned, but which is not among the given
// ones. So a reader may try several schemas on the same cells.
func (l *Ledger) Keep(tables []*tabular.Table) {
	for _, sheet := range l.sheets {
		j := journalOf(sheet)
		j.postings = slices.DeleteFunc(j.postings, func(p posting) bool {
			return p.table != nil && !tabular.Among(tables, p.table)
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
