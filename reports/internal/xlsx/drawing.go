package xlsx

import (
	"bytes"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"
)

// addChart lays a chart over whole cells: chartRows of them down from a row, and across the first
// columns, whose widths are set. The anchor then needs no offsets, which Excel limits to one cell.
func (b *book) addChart(sheet string, chart *excelize.Chart, row int, widths []float64) {
	const characterWidth, rowHeight = 8, 18 // the pixels by which excelize finds the far corner
	chart.Dimension = excelize.ChartDimension{Height: chartRows * rowHeight}
	for _, width := range widths {
		chart.Dimension.Width += uint(math.Round(width * characterWidth))
	}
	b.check(b.file.AddChart(sheet, b.cell(1, row), chart))
}

// asValueAxes mends a scatter chart of excelize, which writes the horizontal axis as if it had
// categories: with elements that the schema forbids on a value axis, and with its numbers as texts.
var asValueAxes = strings.NewReplacer(
	`<auto val="1"></auto><lblAlgn val="ctr"></lblAlgn><lblOffset val="100"></lblOffset>`, "",
	`<noMultiLvlLbl val="0"></noMultiLvlLbl>`, `<crossBetween val="midCat"></crossBetween>`,
	`<crossBetween val="between">`, `<crossBetween val="midCat">`,
	"<xVal><strRef>", "<xVal><numRef>",
	"</strRef></xVal>", "</numRef></xVal>",
)

func (b *book) mendCharts() {
	b.file.Pkg.Range(func(key, value any) bool {
		name, _ := key.(string)
		content, _ := value.([]byte)
		if strings.HasPrefix(name, "xl/charts/") && bytes.Contains(content, []byte("<scatterChart>")) {
			b.file.Pkg.Store(name, []byte(asValueAxes.Replace(string(content))))
		}
		return true
	})
}
