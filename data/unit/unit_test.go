package unit

import "testing"

func TestFactor(t *testing.T) {
	for _, c := range [][3]string{
		{"kEUR", "EUR", "1000"}, {"T€", "€/batch", "1000"}, {"Mio. EUR", "k€", "1000"}, {"EUR '000", "euro", "1000"},
		{"$k", "USD", "1000"}, {"in 1000 EUR", "EUR", "1000"}, {"h", "min per frame", "60"}, {"s", "min", "1/60"},
		{"t CO2e", "kg", "1000"}, {"MWh", "kWh", "1000"}, {"kWh", "MJ", "18/5"}, {"m³", "l", "1000"}, {"‰", "%", "1/10"},
		{"1000 pcs", "Stück", "1000"}, {"kr", "SEK", "1"},
		{"USD", "EUR", ""}, {"SEK", "NOK", ""}, {"days", "h", ""}, {"kg", "l", ""}, {"m", "1000", ""},
		{"mm", "m", ""}, {"", "", ""},
	} {
		got := ""
		if factor, ok := Factor(c[0], c[1]); ok {
			got = factor.Rat().RatString()
		}
		if got != c[2] {
			t.Errorf("from %q to %q: got %q, want %q", c[0], c[1], got, c[2])
		}
	}
}
