package lp

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
)

// The format has two dialects. CPLEX ends a name at an operator and lets none begin with a digit,
// so "3x-y" is two terms. Gurobi ends a name only at a space or a colon, so it is one variable.

const gurobiHeader = `\ LP format - for model browsing`

// headerWords finds either sentence of the header, whatever an editor made of its dash and spaces.
var headerWords = regexp.MustCompile(`LP\s+format\W+for\s+model\s+browsing|MPS\s+format\s+to\s+capture\s+full\s+model`)

const renameMend = "rename it, or have Gurobi write a .mps or .rlp file"

// fromGurobi reports whether Gurobi's header is among the comments that open the file.
func fromGurobi(text string) bool {
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '\\' {
			break
		}
		if headerWords.MatchString(strings.Join(strings.Fields(line), " ")) {
			return true
		}
	}
	return false
}

// joined matches the words that Gurobi too writes without spaces.
var joined = regexp.MustCompile(`(?i)^((priority|weight|abstol|reltol)=|(multi-objectives?|semi-continuous)$)`)

// gurobiNameLength measures the name that text begins with, or returns 0 if it begins with a
// number, an operator or a keyword that the other dialect splits rightly.
func gurobiNameLength(text string) int {
	if _, length := operatorAt(text); length > 0 {
		return 0
	}
	length := nameLength(text, ":")
	name, _, _ := strings.Cut(text[:length], `\`)
	_, isHeader := headers[strings.ToLower(name)]
	if isHeader && name != text[:length] || numberLength(text) == len(name) || joined.MatchString(name) {
		return 0
	}
	return length
}

// touchesNext reports whether the current token has no space after it.
func (r *reader) touchesNext() bool {
	rest := r.lexer.text[r.lexer.at:]
	return rest != "" && strings.IndexFunc(rest[:min(len(rest), 4)], unicode.IsSpace) != 0
}

// checkSignedName refuses "2 -x" and "+ -x" from Gurobi, which writes them for a variable named -x
// and reads them as a negated x.
func (r *reader) checkSignedName(inTerm bool) {
	if r.lexer.gurobi && inTerm && r.token.kind == sign && r.touchesNext() {
		if next := r.peek(); next.kind == word && !draft.IsInfinity(next.text) {
			r.Fault("the name "+draft.Quote(r.token.text+next.text)+" begins with a sign", renameMend)
		}
	}
}

// checkConstant looks at a number without a variable. Gurobi writes none, unless it is a name.
func (r *reader) checkConstant(text string, inRow bool) {
	if !r.lexer.gurobi {
		return
	}
	r.Line = r.lastLine
	switch {
	case r.token.kind == sign && r.touchesNext() && r.peek().kind == word:
		r.checkSignedName(true)
	case r.token.kind == number && !r.token.opensLine:
		r.Fault("the number "+draft.Quote(r.token.text)+" stands where a name belongs", renameMend)
	case inRow:
		r.Fault("Gurobi takes the number "+draft.Quote(text)+" for a name here",
			"move a constant to the right; if it is a variable, "+renameMend)
	default:
		r.Warn("%s is read as a constant; if it is a variable, %s", text, renameMend)
	}
	r.Line = r.token.line
}

// spacing collects what hints that a file is read in the wrong dialect.
type spacing struct {
	spacedSign bool
	// tight is the first word that was split at a sign.
	tight     string
	tightLine int
	// firstLine has the line on which each variable first appears.
	firstLine []int
}

// noteSign records how the current token, a sign between two terms, is spaced.
func (r *reader) noteSign() {
	before, after := r.token.spaced, !r.touchesNext()
	s := &r.spacing
	s.spacedSign = s.spacedSign || before && after
	if before || after || s.tightLine != 0 {
		return
	}
	text, at := r.lexer.text, r.lexer.at
	ends := func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune("<>=:", c) }
	head := text[len(strings.TrimRightFunc(text[:at], func(c rune) bool { return !ends(c) })):at]
	s.tight, s.tightLine = head+text[at:at+nameLength(text[at:], "<>=:")], r.Line
}

// warnOfDialect says which way a word was read, where the file suggests the other.
func (r *reader) warnOfDialect() {
	if !r.lexer.gurobi {
		r.Line = r.spacing.tightLine
		if r.Line != 0 && r.spacing.spacedSign {
			r.Warn("%s is read as several terms, and so is every word with a sign inside; if it is one name, "+
				"rename it, or begin the file with Gurobi's line: %s", draft.Quote(r.spacing.tight), gurobiHeader)
		}
		return
	}
	var doubtful draft.Names
	for j, v := range r.Model.Variables {
		if r.splitsIntoTerms(v.Name) {
			doubtful.Add(v.Name, r.spacing.firstLine[j])
		}
	}
	r.WarnOf(doubtful, "the file has Gurobi's header, so each of these is one variable: %s; "+
		"if you mean terms, put spaces around their signs and numbers")
}

// splitsIntoTerms reports whether the other dialect would make of a name only numbers, signs and
// other variables of the model, as of a "3x" that someone added to Gurobi's file.
func (r *reader) splitsIntoTerms(name string) bool {
	l, variables := lexer{text: name}, 0
	for t := l.next(); t.kind != endOfFile; t = l.next() {
		if t.kind != word {
			continue
		}
		if _, known := r.Find(t.text); !known || t.text == name {
			return false
		}
		variables++
	}
	return variables > 0
}
