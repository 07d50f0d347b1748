// Package naming compares names as people type them, and suggests the one that was meant.
package naming

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/ecofront/ecofront/data/internal/fault"
)

// Key returns the form in which names are compared. It ignores case, spaces, underscores, Unicode
// form (CO₂ is CO2), the kind of dash or apostrophe, a hyphen between two letters, and a full stop,
// comma or semicolon at the end. Other punctuation counts,
// since "A+" and "A-", or "1.5" and "15", are different names.
func Key(name string) string {
	if key, plain := plainKey(name); plain {
		return key
	}
	return fullKey(name)
}

// plainKey is a quick way for the commonest names: ASCII letters, digits, spaces, and hyphens before a digit.
func plainKey(name string) (string, bool) {
	key := make([]byte, 0, 64)
	for i := range len(name) {
		switch c := name[i]; {
		case 'A' <= c && c <= 'Z':
			key = append(key, c-'A'+'a')
		case isAlphanumeric(rune(c)), c == '-' && i+1 < len(name) && '0' <= name[i+1] && name[i+1] <= '9':
			key = append(key, c)
		case c != ' ':
			return "", false
		}
	}
	if string(key) == name {
		return name, true
	}
	return string(key), true
}

func fullKey(name string) string {
	if isASCII(name) {
		name = strings.ToLower(name)
	} else {
		name = norm.NFKC.String(cases.Fold().String(norm.NFKC.String(name)))
	}
	name = strings.Map(keyRune, name)
	if bare := strings.TrimRight(name, ".,;"); bare != "" {
		name = bare
	}
	runes := []rune(name)
	key := make([]byte, 0, len(name))
	for i, r := range runes {
		if r != '-' || i == 0 || i == len(runes)-1 || !unicode.IsLetter(runes[i-1]) || !unicode.IsLetter(runes[i+1]) {
			key = utf8.AppendRune(key, r)
		}
	}
	return string(key)
}

func keyRune(r rune) rune {
	switch {
	case r == '_' || unicode.IsSpace(r) || invisible(r):
		return -1
	case r < utf8.RuneSelf:
		return r
	case r == '−' || unicode.Is(unicode.Pd, r):
		return '-'
	case r == '’' || r == '‘':
		return '\''
	case r == '“' || r == '”' || r == '„':
		return '"'
	}
	return r
}

// invisible reports the characters that come along unseen when text is pasted. The zero-width
// joiners are not among them: Persian spelling and emoji need them.
func invisible(r rune) bool {
	return unicode.IsControl(r) && !unicode.IsSpace(r) ||
		r >= utf8.RuneSelf && r != '\u200c' && r != '\u200d' && unicode.Is(unicode.Cf, r)
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}

// Tidy returns text composed, on one line, with single spaces and no invisible characters.
func Tidy(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return text
	}
	visible := strings.Map(func(r rune) rune {
		if invisible(r) {
			return -1
		}
		return r
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(visible), " "))
}

// Nearest returns the valid name that name is most likely a slip for, and false if none is close.
func Nearest(name string, valid []string) (string, bool) {
	key := Key(name)
	best, least := "", -1
	for _, candidate := range valid {
		other := Key(candidate)
		d, near := slips(key, other)
		shortened := min(len(key), len(other)) >= 3 && (strings.Contains(key, other) || strings.Contains(other, key))
		if (near || shortened) && (least < 0 || d < least) {
			best, least = candidate, d
		}
	}
	return best, least >= 0
}

// Suggest returns the mend for an unknown name: the nearest valid one, or else the choice.
func Suggest(name string, valid []string) string {
	if nearest, ok := Nearest(name, valid); ok {
		return "did you mean " + fault.Quote(nearest) + "?"
	}
	switch {
	case len(valid) == 0:
		return "remove it"
	case len(valid) == 1:
		return "use " + valid[0]
	}
	return "use one of " + fault.ShortList(valid)
}

// slips counts the insertions, deletions, replacements and swaps of neighbours between two keys
// (the optimal string alignment distance), and reports whether they are few enough for a typing slip.
func slips(first, second string) (int, bool) {
	const longest = 200 // bounds the quadratic work
	if len(first) > longest || len(second) > longest {
		return longest, first == second
	}
	a, b := []rune(first), []rune(second)
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	d := row[len(b)]
	return d, d <= (max(len(a), len(b))+1)/3
}

// Vocabulary is a set of the program's own words, in the form of WordKey.
type Vocabulary map[string]bool

// Words returns a vocabulary.
func Words(list ...string) Vocabulary {
	v := Vocabulary{}
	for _, word := range list {
		v[WordKey(word)] = true
	}
	return v
}

// Has reports whether a text is one of the words.
func (v Vocabulary) Has(text string) bool { return v[WordKey(text)] }

var umlauts = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue")

// WordKey is looser than Key, for comparing with the program's own words, among which no two
// differ only in punctuation or in how an umlaut is spelled.
func WordKey(text string) string {
	key := Key(text)
	if !isASCII(key) {
		key = umlauts.Replace(key)
	}
	if bare := strings.Map(func(r rune) rune {
		if !isAlphanumeric(r) && strings.ContainsRune(`-.:*'"`, r) {
			return -1
		}
		return r
	}, key); bare != "" {
		return bare
	}
	return key
}
