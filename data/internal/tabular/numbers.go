package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/numeral"
	"github.com/ecofront/ecofront/engine/model"
)

// Read reads a single cell as a value of this column.
func (c Column) Read(cell grid.Cell) Value {
	values, _ := ReadColumns([]Column{c}, [][]grid.Cell{{cell}}, false)
	return values[0][0]
}

// ReadColumns is data.ReadColumns, or data.ReadMeasures if it converts. It sets the columns' units.
func ReadColumns(columns []Column, cells [][]grid.Cell, converts bool) (values [][]Value, notes []string) {
	numbers := make([]*numberColumn, len(columns))
	var all evidence
	var rowUnits []grid.Cell
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.RowUnit }); i >= 0 {
		rowUnits = cells[i]
	}
	for i, column := range columns {
		if Numeric(column.Kind) {
			numbers[i] = newNumberColumn(column, cells[i], rowUnits, converts)
			all.merge(numbers[i].evidence)
		}
	}
	values = make([][]Value, len(columns))
	for i, column := range columns {
		if numbers[i] != nil {
			values[i] = numbers[i].values(all)
			columns[i].Unit, notes = numbers[i].unit+numbers[i].adopted, append(notes, numbers[i].notes...)
			continue
		}
		values[i] = make([]Value, len(cells[i]))
		for r, cell := range cells[i] {
			values[i][r] = Value{Text: cell.Text, Blank: cell.Blank(), Place: cell.Place}
			column.checkFilled(cell, &values[i][r])
		}
	}
	return values, notes
}

// checkFilled reports whether the cell has something to read, and records a fault where it should have.
func (c Column) checkFilled(cell grid.Cell, v *Value) bool {
	switch {
	case cell.Blank() && c.Optional:
	case cell.Blank() && Numeric(c.Kind):
		v.fail(c.subject()+" is empty", "enter a number, or 0 for none")
	case cell.Blank():
		v.fail(c.subject()+" is empty", "fill it in")
	case grid.OriginOf(cell) == grid.ErrorValue || grid.ErrorValues[cell.Text]:
		v.fail(c.subject()+" shows the error "+cell.Text, "mend the formula, or type the value")
	case grid.OriginOf(cell) == grid.Uncalculated:
		v.fail("the formula "+fault.Quote(cell.Text)+" was saved without its result",
			"open the workbook in Excel, or in LibreOffice and press Ctrl+Shift+F9, and save it again")
	default:
		return true
	}
	return false
}

func (c Column) subject() string {
	if c.Name == "" {
		return "the value"
	}
	return c.Name
}

// evidence counts the cells that can be read with only one decimal mark, and keeps the first of each.
type evidence struct {
	count   [2]int
	witness [2]grid.Cell
}

func (e *evidence) add(mark numeral.Mark, count int, witness grid.Cell) {
	if e.count[mark] == 0 {
		e.witness[mark] = witness
	}
	e.count[mark] += count
}

func (e *evidence) merge(other evidence) {
	for mark, count := range other.count {
		e.add(numeral.Mark(mark), count, other.witness[mark])
	}
}

func (e evidence) empty() bool { return e.count == [2]int{} }

// mark returns the decimal mark of most cells, and whether no cell speaks against it.
func (e evidence) mark() (mark numeral.Mark, certain bool) {
	if e.count[numeral.Comma] > e.count[numeral.Point] {
		mark = numeral.Comma
	}
	return mark, e.count[mark] > 0 && e.count[1-mark] == 0
}

// numberColumn reads cells in two passes: the first gathers what they show about the number
// format, and the second applies one format to all.
type numberColumn struct {
	Column
	cells    []grid.Cell
	numerals []numeral.Numeral
	evidence evidence
	// unit is the header's unit, or else that of the cells.
	unit   string
	census unitCensus
	// words are what the cells count as whose number format shows no known unit.
	words string
	// bases say what each cell is for, and basis what the column is for; where it has none, rowUnits may.
	bases    []string
	basis    string
	rowUnits []grid.Cell
	// adopted ends the unit with a basis that only the cells state, and withoutBasis is a cell that
	// lacks the basis of others.
	adopted      string
	withoutBasis *grid.Cell
	// converts allows cells in other units. noted holds the factors that the notes have told.
	converts bool
	notes    []string
	noted    map[string]bool
	// commaGroups is set if some cell such as 1,250 is ambiguous, and so casts doubt on 1.250 too.
	commaGroups bool
	// largestPercent is the largest value written with a percent sign, or nil.
	largestPercent *model.Number
}

func newNumberColumn(column Column, cells, rowUnits []grid.Cell, converts bool) *numberColumn {
	c := &numberColumn{Column: column, cells: cells, numerals: make([]numeral.Numeral, len(cells))}
	c.converts, c.noted = converts, map[string]bool{}
	c.bases, c.rowUnits = make([]string, len(cells)), rowUnits
	parse := numeral.Parse
	if converts {
		parse = numeral.ParseMeasure
	}
	for i, cell := range cells {
		n, ok := parse(cell.Text, column.Unit)
		if shown := c.formatUnit(i); shown != "" {
			_, c.bases[i] = cutBasis(shown)
		} else if rowUnits != nil && !ok {
			text, basis := cutBasis(cell.Text)
			n, ok = parse(text, column.Unit)
			c.bases[i] = basis
		}
		if !ok || grid.OriginOf(cell) > grid.StoredPercent {
			continue
		}
		if grid.OriginOf(cell) >= grid.Stored {
			n.Value[numeral.Comma], n.Valid[numeral.Comma] = n.Value[numeral.Point], true
		}
		c.numerals[i] = n
		c.observe(cell, n)
	}
	c.settleUnit()
	c.settleBasis()
	return c
}

func (c *numberColumn) observe(cell grid.Cell, n numeral.Numeral) {
	mark := numeral.Point
	if !n.Valid[mark] {
		mark = numeral.Comma
	}
	if !n.Valid[1-mark] {
		c.evidence.add(mark, 1, cell)
	}
	c.commaGroups = c.commaGroups || n.Ambiguous() && strings.Contains(cell.Text, ",")
	if n.Unit == "%" && (c.largestPercent == nil || n.Value[mark].Cmp(*c.largestPercent) > 0) {
		c.largestPercent = &n.Value[mark]
	}
}

// values reads the cells. The rest of the table decides the format where the column itself does not.
func (c *numberColumn) values(table evidence) []Value {
	values := make([]Value, len(c.cells))
	for i, cell := range c.cells {
		v := &values[i]
		*v = Value{Text: cell.Text, Blank: cell.Blank(), Place: cell.Place}
		if !c.checkFilled(cell, v) {
			continue
		}
		c.choose(cell, c.numerals[i], table, v)
		if v.Fault == nil {
			c.applyUnit(i, v)
		}
		if v.Fault == nil && c.Kind == Whole && !v.Number.IsInt() {
			v.fail(fmt.Sprintf("%s is %s, which is not a whole number", c.subject(), cell.Text), "enter a whole number")
		}
		if v.Fault == nil {
			v.Text = v.Number.String()
		}
	}
	return values
}

var perSomething = regexp.MustCompile(`\d.*(/| per | pro | je ) ?\pL`)

var markNames = [2]string{numeral.Point: "point", numeral.Comma: "comma"}

// choose sets v to the reading of n that fits the column.
func (c *numberColumn) choose(cell grid.Cell, n numeral.Numeral, table evidence, v *Value) {
	known := c.evidence
	if known.empty() && n.Ambiguous() {
		known = table
	}
	mark, certain := known.mark()
	switch {
	case grid.OriginOf(cell) == grid.StoredDate:
		v.fail(fmt.Sprintf("%s holds the date or time %s, not a number", c.subject(), cell.Text),
			"format the cell as a number and type the value again")
	case n.Valid == [2]bool{} && perSomething.MatchString(cell.Text):
		v.fail(fmt.Sprintf("%s is %s, which has a basis of its own", c.subject(), fault.Quote(cell.Text)),
			strings.TrimSuffix("enter a plain number on the column's basis. "+strings.TrimSuffix(c.Note, "."), ". "))
	case n.Valid == [2]bool{}:
		v.fail(fmt.Sprintf("%s is %s, which is not a number", c.subject(), fault.Quote(cell.Text)),
			"enter a plain number, such as 12 or 0.5")
	case !n.Valid[mark]:
		witness := known.witness[mark]
		v.fail(fmt.Sprintf("%s needs a decimal %s, but %s in %s needs a decimal %s",
			fault.Quote(cell.Text), markNames[1-mark], fault.Quote(witness.Text), witness.Place.Cell(), markNames[mark]),
			"write all numbers of the column in one way")
	case !n.Ambiguous() || certain:
		v.Number = n.Value[mark]
	case c.Kind == Whole && n.Value[numeral.Point].IsInt() != n.Value[numeral.Comma].IsInt() &&
		strings.Contains(cell.Text, ","):
		v.Number = n.Value[numeral.Point]
	case grid.OriginOf(cell) == grid.TypedPoint && known.empty() && !c.commaGroups && c.Kind != Whole:
		v.Number = n.Value[numeral.Point]
	default:
		small, large := n.Value[numeral.Point], n.Value[numeral.Comma]
		if small.Abs().Cmp(large.Abs()) > 0 {
			small, large = large, small
		}
		v.fail(fmt.Sprintf("%s could mean %v or %v", fault.Quote(cell.Text), large, small),
			fmt.Sprintf("write %v with no separator, or %s with four decimals", large,
				strings.Replace(small.Rat().FloatString(4), ".", decimalMark(cell.Text), 1)))
	}
}

func decimalMark(text string) string {
	if strings.Contains(text, ",") {
		return ","
	}
	return "."
}
