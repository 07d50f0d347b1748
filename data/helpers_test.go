package data

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

var (
	steps = Schema{Name: "Processes", Aliases: []string{"Prozesse"}, Further: true, Columns: []Column{
		{Name: "Material", Kind: Text, FillDown: true, Aliases: []string{"Werkstoff"}},
		{Name: "Step", Kind: Whole, Aliases: []string{"Schritt"}},
		{Name: "Mode", Kind: Text},
		{Name: "Scrap rate", Kind: Share, Aliases: []string{"Ausschuss"}},
		{Name: "Capacity", Kind: Number, Aliases: []string{"Kapazität"}},
	}}
	options = Schema{Name: "Options", Further: true, Columns: []Column{
		{Name: "Factor", Kind: Text, FillDown: true, Aliases: []string{"Schlüsselfaktor"}},
		{Name: "Option", Kind: Text, Aliases: []string{"Ausprägung"}},
	}}
)

const (
	stepsHeader = "Material,Step,Mode,Scrap rate,Capacity\n"
	stepsRows   = "Stähl,1,manual,0.03,1250\nStähl,2,automatic,0.004,42500.5\nbamboo,1,manual,0,68\n"
	stepsCSV    = stepsHeader + stepsRows

	optionsCSV = "Factor,Option,Cost\nDrive,diesel,3\nDrive,average,-2\nFuel,total recycling,1\nFuel,none,4\n"
)

// show writes a table as plain CSV with no units, to compare it with the clean file.
func show(t *Table) string {
	lines := []string{strings.Join(t.ColumnNames(), ",")}
	for _, row := range t.Rows {
		texts := make([]string, len(row))
		for i, v := range row {
			texts[i] = v.Text
		}
		lines = append(lines, strings.Join(texts, ","))
	}
	return strings.Join(lines, "\n") + "\n"
}

// sheetsIn reads a file's content; a name that ends in .yaml stands for the tables of a study file.
func sheetsIn(name string, content []byte) ([]Sheet, error) {
	if !strings.HasSuffix(name, ".yaml") {
		return Parse(name, content)
	}
	root, err := ParseYAML(name, content)
	if err != nil {
		return nil, err
	}
	return YAMLSheets(name, root)
}

// tableIn returns the table in a file and all faults met on the way.
func tableIn(name, content string, schema Schema) (*Table, error) {
	sheets, err := sheetsIn(name, []byte(content))
	if err != nil {
		return nil, err
	}
	table, err := Find(sheets, schema)
	if table == nil {
		return nil, err
	}
	return table, table.Faults().Err()
}

func wantTable(t *testing.T, name, content string, schema Schema, want string) *Table {
	t.Helper()
	table, err := tableIn(name, content, schema)
	if err != nil || table == nil {
		t.Fatalf("no table: %v", err)
	}
	if got := show(table); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	return table
}

// wantFaults checks that err has one fault for each pattern, whose parts between "…" occur in it in order.
func wantFaults(t *testing.T, err error, patterns ...string) {
	t.Helper()
	var faults Faults
	if !errors.As(err, &faults) || len(faults) != len(patterns) {
		t.Fatalf("want %d faults, got:\n%v", len(patterns), err)
	}
	for i, pattern := range patterns {
		rest := faults[i].String()
		for part := range strings.SplitSeq(pattern, "…") {
			var found bool
			_, rest, found = strings.Cut(rest, part)
			if !found {
				t.Errorf("the fault\n%v\nlacks %q", faults[i], part)
				break
			}
		}
	}
}

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// stepsWorkbook returns the clean table on Sheet1, from A1, after an edit.
func stepsWorkbook(t testing.TB, edit func(f *excelize.File) error) string {
	t.Helper()
	f := excelize.NewFile()
	for i, row := range [][]any{
		{"Material", "Step", "Mode", "Scrap rate", "Capacity"},
		{"Stähl", 1, "manual", 0.03, 1250}, {"Stähl", 2, "automatic", 0.004, 42500.5}, {"bamboo", 1, "manual", 0, 68},
	} {
		must(t, f.SetSheetRow("Sheet1", cellName(i, 0), &row))
	}
	var out bytes.Buffer
	must(t, edit(f), f.Write(&out))
	return out.String()
}

// The limits that the manual states.
const maxCells, maxColumns = 5_000_000, 16_384

func cellName(row, column int) string { return Place{Row: row + 1, Column: column + 1}.Cell() }
