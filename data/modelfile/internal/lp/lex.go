package lp

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type kind int

const (
	endOfFile kind = iota
	word
	label // a name with its colon
	number
	sign
	relation // text is one of <, > and =
	symbol   // what only nonlinear features use, and the star
)

type token struct {
	kind      kind
	text      string
	line      int
	opensLine bool
	indented  bool
	spaced    bool // from the token before
}

// lexer is a position in the text. A copy of it looks ahead.
type lexer struct {
	text   string
	at     int
	line   int
	gurobi bool // the dialect
}

var operators = []struct {
	spelling, text string
	kind           kind
}{
	{"<->", "->", symbol}, {"->", "->", symbol}, {"::", "::", symbol},
	{"<=", "<", relation}, {"=<", "<", relation}, {"≤", "<", relation}, {"<", "<", relation},
	{">=", ">", relation}, {"=>", ">", relation}, {"≥", ">", relation}, {">", ">", relation},
	{"==", "=", relation}, {"=", "=", relation},
	{"+", "+", sign}, {"-", "-", sign}, {"−", "-", sign},
	{"*", "*", symbol}, {"^", "^", symbol}, {"[", "[", symbol}, {":", ":", symbol},
}

// operatorAt returns the operator that text begins with and its length, or a length of 0.
func operatorAt(text string) (token, int) {
	for _, o := range operators {
		if text[0] == o.spelling[0] && strings.HasPrefix(text, o.spelling) {
			return token{kind: o.kind, text: o.text}, len(o.spelling)
		}
	}
	return token{}, 0
}

// Solvers allow 255 characters in a name; the limit bounds the search for a bracket or a colon.
const maxLookAhead = 1000

func (l *lexer) next() token {
	var t token
	start := l.at
	t.opensLine = l.skipBlank()
	t.line, t.spaced = l.line, l.at > start
	t.indented = l.at > 0 && l.text[l.at-1] != '\n'
	rest := l.text[l.at:]
	if rest == "" {
		return t
	}
	length := 0
	if t.opensLine {
		length = labelLength(rest)
	}
	if length == 0 && l.gurobi {
		length = gurobiNameLength(rest)
	}
	if length == 0 {
		if operator, length := operatorAt(rest); length > 0 {
			l.at += length
			t.kind, t.text = operator.kind, operator.text
			return t
		}
		if length := numberLength(rest); length > 0 {
			l.at += length
			t.kind, t.text = number, rest[:length]
			return t
		}
		length = nameLength(rest, `+-−<>=≤≥:*^\`)
	}
	t.kind, t.text = word, rest[:length]
	l.at += length
	if after := strings.TrimLeft(rest[length:], " \t"); strings.HasPrefix(after, ":") && !strings.HasPrefix(after, "::") {
		t.kind, l.at = label, len(l.text)-len(after)+1
	}
	return t
}

// skipBlank passes spaces and comments, and reports whether a new line began.
func (l *lexer) skipBlank() bool {
	newLine, inComment := l.at == 0, false
	for l.at < len(l.text) {
		r, size := utf8.DecodeRuneInString(l.text[l.at:])
		switch {
		case r == '\n':
			newLine, inComment = true, false
			if l.at+1 < len(l.text) {
				l.line++
			}
		case r == '\\':
			inComment = true
		case !inComment && !unicode.IsSpace(r):
			return newLine
		}
		l.at += size
	}
	return true
}

// labelLength measures a row's name at the start of a line, where "flow-1:" and "12:" are safe.
func labelLength(text string) int {
	text = text[:min(len(text), maxLookAhead)]
	end := strings.IndexAny(text, " \t\n:<>=\\")
	if end <= 0 || text[end] != ':' || text[0] == '[' || !balanced(text[:end]) {
		return 0
	}
	return end
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// numberLength includes commas and further points, so that 1,5 is refused rather than split.
func numberLength(text string) int {
	digitAt := func(i int) bool { return i < len(text) && isDigit(text[i]) }
	if !digitAt(0) && (text[0] != '.' || !digitAt(1)) {
		return 0
	}
	n := 0
	for n < len(text) {
		switch c := text[n]; {
		case isDigit(c) || c == '.' || (c == ',' || c == '/' || c == 'e' || c == 'E') && digitAt(n+1):
			n++
		case (c == 'e' || c == 'E') && digitAt(n+2) && (text[n+1] == '+' || text[n+1] == '-'):
			n += 2
		default:
			return n
		}
	}
	return n
}

// nameLength measures up to a space or one of ends. An index in square brackets may hold either,
// as in x[a-b,1].
func nameLength(text, ends string) int {
	index := 0 // where the current index ends
	for i, r := range text {
		switch {
		case i < index:
		case r == '[':
			ahead := text[i:min(len(text), i+maxLookAhead)]
			if end := strings.IndexAny(ahead[1:], "[]\n") + 1; ahead[end] == ']' {
				index = i + end
			}
		case unicode.IsSpace(r) || strings.ContainsRune(ends, r):
			return i
		}
	}
	return len(text)
}

// balanced reports whether each bracket in a name is closed.
func balanced(name string) bool {
	depth := 0
	for _, r := range name {
		switch r {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
			if depth < 0 {
				return false
			}
		}
	}
	return depth == 0
}
