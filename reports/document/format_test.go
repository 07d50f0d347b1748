package document

import (
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
)

func number(t *testing.T, text string) model.Number {
	t.Helper()
	n, err := model.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestFormatNumber(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "999": "999", "1000": "1,000", "-1234567": "-1,234,567", "2.793e6": "2,793,000",
		"1234.5": "1,234.5", "0.000125": "0.000125", "1/3": "0.3333", "-2000/3": "-666.67",
		"1e-9": "0.000000001", "1e21": "1,000,000,000,000,000,000,000", "0.30000000000000004": "0.3000",
		"-9223372036854775808": "-9,223,372,036,854,775,808",
	} {
		if got := FormatNumber(number(t, text)); got != want {
			t.Errorf("%s reads %s, want %s", text, got, want)
		}
	}
	if got := FormatFixed(number(t, "-0.001"), 2); got != "0.00" {
		t.Errorf("a number that rounds to zero reads %s", got)
	}
}

func TestFormatPercentNeverRoundsToNoneOrAll(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0 %", "1": "100 %", "0.2275": "23 %", "0.045": "4.5 %", "0.05": "5 %", "0.0999": "10 %", "12.5": "1,250 %",
		"0.0000031": "0.00031 %", "0.996": "99.6 %", "0.99999": "99.999 %", "1.002": "100.2 %", "-0.25": "-25 %",
	} {
		if got := strings.ReplaceAll(FormatPercent(number(t, text)), "\u00a0", " "); got != want {
			t.Errorf("%s reads %s, want %s", text, got, want)
		}
	}
}

func TestTextsOfAColumn(t *testing.T) {
	table := Table{Rows: [][]Cell{{Int(1200)}, {Number(number(t, "0.25"))}, {Text("none")}, {}}}
	for column, want := range map[Column][]string{
		{}:             {"1,200.00", "0.25", "none", ""},
		{Mixed: true}:  {"1,200", "0.25", "none", ""},
		{Serial: true}: {"1200", "0.25", "none", ""},
	} {
		table.Columns = []Column{column}
		if got := table.Texts(0); !slices.Equal(got, want) {
			t.Errorf("%+v reads %q, want %q", column, got, want)
		}
	}
}

func TestWords(t *testing.T) {
	letters := strings.Split("abcd", "")
	for _, c := range [][2]string{
		{Enumerate(nil, 2), ""}, {Enumerate(letters[:1], 2), "a"}, {Enumerate(letters[:3], 2), "a, b and c"},
		{Enumerate(letters, 2), "a, b and 2 more"},
		{Capitalise("ökonomie"), "Ökonomie"}, {Capitalise("pH value"), "pH value"}, {Capitalise("x1"), "x1"},
		{Capitalise(""), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
