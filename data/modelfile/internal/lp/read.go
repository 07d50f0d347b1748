// Package lp reads and writes the LP format of CPLEX and Gurobi, with several objectives.
package lp

import (
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/engine/model"
)

type section int

const (
	noSection section = iota
	minimise
	maximise
	constraints
	bounds // no section after this one can begin with a sign
	generals
	binaries
	end
	semiContinuous
	orderedSets
	generalConstraints
	piecewiseObjective
	scenarios
)

var headers = map[string]section{
	"minimize": minimise, "minimise": minimise, "minimum": minimise, "min": minimise,
	"maximize": maximise, "maximise": maximise, "maximum": maximise, "max": maximise,
	"subject to": constraints, "such that": constraints, "st": constraints, "s.t.": constraints, "st.": constraints,
	"lazy constraints": constraints, "user cuts": constraints,
	"bounds": bounds, "bound": bounds,
	"generals": generals, "general": generals, "gen": generals, "integers": generals, "integer": generals, "int": generals,
	"binaries": binaries, "binary": binaries, "bin": binaries,
	"end":  end,
	"semi": semiContinuous, "semis": semiContinuous, "sos": orderedSets,
	"general constraints": generalConstraints, "general constraint": generalConstraints, "gencons": generalConstraints,
	"g.c.":   generalConstraints,
	"pwlobj": piecewiseObjective, "pwl": piecewiseObjective, "scenario": scenarios,
}

var unsupported = map[section]string{
	semiContinuous: "semi-continuous variables", orderedSets: "special ordered sets (SOS)",
	generalConstraints: "general constraints",
	piecewiseObjective: "piecewise-linear functions", scenarios: "multiple scenarios",
}

type reader struct {
	*draft.Draft
	lexer        lexer
	token        token
	lastLine     int // of the token before
	section      section
	flushHeaders bool // the first header is not indented

	preferences []draft.Preference
	declared    map[int]*declaration
	unused      draft.Names // variables that first appear outside a row or an objective
	rebounded   draft.Names // variables with a bound given twice
	spacing     spacing
}

// Read reads an LP file.
func Read(source draft.Source) *draft.Draft {
	r := &reader{Draft: draft.New(source.File), declared: map[int]*declaration{}}
	r.lexer = lexer{text: source.Text, line: 1, gurobi: fromGurobi(source.Text)}
	r.advance()
	r.flushHeaders = !r.token.indented
	if s, _ := r.header(); s != minimise && s != maximise {
		r.Stop("an LP file begins with Minimize or Maximize, not with "+r.found(),
			"use the LP format of CPLEX and Gurobi, where a comment begins with \\; convert a file of lp_solve to MPS")
	}
	for !r.Stopped() {
		s, tokens := r.header()
		if s == noSection {
			r.Truncated("End")
			break
		}
		for range tokens {
			r.advance()
		}
		if s == end {
			r.finish()
			break
		}
		r.readSection(s)
	}
	export.Restore(r.Draft, source.Text, `\`)
	return r.Draft
}

func (r *reader) advance() {
	r.lastLine = r.token.line
	r.token = r.lexer.next()
	r.Line = r.token.line
}

func (r *reader) peek() token {
	ahead := r.lexer
	return ahead.next()
}

func (r *reader) found() string {
	if r.token.kind == endOfFile {
		return "the end of the file"
	}
	return draft.Quote(r.token.text)
}

// header returns the section that begins at the current token, and its number of tokens.
// A variable may be called gen or bin, so the place of the word counts too.
func (r *reader) header() (section, int) {
	if !r.token.opensLine || r.token.kind != word && r.token.kind != label {
		return noSection, 0
	}
	first, second := strings.ToLower(r.token.text), r.peek()
	if r.token.kind == label { // "Maximize:" alone on its line, but not a row named max
		if s := headers[first]; second.opensLine && len(first) > len("max") && !r.token.indented {
			return s, 1
		}
		return noSection, 0
	}
	_, isVariable := r.Find(r.token.text)
	isListed := isVariable && r.token.indented && r.section >= bounds
	if !second.opensLine && (second.kind == word || second.kind == label) && !isListed {
		if s, ok := headers[first+" "+strings.ToLower(second.text)]; ok {
			return s, 2
		}
	}
	s := headers[first]
	if s == semiContinuous && strings.HasPrefix(r.lexer.text[r.lexer.at:], "-") {
		return s, 3
	}
	// Gurobi indents all but its headers, and lets a sum begin with any word.
	if r.lexer.gurobi && r.token.indented && r.flushHeaders && (r.section < bounds || !second.opensLine) {
		return noSection, 0
	}
	if isVariable && (r.token.indented || !second.opensLine) ||
		!second.opensLine && (second.kind == relation || second.kind == sign && s > bounds) {
		return noSection, 0
	}
	return s, 1
}

func (r *reader) inSection() bool {
	s, _ := r.header()
	return s == noSection && r.token.kind != endOfFile && !r.Stopped()
}

func (r *reader) readSection(s section) {
	r.section = s
	if feature, ok := unsupported[s]; ok {
		if r.inSection() { // some writers leave the section empty
			r.Line = r.lastLine
			r.Unsupported(feature)
		}
		for r.inSection() {
			r.advance()
		}
		return
	}
	statement := map[section]func() bool{
		minimise:    func() bool { return r.readObjective(model.Min) },
		maximise:    func() bool { return r.readObjective(model.Max) },
		constraints: r.readConstraint,
		bounds:      r.readBound,
		generals:    func() bool { return r.readInteger(false) },
		binaries:    func() bool { return r.readInteger(true) },
	}[s]
	if (s == minimise || s == maximise) && strings.EqualFold(r.token.text, "multi") &&
		strings.HasPrefix(r.lexer.text[r.lexer.at:], "-") {
		for range 3 { // multi, -, objectives
			r.advance()
		}
	}
	if s == constraints && r.token.kind == number && !r.token.opensLine && r.peek().opensLine {
		r.advance() // Gurobi's "Lazy Constraints 2"
	}
	for r.inSection() {
		if start := r.lexer.at; !statement() {
			r.skipStatement(s, start)
		}
	}
}

// skipStatement moves past a faulty statement, so that later faults are found too.
func (r *reader) skipStatement(s section, start int) {
	if r.lexer.at == start {
		r.advance()
	}
	// After a faulty objective the rest may be rows under a misspelt header.
	for r.inSection() && (s == minimise || s == maximise || r.token.kind != label && !r.token.opensLine) {
		r.advance()
	}
}

// expected records that the current token is not what the statement needs.
func (r *reader) expected(what, mend string) bool {
	switch r.token.text {
	case "[", "^", "*":
		r.Unsupported("quadratic terms")
	case "->":
		r.Unsupported("indicator constraints")
	case "::":
		r.Unsupported("special ordered sets (SOS)")
	default:
		if r.token.kind == endOfFile {
			r.Truncated("End")
		}
		if r.lexer.gurobi {
			mend += "; under Gurobi's header, names, numbers and signs need spaces between them"
		} else if r.token.kind == number && r.touchesNext() && r.peek().kind == word {
			mend += "; a name may begin with a digit only in a file with Gurobi's header"
		}
		r.Fault("expected "+what+", but found "+r.found(), mend)
	}
	return false
}

func (r *reader) finish() {
	if r.token.kind != endOfFile {
		r.Fault("the file goes on after End", "remove what follows, or move it before End")
	}
	r.finishVariables()
	r.warnOfDialect()
	r.FoldConstants()
	r.Line = 0
	r.WarnOfPreferences(r.preferences)
}
