package zimpl

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endOfFile tokenKind = iota
	word
	numeral
	quoted
	unclosed // a string that lacks its closing quote
	punctuation
)

type token struct {
	kind tokenKind
	text string
	line int
}

// is reports whether t is one of the keywords or signs.
func (t token) is(texts ...string) bool {
	return (t.kind == word || t.kind == punctuation) && slices.Contains(texts, t.text)
}

// lexer is a position in the text. A copy of it looks ahead.
type lexer struct {
	rest     string
	line     int
	previous token
}

var longSymbols = map[string]bool{":=": true, "..": true, "<=": true, ">=": true, "==": true, "!=": true, "**": true}

// Text copied from print has these in place of ASCII.
var typeset = map[rune]string{'−': "-", '≤': "<=", '≥': ">="}

func (l *lexer) next() token {
	l.skipBlank()
	if l.rest == "" {
		return token{line: l.previous.line}
	}
	t := token{kind: punctuation, line: l.line}
	first, length := utf8.DecodeRuneInString(l.rest)
	switch {
	case first == '"' || first == '\'':
		t.kind, t.text, length = l.quoted()
	case numeralLength(l.rest) > 0:
		length = numeralLength(l.rest)
		t.kind, t.text = numeral, l.rest[:length]
	case unicode.IsLetter(first) || first == '_':
		length = len(l.rest) - len(strings.TrimLeftFunc(l.rest, func(r rune) bool {
			return r == '_' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
		}))
		t.kind, t.text = word, l.rest[:length]
	case len(l.rest) > 1 && longSymbols[l.rest[:2]]:
		t.text, length = l.rest[:2], 2
	case typeset[first] != "":
		t.text = typeset[first]
	default:
		t.text = l.rest[:length]
	}
	l.rest, l.previous = l.rest[length:], t
	return t
}

func (l *lexer) skipBlank() {
	for {
		trimmed := strings.TrimLeftFunc(l.rest, unicode.IsSpace)
		l.line += strings.Count(l.rest[:len(l.rest)-len(trimmed)], "\n")
		l.rest = trimmed
		if !strings.HasPrefix(trimmed, "#") {
			return
		}
		comment, _, _ := strings.Cut(trimmed, "\n")
		l.rest = trimmed[len(comment):]
	}
}

// quoted reads a string. A pattern may be broken once over a line, as Example 6.3 is in print:
// it is matched against single lines, so the break can have no meaning.
func (l *lexer) quoted() (kind tokenKind, text string, length int) {
	text, _, closed := strings.Cut(l.rest[1:], l.rest[:1])
	breaks := strings.Count(text, "\n")
	if !closed || breaks > 1 || breaks == 1 && !l.previous.is("match") {
		return unclosed, l.rest[:1], 1
	}
	l.line += breaks
	return quoted, strings.Replace(text, "\n", "", 1), len(text) + 2
}

func numeralLength(text string) int {
	digits := func(from int) int {
		return len(text) - len(strings.TrimLeft(text[min(from, len(text)):], "0123456789"))
	}
	n := digits(0)
	if strings.HasPrefix(text[n:], ".") && !strings.HasPrefix(text[n:], "..") && (n > 0 || digits(1) > 1) {
		n = digits(n + 1)
	}
	if n > 0 && n+1 < len(text) && (text[n] == 'e' || text[n] == 'E') {
		exponent := n + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if end := digits(exponent); end > exponent {
			n = end
		}
	}
	return n
}
