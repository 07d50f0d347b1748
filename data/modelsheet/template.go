package modelsheet

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// Templates lays out the tables that [Tables] returns as a Model sheet to edit, with remarks above it.
// It returns nothing for other tables.
func Templates(tables []*data.Table, remarks ...string) []data.Template {
	lines, variables, err := pick(tables)
	if err != nil {
		return nil
	}
	header := []data.Entry{{Value: "Name",
		Note: "One row for each objective and constraint. An objective's name may end in a unit: cost (EUR)."}}
	for _, v := range variables.Rows {
		header = append(header, data.Entry{Value: v[nameColumn].Text,
			Note: "One column for each variable. Its value is what EcoFront decides."})
	}
	rows := [][]data.Entry{append(header,
		data.Entry{Value: "Relation", Note: "min or max makes the row an objective; <=, >= or = makes it a constraint."},
		data.Entry{Value: "Limit", Note: "The number with which a constraint's sum is compared."})}
	for _, line := range lines.Rows {
		rows = append(rows, lineEntries(line))
	}
	rows = append(rows,
		variableEntries(variables, typeRow, typeColumn,
			"integer for whole numbers, binary for yes or no, continuous for any amount."),
		variableEntries(variables, lowerRow, lowerColumn,
			"The least value of each variable. Blank means 0; write -inf for none."),
		variableEntries(variables, upperRow, upperColumn, "The greatest value of each variable. Blank means none."))
	remarks = append(slices.Clip(remarks),
		"A column for each variable; a row for each objective (min or max) and each constraint.",
		"A cell says how much one unit of its variable adds to its row. Insert rows and columns as you need.")
	return []data.Template{{Name: modelTable, Remarks: remarks, Rows: rows, HeaderRows: 1, HeaderColumns: 1}}
}

func numberEntry(v data.Value) data.Entry {
	entry := data.Entry{Between: []model.Number{model.Inf(-1), model.Inf(1)}}
	if !v.Blank {
		entry.Value = v.Number
	}
	return entry
}

func lineEntries(line []data.Value) []data.Entry {
	name := line[nameColumn].Text
	if !line[unitColumn].Blank {
		name += " (" + line[unitColumn].Text + ")"
	}
	row := []data.Entry{{Value: name}}
	for _, v := range line[firstVariable:] {
		row = append(row, numberEntry(v))
	}
	limit := numberEntry(line[rightSideColumn])
	limit.Grey = relations.of(line[relationColumn].Text).isSense()
	return append(row, data.Entry{Value: line[relationColumn].Text, Choices: relationNames}, limit)
}

func variableEntries(variables *data.Table, label meaning, column int, note string) []data.Entry {
	row := []data.Entry{{Value: string(label), Note: note}}
	for _, v := range variables.Rows {
		var entry data.Entry
		switch value := v[column]; {
		case column == typeColumn:
			entry = data.Entry{Value: value.Text, Choices: typeNames}
		case !value.Blank:
			entry.Value = value.Number
		case column == lowerColumn:
			entry.Value = "-inf"
		}
		row = append(row, entry)
	}
	return append(row, data.Entry{Grey: true}, data.Entry{Grey: true})
}
