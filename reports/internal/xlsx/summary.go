package xlsx

import (
	"github.com/samber/lo"
	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// page is a sheet of texts and tables, one below the other.
type page []item

// item is a table if it has columns, else a chart or a text. An empty text is an empty row.
type item struct {
	text    string
	role    role
	table   document.Table
	columns []column
	chart   *nativeChart
	// data is what a chart shows, unless another sheet has that.
	data *document.Table
}

func (p *page) addTexts(r role, texts ...string) {
	for _, text := range texts {
		*p = append(*p, item{text: text, role: r})
	}
}

func (p *page) addHeading(text string) {
	if len(*p) > 0 {
		p.addTexts(bodyRole, "")
	}
	if text != "" {
		p.addTexts(headingRole, text)
	}
}

func (p *page) addTable(t document.Table) {
	p.addHeading(t.Title)
	*p = append(*p, item{table: t, columns: measure(t)})
	if t.Note != "" {
		p.addTexts(bodyRole, t.Note)
	}
}

func (p *page) addChart(c nativeChart, data *document.Table) {
	p.addTexts(bodyRole, "")
	*p = append(*p, item{chart: &c, data: data})
	p.addTexts(bodyRole, make([]string, chartRows-1)...)
}

// withChartData returns the page with the data of its charts at the end, and points them there.
func (b *book) withChartData(sheet string, p page) page {
	for _, it := range p {
		if it.data != nil {
			t := *it.data
			t.Title = "Data of the chart “" + t.Title + "”"
			p.addTable(t)
			it.chart.frame.Series = it.chart.series(b.cellsOf(sheet, p.height()-len(t.Rows)))
		}
	}
	return p
}

// widths fits the tables, and adds columns until there is room for the texts.
func (p page) widths() []float64 {
	const textWidth, widestWithTexts, filler = 100, 48, 12
	tables := lo.Map(p, func(it item, _ int) []column { return it.columns })
	widths, total := widthsOf(tables...), 0.0
	for i := range widths {
		widths[i] = min(widths[i], widestWithTexts)
		total += widths[i]
	}
	for ; total < textWidth; total += filler {
		widths = append(widths, filler)
	}
	return widths
}

// height returns the number of rows.
func (p page) height() int { return lo.SumBy(p, func(it item) int { return 1 + len(it.table.Rows) }) }

func (b *book) summarySheet(sheet string, doc *report.Document) {
	var p page
	addCharts := func(charts []nativeChart) {
		for _, c := range charts {
			p.addChart(c, nil)
		}
	}
	p.addTexts(titleRole, doc.Title)
	p.addTexts(bodyRole, doc.Question)
	p.addTexts(noticeRole, doc.Notices...)
	if len(doc.Findings) > 0 {
		p.addHeading("Findings")
		p.addTexts(bodyRole, doc.Findings...)
	}
	charts := b.frontCharts(doc)
	first := min(1, len(charts))
	addCharts(charts[:first])
	if doc.Summary != nil {
		p.addTable(*doc.Summary)
	}
	if len(doc.MoreFindings) > 0 {
		p.addHeading("More findings")
		p.addTexts(bodyRole, doc.MoreFindings...)
	}
	addCharts(charts[first:])
	for _, c := range doc.Cases {
		if len(doc.Cases) > 1 {
			p.addHeading(c.Name + ": " + doc.Noun.Count(len(c.Points)) + ", " + c.Status)
			p.addTexts(noticeRole, c.Notices...)
			p.addTexts(bodyRole, c.Findings...)
		}
	}
	b.writePage(sheet, p)
}

func (b *book) writePage(sheet string, p page) {
	const longestLine = 90 // a text or a chart spans the first columns that are this wide together
	b.check(b.file.SetSheetView(sheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	p = b.withChartData(sheet, p)
	widths, span, width := p.widths(), 0, 0.0
	for ; width < longestLine; span++ {
		width += widths[span]
	}
	b.setWidths(sheet, widths)
	for i, it := range p {
		if it.chart != nil {
			b.addChart(sheet, it.chart.frame, p[:i].height()+1, widths[:span])
		}
	}
	s, ok := b.newStream(sheet, widths)
	if !ok {
		return
	}
	for _, it := range p {
		switch {
		case it.columns != nil:
			s.writeTable(it.table, it.columns, true)
		case it.text == "":
			s.row++
		default:
			lines := lineCount(it.text, width)
			switch it.role {
			case titleRole:
				lines = 2 * lineCount(it.text, width*0.6)
			case headingRole:
				lines = 1.3 * lineCount(it.text, width*0.8)
			}
			s.writeRow([]any{excelize.Cell{Value: it.text, StyleID: b.style(look{role: it.role, wrap: true, running: true})}},
				lines)
			b.check(s.writer.MergeCell(b.cell(1, s.row), b.cell(span, s.row)))
		}
	}
	b.check(s.writer.Flush())
}
