// Package numeral takes apart a number as people write it: with either decimal mark, grouped
// digits, a currency, a unit or a percent sign. It gives every possible reading; choosing one is
// left to the caller, who sees the whole column.
package numeral

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

// Mark is a decimal mark. The other one then separates thousands.
type Mark int

// The two decimal marks.
const (
	Point Mark = iota
	Comma
)

// Numeral is a written number.
type Numeral struct {
	// Value holds the reading under each decimal mark, and Valid whether there is one.
	Value [2]model.Number
	Valid [2]bool
	// Unit is "%", a currency, a unit of measure or empty. It is not applied to Value.
	Unit string
}

// Ambiguous reports whether the value depends on the decimal mark, as that of 1,250 does.
func (n Numeral) Ambiguous() bool {
	return n.Valid[Point] && n.Valid[Comma] && n.Value[Point].Cmp(n.Value[Comma]) != 0
}

// units maps what may stand beside a number to one spelling. Multipliers such as k and Mio are
// absent on purpose: dropping one would change the number.
var units = map[string]string{
	"%": "%", "€": "EUR", "eur": "EUR", "euro": "EUR", "$": "USD", "us$": "USD", "usd": "USD", "£": "GBP", "gbp": "GBP",
	"¥": "JPY", "jpy": "JPY", "cny": "CNY", "₹": "INR", "inr": "INR", "chf": "CHF", "fr.": "CHF", "zł": "PLN",
	"pln": "PLN",
	"kr":  "kr", "kr.": "kr", "sek": "SEK", "nok": "NOK", "dkk": "DKK", "kč": "CZK", "czk": "CZK", "r$": "BRL",
	"brl": "BRL",
	"cad": "CAD", "aud": "AUD", "s": "s", "sec": "s", "min": "min", "min.": "min", "h": "h", "std": "h", "std.": "h",
	"kg": "kg", "kwh": "kWh", "pcs": "pcs", "stk": "pcs", "stk.": "pcs", "stück": "pcs",
}

// Unit returns the usual spelling of a unit, and false if it is not a known one.
func Unit(text string) (string, bool) {
	usual, ok := units[strings.ToLower(text)]
	return usual, ok
}

var dashes = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‐", "-", "‒", "-", "’", "'")

// Unscaled stands for the unit of a cell whose number format shows it in thousands or millions.
const Unscaled = "×1"

// ParseMeasure is like [Parse], but takes every unit that can be converted. Such a text may as well be
// a name, as "3 days" is, so it counts as a number only where one is expected.
func ParseMeasure(text, header string) (Numeral, bool) {
	if n, ok := Parse(text, header); ok {
		return n, true
	}
	first, last := strings.IndexFunc(text, isDigit), strings.LastIndexFunc(text, isDigit)
	if first < 0 {
		return Numeral{}, false
	}
	if strings.HasSuffix(text, " m3") && last > first {
		last = strings.LastIndexFunc(text[:last], isDigit)
	}
	before, after := strings.TrimRight(text[:first], "-−+ "), strings.TrimSpace(text[last+1:])
	number, written := text[:last+1], after
	if before != "" {
		number, written = text[len(before):last+1], before+after
	}
	u, known := unit.Exact(written)
	isCode := len(after) == 1 && text[last+1] != ' ' && before == "" // as 1d is
	isHorizon := u.Base == "years" && header == ""                   // "5 years" mostly names a plan
	n, ok := Parse(strings.TrimSpace(number), "")
	if !ok || !known || u.Base == "" || isCode || isHorizon || before != "" && !u.Money {
		return Numeral{}, false
	}
	n.Unit = written
	return n, true
}

// Parse reads text, which may carry a common unit or the header's.
func Parse(text, header string) (Numeral, bool) {
	if isName(text) {
		return Numeral{}, false
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Numeral{Value: [2]model.Number{model.Int(n), model.Int(n)}, Valid: [2]bool{true, true}}, true
	}
	const longest = 400
	if len(text) > longest || strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.No, r) }) {
		return Numeral{}, false // normalising would turn 10² into 102
	}
	text = norm.NFKC.String(text)
	first, last := strings.IndexFunc(text, isDigit), strings.LastIndexFunc(text, isDigit)
	if first < 0 {
		return Numeral{}, false
	}
	if first > 0 && (text[first-1] == '.' || text[first-1] == ',') && !strings.HasSuffix(text[:first], "r.") {
		first--
	}
	negative, written, ok := affixes(text[:first], text[last+1:])
	if !ok {
		return Numeral{}, false
	}
	var n Numeral
	n.Unit, ok = Unit(written)
	if !ok && written != "" {
		if !strings.EqualFold(written, strings.ReplaceAll(header, " ", "")) {
			return Numeral{}, false
		}
		n.Unit = header
	}
	body := dashes.Replace(text[first : last+1])
	for mark, marks := range [2]string{Point: ".,", Comma: ",."} {
		n.Value[mark], n.Valid[mark] = read(body, marks[:1], marks[1:])
		if negative {
			n.Value[mark] = n.Value[mark].Neg()
		}
	}
	return n, n.Valid[Point] || n.Valid[Comma]
}

// isName turns most cells of text away early: a text is no number if it has nothing but letters,
// which are no unit, before its first digit.
func isName(text string) bool {
	end := strings.IndexFunc(text, func(r rune) bool { return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') })
	if end <= 0 || !isDigit(rune(text[end])) {
		return end < 0
	}
	_, known := Unit(text[:end])
	return !known
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// affixes reads the sign and the unit from what stands before and after the digits.
func affixes(before, after string) (negative bool, written string, ok bool) {
	if before == "" && after == "" {
		return false, "", true
	}
	before = strings.TrimPrefix(strings.ReplaceAll(dashes.Replace(before), " ", ""), "'")
	after = strings.ReplaceAll(dashes.Replace(after), " ", "")
	for _, noCents := range []string{",--", ".--", ",-", ".-", "."} {
		after = strings.TrimPrefix(after, noCents)
	}
	signs := 0
	cut := func(from *string, sign string) bool {
		rest, found := strings.CutPrefix(*from, sign)
		if !found {
			rest, found = strings.CutSuffix(*from, sign)
		}
		*from = rest
		if found {
			signs++
		}
		return found
	}
	if strings.Contains(before, "(") && strings.Contains(after, ")") { // the accountant's minus
		negative = cut(&before, "(") && cut(&after, ")")
		signs--
	}
	negative = cut(&before, "-") || negative
	negative = cut(&after, "-") || negative // as SAP writes it
	cut(&before, "+")
	if known, _ := Unit(before); before != "" && (known != strings.ToUpper(known) && known != "kr" || known == "") {
		return false, "", false // only currencies stand in front; S1 and H2 are names
	}
	return negative, before + after, signs <= 1 && (before == "" || after == "")
}

// read gives the value of digits under one decimal mark.
func read(body, decimal, thousands string) (model.Number, bool) {
	exponent := ""
	if e := strings.IndexAny(body, "eE"); e >= 0 {
		body, exponent = body[:e], body[e:]
	}
	whole, fraction, hasFraction := strings.Cut(body, decimal)
	if at := strings.IndexAny(whole, thousands+" '_"); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		if exponent != "" || !grouped(groups) {
			return model.Number{}, false
		}
		whole = strings.Join(groups, "")
	}
	if strings.ContainsFunc(whole+fraction, func(r rune) bool { return !isDigit(r) }) || strings.Contains(exponent, "/") {
		return model.Number{}, false
	}
	if hasFraction {
		whole += "." + fraction
		if len(whole) > floatDigits+1 {
			whole, exponent = Denoise(whole+exponent), ""
		}
	}
	n, err := model.Parse(whole + exponent)
	return n, err == nil
}

// grouped reports whether the digits come in threes, or in the Indian way: twos and a last three.
func grouped(groups []string) bool {
	last := len(groups) - 1
	size := 3
	if last > 1 && len(groups[1]) == 2 {
		size = 2
	}
	for _, group := range groups[1:last] {
		if len(group) != size {
			return false
		}
	}
	return len(groups[last]) == 3 && groups[0] != "" && len(groups[0]) <= size && groups[0][0] != '0'
}

// floatDigits is how many decimal digits a binary float always keeps, and a spreadsheet shows.
const floatDigits = 15

// Denoise returns the short decimal of which text is a binary float's miss, as 0.30000000000000004
// is of 0.3. It returns other text as it is. Differences lose digits, hence the margin.
func Denoise(text string) string {
	const margin, short = 3, 8
	f, err := strconv.ParseFloat(text, 64)
	if digits := significantDigits(text); err != nil || digits < floatDigits || digits > floatDigits+margin {
		return text
	}
	rounded := strconv.FormatFloat(f, 'g', floatDigits-margin, 64)
	if significantDigits(rounded) > short || f >= 1e9 || f <= -1e9 {
		return text
	}
	return rounded
}

// Shown returns a float from a workbook with the digits that a spreadsheet shows of it.
func Shown(text string) (model.Number, bool) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return model.Int(n), true
	}
	f, err := strconv.ParseFloat(Denoise(text), 64)
	if err != nil {
		return model.Number{}, false
	}
	n, err := model.Parse(strconv.FormatFloat(f, 'g', floatDigits, 64))
	return n, err == nil
}

func significantDigits(text string) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	return len(strings.Trim(strings.Replace(mantissa, ".", "", 1), "-+0"))
}
