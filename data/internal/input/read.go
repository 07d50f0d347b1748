// Package input turns workbooks, CSV files and YAML into sheets.
package input

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/scw"
)

// Input is what was read from a file or a folder.
type Input struct {
	Sheets []grid.Sheet
	Files  []File
	// Notes name the files in a folder that were passed over, and say how a file was decoded.
	Notes []string
}

// File identifies the content of a file.
type File struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	Size   int64  `json:"size"`
}

// Read is described at data.Read.
func Read(path string) (Input, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() && !strings.EqualFold(filepath.Ext(path), ".numbers") {
		return readFolder(path)
	}
	if original, isLock := strings.CutPrefix(filepath.Base(path), "~$"); isLock {
		return Input{}, fault.Refuse(fault.Place{File: path},
			"this is the lock file that Excel keeps beside an open workbook", "give "+original+" itself")
	}
	content, file, err := ReadFile(path)
	if err != nil {
		return Input{}, err
	}
	input := Input{Files: []File{file}}
	if scw.Is(path) {
		input.Sheets, input.Notes, err = scwSheets(path, content)
	} else {
		input.Sheets, err = Parse(path, content)
	}
	return input, err
}

// ReadFile reads a file of at most [MaxFileSize] bytes.
func ReadFile(path string) ([]byte, File, error) {
	tooLarge := fault.Refuse(fault.Place{File: path}, fmt.Sprintf("the file is larger than %d MB", MaxFileSize>>20),
		"check that it is the right one")
	file, err := os.Open(path)
	if err != nil {
		return nil, File{}, readError(path, err)
	}
	defer file.Close() //nolint:errcheck // it was only read
	var content bytes.Buffer
	if info, err := file.Stat(); err == nil {
		if info.IsDir() {
			return nil, File{}, fault.Refuse(fault.Place{File: path}, "this is a folder", "give a file in it")
		}
		if info.Size() > MaxFileSize {
			return nil, File{}, tooLarge
		}
		content.Grow(int(info.Size()) + bytes.MinRead)
	}
	// A pipe has no size to check beforehand.
	size, err := content.ReadFrom(io.LimitReader(file, MaxFileSize+1))
	if err != nil {
		return nil, File{}, readError(path, err)
	}
	if size > MaxFileSize {
		return nil, File{}, tooLarge
	}
	sum := sha256.Sum256(content.Bytes())
	return content.Bytes(), File{path, hex.EncodeToString(sum[:]), size}, nil
}

func readError(path string, err error) error {
	place := fault.Place{File: path}
	switch {
	case errors.Is(err, fs.ErrNotExist), fault.IsBelowFile(err):
		entries, _ := os.ReadDir(filepath.Dir(path)) // with no folder there is nothing to suggest
		names := make([]string, len(entries))
		for i, entry := range entries {
			names[i] = entry.Name()
		}
		mend := "check the name and the folder"
		if _, ok := naming.Nearest(filepath.Base(path), names); ok {
			mend = naming.Suggest(filepath.Base(path), names)
		}
		return fault.Refuse(place, "there is no such file", mend)
	case errors.Is(err, fs.ErrPermission):
		return fault.Refuse(place, "you are not allowed to read it", "ask its owner for access or for a copy")
	case fault.IsLocked(err):
		return fault.Refuse(place, "another program has locked it", "close it there and try again")
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

var (
	csvEndings      = []string{".csv", ".tsv"}
	workbookEndings = []string{".xlsx", ".xlsm"}
	foreignEndings  = []string{".xls", ".xlsb", ".ods", ".fods", ".numbers"}
)

// Parse is described at data.Parse.
func Parse(name string, content []byte) ([]grid.Sheet, error) {
	place, ending := fault.Place{File: name}, strings.ToLower(filepath.Ext(name))
	switch {
	case len(content) == 0:
		return nil, fault.Refuse(place, "the file is empty", "save it again, and check that it has finished copying")
	case scw.Is(name):
		sheets, _, err := scwSheets(name, content)
		return sheets, err
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		return workbookSheets(name, content)
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")):
		return nil, refuseCompoundFile(place, content)
	}
	text, err := DecodeText(content)
	if errors.Is(err, errNotText) || bytes.HasPrefix(content, []byte("%PDF")) || isMarkup(text) {
		return nil, fault.Refuse(place, "this is neither an .xlsx workbook nor a CSV file", saveAsXLSX)
	}
	if err != nil {
		return nil, fault.Refuse(place, err.Error(), `save it as "CSV UTF-8" or as an .xlsx workbook`)
	}
	sheet, err := csvSheet(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), place, text, 0)
	if err != nil {
		return nil, err
	}
	if grid.Of(&sheet).Width < 2 && slices.Contains(slices.Concat(workbookEndings, foreignEndings), ending) {
		return nil, fault.Refuse(place, "despite its name, this is not an .xlsx workbook", saveAsXLSX)
	}
	return []grid.Sheet{sheet}, nil
}

// isMarkup recognises the web pages and XML that some systems export under the name of a spreadsheet.
func isMarkup(text string) bool {
	text = strings.TrimSpace(text)
	start := strings.ToLower(text[:min(len(text), 16)])
	return slices.ContainsFunc([]string{"<?xml", "<!doctype", "<html", "<table"},
		func(tag string) bool { return strings.HasPrefix(start, tag) })
}

func readFolder(folder string) (Input, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return Input{}, readError(folder, err)
	}
	names, others := spreadsheetsAmong(entries)
	if len(names) > maxFolderFiles {
		return Input{},
			fault.Refuse(fault.Place{File: folder}, fmt.Sprintf("the folder holds more than %d spreadsheets", maxFolderFiles),
				"put the study's files into a folder of their own")
	}
	var input Input
	var faults, passedOver fault.Faults
	cells := 0
	for _, name := range names {
		one, err := Read(filepath.Join(folder, name))
		// Going on without a CSV file that could not be read might quietly change the study.
		switch {
		case err == nil:
			input.Sheets, input.Files = append(input.Sheets, one.Sheets...), append(input.Files, one.Files...)
		case slices.Contains(csvEndings, strings.ToLower(filepath.Ext(name))) &&
			(len(one.Files) == 0 || one.Files[0].Size > 0):
			faults.Merge(err)
		default:
			passedOver.Merge(err)
		}
		for _, sheet := range one.Sheets {
			cells += grid.Of(&sheet).CellCount()
		}
		if cells > maxCells {
			return Input{}, tooManyCells(fault.Place{File: folder})
		}
	}
	if len(input.Sheets) == 0 && len(faults) == 0 {
		faults = passedOver
		if len(faults) == 0 {
			faults.Add(fault.Place{File: folder}, "the folder holds no CSV file or workbook",
				"give the folder with the tables, or one file")
		}
	}
	for _, fault := range passedOver {
		input.Notes = append(input.Notes, fmt.Sprintf("%v was passed over: %s.", fault.Place, fault.Cause))
	}
	if len(others) > 0 {
		input.Notes = append(input.Notes,
			fmt.Sprintf("Of a folder only CSV files and workbooks are read, so not %s.", fault.ShortList(others)))
	}
	return input, faults.Err()
}

// spreadsheetsAmong sorts a folder's files into spreadsheets and others. Hidden files, lock files,
// study files and the reports of an earlier run are neither.
func spreadsheetsAmong(entries []os.DirEntry) (names, others []string) {
	hasReports := slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == "result.json" })
	endings := slices.Concat(csvEndings, workbookEndings, foreignEndings)
	reports := []string{"result.json", "results.xlsx", "front.csv", "report.html", "report.pdf"}
	for _, entry := range entries {
		name := entry.Name()
		switch ending := strings.ToLower(filepath.Ext(name)); {
		case entry.IsDir() || name[0] == '.' || name[0] == '~' || hasReports && slices.Contains(reports, name):
		case slices.Contains(endings, ending):
			names = append(names, name)
		case ending != ".yaml" && ending != ".yml":
			others = append(others, name)
		}
	}
	// Beside spreadsheets, a ScenarioWizard project may be their export.
	if names == nil {
		names, others = lo.FilterReject(others, func(name string, _ int) bool { return scw.Is(name) })
	}
	return names, lo.Map(others, func(name string, _ int) string { return fault.Quote(name) })
}
