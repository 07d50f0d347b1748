package data

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestATemplateReadsBackAsItsTable(t *testing.T) {
	clean := strings.Replace(stepsCSV, "bamboo", "=1+1", 1)
	table := wantTable(t, "x.csv", strings.Replace(clean, "Capacity", "Capacity [pcs]", 1), steps, clean)
	table.Columns[2].Choices, table.Columns[2].Note = []string{"manual", "automatic"}, strings.Repeat("long ", 80)
	settings := Settings{}.With("frames", 1000).With("require", []string{"a, b", "c"})
	var out bytes.Buffer
	must(t, WriteWorkbook(&out, TableTemplate(table, IllustrativeRemark),
		SettingsTemplate(settings, map[string]string{"frames": "demand", "forbid": "options"})))

	if back := wantTable(t, "x.xlsx", out.String(), steps, clean); back.Columns[4].Unit != "pcs" || len(back.Notes) > 0 {
		t.Errorf("columns %+v, notes %q", back.Columns, back.Notes)
	}
	sheets, err := Parse("x.xlsx", out.Bytes())
	must(t, err)
	back, err := SettingsSheet(sheets)
	if len(back) != 2 || back[0].Text() != "1000" || back[1].Text() != "a, b; c" || err != nil {
		t.Errorf("settings %+v, %v", back, err)
	}

	file, err := excelize.OpenReader(&out)
	must(t, err)
	checks, err := file.GetDataValidations("Processes")
	must(t, err)
	var got []string
	for _, check := range checks {
		got = append(got, strings.TrimSpace(check.Sqref+" "+check.Type))
	}
	if want := []string{"C3:C3", "B4:B206 decimal", "C4:C206 list", "D4:D206 decimal",
		"E4:E206 decimal"}; !slices.Equal(got, want) {
		t.Errorf("checks %q, want %q", got, want)
	}
	panes, err := file.GetPanes("Processes")
	if shown, _ := file.GetCellValue("Processes", "D5"); shown != "0.4%" || panes.YSplit != 3 || err != nil {
		t.Errorf("D5 shows %q, panes %+v, %v", shown, panes, err)
	}
}
