package workbook

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/workbook/formula"
)

// Bounds on the work of calculating. Formulas beyond them stay uncalculated.
const (
	maxSharedSpan     = 1_000_000
	maxRange          = 200_000
	maxCellsConsulted = 10_000_000
	maxChain          = 1000
)

type address struct {
	sheet       string // in lower case
	row, column int
}

// calculator gives the formulas that were saved without a result their values.
type calculator struct {
	*reader
	names []excelize.DefinedName
	// sheetNames has each sheet's name by its lower case.
	sheetNames map[string]string
	cells      map[address]*Cell
	// results has the formulas that were visited. It is nil for one without a value, and during
	// the visit, which is what ends a cycle.
	results map[address]*formula.Value
	// savedResults is set if some formulas have one. Those that gave an empty text are not among the cells.
	savedResults       bool
	lastRow, consulted int
}

func (r *reader) calculate(sheets []Sheet) {
	pending := func(c Cell) bool { return c.Origin == grid.Uncalculated }
	if !slices.ContainsFunc(sheets, func(s Sheet) bool { return slices.ContainsFunc(s.Cells, pending) }) {
		return
	}
	c := calculator{
		reader: r, names: r.file.GetDefinedName(),
		sheetNames: map[string]string{}, cells: map[address]*Cell{}, results: map[address]*formula.Value{},
	}
	var waiting []address
	for _, sheet := range sheets {
		key := strings.ToLower(sheet.Name)
		c.sheetNames[key] = sheet.Name
		for i, cell := range sheet.Cells {
			at := address{key, cell.Row, cell.Column}
			c.cells[at], c.lastRow = &sheet.Cells[i], max(c.lastRow, cell.Row)
			c.savedResults = c.savedResults || cell.Formula && !pending(cell)
			if pending(cell) {
				waiting = append(waiting, at)
			}
		}
	}
	for _, at := range waiting {
		c.value(at, 0)
	}
}

// value calculates a cell if need be, and reports whether formulas may rely on it.
func (c *calculator) value(at address, depth int) (formula.Value, bool) {
	cell := c.cells[at]
	if cell == nil {
		return formula.Value{}, true
	}
	result, visited := c.results[at]
	if !visited && cell.Origin == grid.Uncalculated && depth <= maxChain {
		c.results[at] = nil
		result = c.fill(cell, at, depth)
		c.results[at] = result
	}
	switch {
	case result != nil:
		return *result, true
	case cell.Origin == grid.Stored:
		x, err := strconv.ParseFloat(cell.Text, 64)
		return formula.Value{Kind: formula.Number, Number: x}, err == nil
	case cell.Text == "true":
		return formula.Value{Kind: formula.Truth, Number: 1}, true
	case cell.Text == "false":
		return formula.Value{Kind: formula.Truth}, true
	}
	return formula.Value{Kind: formula.Text, Text: cell.Text}, cell.Origin == grid.Typed
}

// fill puts a formula's result into its cell, and returns it if it is a value.
func (c *calculator) fill(cell *Cell, at address, depth int) *formula.Value {
	text := strings.TrimPrefix(cell.Text, "=")
	// A formula that was filled down is stored once. To find it, excelize lays out the whole sheet.
	if text == "" && c.span <= maxSharedSpan {
		name, _ := excelize.CoordinatesToCellName(at.column+1, at.row+1) // checked in reading
		text, _ = c.file.GetCellFormula(c.sheetNames[at.sheet], name)    // an empty one is declined
	}
	v, err := formula.Calculate(text, func(reference string) (formula.Range, error) {
		return c.resolve(reference, at.sheet, depth+1)
	})
	shown, isShown := errors.AsType[formula.Error](err)
	switch {
	case isShown:
		cell.Text, cell.Origin = string(shown), grid.ErrorValue
		return nil
	case err != nil:
		cell.Text = "=" + strings.TrimPrefix(text, "=")
		return nil
	case v.Kind == formula.Number:
		cell.Text, cell.Origin = strconv.FormatFloat(v.Number, 'g', -1, 64), grid.Stored
	case v.Kind == formula.Truth:
		cell.Text, cell.Origin = strconv.FormatBool(v.Number != 0), grid.Typed
	default:
		cell.Text, cell.Origin = v.Text, grid.Typed
	}
	return &v
}

var (
	wholeColumns = regexp.MustCompile(`^(\$?[A-Za-z]{1,3}):(\$?[A-Za-z]{1,3})$`)
	// fixedCells matches the references that mean the same wherever a name for them is used.
	fixedCells = regexp.MustCompile(`^[^!]+!\$[A-Z]+(\$\d+)?(:\$[A-Z]+(\$\d+)?)?$`)
)

// expand returns what a defined name refers to, and any other reference as it is.
func (c *calculator) expand(reference, sheet string) (string, bool) {
	target := ""
	for _, name := range c.names {
		local := strings.EqualFold(name.Scope, sheet)
		if strings.EqualFold(name.Name, reference) && (local || name.Scope == "Workbook" && target == "") {
			target = strings.TrimPrefix(name.RefersTo, "=")
		}
	}
	if target == "" {
		return reference, true
	}
	return strings.ReplaceAll(target, "''", "'"), fixedCells.MatchString(target)
}

func (c *calculator) resolve(reference, sheet string, depth int) (formula.Range, error) {
	reference, understood := c.expand(reference, sheet)
	if at := strings.LastIndexByte(reference, '!'); at >= 0 {
		sheet, reference = strings.ToLower(strings.Trim(reference[:at], "'")), reference[at+1:]
	}
	columns := wholeColumns.FindStringSubmatch(reference)
	if columns != nil {
		reference = columns[1] + "1:" + columns[2] + strconv.Itoa(c.lastRow+1)
	}
	r, ok := parseRange(reference)
	width, height := r.Right-r.Left+1, r.Bottom-r.Top+1
	if !understood || !ok || c.sheetNames[sheet] == "" || height > min(maxRange, maxCellsConsulted-c.consulted)/width {
		return formula.Range{}, formula.ErrDeclined
	}
	c.consulted += width * height
	cells := formula.Range{Columns: width, Endless: columns != nil, Uncertain: c.savedResults}
	for row := r.Top; row <= r.Bottom; row++ {
		for column := r.Left; column <= r.Right; column++ {
			v, ok := c.value(address{sheet, row, column}, depth)
			if !ok {
				return formula.Range{}, formula.ErrDeclined
			}
			cells.Values = append(cells.Values, v)
		}
	}
	return cells, nil
}
