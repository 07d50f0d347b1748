package modelfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/data/modelfile/internal/lp"
	"github.com/ecofront/ecofront/data/modelfile/internal/mps"
	"github.com/ecofront/ecofront/data/owned"
	"github.com/ecofront/ecofront/engine/model"
)

// Write replaces the file at path, atomically, with m in the format that the ending names: .mop
// for PolySCIP, or .mps or .lp for CPLEX and Gurobi, each also with .gz. [Read] gives back a model
// with the same front. The warnings name objectives whose values other solvers will report
// multiplied by a factor. A file at path that Write did not make, or that was changed since, is
// kept under another name, with a warning too.
func Write(path string, m *model.Model) (warnings []string, err error) {
	ending := format(path)
	if ending != ".mop" && ending != ".mps" && ending != ".lp" {
		return nil, refuse(path, "a model cannot be written in this format", "end the name in .mop, .mps or .lp")
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	plain, err := export.Prepare(m, export.Rules{Ranges: ending != ".lp", MixedSenses: ending != ".mop"})
	if err != nil {
		return nil, err
	}
	write := func(w io.Writer) error {
		if ending == ".lp" {
			return lp.Write(w, plain)
		}
		return mps.Write(w, plain, mpsForm(ending))
	}
	if strings.HasSuffix(strings.ToLower(path), ".gz") {
		write = zipped(write)
	}
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return nil, err
	}
	kept, err := owned.Folder(filepath.Dir(path)).Replace(owned.File{Name: filepath.Base(path), Content: content.Bytes()})
	return append(plain.Warnings, kept...), err
}

func zipped(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		return errors.Join(write(packer), packer.Close())
	}
}
