// Package modelsheet reads a linear model with several objectives from a sheet that is laid out as
// for Excel's Solver: a column for each variable, a row for each objective and constraint, and rows
// for the variables' types and bounds.
package modelsheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	modelTable     = "Model"
	variablesTable = "Variables"
)

// maxCoefficients bounds the dense Model table.
const maxCoefficients = 1_000_000

// The columns of the Model table. A column for each variable follows.
const (
	nameColumn = iota
	unitColumn
	relationColumn
	rightSideColumn
	firstVariable
)

// The columns of the Variables table after the name.
const (
	typeColumn = 1 + iota
	lowerColumn
	upperColumn
)

// Tables finds the model among the sheets and returns it as two tables: Model (Name, Unit, Relation,
// Limit and a column for each variable) and Variables (Name, Type, Lower, Upper; a blank bound is none).
// With no model among the sheets it returns no tables and no error.
func Tables(sheets []data.Sheet) (tables []*data.Table, notes []string, err error) {
	l, err := choose(sheets)
	if l == nil {
		return nil, nil, err
	}
	l.measure()
	if l.header < 0 || len(l.variables) == 0 {
		return nil, nil, data.Faults{{Place: l.sheet.At(l.lines[0].row, -1).Place, Cause: "no variables with coefficients were found for this row",
			Mend: "write each row as name, coefficients, relation and limit, from left to right, below a row that names the variables"}}
	}
	if len(l.lines)*len(l.variables) > maxCoefficients {
		return nil, nil, data.Faults{{Place: l.sheet.Place, Cause: "the model has more than a million coefficients, counting the zeros",
			Mend: "give so large a model as an .lp or .mop file"}}
	}
	r := reader{layout: l}
	variables := r.variablesTable()
	tables = []*data.Table{r.modelTable(variables), variables}
	r.checkOtherRows()
	for _, c := range l.strays {
		header := l.sheet.At(l.header, c)
		r.faults.Add(header.Place, fmt.Sprintf("the column %s has numbers but stands after the limits", data.Quote(header.Text)),
			`move it before the relations if it is a variable, or head it "Note"`)
	}
	if len(r.faults) > 0 {
		_, err := Load(tables, nil)
		r.faults.Merge(err)
		return nil, nil, r.faults.Err()
	}
	return tables, r.notes(), nil
}

// choose prefers a sheet named Model, and then a visible one.
func choose(sheets []data.Sheet) (*layout, error) {
	var found []*layout
	for _, sheet := range sheets {
		if l := newLayout(sheet); l.plausible() {
			found = append(found, l)
		}
	}
	for _, preferred := range []func(*layout) bool{(*layout).named, func(l *layout) bool { return !l.sheet.Hidden }} {
		if slices.ContainsFunc(found, preferred) {
			found = slices.DeleteFunc(found, func(l *layout) bool { return !preferred(l) })
		}
	}
	switch len(found) {
	case 0:
		return nil, nil
	case 1:
		return found[0], nil
	}
	return nil, data.Faults{{Place: found[1].sheet.Place, Cause: fmt.Sprintf("here is a second model, besides the one in %v", found[0].sheet.Place),
		Mend: "remove one, or name only the right one's sheet Model"}}
}

// reader turns a layout into tables.
type reader struct {
	*layout
	faults data.Faults
}

func (r *reader) cell(row, column int) data.Cell {
	cell := r.sheet.At(row, column)
	if data.Key(cell.Text) == "-" { // the accountant's zero
		cell.Text = ""
	}
	return cell
}

func textAt(text string, place data.Place) data.Value {
	v := data.TextValue(text)
	v.Place = place
	return v
}

// specialRow returns the variables' cells in the row of types or of a bound. They are blank if there is none.
func (r *reader) specialRow(m meaning) []data.Cell {
	cells := make([]data.Cell, len(r.variables))
	rows := r.special[m]
	for i, c := range r.variables {
		if cells[i].Place = r.sheet.At(r.header, c).Place; len(rows) > 0 {
			cells[i] = r.cell(rows[0], c)
		}
	}
	if len(rows) > 1 {
		r.faults.Add(r.sheet.At(rows[1], -1).Place, fmt.Sprintf("this is a second row for %s", strings.ToLower(string(m))), "keep one")
	}
	return cells
}

func (r *reader) variablesTable() *data.Table {
	t := &data.Table{Name: variablesTable, Place: r.sheet.At(r.header, r.variables[0]).Place, Columns: []data.Column{
		{Name: "Name", Kind: data.Text, Aliases: []string{"Variable"}},
		{Name: "Type", Kind: data.Text},
		{Name: "Lower", Kind: data.Number, Optional: true, Aliases: []string{string(lowerRow)}},
		{Name: "Upper", Kind: data.Number, Optional: true, Aliases: []string{string(upperRow)}},
	}}
	for i, cell := range r.specialRow(typeRow) {
		name := r.sheet.At(r.header, r.variables[i])
		if name.Blank() {
			r.faults.Add(name.Place, "this column of coefficients has no name", `name the variable, or write "Total" if the column only sums up the rows`)
		}
		kind := textAt(cell.Text, cell.Place)
		if cell.Blank() {
			kind = textAt(string(continuous), cell.Place)
		} else if m := types.of(cell.Text); m != "" {
			kind.Text = string(m)
		}
		t.Rows = append(t.Rows, []data.Value{textAt(name.Text, name.Place), kind, {}, {}})
	}
	return t
}

// modelTable reads all numbers at once, the bounds too, so that they share their number format.
func (r *reader) modelTable(variables *data.Table) *data.Table {
	t := &data.Table{Name: modelTable, Place: r.sheet.At(r.header, max(0, r.labels)).Place, Columns: []data.Column{
		{Name: "Name", Kind: data.Text}, {Name: "Unit", Kind: data.Text, Optional: true},
		{Name: "Relation", Kind: data.Text}, {Name: "Limit", Kind: data.Number, Optional: true},
	}}
	for _, v := range variables.Rows {
		t.Columns = append(t.Columns, data.Column{Name: v[nameColumn].Text, Kind: data.Number, Further: true})
	}
	var kinds []data.Column
	var cells [][]data.Cell
	for _, n := range r.lines {
		row, unit := r.describe(n)
		numbers := []data.Cell{r.rightSide(n)}
		for _, c := range r.variables {
			numbers = append(numbers, r.cell(n.row, c))
		}
		if !slices.ContainsFunc(r.variables, func(c int) bool { return r.text(n.row, c) != "" }) {
			r.lacksCoefficients(n.row)
		}
		t.Rows, kinds, cells = append(t.Rows, row), append(kinds, data.Column{Kind: data.Number, Unit: unit, Optional: true}), append(cells, numbers)
	}
	lower, upper := r.specialRow(lowerRow), r.specialRow(upperRow)
	bound := data.Column{Kind: data.Number, Optional: true}
	values := data.ReadColumns(append(kinds, bound, bound), append(cells, withoutInfinities(lower), withoutInfinities(upper)))
	for i := range t.Rows {
		for j := range r.variables {
			zeroIfBlank(&values[i][1+j])
		}
		t.Rows[i] = append(t.Rows[i], values[i]...)
	}
	for j, v := range variables.Rows {
		if v[lowerColumn], v[upperColumn] = values[len(t.Rows)][j], values[len(t.Rows)+1][j]; lower[j].Blank() {
			zeroIfBlank(&v[lowerColumn])
		}
	}
	return t
}

func zeroIfBlank(v *data.Value) {
	if v.Blank {
		v.Blank, v.Text = false, model.Number{}.String()
	}
}

func withoutInfinities(cells []data.Cell) []data.Cell {
	cells = slices.Clone(cells)
	for i, cell := range cells {
		if bounds.of(cell.Text) == unbounded {
			cells[i].Text = ""
		}
	}
	return cells
}

// describe returns a line's name, unit and relation, and the unit in which its numbers may be written.
// A constraint keeps its brackets in its name, where they may be what tells it from another.
func (r *reader) describe(n line) (values []data.Value, unit string) {
	label, relation := r.sheet.At(n.row, r.labels), r.sheet.At(n.row, n.at)
	full := label.Text
	if n.name != "" {
		full = n.name
	} else if n.at == r.labels {
		full = ""
	}
	if full == "" {
		full = fmt.Sprint("row ", n.row+1)
	}
	name, unit := data.SplitUnit(full)
	shownUnit := unit
	if !n.relation.isSense() {
		name, shownUnit = full, ""
	}
	for _, c := range r.unread {
		if key := data.Key(r.text(r.header, c)); unit == "" && (key == "unit" || key == "einheit") {
			unit, shownUnit = r.text(n.row, c), r.text(n.row, c)
		}
	}
	if n.relation != strict {
		relation.Text = string(n.relation)
	}
	return []data.Value{textAt(name, label.Place), textAt(shownUnit, label.Place), textAt(relation.Text, relation.Place)}, unit
}

func (r *reader) rightSide(n line) data.Cell {
	cell := r.cell(n.row, r.limits)
	switch {
	case n.limit != "":
		cell = r.sheet.At(n.row, n.at)
		cell.Text = n.limit
	case n.relation.isSense() && (cell.Formula || n.at == r.limits): // Solver's objective cell, or the sense itself
		cell.Text = ""
	}
	return cell
}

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
		label, relation := r.sheet.At(row, max(0, r.labels)), r.sheet.At(row, r.relations)
		switch limited := r.isNumber(row, r.limits) && !r.sheet.At(row, r.limits).Formula; {
		case lines[row] || r.isSpecial(row, typeRow, lowerRow, upperRow, remarks) || r.isSpecial(row, valuesRow) && !limited && relation.Blank():
		case hasTypes:
			r.faults.Add(label.Place, fmt.Sprintf("the row %s holds variable types", data.Quote(label.Text)), `name it "Type"`)
		case !hasNumbers && !limited && relations.of(relation.Text) == "" || r.repeatsHeader(row):
		case !hasNumbers && !limited:
			r.lacksCoefficients(row)
		case !relation.Blank():
			r.faults.Add(relation.Place, data.Quote(relation.Text)+" is not a relation", data.Suggest(relation.Text, relationNames))
		default:
			mend := "write min, max, <=, >= or = after its coefficients, or name it Lower bound, Upper bound or Values"
			if nearest, ok := data.Nearest(label.Text, []string{string(lowerRow), string(upperRow)}); ok {
				mend = "did you mean " + data.Quote(nearest) + "?"
			}
			r.faults.Add(label.Place, fmt.Sprintf("the row %s has numbers but is neither an objective nor a constraint", data.Quote(label.Text)), mend)
		}
	}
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
	if len(r.special[typeRow]) == 0 {
		notes = append(notes, fmt.Sprintf("%v has no Type row, so all variables may take fractional values.", r.sheet.Place))
	}
	for _, c := range r.unread {
		if header := r.sheet.At(r.header, c); columnLabels.of(header.Text) == "" {
			notes = append(notes, fmt.Sprintf("The column at %v is taken for the rows' sums, not for a variable.", header.Place))
		}
	}
	return notes
}
