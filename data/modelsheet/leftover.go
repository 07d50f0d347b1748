package modelsheet

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
)

// checkOtherRows reports rows that have coefficients but no meaning, since leaving out a constraint
// or an objective would change the front unnoticed.
func (r *reader) checkOtherRows() {
	lines := map[int]bool{}
	for _, n := range r.lines {
		lines[n.row] = true
	}
	r.variableKeys = map[string]bool{}
	for _, c := range r.variables {
		r.variableKeys[data.Key(r.text(r.header, c))] = r.text(r.header, c) != ""
	}
	for row := r.header + 1; row < r.height; row++ {
		if r.sheet.RowLength(row) == 0 {
			continue
		}
		within, _ := slices.BinarySearch(r.variables, r.sheet.RowLength(row))
		columns := r.variables[:within]
		hasNumbers := slices.ContainsFunc(columns, func(c int) bool { return r.isNumber(row, c) && r.text(row, c) != "0" })
		hasTypes := slices.ContainsFunc(columns,
			func(c int) bool { return len(r.text(row, c)) > 2 && types.of(r.text(row, c)) != "" })
		hasTicks := slices.ContainsFunc(columns, func(c int) bool { return ticks.of(r.text(row, c)) == ticked })
		label, relation := r.sheet.At(row, max(0, r.labels)), r.sheet.At(row, r.relations)
		misplaced, isMisplaced := r.misplacedName(row, columns)
		switch limited := r.isNumber(row, r.limits) && !r.sheet.At(row, r.limits).Formula; {
		case lines[row] || r.isSpecial(row, typeRow, integer, binary, lowerRow, upperRow, remarks) ||
			r.isSpecial(row, valuesRow) && !limited && relation.Blank():
		case isMisplaced:
			r.faults.Add(misplaced.Place,
				fmt.Sprintf("this header has %s in another column than the first header", data.Quote(misplaced.Text)),
				"keep the variables in the same order all the way down")
		case hasTypes:
			r.faults.Add(label.Place, fmt.Sprintf("the row %s holds variable types", data.Quote(label.Text)), `name it "Type"`)
		case r.repeatsHeader(row):
		case !hasNumbers && !limited && relations.of(relation.Text) == "":
			if hasTicks {
				r.faults.Add(label.Place, fmt.Sprintf("the row %s has ticks, and it is not clear what for", data.Quote(label.Text)),
					`name it "Integer", "Binary" or "Note"`)
			}
		case !hasNumbers && !limited:
			r.lacksCoefficients(row)
		case !relation.Blank():
			r.faults.Add(relation.Place, data.Quote(relation.Text)+" is not a relation",
				data.Suggest(relation.Text, relationNames))
		default:
			r.faults.Add(label.Place, fmt.Sprintf("the row %s has numbers but is neither an objective nor a constraint",
				data.Quote(label.Text)), mendForRow(label.Text))
		}
	}
}

func mendForRow(label string) string {
	if nearest, ok := data.Nearest(label, []string{string(lowerRow), string(upperRow)}); ok {
		return "did you mean " + data.Quote(nearest) + "?"
	}
	switch doubtfulSense(label) {
	case minimise:
		return "write min after its coefficients if it is an objective, or else name it Lower bound"
	case maximise:
		return "write max after its coefficients if it is an objective, or else name it Upper bound"
	}
	return "write min, max, <=, >= or = after its coefficients, or name it Lower bound, Upper bound or Values"
}

func (r *reader) lacksCoefficients(row int) {
	label := r.sheet.At(row, max(0, r.labels))
	r.faults.Add(label.Place, fmt.Sprintf("the row %s has no coefficients", data.Quote(label.Text)),
		"enter them, or remove the row")
}

func (r *reader) repeatsHeader(row int) bool {
	return !slices.ContainsFunc(r.variables, func(c int) bool { return r.text(row, c) != r.text(r.header, c) })
}

// misplacedName returns a cell in which a row names a variable above another one's column.
func (r *reader) misplacedName(row int, columns []int) (data.Cell, bool) {
	for _, c := range columns {
		cell := r.sheet.At(row, c)
		key := data.Key(cell.Text)
		if r.variableKeys[key] && key != data.Key(r.text(r.header, c)) && !cell.Merged && !cell.IsNumber() {
			return cell, true
		}
	}
	return data.Cell{}, false
}

// checkDoubts refuses what can be read in two ways.
func (r *reader) checkDoubts() {
	for _, c := range r.strays {
		header := r.sheet.At(r.header, c)
		r.faults.Add(header.Place,
			fmt.Sprintf("the column %s has numbers but stands after the limits", data.Quote(header.Text)),
			`move it before the relations if it is a variable, or head it "Note"`)
	}
	for _, c := range r.doubts {
		header := r.sheet.At(r.header, c)
		r.faults.Add(header.Place,
			fmt.Sprintf("the column %s looks like sums or remarks, but its numbers do not follow from the others",
				data.Quote(header.Text)),
			`give it a type or a bound if it is a variable, or else head it "Note"`)
	}
	for _, n := range r.lines {
		for _, c := range n.rivals {
			if rival := r.sheet.At(n.row, c); relations.of(rival.Text) != n.relation {
				r.faults.Add(rival.Place, fmt.Sprintf("this row has both %s and %s", n.relation, data.Quote(rival.Text)),
					`head the column of senses "Relation", and one of units "Unit"`)
			}
		}
	}
}
