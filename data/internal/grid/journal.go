package grid

import "slices"

// Role is what a reader made of a cell.
type Role uint8

// The roles. Those from Heading on are used.
const (
	Unread Role = iota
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

// Journal holds the entries of one sheet in the columns of its file. A later one overrides an earlier.
type Journal struct{ Postings []Posting }

// Posting is what one reader entered at once.
type Posting struct {
	Entries []Entry
	// Notes are those that were made of the entries.
	Notes []string
	// Table is the *tabular.Table that was found, if the reader was the finder of tables.
	Table any
}

// WithJournal returns the sheet with a journal of its own, which begins as a copy of the one it had.
func WithJournal(s Sheet) (Sheet, *Journal) {
	j := &Journal{}
	if s.journal != nil {
		j.Postings = slices.Clone(s.journal.Postings)
	}
	s.journal = j
	return s, j
}

// Post writes entries and their notes into the sheet's journal, if it has one.
func Post(s Sheet, entries []Entry, notes []string) {
	if s.journal == nil {
		return
	}
	p := Posting{Notes: notes}
	for _, e := range entries {
		for ; e.Area.Left < min(e.Area.Right, len(s.grid.Saved)); e.Area.Left++ {
			column, part := s.grid.savedColumn(e.Area.Left), e
			part.Area.Left, part.Area.Right = column, column+1
			p.Entries = append(p.Entries, part)
		}
		p.Entries = append(p.Entries, e)
	}
	s.journal.Postings = append(s.journal.Postings, p)
}

// Sign marks the latest posting as that of a table.
func Sign(s Sheet, table any) {
	if s.journal != nil {
		s.journal.Postings[len(s.journal.Postings)-1].Table = table
	}
}
