package html

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"reflect"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// blockFunctions are what page/blocks.html needs to show the blocks of a document.
var blockFunctions = template.FuncMap{
	"kind":    func(b document.Block) string { return reflect.TypeOf(b).Name() },
	"cells":   cellsOf,
	"picture": picture,
}

type cell struct {
	Text            string
	Numeric, Strong bool
}

// cellsOf returns the header and then the rows, with the same decimals down each column.
func cellsOf(t document.Table) [][]cell {
	rows := make([][]cell, 1+len(t.Rows))
	for j, column := range t.Columns {
		numbers, texts := report.CountKinds(t, j)
		isNumeric := numbers > texts
		rows[0] = append(rows[0], cell{Text: column.Heading(), Numeric: isNumeric})
		for i, text := range t.Texts(j) {
			rows[i+1] = append(rows[i+1], cell{text, isNumeric, t.At(i, j).Strong})
		}
	}
	return rows
}

// picture returns a chart as the source of an image. Set into the page itself, its styles would
// need a looser content security policy.
func picture(c document.Chart) (template.URL, error) {
	var svg bytes.Buffer
	err := chart.New(c.Plot).WriteSVG(&svg)
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())), err
}
