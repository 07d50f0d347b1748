package points

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/totals"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

// column is a column of the table, with a cell for each point.
type column struct {
	index     int
	header    string
	cells     []data.Cell
	objective bool
	// open marks a column of numbers that may be an objective or not. A list of senses can settle that.
	open bool
	// why completes a note on how the column is read. It is empty where that is plain.
	why string
}

var (
	countingHeaders = keys("id", "no", "nr", "#", "point", "plan", "scenario")
	namingHeaders   = keys("name", "label", "index", "Unnamed: 0", "offer", "option", "alternative", "solution",
		"design", "variant", "candidate", "supplier", "Angebot", "Variante", "Bezeichnung")
	// amountStart is how an amount begins that is not read as a number, such as 3:30 or "ca. 5".
	amountStart = regexp.MustCompile(`^(?:[-+~≈<>(€$£.]|ca\.?|approx\.?|\s)*\d`)
)

// namesPoints reports whether a header is one under which points are named or numbered.
func namesPoints(header string) bool {
	key := data.Key(header)
	return header != "" && (countingHeaders[key] || namingHeaders[key])
}

// columns returns those that have a header, adjoin another, or are filled for most points.
// Cells beyond them are strays, which the ledger names.
func (t *table) columns() []column {
	_, width := t.sheet.Size()
	filled := make([]int, width)
	for _, r := range t.rows {
		for c, kind := range t.contents[r] {
			if kind != nothing {
				filled[c]++
			}
		}
	}
	var columns []column
	for c, count := range filled {
		adjoins := len(columns) > 0 && columns[len(columns)-1].index == c-1
		if count == 0 || 2*count <= len(t.rows) && c > t.core[len(t.core)-1] && !adjoins && t.at(t.header, c) == nothing {
			continue
		}
		col := column{index: c, header: t.text(t.header, c), cells: t.cellsOf(c)}
		t.judge(&col, columns)
		columns = append(columns, col)
	}
	return columns
}

// judge decides whether a column is an objective. One number makes it so, unless the header or the
// place says otherwise, so that a slip is a fault and never drops an objective.
func (t *table) judge(col *column, before []column) {
	numbers := countIf(t.rows, func(r int) bool { return t.at(r, col.index) == number })
	first := len(before) == 0
	if numbers == len(t.rows) {
		t.judgeNumbers(col, before)
		return
	}
	names := countIf(t.rows, func(r int) bool { return t.at(r, col.index) == words && !isMissing(t.text(r, col.index)) })
	amount := slices.IndexFunc(col.cells, func(cell data.Cell) bool { return amountStart.MatchString(cell.Text) })
	switch {
	case first && countingHeaders[data.Key(col.header)]:
	case numbers > 0 && names > 0 && (namesPoints(col.header) || first && names > numbers):
		col.why = "although some of its cells are numbers"
	case numbers > 0 || col.readsAsNumbers():
		col.objective = true
	case amount >= 0 && !namesPoints(col.header):
		col.why = fmt.Sprintf("since %s is not a number", data.Quote(col.cells[amount].Text))
	case names == 0:
		col.why = "since it holds no number"
	}
}

// readsAsNumbers reports whether cells are numbers in the header's own unit, or formulas that failed.
func (col *column) readsAsNumbers() bool {
	_, unit := data.SplitUnit(col.header)
	values := data.ReadColumns([]data.Column{{Kind: data.Number, Unit: unit}, {Kind: data.Text, Optional: true}},
		[][]data.Cell{col.cells, col.cells})
	return slices.ContainsFunc(values[0], func(v data.Value) bool { return v.Fault == nil }) ||
		slices.ContainsFunc(values[1], func(v data.Value) bool { return v.Fault != nil })
}

// judgeNumbers decides on a column that has a number for every point.
func (t *table) judgeNumbers(col *column, before []column) {
	// So few rows count up by chance.
	const fewRows = 3
	first := len(before) == 0
	texts := lists.Map(col.cells, func(cell data.Cell) string { return cell.Text })
	isWhole := func(text string) bool { return strings.Trim(text, "0123456789") == "" }
	unnamedIndex := first && t.header >= 0 && col.header == "" && all(texts, isWhole) &&
		len(slices.Compact(slices.Sorted(slices.Values(texts)))) == len(texts)
	col.open = true
	switch {
	case len(t.core) == 1:
		col.objective, col.open = true, false
	case namesPoints(col.header) && totals.Numbering(col.cells), unnamedIndex:
		if !first || !countingHeaders[data.Key(col.header)] {
			col.why = "since it numbers them"
		}
	case first && countingHeaders[data.Key(col.header)]:
		col.why = "because of its header"
	case namesPoints(col.header):
		col.objective, col.why = true, "despite its header"
	case first && len(texts) > fewRows && (countsFrom(0, texts) || countsFrom(1, texts)):
		col.objective, col.why = true, "although it counts the rows"
	case totals.Named(col.header) && col.addsUp(before):
		col.objective, col.why = true, "although it follows from the columns before it"
	default:
		col.objective, col.open = true, false
	}
}

func (col *column) addsUp(before []column) bool {
	var tally totals.Tally
	for _, other := range before {
		if other.objective {
			tally.Add(other.cells)
		}
	}
	return tally.Matches(col.cells)
}

// settle reads the open columns the other way if only that fits a list of senses, and notes each
// reading that is not plain.
func (t *table) settle(columns []column, senses int) {
	objectives := countIf(columns, func(c column) bool { return c.objective })
	turns := func(c column) bool {
		return c.open && senses > 1 && senses != objectives && c.objective == (senses < objectives)
	}
	fits := countIf(columns, turns) == max(senses-objectives, objectives-senses)
	for n, col := range columns {
		advice := ""
		switch {
		case fits && turns(col):
			col.objective, col.why = !col.objective, fmt.Sprintf("since --sense lists %d senses", senses)
		case col.open && col.objective:
			advice = " If it is none, list a sense for each of the others."
		case col.open:
			advice = " If it is one, list a sense for it too."
		}
		columns[n] = col
		if col.why == "" {
			continue
		}
		reading := "names the points and is not an objective"
		if col.objective {
			reading = "is an objective"
		}
		name := ""
		if col.header != "" {
			name = data.Quote(col.header) + " "
		}
		t.notef("The column %sfrom %s down %s, %s.%s", name, col.cells[0].Place.Cell(), reading, col.why, advice)
	}
}

func sameUnit(a, b string) bool {
	factor, plain := unit.Factor(a, b)
	return a == b || plain && factor.Cmp(model.Int(1)) == 0
}

// describe returns the column as the nth objective, counting from 1.
func (t *table) describe(col column, nth int) data.Column {
	name, unit := data.SplitUnit(col.header)
	if stated := strings.Trim(t.text(t.units, col.index), "()[]"); !isMissing(stated) {
		if unit != "" && !sameUnit(unit, stated) {
			t.faults.Add(t.sheet.At(t.units, col.index).Place,
				fmt.Sprintf("the unit is %s here, but %s in the header", stated, unit), "keep only one of them")
		}
		unit = cmp.Or(unit, stated)
	}
	if !slices.ContainsFunc([]rune(name), func(r rune) bool { return r < '0' || r > '9' }) && !isYear(name) {
		name = ""
	}
	return data.Column{Name: cmp.Or(name, fmt.Sprint("f", nth)), Kind: data.Number, Unit: unit, Optional: true}
}
