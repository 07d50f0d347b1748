package terminal

import (
	"strings"
	"testing"
)

func TestTable(t *testing.T) {
	table := Table{
		Columns: []Column{{"#", true}, {"name", false}, {"empty", false}, {"decisions", false}},
		Rows: [][]string{
			{"9", "Dünn\x1b[2J", "", "one two three four five six seven eight"},
			{"10", "太陽", "", "two\nlines"},
		},
	}
	for window, want := range map[int]string{
		0: ` #  name      decisions
--  --------  ------------------------
 9  Dünn [2J  one two three four five six seven eight
10  太陽      two lines
`,
		40: ` #  name      decisions
--  --------  ------------------------
 9  Dünn [2J  one two three four five
              six seven eight
10  太陽      two lines
`,
	} {
		var got strings.Builder
		if table.Write(&got, window); got.String() != want {
			t.Errorf("window %d: got\n%swant\n%s", window, &got, want)
		}
	}
}

func TestFit(t *testing.T) {
	for text, want := range map[string]string{"ab": "ab   ", "abcdefg": "abcde", "太陽光": "太陽 "} {
		if got := fit(text, 5); got != want {
			t.Errorf("fit(%q) = %q, want %q", text, got, want)
		}
	}
}
