package bikeframe

import (
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

// factoryUnits are those that only a factory's headers and resources have, by their keys. A ton
// could be any of three, and gas in m³ has no fixed energy, so those convert into nothing.
var factoryUnits = func() map[string]unit.Unit {
	all := map[string]unit.Unit{}
	for base, multiples := range map[string]map[string]string{
		"kg":    {"1e-6": "mg"},
		"l":     {"100": "hl", "1e3": "cbm"},
		"m":     {"0.001": "mm", "0.01": "cm", "1": "m", "1e3": "km"},
		"m2":    {"1e-4": "cm2", "1": "m2 qm"},
		"tkm":   {"0.001": "kgkm", "1": "tkm"},
		"years": {"1": "a y annum"},
		"pcs":   {"1": "piece"},
	} {
		for size, names := range multiples {
			for name := range strings.FieldsSeq(names) {
				n, _ := model.Parse(size)
				all[data.Key(name)] = unit.Unit{Base: base, Size: n}
			}
		}
	}
	return all
}()

// substance is what may follow the unit of an emission, as in "kg CO2e".
var substance = regexp.MustCompile(`co2-?(e|eq|äq)?\.?$`)

// unitOf makes an unknown unit a base of its own, and reports whether it is known.
func unitOf(text string) (unit.Unit, bool) {
	key := substance.ReplaceAllString(data.Key(text), "")
	// Only its case tells milli from mega.
	if strings.HasPrefix(text, "mW") || strings.HasPrefix(text, "Mg") || strings.HasPrefix(text, "Ml") {
		return unit.Unit{Base: "?" + text, Size: one}, false
	}
	if u, ok := factoryUnits[key]; ok {
		return u, true
	}
	if u, ok := unit.Exact(text); ok {
		return u, true
	}
	if u, ok := unit.Exact(key); ok {
		return u, true
	}
	if match := leadingCount.FindStringSubmatch(text); match != nil && match[2] != "" { // as in "100 kg"
		if u, ok := unitOf(match[2]); ok {
			_, count := readBasis(text)
			u.Size = u.Size.Mul(count)
			return u, true
		}
	}
	return unit.Unit{Base: "?" + key, Size: one}, false
}

func isCurrency(text string) bool {
	u, _ := unitOf(text)
	return u.Money
}

// moneyScale returns 1000 for "kEUR" and for a bare "thousands", and 1 for a plain currency.
func moneyScale(text string) model.Number {
	if u, _ := unitOf(text); u.Scaled() {
		return u.Size
	}
	return one
}

func baseCurrency(text string) string {
	if u, _ := unitOf(text); u.Money {
		return u.Base
	}
	return text
}

// conversion returns how many of the second unit make one of the first, and false if that is not plain.
func conversion(from, to string) (model.Number, bool) {
	a, _ := unitOf(from)
	b, _ := unitOf(to)
	return a.Size.Div(b.Size), a.Measures(b)
}
