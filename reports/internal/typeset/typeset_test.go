package typeset

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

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
	random := rand.New(rand.NewPCG(1, 2))
	letters := []rune("iWü😀-_  \n")
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), "") }
	for range 2000 {
		runes := make([]rune, random.IntN(60))
		for i := range runes {
			runes[i] = letters[random.IntN(len(letters))]
		}
		text, width := string(runes), 12+100*random.Float64()
		wrapped, cut := plain.Wrap(text, width), plain.Lines(text, width, 2)
		if squeezed(strings.Join(wrapped, "")) != squeezed(text) {
			t.Fatalf("%q became %q", text, wrapped)
		}
		if len(cut) > 2 || plain.Widest(append(wrapped, cut...)...) > width+slack {
			t.Fatalf("%q in %.1f became %q and %q", text, width, wrapped, cut)
		}
	}
}

func TestFitKeepsNamesApartThatDifferAtTheEnd(t *testing.T) {
	const stem = "pulsweitenmodulierte Wechselrichter, Typ "
	if a, b := plain.Fit(stem+"A", 90), plain.Fit(stem+"B", 90); a == b || !strings.Contains(a, ellipsis) {
		t.Errorf("got %q and %q", a, b)
	}
}
