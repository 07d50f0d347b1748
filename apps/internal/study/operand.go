package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

var one = model.Int(1)

func refuseChange(change studyfile.Change, cause, mend string) (data.Value, string, error) {
	return data.Value{}, "", data.Faults{{Place: change.Place, Cause: cause, Mend: mend}}
}

func readCell(column data.Column, cell data.Cell) (data.Value, error) {
	value := column.Read(cell)
	if value.Fault != nil {
		return value, data.Faults{*value.Fault}
	}
	return value, nil
}

// readOperand returns the operand of a change to some rows of column j, and perhaps a note on how
// it was read.
func readOperand(t *data.Table, rows []int, j int, change studyfile.Change) (data.Value, string, error) {
	column, text := t.Columns[j], change.Operand.Text
	switch {
	case column.Kind == data.Text && change.Operation != studyfile.Set:
		return refuseChange(change, column.Name+" holds text, not numbers", "use set, or choose another column")
	case column.Kind == data.Text:
		value, err := readCell(column, change.Operand)
		return value, "", err
	case change.Operation == studyfile.Scale:
		return readFactor(change)
	case change.Operation == studyfile.Set && studyfile.IsRise(text):
		return refuseChange(change, fmt.Sprintf("set: %s would not raise %s but replace it", text, column.Name),
			fmt.Sprintf("write scale: %s for a rise, or give set the new value", text))
	case !studyfile.IsPercentage(text):
		own := slices.IndexFunc(t.Columns, func(c data.Column) bool { return c.RowUnit })
		number, written := cutOperand(column, change)
		if _, basis := unit.CutBasis(number + " " + written); basis != "" && own >= 0 && len(rows) > 0 {
			change.Operand.Text = strings.TrimSpace(number + " " + written)
			return readForRows(t, rows, own, column, change)
		}
		return readAmount(column, change)
	}
	value, err := readCell(column, change.Operand)
	switch {
	case err == nil && (column.Kind == data.Share || column.Unit == "%"):
		return value, "", nil
	case column.Kind == data.Share:
		return value, "", err
	case err == nil && mayHoldShares(t, rows, j):
		const note = "For %s, %s: %s is taken as the number %v. For a change in proportion, use scale."
		return value, fmt.Sprintf(note, column.Name, change.Operation, text, value.Number), nil
	case change.Operation == studyfile.Add && !strings.HasPrefix(text, "-"):
		text = "+" + strings.TrimPrefix(text, "+")
	}
	return refuseChange(change,
		fmt.Sprintf("%s: %s is a percentage, but %s holds amounts", change.Operation, change.Operand.Text, column.Name),
		fmt.Sprintf("write scale: %s for a change in proportion, or give an amount", text))
}

// mayHoldShares reports whether the cells could be parts of one, in a table that does not say
// which of its columns are.
func mayHoldShares(t *data.Table, rows []int, j int) bool {
	return t.Columns[j].Unit == "" &&
		!slices.ContainsFunc(t.Columns, func(c data.Column) bool { return c.Kind == data.Share }) &&
		!slices.ContainsFunc(rows, func(i int) bool { return t.Rows[i][j].Number.Abs().Cmp(one) > 0 })
}

// cutOperand returns an operand's number and unit: its own, or else that in a name such as "Time (h)".
func cutOperand(column data.Column, change studyfile.Change) (number, written string) {
	number, written = studyfile.CutUnit(change.Operand.Text)
	named := studyfile.UnitAfter(change.Column.Text, column.Name)
	if written == "" && column.Unit != "" && data.Key(named) != data.Key(column.Unit) && change.Operand.IsNumber() {
		written = named
	}
	return number, written
}

// readAmount converts an operand such as "2 h" to the column's unit.
func readAmount(column data.Column, change studyfile.Change) (data.Value, string, error) {
	cell, written := change.Operand, ""
	cell.Text, written = cutOperand(column, change)
	if written == "" || column.Kind == data.Share {
		value, err := readCell(column, change.Operand)
		return value, "", err
	}
	value, err := readCell(data.Column{Name: column.Name, Kind: data.Number}, cell)
	if err != nil {
		return value, "", err
	}
	number, note, err := studyfile.Convert(value.Number, written, column.Name, column.Unit, change.Place)
	value = data.NumberValue(number)
	value.Place = cell.Place
	return value, note, err
}

// readForRows converts an operand such as "210 EUR/MWh" to the unit that the rows have in column own.
func readForRows(
	t *data.Table, rows []int, own int, column data.Column, change studyfile.Change,
) (data.Value, string, error) {
	rowUnit := t.Rows[rows[0]][own].Text
	if slices.ContainsFunc(rows, func(i int) bool { return t.Rows[i][own].Text != rowUnit }) {
		return refuseChange(change, change.Operand.Text+" is for one unit, but the rows that the change selects have several",
			"select rows of one unit with where")
	}
	values, notes := data.ReadMeasures([]data.Column{column, t.Columns[own]},
		[][]data.Cell{{change.Operand}, {{Text: rowUnit}}})
	value := values[0][0]
	switch {
	case value.Fault != nil:
		return value, "", data.Faults{*value.Fault}
	case notes == nil:
		return value, "", nil
	}
	return value, fmt.Sprintf("For %s, %s is taken as %s.", column.Name, change.Operand.Text,
		strings.TrimSpace(value.Text+" "+column.Unit)), nil
}

// withNamedPercent moves the sign from a column such as "Minimum (%)" to a bare operand, unless the
// table's own header has it.
func withNamedPercent(column data.Column, change studyfile.Change) studyfile.Change {
	_, written := studyfile.CutUnit(change.Operand.Text)
	if change.Operation != studyfile.Scale && written == "" && change.Operand.IsNumber() && column.Unit == "" &&
		column.Kind != data.Number && studyfile.UnitAfter(change.Column.Text, column.Name) == "%" {
		change.Operand.Text += "%"
	}
	return change
}

// readFactor reads 1.2, 120% and +20% alike.
func readFactor(change studyfile.Change) (data.Value, string, error) {
	text := change.Operand.Text
	_, written := studyfile.CutUnit(text)
	percentage := studyfile.IsPercentage(text)
	if written != "" && !percentage {
		return refuseChange(change, "scale: "+text+" has a unit", "give a factor such as 1.2, or use add or set")
	}
	factor, err := readCell(data.Column{Name: "scale", Kind: data.Number}, change.Operand)
	n, plus := factor.Number, strings.HasPrefix(text, "+")
	small := n.Sign() != 0 && n.Abs().Cmp(one) < 0
	switch signed := plus || n.Sign() < 0; {
	case err != nil:
		return factor, "", err
	case percentage && n.Cmp(one.Neg()) < 0:
		return refuseChange(change, "scale: "+text+" takes away more than there is", "give a factor such as 0.8, or -20%")
	case percentage && signed:
		factor.Number = one.Add(n)
		return factor, fmt.Sprintf("The change scale: %s multiplies by %v.", text, factor.Number), nil
	case plus && small:
		return refuseChange(change, fmt.Sprintf("scale: %s may mean the factor %v or %v", text, n, one.Add(n)),
			"write the factor without a sign")
	case signed && small, percentage && small:
		const note = "The change scale: %s multiplies by %v. For a change by that much, write scale: %+g%%."
		return factor, fmt.Sprintf(note, text, n, n.Mul(model.Int(100)).Float64()), nil
	}
	return factor, "", nil
}
