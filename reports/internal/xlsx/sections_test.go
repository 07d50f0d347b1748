package xlsx

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// works has a today that plan 2 alone beats, and a ladder of its third objective.
func works() *report.Document {
	doc := sample(3)
	c := &doc.Cases[0]
	c.Today = &report.Point{}
	c.Today.Values = []model.Number{model.Int(281000), model.Int(1400000), model.Float(-1.25)}
	c.Today.Cells = []report.Decision{{Name: "Drive", Value: document.Text("=gas")}}
	c.Ladder = &report.Ladder{Of: 2, Unit: "EUR/t", Steps: []report.Step{
		{To: new(model.Float(145.51))},
		{Point: 2, From: model.Float(145.51), Changes: []string{"a", "b"}, FromToday: []string{"c"}},
	}}
	columns := []document.Column{{Name: "Plan", Serial: true}, {Name: "Cost"}}
	c.Sections = []document.Section{{Title: "Where cost and CO2e come from", Blocks: []document.Block{
		document.Paragraph("By step."),
		document.Chart{Title: "Cost", Plot: document.Bars{
			Categories: []document.Label{{Name: "Today"}, {Name: "Plan 2"}},
			Series: []document.BarSeries{
				{Name: "gas", Values: []float64{5, 0}}, {Name: "power", Values: []float64{1, 2.5}},
			},
		}},
		document.Section{Title: "Inner", Blocks: []document.Block{
			document.Table{Columns: columns, Rows: [][]document.Cell{
				{document.Int(1200), document.Number(model.Float(1200.5))},
			}},
			document.Chart{Title: "Curve", Plot: chart.Abatement{
				Bars: []chart.AbatementBar{{Width: 4, Height: 100}, {Width: 1, Height: 9000}}, Ceiling: 200,
				Marks: []document.Mark{{X: -3, Label: "Today"}},
			}},
		}},
	}}}
	return doc
}

// shownBy follows a chart's references, and returns the cells of each series as a line.
func shownBy(t *testing.T, file *excelize.File, chart string) (lines []string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(chart)); ; {
		token, _ := decoder.Token()
		if token == nil {
			return lines
		}
		start, _ := token.(xml.StartElement)
		if start.Name.Local == "ser" {
			lines = append(lines, "")
		}
		var reference string
		if start.Name.Local != "f" || decoder.DecodeElement(&reference, &start) != nil {
			continue
		}
		sheet, cells, _ := strings.Cut(strings.ReplaceAll(reference[1:], "$", ""), "'!")
		from, to, _ := strings.Cut(cells, ":")
		column, first, _ := excelize.SplitCellName(from)
		_, last, _ := excelize.SplitCellName(to)
		for row := first; row <= last; row++ {
			cell, _ := excelize.JoinCellName(column, row)
			value, _ := file.GetCellValue(sheet, cell, excelize.Options{RawCellValue: true})
			lines[len(lines)-1] += value + "|"
		}
	}
}

func TestTodayAndTheLadderHaveSheets(t *testing.T) {
	file, _ := render(t, works())
	wantRow(t, file, "Today", 1, "base", "Cost (EUR)", "281,000")
	wantRow(t, file, "Today", 4, "base", "Drive", "=gas")
	wantRow(t, file, "Ladder", 2, "base", "3", "145.51", "", "283,600", "-0.5", "a; b", "c")
	rows, _ := file.GetCols("Front")
	if want := []string{"Beats today", "no", "yes", "no"}; !slices.Equal(rows[6], want) {
		t.Errorf("Front has the column %q, want %q", rows[6], want)
	}
}

func TestASectionBecomesASheetOfNumbers(t *testing.T) {
	const sheet, row = "Where cost and CO2e come", 3 + chartRows + 4
	file, _ := render(t, works())
	wantRow(t, file, sheet, 0, "Where cost and CO2e come from")
	wantRow(t, file, sheet, row, "1200", "1,200.5")
	cell, _ := excelize.JoinCellName("B", row+1)
	if raw, _ := file.GetCellValue(sheet, cell, excelize.Options{RawCellValue: true}); raw != "1200.5" {
		t.Errorf("the cell holds %q", raw)
	}
}

func TestEachChartShowsItsOwnData(t *testing.T) {
	file, parts := render(t, works())
	for part, want := range map[string][]string{
		"chart1": {"gas|Today|Plan 2|5|0|", "power|Today|Plan 2|1|2.5|"},
		"chart2": {"Price of each step|0|0|4|4|5|0|100|100|9000|9000|", "Today|-3|0|"},
		"chart3": {
			"plans that beat today|280900|-1.5|", "other plans|280000|283600|-2.5|-0.5|", "Today|281000|-1.25|",
		},
	} {
		if got := shownBy(t, file, parts["xl/charts/"+part+".xml"]); !slices.Equal(got, want) {
			t.Errorf("%s shows %q, want %q", part, got, want)
		}
	}
	if !strings.Contains(parts["xl/charts/chart2.xml"], `<max val="300">`) {
		t.Error("the dearest step flattens the curve")
	}
}
