package finder

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/numeral"
	"github.com/ecofront/ecofront/data/internal/tabular"
)

// bookkeeping are headers of columns that are no measure of anything, even if they hold numbers.
var bookkeeping = naming.Words("#", "no", "nr", "number", "nummer", "lfd. Nr.", "id", "index", "row", "zeile", "pos", "position", "code", "unnamed: 0",
	"note", "notes", "comment", "comments", "remark", "remarks", "source", "reference", "description", "date",
	"notiz", "notizen", "kommentar", "bemerkung", "bemerkungen", "anmerkung", "anmerkungen", "hinweis", "quelle", "beschreibung", "datum")

// tally counts a column's filled cells in the data rows, and those among them meant as numbers.
func (l *layout) tally(column int, unit string) (filled, numbers int) {
	for _, row := range l.rows {
		cell := l.grid.Content(row.index, column)
		if cell.Text == "" || isPlaceholder(cell.Text) {
			continue
		}
		filled++
		if _, ok := numeral.Parse(cell.Text, unit); ok && cell.Origin != grid.StoredDate || cell.Origin >= grid.ErrorValue || grid.ErrorValues[cell.Text] {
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
	for c := l.area.Left; c < min(l.grid.Width, l.area.Right+widestGap); c++ {
		if slices.Contains(l.at[:len(l.schema.Columns)], c) || l.grid.ContinuesLeft(l.area.Top, c) {
			continue
		}
		name, unit := tabular.SplitUnit(l.header(c))
		if bare, sign := tabular.SplitBareUnit(name); unit == "" && sign == "%" {
			name, unit = bare, sign
		}
		filled, numbers := l.tally(c, unit)
		numeric := numbers > 0 && 2*numbers >= filled
		beyond := c >= l.area.Right
		switch {
		case name == "" && filled == 0:
			gap = true
			continue
		case name == "":
			if numeric && !gap && l.schema.Further {
				l.notes = append(l.notes, fmt.Sprintf("The numbers below %v have no header and are not used.", l.sheet.At(l.area.Top, c).Place))
			}
			if beyond {
				return
			}
		case beyond && (!numeric || 2*filled <= len(l.rows) || l.sheet.At(l.area.Top, c).IsNumber()):
			return
		case numeric && l.schema.Further && !bookkeeping.Has(name):
			l.addFurther(tabular.Column{Name: name, Unit: unit, Kind: tabular.Number, Further: true}, c)
		case filled > 0:
			l.others = append(l.others, c)
		}
		gap, l.area.Right = false, max(l.area.Right, c+1)
	}
}

func (l *layout) addFurther(column tabular.Column, at int) {
	const most = 1000
	header := l.sheet.At(l.area.Top, at)
	if len(l.columns) > most {
		l.faults.Add(l.place(), fmt.Sprintf("the %s table has more than %d columns of numbers", l.schema.Name, most), "keep those that the study needs")
		return
	}
	key := naming.Key(column.Name)
	if i := slices.IndexFunc(l.columns, func(c tabular.Column) bool { return naming.Key(c.Name) == key }); i >= 0 && l.at[i] >= 0 {
		if l.columns[i].Further && naming.Key(l.header(l.at[i])) == naming.Key(header.Text) {
			l.faults.Add(header.Place, fmt.Sprintf("%s is also the header in %s", fault.Quote(header.Text), l.sheet.At(l.area.Top, l.at[i]).Place.Cell()), "rename or remove one")
		}
		column.Name, column.Unit = header.Text, "" // the brackets tell the two apart
	}
	l.columns, l.at = append(l.columns, column), append(l.at, at)
}

// shiftedRows finds rows of a text file that are longer than the header because a comma cut a
// number or a name in two. Each value after it would be read under the wrong header.
func (l *layout) shiftedRows() fault.Faults {
	var faults fault.Faults
	if l.grid.Source == grid.FromWorkbook {
		return nil
	}
	width, last := len(l.grid.Rows[l.area.Top]), slices.Max(l.at)
	for _, row := range l.rows {
		cells := l.grid.Rows[row.index]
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
		if name, _ := tabular.SplitUnit(l.header(c)); !bookkeeping.Has(name) {
			unused = append(unused, fault.Quote(l.header(c)))
		}
	}
	notes := slices.Clone(l.notes)
	if len(unused) > 0 {
		notes = append(notes, fmt.Sprintf("Columns not used in %v: %s.", l.sheet.Place, fault.ShortList(unused)))
	}
	if len(l.skipped) > 0 {
		rows := make([]string, len(l.skipped))
		for i, r := range l.skipped {
			rows[i] = l.sheet.At(r, -1).Place.Cell()
		}
		notes = append(notes, fmt.Sprintf("Taken for notes or totals in %v, and left out: %s.", l.sheet.Place, fault.ShortList(rows)))
	}
	if l.area.Bottom < len(l.grid.Rows) && l.cutShort {
		notes = append(notes, fmt.Sprintf("The %s table ends above %v, where another begins.", l.schema.Name, l.sheet.At(l.area.Bottom, -1).Place))
	}
	return notes
}
