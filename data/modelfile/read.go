// Package modelfile reads linear models with several objectives from the file formats of the
// field, and writes them for other solvers. A file's ending names its format: one of
// [Endings], with or without .gz.
package modelfile

import (
	"path/filepath"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// Input is what reading a model file gives.
type Input struct {
	Model *model.Model
	// Warnings tell where the file was read in a way that its author may not expect.
	Warnings []string
	// Files are the model file and the data files that it refers to.
	Files []data.File
}

// Read reads the model file at path. If the file is at fault, the error is a [data.Faults].
func Read(path string) (Input, error) {
	f := formatOf(path)
	if f.read == nil {
		endings, _ := Endings()
		return Input{}, refuse(path, "this is not the name of a model file", "end it in one of "+strings.Join(endings, ", "))
	}
	var in Input
	text, err := in.load(path)
	if err != nil {
		return Input{}, err
	}
	d := f.read(draft.Source{File: path, Text: text, Open: in.opener(filepath.Dir(path))})
	in.Model, err = d.Finish()
	if err != nil {
		return Input{}, err
	}
	in.Warnings = d.Warnings
	if in.Model.Name == "" {
		name := filepath.Base(path)
		if strings.EqualFold(filepath.Ext(name), ".gz") {
			name = name[:len(name)-len(".gz")]
		}
		in.Model.Name = name[:max(0, len(name)-len(f.ending))]
	}
	return in, nil
}

func refuse(path, cause, mend string) error {
	return fault.Refuse(fault.Place{File: path}, cause, mend)
}
