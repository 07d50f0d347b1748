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

// Journal holds the entries of one sheet in the columns of its file, of which a later one overrides an earlier.
type Journal struct {
	Entries []Entry
	// Notes are those that were made of the entries.
	Notes []string
}

// WithJournal returns the sheet with a journal of its own, which begins as a copy of the one it had.
func WithJournal(s Sheet) (Sheet, *Journal) {
	j := &Journal{}
	if s.journal != nil {
		j.Entries, j.Notes = slices.Clone(s.journal.Entries), slices.Clone(s.journal.Notes)
	}
	s.journal = j
	return s, j
}

// Post writes entries and their notes into the sheet's journal, if it has one.
func Post(s Sheet, entries []Entry, notes []string) {
	if s.journal == nil {
		return
	}
	s.journal.Notes = append(s.journal.Notes, notes...)
	for _, e := range entries {
		for ; e.Area.Left < min(e.Area.Right, len(s.grid.Saved)); e.Area.Left++ {
			column, part := s.grid.savedColumn(e.Area.Left), e
			part.Area.Left, part.Area.Right = column, column+1
			s.journal.Entries = append(s.journal.Entries, part)
		}
		s.journal.Entries = append(s.journal.Entries, e)
	}
}
