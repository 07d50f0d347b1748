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

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
)

// The names of the workbook and the schema, which the study file's template also has.
const (
	WorkbookName = "data.xlsx"
	schemaName   = "study.schema.json"
)

//go:embed study.tmpl
var studyTemplate string

// Starter is a study to start from, with its kind of model.
type Starter struct {
	kind.Starter
	Kind kind.Description
}

// All returns the starters of every kind of model.
func All() (all []Starter) {
	for _, k := range study.Kinds() {
		for _, s := range k.Starters {
			all = append(all, Starter{s, k})
		}
	}
	return all
}

// Names returns those that Write knows.
func Names() []string { return lists.Map(All(), func(s Starter) string { return s.Name }) }

// contents is what a new study is made of.
type contents struct {
	Starter
	Title        string
	Illustrative bool
	sheets       []data.Template
	// parameters and objectives are those that the Settings sheet states.
	parameters data.Settings
	objectives []string
}

// Write writes a study of the named kind into the folder, and overwrites nothing. The workbook is
// an example or, if blank names a file, a blank one for the options in that file.
func Write(kindName, folder string, blank Blank) error {
	i, err := study.FindName("kind of model", data.Cell{Text: kindName}, Names())
	if err != nil {
		return err
	}
	c := contents{Starter: All()[i], Title: study.Name(folder)}
	if blank == (Blank{}) {
		err = c.fillFromExample()
	} else {
		err = c.layOutBlank(blank)
	}
	if err != nil {
		return err
	}
	c.sheets = append(c.sheets, c.settingsSheet(), studyfile.UncertaintyTemplate())
	outputs := []data.Output{
		{Path: filepath.Join(folder, study.FileName), Write: c.writeStudyFile},
		{Path: filepath.Join(folder, WorkbookName),
			Write: func(w io.Writer) error { return data.WriteWorkbook(w, c.sheets...) }},
	}
	// A schema left by an earlier study in this folder is no reason to refuse.
	if _, err := os.Lstat(filepath.Join(folder, schemaName)); err != nil {
		outputs = append(outputs, data.Output{Path: filepath.Join(folder, schemaName), Write: writeSchema})
	}
	return data.CreateFiles(outputs...)
}

func (c *contents) fillFromExample() error {
	example, err := study.Open(study.Request{Path: c.Example.Folder, Files: c.Example.Files})
	if err != nil {
		return err
	}
	c.Title, c.Illustrative = example.Spec.Title, true
	if c.NeedsSettings {
		c.parameters = example.Spec.Parameters
		for _, o := range example.Spec.Objectives {
			c.objectives = append(c.objectives, o.Name.Text)
		}
	}
	c.sheets, err = c.Kind.Templates(example.Tables, data.IllustrativeRemark)
	return err
}

// settingsSheet lets the workbook run alone. Parameters that it can do without are left blank, since
// the study file's would override them.
func (c *contents) settingsSheet() data.Template {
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
	for _, p := range c.Kind.Parameters {
		stated, _ := c.parameters.Get(p.Name)
		settings, meanings[p.Name] = settings.With(p.Name, stated.Text()), p.Help
	}
	if c.objectives != nil {
		settings = settings.With("objectives", strings.Join(c.objectives, ", "))
	}
	return data.SettingsTemplate(settings, meanings)
}

func (c *contents) writeStudyFile(w io.Writer) error {
	return template.Must(template.New("").Parse(studyTemplate)).Execute(w, c)
}

func writeSchema(w io.Writer) error {
	text, err := studyfile.Schema(study.Kinds())
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}
