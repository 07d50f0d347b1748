// Package xlsx renders a document as a workbook: a summary with native charts, the fronts, the
// decisions, the segments, the risks, today and the prices, the inputs and the provenance.
package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/flat"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// Render writes the workbook.
func Render(w io.Writer, doc *report.Document) error {
	b := &book{file: excelize.NewFile(), styles: map[look]int{}, names: map[string]bool{}}
	summary := b.newSheet("Summary")
	b.tableSheet(flat.Front(doc), keyColumns)
	b.tableSheet(flat.Decisions(doc), keyColumns)
	for _, t := range append([]document.Table{flat.Segments(doc), flat.Risks(doc), todayTable(doc)},
		ladderTables(doc)...) {
		if len(t.Rows) > 0 {
			b.tableSheet(t, keyColumns)
		}
	}
	b.sectionSheets(doc)
	if rays := rayTable(doc); len(rays.Rows) > 0 {
		b.tableSheet(rays, 1)
	}
	for _, input := range doc.Inputs {
		input.Title = "Input " + input.Title
		b.tableSheet(input, 0)
	}
	b.provenanceSheet(doc.Provenance)
	b.summarySheet(summary, doc)
	b.mendCharts()
	properties := excelize.DocProperties{Title: doc.Title, Creator: "EcoFront"}
	if !doc.Created.IsZero() {
		properties.Created = doc.Created.UTC().Format(time.RFC3339)
		properties.Modified = properties.Created
	}
	b.check(b.file.SetDocProps(&properties))
	if b.err == nil {
		b.check(b.file.Write(w))
	}
	return errors.Join(b.err, b.file.Close())
}

// keyColumns are the case and the point's number, which stay in view.
const keyColumns = 2

// book is a workbook being written. It keeps the first error, so that the layout code can run straight through.
type book struct {
	file   *excelize.File
	styles map[look]int
	names  map[string]bool
	err    error
}

func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// newSheet adds a sheet with a name that Excel accepts, as near to title as that allows.
func (b *book) newSheet(title string) string {
	const longest = excelize.MaxSheetNameLength - len(" 999")
	runes := []rune(strings.Map(func(r rune) rune {
		if r < ' ' || r > 0xFFFF || strings.ContainsRune(`:\/?*[]'`, r) {
			return ' '
		}
		return r
	}, title))
	stem := string(runes[:min(len(runes), longest)])
	if end := strings.LastIndex(stem, " "); len(runes) > longest && runes[longest] != ' ' && end > len(stem)/2 {
		stem = stem[:end] // rather than end within a word
	}
	stem = cmp.Or(strings.TrimSpace(stem), "Sheet")
	name := stem
	for n := 2; b.names[strings.ToLower(name)]; n++ {
		name = fmt.Sprint(stem, " ", n)
	}
	if len(b.names) == 0 {
		b.check(b.file.SetSheetName(b.file.GetSheetName(0), name))
	} else {
		_, err := b.file.NewSheet(name)
		b.check(err)
	}
	b.names[strings.ToLower(name)] = true
	return name
}

// cell returns the name of a cell, counting from 1.
func (b *book) cell(column, row int, absolute ...bool) string {
	name, err := excelize.CoordinatesToCellName(column, row, absolute...)
	b.check(err)
	return name
}

func rayTable(doc *report.Document) document.Table {
	t := document.Table{Title: "Rays", Columns: report.Columns("Case", "Ray", "Objective", "Change")}
	for _, c := range doc.Cases {
		for i, ray := range c.Rays {
			for k, change := range ray {
				t.Rows = append(t.Rows, []document.Cell{
					document.Text(c.Name), document.Int(i + 1), document.Text(c.Objectives[k].Column().Heading()),
					document.Number(change),
				})
			}
		}
	}
	return t
}
