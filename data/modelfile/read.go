// Package modelfile reads linear models with several objectives from the file formats of the
// field, and writes them for other solvers. A file's ending names its format: .mop, .mps, .lp,
// .vlp, .mof.json or .zpl, each also with .gz.
package modelfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/data/modelfile/internal/lp"
	"github.com/ecofront/ecofront/data/modelfile/internal/mof"
	"github.com/ecofront/ecofront/data/modelfile/internal/mps"
	"github.com/ecofront/ecofront/data/modelfile/internal/vlp"
	"github.com/ecofront/ecofront/engine/model"
)

// Input is what reading a model file gives.
type Input struct {
	Model *model.Model
	// Warnings tell where the file was read in a way that its author may not expect.
	Warnings []string
}

var endings = []string{".mop", ".mps", ".lp", ".vlp", ".mof.json", ".zpl"}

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
	case ".mop", ".mps":
		d = mps.Read(path, text, mpsForm(ending))
		export.Restore(d, text, "*")
	case ".lp":
		d = lp.Read(path, text)
		export.Restore(d, text, `\`)
	case ".vlp":
		d = vlp.Read(path, text)
	case ".mof.json":
		d = mof.Read(path, text)
	default:
		d = draft.New(path)
		d.Unsupported(ending)
	}
	return d
}

func mpsForm(ending string) mps.Form {
	if ending == ".mop" {
		return mps.PolySCIP
	}
	return mps.Solver
}

// load returns the text of a file and records its checksum.
func (in *Input) load(path string) (string, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	// Browsers unpack a download and keep its name, so the content decides.
	if bytes.HasPrefix(content, []byte{0x1f, 0x8b}) {
		if content, err = unzip(content); err != nil {
			return "", refuse(path, "the gzip archive is damaged or cut short ("+err.Error()+")", "copy or pack the file again")
		}
		if len(content) > data.MaxFileSize {
			return "", refuse(path, fmt.Sprintf("the file unpacks to more than %d MB", data.MaxFileSize>>20), "make the model smaller")
		}
	}
	text, err := data.DecodeText(content)
	if err != nil {
		return "", refuse(path, err.Error(), "save it as plain text; of archives, only gzip is read")
	}
	if strings.TrimSpace(text) == "" {
		return "", refuse(path, "the file is empty", "save or copy it again")
	}
	return text, nil
}

// unzip unpacks at most one byte more than a file may have.
func unzip(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, data.MaxFileSize+1))
}

func refuse(path, cause, mend string) error {
	return data.Faults{{Place: data.Place{File: path}, Cause: cause, Mend: mend}}
}
