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

	"github.com/samber/lo"
	"golang.org/x/sync/errgroup"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/internal/typeset"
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
	for _, f := range formats {
		if f.render != nil && options.wants(f) {
			work.start(f.file, func(w io.Writer) error {
				missing := typeset.Missing{}
				defer work.note(missing)
				return f.render(w, doc, missing)
			})
		}
	}
}

func (work *renderer) startCharts(doc *report.Document, source string, options Options) {
	stems := stems{}
	var blocks []document.Block
	if doc.Overview != nil {
		blocks = append(blocks, *doc.Overview)
	}
	for _, s := range doc.Sections {
		blocks = append(blocks, s)
	}
	for _, c := range chartsOf(blocks) {
		stem := filepath.Join(chartFolder, stems.claim(c.Name))
		sheet := sync.OnceValue(func() *chart.Sheet {
			sheet := chart.NewSheet(c, source)
			work.note(sheet.Missing())
			return sheet
		})
		for _, f := range formats {
			if f.chart != nil && options.wants(f) {
				work.start(stem+"."+string(f.Format), func(w io.Writer) error { return f.chart(sheet(), w) })
			}
		}
	}
}

func chartsOf(blocks []document.Block) (charts []document.Chart) {
	for _, block := range blocks {
		switch block := block.(type) {
		case document.Chart:
			charts = append(charts, block)
		case document.Section:
			charts = append(charts, chartsOf(block.Blocks)...)
		}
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
	names := lo.Map(slices.Sorted(maps.Keys(missing)), func(r rune, _ int) string { return fmt.Sprintf("%#U", r) })
	return []string{"The font of the PDF and the charts lacks " + document.Enumerate(names, 5) +
		", shown there as □. The other reports keep them."}
}
