package numeral

import (
	"fmt"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
)

func TestEveryReadingIsGiven(t *testing.T) {
	for text, want := range map[string]string{
		"1,250": "[1250 1.25] ", "1.250,5 €": "[1250.5] EUR", "(2.5)": "[-2.5] ", "3 days": "[3 3] days",
		"4 kEUR": "[4 4] kEUR", "1d": "[] ", "H2": "[] ",
	} {
		n, _ := ParseMeasure(text, "")
		var readings []model.Number
		for mark, valid := range n.Valid {
			if valid {
				readings = append(readings, n.Value[mark])
			}
		}
		if got := fmt.Sprint(readings, " ", n.Unit); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestOnlyTheNoiseOfFloatsIsTakenAway(t *testing.T) {
	for text, want := range map[string]string{
		"0.30000000000000004": "0.3", "0.09999999999999998": "0.1", "0.3333333333333333": "0.3333333333333333",
		"0.3000000004": "0.3000000004",
	} {
		if got := Denoise(text); got != want {
			t.Errorf("%s becomes %s, want %s", text, got, want)
		}
	}
}
