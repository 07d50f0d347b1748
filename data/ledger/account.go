package ledger

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
)

// Account tells what became of the cells of one sheet.
type Account struct {
	Sheet grid.Sheet
	// Items hold each filled cell once, in reading order.
	Items []Item
	// owners has, for each filled cell, the index of its item.
	owners [][]int32
}

// Cells yields each filled cell in reading order, with its item.
func (a Account) Cells() iter.Seq2[Area, Item] {
	return func(yield func(Area, Item) bool) {
		for r, row := range a.owners {
			for c := range row {
				item, filled := a.owner(r, c)
				if filled && !yield(Cell(r, c), a.Items[item]) {
					return
				}
			}
		}
	}
}

// Item is a group of cells with one fate.
type Item struct {
	Role Role
	// As completes "used as" or "left out as".
	As string
	// Cells counts the filled cells, and Numbers those among them that hold a number.
	Cells, Numbers int
	// Words quotes the first texts, and Where names the cells, as in "B2:D4" or "line 7".
	// They are set where the cells are left out.
	Words, Where string

	area  Area
	texts []string
	// number is the first cell with a number.
	number grid.Cell
}

// Noted reports whether the item is left out and gets a note.
func (i Item) Noted() bool {
	return !i.Role.Used() && (i.Role != Remark || i.Numbers > 0)
}

const (
	asUnreadSheet = "not read at all"
	asStray       = "no part of any table"
	asRemark      = "a title or remark"
)

// Accounts returns an account for each sheet that has a filled cell.
func (l *Ledger) Accounts() []Account {
	var accounts []Account
	for _, sheet := range l.sheets {
		var entries []Entry
		for _, p := range journalOf(sheet).postings {
			entries = append(entries, p.entries...)
		}
		if a := settle(sheet, entries); len(a.Items) > 0 {
			accounts = append(accounts, a)
		}
	}
	return accounts
}

// settle gives each filled cell to the last entry that covers it. The others form blocks with
// their neighbours, or one item if the sheet has no entry.
func settle(sheet grid.Sheet, entries []Entry) Account {
	rows := grid.Of(&sheet).Rows
	a := Account{Sheet: sheet, owners: make([][]int32, len(rows))}
	for r, row := range rows {
		if len(row) > 0 {
			a.owners[r] = make([]int32, len(row))
		}
	}
	for n, e := range entries {
		eachFilled(&sheet, e.Area, func(r, c int) { a.owners[r][c] = int32(n + 1) })
	}
	// Used cells with the same purpose are one item, wherever they stand.
	itemOf := map[Entry]int32{}
	eachFilled(&sheet, Area{Bottom: len(rows), Right: grid.Of(&sheet).Width}, func(r, c int) {
		e, item, found := Entry{As: asUnreadSheet}, int32(0), false
		if n := a.owners[r][c]; n > 0 {
			e = entries[n-1]
		}
		if e.Role.Used() {
			e.Area = Area{}
		}
		if e.Role == Unread && len(entries) > 0 {
			e.As = asStray
			item, found = a.unreadNeighbour(r, c)
		} else {
			item, found = itemOf[e]
		}
		if !found {
			item, a.Items = int32(len(a.Items)), append(a.Items, Item{Role: e.Role, As: e.As})
			itemOf[e] = item
		}
		a.owners[r][c] = item
		a.Items[item].count(&sheet, r, c)
	})
	for n, item := range a.Items {
		if item.As == asStray && item.Numbers == 0 {
			item.Role, item.As = Remark, asRemark
		}
		a.Items[n] = item.finished(&sheet)
	}
	return a
}

func (a *Account) unreadNeighbour(row, column int) (int32, bool) {
	for _, at := range [][2]int{{row, column - 1}, {row - 1, column}, {row - 1, column - 1}, {row - 1, column + 1}} {
		if item, ok := a.owner(at[0], at[1]); ok && a.Items[item].Role == Unread {
			return item, true
		}
	}
	return 0, false
}

func (a *Account) owner(row, column int) (int32, bool) {
	if content := grid.Of(&a.Sheet).Content(row, column); content.Text == "" || content.Merged {
		return 0, false
	}
	return a.owners[row][column], true
}

// mostWords is how many texts of an item are quoted.
const mostWords = 3

func (i *Item) count(sheet *grid.Sheet, row, column int) {
	if i.Cells == 0 {
		i.area = Cell(row, column)
	}
	i.Cells++
	i.area.Left, i.area.Right, i.area.Bottom = min(i.area.Left, column), max(i.area.Right, column+1), row+1
	if i.Role.Used() {
		return
	}
	content := grid.Of(sheet).Content(row, column)
	isNumber := content.MeantAsNumber()
	// The first cell may be a header such as 2030.
	if len(i.texts) < mostWords && (!isNumber || i.Cells == 1) && !slices.Contains(i.texts, content.Text) {
		i.texts = append(i.texts, content.Text)
		i.Words = strings.TrimPrefix(i.Words+" "+fault.Quote(content.Text), " ")
	}
	if isNumber {
		i.Numbers++
		if i.Numbers == 1 {
			i.number = sheet.At(row, column)
		}
	}
}

// finished fills in the words and the place.
func (i Item) finished(sheet *grid.Sheet) Item {
	if i.Role.Used() {
		return i
	}
	a := i.area
	isColumn := a.Right-a.Left == 1 && i.Cells > 1
	if isColumn {
		i.Words = fault.Quote(i.texts[0])
	}
	if i.Numbers == i.Cells && !isColumn {
		i.Words += labelBeside(sheet, a.Top, a.Left)
	}
	first, last := sheet.At(a.Top, a.Left).Place, sheet.At(a.Bottom-1, a.Right-1).Place
	switch {
	case first.Line > 0 && first.Line == last.Line && i.Cells > 1, first.Row == 0 && first.Line >= last.Line:
		i.Where = fmt.Sprint("line ", first.Line)
	case first.Row == 0:
		i.Where = fmt.Sprintf("lines %d to %d", first.Line, last.Line)
	case i.Cells == 1:
		i.Where = spot(first)
	default:
		i.Where = first.Cell() + ":" + last.Cell()
	}
	if isColumn && i.Numbers > 0 && 2*i.Numbers <= i.Cells || isColumn && i.Numbers == 1 {
		i.Where += fmt.Sprintf(", with %s in %s", i.number.Text, spot(i.number.Place))
	}
	return i
}

// spot names a cell as its file's user would look for it.
func spot(p fault.Place) string {
	if p.Line > 0 {
		return fmt.Sprint("line ", p.Line)
	}
	return p.Cell()
}

// labelBeside gives bare numbers the nearest words on their left.
func labelBeside(sheet *grid.Sheet, row, column int) string {
	const reach = 30
	for c := column - 1; c >= max(0, column-reach); c-- {
		if content := grid.Of(sheet).Content(row, c); content.Text != "" && !content.MeantAsNumber() {
			return " beside " + fault.Quote(content.Text)
		}
	}
	return ""
}
