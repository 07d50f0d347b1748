package bikeframe

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

var perSomething = regexp.MustCompile(`(?i)\s*(?:/|\b(?:per|pro|je)\b)\s*(.*)$`)

// plainUnit returns the unit of a total: "EUR" for "EUR per batch".
func plainUnit(unit string) string { return perSomething.ReplaceAllString(unit, "") }

// basisOf returns what a unit is for: "batch" for "EUR per batch".
func basisOf(unit string) string {
	if match := perSomething.FindStringSubmatch(unit); match != nil {
		return match[1]
	}
	return ""
}

// size is a unit as a multiple of another.
type size struct {
	base   string
	factor model.Number
}

// sizes has the units that convert plainly, by their keys. A ton could be any of three, and gas in
// m³ has no fixed energy, so those do not.
var sizes = func() map[string]size {
	all := map[string]size{}
	for base, multiples := range map[string]map[string]string{
		"kWh": {"0.001": "Wh", "1": "kWh", "1e3": "MWh", "1e6": "GWh", "1/3600": "kJ", "1/3.6": "MJ", "1000/3.6": "GJ"},
		"kg": {
			"1e-6": "mg", "0.001": "g gram grams Gramm", "1": "kg kilogram kilograms Kilogramm",
			"1e3": "t tonne tonnes Tonnen", "0.45359237": "lb lbs",
		},
		"l":     {"0.001": "ml", "1": "l litre litres liter liters", "100": "hl", "1e3": "m3 cbm"},
		"m":     {"0.001": "mm", "0.01": "cm", "1": "m", "1e3": "km"},
		"m2":    {"1e-4": "cm2", "1": "m2 qm"},
		"tkm":   {"0.001": "kgkm", "1": "tkm"},
		"min":   {"1/60": "s sec second seconds Sekunden", "1": "min minute minutes Minuten", "60": "h hr hour hours Std Stunden"},
		"years": {"1/12": "month months Monat Monate", "1": "a y yr yrs year years Jahr Jahre Jahren"},
		"piece": {"1": "pc pcs piece pieces Stück Stk"},
	} {
		for factor, names := range multiples {
			for name := range strings.FieldsSeq(names) {
				n, _ := model.Parse(factor)
				all[data.Key(name)] = size{base, n}
			}
		}
	}
	return all
}()

var (
	currencySigns = map[string]string{"€": "EUR", "euro": "EUR", "euros": "EUR", "$": "USD", "us$": "USD", "£": "GBP"}
	currencyCodes = strings.Fields("EUR USD GBP CHF JPY CNY SEK NOK DKK PLN CZK HUF CAD AUD NZD INR BRL MXN TRY ZAR TWD KRW")
	moneyScales   = map[string]int64{
		"k": 1e3, "t": 1e3, "tsd": 1e3, "thousand": 1e3, "tausend": 1e3, "1000": 1e3, "000": 1e3,
		"m": 1e6, "mio": 1e6, "mn": 1e6, "million": 1e6, "millionen": 1e6,
	}
	moneyNoise = strings.NewReplacer(" ", "", ".", "", ",", "", "'", "")
	// substance is what may follow the unit of an emission, as in "kg CO2e".
	substance = regexp.MustCompile(`co2-?(e|eq|äq)?\.?$`)
)

// money reads a currency with its scale, as in "kEUR", "T€" or "EUR 1000".
func money(unit string) (size, bool) {
	key := moneyNoise.Replace(strings.ToLower(unit))
	if key == "ct" || key == "cent" || key == "cents" {
		return size{"EUR", one.Div(hundred)}, true
	}
	currency := func(text string) (string, bool) {
		if code, ok := currencySigns[text]; ok {
			return code, true
		}
		return strings.ToUpper(text), slices.Contains(currencyCodes, strings.ToUpper(text))
	}
	if code, ok := currency(key); ok {
		return size{code, one}, true
	}
	for word, factor := range moneyScales {
		for _, rest := range []string{strings.TrimPrefix(key, word), strings.TrimSuffix(key, word)} {
			if code, ok := currency(rest); ok {
				return size{code, model.Int(factor)}, true
			}
		}
	}
	return size{unit, one}, false
}

func isCurrency(unit string) bool {
	_, ok := money(unit)
	return ok
}

func moneyScale(unit string) model.Number {
	s, _ := money(unit)
	return s.factor
}

func baseCurrency(unit string) string {
	s, _ := money(unit)
	return s.base
}

func sizeOf(unit string) size {
	if s, ok := money(unit); ok {
		return s
	}
	key := substance.ReplaceAllString(data.Key(unit), "")
	// Only its case tells milli from mega.
	misleading := strings.HasPrefix(unit, "mW") || strings.HasPrefix(unit, "Mg") || strings.HasPrefix(unit, "Ml")
	if s, ok := sizes[key]; ok && !misleading {
		return s
	}
	return size{"?" + key, one}
}

// conversion returns how many of the second unit make one of the first, and false if that is not plain.
func conversion(from, to string) (model.Number, bool) {
	a, b := sizeOf(from), sizeOf(to)
	return a.factor.Div(b.factor), a.base == b.base
}
