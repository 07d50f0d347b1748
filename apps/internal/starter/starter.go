// Package starter writes a new study: a study file, a workbook to edit, and the JSON Schema with
// which an editor completes the study file.
package starter

import (
	_ "embed"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/examples"
)

// The names of the workbook and the schema, which the study file's templates also have.
const (
	WorkbookName = "data.xlsx"
	schemaName   = "study.schema.json"
)

//go:embed study.tmpl
var studyTemplates string

// contents is what a new study is made of.
type contents struct {
	Model, Title string
	Illustrative bool
	sheets       []data.Template
	// template names that of the study file.
	template string
	// parameters and objectives are those that the Settings sheet states.
	parameters data.Settings
	objectives []string
}

// Write writes a study of the named kind into the folder, and overwrites nothing. The workbook is
// an example or, if from names a file, a blank one for the options in that file.
func Write(kindName, folder, from string) error {
	i, err := study.FindName("kind of model", data.Cell{Text: kindName}, Kinds())
	if err != nil {
		return err
	}
	k := kinds[i]
	c := contents{Model: k.model.Name, template: k.name, Title: study.Name(folder)}
	if from == "" {
		err = c.fillFromExample(k)
	} else {
		c.sheets, err = blankSheets(k, from)
	}
	if err != nil {
		return err
	}
	c.sheets = append(c.sheets, c.settingsSheet(k))
	outputs := []data.Output{
		{Path: filepath.Join(folder, study.FileName), Write: c.writeStudyFile},
		{Path: filepath.Join(folder, WorkbookName), Write: func(w io.Writer) error { return data.WriteWorkbook(w, c.sheets...) }},
	}
	// A schema left by an earlier study in this folder is no reason to refuse.
	if _, err := os.Lstat(filepath.Join(folder, schemaName)); err != nil {
		outputs = append(outputs, data.Output{Path: filepath.Join(folder, schemaName), Write: writeSchema})
	}
	return data.CreateFiles(outputs...)
}

func (c *contents) fillFromExample(k kind) error {
	example, err := study.Open(study.Request{Path: k.example, Files: examples.Studies})
	if err != nil {
		return err
	}
	c.Title, c.Illustrative = example.Spec.Title, true
	if k.needsSettings {
		c.parameters = example.Spec.Parameters
		for _, o := range example.Spec.Objectives {
			c.objectives = append(c.objectives, o.Name.Text)
		}
	}
	c.sheets, err = k.templates(example.Tables, data.IllustrativeRemark)
	return err
}

func blankSheets(k kind, from string) ([]data.Template, error) {
	if k.blank == nil {
		return nil, data.Faults{{Place: data.Place{Flag: "--from"}, Cause: "it lays out a rating matrix, which only a scenario study has", Mend: "leave it out"}}
	}
	input, err := data.Read(from)
	if err != nil {
		return nil, err
	}
	return k.blank(input.Sheets)
}

// settingsSheet lets the workbook run alone. Parameters that it can do without are left blank, since
// the study file's would override them.
func (c *contents) settingsSheet(k kind) data.Template {
	settings := data.Settings{}.With("title", c.Title)
	meanings := map[string]string{
		"title":      "the title of the reports; what " + study.FileName + " says comes before anything on this sheet",
		"objectives": "the objectives in order, separated by commas",
		"limits":     "limits on objectives, such as NAME <= 100, separated by semicolons",
	}
	if c.Illustrative {
		settings = settings.With("illustrative", true)
		meanings["illustrative"] = "the reports say that the data is made up; write false once it is your own"
	}
	for _, p := range k.model.Parameters {
		stated, _ := c.parameters.Get(p.Name)
		settings, meanings[p.Name] = settings.With(p.Name, stated.Text()), p.Help
	}
	if c.objectives != nil {
		settings = settings.With("objectives", strings.Join(c.objectives, ", "))
	}
	return data.SettingsTemplate(settings, meanings)
}

func (c *contents) writeStudyFile(w io.Writer) error {
	return template.Must(template.New("").Parse(studyTemplates)).ExecuteTemplate(w, c.template, c)
}

func writeSchema(w io.Writer) error {
	text, err := schema()
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}
