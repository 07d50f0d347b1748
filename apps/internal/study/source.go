package study

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/ecofront/ecofront/data"
)

// source is where a study's files come from.
type source interface {
	exists(path string) bool
	file(path string) ([]byte, data.File, error)
	tables(path string) (data.Input, error)
}

type disk struct{}

func (disk) exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (disk) file(path string) ([]byte, data.File, error) { return data.ReadFile(path) }

func (disk) tables(path string) (data.Input, error) { return data.Read(path) }

// bundle holds studies whose tables are CSV files.
type bundle struct{ files fs.FS }

func (b bundle) exists(name string) bool {
	_, err := fs.Stat(b.files, filepath.ToSlash(name))
	return err == nil
}

func (b bundle) file(name string) ([]byte, data.File, error) {
	content, err := fs.ReadFile(b.files, filepath.ToSlash(name))
	return content, data.File{Path: name, SHA256: fmt.Sprintf("%x", sha256.Sum256(content))}, err
}

func (b bundle) tables(name string) (data.Input, error) {
	var input data.Input
	names, err := fs.Glob(b.files, path.Join(filepath.ToSlash(name), "*.csv"))
	if err != nil {
		return input, err
	}
	if len(names) == 0 {
		names = []string{name}
	}
	for _, name := range names {
		content, file, err := b.file(name)
		if err != nil {
			return input, err
		}
		sheets, err := data.Parse(name, content)
		if err != nil {
			return input, err
		}
		input.Sheets, input.Files = append(input.Sheets, sheets...), append(input.Files, file)
	}
	return input, nil
}
