// Package modelsheet reads a linear model with several objectives from a sheet that is laid out as
// for Excel's Solver: a column for each variable, a row for each objective and constraint, and rows
// for the variables' types and bounds.
package modelsheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	units "github.com/ecofront/ecofront/data/unit"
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
	if err := l.checkLimitsFollow(); err != nil {
		return nil, nil, err
	}
	l.measure()
	if l.hasLabelsOnTheRight() {
		l = newLayout(l.sheet.Leading(l.labels))
		if len(l.lines) == 0 {
			return nil, nil, nil
		}
		l.measure()
	}
	if l.header < 0 || len(l.variables) == 0 {
		return nil, nil, data.Faults{{Place: l.sheet.At(l.lines[0].row, -1).Place,
			Cause: "no variables with coefficients were found for this row",
			Mend: "write each row as name, coefficients, relation and limit, from left to right, below a row that names the " +
				"variables"}}
	}
	if len(l.lines)*len(l.variables) > maxCoefficients {
		return nil, nil,
			data.Faults{{Place: l.sheet.Place, Cause: "the model has more than a million coefficients, counting the zeros",
				Mend: "give so large a model as an .lp or .mop file"}}
	}
	r := reader{layout: l}
	variables := r.variablesTable()
	tables = []*data.Table{r.modelTable(variables), variables}
	r.checkOtherRows()
	r.checkDoubts()
	notes = append(r.enter(), r.conversions...)
	if len(r.faults) > 0 {
		_, err := Load(tables, nil)
		r.faults.Merge(err)
		return nil, nil, r.faults.Err()
	}
	return tables, notes, nil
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
	return nil, data.Faults{{Place: found[1].sheet.Place,
		Cause: fmt.Sprintf("here is a second model, besides the one in %v", found[0].sheet.Place),
		Mend:  "remove one, or name only the right one's sheet Model"}}
}

// reader turns a layout into tables.
type reader struct {
	*layout
	faults data.Faults
	// conversions are the notes on units.
	conversions  []string
	variableKeys map[string]bool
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
		cells[i].Place = r.sheet.At(r.header, c).Place
		if len(rows) > 0 {
			cells[i] = r.cell(rows[0], c)
		}
	}
	if len(rows) > 1 {
		r.faults.Add(r.sheet.At(rows[1], -1).Place, fmt.Sprintf("this is a second row for %s", strings.ToLower(string(m))),
			"keep one")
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
			r.faults.Add(name.Place, "this column of coefficients has no name",
				`name the variable, or write "Total" if the column only sums up the rows`)
		}
		kind := textAt(cell.Text, cell.Place)
		if cell.Blank() {
			kind = textAt(string(continuous), cell.Place)
		} else if m := types.of(cell.Text); m != "" {
			kind.Text = string(m)
		}
		t.Rows = append(t.Rows, []data.Value{textAt(name.Text, name.Place), kind, {}, {}})
	}
	r.readTicks(integer, t)
	r.readTicks(binary, t)
	return t
}

// readTicks gives a type to the variables that are ticked in the row named after it.
func (r *reader) readTicks(kind meaning, variables *data.Table) {
	for i, cell := range r.specialRow(kind) {
		given := &variables.Rows[i][typeColumn]
		switch tick := ticks.of(cell.Text); {
		case cell.Blank() || tick == unticked:
		case tick != ticked && types.of(cell.Text) != kind:
			r.faults.Add(cell.Place, fmt.Sprintf("%s does not say whether the variable is %s", data.Quote(cell.Text), kind),
				`write yes or no, or name the row "Type" and write each variable's type`)
		case given.Text == string(continuous) || given.Text == string(integer):
			*given = textAt(string(kind), cell.Place)
		}
	}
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
		t.Rows, kinds, cells = append(t.Rows, row), append(kinds, data.Column{Kind: data.Number, Unit: unit, Optional: true}),
			append(cells, numbers)
	}
	lower, upper := r.specialRow(lowerRow), r.specialRow(upperRow)
	// Each variable has a unit of its own, which its two bounds share.
	for j, v := range variables.Rows {
		_, unit := data.SplitUnit(v[nameColumn].Text)
		kinds = append(kinds, data.Column{Kind: data.Number, Unit: knownUnit(unit), Optional: true})
		cells = append(cells, withoutInfinities(lower[j], upper[j]))
	}
	var values [][]data.Value
	values, r.conversions = data.ReadMeasures(kinds, cells)
	for i := range t.Rows {
		r.applyLimitUnit(cells[i][0], kinds[i].Unit, &values[i][0])
		for j := range r.variables {
			zeroIfBlank(&values[i][1+j])
		}
		t.Rows[i] = append(t.Rows[i], values[i]...)
	}
	for j, v := range variables.Rows {
		v[lowerColumn], v[upperColumn] = values[len(t.Rows)+j][0], values[len(t.Rows)+j][1]
		if lower[j].Blank() {
			zeroIfBlank(&v[lowerColumn])
		}
	}
	return t
}

// knownUnit tells the unit in "Steel (t)" from the remark in "Steel (recycled)". A share stays one.
func knownUnit(text string) string {
	if u, ok := units.Parse(text); ok && u.Base != "%" {
		return text
	}
	return ""
}

func (l *layout) holdsUnits(column int) bool {
	key := data.Key(l.text(l.header, column))
	return key == "unit" || key == "units" || key == "einheit"
}

func zeroIfBlank(v *data.Value) {
	if v.Blank {
		v.Blank, v.Text = false, model.Number{}.String()
	}
}

func withoutInfinities(cells ...data.Cell) []data.Cell {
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
	for _, u := range r.unread {
		if unit == "" && r.holdsUnits(u.column) {
			unit, shownUnit = r.text(n.row, u.column), r.text(n.row, u.column)
		}
	}
	if n.relation != strict {
		relation.Text = string(n.relation)
	}
	return []data.Value{textAt(name, label.Place), textAt(shownUnit, label.Place), textAt(relation.Text, relation.Place)},
		unit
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
