package reports

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ecofront/ecofront/engine"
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

// file is a rendered file, named relative to the output folder.
type file struct {
	name    string
	content []byte
}

// renderer renders files into memory, on all cores.
type renderer struct {
	group errgroup.Group
	files []*file

	mutex   sync.Mutex
	missing typeset.Missing
}

// render returns the files, beginning with result.json, and warnings.
func render(r *result.Result, options Options) ([]*file, []string, error) {
	work := &renderer{missing: typeset.Missing{}}
	work.group.SetLimit(runtime.GOMAXPROCS(0))
	work.start(resultFile, func(w io.Writer) error { return result.Write(w, r) })
	doc, composeErr := composeReport(r, options)
	if composeErr == nil {
		work.startReports(doc, options)
		work.startCharts(doc, sourceOf(r, doc), options)
	}
	if err := cmp.Or(work.group.Wait(), composeErr); err != nil {
		return nil, nil, err
	}
	return work.files, glyphWarning(work.missing), nil
}

func (work *renderer) start(name string, write func(io.Writer) error) {
	f := &file{name: name}
	work.files = append(work.files, f)
	work.group.Go(func() (err error) {
		// A panic on this goroutine would end the program, and with it a result that took hours.
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("cannot make %s: %v", name, cause)
			}
		}()
		var content bytes.Buffer
		if err := write(&content); err != nil {
			return fmt.Errorf("cannot make %s: %w", name, err)
		}
		f.content = content.Bytes()
		return nil
	})
}

func (work *renderer) note(missing typeset.Missing) {
	work.mutex.Lock()
	defer work.mutex.Unlock()
	maps.Copy(work.missing, missing)
}

func (work *renderer) startReports(doc *report.Document, options Options) {
	renderers := map[Format]func(io.Writer, *report.Document) error{
		HTML: html.Render, XLSX: xlsx.Render, CSV: csv.Render,
		PDF: func(w io.Writer, doc *report.Document) error {
			missing, err := pdf.Render(w, doc)
			work.note(missing)
			return err
		},
	}
	for _, format := range Formats() {
		if render := renderers[format]; render != nil && options.wants(format) {
			work.start(fileNames[format], func(w io.Writer) error { return render(w, doc) })
		}
	}
}

func (work *renderer) startCharts(doc *report.Document, source string, options Options) {
	stems := stems{}
	for _, c := range chartsOf(doc) {
		stem := filepath.Join(chartFolder, stems.claim(c.Name))
		sheet := sync.OnceValue(func() *chart.Sheet {
			sheet := chart.NewSheet(c, source)
			work.note(sheet.Missing())
			return sheet
		})
		if options.wants(PNG) {
			work.start(stem+".png", func(w io.Writer) error { return sheet().WritePNG(w) })
		}
		if options.wants(SVG) {
			work.start(stem+".svg", func(w io.Writer) error { return sheet().WriteSVG(w) })
		}
	}
}

func chartsOf(doc *report.Document) []document.Chart {
	var charts []document.Chart
	if doc.Overview != nil {
		charts = append(charts, *doc.Overview)
	}
	var visit func(document.Block)
	visit = func(block document.Block) {
		switch block := block.(type) {
		case document.Chart:
			charts = append(charts, block)
		case document.Section:
			for _, inner := range block.Blocks {
				visit(inner)
			}
		}
	}
	for _, s := range doc.Sections {
		visit(s)
	}
	return charts
}

// sourceOf returns the line below each chart. A picture travels without its report, and must take
// the report's reservations along.
func sourceOf(r *result.Result, doc *report.Document) string {
	source := doc.Title
	if slices.ContainsFunc(r.Cases, func(c result.Case) bool { return c.Status == engine.Partial }) {
		source += " · Partial result"
	}
	if r.Illustrative {
		source += " · Illustrative data"
	}
	return source
}

func glyphWarning(missing typeset.Missing) []string {
	if len(missing) == 0 {
		return nil
	}
	var names []string
	for _, r := range slices.Sorted(maps.Keys(missing)) {
		names = append(names, fmt.Sprintf("%#U", r))
	}
	return []string{"The font of the PDF and the charts lacks " + document.Enumerate(names, 5) + ", shown there as □. The other reports keep them."}
}
