// Package owned writes files without losing any. It replaces or removes only what it wrote itself
// and nobody has changed since. Any other file in the way is kept under another name.
package owned

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ecofront/ecofront/data"
)

// Folder is the path of a folder. A hidden file in it records what was written there. Calls on one
// folder take turns, also between processes.
type Folder string

// File is a file to be written.
type File struct {
	// Name is relative to the folder.
	Name    string
	Content []byte
	// Earlier is the [Checksum] of what the caller knows that it wrote under this name before the
	// folder had a record. It may be empty.
	Earlier string
}

func (f Folder) path(name string) string { return filepath.Join(string(f), name) }

// Replace writes the files as [data.ReplaceFiles] does, and clears away what a killed run left of
// their temporary files. The notes name each file that was in the way and has been kept; they
// also count beside an error.
func (f Folder) Replace(files ...File) (notes []string, err error) {
	r := openRecord(f)
	defer r.close()
	var outputs []data.Output
	var moves []*move
	var failures []error
	sums := map[string]string{}
	for _, file := range files {
		sum := Checksum(file.Content)
		m, err := r.makeRoom(file.Name, sum, file.Earlier)
		if err != nil {
			failures = append(failures, err)
			continue
		}
		if m != nil {
			moves = append(moves, m)
		}
		sums[file.Name] = sum
		outputs = append(outputs, output(f.path(file.Name), file.Content))
	}
	// The record now admits the old and the new content, and so holds wherever the run is killed.
	r.save()
	r.clearTemporaryFiles()
	err = data.ReplaceFiles(outputs...)
	for _, m := range moves {
		notes = append(notes, m.finish()...)
	}
	for name, sum := range sums {
		if err != nil {
			sum = checksumOfFile(f.path(name))
		}
		r.settle(name, sum)
	}
	return notes, errors.Join(append(failures, err)...)
}

func output(path string, content []byte) data.Output {
	return data.Output{Path: path, Write: func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

// Probe makes the folder and finds out whether files can be written to it. It clears away the
// temporary files of a killed run.
func (f Folder) Probe() error {
	r := openRecord(f)
	defer r.close()
	r.clearTemporaryFiles()
	probe := f.path(probeName)
	if err := data.ReplaceFiles(output(probe, []byte{0})); err != nil {
		return errors.New(strings.ReplaceAll(err.Error(), probe, "to "+string(f)))
	}
	return os.Remove(probe)
}

// Owns reports whether the named file is as it was written.
func (f Folder) Owns(name string) bool {
	r := openRecord(f)
	defer r.close()
	return r.admits(name, checksumOfFile(f.path(name)))
}

// Remove removes the named file if it is as it was written, and otherwise leaves it.
func (f Folder) Remove(name string) error {
	r := openRecord(f)
	defer r.close()
	if !r.admits(name, checksumOfFile(f.path(name))) {
		return nil
	}
	return os.Remove(f.path(name))
}

// Adopt records the named file as written, for one that has grown line by line.
func (f Folder) Adopt(name string) {
	r := openRecord(f)
	defer r.close()
	if sum := checksumOfFile(f.path(name)); sum != "" {
		r.Files[filepath.ToSlash(name)] = []string{sum}
	}
}

// move is a file that was put out of the way.
type move struct {
	from, to string
	mode     fs.FileMode
	// changed is set for a file that was once written here.
	changed bool
}

// makeRoom enters the coming checksum of a file, and moves away what has its name and would be lost.
func (r *record) makeRoom(name, coming, earlier string) (*move, error) {
	path, key := r.folder.path(name), filepath.ToSlash(name)
	info, err := os.Lstat(path)
	if err != nil || info.IsDir() { // writing will say what is wrong, if anything
		r.Files[key] = []string{coming}
		return nil, nil //nolint:nilerr // a file that cannot be seen cannot be moved aside
	}
	present := checksumOfFile(path)
	if present != "" && (present == coming || present == earlier || r.admits(name, present)) {
		r.Files[key] = []string{present, coming}
		return nil, nil
	}
	m := &move{from: path, to: freeName(path), mode: info.Mode(), changed: len(r.Files[key]) > 0 || earlier != ""}
	if err := os.Rename(m.from, m.to); err != nil {
		return nil, fmt.Errorf("cannot write %s: the file there may hold your work and cannot be moved aside (%w); "+
			"close it if it is open in a program such as Excel, or write to another place", path, errors.Unwrap(err))
	}
	r.Files[key] = []string{coming}
	return m, nil
}

// freeName returns report.kept-1.pdf for report.pdf, or the next number that is free. The ending
// stays, so that the file still opens.
func freeName(path string) string {
	ending := filepath.Ext(path)
	if strings.EqualFold(ending, ".gz") {
		ending = filepath.Ext(strings.TrimSuffix(path, ending)) + ending
	}
	for n := 1; ; n++ {
		name := fmt.Sprintf("%s.kept-%d%s", strings.TrimSuffix(path, ending), n, ending)
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}

// finish puts the file back if nothing has taken its place, and otherwise says where it is.
func (m *move) finish() (notes []string) {
	if _, err := os.Lstat(m.from); err != nil && os.Rename(m.to, m.from) == nil {
		return nil
	}
	if m.mode.IsRegular() {
		// A private report stays private. Some file systems have no permissions to set.
		_ = os.Chmod(m.from, m.mode.Perm()|0o200)
	}
	reason := "EcoFront has no record of having written it"
	if m.changed {
		reason = "it was changed after EcoFront wrote it"
	}
	return []string{fmt.Sprintf("The earlier %s is kept as %s, because %s.", m.from, filepath.Base(m.to), reason)}
}
