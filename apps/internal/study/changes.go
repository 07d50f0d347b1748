package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/reports/result"
)

// changeLog has a record of each cell that changes touched, and notes on how they were read.
type changeLog struct {
	records []result.Change
	notes   []string
	// descriptive is that of the kind of model.
	descriptive map[string][]string
}

// applyChanges returns copies of the tables with the changes made in order, and what they did.
func applyChanges(
	tables []*data.Table, changes []studyfile.Change, descriptive map[string][]string,
) ([]*data.Table, changeLog, data.Faults) {
	if len(changes) == 0 {
		return tables, changeLog{}, nil
	}
	if len(tables) == 0 {
		return nil, changeLog{}, data.Faults{{
			Place: changes[0].Place, Cause: "a model file has no tables to change",
			Mend: "edit a copy of the file, or set limits",
		}}
	}
	tables = lists.Map(tables, (*data.Table).Clone)
	log := changeLog{descriptive: descriptive}
	var faults data.Faults
	for _, change := range changes {
		i, err := FindName("table", change.Table, tableNames(tables))
		if err == nil {
			err = log.apply(tables[i], change)
		}
		faults.Merge(err)
	}
	return tables, log, faults
}

func tableNames(tables []*data.Table) []string {
	return lists.Map(tables, func(t *data.Table) string { return t.Name })
}

func (log *changeLog) apply(t *data.Table, change studyfile.Change) error {
	var faults data.Faults
	rows, err := matchingRows(t, change)
	faults.Merge(err)
	j, err := findColumn(t, change.Column)
	faults.Merge(err)
	if err != nil {
		return faults
	}
	change = withNamedPercent(t.Columns[j], change)
	read, calculate := readOperand, changed
	if isMixed(t, j, change) {
		read, calculate = log.readMixedOperand, changedMixed
	}
	operand, note, err := read(t, rows, j, change)
	faults.Merge(err)
	if len(faults) > 0 {
		return faults
	}
	log.notes = append(log.notes, note)
	var records []result.Change
	for _, i := range rows {
		old := t.Rows[i][j]
		if old.Fault != nil || old.Blank && change.Operation == studyfile.Scale {
			continue
		}
		record := result.Change{Table: t.Name, Row: i, Label: log.rowLabel(t, i, j), Column: t.Columns[j].Name, Old: old.Text}
		value := calculate(old, change.Operation, operand)
		switch {
		case old.Blank && change.Operation == studyfile.Add:
			faults.Add(change.Place, fmt.Sprintf("%s of %s is empty, so there is nothing to add to", record.Column,
				record.Label), "use set for that row")
		case t.Columns[j].Kind == data.Whole && !value.Number.IsInt():
			faults.Add(change.Place, fmt.Sprintf("%s of %s would be %s, which is not a whole number", record.Column,
				record.Label, value.Text), "use set or add for that row")
		default:
			record.New, t.Rows[i][j] = value.Text, value
			records = append(records, record)
		}
	}
	if len(records)+len(faults)+len(t.Faults()) == 0 {
		faults.Add(change.Place, t.Columns[j].Name+" is empty in every row that the change selects", "use set to fill it in")
	}
	log.records = append(log.records, records...)
	return faults.Err()
}

func findColumn(t *data.Table, name data.Cell) (int, error) {
	if j := slices.Index(t.ColumnNames(), name.Text); j >= 0 {
		return j, nil
	}
	if j := t.Column(name.Text); j >= 0 {
		return j, nil
	}
	return FindName("column", name, t.ColumnNames())
}

// changed returns a cell's new value. Its place is the change's, so that a fault in it names the change.
func changed(old data.Value, operation studyfile.Operation, operand data.Value) data.Value {
	value := operand
	switch operation {
	case studyfile.Scale:
		value = data.NumberValue(old.Number.Mul(operand.Number))
	case studyfile.Add:
		value = data.NumberValue(old.Number.Add(operand.Number))
	}
	if _, ends := value.Number.Decimals(); !ends {
		value.Text = value.Number.Rat().String()
	}
	value.Place = operand.Place
	return value
}

// rowLabel names a row by its texts and the whole numbers between them, such as its step. It leaves
// out the column that changes, and those that describe a row without naming it.
func (log *changeLog) rowLabel(t *data.Table, row, changing int) string {
	var texts, numbers []string
	for j, v := range t.Rows[row] {
		switch column := t.Columns[j]; {
		case j == changing || v.Blank || slices.Contains(log.descriptive[t.Name], column.Name):
		case column.Kind == data.Whole:
			numbers = append(numbers, strings.ToLower(column.Name)+" "+v.Text)
		case column.Kind == data.Text:
			texts, numbers = append(append(texts, numbers...), v.Text), nil
		}
	}
	if texts == nil {
		return fmt.Sprint("row ", row+1)
	}
	return strings.Join(texts, ", ")
}
