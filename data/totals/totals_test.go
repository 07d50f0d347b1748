package totals

import (
	"strings"
	"testing"

	"github.com/ecofront/ecofront/data/internal/grid"
)

func line(texts string) (cells []grid.Cell) {
	for text := range strings.SplitSeq(texts, " ") {
		cells = append(cells, grid.Cell{Text: text})
	}
	return cells
}

func TestSumsAndMeans(t *testing.T) {
	var tally Tally
	for _, texts := range []string{"1 2,5 4", "2 0,5 ", "7 1 2"} {
		tally.Add(line(texts))
	}
	for texts, want := range map[string]bool{
		"10 4 6": true, "10  ": true, "3.33 1,3 3": true, "3.3 4 2": true,
		"3 4 6": false, "10 4 7": false, "3.4 4 6": false, "  ": false,
	} {
		if tally.Matches(line(texts)) != want {
			t.Errorf("%q: want %v", texts, want)
		}
	}
}

func TestNumbering(t *testing.T) {
	for texts, want := range map[string]bool{
		"1 2 3 4": true, "0 1 2": true, "3 1 2": true, "1 2 1 2 3": true, "1 1 2 2": true, "10 20 30": true,
		"4711 2093 8812": true,
		"2 1 5 4 9":      false, "1 2.5 3": false, "3 3 3": false, "1 1 2 1": false, "-1 0 1": false,
	} {
		if Numbering(line(texts)) != want {
			t.Errorf("%q: want %v", texts, want)
		}
	}
}
