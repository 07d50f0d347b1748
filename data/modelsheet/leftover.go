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
	for row := r.header + 1; row < r.height; row++ {
		columns := r.variables[:sortedBelow(r.variables, r.sheet.RowLength(row))]
		hasNumbers := slices.ContainsFunc(columns, func(c int) bool { return r.isNumber(row, c) && r.text(row, c) != "0" })
		hasTypes := slices.ContainsFunc(columns, func(c int) bool { return len(r.text(row, c)) > 2 && types.of(r.text(row, c)) != "" })
		hasTicks := slices.ContainsFunc(columns, func(c int) bool { return ticks.of(r.text(row, c)) == ticked })
		label, relation := r.sheet.At(row, max(0, r.labels)), r.sheet.At(row, r.relations)
		switch limited := r.isNumber(row, r.limits) && !r.sheet.At(row, r.limits).Formula; {
		case lines[row] || r.isSpecial(row, typeRow, integer, binary, lowerRow, upperRow, remarks) || r.isSpecial(row, valuesRow) && !limited && relation.Blank():
		case hasTypes:
			r.faults.Add(label.Place, fmt.Sprintf("the row %s holds variable types", data.Quote(label.Text)), `name it "Type"`)
		case r.repeatsHeader(row):
		case !hasNumbers && !limited && relations.of(relation.Text) == "":
			if hasTicks {
				r.faults.Add(label.Place, fmt.Sprintf("the row %s has ticks, and it is not clear what for", data.Quote(label.Text)), `name it "Integer", "Binary" or "Note"`)
			}
		case !hasNumbers && !limited:
			r.lacksCoefficients(row)
		case !relation.Blank():
			r.faults.Add(relation.Place, data.Quote(relation.Text)+" is not a relation", data.Suggest(relation.Text, relationNames))
		default:
			r.faults.Add(label.Place, fmt.Sprintf("the row %s has numbers but is neither an objective nor a constraint", data.Quote(label.Text)), mendForRow(label.Text))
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
	r.faults.Add(label.Place, fmt.Sprintf("the row %s has no coefficients", data.Quote(label.Text)), "enter them, or remove the row")
}

func sortedBelow(sorted []int, limit int) int {
	count, _ := slices.BinarySearch(sorted, limit)
	return count
}

func (r *reader) repeatsHeader(row int) bool {
	return !slices.ContainsFunc(r.variables, func(c int) bool { return r.text(row, c) != r.text(r.header, c) })
}

func (r *reader) notes() []string {
	var notes []string
	if len(r.typeRows()) == 0 {
		notes = append(notes, fmt.Sprintf("%v has no Type row, so all variables may take fractional values.", r.sheet.Place))
	}
	for _, c := range r.unread {
		if header := r.sheet.At(r.header, c); columnLabels.of(header.Text) == "" {
			notes = append(notes, fmt.Sprintf("The column at %v is taken for the rows' sums, not for a variable.", header.Place))
		}
	}
	return notes
}
