package data

import (
	"io"

	"github.com/ecofront/ecofront/data/internal/output"
	"github.com/ecofront/ecofront/data/internal/template"
)

// IllustrativeRemark is the line that marks a template's example data.
const IllustrativeRemark = template.IllustrativeRemark

type (
	// Template is a sheet for people to fill in.
	Template = template.Template
	// Entry is a cell of a template.
	Entry = template.Entry
	// Output is a file to be written.
	Output = output.Output
)

// TableTemplate lays out a table under its name, with checks and number formats by the kind of each column.
func TableTemplate(t *Table, remarks ...string) Template {
	return template.TableTemplate(t, remarks...)
}

// SettingsTemplate lays out the sheet that [SettingsSheet] reads. meanings explains the settings by
// name; one that it explains and settings lacks gets a row with no value.
func SettingsTemplate(settings Settings, meanings map[string]string) Template {
	return template.SettingsTemplate(settings, meanings)
}

// WriteWorkbook writes the templates as the sheets of an .xlsx workbook.
func WriteWorkbook(w io.Writer, templates ...Template) error {
	return template.WriteWorkbook(w, templates...)
}

// ReplaceFiles writes the outputs, making their folders as needed. It first writes all of them under
// temporary names, so that a failure in writing leaves every earlier file as it was. It then
// puts each in place in one step; one that cannot be replaced does not hold up the others.
func ReplaceFiles(outputs ...Output) error { return output.ReplaceFiles(outputs...) }

// CreateFiles is like [ReplaceFiles], but writes all outputs or none and overwrites nothing.
// It returns [Faults] if some exist.
func CreateFiles(outputs ...Output) error { return output.CreateFiles(outputs...) }
