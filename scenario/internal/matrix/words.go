package matrix

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/ecofront/ecofront/data"
)

// FactorWords and OptionWords are the usual headings for factors and for options.
var (
	FactorWords = []string{
		"Factor", "Key factor", "Descriptor", "Dimension", "Driver", "Technology set",
		"Faktor", "Schlüsselfaktor", "Einflussfaktor", "Deskriptor", "Merkmal",
	}
	OptionWords = []string{
		"Option", "Projection", "Variant", "Alternative", "State", "Technology",
		"Ausprägung", "Projektion", "Zukunftsprojektion", "Variante", "Technologie", //nolint:misspell // German
	}
)

var (
	captions = keySet(append(append([]string{"Code", "No.", "No", "Nr.", "Nr", "#", "ID", "Name", "Kürzel"},
		FactorWords...), OptionWords...)...)
	// remarks begin a label that is no option.
	remarks = keySet("Comment", "Comments", "Note", "Notes", "Remark", "Remarks", "Legend", "Scale", "Source",
		"Kommentar", "Anmerkung", "Anmerkungen", "Bemerkung", "Bemerkungen", "Hinweis", "Legende", "Skala", "Quelle", "Stand")
	// fillers mark a cell as unused.
	fillers = keySet("x", "xx", "×", "-", "--", "---", ".", "·", "•", "/", "\\", "*", "n/a", "NA", "NaN", "■")
)

func keySet(words ...string) map[string]bool {
	set := map[string]bool{}
	for _, word := range words {
		set[data.Key(word)] = true
	}
	return set
}

func unrated(cell data.Cell) bool {
	return cell.Blank() || len(cell.Text) <= len("n/a") && fillers[data.Key(cell.Text)]
}

// roughNumber is good enough for recognising a layout. Ratings are read exactly, by package data.
func roughNumber(cell data.Cell) (float64, bool) {
	if cell.Blank() {
		return 0, false
	}
	n, err := strconv.ParseFloat(plainSigns.Replace(cell.Text), 64)
	return n, err == nil
}

var plainSigns = strings.NewReplacer(",", ".", "−", "-")

func isWord(cell data.Cell) bool {
	return strings.ContainsFunc(cell.Text, unicode.IsLetter) && !unrated(cell) && !cell.IsNumber()
}

var (
	// A code ends in the option's letter or number, and what comes before names the factor:
	// 1a, A1, A1B, SF 2b, 3.1, F1-2.
	codeByLetter = lazily(`^(\pL{0,3} ?\d{1,3})[ ._-]?\pL[.)]?$`)
	codeByNumber = lazily(`^(?:(\pL{1,3})[ ._-]?|(\pL{0,3}\d{1,3})[.,_-])\d{1,2}[.)]?$`)
	// A label may begin with its code, as in "1a Diesel".
	leadingCode = regexp.MustCompile(`^(\S+?)[:.)]? (?:[-–] )?(\S.*)$`)
)

// lazily spares every start of the program the compiling of a pattern with many classes of letters.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// factorOfCode returns the part of a code that names the factor, or "" for any other text.
func factorOfCode(text string) string {
	if m := codeByLetter().FindStringSubmatch(text); m != nil {
		return m[1]
	}
	if m := codeByNumber().FindStringSubmatch(text); m != nil {
		return m[1] + m[2]
	}
	return ""
}

// namesIn returns the texts by which a label may be referred to: itself, and its code and its
// name where it has both.
func namesIn(text string) []string {
	if m := leadingCode.FindStringSubmatch(text); m != nil && factorOfCode(m[1]) != "" {
		return []string{text, m[1], m[2]}
	}
	return []string{text}
}

func keysOf(cell data.Cell) []string {
	if cell.Blank() {
		return nil
	}
	keys := namesIn(cell.Text)
	for i, name := range keys {
		keys[i] = data.Key(name)
	}
	return keys
}
