package finder

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/numeral"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/totals"
	units "github.com/ecofront/ecofront/data/unit"
)

var (
	// numbering are the headers of columns that count the rows, if their numbers bear that out.
	numbering = naming.Words("#", "no", "nr", "number", "nummer", "lfd. Nr.", "id", "index", "row", "zeile", "pos",
		"position", "code", "unnamed: 0")
	// remarks are the headers by which a writer says that a column is no data.
	remarks = naming.Words("note", "notes", "comment", "comments", "remark", "remarks", "source", "reference",
		"description", "date", "notiz", "notizen", "kommentar", "bemerkung", "bemerkungen", "anmerkung", "anmerkungen",
		"hinweis", "quelle", "beschreibung", "datum")
)

// tally counts a column's filled cells in the data rows, and those among them meant as numbers.
func (l *layout) tally(column int, unit string) (filled, numbers int) {
	perRow := slices.ContainsFunc(l.columns, func(c tabular.Column) bool { return c.RowUnit })
	for _, row := range l.rows {
		cell := l.grid.Content(row.index, column)
		if cell.Text == "" || isPlaceholder(cell.Text) {
			continue
		}
		filled++
		text := cell.Text
		if perRow {
			text, _ = units.CutBasis(text)
		}
		_, ok := numeral.ParseMeasure(text, unit)
		if ok && cell.Origin != grid.StoredDate || cell.Origin >= grid.ErrorValue || grid.ErrorValues[cell.Text] {
			numbers++
		}
	}
	return filled, numbers
}

// addFurtherColumns sorts the headers that the schema does not name into numeric columns and
// others. The table goes on beyond an empty column only with numbers: text there begins another table or a note.
func (l *layout) addFurtherColumns() {
	const widestGap = 20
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
			continue
		case name == "":
			if beyond {
				return
			}
		case beyond && (!numeric || 2*filled <= len(l.rows) || l.sheet.At(l.area.Top, c).IsNumber()):
			return
		default:
			column := tabular.Column{Name: name, Unit: unit, Kind: tabular.Number, Further: true, Optional: l.schema.Sparse}
			l.sortColumn(column, c, filled, numbers)
		}
		l.area.Right = max(l.area.Right, c+1)
	}
}

// sortColumn takes a headed column as a further one, or leaves it out.
func (l *layout) sortColumn(column tabular.Column, at, filled, numbers int) {
	leave := func(role ledger.Role, as string) { l.others = append(l.others, omission{at, role, as}) }
	counts := numbering.Has(column.Name) && column.Unit == ""
	switch {
	case remarks.Has(column.Name) && column.Unit == "":
		leave(ledger.Remark, "remarks")
	case filled == 0 && slices.ContainsFunc(l.column(at), func(c grid.Cell) bool { return naming.Key(c.Text) == "x" }):
		leave(ledger.Unused, "a column of marks")
	case filled == 0:
		leave(ledger.Remark, "remarks")
	case counts && (numbers < len(l.rows) || totals.Numbering(l.column(at))):
		leave(ledger.Remark, "the rows' numbers")
	case 2*numbers < filled:
		leave(ledger.Unused, "a column of text")
	case !l.schema.Further:
		leave(ledger.Unused, "a column that the "+l.schema.Name+" table has no use for")
	default:
		if counts {
			l.notes = append(l.notes, fmt.Sprintf(
				`The column %s (%v) does not count the rows, so it is read as data. Head it "Note" to leave it out.`,
				fault.Quote(column.Name), l.sheet.At(l.area.Top, at).Place))
		}
		l.addFurther(column, at)
	}
}

func (l *layout) column(at int) []grid.Cell {
	cells := make([]grid.Cell, len(l.rows))
	for r, row := range l.rows {
		cells[r] = l.sheet.At(row.index, at)
	}
	return cells
}

func (l *layout) addFurther(column tabular.Column, at int) {
	const most = 1000
	header := l.sheet.At(l.area.Top, at)
	if len(l.columns) > most {
		l.faults.Add(l.place(), fmt.Sprintf("the %s table has more than %d columns of numbers", l.schema.Name, most),
			"keep those that the study needs")
		return
	}
	key := naming.Key(column.Name)
	if i := slices.IndexFunc(l.columns, func(c tabular.Column) bool {
		return naming.Key(c.Name) == key
	}); i >= 0 && l.at[i] >= 0 {
		if l.columns[i].Further && naming.Key(l.header(l.at[i])) == naming.Key(header.Text) {
			l.faults.Add(header.Place, fmt.Sprintf("%s is also the header in %s", fault.Quote(header.Text),
				l.sheet.At(l.area.Top, l.at[i]).Place.Cell()), "rename or remove one")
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
			faults.Add(l.sheet.At(row.index, -1).Place,
				fmt.Sprintf("this row has %d values, but the header has %d", len(cells), width),
				`put numbers and names that contain a comma into "quotes", or add the missing header`)
		} else if c := l.splitNumber(row.index, last); c >= 0 {
			faults.Add(l.sheet.At(row.index, c).Place,
				fmt.Sprintf("%s,%s seems to be one number, cut in two by its comma", cells[c].Text, cells[c+1].Text),
				`write it with no comma, or in "quotes"`)
		}
	}
	return faults
}

// splitNumber returns the column of the 12 in a row that has 12,000 and a number after its last
// column, or -1.
func (l *layout) splitNumber(row, last int) int {
	if !l.sheet.At(row, last+1).IsNumber() {
		return -1
	}
	for c := l.area.Left; c <= last; c++ {
		head, tail := l.grid.Content(row, c), l.grid.Content(row, c+1)
		if head.Origin == grid.TypedPoint && splitThousands.MatchString(head.Text+","+tail.Text) {
			return c
		}
	}
	return -1
}

var splitThousands = regexp.MustCompile(`^\D{0,4}[1-9]\d{0,2},0\d\d(\.\d+)?$`)
