package data

import (
	"encoding/json"
	"fmt"
	"testing"
)

func yamlSettings(t *testing.T, text string) Settings {
	t.Helper()
	root, err := ParseYAML("s.yaml", []byte(text))
	must(t, err)
	settings, err := YAMLSettings("s.yaml", root)
	must(t, err)
	return settings
}

func readAll(s Settings) (string, error) {
	r := s.Reader()
	rating, set := r.Number("min_rating")
	var items []string
	for _, item := range r.List("require", func(text string) bool { return text == "a, b" }) {
		items = append(items, item.Text)
	}
	text := fmt.Sprintf("%v %v %v %v %v %q", r.Int("frames", 7), rating, set, r.Bool("directed", false),
		r.Choice("time_basis", "frame", "batch"), items)
	return text, r.Faults().Err()
}

func TestSettingsFromEverySource(t *testing.T) {
	const want = `2000 -1.5 true true batch ["Drive: diesel" "a, b"]`
	fromYAML := yamlSettings(t,
		"{frames: 2000, Min rating: -1,5, directed: yes, time-basis: Batch, require: [Drive: diesel, 'a, b']}")
	fromFlags := yamlSettings(t, "frames: 1")
	for _, assignment := range []string{"frames=2 000", "min_rating = −1.5", "directed=TRUE", "time_basis=batch",
		"require=Drive: diesel; a, b"} {
		s, err := ParseSetting("--set", assignment)
		must(t, err)
		fromFlags = append(fromFlags, s)
	}
	sheets, err := Parse("Einstellungen.csv", []byte("Study\n\n;Name;Wert;Bedeutung\n;frames:;2000;demand\n"+
		";min_rating;-1,5\n;unset;\n;directed;WAHR\n;time_basis;batch\n;require;\"Drive: diesel; a, b\""))
	must(t, err)
	fromSheet, err := SettingsSheet(sheets)
	must(t, err)
	fromGo := Settings{}.With("frames", 2000).With("min_rating", -1.5).With("directed", true).With("time_basis",
		"batch").With("require", []string{"Drive: diesel", "a, b"})
	text, err := json.Marshal(fromGo)
	var fromJSON Settings
	must(t, err, json.Unmarshal(text, &fromJSON))
	if want := `{"frames":2000,"min_rating":-1.5,"directed":true,"time_basis":"batch","require":["Drive: ` +
		`diesel","a, b"]}`; string(text) != want {
		t.Errorf("JSON %s, want %s", text, want)
	}
	for i, s := range []Settings{fromYAML, fromFlags, fromSheet, fromGo, fromJSON} {
		if got, err := readAll(s); got != want || err != nil {
			t.Errorf("source %d gives %s, %v", i, got, err)
		}
	}
	if got, err := readAll(fromGo.With("frames", nil)[4:]); got != `7 0 false false frame ["Drive: diesel" "a, b"]` ||
		err != nil {
		t.Errorf("the defaults are %s, %v", got, err)
	}
}

func TestFaultySettings(t *testing.T) {
	_, err := readAll(yamlSettings(t, "min_rating: [1, 2]\nframes: 1.000\ndirected: -1\ntime_basis: bach\nfarmes: 3\n"))
	wantFaults(t, err, "line 1…2 values", "line 2…1000 or 1", "line 3…true or false", `line 4…did you mean "batch"?`,
		`line 5…did you mean "frames"?`)
	_, err = ParseSetting("--set", "frames")
	wantFaults(t, err, "--set frames…NAME=VALUE")
}
