package typeset

import (
	"errors"
	"flag"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// TestMain makes the property tests repeatable. Flags on the command line still win.
func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "2000"),
		flag.Set("rapid.nofailfile", "true")) != nil {
		os.Exit(2)
	}
	m.Run()
}

var plain = Style{Size: 10}

func TestPrintable(t *testing.T) {
	for _, style := range []Style{plain, {Size: 10, Bold: true}} {
		missing := Missing{}
		const known = "Dünnschicht ä ł Ж € ≤ CO₂ □ … “”"
		if got := style.Printable(known, missing); got != known || len(missing) > 0 {
			t.Errorf("got %q, lacking %v", got, missing)
		}
		if got := style.Printable("Du\u0308nn\tb\u200bar 漢😀", missing); got != "Dünn bar □□" {
			t.Errorf("got %q", got)
		}
		if got := slices.Sorted(maps.Keys(missing)); !slices.Equal(got, []rune("漢😀")) {
			t.Errorf("lacking %q", got)
		}
	}
}

func TestWrapBreaksAtSpacesAndHyphens(t *testing.T) {
	got := plain.Wrap("Lithium-Borhydrid at -12\u00a0EUR\nnext", plain.Width("Borhydrid at -12"))
	if want := []string{"Lithium-", "Borhydrid at", "-12\u00a0EUR", "next"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLinesKeepToTheirWidthAndLoseNothing(t *testing.T) {
	texts := rapid.StringOfN(rapid.RuneFrom([]rune("iWü😀-_ \n")), 0, 60, -1)
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), "") }
	rapid.Check(t, func(t *rapid.T) {
		text, width := texts.Draw(t, "text"), rapid.Float64Range(12, 112).Draw(t, "width")
		wrapped, cut := plain.Wrap(text, width), plain.Lines(text, width, 2)
		if squeezed(strings.Join(wrapped, "")) != squeezed(text) {
			t.Fatalf("%q became %q", text, wrapped)
		}
		if len(cut) > 2 || plain.Widest(append(wrapped, cut...)...) > width+slack {
			t.Fatalf("%q in %.1f became %q and %q", text, width, wrapped, cut)
		}
	})
}

func TestFitKeepsNamesApartThatDifferAtTheEnd(t *testing.T) {
	const stem = "pulsweitenmodulierte Wechselrichter, Typ "
	if a, b := plain.Fit(stem+"A", 90), plain.Fit(stem+"B", 90); a == b || !strings.Contains(a, ellipsis) {
		t.Errorf("got %q and %q", a, b)
	}
}

func TestHebrewIsDrawnFromRightToLeft(t *testing.T) {
	// As in the examples of UAX #9, capitals stand for Hebrew letters.
	hebrew := func(text string) string {
		return strings.Map(func(r rune) rune {
			if 'A' <= r && r <= 'Z' {
				return 'א' + r - 'A'
			}
			return r
		}, text)
	}
	for written, want := range map[string]string{
		"no hebrew (1,200)":            "no hebrew (1,200)",
		"car means CAR.":               "car means RAC.",
		"ONE TWO!":                     "!OWT ENO",
		"OVEN 1,200.5 (GAS) 20%":       "20% (SAG) 1,200.5 NEVO",
		"buy OVEN 12 and SAW (B), now": "buy 12 NEVO and (B) WAS, now",
		"in “ONE”, “TWO”.":             "in “ENO”, “OWT”.",
		"cost (EUR) 12":                "cost (RUE) 12",
		"700 STEEL; automatic":         "700 LEETS; automatic",
	} {
		missing := Missing{}
		if got := plain.Drawn(hebrew(written), missing); got != hebrew(want) || len(missing) > 0 {
			t.Errorf("%q is drawn as %+q, want %q; lacking %v", written, got, want, missing)
		}
	}
	missing := Missing{}
	if got := plain.Drawn("فرن", missing); got != "□□□" || len(missing) != 3 {
		t.Errorf("Arabic, which the font lacks, is drawn as %q, lacking %v", got, missing)
	}
}
