// Package template writes formatted workbooks for people to fill in.
package template

import (
	"maps"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/setting"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/engine/model"
)

// IllustrativeRemark is the line that marks a template's example data.
const IllustrativeRemark = "Illustrative, model-made data: replace it with your own."

// Template is a sheet for people to fill in.
type Template struct {
	Name string
	// Remarks stand above the rows, one to a line.
	Remarks []string
	Rows    [][]Entry
	// The first HeaderRows rows and HeaderColumns columns are set off and stay in view.
	HeaderRows, HeaderColumns int
	// extendable carries the last row's formats and checks on into the empty rows below.
	extendable bool
}

// Entry is a cell of a template.
type Entry struct {
	// Value is a string, a [model.Number] or nil. A string is never taken for a formula.
	Value any
	// Format is an Excel number format, such as "0.0%".
	Format string
	// Note appears when the cell is selected.
	Note string
	// Grey marks a cell that is to stay empty.
	Grey bool
	// Choices are offered as a drop-down list.
	Choices []string
	// Between, if it holds two numbers, admits only numbers from the first to the second.
	// They may be infinite.
	Between []model.Number
	// Across and Down are the size of the merged range that begins here. 0 counts as 1.
	Across, Down int
}

// TableTemplate lays out a table under its name, with checks and number formats by the kind of each column.
func TableTemplate(t *tabular.Table, remarks ...string) Template {
	rows := make([][]Entry, 1+len(t.Rows))
	for j, column := range t.Columns {
		header := column.Name
		if column.Unit != "" {
			header += " (" + column.Unit + ")"
		}
		rows[0] = append(rows[0], Entry{Value: header, Note: column.Note})
		blank := blankEntry(t, j)
		for i, row := range t.Rows {
			entry := blank
			if v := row[j]; !v.Blank && tabular.Numeric(column.Kind) {
				entry.Value = v.Number
			} else if !v.Blank {
				entry.Value = v.Text
			}
			rows[1+i] = append(rows[1+i], entry)
		}
	}
	return Template{Name: t.Name, Remarks: remarks, Rows: rows, HeaderRows: 1, extendable: true}
}

func blankEntry(t *tabular.Table, j int) Entry {
	column := t.Columns[j]
	entry := Entry{Choices: column.Choices}
	if !tabular.Numeric(column.Kind) {
		entry.Format = "@" // or Excel turns a name such as 1-2 into a date
		return entry
	}
	decimals, large := 0, false
	for _, row := range t.Rows {
		places, _ := row[j].Number.Decimals()
		decimals, large = max(decimals, places), large || row[j].Number.Abs().Cmp(model.Int(1000)) >= 0
	}
	entry.Between = []model.Number{model.Inf(-1), model.Inf(1)}
	switch {
	case column.Kind == tabular.Share:
		entry.Format, entry.Between = "0"+decimalPlaces(max(1, decimals-2))+"%", []model.Number{{}, model.Int(1)}
	case large: // small numbers keep the general format, which hides no decimals that get typed later
		entry.Format = "#,##0" + decimalPlaces(decimals)
	}
	return entry
}

func decimalPlaces(count int) string {
	if count == 0 {
		return ""
	}
	return "." + strings.Repeat("0", min(count, 10))
}

// SettingsTemplate is described at data.SettingsTemplate.
func SettingsTemplate(settings setting.Settings, meanings map[string]string) Template {
	var unset setting.Settings
	for _, name := range slices.Sorted(maps.Keys(meanings)) {
		if !slices.ContainsFunc(settings, func(s setting.Setting) bool { return s.Name == name }) {
			unset = append(unset, setting.Setting{Name: name})
		}
	}
	rows := [][]Entry{{{Value: "Name"}, {Value: "Value"}, {Value: "Meaning"}}}
	for _, s := range slices.Concat(settings, unset) {
		var value any = s.Text()
		if len(s.Values) == 1 {
			value = setting.Plain(s.Values[0])
		}
		rows = append(rows, []Entry{{Value: s.Name}, {Value: value}, {Value: meanings[s.Name]}})
	}
	return Template{Name: "Settings", Rows: rows, HeaderRows: 1}
}
