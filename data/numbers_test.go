package data

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/engine/model"
)

func cellsOf(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = naming.Tidy(text)
	}
	return cells
}

func TestWaysToWriteANumber(t *testing.T) {
	for want, texts := range map[string][]string{
		"-1234.5":          {"−1234.5", "–1.234,50 €", "(1,234.50)", "-$1,234.5", "$-1,234.5", "($1 234.50)", "- 1234,5", "1.234,50-", "-1.2345E+3", "CHF -1'234.50"},
		"1200":             {"+1200", "'1200", "1200.", "1 200,-", "1200,– €", "１２００", "1,2e3", "Fr. 1200", "1200 min"},
		"0.125":            {"0,125", ".125", ",125", "12.5%", "12,5 %"},
		"1234567":          {"1,234,567", "1.234.567", "12,34,567"},
		"9007199254740993": {"9007199254740993"},
		"":                 {"1,23,4", "1.2.3", "1-2", "1/2", "10²", "½", "5k", "1.5 Mio", "S1", "h2", "--1", "-1-", "-(1)", "(1", "1 2", "1e", "1e9999", "NaN", "inf", "<5", "2027-01-04", "12:30", "0x10", "3 4 5"},
	} {
		for _, text := range texts {
			v := ReadNumbers(cellsOf(text))[0]
			if (v.Fault != nil) != (want == "") || v.Fault == nil && v.Number.String() != want {
				t.Errorf("%q gives %v, %v; want %q", text, v.Number, v.Fault, want)
			}
		}
	}
}

// x/text writes the numbers as each locale does, so it checks the reader independently.
func TestAColumnIsReadRightlyOrRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	refused := 0
	const rounds = 600
	for round := range rounds {
		printer := message.NewPrinter(language.MustParse([]string{"en", "de", "fr", "de-CH", "en-IN", "sv"}[round%6]))
		var texts []string
		var want []model.Number
		for range 1 + random.IntN(3) {
			places := random.IntN(4)
			n, err := model.Parse(fmt.Sprintf("%de-%d", random.Int64N(2e9)>>random.IntN(30)-50, places))
			must(t, err)
			texts, want = append(texts, printer.Sprintf("%.*f", places, n.Float64())), append(want, n)
		}
		for i, v := range ReadNumbers(cellsOf(texts...)) {
			if v.Fault != nil && strings.Contains(v.Fault.Cause, "could mean") {
				refused++
			} else if v.Fault != nil || v.Number.Cmp(want[i]) != 0 {
				t.Errorf("in %q, %v is read as %v, %v", texts, want[i], v.Number, v.Fault)
			}
		}
	}
	if refused == 0 || refused > rounds/4 {
		t.Errorf("%d numbers were refused as ambiguous", refused)
	}
}

func TestKeyAndNearest(t *testing.T) {
	for _, same := range [][2]string{{"Dünn-Schicht", "du\u0308nn schicht"}, {"CO₂e", "co2e"}, {"GROSS", "groß"}, {"aluminium.", "Aluminium"}, {"F1–2", "f1-2"}, {"time_basis", "Time basis"}} {
		if Key(same[0]) != Key(same[1]) {
			t.Errorf("%q differ", same)
		}
	}
	for _, different := range [][2]string{{"A+", "A-"}, {"1.5", "15"}, {"F1-12", "F11-2"}, {"schon", "schön"}} {
		if Key(different[0]) == Key(different[1]) {
			t.Errorf("%q are the same", different)
		}
	}
	valid := []string{"frames", "machines", "batch_size"}
	for name, want := range map[string]string{"farmes": "frames", "Maschines": "machines", "batch": "batch_size", "colour": ""} {
		if got, _ := Nearest(name, valid); got != want {
			t.Errorf("nearest to %q is %q, want %q", name, got, want)
		}
	}
}
