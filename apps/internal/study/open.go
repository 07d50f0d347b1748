// Package study turns an input into a result: it reads the study file and the tables, makes the
// cases, checks them all, and solves them side by side.
package study

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/modelfile"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// FileName is the study file that a folder stands for, if it has one.
const FileName = "study.yaml"

// Request names an input and what the command line says about it.
type Request struct {
	// Path is a study file, a workbook, a CSV file, a folder or a model file.
	Path  string
	Flags studyfile.Layer
	// Files, if not nil, is where a bundled study is read from instead of the disk.
	Files fs.FS
}

// Study is an input that has been read and found free of faults.
type Study struct {
	Spec *studyfile.Spec
	// Path is the input; where that was a folder with a study file, it is the study file.
	Path string
	// Files are all that were read.
	Files []data.File
	// Notes say how the input was understood.
	Notes  []string
	Tables []*data.Table

	// ledger is nil until sheets have been read. accounts and leftOut follow from it.
	ledger   *ledger.Ledger
	accounts []ledger.Account
	leftOut  []result.Omission

	bundled bool
	sheet   studyfile.Layer
	// uncertainty has the places of the sheets that hold entries of vary.
	uncertainty []data.Place
	kind        *modelKind
	// fileModel is the model of a model file, which has no tables.
	fileModel *model.Model
	cases     []*studyCase
}

// Open reads an input and checks each of its cases. Its error is a data.Faults with every fault
// that can be told, and beside that the study is good for its Paths and Accounts alone.
func Open(request Request) (*Study, error) {
	var source source = disk{}
	if request.Files != nil {
		source = bundle{request.Files}
	}
	s := &Study{Path: request.Path, bundled: request.Files != nil}
	if inside := filepath.Join(s.Path, FileName); source.exists(inside) {
		s.Path = inside
	}
	var faults data.Faults
	if s.read(source, request.Flags, &faults) {
		faults.Merge(s.makeCases())
		studyfile.SuggestKeys(faults, s.sheet)
	}
	if err := inReadingOrder(faults).Err(); err != nil {
		return s, err
	}
	s.leftOut = omissions(s.Accounts())
	s.noteObjectives()
	if s.Spec.MaxSolutions > 0 && !s.Spec.AllSolutions {
		s.Notes = append(s.Notes, "Without all_solutions, max_solutions has no effect.")
	}
	if len(s.Spec.Vary) == 0 && (s.Spec.Draws > 0 || s.Spec.Seed != nil) && s.Spec.Place("vary") == (data.Place{}) {
		s.Notes = append(s.Notes, "Without vary, draws and seed have no effect.")
	}
	return s, nil
}

// read fills in the spec and the tables or the model, and reports whether it got that far.
func (s *Study) read(source source, flags studyfile.Layer, faults *data.Faults) bool {
	if strings.EqualFold(filepath.Ext(s.Path), ".json") && !modelfile.Is(s.Path) && source.exists(s.Path) {
		faults.Add(data.Place{File: s.Path}, "of JSON files only a .mof.json model is an input",
			`for a result, use "ecofront report" or "ecofront query"`)
		return false
	}
	var file studyfile.Layer
	paths := []string{s.Path}
	if isStudyFile(s.Path) {
		content, read, err := source.file(s.Path)
		usable := false
		if err == nil {
			file, usable, err = studyfile.Parse(s.Path, content)
		}
		faults.Merge(err)
		if !usable {
			return false
		}
		s.Files, paths = append(s.Files, read), nil
	}
	if !s.merge(file, flags, faults) {
		return false
	}
	paths = append(paths, s.Spec.Data...)
	if len(paths) == 0 && len(s.Spec.Tables) == 0 {
		if len(*faults) == 0 {
			faults.Add(data.Place{File: s.Path}, "the study has no data",
				`add a line like "data: data.xlsx", or write the tables under "tables"`)
		}
		return false
	}
	if slices.ContainsFunc(paths, modelfile.Is) {
		return s.readModelFile(paths, faults)
	}
	sheets, ok := s.readSheets(source, paths, faults)
	if !ok {
		return false
	}
	s.ledger = ledger.Open(sheets)
	rows, err := data.SettingsSheet(s.ledger.Sheets())
	faults.Merge(err)
	s.sheet, err = studyfile.FromSheet(rows)
	faults.Merge(err)
	faults.Merge(s.readUncertainty())
	s.Notes = append(s.Notes, studyfile.Overridden(s.sheet, file)...)
	return s.merge(file, flags, faults) && s.findTables(faults)
}

// readUncertainty adds the entries of an Uncertainty sheet to what the Settings sheet says.
func (s *Study) readUncertainty() error {
	var faults data.Faults
	for _, sheet := range s.ledger.Sheets() {
		if !studyfile.IsUncertaintySheet(sheet) {
			continue
		}
		layer, found, err := studyfile.WithVariations(s.sheet, sheet)
		faults.Merge(err)
		if s.sheet = layer; found {
			s.uncertainty = append(s.uncertainty, sheet.Place)
		}
	}
	return faults.Err()
}

func (s *Study) isUncertainty(sheet data.Sheet) bool {
	return studyfile.IsUncertaintySheet(sheet) && slices.Contains(s.uncertainty, sheet.Place)
}

func (s *Study) merge(file, flags studyfile.Layer, faults *data.Faults) bool {
	var err error
	s.Spec, err = studyfile.Merge(s.sheet, file, flags)
	faults.Merge(err)
	return err == nil
}

func isStudyFile(path string) bool {
	ending := strings.ToLower(filepath.Ext(path))
	return ending == ".yaml" || ending == ".yml"
}

func (s *Study) readSheets(source source, paths []string, faults *data.Faults) (sheets []data.Sheet, ok bool) {
	ok = true
	for _, path := range paths {
		input, err := source.tables(path)
		faults.Merge(s.blameStudy(err, path))
		ok = ok && err == nil
		sheets = append(sheets, input.Sheets...)
		s.Files, s.Notes = append(s.Files, input.Files...), append(s.Notes, input.Notes...)
	}
	return append(sheets, s.Spec.Tables...), ok
}

// blameStudy moves the fault of a missing file to the line of the study file that names it.
func (s *Study) blameStudy(err error, path string) error {
	faults, ok := errors.AsType[data.Faults](err)
	if !ok || len(faults) != 1 || path == s.Path || (disk{}).exists(path) {
		return err
	}
	return data.Faults{{Place: s.Spec.Place("data"), Cause: path + ": " + faults[0].Cause, Mend: faults[0].Mend}}
}

func (s *Study) readModelFile(paths []string, faults *data.Faults) bool {
	if len(paths)+len(s.Spec.Tables) > 1 {
		faults.Add(s.Spec.Place("data"), "a model file cannot be combined with other data", "name the model file alone")
		return false
	}
	s.kind = linear
	if s.Spec.Model != "" && data.Key(s.Spec.Model) != linear.Name {
		faults.Add(s.Spec.Place("model"), "the data is a model file", `write "model: linear" or leave the key out`)
	}
	input, err := modelfile.Read(paths[0])
	faults.Merge(s.blameStudy(err, paths[0]))
	s.fileModel, s.Files, s.Notes = input.Model, append(s.Files, input.Files...), append(s.Notes, input.Warnings...)
	return err == nil
}

// inReadingOrder sorts the faults of each file by line. Those of a workbook stay as they came.
func inReadingOrder(faults data.Faults) data.Faults {
	first := map[string]int{}
	for n, f := range slices.Backward(faults) {
		first[f.Place.File] = n
	}
	slices.SortStableFunc(faults, func(a, b data.Fault) int {
		return cmp.Or(first[a.Place.File]-first[b.Place.File], a.Place.Line-b.Place.Line)
	})
	return faults
}

// Paths returns the paths of the files that were read from disk, which must never be written to.
func (s *Study) Paths() []string {
	if s.bundled {
		return nil
	}
	return lists.Map(s.Files, func(f data.File) string { return f.Path })
}

// Name returns the input's name without its folder and endings, as in "data" for "a/data.mop.gz".
func Name(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	if stem := strings.TrimSuffix(strings.TrimSuffix(name, filepath.Ext(name)), ".mof"); stem != "" {
		return stem
	}
	return name
}

// Result returns the result as it stands: before solving, each case is partial and has no points.
func (s *Study) Result() *result.Result {
	r := &result.Result{
		Format: result.Format, Title: cmp.Or(s.Spec.Title, Name(s.Path)), Model: s.kind.Name,
		Illustrative: s.Spec.Illustrative, Notes: slices.Clone(s.Notes), Tables: s.Tables, LeftOut: s.leftOut,
	}
	if s.Spec.Title == "" && filepath.Base(s.Path) == FileName {
		r.Title = Name(filepath.Dir(s.Path))
	}
	// A report is forwarded, and should not tell the folders of the machine that made it.
	for _, f := range s.Files {
		name, err := filepath.Rel(filepath.Dir(s.Path), f.Path)
		if err != nil || !filepath.IsLocal(name) {
			name = filepath.Base(f.Path)
		}
		for n, note := range r.Notes {
			r.Notes[n] = strings.ReplaceAll(note, f.Path, filepath.ToSlash(name))
		}
		r.Inputs = append(r.Inputs, result.Input{Name: filepath.ToSlash(name), SHA256: f.SHA256})
	}
	r.Cases = lists.Map(s.reported(), func(c *studyCase) result.Case { return c.result })
	return r
}

// reported returns the cases that the result has.
func (s *Study) reported() []*studyCase {
	return slices.DeleteFunc(slices.Clone(s.cases), func(c *studyCase) bool { return !c.selected && !c.resumed })
}
