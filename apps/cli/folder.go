package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/owned"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// previousName keeps an earlier run's result from when progress is first saved over it until a
// run has finished, so that a run that never does loses nothing.
const previousName = "result.previous.json"

// folder is where the reports of one study go.
type folder struct {
	*app
	path    string
	files   owned.Folder
	options reports.Options
	// created is set if the folder is new, saved once progress has been saved in it, and backedUp
	// if that moved an earlier result aside.
	created, saved, backedUp bool
}

// openFolder makes sure, before any work is done, that the reports can be written and would
// overwrite no input.
func (a *app) openFolder(path string, formats []reports.Format, inputs []string) (*folder, error) {
	f := &folder{app: a, path: path, files: owned.Folder(path), options: reports.Options{Formats: formats, Inputs: inputs}}
	info, err := os.Stat(path)
	f.created = err != nil
	if !f.created && !info.IsDir() {
		return nil, data.Faults{{Place: data.Place{File: path}, Cause: "this is a file, and the reports need a folder",
			Mend: "name another with --out"}}
	}
	if err := reports.Check(path, f.options); err != nil {
		return nil, err
	}
	return f, f.files.Probe()
}

func (f *folder) resultFile() string { return filepath.Join(f.path, study.ResultName) }

// replace writes one file, and reports whether that went well.
func (f *folder) replace(name string, content []byte) bool {
	kept, err := f.files.Replace(owned.File{Name: name, Content: content})
	f.Note(kept...)
	return err == nil
}

// copy writes one file of the folder under another name too, and reports whether that went well.
func (f *folder) copy(from, to string) bool {
	content, err := os.ReadFile(filepath.Join(f.path, from))
	return err == nil && f.replace(to, content)
}

// saveProgress writes result.json alone. A failure must not stop the search; if it lasts, it
// shows when the reports are written.
func (f *folder) saveProgress(r *result.Result) {
	// A result that is not EcoFront's own needs no backup, since it is kept for good.
	if !f.saved && !f.files.Owns(previousName) && f.files.Owns(study.ResultName) {
		f.backedUp = f.copy(study.ResultName, previousName)
		if !f.backedUp {
			return
		}
	}
	var text bytes.Buffer
	if result.Write(&text, r) == nil && f.replace(study.ResultName, text.Bytes()) {
		f.saved = true
	}
}

// These two tidy up after the outcome is settled, so their own failures change nothing.

func (f *folder) forgetPrevious() { _ = f.files.Remove(previousName) }

// abandon leaves the folder as it was if the input turned out to be wrong.
func (f *folder) abandon(reason error) {
	switch {
	case codeOfError(reason) != exitWrongInput:
	case f.backedUp:
		if f.copy(previousName, study.ResultName) {
			f.forgetPrevious()
		}
	case f.created:
		_ = f.files.Remove(study.ResultName)
		_ = os.Remove(f.path)
	}
}

// write writes the reports and says where they are.
func (f *folder) write(interrupts interrupts, r *result.Result, domains study.Domains) error {
	_ = f.Out.Flush() // the summary can be read in the meantime; a failure is reported at the end
	f.options.Domain = domains
	bar := terminal.StartProgress(f.Err, "writing the reports")
	written, err := await(interrupts.next(), 0,
		func() (reports.Written, error) { return reports.Write(f.path, r, f.options) })
	bar.Stop()
	if errors.Is(err, errStopped) {
		return fmt.Errorf("%w while writing the reports", err)
	}
	f.Note(written.Warnings...)
	if err == nil {
		f.Say("Reports in %s: %s", f.path, f.list(written.Files))
	}
	return err
}

var chartNoun = document.Noun{One: "chart", Many: "charts"}

func (f *folder) list(paths []string) string {
	var names []string
	for _, path := range paths {
		if filepath.Dir(path) == filepath.Clean(f.path) {
			names = append(names, filepath.Base(path))
		}
	}
	if charts := len(paths) - len(names); charts > 0 {
		names = append(names, chartNoun.Count(charts))
	}
	return document.Enumerate(names, len(names))
}

// rescue keeps a result whose reports could not be written, and returns the failure with where
// the result is. It tries the folder, then the temporary and the home folder, then standard output.
func (f *folder) rescue(r *result.Result, failure error) error {
	// Whatever went wrong, the input was not at fault.
	if !errors.Is(failure, errStopped) {
		failure = errors.New(failure.Error())
	}
	home, _ := os.UserHomeDir()
	name := fmt.Sprintf("ecofront-result-%s-%d.json", r.Created.Local().Format("20060102-150405"), os.Getpid())
	for _, dir := range slices.DeleteFunc([]string{f.path, os.TempDir(), home},
		func(dir string) bool { return dir == "" }) {
		path := filepath.Join(dir, name)
		if data.CreateFiles(data.Output{Path: path, Write: func(w io.Writer) error { return result.Write(w, r) }}) == nil {
			return fmt.Errorf("%w\nthe result is kept; write its reports with: ecofront report %s --out %s", failure,
				quoted(path), quoted(f.path))
		}
	}
	if err := result.Write(f.Out, r); err != nil {
		return errors.Join(failure, err)
	}
	return fmt.Errorf("%w\nno folder could take the result, so it is on standard output; save it for \"ecofront report\"",
		failure)
}
