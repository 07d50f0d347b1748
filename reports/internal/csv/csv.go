// Package csv renders the fronts of a document as one CSV table.
package csv

import (
	"bytes"
	"encoding/csv"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/flat"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// Render writes a row for each point of each case, with commas, decimal points and exact numbers.
func Render(w io.Writer, doc *report.Document) error {
	t := flat.Joined(doc)
	records := make([][]string, 1+len(t.Rows))
	for _, column := range t.Columns {
		records[0] = append(records[0], inert(column.Heading()))
	}
	for r, row := range t.Rows {
		records[1+r] = make([]string, len(row))
		for c, cell := range row {
			records[1+r][c] = flat.Plain(cell)
			if cell.Kind == document.TextCell {
				records[1+r][c] = inert(cell.Text)
			}
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	// Excel garbles UTF-8 without a byte-order mark, but some scripts trip over one. So only a file that needs it gets it.
	if bytes.ContainsFunc(text.Bytes(), func(r rune) bool { return r >= utf8.RuneSelf }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := text.WriteTo(w)
	return err
}

// inert puts an apostrophe before text that a spreadsheet would run as a formula.
func inert(text string) string {
	if start := strings.TrimLeft(text, " \t\r\n"); start != "" && strings.IndexByte("=+-@", start[0]) >= 0 {
		return "'" + text
	}
	return text
}
