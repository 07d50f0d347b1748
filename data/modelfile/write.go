package modelfile

import (
	"bytes"
	"compress/gzip"
	"path/filepath"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/data/owned"
	"github.com/ecofront/ecofront/engine/model"
)

// Write replaces the file at path, atomically, with m in the format that the ending names: .mop
// for PolySCIP, or .mps or .lp for CPLEX and Gurobi, each also with .gz. [Read] gives back a model
// with the same front. The warnings name objectives whose values other solvers will report
// multiplied by a factor. A file at path that Write did not make, or that was changed since, is
// kept under another name, with a warning too.
func Write(path string, m *model.Model) (warnings []string, err error) {
	f := formatOf(path)
	if f.write == nil {
		_, endings := Endings()
		last := len(endings) - 1
		return nil, refuse(path, "a model cannot be written in this format",
			"end the name in "+strings.Join(endings[:last], ", ")+" or "+endings[last])
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	plain, err := export.Prepare(m, f.rules)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	f.write(&text, plain)
	file := owned.File{Name: filepath.Base(path), Content: text.Bytes()}
	if strings.HasSuffix(strings.ToLower(path), ".gz") {
		var packed bytes.Buffer
		packer := gzip.NewWriter(&packed)
		_, _ = packer.Write(file.Content) // a buffer takes everything
		_ = packer.Close()
		file.Content = packed.Bytes()
	}
	kept, err := owned.Folder(filepath.Dir(path)).Replace(file)
	return append(plain.Warnings, kept...), err
}
