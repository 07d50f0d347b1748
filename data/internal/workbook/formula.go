package workbook

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/efp"
	"github.com/xuri/excelize/v2"
)

// trusted are the functions that are calculated where a program saved a formula without its
// result. They need bounded work and depend on nothing but their arguments.
var trusted = strings.Fields(`ABS AND AVERAGE CEILING COUNT COUNTA EXP FLOOR HLOOKUP IF INDEX INT LN LOG10 MATCH MAX MEDIAN MIN
	MOD NOT OR POWER PRODUCT ROUND ROUNDDOWN ROUNDUP SQRT SUM SUMIF SUMPRODUCT VLOOKUP`)

// Bounds on the work of calculating. Formulas beyond them stay uncalculated.
const (
	maxCalculationSpan = 1_000_000
	maxCellsConsulted  = 2_000_000
	maxChain           = 1000
	maxFormulaLength   = 8192 // as in Excel
)

type address struct {
	sheet       string // in lower case
	row, column int
}

// calculator guards excelize's calculation, which takes a circular or failed reference for zero.
// A formula is calculated only once all that it refers to has been.
type calculator struct {
	file      *excelize.File
	names     []excelize.DefinedName
	cells     map[address]*Cell // the formulas and errors
	sound     map[address]bool  // false while being visited, which is what ends a cycle
	consulted int
}

func (r *reader) calculate(sheets []Sheet) {
	pending := func(c Cell) bool { return c.Kind == Uncalculated }
	if r.span > maxCalculationSpan || !slices.ContainsFunc(sheets, func(s Sheet) bool { return slices.ContainsFunc(s.Cells, pending) }) {
		return
	}
	c := calculator{file: r.file, names: r.file.GetDefinedName(), cells: map[address]*Cell{}, sound: map[address]bool{}}
	for _, sheet := range sheets {
		for i, cell := range sheet.Cells {
			if cell.Formula || cell.Kind == Error {
				c.cells[address{strings.ToLower(sheet.Name), cell.Row, cell.Column}] = &sheet.Cells[i]
			}
		}
	}
	for _, sheet := range sheets {
		for _, cell := range sheet.Cells {
			if pending(cell) {
				c.visit(address{strings.ToLower(sheet.Name), cell.Row, cell.Column}, 0)
			}
		}
	}
}

// visit calculates a cell if need be, and reports whether formulas may rely on it.
func (c *calculator) visit(at address, depth int) bool {
	cell, isFormula := c.cells[at]
	if sound, seen := c.sound[at]; seen || !isFormula {
		return sound || !isFormula
	}
	c.sound[at] = false
	name, _ := excelize.CoordinatesToCellName(at.column+1, at.row+1) // checked in reading
	formula, err := c.file.GetCellFormula(at.sheet, name)
	if err != nil || cell.Kind == Error || formula == "" || len(formula) > maxFormulaLength || depth > maxChain {
		return false
	}
	parser := efp.ExcelParser()
	for _, token := range parser.Parse(formula) {
		if !c.admits(token, at.sheet, depth) {
			return false
		}
	}
	result, err := c.file.CalcCellValue(at.sheet, name, excelize.Options{RawCellValue: true})
	if len(result) > maxFormulaLength { // a chain of formulas can double a text at every link
		return false
	}
	c.sound[at] = err == nil
	switch _, notNumber := strconv.ParseFloat(result, 64); {
	case cell.Kind != Uncalculated:
	case err != nil && strings.HasPrefix(err.Error(), "#"):
		cell.Text, cell.Kind = err.Error(), Error
	case err == nil && notNumber == nil:
		cell.Text, cell.Kind = result, Number
	case err == nil:
		cell.Text, cell.Kind = result, Text
	}
	return err == nil
}

func (c *calculator) admits(token efp.Token, sheet string, depth int) bool {
	switch {
	case token.TType == efp.TokenTypeFunction && token.TSubType == efp.TokenSubTypeStart:
		return slices.Contains(trusted, strings.ToUpper(token.TValue))
	case token.TSubType == efp.TokenSubTypeRange:
		return c.visitRange(c.resolve(token.TValue, sheet), sheet, depth)
	}
	return token.TType != efp.TokenTypeUnknown
}

// resolve returns what a defined name refers to, and any other reference as it is.
func (c *calculator) resolve(reference, sheet string) string {
	resolved := reference
	for _, name := range c.names {
		if name.Name == reference && strings.EqualFold(name.Scope, sheet) {
			return name.RefersTo
		}
		if name.Name == reference && name.Scope == "Workbook" {
			resolved = name.RefersTo
		}
	}
	return resolved
}

func (c *calculator) visitRange(reference, sheet string, depth int) bool {
	if at := strings.LastIndexByte(reference, '!'); at >= 0 {
		sheet, reference = strings.ToLower(strings.Trim(reference[:at], "'")), reference[at+1:]
	}
	r, ok := parseRange(reference)
	if !ok || !c.spend((r.Bottom-r.Top+1)*(r.Right-r.Left+1)) {
		return false
	}
	for row := r.Top; row <= r.Bottom; row++ {
		for column := r.Left; column <= r.Right; column++ {
			if !c.visit(address{sheet, row, column}, depth+1) {
				return false
			}
		}
	}
	return true
}

func (c *calculator) spend(cells int) bool {
	if cells > maxCellsConsulted-c.consulted {
		return false
	}
	c.consulted += cells
	return true
}
