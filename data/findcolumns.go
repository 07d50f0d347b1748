package data

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/numeral"
)

// bookkeeping are headers of columns that are no measure of anything, even if they hold numbers.
var bookkeeping = words("#", "no", "nr", "number", "nummer", "lfd. Nr.", "id", "index", "row", "zeile", "pos", "position", "code", "unnamed: 0",
	"note", "notes", "comment", "comments", "remark", "remarks", "source", "reference", "description", "date",
	"notiz", "notizen", "kommentar", "bemerkung", "bemerkungen", "anmerkung", "anmerkungen", "hinweis", "quelle", "beschreibung", "datum")

// tally counts a column's filled cells in the data rows, and those among them meant as numbers.
func (l *layout) tally(column int, unit string) (filled, numbers int) {
	for _, row := range l.rows {
		cell := l.sheet.content(row.index, column)
		if cell.text == "" || isPlaceholder(cell.text) {
			continue
		}
		filled++
		if _, ok := numeral.Parse(cell.text, unit); ok && cell.origin != storedDate || cell.origin >= errorValue || errorValues[cell.text] {
			numbers++
		}
	}
	return filled, numbers
}

// addFurtherColumns sorts the headers that the schema does not name into numeric columns and
// others. The table goes on beyond an empty column only with numbers: text there begins another table or a note.
func (l *layout) addFurtherColumns() {
	const widestGap = 20
	gap := false
	for c := l.area.left; c < min(l.sheet.width, l.area.right+widestGap); c++ {
		if slices.Contains(l.at[:len(l.schema.Columns)], c) || l.sheet.continuesLeft(l.area.top, c) {
			continue
		}
		name, unit := SplitUnit(l.header(c))
		if bare, sign := splitBareUnit(name); unit == "" && sign == "%" {
			name, unit = bare, sign
		}
		filled, numbers := l.tally(c, unit)
		numeric := numbers > 0 && 2*numbers >= filled
		beyond := c >= l.area.right
		switch {
		case name == "" && filled == 0:
			gap = true
			continue
		case name == "":
			if numeric && !gap && l.schema.Further {
				l.notes = append(l.notes, fmt.Sprintf("The numbers below %v have no header and are not used.", l.sheet.At(l.area.top, c).Place))
			}
			if beyond {
				return
			}
		case beyond && (!numeric || 2*filled <= len(l.rows) || l.sheet.At(l.area.top, c).IsNumber()):
			return
		case numeric && l.schema.Further && !bookkeeping.has(name):
			l.addFurther(Column{Name: name, Unit: unit, Kind: Number, Further: true}, c)
		case filled > 0:
			l.others = append(l.others, c)
		}
		gap, l.area.right = false, max(l.area.right, c+1)
	}
}

func (l *layout) addFurther(column Column, at int) {
	const most = 1000
	header := l.sheet.At(l.area.top, at)
	if len(l.columns) > most {
		l.faults.Add(l.place(), fmt.Sprintf("the %s table has more than %d columns of numbers", l.schema.Name, most), "keep those that the study needs")
		return
	}
	key := Key(column.Name)
	if i := slices.IndexFunc(l.columns, func(c Column) bool { return Key(c.Name) == key }); i >= 0 && l.at[i] >= 0 {
		if l.columns[i].Further && Key(l.header(l.at[i])) == Key(header.Text) {
			l.faults.Add(header.Place, fmt.Sprintf("%s is also the header in %s", Quote(header.Text), l.sheet.At(l.area.top, l.at[i]).Place.Cell()), "rename or remove one")
		}
		column.Name, column.Unit = header.Text, "" // the brackets tell the two apart
	}
	l.columns, l.at = append(l.columns, column), append(l.at, at)
}

// shiftedRows finds rows of a text file that are longer than the header because a comma cut a
// number or a name in two. Each value after it would be read under the wrong header.
func (l *layout) shiftedRows() Faults {
	var faults Faults
	if l.sheet.source == fromWorkbook {
		return nil
	}
	width, last := len(l.sheet.rows[l.area.top]), slices.Max(l.at)
	for _, row := range l.rows {
		cells := l.sheet.rows[row.index]
		if len(cells) > width && l.sheet.At(row.index, last+1).IsNumber() {
			faults.Add(l.sheet.At(row.index, -1).Place, fmt.Sprintf("this row has %d values, but the header has %d", len(cells), width),
				`put numbers and names that contain a comma into "quotes", or add the missing header`)
		}
	}
	return faults
}

// allNotes says which columns and rows were left out.
func (l *layout) allNotes() []string {
	var unused []string
	for _, c := range l.others {
		if name, _ := SplitUnit(l.header(c)); !bookkeeping.has(name) {
			unused = append(unused, Quote(l.header(c)))
		}
	}
	notes := slices.Clone(l.notes)
	if len(unused) > 0 {
		notes = append(notes, fmt.Sprintf("Columns not used in %v: %s.", l.sheet.Place, shortList(unused)))
	}
	if len(l.skipped) > 0 {
		rows := make([]string, len(l.skipped))
		for i, r := range l.skipped {
			rows[i] = l.sheet.At(r, -1).Place.Cell()
		}
		notes = append(notes, fmt.Sprintf("Taken for notes or totals in %v, and left out: %s.", l.sheet.Place, shortList(rows)))
	}
	if l.area.bottom < len(l.sheet.rows) && l.cutShort {
		notes = append(notes, fmt.Sprintf("The %s table ends above %v, where another begins.", l.schema.Name, l.sheet.At(l.area.bottom, -1).Place))
	}
	return notes
}

// shortList joins the first dozen items.
func shortList(items []string) string {
	const most = 12
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}
