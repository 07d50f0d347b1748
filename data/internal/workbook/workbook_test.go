package workbook

import (
	"errors"
	"testing"
	"unique"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/numeral"
)

func TestANumberFormatGivesANumberItsMeaning(t *testing.T) {
	for code, want := range map[string]grid.Content{
		"0.00":           {Text: "0.5", Origin: grid.Stored},
		"0%":             {Text: "50%", Origin: grid.StoredPercent},
		`0.0"%"`:         {Text: "0.5%", Origin: grid.StoredPercent},
		"hh:mm":          {Text: "12:00:00", Origin: grid.StoredDate},
		`0.0 "kg";0 "t"`: {Text: "0.5", Origin: grid.Stored, Unit: unique.Make("kg")},
		"#,##0,":         {Text: "0.5", Origin: grid.Stored, Unit: unique.Make(numeral.Unscaled)},
	} {
		f := excelize.NewFile()
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code, Font: &excelize.Font{Strike: true}})
		err = errors.Join(err, f.SetCellValue("Sheet1", "C2", 0.5), f.SetCellStyle("Sheet1", "C2", "C2", style))
		sheets, err := Read(saved(t, f, err), Limits{UnzippedSize: 1 << 20, Cells: 1})
		if err != nil {
			t.Fatal(err)
		}
		want.Look = grid.StruckThrough
		if got := sheets[0].Cells[0]; got.Content != want || got.Row != 1 || got.Column != 2 {
			t.Errorf("%s gives %+v, want %+v", code, got, want)
		}
	}
}

func TestReadingKeepsToItsLimits(t *testing.T) {
	f := excelize.NewFile()
	content := saved(t, f, f.SetSheetRow("Sheet1", "A1", &[]int{1, 2, 3}))
	for limits, want := range map[Limits]error{{1 << 20, 3}: nil, {1 << 20, 2}: ErrCells, {100, 3}: ErrUnzippedSize} {
		if _, err := Read(content, limits); !errors.Is(err, want) {
			t.Errorf("%+v gives %v, want %v", limits, err, want)
		}
	}
}
