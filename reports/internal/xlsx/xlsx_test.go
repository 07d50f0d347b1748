package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func sample(points int) *report.Document {
	c := report.Case{
		Name: "base", Status: "complete", DecisionNames: []string{"Drive", "Share"},
		Objectives: []document.Objective{{Name: "cost", Unit: "EUR"}, {Name: "time", Unit: "min"}, {Name: "CO₂"}},
	}
	for i := range points {
		c.Points = append(c.Points, report.Point{
			Point: result.Point{
				ID: i + 1, Proven: true, Support: []engine.Support{"extreme", "unsupported"}[i%2],
				Values: []model.Number{model.Int(int64(280000 + 900*i*i)), model.Int(int64(2700000 / (i + 1))),
					model.Float(-2.5 + float64(i%7))},
			},
			Description: report.Description{Summary: "=1+1", Cells: []report.Decision{
				{Name: "Drive", Value: document.Text("=1+1")}, {Name: "Share", Value: document.Percent(model.Float(0.125))},
			}},
		})
	}
	input := document.Table{Title: "a/b: [a name far too long for any sheet]", Columns: []document.Column{{Name: "Upper"}},
		Rows: [][]document.Cell{{document.Number(model.Inf(1))}}}
	if len(c.Points) > 0 {
		c.Points[0].Reason = "lowest cost"
	}
	return &report.Document{
		Title: "Dünnschicht <&>", Question: "Which plan?", Noun: document.Noun{One: "plan", Many: "plans"},
		Cases:    []report.Case{c},
		Notices:  []string{"The data is illustrative."},
		Findings: []string{strings.Repeat("A finding that needs two lines. ", 6)},
		Inputs:   []document.Table{input, input}, Provenance: []document.Table{input},
	}
}

func render(t *testing.T, doc *report.Document) (*excelize.File, map[string]string) {
	t.Helper()
	var out bytes.Buffer
	if err := Render(&out, doc); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(out.Bytes()), int64(out.Len()))
	if err != nil {
		t.Fatal(err)
	}
	parts := map[string]string{}
	for _, part := range archive.File {
		r, err := part.Open()
		if err != nil {
			t.Fatal(err)
		}
		content, err := io.ReadAll(r)
		if err != nil {
			t.Fatal(err)
		}
		parts[part.Name] = string(content)
	}
	file, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	return file, parts
}

func wantRow(t *testing.T, file *excelize.File, sheet string, index int, want ...string) {
	t.Helper()
	rows, err := file.GetRows(sheet)
	if err != nil || index >= len(rows) || !slices.Equal(rows[index], want) {
		t.Errorf("row %d of %s is not %q: %q, %v", index, sheet, want, rows, err)
	}
}

func TestNumbersAreNumbersAndTextIsText(t *testing.T) {
	file, parts := render(t, sample(3))
	wantRow(t, file, "Front", 0, "Case", "Plan", "Cost (EUR)", "Time (min)", "CO₂", "Support", "Proven", "Highlight",
		"In brief")
	wantRow(t, file, "Front", 1, "base", "1", "280,000", "2,700,000", "-2.5", "extreme", "yes", "lowest cost", "=1+1")
	wantRow(t, file, "Decisions", 3, "base", "3", "=1+1", "12.5%")
	if kind, _ := file.GetCellType("Front", "E2"); kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber {
		t.Errorf("the negative value has cell type %v", kind)
	}
	for name, content := range parts {
		if strings.Contains(name, "worksheets") && strings.Contains(content, "<f>") {
			t.Errorf("%s holds a formula", name)
		}
	}
}

func TestSheets(t *testing.T) {
	file, parts := render(t, sample(3))
	want := []string{"Summary", "Front", "Decisions", "Input a b   a name far too", "Input a b   a name far too 2",
		"Provenance", "Chart data"}
	if got := file.GetSheetList(); !slices.Equal(got, want) {
		t.Errorf("sheets %q, want %q", got, want)
	}
	wantRow(t, file, "Summary", 0, "Dünnschicht <&>")
	wantRow(t, file, want[3], 1, "∞")
	if panes, _ := file.GetPanes("Front"); !panes.Freeze || panes.YSplit != 1 || panes.XSplit != keyColumns {
		t.Errorf("Front has the panes %+v", panes)
	}
	if !strings.Contains(parts["xl/worksheets/sheet2.xml"], `<autoFilter ref="$A$1:$I$4"`) {
		t.Error("Front has no filter over all its rows")
	}
}

func TestEachSeriesCoversItsOwnRows(t *testing.T) {
	file, parts := render(t, sample(3))
	wantRow(t, file, "Chart data", 2, "extreme plans", "283,600", "900,000", "-0.5")
	wantRow(t, file, "Chart data", 3, "unsupported plans", "280,900", "1,350,000", "-1.5")
	for i, pair := range []string{"BC", "BD", "CD"} {
		chart := parts[fmt.Sprintf("xl/charts/chart%d.xml", i+1)]
		for _, column := range pair {
			for _, want := range []string{"scatterChart", fmt.Sprintf("$%c$2:$%[1]c$3", column),
				fmt.Sprintf("$%c$4:$%[1]c$4", column)} {
				if !strings.Contains(chart, want) {
					t.Errorf("chart %d lacks %s", i+1, want)
				}
			}
		}
	}
	if !strings.Contains(parts["xl/worksheets/sheet1.xml"], "<drawing") {
		t.Error("the summary does not show the charts")
	}
}

func TestAChartIsAnchoredAtTheCornersOfItsCells(t *testing.T) {
	type corner struct {
		Column       int `xml:"col"`
		Row          int `xml:"row"`
		ColumnOffset int `xml:"colOff"`
		RowOffset    int `xml:"rowOff"`
	}
	var drawing struct {
		Anchors []struct {
			From corner `xml:"from"`
			To   corner `xml:"to"`
		} `xml:"twoCellAnchor"`
	}
	file, parts := render(t, sample(3))
	err := xml.Unmarshal([]byte(parts["xl/drawings/drawing1.xml"]), &drawing)
	if err != nil || len(drawing.Anchors) != 3 {
		t.Fatal(drawing, err)
	}
	rows, _ := file.GetRows("Summary")
	for _, a := range drawing.Anchors {
		if a.To != (corner{Column: a.To.Column, Row: a.From.Row + chartRows}) || a.To.Column <= a.From.Column {
			t.Errorf("a chart reaches from %+v to %+v", a.From, a.To)
		}
		if covered := slices.Concat(rows[min(a.From.Row, len(rows)):min(a.To.Row, len(rows))]...); len(covered) > 0 {
			t.Errorf("a chart hides %q", covered)
		}
	}
}

func TestValueAxesKeepToTheSchema(t *testing.T) {
	// The children of CT_ValAx in ECMA-376, part 1, in their order.
	allowed := strings.Fields(`axId scaling delete axPos majorGridlines minorGridlines title numFmt majorTickMark
		minorTickMark tickLblPos spPr txPr crossAx crosses crossesAt crossBetween majorUnit minorUnit dispUnits extLst`)
	var chart struct {
		Across []string `xml:"chart>plotArea>scatterChart>ser>xVal>numRef>f"`
		Axes   []struct {
			Children []struct{ XMLName xml.Name } `xml:",any"`
		} `xml:"chart>plotArea>valAx"`
	}
	_, parts := render(t, sample(3))
	if err := xml.Unmarshal([]byte(parts["xl/charts/chart3.xml"]), &chart); err != nil || len(chart.Axes) != 2 {
		t.Fatal(chart, err)
	}
	for _, axis := range chart.Axes {
		var places []int
		for _, child := range axis.Children {
			places = append(places, slices.Index(allowed, child.XMLName.Local))
		}
		if places[0] != 0 || !slices.IsSorted(places) || !slices.Contains(places, slices.Index(allowed, "crossBetween")) {
			t.Errorf("an axis has %v", axis.Children)
		}
	}
	if len(chart.Across) != 2 {
		t.Errorf("of two series, these have numbers across: %q", chart.Across)
	}
}

func TestThousandsOfColumnsAreWideEnoughWithoutAWidthEach(t *testing.T) {
	file, parts := render(t, wide(3000))
	if got := strings.Count(parts["xl/worksheets/sheet4.xml"], "<col "); got == 0 || got > 100 {
		t.Errorf("%d columns have a width of their own", got)
	}
	heading, _ := file.GetCellValue("Input Model", "DKJ1")
	if width, _ := file.GetColWidth("Input Model", "DKJ"); heading != "shipssss2999" || width < float64(len(heading)) {
		t.Errorf("the last column, %q, is %v wide", heading, width)
	}
}

func TestTheChartShowsTheSameCasesAsThePDF(t *testing.T) {
	doc := sample(1)
	doc.Cases = append(doc.Cases, doc.Cases[0])
	doc.Cases[0].Omitted, doc.Cases[1].Name = true, "dear"
	file, parts := render(t, doc)
	wantRow(t, file, "Chart data", 1, "dear", "280,000", "2,700,000", "-2.5")
	if !strings.Contains(parts["xl/charts/chart1.xml"], "The fronts of 1 of the 2 cases") {
		t.Error("the chart does not say that it leaves out a case")
	}
}

func TestNoPointsGiveNoChart(t *testing.T) {
	doc := sample(0)
	file, parts := render(t, doc)
	if parts["xl/charts/chart1.xml"] != "" {
		t.Error("there is a chart of nothing")
	}
	wantRow(t, file, "Front", 0, "Case", "Plan", "Cost (EUR)", "Time (min)", "CO₂", "Proven", "Highlight", "In brief")
}

func TestAxisHoldsAllValues(t *testing.T) {
	for _, values := range [][2]float64{{282690, 1480000}, {5, 5}, {0, 0}, {-3.5, -3.25}, {0.0001, 0.0004}, {-10, 10}} {
		a := axis(document.Column{}, []series{{points: [][]model.Number{{model.Float(values[0])}, {model.Float(values[1])}}}},
			0)
		if span := max(1, values[1]-values[0]); *a.Minimum > values[0] || *a.Maximum <= values[1] ||
			*a.Maximum-*a.Minimum > 2*span {
			t.Errorf("%v gets the axis %v to %v", values, *a.Minimum, *a.Maximum)
		}
	}
}

func BenchmarkRender25000(b *testing.B) {
	doc := sample(25_000)
	for b.Loop() {
		if err := Render(io.Discard, doc); err != nil {
			b.Fatal(err)
		}
	}
}

// wide has a model sheet with so many variables, whose columns differ in width from their neighbours.
func wide(variables int) *report.Document {
	doc, input := sample(3), document.Table{Title: "Model", Rows: make([][]document.Cell, 1)}
	for j := range variables {
		input.Columns = append(input.Columns, document.Column{Name: fmt.Sprint("ship", strings.Repeat("s", j%5), j)})
		input.Rows[0] = append(input.Rows[0], document.Int(j))
	}
	doc.Inputs = []document.Table{input}
	return doc
}

func BenchmarkRender3000Variables(b *testing.B) {
	doc := wide(3000)
	for b.Loop() {
		if err := Render(io.Discard, doc); err != nil {
			b.Fatal(err)
		}
	}
}

func TestSegmentsHaveASheetAndLinesWithGaps(t *testing.T) {
	doc := sample(2)
	c := &doc.Cases[0]
	at := func(x, y int64) []model.Number { return []model.Number{model.Int(x), model.Int(y)} }
	doc.Cases, c.Objectives, c.Points, c.Hues = doc.Cases[:1], c.Objectives[:2], c.Points[:1], []string{"A: =north", "B"}
	c.Points[0].Values = at(0, 9)
	c.Segments = []report.Segment{
		{Segment: result.Segment{From: at(0, 9), To: at(2, 7), ToOpen: true}, Choice: "A: =north"},
		{Segment: result.Segment{From: at(5, 3), To: at(8, 1)}, Choice: "A: =north"},
		{Segment: result.Segment{From: at(8, 1), To: at(9, 0)}, Choice: "B", Hue: 1},
	}
	file, _ := render(t, doc)
	wantRow(t, file, "Segments", 2, c.Name, "1", "to", "2", "7", "yes", "A: =north")
	wantRow(t, file, "Chart data", 3, "A: =north", "2", "7")
	wantRow(t, file, "Chart data", 4, "A: =north")
	wantRow(t, file, "Chart data", 9, "open ends, themselves beaten", "2", "7")
}
