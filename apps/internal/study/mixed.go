package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// A column that may mix amounts and percentages, as a factory's Demand does, is kept as text.
// A change calculates with each cell in the cell's own form.

// readMixed reads "1500" or "30%", and leaves the percentage as 30.
func readMixed(text string) (n model.Number, percentage, ok bool) {
	digits, percentage := strings.CutSuffix(text, "%")
	n, err := model.Parse(strings.TrimSpace(digits))
	return n, percentage, err == nil
}

// isMixed reports whether a change would calculate with such a column.
func isMixed(t *data.Table, j int, change studyfile.Change) bool {
	isWord := func(row []data.Value) bool {
		_, _, ok := readMixed(row[j].Text)
		return !ok && !row[j].Blank
	}
	return t.Columns[j].Kind == data.Text && change.Operation != studyfile.Set && !slices.ContainsFunc(t.Rows, isWord)
}

func (log *changeLog) readMixedOperand(
	t *data.Table, rows []int, j int, change studyfile.Change,
) (data.Value, string, error) {
	if change.Operation == studyfile.Scale {
		return readFactor(change)
	}
	name := t.Columns[j].Name
	operand, err := readCell(data.Column{Name: name, Kind: data.Number}, change.Operand)
	if err != nil {
		return operand, "", err
	}
	inPercent := studyfile.IsPercentage(change.Operand.Text)
	for _, i := range rows {
		cell := t.Rows[i][j]
		if _, percentage, _ := readMixed(cell.Text); !cell.Blank && percentage != inPercent {
			return refuseChange(change,
				fmt.Sprintf("%s cannot be added to the %s of %s, which is %s",
					change.Operand.Text, name, log.rowLabel(t, i, j), cell.Text),
				"write both as percentages or both as amounts, or use scale or set")
		}
	}
	if inPercent {
		operand.Number = operand.Number.Mul(model.Int(100))
	}
	return operand, "", nil
}

func changedMixed(old data.Value, operation studyfile.Operation, operand data.Value) data.Value {
	n, percentage, _ := readMixed(old.Text)
	value := data.TextValue(changed(data.NumberValue(n), operation, operand).Text)
	if percentage {
		value.Text += "%"
	}
	value.Place = operand.Place
	return value
}
