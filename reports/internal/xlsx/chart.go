package xlsx

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/samber/lo"
	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

const (
	chartRows = 22
	maxAxes   = 3
)

// The colours are Okabe and Ito's and then Paul Tol's, which colour-blind readers can tell apart.
var (
	colours = []string{
		"0072B2", "E69F00", "009E73", "D55E00", "CC79A7", "56B4E9",
		"332288", "999933", "882255", "44AA99", "DDCC77", "555555",
	}
	shapes = []string{"circle", "diamond", "square", "triangle", "x"}
)

// series is a group of points with one look. Each point has a value for each axis.
type series struct {
	name   string
	points [][]model.Number
	// line joins the points instead of marking them, and today marks them large and dark.
	line, today bool
	// segments gives a line the colour of its hue, and a gap at each nil point. Beside such lines, the
	// points are dark and the open ends hollow.
	segments, dark, hollow bool
	hue                    int
}

// cellRange names a column's cells in some rows of a table, counting from 0. The header is row -1.
type cellRange func(column, first, last int) string

func (b *book) cellsOf(sheet string, headerRow int) cellRange {
	return func(column, first, last int) string {
		cell := func(row int) string { return b.cell(column+1, min(headerRow+1+row, excelize.TotalRows), true) }
		return fmt.Sprintf("'%s'!%s:%s", sheet, cell(first), cell(last))
	}
}

// nativeChart is a native chart whose data has no place yet.
type nativeChart struct {
	frame  *excelize.Chart
	series func(cellRange) []excelize.ChartSeries
}

func newFrame(kind excelize.ChartType, title string) *excelize.Chart {
	return &excelize.Chart{
		Type: kind, Title: heading(title, 13), Format: excelize.GraphicOptions{AltText: title},
		Legend: excelize.ChartLegend{Position: "bottom"}, VaryColors: new(false),
	}
}

// frontCharts returns a scatter chart for each pair of the first three objectives. Their data gets
// a sheet of its own, since sorting the Front sheet would otherwise mix up the series.
func (b *book) frontCharts(doc *report.Document) (charts []nativeChart) {
	axes, all, title := plotted(doc)
	if len(all) == 0 {
		return nil
	}
	cells := b.cellsOf(b.tableSheet(seriesTable("Chart data", axes, all), 0), 1)
	for y := range axes {
		for x := range y {
			c := scatterChart(title, axes, all, x, y)
			c.frame.Series = c.series(cells)
			charts = append(charts, c)
		}
	}
	return charts
}

func seriesTable(title string, axes []document.Column, all []series) document.Table {
	t := document.Table{Title: title, Columns: append([]document.Column{{Name: "Series"}}, axes...)}
	for _, s := range all {
		for _, point := range s.points {
			values := lo.Map(point, func(n model.Number, _ int) document.Cell { return document.Number(n) })
			t.Rows = append(t.Rows, append(report.Texts(s.name), values...))
		}
	}
	return t
}

// plotted groups the points by case, or within a single case by how they stand to today, or else by
// support. A single objective is drawn against the points' numbers.
func plotted(doc *report.Document) (axes []document.Column, all []series, title string) {
	cases := slices.DeleteFunc(slices.Clone(doc.Cases), func(c report.Case) bool {
		return len(c.Points) == 0 || c.Omitted
	})
	if len(cases) == 0 {
		return nil, nil, ""
	}
	objectives, shown := cases[0].Objectives, shownObjectives(cases[0])
	if len(objectives) == 1 {
		axes = append(axes, document.Column{Name: document.Capitalise(doc.Noun.One)})
	}
	for _, k := range shown {
		axes = append(axes, objectives[k].Column())
	}
	add := func(s series, p report.Point) {
		var values []model.Number
		if len(objectives) == 1 {
			values = append(values, model.Int(int64(p.ID)))
		}
		for _, k := range shown {
			values = append(values, p.Values[k])
		}
		i := slices.IndexFunc(all, func(known series) bool { return known.name == s.name && known.today == s.today })
		if i < 0 {
			i, all = len(all), append(all, s)
		}
		all[i].points = append(all[i].points, values)
	}
	for _, c := range cases {
		for _, p := range c.Points {
			add(series{name: seriesName(doc, &c, p), dark: len(doc.Cases) == 1 && len(c.Segments) > 0}, p)
		}
	}
	if len(all) == 2 && len(doc.Cases) == 1 && cases[0].Today != nil && !cases[0].BeatsToday(cases[0].Points[0]) {
		slices.Reverse(all) // those that beat today take the first colour, as in the other reports
	}
	for _, c := range cases {
		if c.Today != nil {
			add(series{name: "Today", today: true}, *c.Today)
		}
	}
	if len(objectives) == 2 {
		all = append(all, segmentSeries(doc, cases, shown)...)
	}
	title = "The front"
	if len(cases) < len(doc.Cases) {
		title = fmt.Sprintf("The fronts of %d of the %d cases", len(cases), len(doc.Cases))
	} else if len(cases) > 1 {
		title = "The fronts"
	}
	return axes, all, title
}

// shownObjectives returns the indices of the first objectives, beginning with those of a ladder.
func shownObjectives(c report.Case) []int {
	all := lo.Range(len(c.Objectives))
	if c.Ladder != nil {
		all = lo.Union([]int{c.Ladder.In, c.Ladder.Of}, all)
	}
	return lo.Take(all, maxAxes)
}

func seriesName(doc *report.Document, c *report.Case, p report.Point) string {
	switch {
	case len(doc.Cases) > 1:
		return c.Name
	case len(c.Segments) > 0:
		return doc.Noun.Many
	case c.BeatsToday(p):
		return doc.Noun.Many + " that beat today"
	case c.Today != nil:
		return "other " + doc.Noun.Many
	}
	return strings.TrimSpace(string(p.Support) + " " + doc.Noun.Many)
}

// scatterChart draws two columns of a seriesTable.
func scatterChart(title string, axes []document.Column, all []series, x, y int) nativeChart {
	const crowded = 500
	size := 7
	if lo.SumBy(all, func(s series) int { return len(s.points) }) > crowded {
		size = 3
	}
	frame := newFrame(excelize.Scatter, title)
	frame.XAxis, frame.YAxis = axis(axes[x], all, x), axis(axes[y], all, y)
	return nativeChart{frame, func(cells cellRange) (list []excelize.ChartSeries) {
		first := 0
		for i, s := range all {
			next, last := s.look(i, size), first+len(s.points)-1
			next.Name = cells(0, first, first)
			next.Categories, next.Values = cells(1+x, first, last), cells(1+y, first, last)
			list, first = append(list, next), last+1
		}
		return list
	}}
}

// look returns the nth series of a chart without its data.
func (s series) look(n, size int) excelize.ChartSeries {
	fill, shape := solid(colours[n%len(colours)]), shapes[n%len(shapes)]
	switch {
	case s.today:
		fill, shape, size = solid("1F2933"), "square", 11
	case s.segments:
		fill = solid(colours[s.hue%len(colours)])
	case s.dark || s.hollow:
		fill, shape = solid("1F2933"), "circle"
	}
	stroke := excelize.LineOptions{Type: excelize.LineSolid, Fill: fill, Width: 0.75}
	if s.hollow {
		fill = solid("D5DADF") // LibreOffice draws no border, so white would vanish
	}
	if s.line {
		stroke.Width = 2
		return excelize.ChartSeries{Fill: fill, Line: stroke, Marker: excelize.ChartMarker{Symbol: "none"}}
	}
	return excelize.ChartSeries{
		Fill: fill, Marker: excelize.ChartMarker{Symbol: shape, Size: size, Fill: fill, Border: stroke},
	}
}

func heading(text string, size float64) excelize.ChartTitle {
	if text == "" {
		return excelize.ChartTitle{}
	}
	font := &excelize.Font{Size: size, Color: "333333"}
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: text, Font: font}}}
}

func plainAxis(title string) excelize.ChartAxis {
	return excelize.ChartAxis{
		Title: heading(title, 10), Font: excelize.Font{Color: "333333"},
		MajorGridLines: true, TickLabelPosition: excelize.ChartTickLabelLow,
	}
}

// axis fits the scale to the data, in round steps. A spreadsheet would begin at 0 and squeeze the front into a corner.
func axis(name document.Column, all []series, k int) excelize.ChartAxis {
	low, high, whole := math.Inf(1), math.Inf(-1), true
	for _, s := range all {
		for _, point := range s.points {
			if point != nil {
				low, high, whole = min(low, point[k].Float64()), max(high, point[k].Float64()), whole && point[k].IsInt()
			}
		}
	}
	span := high - low
	if span == 0 {
		span = max(1, math.Abs(high)/10)
	}
	exponent := math.Floor(math.Log10(span / 2))
	if whole {
		exponent = max(0, exponent)
	}
	step := math.Pow(10, exponent)
	for _, factor := range []float64{2, 2.5} {
		if span/step > 7 {
			step *= factor
		}
	}
	a := plainAxis(name.Heading())
	a.NumFmt.CustomNumFmt = numberFormat(int(max(0, -exponent)))
	if !math.IsInf(span, 0) && !math.IsNaN(span) {
		a.Minimum, a.Maximum = new(step*math.Ceil(low/step-1)), new(step*math.Floor(high/step+1))
		if low >= 0 {
			*a.Minimum = max(0, *a.Minimum)
		}
	}
	return a
}
