package marked_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/ledger/marked"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var schema = data.Schema{
	Name: "Parts", Columns: []data.Column{{Name: "Part", Kind: data.Text}, {Name: "Mass", Kind: data.Number}},
}

// copyOf reads the table Parts and returns the marked copy.
func copyOf(name string, content []byte) []byte {
	book := ledger.Open(must(data.Parse(name, content)))
	table := must(data.Find(book.Sheets(), schema))
	var original marked.Original
	if strings.HasSuffix(name, ".xlsx") {
		original = marked.Original{Path: name, Content: content}
	}
	return must(marked.Workbook(book.Accounts(), table.Faults(), original))
}

func open(content []byte) *excelize.File { return must(excelize.OpenReader(bytes.NewReader(content))) }

// meaningOf looks up a cell's colour in the key.
func meaningOf(file *excelize.File, sheet, cell string) string {
	colour := func(sheet, cell string) string {
		return fmt.Sprint(must(file.GetStyle(must(file.GetCellStyle(sheet, cell)))).Fill.Color)
	}
	for row := 2; row < 10; row++ {
		if key := fmt.Sprint("A", row); colour("Ledger", key) == colour(sheet, cell) {
			return must(file.GetCellValue("Ledger", key))
		}
	}
	return ""
}

func commentsOf(file *excelize.File, sheet string) (text string) {
	for _, comment := range must(file.GetComments(sheet)) {
		text += comment.Cell + ": " + comment.Text
		for _, run := range comment.Paragraph {
			text += run.Text
		}
	}
	return text
}

func TestEachCellShowsItsRole(t *testing.T) {
	file := open(copyOf("parts [old].csv",
		[]byte("Our parts\n\nPart,Mass\n=1+1,2\nfork,heavy\n007,3\nTotal,5\n\n,,,,9\n")))
	const sheet = "parts  old"
	for cell, want := range map[string]string{
		"A1": "left out: remark", "B3": "used: heading", "A4": "used: name", "B4": "used: number or value",
		"B5": "fault", "B7": "left out: total", "E9": "left out: not read", "C4": "",
	} {
		if got := meaningOf(file, sheet, cell); got != want {
			t.Errorf("%s is marked %q, not %q", cell, got, want)
		}
	}
	if got := commentsOf(file, sheet); !strings.HasPrefix(got, `B5: Mass is "heavy"`) {
		t.Errorf("the comments are %s", got)
	}
	if must(file.GetCellValue(sheet, "A6")) != "007" || must(file.GetCellFormula(sheet, "A4")) != "" {
		t.Error("a name did not stay the text that was typed")
	}
}

func TestAWorkbookKeepsItsFormulasAndComments(t *testing.T) {
	const sheet = "Sheet1"
	original := excelize.NewFile()
	for r, row := range [][]any{{"Part", "Mass"}, {"frame"}, {"fork", "heavy"}, {"seat", "light"}} {
		must(0, original.SetSheetRow(sheet, fmt.Sprint("A", r+1), &row))
	}
	must(0, original.SetCellFormula(sheet, "B2", "1+1"))
	must(0, original.SetCellStyle(sheet, "B2", "B2", must(original.NewStyle(&excelize.Style{NumFmt: 2}))))
	must(0, original.AddComment(sheet, excelize.Comment{Cell: "B3", Author: "Buyer", Text: "to be weighed"}))
	file := open(copyOf("parts.xlsx", must(original.WriteToBuffer()).Bytes()))
	format := must(file.GetStyle(must(file.GetCellStyle(sheet, "B2")))).NumFmt
	if must(file.GetCellFormula(sheet, "B2")) != "1+1" || format != 2 {
		t.Error("B2 lost its formula or its format")
	}
	got := commentsOf(file, sheet)
	if !strings.Contains(got, "to be weighed") || !strings.Contains(got, `"heavy"`) || !strings.Contains(got, `"light"`) {
		t.Errorf("the comments are %s", got)
	}

	// Once the faults are mended in the copy, a copy of that has only the user's comment.
	must(0, file.SetSheetCol(sheet, "B3", &[]any{3, 1}))
	again := open(copyOf("copy.xlsx", must(file.WriteToBuffer()).Bytes()))
	if got := commentsOf(again, sheet); got != "B3: to be weighed" {
		t.Errorf("the comments are %s", got)
	}
}
