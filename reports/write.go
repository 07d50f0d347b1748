package reports

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/owned"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Format names a kind of report.
type Format string

// The formats, and the files they make.
const (
	PDF  Format = "pdf"  // report.pdf
	HTML Format = "html" // report.html
	XLSX Format = "xlsx" // results.xlsx
	CSV  Format = "csv"  // front.csv
	PNG  Format = "png"  // charts/*.png
	SVG  Format = "svg"  // charts/*.svg
)

// Formats returns all formats.
func Formats() []Format { return []Format{PDF, HTML, XLSX, CSV, PNG, SVG} }

const (
	resultFile  = "result.json"
	chartFolder = "charts"
)

// fileNames has the formats that make a single file.
var fileNames = map[Format]string{PDF: "report.pdf", HTML: "report.html", XLSX: "results.xlsx", CSV: "front.csv"}

// Options steer Write. The zero value writes all formats but SVG, for a generic model.
type Options struct {
	Formats []Format
	// Domain returns the domain of the case with that index, or nil for a generic model, whose
	// decisions are its variables. It is called once for each case, and never concurrently.
	Domain func(caseIndex int) (Domain, error)
	// Inputs are the paths of files that must not be overwritten.
	Inputs []string
}

func (o Options) wants(format Format) bool {
	if len(o.Formats) == 0 {
		return format != SVG
	}
	return slices.Contains(o.Formats, format)
}

// Written says what Write did.
type Written struct {
	// Files are the paths of the files written.
	Files []string
	// Warnings are whole sentences.
	Warnings []string
}

// Check returns the [data.Faults] for which Write would refuse to begin: an unknown format, or a
// report that would replace an input. Call it before a long search.
func Check(dir string, options Options) error {
	var faults data.Faults
	for _, format := range options.Formats {
		if !slices.Contains(Formats(), format) {
			var names []string
			for _, known := range Formats() {
				names = append(names, string(known))
			}
			faults.Add(data.Place{}, fmt.Sprintf("%q is not a format of reports", format), data.Suggest(string(format), names))
		}
	}
	for _, format := range Formats() {
		if name := fileNames[format]; name != "" && options.wants(format) {
			faults.Merge(options.spare(filepath.Join(dir, name)))
		}
	}
	return faults.Err()
}

// spare refuses the path if it leads to an input, by whatever name or link.
func (o Options) spare(path string) error {
	output, err := os.Stat(path)
	isInput := err == nil && slices.ContainsFunc(o.Inputs, func(name string) bool {
		input, err := os.Stat(name)
		return err == nil && os.SameFile(input, output)
	})
	if !isInput {
		return nil
	}
	return data.Faults{{Place: data.Place{File: path}, Cause: "this input would be overwritten by a report", Mend: "choose another output folder, or rename the input"}}
}

// Write writes result.json and the reports into dir, which it makes if need be. It leaves
// result.json alone if that is one of the inputs.
//
// All files are rendered and stored under temporary names before any is replaced, so a failure
// up to then leaves the earlier reports as they were. Each file is then replaced in one step.
// A file in the way that Write did not make, or that was changed since, is kept under another name
// with a warning, which is returned beside an error too.
// Charts that Write made for an earlier result are removed, unless they have been edited since.
func Write(dir string, r *result.Result, options Options) (Written, error) {
	if err := Check(dir, options); err != nil {
		return Written{}, err
	}
	files, warnings, err := render(r, options)
	if err != nil {
		return Written{}, err
	}
	written := Written{Warnings: append(warnings, outdated(dir, r, options)...)}
	charts := readLedger(filepath.Join(dir, chartFolder))
	var outputs []owned.File
	for _, f := range files {
		path := filepath.Join(dir, f.name)
		if err := options.spare(path); err != nil && f.name == resultFile {
			continue
		} else if err != nil {
			return Written{}, err
		}
		outputs = append(outputs, owned.File{Name: f.name, Content: f.content, Earlier: charts.checksum(f.name)})
		written.Files = append(written.Files, path)
	}
	stale := charts.update(files[0].content, files)
	if len(charts.Charts) > 0 {
		outputs = append(outputs, charts.file())
	}
	kept, err := owned.Folder(dir).Replace(outputs...)
	if err != nil {
		return Written{Warnings: kept}, err
	}
	written.Warnings = slices.Concat(written.Warnings, kept, charts.remove(stale, options))
	return written, nil
}

// outdated warns of reports that stay in the folder although they are older than the result.
func outdated(dir string, r *result.Result, options Options) []string {
	var names []string
	for _, format := range Formats() {
		if name := fileNames[format]; name != "" && !options.wants(format) {
			if info, err := os.Stat(filepath.Join(dir, name)); err == nil && info.ModTime().Before(r.Created) {
				names = append(names, name)
			}
		}
	}
	if names == nil {
		return nil
	}
	return []string{fmt.Sprintf("Not written again, and so still from an earlier result: %s in %s.", document.Enumerate(names, len(names)), dir)}
}
