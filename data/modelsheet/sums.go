package modelsheet

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/totals"
)

// unreadColumn is a column that is taken for sums or remarks.
type unreadColumn struct {
	column int
	role   ledger.Role
	as     string
}

const asSums = "the rows' sums"

// sortColumns decides on the columns among the coefficients whose header or look says that they are
// no variables. Their numbers must bear that out, since a variable may be called "Used".
func (l *layout) sortColumns(suspects []int) {
	for _, c := range suspects {
		header := l.text(l.header, c)
		typed := l.typedCells(c)
		isRemark := columnLabels.of(header) == remarks
		switch {
		case isRemark && (len(typed) == 0 || noteHeaders.of(header) != ""):
			l.unread = append(l.unread, unreadColumn{c, ledger.Remark, "remarks"})
		case numberingHeaders.of(header) != "" && len(typed) == len(l.lines) && totals.Numbering(typed) &&
			c < slices.Min(append(slices.Clone(l.variables), l.width)):
			l.unread = append(l.unread, unreadColumn{c, ledger.Remark, "the rows' numbers"})
		case totals.Judge(l.evidence(c, typed, isRemark)) == totals.Total:
			l.unread = append(l.unread, unreadColumn{c, ledger.Total, asSums})
		default:
			l.doubts = append(l.doubts, c)
		}
	}
}

// evidence counts numbers that do not add up as contested, since the header still says "no variable".
func (l *layout) evidence(column int, typed []data.Cell, isRemark bool) totals.Evidence {
	unfit := !slices.ContainsFunc(typed, func(cell data.Cell) bool { return totals.Rough(cell) != 0 })
	addsUp := !isRemark && l.addsUp(column)
	return totals.Evidence{Named: true, Unfit: unfit, AddsUp: addsUp, Contested: !addsUp}
}

// typedCells returns a column's numbers that are no formulas.
func (l *layout) typedCells(column int) (cells []data.Cell) {
	for _, n := range l.lines {
		if cell := l.sheet.At(n.row, column); cell.IsNumber() && !cell.Formula {
			cells = append(cells, cell)
		}
	}
	return cells
}

// addsUp reports whether a column holds each row's value or slack at the changing cells, or else the
// plain sums of several variables in a column named for that.
func (l *layout) addsUp(column int) bool {
	fits := func(weight func(c int) float64) bool {
		return !slices.ContainsFunc(l.lines, func(n line) bool {
			sum, cell := 0.0, l.sheet.At(n.row, column)
			for _, c := range l.variables {
				sum += weight(c) * totals.Rough(l.sheet.At(n.row, c))
			}
			slack := totals.Rough(l.sheet.At(n.row, l.limits)) - sum
			return cell.IsNumber() && !totals.Shows(cell, sum) && !totals.Shows(cell, slack) && !totals.Shows(cell, -slack)
		})
	}
	for _, row := range l.special[valuesRow] {
		if fits(func(c int) float64 { return totals.Rough(l.sheet.At(row, c)) }) {
			return true
		}
	}
	return len(l.variables) > 1 && len(l.typedCells(column)) > 1 && totals.Named(l.text(l.header, column)) &&
		fits(func(int) float64 { return 1 })
}

// headedBelow reports whether a column is called the sums further down, as above the constraints.
func (l *layout) headedBelow(column int) bool {
	for r := l.header + 1; r < l.lines[len(l.lines)-1].row; r++ {
		if columnLabels.of(l.text(r, column)) == totalColumn {
			return true
		}
	}
	return false
}

// described reports whether a column has a type, a bound or a changing cell, as only a variable does.
func (l *layout) described(column int) bool {
	rows := slices.Concat(l.typeRows(), l.special[lowerRow], l.special[upperRow])
	return slices.ContainsFunc(rows, func(r int) bool {
		text := l.text(r, column)
		return l.isNumber(r, column) || types.of(text) != "" || l.isSpecial(r, integer, binary) && ticks.of(text) != "" ||
			l.isSpecial(r, lowerRow, upperRow) && bounds.of(text) != ""
	})
}

// looksLikeSums reports whether the last column may hold Solver's left-hand sides under a header of the
// user's own: it has formulas where the others have values, or it lacks the changing cell that they all have.
func (l *layout) looksLikeSums(last int, others []int) bool {
	if l.described(last) {
		return false
	}
	calculated := func(c int) bool {
		return len(l.typedCells(c)) == 0 &&
			slices.ContainsFunc(l.lines, func(n line) bool { return l.sheet.At(n.row, c).Formula })
	}
	lacksValue := slices.ContainsFunc(l.special[valuesRow], func(r int) bool {
		return l.text(r, last) == "" && !slices.ContainsFunc(others, func(c int) bool { return !l.isNumber(r, c) })
	})
	name := strings.Fields(l.text(l.header, last))
	totalled := len(name) > 0 && slices.ContainsFunc(others, l.described) &&
		(columnLabels.of(name[0]) == totalColumn || columnLabels.of(name[len(name)-1]) == totalColumn)
	return lacksValue || totalled || calculated(last) && !slices.ContainsFunc(others, calculated)
}
