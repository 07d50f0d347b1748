package setting

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/ecofront/ecofront/data/internal/grid"
)

func TestASheetsSettingsAreReadAsTypedValues(t *testing.T) {
	settings, err := SettingsSheet([]grid.Sheet{grid.NewSheet("Settings", [][]string{
		{"Name", "Value"}, {"Frames", "10"}, {"require", "a", "b"}, {"exact", "ja"}, {"machnes", "2"},
	})})
	if err != nil {
		t.Fatal(err)
	}
	r := settings.With("frames", 20).Reader()
	got := fmt.Sprint(r.Int("frames", 0), r.Int("machines", 1), len(r.List("require", nil)), r.Bool("exact", false))
	if got != "20 1 2 true" {
		t.Errorf("got %s", got)
	}
	const want = `sheet Settings, cell A5: there is no parameter "machnes"; did you mean "machines"?`
	if got := r.Faults().Error(); got != want {
		t.Errorf("got %s", got)
	}
}

func TestJSONKeepsTheOrderAndTheLaterValue(t *testing.T) {
	var settings Settings
	if err := json.Unmarshal([]byte(`{"b":1,"a":["x","y"],"c":true,"B":2.5}`), &settings); err != nil {
		t.Fatal(err)
	}
	if got, err := json.Marshal(settings); string(got) != `{"B":2.5,"a":["x","y"],"c":true}` {
		t.Errorf("got %s, %v", got, err)
	}
}
