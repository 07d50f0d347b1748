package document

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ecofront/ecofront/engine/model"
)

const (
	// exactDecimals is the most places that a number is shown with in full.
	exactDecimals = 6
	// significantDigits are kept of a number that has more places than that.
	significantDigits = 4
	// The space does not break, so that a sign never starts a line.
	percentSign = "\u00a0%"
)

var hundred = model.Int(100)

// FormatNumber writes n with thousands separators and never with an exponent. It is exact up to
// six decimal places; a longer fraction is rounded as Decimals says.
func FormatNumber(n model.Number) string { return FormatFixed(n, Decimals(n)) }

// Decimals returns the places with which to show all the numbers in one column: as many as they
// have, but for a fraction of more than six places only two, or enough for four significant digits.
func Decimals(numbers ...model.Number) int {
	most := 0
	for _, n := range numbers {
		if n.IsInf() {
			continue
		}
		places, exact := n.Decimals()
		if !exact || places > exactDecimals {
			rounded := max(2, significantDigits-1-magnitude(n))
			if !exact || rounded < places {
				places = rounded
			}
		}
		most = max(most, places)
	}
	return most
}

// magnitude returns the power of ten of the first digit of n, within the range of a float64.
func magnitude(n model.Number) int {
	return int(math.Floor(max(-308, min(308, math.Log10(math.Abs(n.Float64()))))))
}

// FormatFixed writes n with thousands separators, rounded to so many decimal places.
func FormatFixed(n model.Number, places int) string {
	if n.IsInf() {
		return strings.Replace(n.String(), "inf", "∞", 1)
	}
	var digits string
	if whole, ok := n.Abs().Int64(); ok && places == 0 {
		digits = strconv.FormatInt(whole, 10)
	} else {
		digits = n.Abs().Rat().FloatString(places)
	}
	var text strings.Builder
	if n.Sign() < 0 && strings.Trim(digits, "0.") != "" {
		text.WriteByte('-')
	}
	whole, _, _ := strings.Cut(digits, ".")
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			text.WriteByte(',')
		}
		text.WriteByte(whole[i])
	}
	text.WriteString(digits[len(whole):])
	return text.String()
}

// FormatAmount writes n with its unit, if it has one, as in "1,200 EUR".
func FormatAmount(n model.Number, unit string) string {
	if unit == "" {
		return FormatNumber(n)
	}
	return FormatNumber(n) + "\u00a0" + unit
}

// FormatPercent writes a share for a sentence: "23 %", "4.5 %", "0.03 %". It never rounds to 0 % or
// to 100 %, which would claim none or all.
func FormatPercent(share model.Number) string {
	percent := share.Mul(hundred)
	places := percentDecimals(share)
	if size := percent.Abs(); size.Cmp(model.Int(10)) >= 0 && FormatFixed(size, 0) != "100" {
		places = 0
	}
	text := FormatFixed(percent, places)
	if places > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text + percentSign
}

// percentDecimals returns one place, or as many as tell share apart from none and from all.
func percentDecimals(share model.Number) int {
	size := share.Abs()
	if size.IsInt() || size.IsInf() {
		return 0
	}
	nearAll := size.Sub(model.Int(1)).Abs()
	return max(1, -magnitude(size.Mul(hundred))+1, -magnitude(nearAll.Mul(hundred)))
}

// WithUnit returns "Cost (EUR)", or the name alone where there is no unit.
func WithUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

// Capitalise begins s with a capital, unless its first word has capitals or digits of its own, as
// "pH" and "x1" have.
func Capitalise(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	word, _, _ := strings.Cut(s, " ")
	if !unicode.IsLower(first) ||
		strings.ContainsFunc(word, func(r rune) bool { return unicode.IsUpper(r) || unicode.IsDigit(r) }) {
		return s
	}
	return string(unicode.ToUpper(first)) + s[size:]
}

// Enumerate joins items as a sentence does: "a, b and c". Beyond the first most items it only
// counts: "a, b and 7 more".
func Enumerate(items []string, most int) string {
	if len(items) > most+1 {
		return strings.Join(items[:most], ", ") + " and " + FormatNumber(model.Int(int64(len(items)-most))) + " more"
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
