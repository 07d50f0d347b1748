package document_test

import (
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

func TestFormatRough(t *testing.T) {
	for _, c := range []struct{ number, unit, want string }{
		{"193289.8", "EUR", "193,290 EUR"},
		{"30422.334", "kg", "30.4 t"},
		{"-165616.646", "kg CO2e", "-165.6 t CO2e"},
		{"1234", "kg", "1.23 t"},
		{"12345678", "kg", "12,346 t"},
		{"29.04", "kg", "29.04 kg"},
		{"5000", "kgf", "5,000 kgf"},
		{"12.3456", "min", "12.35 min"},
		{"0.00012345", "", "0.0001235"},
		{"100", "", "100"},
		{"0", "kg", "0 kg"},
	} {
		n, err := model.Parse(c.number)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.ReplaceAll(document.FormatRough(n, c.unit), "\u00a0", " "); got != c.want {
			t.Errorf("%s %s is told as %q, want %q", c.number, c.unit, got, c.want)
		}
	}
}
