package template

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/engine/model"
)

func TestAWorkbookShowsSharesAndKeepsTextAsText(t *testing.T) {
	table := &tabular.Table{
		Name:    "Parts",
		Columns: []tabular.Column{{Name: "Part", Kind: tabular.Text}, {Name: "Scrap", Kind: tabular.Share}},
		Rows:    [][]tabular.Value{{tabular.TextValue("=1+1"), tabular.NumberValue(model.Float(0.0125))}},
	}
	var out bytes.Buffer
	if err := WriteWorkbook(&out, TableTemplate(table, "remark")); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := file.GetRows("Parts")
	if got := fmt.Sprint(rows); got != "[[remark] [] [Part Scrap] [=1+1 1.25%]]" {
		t.Errorf("got %s, %v", got, err)
	}
}
