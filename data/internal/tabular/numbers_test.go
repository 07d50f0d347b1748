package tabular

import (
	"errors"
	"flag"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/engine/model"
)

func readNumbers(texts ...string) []Value {
	cells := make([]grid.Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = naming.Tidy(text)
	}
	values, _ := ReadColumns([]Column{{Kind: Number, Optional: true}}, [][]grid.Cell{cells}, false)
	return values[0]
}

func TestWaysToWriteANumber(t *testing.T) {
	for want, texts := range map[string][]string{
		"-1234.5": {"−1234.5", "–1.234,50 €", "(1,234.50)", "-$1,234.5", "$-1,234.5", "($1 234.50)", "- 1234,5",
			"1.234,50-", "-1.2345E+3", "CHF -1'234.50"},
		"1200":             {"+1200", "'1200", "1200.", "1 200,-", "1200,– €", "１２００", "1,2e3", "Fr. 1200", "1200 min"},
		"0.125":            {"0,125", ".125", ",125", "12.5%", "12,5 %"},
		"1234567":          {"1,234,567", "1.234.567", "12,34,567"},
		"9007199254740993": {"9007199254740993"},
		"": {"1,23,4", "1.2.3", "1-2", "1/2", "10²", "½", "5k", "1.5 Mio", "S1", "h2", "--1", "-1-", "-(1)",
			"(1", "1 2", "1e", "1e9999", "NaN", "inf", "<5", "2027-01-04", "12:30", "0x10", "3 4 5"},
	} {
		for _, text := range texts {
			v := readNumbers(text)[0]
			if (v.Fault != nil) != (want == "") || v.Fault == nil && v.Number.String() != want {
				t.Errorf("%q gives %v, %v; want %q", text, v.Number, v.Fault, want)
			}
		}
	}
}

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true"),
		flag.Set("rapid.checks", "600")) != nil {
		panic("rapid has other flags")
	}
	m.Run()
}

// x/text writes the numbers as each locale does, so it checks the reader independently.
func TestAColumnIsReadRightlyOrRefused(t *testing.T) {
	read, refused := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		locale := rapid.SampledFrom([]string{"en", "de", "fr", "de-CH", "en-IN", "sv"}).Draw(t, "locale")
		printer := message.NewPrinter(language.MustParse(locale))
		var texts []string
		var want []model.Number
		for range rapid.IntRange(1, 3).Draw(t, "cells") {
			places, digits := rapid.IntRange(0, 3).Draw(t, "places"), rapid.Int64Range(-50, 2e9).Draw(t, "digits")
			n := model.Int(digits).Div(model.Float(math.Pow10(places)))
			texts, want = append(texts, printer.Sprintf("%.*f", places, n.Float64())), append(want, n)
		}
		for i, v := range readNumbers(texts...) {
			switch {
			case v.Fault != nil && strings.Contains(v.Fault.Cause, "could mean"):
				refused++
			case v.Fault != nil || v.Number.Cmp(want[i]) != 0:
				t.Errorf("in %q, %v is read as %v, %v", texts, want[i], v.Number, v.Fault)
			default:
				read++
			}
		}
	})
	if refused == 0 || refused > read/7 {
		t.Errorf("%d numbers were refused as ambiguous, and %d read", refused, read)
	}
}
