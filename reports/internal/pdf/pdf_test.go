package pdf

import (
	"bytes"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

const signs = "Dünnschicht ä ł Ж € ≤ CO₂ (a\\b"

func table(title string, rows, columns int) document.Table {
	t := document.Table{Title: title, Rows: make([][]document.Cell, rows)}
	for j := range columns {
		t.Columns = append(t.Columns, document.Column{Name: fmt.Sprint("Heading", j)})
		for i := range rows {
			t.Rows[i] = append(t.Rows[i], document.Text(fmt.Sprintf("%s%dx%d", title, i, j)))
		}
	}
	return t
}

func example() *report.Document {
	chart := document.Chart{Title: "Chart", Plot: document.Scatter{
		X: document.Axis{Label: "Across " + signs}, Y: document.Axis{Label: "Upright"},
		Series: []document.Series{{Marks: []document.Mark{{X: 1, Y: 2, Label: "Here"}, {X: 3, Y: 1}}}},
	}}
	long := strings.Repeat("Donaudampfschifffahrt", 12)
	doc := &report.Document{
		Title: "Study 😀", Question: "Text " + signs, Notices: []string{long}, Overview: &chart,
		Sections: []document.Section{
			{Title: "Größe", Blocks: []document.Block{table("Long", 300, 3)}},
			{Title: "Wide", Blocks: []document.Block{document.Paragraph(long), table("Wide", 2, 16)}},
			{Title: "Last", Blocks: []document.Block{document.Section{Title: "Inner", Blocks: []document.Block{
				chart, document.Table{Columns: []document.Column{{Name: long}, {Name: long}},
					Rows: [][]document.Cell{{document.Text(long), document.Int(1)}, {}}},
			}}}},
		},
	}
	for n := range 40 {
		doc.Findings = append(doc.Findings, fmt.Sprint("Finding", n, "."))
	}
	return doc
}

func rendered(t *testing.T, doc *report.Document) ([]byte, typeset.Missing) {
	t.Helper()
	var file bytes.Buffer
	missing := typeset.Missing{}
	err := Render(&file, doc, missing)
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes(), missing
}

// readBack returns what Poppler reads, which also complains of any fault in the file.
func readBack(t *testing.T, doc *report.Document, flag string) string {
	t.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext, of Poppler, is not installed")
	}
	file, _ := rendered(t, doc)
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), "pdftotext", flag, "-enc", "UTF-8", "-", "-")
	command.Stdin, command.Stderr = bytes.NewReader(file), &complaints
	text, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatal(err, complaints.String())
	}
	return string(text)
}

func TestSameDocumentGivesSameBytes(t *testing.T) {
	first, missing := rendered(t, example())
	for range 5 {
		if again, _ := rendered(t, example()); !bytes.Equal(first, again) {
			t.Fatal("the bytes differ")
		}
	}
	if len(missing) != 1 || !missing['😀'] {
		t.Errorf("the font is said to lack %v", missing)
	}
	if got := bytes.Count(first, []byte("<</Title (")); got != 5 {
		t.Errorf("there are %d bookmarks for the summary and four sections", got)
	}
	if bytes.Contains(first, []byte("/Subtype /Image")) {
		t.Error("there is a bitmap")
	}
}

func TestPages(t *testing.T) {
	text := readBack(t, example(), "-raw")
	pages := strings.Split(strings.TrimSuffix(text, "\f"), "\f")
	for n, page := range pages {
		if !strings.Contains(page, fmt.Sprintf("Page %d of %d", n+1, len(pages))) {
			t.Errorf("page %d lacks its number", n+1)
		}
		if regexp.MustCompile(`Long\d+x0`).MatchString(page) && !strings.Contains(page, "Heading0 Heading1 Heading2") {
			t.Errorf("page %d lacks the header of its table", n+1)
		}
		if strings.Contains(page, "Wide0x1 ") && !strings.Contains(text, fmt.Sprintf("2 Wide %d", n+1)) {
			t.Errorf("the contents do not point to page %d", n+1)
		}
	}
	for _, want := range []string{"Study □", "Text " + signs, "Across " + signs, "Upright", "Finding0."} {
		if !strings.Contains(pages[0], want) {
			t.Errorf("the first page lacks %q", want)
		}
	}
	for _, want := range []string{"Finding39.", "Long119x2", "cut after 120 of 300 rows; results.xlsx", "Wide1x15",
		"(part 2 of 2)"} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestNoLastPageIsNearlyEmpty(t *testing.T) {
	for rows := 24; rows < 48; rows++ {
		w := fill(&report.Document{Sections: []document.Section{
			{Title: "Front", Blocks: []document.Block{table("Front", rows, 2)}},
			{Title: "Sources", Blocks: []document.Block{table("Files", 3, 2), table("Run", 5, 2)}},
		}})
		if w.file.PageCount() > 1 && w.y < top+180 {
			t.Errorf("with %d rows the last page ends at %.0f", rows, w.y)
		}
	}
}

func TestATableFillsTheGapBeforeAChart(t *testing.T) {
	doc := &report.Document{Sections: []document.Section{{Title: "Front", Blocks: []document.Block{
		table("Before", 32, 2), *example().Overview, table("After", 40, 2),
	}}}}
	pages := strings.Split(readBack(t, doc, "-raw"), "\f")
	if !strings.Contains(pages[0], "After0x0") || !strings.HasPrefix(pages[1], "Figure 1. Chart") {
		t.Errorf("the pages are %q", pages)
	}
}

func TestLongDecisionsRunAcrossThePageBelowTheirRow(t *testing.T) {
	scenarios := table("Value", 3, 8)
	decisions := strings.Repeat("hub motor, fuel cell, ", 4) + "steel body"
	for _, row := range scenarios.Rows {
		row[7] = document.Text(decisions)
	}
	text := readBack(t, &report.Document{Summary: &scenarios}, "-layout")
	if !regexp.MustCompile(`Value1x6\n\s*` + decisions + `\n\s*Value2x0`).MatchString(text) {
		t.Errorf("the decisions do not have a line of their own:\n%s", text)
	}
}

func TestHebrewReadsBackAsWritten(t *testing.T) {
	const inText, inChart = "ריתוך אוטומטי", "תנור חשמלי"
	doc := &report.Document{Findings: []string{"Buy " + inText + " first."}, Overview: &document.Chart{
		Plot: document.Scatter{X: document.Axis{Label: inChart}, Series: []document.Series{{Marks: []document.Mark{{}}}}},
	}}
	// Poppler takes the glyphs as they stand on the page, and reads Hebrew ones from the right.
	if text := readBack(t, doc, "-layout"); !strings.Contains(text, inText) || !strings.Contains(text, inChart) {
		t.Errorf("got %s", text)
	}
}

func TestAHeatMapIsNotShrunkToFitThePage(t *testing.T) {
	heat := document.HeatMap{Rows: make([]document.Label, 30), Columns: []document.Label{{Name: "Column"}}}
	word := regexp.MustCompile(`xMin="(.*?)" yMin=".*?" xMax="(.*?)" yMax=".*?">Column<`)
	for rows := 20; rows < 30; rows += 3 {
		blocks := []document.Block{table("Before", rows, 2), document.Chart{Plot: heat}}
		doc := &report.Document{Sections: []document.Section{{Title: "Pairs", Blocks: blocks}}}
		match := word.FindStringSubmatch(readBack(t, doc, "-bbox"))
		from, _ := strconv.ParseFloat(match[1], 64)
		to, _ := strconv.ParseFloat(match[2], 64)
		if size := (to - from) / (typeset.Style{Size: 1}).Width("Column"); size < 7.4 {
			t.Errorf("below %d rows its names have %.1f points", rows, size)
		}
	}
}

func TestWordsKeepToTheMarginsAndApart(t *testing.T) {
	word := regexp.MustCompile(`xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<`)
	for _, page := range strings.Split(readBack(t, example(), "-bbox"), "<page ")[1:] {
		var placed [][4]float64
		for _, match := range word.FindAllStringSubmatch(page, -1) {
			var b [4]float64
			for i := range b {
				b[i], _ = strconv.ParseFloat(match[i+1], 64)
			}
			if b[0] < left-0.5 || b[2] > left+width+0.5 || b[3] > bottom && b[1] < pageHeight-41 {
				t.Errorf("%q at %v is in the margin", match[5], b)
			}
			for _, a := range placed {
				if min(a[2], b[2])-max(a[0], b[0]) > 0.5 && min(a[3], b[3])-max(a[1], b[1]) > 0.5 {
					t.Errorf("%q at %v overlaps the word at %v", match[5], b, a)
				}
			}
			placed = append(placed, b)
		}
		if len(placed) == 0 {
			t.Error("a page has no words")
		}
	}
}

func TestAPageOfItsOwnIsTheSecondAndHoldsNothingElse(t *testing.T) {
	for _, findings := range []int{3, 24} {
		doc := example()
		doc.Findings = doc.Findings[:findings]
		doc.Sections[0] = document.Section{Title: "Wall", OwnPage: true, Blocks: []document.Block{table("Cell", 1, 1)}}
		pages := strings.Split(readBack(t, doc, "-layout"), "\f")
		if !strings.Contains(pages[1], "Cell0x0") || strings.Contains(pages[1], "Wide") ||
			strings.Contains(pages[0], "Contents") != (findings == 3) {
			t.Errorf("with %d findings, the first pages are %q", findings, pages[:2])
		}
	}
}

func TestAHangingHeaderStandsInTheLineOfNumbers(t *testing.T) {
	long := document.Text(strings.Repeat("a decision, ", 40))
	doc := &report.Document{Summary: &document.Table{
		Columns: report.Columns("Plan", "Behind", "Holds", "Largest gap", "Beats today", "Payback years", "Decisions"),
		Rows:    [][]document.Cell{append(slices.Repeat([]document.Cell{document.Int(1234567)}, 6), long)},
	}}
	if text := readBack(t, doc, "-layout"); !regexp.MustCompile(`Plan +Decisions +Behind +Holds`).MatchString(text) {
		t.Error(text)
	}
}

func TestTheFirstPageClosesUpToKeepItsSummary(t *testing.T) {
	doc := example()
	doc.Summary, doc.Sections = new(table("Last", 12, 3)), nil
	doc.Findings = slices.Repeat([]string{strings.Repeat("Some words. ", 18)}, 7)
	if text := readBack(t, doc, "-raw"); !strings.Contains(text, "Page 1 of 1") {
		t.Error(text)
	}
}

func TestACrowdedFirstPageLeavesLongTextsToTheNext(t *testing.T) {
	doc := example()
	doc.Summary, doc.Sections, doc.Findings = new(table("Last", 12, 6)), nil, []string{"Finding."}
	doc.Summary.Columns = append(doc.Summary.Columns, document.Column{Name: "Changes"})
	for i, row := range doc.Summary.Rows {
		doc.Summary.Rows[i] = append(row, document.Text(strings.Repeat("another machine, ", 22)))
	}
	first, rest, _ := strings.Cut(readBack(t, doc, "-raw"), "\f")
	if !strings.Contains(first, "Last11x5") || !strings.Contains(first, "next table adds the changes") ||
		strings.Contains(first, "machine") || !strings.Contains(rest, "machine") {
		t.Error(first, rest)
	}
}
