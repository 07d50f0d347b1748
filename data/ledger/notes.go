package ledger

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
)

// Notes returns those that [Enter] gave, and notes on the sheets and numbers that no reader took and
// on the hidden and struck-through cells that one did.
func (l *Ledger) Notes() []string {
	var notes []string
	for _, sheet := range l.sheets {
		for _, p := range journalOf(sheet).postings {
			notes = append(notes, p.notes...)
		}
	}
	for _, a := range l.Accounts() {
		unread := slices.DeleteFunc(slices.Clone(a.Items), func(i Item) bool { return i.Role != Unread })
		notes = slices.Concat(notes, omissionNotes(a.Sheet, unread), a.lookNotes())
	}
	return notes
}

// title names a sheet with its file.
func title(sheet grid.Sheet) string {
	if grid.Of(&sheet).Source >= grid.FromYAMLGrid {
		return fmt.Sprintf("%s, table %s", sheet.Place.File, sheet.Name)
	}
	return sheet.Place.String()
}

func (i Item) listed() string { return i.Words + " (" + i.Where + ")" }

// omissionNotes gives one note for each reason.
func omissionNotes(sheet grid.Sheet, items []Item) []string {
	var notes, reasons []string
	lists := map[string][]string{}
	for _, i := range items {
		switch {
		case i.As == asUnreadSheet:
			notes = append(notes, fmt.Sprintf("Nothing is read from %s, which begins with %s.", title(sheet), i.Words))
		case i.Noted():
			if lists[i.As] == nil {
				reasons = append(reasons, i.As)
			}
			lists[i.As] = append(lists[i.As], i.listed())
		}
	}
	for _, as := range reasons {
		notes = append(notes, fmt.Sprintf("Left out of %s as %s: %s.", title(sheet), as, fault.ShortList(lists[as])))
	}
	return notes
}

// lookNotes names the used cells that their writer may believe to be out of use.
func (a Account) lookNotes() []string {
	var notes []string
	g := grid.Of(&a.Sheet)
	if a.Sheet.Hidden && slices.ContainsFunc(a.Items, func(i Item) bool { return i.Role.Used() }) {
		notes = append(notes, fmt.Sprintf("%s is hidden, but is read like any other.", title(a.Sheet)))
	}
	for _, kind := range []struct {
		look grid.Look
		noun string
	}{
		{grid.InHiddenRow, "Hidden rows"}, {grid.InHiddenColumn, "Hidden columns"},
		{grid.StruckThrough, "Struck-through cells"},
	} {
		var lines []*Item
		index := map[int]*Item{}
		eachFilled(&a.Sheet, Area{Bottom: len(g.Rows), Right: g.Width}, func(r, c int) {
			if g.Rows[r][c].Look&kind.look == 0 || !a.Items[a.owners[r][c]].Role.Used() {
				return
			}
			line := r
			if kind.look == grid.InHiddenColumn {
				line = c
			}
			if index[line] == nil {
				index[line] = &Item{}
				lines = append(lines, index[line])
			}
			index[line].count(&a.Sheet, r, c)
		})
		var list []string
		for _, line := range lines {
			list = append(list, line.finished(&a.Sheet).listed())
		}
		if list != nil {
			notes = append(notes, fmt.Sprintf("%s of %s are read like any other: %s. Delete what is not to count.",
				kind.noun, title(a.Sheet), fault.ShortList(list)))
		}
	}
	return notes
}
