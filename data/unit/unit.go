// Package unit knows the units that are converted in reading: currencies with a scale, time, mass,
// energy, volume, counts and parts of one. It converts no currency into another.
package unit

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ecofront/ecofront/engine/model"
)

// Unit is a multiple of a base unit.
type Unit struct {
	// Base is a currency's code, or one of s, d, years, kg, kWh, l, pcs and %. It is empty for a bare
	// scale such as "thousands".
	Base string
	// Size is how many of the base make one of the unit: 1000 for kEUR.
	Size  model.Number
	Money bool
}

// Scaled reports whether the unit is a currency, a count or nothing with a scale before it.
func (u Unit) Scaled() bool {
	return (u.Money || u.Base == "" || u.Base == "pcs") && u.Size.Cmp(model.Int(1)) != 0
}

var (
	known  = map[string]Unit{}
	scales = map[string]model.Number{}
)

func init() {
	for code, signs := range map[string]string{
		"EUR": "€ euro euros", "USD": "$ us$ dollar dollars", "GBP": "£", "JPY": "¥", "CNY": "rmb", "INR": "₹", "CHF": "fr.",
		"PLN": "zł", "kr": "kr.", "SEK": "", "NOK": "", "DKK": "", "CZK": "kč", "BRL": "r$", "CAD": "", "AUD": "",
	} {
		for sign := range strings.FieldsSeq(strings.ToLower(code) + " " + signs) {
			known[sign] = Unit{code, model.Int(1), true}
		}
	}
	for _, u := range []struct {
		base      string
		size, per int64
		names     string
	}{
		{"EUR", 1, 100, "eurocent eurocents ct cent cents"},
		{"s", 1, 1, "s sec sec. secs sek. second seconds sekunde sekunden"},
		{"s", 60, 1, "min min. mins minute minutes minuten"},
		{"s", 3600, 1, "h hr hrs hour hours std std. stunde stunden"},
		// A day may be a shift or 24 hours, so it is a base of its own and converts into nothing.
		{"d", 1, 1, "d day days tag tage"},
		{"years", 1, 12, "month months monat monate"}, {"years", 1, 1, "yr yrs year years jahr jahre jahren"},
		{"kg", 1, 1000, "g gram grams gramm"}, {"kg", 1, 1, "kg kilogram kilograms kilogramm"},
		{"kg", 45359237, 1e8, "lb lbs"},
		{"kg", 1000, 1, "t tonne tonnes tonnen"}, {"kg", 1e6, 1, "kt"},
		{"kWh", 1, 1000, "wh"}, {"kWh", 1, 1, "kwh"}, {"kWh", 1000, 1, "mwh"}, {"kWh", 1e6, 1, "gwh"},
		{"kWh", 1, 3600, "kj"}, {"kWh", 10, 36, "mj"}, {"kWh", 10000, 36, "gj"},
		{"l", 1, 1000, "ml"}, {"l", 1, 1, "l litre litres liter liters"}, {"l", 1000, 1, "m3"},
		{"pcs", 1, 1, "pcs pc pieces stk stk. stück"},
		{"%", 1, 1, "% percent prozent"}, {"%", 1, 10, "‰ permille promille per1000 je1000 perthousand"},
		{"%", 1, 10000, "ppm"},
	} {
		for name := range strings.FieldsSeq(u.names) {
			known[name] = Unit{u.base, model.Int(u.size).Div(model.Int(u.per)), u.base == "EUR"}
		}
	}
	for size, names := range map[int64]string{
		1e3: "k t tsd tsd. tausend thousand thousands 1000 1,000 1.000 1'000 1000s '000 '000s 000 000s x1000 ×1000",
		1e6: "m mn mio mio. million millions millionen",
		1e9: "bn mrd mrd. billion billions milliarden",
	} {
		for name := range strings.FieldsSeq(names) {
			scales[name] = model.Int(size)
		}
	}
}

func fold(text string) string { return strings.ToLower(norm.NFKC.String(text)) }

// Exact reads a text that is a unit and nothing else, such as "h", "k€" or "Mio. EUR".
func Exact(text string) (Unit, bool) {
	const longest = 24
	if len(text) > longest {
		return Unit{}, false
	}
	text = strings.ReplaceAll(fold(text), " ", "")
	if u, ok := known[text]; ok {
		return u, true
	}
	// A lone m may be metres.
	if size, ok := scales[text]; ok && text != "m" {
		return Unit{Size: size}, true
	}
	for cut := 1; cut < len(text); cut++ {
		for _, parts := range [][2]string{{text[:cut], text[cut:]}, {text[cut:], text[:cut]}} {
			size, isScale := scales[parts[0]]
			u, isUnit := known[parts[1]]
			if isScale && isUnit && (u.Money || u.Base == "pcs" || len(parts[0]) > 2) {
				u.Size = u.Size.Mul(size)
				return u, true
			}
		}
	}
	return Unit{}, false
}

var perSomething = regexp.MustCompile(`(?i)\s*(?:/|\b(?:per|pro|je)\b)\s*`)

// CutBasis splits a unit such as "EUR per batch" or "g/kWh" into what it counts and what that is for.
func CutBasis(text string) (counted, basis string) {
	if at := perSomething.FindStringIndex(text); at != nil {
		return text[:at[0]], text[at[1]:]
	}
	return text, ""
}

// Parse reads the unit with which a text begins, as in "kEUR/batch", "kg CO2e" or "1000 frames".
func Parse(text string) (Unit, bool) {
	head, _, _ := strings.Cut(text, "/")
	words := strings.Fields(strings.TrimPrefix(fold(head), "in "))
	for n := min(len(words), 3); n > 0; n-- {
		if u, ok := Exact(strings.Join(words[:n], "")); ok {
			return u, true
		}
	}
	return Unit{}, false
}

// Factor returns what a number in one unit is multiplied by to give it in another, and false where
// that is not plain. It reads both as [Parse] does, and so does not compare what they are per.
func Factor(from, to string) (model.Number, bool) {
	a, knownA := Parse(from)
	b, knownB := Parse(to)
	if !knownA || !knownB || !a.Measures(b) {
		return model.Number{}, false
	}
	return a.Size.Div(b.Size), true
}

// sharedSigns lists the currencies that are written with the sign of another.
var sharedSigns = map[string][]string{"kr": {"SEK", "NOK", "DKK"}}

// Measures reports whether two units measure the same thing.
func (u Unit) Measures(other Unit) bool {
	return u.Base == other.Base || slices.Contains(sharedSigns[u.Base], other.Base) ||
		slices.Contains(sharedSigns[other.Base], u.Base)
}
