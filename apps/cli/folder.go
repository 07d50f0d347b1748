package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/data"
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
	options reports.Options
	// created is set if the folder is new, saved once progress has been saved in it, and backedUp
	// if that moved an earlier result aside.
	created, saved, backedUp bool
}

// openFolder makes sure, before any work is done, that the reports can be written and would
// overwrite no input.
func (a *app) openFolder(path string, formats []reports.Format, inputs []string) (*folder, error) {
	f := &folder{app: a, path: path, options: reports.Options{Formats: formats, Inputs: inputs}}
	info, err := os.Stat(path)
	if f.created = err != nil; !f.created && !info.IsDir() {
		return nil, data.Faults{{Place: data.Place{File: path}, Cause: "this is a file, and the reports need a folder", Mend: "name another with --out"}}
	}
	if err := reports.Check(path, f.options); err != nil {
		return nil, err
	}
	probe := filepath.Join(path, fmt.Sprint(".ecofront-", os.Getpid()))
	if err := data.ReplaceFiles(data.Output{Path: probe, Write: func(w io.Writer) error { _, err := w.Write([]byte{0}); return err }}); err != nil {
		return nil, errors.New(strings.ReplaceAll(err.Error(), probe, "to "+path))
	}
	return f, os.Remove(probe)
}

func (f *folder) resultFile() string   { return filepath.Join(f.path, study.ResultName) }
func (f *folder) previousFile() string { return filepath.Join(f.path, previousName) }

func resultOutput(path string, r *result.Result) data.Output {
	return data.Output{Path: path, Write: func(w io.Writer) error { return result.Write(w, r) }}
}

// saveProgress writes result.json alone. A failure must not stop the search; if it lasts, it
// shows when the reports are written.
func (f *folder) saveProgress(r *result.Result) {
	if _, err := os.Stat(f.previousFile()); err != nil && !f.saved {
		if earlier, err := os.ReadFile(f.resultFile()); err == nil {
			backup := data.Output{Path: f.previousFile(), Write: func(w io.Writer) error { _, err := w.Write(earlier); return err }}
			if f.backedUp = data.ReplaceFiles(backup) == nil; !f.backedUp {
				return
			}
		}
	}
	if data.ReplaceFiles(resultOutput(f.resultFile(), r)) == nil {
		f.saved = true
	}
}

// These two tidy up after the outcome is settled, so their own failures change nothing.

func (f *folder) forgetPrevious() { _ = os.Remove(f.previousFile()) }

// abandon leaves the folder as it was if the input turned out to be wrong.
func (f *folder) abandon(reason error) {
	switch {
	case codeOfError(reason) != exitWrongInput:
	case f.backedUp:
		_ = os.Rename(f.previousFile(), f.resultFile())
	case f.created:
		_ = os.Remove(f.resultFile())
		_ = os.Remove(f.path)
	}
}

// write writes the reports and says where they are.
func (f *folder) write(interrupts interrupts, r *result.Result) error {
	_ = f.out.Flush() // the summary can be read in the meantime; a failure is reported at the end
	f.options.Domain = domainsOf(r)
	bar := terminal.StartProgress(f.err, "writing the reports")
	written, err := await(interrupts.next(), 0, func() (reports.Written, error) { return reports.Write(f.path, r, f.options) })
	bar.Stop()
	if errors.Is(err, errStopped) {
		return fmt.Errorf("%w while writing the reports", err)
	}
	f.note(written.Warnings...)
	if err == nil {
		f.say("Reports in %s: %s", f.path, f.list(written.Files))
	}
	return err
}

func domainsOf(r *result.Result) func(int) (reports.Domain, error) {
	return func(caseIndex int) (reports.Domain, error) { return study.Domain(r, caseIndex) }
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
	for _, dir := range slices.DeleteFunc([]string{f.path, os.TempDir(), home}, func(dir string) bool { return dir == "" }) {
		if path := filepath.Join(dir, name); data.CreateFiles(resultOutput(path, r)) == nil {
			return fmt.Errorf("%w\nthe result is kept; write its reports with: ecofront report %s --out %s", failure, quoted(path), quoted(f.path))
		}
	}
	if err := result.Write(f.out, r); err != nil {
		return errors.Join(failure, err)
	}
	return fmt.Errorf("%w\nno folder could take the result, so it is on standard output; save it for \"ecofront report\"", failure)
}
