package document

import (
	"math"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
)

// FormatRough writes an amount for a sentence, without false precision: "193,290 EUR", "12.35 min".
// It keeps the digits before the point, and four in all. A thousand kg or more are told in tonnes,
// as in "30.4 t".
func FormatRough(n model.Number, unit string) string {
	if n.IsInf() {
		return FormatAmount(n, unit)
	}
	places := significantDigits - 1 - magnitude(n)
	if rest, isMass := cutKilograms(unit); isMass && magnitude(n) >= 3 {
		n, unit = n.Div(model.Int(1000)), "t"+rest
		places = max(2-magnitude(n), min(1, 3-magnitude(n)))
	}
	text := "0"
	if n.Sign() != 0 {
		text = FormatFixed(n, max(0, places))
	}
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if unit == "" {
		return text
	}
	return text + "\u00a0" + unit
}

// cutKilograms returns what follows "kg" in a unit such as "kg CO2e".
func cutKilograms(unit string) (rest string, found bool) {
	rest, found = strings.CutPrefix(unit, "kg")
	return rest, found && (rest == "" || rest[0] == ' ' || strings.HasPrefix(rest, "CO"))
}

// InBulk returns the unit in which an amount is priced and summed up, and how many of its own units
// make one: "t" and 1000 for "kg". Any other unit stays as it is.
func InBulk(unit string) (bulk string, size model.Number) {
	if rest, isMass := cutKilograms(unit); isMass {
		return "t" + rest, model.Int(1000)
	}
	return unit, model.Int(1)
}

// PriceUnit returns the unit in which to show the price of one quantity in another, such as "EUR/t"
// for kg in EUR, and the factor from a price in their own units to one in that unit.
func PriceUnit(of, in string) (unit string, scale model.Number) {
	bulk, scale := InBulk(of)
	switch {
	case bulk == "":
		return in, scale
	case in == "":
		return "per " + bulk, scale
	}
	return in + "/" + bulk, scale
}

// Rounded keeps so many significant digits of n, and all before the point.
func Rounded(n model.Number, digits int) model.Number {
	if n.Sign() == 0 {
		return n
	}
	places := digits - 1 - magnitude(n)
	unit := model.Float(math.Pow10(max(0, min(places, 300))))
	return n.Mul(unit).Add(model.Float(0.5)).Floor().Div(unit)
}
