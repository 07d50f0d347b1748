package finder

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/totals"
	"github.com/ecofront/ecofront/data/unit"
)

// What stands beside a table's numbers may change their meaning. None of it is applied, so it is
// refused where the numbers are plainly misread without it, and otherwise gets a note.

var unitHeader = regexp.MustCompile(`(?i)\b(units?|uom|currency)\b|einheit|währung`)

// checkUnitColumns refuses an unused column, such as Currency, that gives the rows different units.
func (l *layout) checkUnitColumns() {
	if !slices.ContainsFunc(l.columns, func(c tabular.Column) bool { return tabular.Numeric(c.Kind) }) {
		return
	}
	for _, o := range l.others {
		if o.role != ledger.Unused || !unitHeader.MatchString(l.header(o.at)) {
			continue
		}
		if row, other := l.unitClash(o.at); other != "" {
			cell := l.sheet.At(row, o.at)
			l.faults.Add(cell.Place, fmt.Sprintf("the column %s gives this row the unit %s, beside %s, but is not applied",
				fault.Quote(l.header(o.at)), cell.Text, other),
				`type the unit after each number, as in "2 h", in one currency; then head the column "Note" or remove it`)
		}
	}
}

// unitClash returns the first row whose unit in a column differs from an earlier one of its kind, or
// is for another unit than the row's own, and that other unit.
func (l *layout) unitClash(at int) (row int, other string) {
	own := slices.IndexFunc(l.columns, func(c tabular.Column) bool { return c.RowUnit })
	first := map[string]string{}
	for _, r := range l.rows {
		text := l.grid.Content(r.index, at).Text
		head, basis := unit.CutBasis(text)
		if own >= 0 && l.at[own] >= 0 && basis != "" {
			if rowUnit := l.grid.Content(r.index, l.at[own]).Text; naming.Key(rowUnit) != naming.Key(basis) {
				return r.index, fault.Quote(rowUnit)
			}
		}
		u, known := unit.Exact(head)
		known = known && (len(head) > 1 || head == strings.ToLower(head)) // H and S may be business units
		kind := u.Base
		if u.Money {
			kind = "money"
		}
		if earlier, again := first[kind]; known && !again {
			first[kind] = head
		} else if factor, plain := unit.Factor(head, earlier); known && (!plain || factor.String() != "1") {
			return r.index, earlier
		}
	}
	return 0, ""
}

// noteTitleUnits names a scale or a basis just above the header, as in "All costs in kEUR".
func (l *layout) noteTitleUnits() {
	const reach = 3
	for r := max(0, l.area.Top-reach); r < l.area.Top; r++ {
		for c := l.area.Left; c < l.area.Right; c++ {
			if cell := l.sheet.At(r, c); !l.grid.ContinuesLeft(r, c) && !cell.IsNumber() && l.addsUnit(cell.Text) {
				l.notes = append(l.notes, fmt.Sprintf("%s (%v) is not applied to the numbers below it. "+
					"To have a unit count, put it in brackets after the column's header.", fault.Quote(cell.Text), cell.Place))
				return
			}
		}
	}
}

var titleScale = regexp.MustCompile(`(?i)(?:^|\bin |\()((?:\S+ )?[^\s)]+?)[.)]*$`)

// addsUnit reports whether a title is a basis, or ends in a scale, that no column has.
func (l *layout) addsUnit(title string) bool {
	if head, basis := unit.CutBasis(title); head == "" && basis != "" && title[0] != '/' {
		return !slices.ContainsFunc(l.columns, func(c tabular.Column) bool { return strings.HasSuffix(c.Unit, basis) })
	}
	if _, after, found := strings.Cut(title, " in "); found {
		title = after
	}
	match := titleScale.FindStringSubmatch(title)
	if match == nil {
		return false
	}
	u, known := unit.Exact(match[1])
	return known && u.Scaled() && len(match[1]) > 1 && !slices.ContainsFunc(l.columns, func(c tabular.Column) bool {
		own, known := unit.Parse(c.Unit)
		return known && own.Scaled()
	})
}

// noteTotalColumns names the further columns that look like totals. They stay, since a study may
// have one as its objective.
func (l *layout) noteTotalColumns() {
	var before totals.Tally
	for i, c := range l.columns {
		if !c.Further {
			continue
		}
		cells := l.column(l.at[i])
		if totals.Named(c.Name) && before.Matches(cells) {
			l.notes = append(l.notes, fmt.Sprintf("The column %s (%v) sums up the columns before it, but is read as "+
				`data of its own. Head it "Note" to leave it out.`, fault.Quote(c.Name), l.sheet.At(l.area.Top, l.at[i]).Place))
		}
		before.Add(cells)
	}
}
