package xlsx

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
)

// addFigure adds a native chart for bars, a tornado and an abatement cost curve, and a table for a wall.
// Other plots only repeat what the sheets Front, Decisions and Risk hold, and are left out.
func (p *page) addFigure(c document.Chart) {
	switch plot := c.Plot.(type) {
	case document.Bars:
		if len(plot.Categories) > 0 && len(plot.Series) > 0 {
			data := barTable(c.Title, plot)
			p.addChart(barChart(c.Title, plot), &data)
		}
	case chart.Wall:
		p.addTable(wallTable(c.Title, plot))
	case chart.Tornado:
		c.Plot = tornadoBars(plot)
		p.addFigure(c)
	case chart.Abatement:
		all := curveSeries(plot)
		axes := []document.Column{{Name: plot.X.Label}, {Name: plot.Y.Label}}
		data := seriesTable(c.Title, axes, all)
		curve := scatterChart(c.Title, axes, all, 0, 1)
		curve.frame.YAxis.Minimum, curve.frame.YAxis.Maximum = new(0.0), axis(axes[1], ceilingOf(plot), 0).Maximum
		p.addChart(curve, &data)
	}
}

func wallTable(title string, wall chart.Wall) document.Table {
	t := document.Table{Title: title, Columns: []document.Column{{Name: "Factor"}}}
	for _, topic := range wall.Topics {
		t.Rows = append(t.Rows, []document.Cell{document.Text(topic)})
	}
	for _, c := range wall.Columns {
		t.Columns = append(t.Columns, document.Column{Name: c.Title})
		for i, choice := range c.Choices {
			t.Rows[i] = append(t.Rows[i], document.Cell{Kind: document.TextCell, Text: choice, Strong: c.Own[i]})
		}
	}
	return t
}

// tornadoBars stacks each fall and each rise on 0.
func tornadoBars(t chart.Tornado) document.Bars {
	bars := document.Bars{
		CategoryLabel: "Assumption", Value: t.Value, Horizontal: true,
		Series: []document.BarSeries{{Name: t.Fall}, {Name: t.Rise}},
	}
	for _, bar := range t.Bars {
		bars.Categories = append(bars.Categories, bar.Label)
		bars.Series[0].Values = append(bars.Series[0].Values, min(bar.Low, 0))
		bars.Series[1].Values = append(bars.Series[1].Values, max(bar.High, 0))
	}
	return bars
}

func floatCell(v float64, percent bool) document.Cell {
	switch {
	case math.IsNaN(v):
		return document.Cell{}
	case percent:
		return document.Percent(model.Float(v))
	}
	return document.Number(model.Float(v))
}

func barTable(title string, bars document.Bars) document.Table {
	t := document.Table{Title: title, Columns: []document.Column{{Name: bars.CategoryLabel}}}
	for _, label := range bars.Categories {
		name := strings.TrimPrefix(label.Group+": "+label.Name, ": ")
		t.Rows = append(t.Rows, []document.Cell{document.Text(name)})
	}
	for _, s := range bars.Series {
		t.Columns = append(t.Columns, document.Column{Name: cmp.Or(s.Name, bars.Value.Label)})
		for i, v := range s.Values[:min(len(s.Values), len(t.Rows))] {
			t.Rows[i] = append(t.Rows[i], floatCell(v, bars.Value.Percent))
		}
	}
	return t
}

func barChart(title string, bars document.Bars) nativeChart {
	frame := newFrame(excelize.ColStacked, title)
	frame.XAxis, frame.YAxis = plainAxis(bars.CategoryLabel), plainAxis(bars.Value.Label)
	frame.XAxis.MajorGridLines, frame.GapWidth = false, new(uint(50))
	frame.YAxis.NumFmt.CustomNumFmt = barFormat(bars)
	if bars.Horizontal {
		frame.Type, frame.XAxis.ReverseOrder = excelize.BarStacked, true
		frame.YAxis.TickLabelPosition = excelize.ChartTickLabelHigh // below the reversed categories
	}
	return nativeChart{frame, func(cells cellRange) (list []excelize.ChartSeries) {
		last := len(bars.Categories) - 1
		for i := range bars.Series {
			list = append(list, excelize.ChartSeries{
				Name: cells(i+1, -1, -1), Categories: cells(0, 0, last), Values: cells(i+1, 0, last),
				Fill: solid(colours[i%len(colours)]),
			})
		}
		return list
	}}
}

// barFormat shows the decimals that the ticks of small values need.
func barFormat(bars document.Bars) string {
	if bars.Value.Percent {
		return "0%"
	}
	for _, s := range bars.Series {
		if slices.ContainsFunc(s.Values, func(v float64) bool { return math.Abs(v) >= 10 }) {
			return numberFormat(0)
		}
	}
	return "General"
}

// curveSeries traces the tops of the bars, and marks today on the axis.
func curveSeries(plot chart.Abatement) []series {
	at := func(x, y float64) []model.Number { return []model.Number{model.Float(x), model.Float(y)} }
	curve, x := series{name: "Price of each step", line: true, points: [][]model.Number{at(0, 0)}}, 0.0
	for _, bar := range plot.Bars {
		curve.points = append(curve.points, at(x, bar.Height), at(x+bar.Width, bar.Height))
		x += bar.Width
	}
	all := []series{curve}
	for _, m := range plot.Marks {
		all = append(all, series{name: m.Label, today: true, points: [][]model.Number{at(m.X, 0)}})
	}
	return all
}

// ceilingOf spans the prices that the scale should show.
func ceilingOf(plot chart.Abatement) []series {
	return []series{{points: [][]model.Number{{{}}, {model.Float(plot.Ceiling)}}}}
}
