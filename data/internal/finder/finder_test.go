package finder

import (
	"testing"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/tabular"
)

func TestATotalIsLeftOutOnlyIfItAddsUp(t *testing.T) {
	schema := tabular.Schema{Name: "Parts", Columns: []tabular.Column{
		{Name: "Part", Kind: tabular.Text}, {Name: "Cost", Kind: tabular.Number},
	}}
	for last, wantRows := range map[string]int{"7": 2, "8": 3} {
		table, err := Find([]grid.Sheet{grid.NewSheet("s", [][]string{
			{"Our parts"}, {}, {"", "Cost (EUR)", "part"}, {"", "3", "rim"}, {"", "4", "hub"}, {"", last, "Total"},
		})}, schema)
		if table == nil {
			t.Fatal(err)
		}
		if len(table.Rows) != wantRows || len(table.Notes) != 3-wantRows {
			t.Errorf("with a total of %s: %d rows, and the notes %q", last, len(table.Rows), table.Notes)
		}
		if v := table.Rows[1][1]; v.Text != "4" || v.Place.Cell() != "B5" || table.Columns[1].Unit != "EUR" {
			t.Errorf("got %+v under %+v", v, table.Columns[1])
		}
	}
}
