// Package zimpl reads the linear core of the modelling language ZIMPL, extended to several
// objectives as in Schenker (2019), section 6.4: after "minimize Name: …;" each further
// "Name: …;" is an objective with the same sense.
//
// Statements are parsed and run one by one, in exact arithmetic. A fault abandons its statement
// by a panic that never leaves the package, and reading goes on with the next statement.
package zimpl

import (
	"fmt"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// A few lines can ask for any amount of time and memory, so both are paid for in steps.
const (
	maxSteps     = 50_000_000
	stepsToStore = 20 // an element of a set, a row, a variable or a piece of syntax
	stepsPerTerm = 8
	maxSetSize   = 2_000_000
)

type reader struct {
	*draft.Draft
	open  draft.Open
	lexer lexer
	token token
	depth int
	steps int // left

	warned  map[string]bool
	symbols map[string]*symbol
	// sense is that of the statement before, if it was an objective.
	sense *model.Sense
}

// symbol is a set, parameter, variable or index name.
type symbol struct {
	// domain is the index set, or nil. Then values has a value or nil for each of its tuples.
	domain *set
	values []value
	// fallback is the default, or the only value of a symbol without an index.
	fallback value
	isSet    bool
	// faulty marks a failed declaration, whose uses need no fault of their own.
	faulty bool
}

// variable is what a symbol stores for a variable: its index in the model.
type variable int

// abandoned is the panic that ends a statement after its fault is recorded.
type abandoned struct{}

var statements = []string{"set", "param", "var", "minimize", "maximize", "subto"}

// Read reads a ZIMPL model.
func Read(source draft.Source) *draft.Draft { return read(source, maxSteps) }

func read(source draft.Source, steps int) *draft.Draft {
	z := &reader{
		Draft: draft.New(source.File), open: source.Open, lexer: lexer{rest: source.Text, line: 1}, steps: steps,
		symbols: map[string]*symbol{}, warned: map[string]bool{},
	}
	for z.advance(); z.token.kind != endOfFile && !z.Stopped(); {
		z.statement()
	}
	return z.Draft
}

func (z *reader) statement() {
	defer func() {
		if problem := recover(); problem != nil {
			if problem != (abandoned{}) {
				panic(problem)
			}
			z.skipStatement()
		}
	}()
	z.Line = z.token.line
	sense := z.sense
	z.sense = nil
	switch {
	case z.token.is("set"):
		z.declaration(z.setValues)
	case z.token.is("param"):
		z.declaration(z.parameterValues)
	case z.token.is("var"):
		z.declaration(z.variables)
	case z.accept("minimize", "minimise"):
		z.objective(model.Min)
	case z.accept("maximize", "maximise"):
		z.objective(model.Max)
	case z.accept("subto"):
		z.constraint()
	case z.token.is("do"):
		z.refuse("do print and do check")
	case z.token.is("defnumb", "defstrg", "defbool", "defset"):
		feature := z.advance().text
		z.declare(z.name()).faulty = true
		z.refuse(feature)
	case z.token.is("include"): // what follows would lack its names
		z.Stop("not supported: include", "put the text of that file in place of this line")
		return
	case z.token.kind == word && z.peek().is(":") && sense != nil:
		z.objective(*sense)
	case z.token.kind == word && z.peek().is(":"):
		z.fail(draft.Quote(z.token.text)+" is neither a constraint nor an objective",
			"put subto, minimize or maximize before it")
	case z.token.kind == word && !z.token.is(unsupported...):
		z.fail("no statement begins with "+draft.Quote(z.token.text), data.Suggest(z.token.text, statements))
	case !z.token.is(";"):
		z.unexpected("a statement")
	}
	z.expect(";")
}

// skipStatement moves to the start of the next statement, even if a semicolon is missing.
func (z *reader) skipStatement() {
	for !z.Stopped() && z.token.kind != endOfFile && !z.token.is(statements...) {
		if z.advance().is(";") {
			return
		}
	}
}

// finished checks that a statement has been parsed to its end, before it is run.
func (z *reader) finished() {
	if !z.token.is(";") {
		z.unexpected(`";"`)
	}
}

func (z *reader) fail(cause, mend string) {
	z.Fault(cause, mend)
	panic(abandoned{})
}

func (z *reader) refuse(feature string) {
	z.fail("not supported: "+feature, "do without it, or translate the model to MPS with the ZIMPL program")
}

// warn says each thing once for a line, however often a loop comes by.
func (z *reader) warn(message string) {
	if key := fmt.Sprint(z.Line, message); !z.warned[key] {
		z.warned[key] = true
		z.Warn("%s", message)
	}
}

func (z *reader) spend(steps int) {
	z.steps -= steps
	if z.steps < 0 {
		z.Stop(fmt.Sprintf("expanding the model takes more than %d steps", maxSteps),
			"make its sets smaller, or translate it to MPS with the ZIMPL program")
	}
	if z.Stopped() {
		panic(abandoned{})
	}
}

func (z *reader) declare(name string) *symbol {
	if z.symbols[name] != nil {
		z.fail("the name "+draft.Quote(name)+" is already in use", "choose another")
	}
	z.symbols[name] = &symbol{}
	return z.symbols[name]
}
