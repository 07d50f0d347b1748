package xlsx

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

const (
	chartRows = 22
	maxAxes   = 3
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart. There are five
// shapes for six colours, so no two of the series look alike.
var (
	colours = []string{"0072B2", "E69F00", "009E73", "D55E00", "CC79A7", "56B4E9"}
	shapes  = []string{"circle", "diamond", "square", "triangle", "x"}
)

// series is a group of points with one look. Each point has a value for each axis.
type series struct {
	name   string
	points [][]model.Number
}

// charts returns a scatter chart for each pair of the first three objectives. Their data gets
// a sheet of its own, since sorting the Front sheet would otherwise mix up the series.
func (b *book) charts(doc *report.Document) []*excelize.Chart {
	axes, all, title := plotted(doc)
	if len(all) == 0 {
		return nil
	}
	data := document.Table{Title: "Chart data", Columns: append([]document.Column{{Name: "Series"}}, axes...)}
	for _, s := range all {
		for _, point := range s.points {
			row := []document.Cell{document.Text(s.name)}
			for _, value := range point {
				row = append(row, document.Number(value))
			}
			data.Rows = append(data.Rows, row)
		}
	}
	sheet := b.tableSheet(data, 0)
	var charts []*excelize.Chart
	for y := range axes {
		for x := range y {
			charts = append(charts, &excelize.Chart{
				Type: excelize.Scatter, Series: b.chartSeries(sheet, all, x, y, len(data.Rows)),
				Title:  heading(title, 13),
				XAxis:  axis(axes[x], all, x),
				YAxis:  axis(axes[y], all, y),
				Legend: excelize.ChartLegend{Position: "bottom"}, VaryColors: new(false),
				Format: excelize.GraphicOptions{AltText: title},
			})
		}
	}
	return charts
}

// plotted groups the points by case, or within a single case by support.
// A single objective is drawn against the points' numbers.
func plotted(doc *report.Document) (axes []document.Column, all []series, title string) {
	cases := slices.DeleteFunc(slices.Clone(doc.Cases), func(c report.Case) bool { return len(c.Points) == 0 || c.Omitted })
	if len(cases) == 0 {
		return nil, nil, ""
	}
	objectives := cases[0].Objectives
	if len(objectives) == 1 {
		axes = append(axes, document.Column{Name: document.Capitalise(doc.Noun.One)})
	}
	for _, o := range objectives[:min(len(objectives), maxAxes)] {
		axes = append(axes, o.Column())
	}
	index := map[string]int{}
	for _, c := range cases {
		for _, p := range c.Points {
			name, values := c.Name, p.Values[:min(len(objectives), maxAxes)]
			if len(doc.Cases) == 1 {
				name = strings.TrimSpace(p.Support + " " + doc.Noun.Many)
			}
			if len(objectives) == 1 {
				values = []model.Number{model.Int(int64(p.ID)), p.Values[0]}
			}
			if _, known := index[name]; !known {
				index[name], all = len(all), append(all, series{name: name})
			}
			all[index[name]].points = append(all[index[name]].points, values)
		}
	}
	if title = "The front"; len(cases) < len(doc.Cases) {
		title = fmt.Sprintf("The fronts of %d of the %d cases", len(cases), len(doc.Cases))
	} else if len(cases) > 1 {
		title = "The fronts"
	}
	return axes, all, title
}

func (b *book) chartSeries(sheet string, all []series, x, y, total int) []excelize.ChartSeries {
	const crowded = 500
	size := 7
	if total > crowded {
		size = 3
	}
	var list []excelize.ChartSeries
	first := 2
	for i, s := range all {
		last := min(first+len(s.points)-1, excelize.TotalRows)
		cells := func(column, last int) string {
			return fmt.Sprintf("'%s'!%s:%s", sheet, b.cell(column, first, true), b.cell(column, last, true))
		}
		fill := solid(colours[i%len(colours)])
		list = append(list, excelize.ChartSeries{
			Name: cells(1, first), Categories: cells(2+x, last), Values: cells(2+y, last), Fill: fill,
			Marker: excelize.ChartMarker{Symbol: shapes[i%len(shapes)], Size: size, Fill: fill, Border: excelize.LineOptions{Type: excelize.LineSolid, Fill: fill, Width: 0.75}},
		})
		first = min(last+1, excelize.TotalRows)
	}
	return list
}

func heading(text string, size float64) excelize.ChartTitle {
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: text, Font: &excelize.Font{Size: size, Color: "333333"}}}}
}

// axis fits the scale to the data, in round steps. A spreadsheet would begin at 0 and squeeze the front into a corner.
func axis(name document.Column, all []series, k int) excelize.ChartAxis {
	low, high, whole := math.Inf(1), math.Inf(-1), true
	for _, s := range all {
		for _, point := range s.points {
			low, high, whole = min(low, point[k].Float64()), max(high, point[k].Float64()), whole && point[k].IsInt()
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
	a := excelize.ChartAxis{
		Title: heading(name.Heading(), 10), Font: excelize.Font{Color: "333333"}, MajorGridLines: true,
		NumFmt: excelize.ChartNumFmt{CustomNumFmt: numberFormat(int(max(0, -exponent)))}, TickLabelPosition: excelize.ChartTickLabelLow,
	}
	if !math.IsInf(span, 0) && !math.IsNaN(span) {
		a.Minimum, a.Maximum = new(step*math.Ceil(low/step-1)), new(step*math.Floor(high/step+1))
		if low >= 0 {
			*a.Minimum = max(0, *a.Minimum)
		}
	}
	return a
}
