package data

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const sheet1 = "Sheet1"

func formatCells(f *excelize.File, from, to string, style excelize.Style) error {
	id, err := f.NewStyle(&style)
	return errors.Join(err, f.SetCellStyle(sheet1, from, to, id))
}

func formula(f *excelize.File, cell, text string) error {
	return errors.Join(f.SetCellValue(sheet1, cell, nil), f.SetCellFormula(sheet1, cell, text))
}

func TestOrdinaryWorkbooksReadAsTheCleanOne(t *testing.T) {
	for name, edit := range map[string]func(f *excelize.File) error{
		"clean": func(*excelize.File) error { return nil },
		"title and margin": func(f *excelize.File) error {
			return errors.Join(f.InsertRows(sheet1, 1, 3), f.InsertCols(sheet1, "A", 2),
				f.SetCellStr(sheet1, "C1", "Frame line"), f.MergeCell(sheet1, "C1", "G1"),
				f.SetCellStr(sheet1, "C9", "Checked"), f.MergeCell(sheet1, "C9", "G9"), f.SetCellStr(sheet1, "I5", "ask Kim"))
		},
		"merged names": func(f *excelize.File) error { return f.MergeCell(sheet1, "A2", "A3") },
		"two header rows": func(f *excelize.File) error {
			return errors.Join(f.InsertRows(sheet1, 2, 1), f.MergeCell(sheet1, "A1", "A2"), f.MergeCell(sheet1, "B1", "B2"),
				f.MergeCell(sheet1, "C1", "C2"),
				f.SetSheetRow(sheet1, "D2", &[]string{"Scrap rate", "Capacity"}), f.SetCellStr(sheet1, "D1", "Per worker"),
				f.MergeCell(sheet1, "D1", "E1"))
		},
		"percent format": func(f *excelize.File) error { return formatCells(f, "D2", "D4", excelize.Style{NumFmt: 9}) },
		"percent format and header": func(f *excelize.File) error {
			return errors.Join(formatCells(f, "D2", "D4", excelize.Style{NumFmt: 10}),
				f.SetCellStr(sheet1, "D1", "Scrap rate (%)"))
		},
		"percent sign as text": func(f *excelize.File) error {
			return errors.Join(f.SetSheetCol(sheet1, "D2", &[]float64{3, 0.4}),
				formatCells(f, "D2", "D4", excelize.Style{CustomNumFmt: new(`0.0" %"`)}))
		},
		"rounding format": func(f *excelize.File) error {
			return formatCells(f, "E2", "E4", excelize.Style{CustomNumFmt: new(`[Red]#,##0 "days";-#,##0\ [$€-407]`)})
		},
		"numbers as text": func(f *excelize.File) error {
			return errors.Join(f.SetCellStr(sheet1, "D2", " 0,03"), f.SetCellStr(sheet1, "E2", "1.250"))
		},
		"binary noise": func(f *excelize.File) error { return f.SetCellDefault(sheet1, "D3", "4.0000000000000036E-3") },
		"rich text": func(f *excelize.File) error {
			return f.SetCellRichText(sheet1, "D1",
				[]excelize.RichTextRun{{Text: "Scrap", Font: &excelize.Font{Bold: true}}, {Text: "\r\nrate"}})
		},
		"formulas with no results": func(f *excelize.File) error {
			_, err := f.NewSheet("Base data")
			return errors.Join(err, f.SetCellInt("Base data", "A1", 625),
				f.SetDefinedName(&excelize.DefinedName{Name: "shift", RefersTo: "'Base data'!$A$1"}),
				formula(f, "E2", "2*shift"), formula(f, "E3", "E2*34+0.5"), formula(f, "A3", "A2"), formula(f, "D2", "1-0.97"),
				f.SetCellStr(sheet1, "A5", "Total"), formula(f, "E5", "SUM(E2:E4)"))
		},
		"unrelated sheet with errors": func(f *excelize.File) error {
			_, err := f.NewSheet("Scratch")
			return errors.Join(err, f.SetCellFormula("Scratch", "A1", "1/0"), f.SetCellFormula("Scratch", "A2", "NOW()"),
				f.SetCellStr("Scratch", "B7", "Material"))
		},
		"format far away": func(f *excelize.File) error {
			return formatCells(f, "XFD9000", "XFD9000", excelize.Style{NumFmt: 9})
		},
	} {
		t.Run(name, func(t *testing.T) { wantTable(t, "x.xlsx", stepsWorkbook(t, edit), steps, stepsCSV) })
	}
}

// rezip changes the parts of a workbook, to get what excelize would not write.
func rezip(t testing.TB, workbook string, change func(name, content string) string) string {
	t.Helper()
	archive, err := zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))
	must(t, err)
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, part := range archive.File {
		r, err := part.Open()
		must(t, err)
		var content bytes.Buffer
		_, err = content.ReadFrom(r)
		must(t, err)
		w, err := writer.CreateHeader(&zip.FileHeader{Name: part.Name})
		must(t, err)
		_, err = w.Write([]byte(change(part.Name, content.String())))
		must(t, err)
	}
	must(t, writer.Close())
	return out.String()
}

func withCell(t *testing.T, xml string, pairs ...string) string {
	replacer := strings.NewReplacer(append(pairs, `<c r="E2"><v>1250</v></c>`, xml)...)
	return rezip(t, stepsWorkbook(t, func(*excelize.File) error {
		return nil
	}), func(_, content string) string { return replacer.Replace(content) })
}

func TestStoredResultsOfFormulas(t *testing.T) {
	wantTable(t, "x.xlsx", withCell(t, `<c><f>[1]Prices!A1</f><v>1250</v></c>`), steps, stepsCSV)
	wantTable(t, "x.xlsx", withCell(t, `<c r="E2"><f>2*625</f><v>0</v></c>`, "<calcPr ", `<calcPr fullCalcOnLoad="1" `),
		steps, stepsCSV)
	_, err := tableIn("x.xlsx", withCell(t, `<c r="E2" t="e"><f>1/0</f><v>#DIV/0!</v></c>`), steps)
	wantFaults(t, err, "x.xlsx, sheet Sheet1, cell E2…the error #DIV/0!")
}

func TestFaultyWorkbooks(t *testing.T) {
	for name, test := range map[string]struct {
		edit func(f *excelize.File) error
		want []string
	}{
		"circular formulas": {func(f *excelize.File) error {
			return errors.Join(formula(f, "E2", "E3+1"), formula(f, "E3", "E2+1"))
		},
			[]string{`cell E2…"=E3+1" was saved without its result…save it again`, "cell E3"}},
		"formula on an error": {func(f *excelize.File) error {
			return errors.Join(formula(f, "E2", "SUM(E3,1)"), formula(f, "E3", "1/0"))
		},
			[]string{"cell E2…without its result", "cell E3…#DIV/0!"}},
		"volatile formula": {func(f *excelize.File) error {
			return formula(f, "E2", "RAND()")
		}, []string{"cell E2…without its result"}},
		"date": {func(f *excelize.File) error {
			return formatCells(f, "E2", "E2", excelize.Style{CustomNumFmt: new("dd. mmm")})
		}, []string{"cell E2…date or time 1903-06-03"}},
		"duration": {func(f *excelize.File) error {
			return formatCells(f, "D2", "D2", excelize.Style{CustomNumFmt: new("[mm]:ss.00")})
		}, []string{"cell D2…00:43:12"}},
		"ambiguous text": {func(f *excelize.File) error {
			return f.SetCellStr(sheet1, "E2", "1,250")
		}, []string{"cell E2…1250 or 1.25"}},
		"footnote": {func(f *excelize.File) error {
			return f.SetCellRichText(sheet1, "E2",
				[]excelize.RichTextRun{{Text: "1250"}, {Text: "1", Font: &excelize.Font{VertAlign: "superscript"}}})
		}, []string{`cell E2…"1250¹", which is not a number`}},
		"correction": {func(f *excelize.File) error {
			return f.SetCellRichText(sheet1, "E2",
				[]excelize.RichTextRun{{Text: "7", Font: &excelize.Font{Strike: true}}, {Text: " 125"}})
		}, []string{`cell E2…"7→ 125", which is not a number`}},
		"percent lost": {func(f *excelize.File) error {
			return errors.Join(f.SetCellStr(sheet1, "D1", "Scrap rate (%)"),
				formatCells(f, "D2", "D2", excelize.Style{NumFmt: 9}))
		}, []string{"cell D3…0.004% or 0.4%"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := tableIn("x.xlsx", stepsWorkbook(t, test.edit), steps)
			wantFaults(t, err, test.want...)
		})
	}
}

func TestOtherFormatsGetAdvice(t *testing.T) {
	clean := stepsWorkbook(t, func(*excelize.File) error { return nil })
	encrypted, err := excelize.Encrypt([]byte(clean), &excelize.Options{Password: "secret"})
	must(t, err)
	archive := func(header zip.FileHeader, content string) string {
		var out bytes.Buffer
		writer := zip.NewWriter(&out)
		header.CompressedSize64 = uint64(len(content))
		w, err := writer.CreateRaw(&header)
		must(t, err)
		_, err = w.Write([]byte(content))
		must(t, err, writer.Close())
		return out.String()
	}
	var farCells strings.Builder
	for row := 10; row < 10+maxCells/maxColumns+1; row++ {
		farCells.WriteString(`<c r="` + cellName(row, maxColumns-1) + `"><v>1</v></c>`)
	}
	for want, content := range map[string]string{
		"encrypted…no password":    string(encrypted),
		"old Excel format…(.xlsx)": "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
		"(.ods)…(.xlsx)": archive(zip.FileHeader{Name: "mimetype"},
			"application/vnd.oasis.opendocument.spreadsheet"),
		"not an .xlsx workbook":      archive(zip.FileHeader{Name: "xl/workbook.bin"}, "binary"),
		"unzips to more than 256 MB": archive(zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 1 << 40}, ""),
		"damaged or incomplete":      clean[:len(clean)/2],
		"damaged…sheet Sheet1":       withCell(t, `<c r="E2"><v>1250</c>`),
		"despite its name":           "hello",
		"more than 5 million cells":  withCell(t, farCells.String()),
	} {
		t.Run(want, func(t *testing.T) {
			_, err := Parse("x.xlsx", []byte(content))
			wantFaults(t, err, "x.xlsx…"+want)
		})
	}
}
