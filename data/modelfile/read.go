// Package modelfile reads linear models with several objectives from the file formats of the
// field, and writes them for other solvers. A file's ending names its format: .mop, .mps, .lp,
// .rew, .rlp, .vlp, .mof.json or .zpl, each also with .gz.
package modelfile

import (
	"path/filepath"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/data/modelfile/internal/lp"
	"github.com/ecofront/ecofront/data/modelfile/internal/mof"
	"github.com/ecofront/ecofront/data/modelfile/internal/mps"
	"github.com/ecofront/ecofront/data/modelfile/internal/vlp"
	"github.com/ecofront/ecofront/data/modelfile/internal/zimpl"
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

var endings = []string{".mop", ".mps", ".lp", ".rew", ".rlp", ".vlp", ".mof.json", ".zpl"}

var commentMarks = map[string]string{
	".mop": "*", ".mps": "*", ".rew": "*", ".lp": `\`, ".rlp": `\`, ".vlp": "c", ".zpl": "#",
}

// format returns the ending of path without .gz, or "" if it is no model file's.
func format(path string) string {
	name := strings.TrimSuffix(strings.ToLower(path), ".gz")
	for _, ending := range endings {
		if strings.HasSuffix(name, ending) {
			return ending
		}
	}
	return ""
}

// Is reports whether path has the ending of a model file.
func Is(path string) bool { return format(path) != "" }

// Read reads the model file at path. If the file is at fault, the error is a [data.Faults].
func Read(path string) (Input, error) {
	if !Is(path) {
		return Input{}, refuse(path, "this is not the name of a model file", "end it in one of "+strings.Join(endings, ", "))
	}
	var in Input
	text, err := in.load(path)
	if err != nil {
		return Input{}, err
	}
	d := in.parse(path, text)
	if in.Model, err = d.Finish(); err != nil {
		return Input{}, err
	}
	if in.Warnings = d.Warnings; in.Model.Name == "" {
		name := filepath.Base(path)
		if strings.EqualFold(filepath.Ext(name), ".gz") {
			name = name[:len(name)-len(".gz")]
		}
		in.Model.Name = name[:max(0, len(name)-len(format(path)))]
	}
	return in, nil
}

func (in *Input) parse(path, text string) (d *draft.Draft) {
	switch ending := format(path); ending {
	case ".mop", ".mps", ".rew":
		d = mps.Read(path, text, mpsForm(ending))
		export.Restore(d, text, commentMarks[ending])
	case ".lp", ".rlp":
		d = lp.Read(path, text)
		export.Restore(d, text, commentMarks[ending])
	case ".vlp":
		d = vlp.Read(path, text)
	case ".mof.json":
		d = mof.Read(path, text)
	default:
		d = zimpl.Read(path, text, in.opener(filepath.Dir(path)))
	}
	return d
}

func mpsForm(ending string) mps.Form {
	if ending == ".mop" {
		return mps.PolySCIP
	}
	return mps.Solver
}

func refuse(path, cause, mend string) error {
	return data.Faults{{Place: data.Place{File: path}, Cause: cause, Mend: mend}}
}
