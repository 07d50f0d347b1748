package bikeframe_test

import (
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data"
)

// formatted is a number in a cell of the paint shop, with the words that its number format adds.
type formatted struct {
	sheet, cell string
	value       float64
	words       string
}

func paintShopWorkbook(t *testing.T, cells []formatted) []data.Sheet {
	t.Helper()
	must := func(_ any, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	f := excelize.NewFile()
	for _, sheet := range paintShopWith(t) {
		must(f.NewSheet(sheet.Name))
		rows, _ := sheet.Size()
		for r := range rows {
			for c := range sheet.RowLength(r) {
				cell := sheet.At(r, c)
				var value any = cell.Text
				if n, err := strconv.ParseFloat(cell.Text, 64); err == nil {
					value = n
				}
				must(nil, f.SetCellValue(sheet.Name, cell.Place.Cell(), value))
			}
		}
	}
	for _, c := range cells {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: new(`0.00 "` + c.words + `"`)})
		must(nil, err)
		must(nil, f.SetCellValue(c.sheet, c.cell, c.value))
		must(nil, f.SetCellStyle(c.sheet, c.cell, c.cell, style))
	}
	content, err := f.WriteToBuffer()
	must(nil, err)
	sheets, err := data.Parse("shop.xlsx", content.Bytes())
	must(nil, err)
	return sheets
}

func TestWordsInANumberFormatAreConvertedRefusedOrNoted(t *testing.T) {
	plain, _, _ := loadSheets(paintShopWith(t))
	for _, c := range []struct {
		cells       []formatted
		note, fault string
	}{
		{cells: []formatted{{"resources", "C2", 0.25, "€/kWh"}}},
		{cells: []formatted{{"processes", "I2", 9000, "frames"}}},
		{cells: []formatted{{"resources", "C2", 250, "€/MWh"}}, note: "converted to 0.25 EUR per kWh"},
		{cells: []formatted{{"resources", "C2", 250, "€ pro MWh"}}, note: "converted to 0.25 EUR per kWh"},
		{cells: []formatted{{"resources", "C2", 250, "/MWh"}}, note: "converted to 0.25 EUR per kWh"},
		{cells: []formatted{{"resources", "C2", 25, "ct/kWh"}, {"resources", "C3", 70, "€/MWh"}}, note: "0.07 EUR per kWh"},
		{cells: []formatted{{"resources", "D2", 500, "g/kWh"}}, note: "converted to 0.5 kg per kWh"},
		{cells: []formatted{{"processes", "K4", 180, "Monate"}}, note: "converted to 15 years"},
		{cells: []formatted{{"processes", "O4", 8, "kW"}}, note: "in kW by its number format.*counts as 8 kWh"},
		{cells: []formatted{{"resources", "C2", 250, "€/t"}}, fault: "C2: .* is per t, but its row is per kWh"},
		{cells: []formatted{{"processes", "I2", 36, "frames/day"}}, fault: "I2: .* is per day, but 2000 in I3 is not"},
		{cells: []formatted{{"processes", "L3", 43, "€ per hour"}}, fault: "L3: .* is per hour"},
		{cells: []formatted{{"processes", "N3", 4500, "min/100 pcs"}}, fault: "N3: .* is per 100 pcs"},
		{cells: []formatted{{"processes", "J4", 0.009, "M"}}, fault: "J4: .* is in million"},
		{cells: []formatted{{"processes", "J4", 9000, "TRY"}}, fault: "J4: .*one currency"},
		{
			cells: []formatted{
				{"processes", "L3", 43, "€ je Stück"}, {"processes", "L4", 50, "€ je Stück"}, {"processes", "L5", 9, "€ je Stück"},
			},
			fault: "L1: .*counts it for each batch",
		},
	} {
		p, notes, err := loadSheets(paintShopWorkbook(t, c.cells))
		all := strings.Join(notes, "\n")
		switch {
		case c.fault != "" || err != nil:
			if err == nil || c.fault == "" || !regexp.MustCompile(c.fault).MatchString(err.Error()) {
				t.Errorf("%v: want the fault %q, got %v", c.cells, c.fault, err)
			}
		case !reflect.DeepEqual(describe(p.Model()), describe(plain.Model())):
			t.Errorf("%v: the model differs", c.cells)
		case !regexp.MustCompile(c.note).MatchString(all) || c.note == "" && all != "":
			t.Errorf("%v: want the note %q, got %q", c.cells, c.note, all)
		}
	}
}

func TestACapOnInvestmentKeepsItsUnit(t *testing.T) {
	for _, c := range []struct{ currency, capped, same string }{
		{"(EUR)", "9 kEUR", "9000"}, {"(kEUR)", "9000 EUR", "9"}, {"(kEUR)", "9 k€", "9"},
	} {
		sheets := paintShopWith(t, "(EUR)", c.currency)
		got, _, err := loadSheets(sheets, "max_investment="+c.capped)
		want, _, _ := loadSheets(sheets, "max_investment="+c.same)
		if err != nil || !reflect.DeepEqual(describe(got.Model()), describe(want.Model())) {
			t.Errorf("%s beside %s is not %s: %v", c.capped, c.currency, c.same, err)
		}
	}
}
