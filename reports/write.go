package reports

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/owned"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/csv"
	"github.com/ecofront/ecofront/reports/internal/html"
	"github.com/ecofront/ecofront/reports/internal/pdf"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/internal/typeset"
	"github.com/ecofront/ecofront/reports/internal/xlsx"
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

// format says how a Format is written: as one file of a name, or as a file for each chart.
type format struct {
	Format
	file   string
	render func(io.Writer, *report.Document, typeset.Missing) error
	chart  func(*chart.Sheet, io.Writer) error
	// optional formats are written only if asked for.
	optional bool
}

var formats = []format{
	{Format: PDF, file: "report.pdf", render: pdf.Render},
	{Format: HTML, file: "report.html", render: anyGlyph(html.Render)},
	{Format: XLSX, file: "results.xlsx", render: anyGlyph(xlsx.Render)},
	{Format: CSV, file: "front.csv", render: anyGlyph(csv.Render)},
	{Format: PNG, chart: (*chart.Sheet).WritePNG},
	{Format: SVG, chart: (*chart.Sheet).WriteSVG, optional: true},
}

// anyGlyph adapts a renderer whose files leave the font to their viewer, and so miss no character.
func anyGlyph(render func(io.Writer, *report.Document) error) func(io.Writer, *report.Document, typeset.Missing) error {
	return func(w io.Writer, doc *report.Document, _ typeset.Missing) error { return render(w, doc) }
}

// Formats returns all formats.
func Formats() []Format { return lo.Map(formats, func(f format, _ int) Format { return f.Format }) }

const (
	resultFile  = "result.json"
	chartFolder = "charts"
)

// Options steer Write. The zero value writes all formats but SVG, for a generic model.
type Options struct {
	Formats []Format
	// Domain returns the domain of the case with that index, or nil for a generic model, whose
	// decisions are its variables. It is called once for each case, and never concurrently.
	Domain func(caseIndex int) (Domain, error)
	// Inputs are the paths of files that must not be overwritten.
	Inputs []string
}

func (o Options) wants(f format) bool {
	return slices.Contains(o.Formats, f.Format) || len(o.Formats) == 0 && !f.optional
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
	names := lo.Map(formats, func(f format, _ int) string { return string(f.Format) })
	for _, name := range lo.Without(options.Formats, Formats()...) {
		faults.Add(data.Place{}, fmt.Sprintf("%q is not a format of reports", name), data.Suggest(string(name), names))
	}
	for _, f := range formats {
		if f.file != "" && options.wants(f) {
			faults.Merge(options.spare(filepath.Join(dir, f.file)))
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
	return data.Faults{{Place: data.Place{File: path}, Cause: "this input would be overwritten by a report",
		Mend: "choose another output folder, or rename the input"}}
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
	for _, f := range formats {
		info, err := os.Stat(filepath.Join(dir, f.file))
		if f.file != "" && !options.wants(f) && err == nil && info.ModTime().Before(r.Created) {
			names = append(names, f.file)
		}
	}
	if names == nil {
		return nil
	}
	return []string{fmt.Sprintf("Not written again, and so still from an earlier result: %s in %s.",
		document.Enumerate(names, len(names)), dir)}
}
