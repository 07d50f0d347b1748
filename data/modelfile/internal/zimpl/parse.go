package zimpl

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// form is the kind of a node. The comments give its text and its arguments.
type form int

const (
	constant   form = iota // value
	reference              // name; indices
	chain                  // operands, with an operator between each two
	prefix                 // - or not; operand
	call                   // function; arguments
	choice                 // condition, then, else (which a constraint may lack)
	loop                   // sum, prod, min, max, union, inter or forall; body. It has an index.
	tupleOf                // components
	setOfItems             // items
	setOfRange             // .. or to; first, last, step
	setOfIndex             // what each tuple becomes, if not itself. It has an index.
	readFile               // file, template; options, with an operator for each
)

// node is a parsed expression.
type node struct {
	form      form
	line      int
	text      string
	value     value
	args      []*node
	operators []string
	index     *index
}

// index is "<pattern> in set with condition". Only the set is always there.
type index struct {
	pattern, set, condition *node
}

// The operators, from the loosest to the tightest.
var levels = [][]string{
	{"or", "xor"},
	{"and"},
	{"<", "<=", "==", "!=", ">=", ">", "in"},
	{"+", "-", "union", "without", `\`, "symdiff", "inter"},
	{"*", "/", "mod", "modulo", "div", "cross"},
}

const (
	anyLevel = iota
	andLevel
	compareLevel
	sumLevel
	productLevel
	factorLevel
)

var unsupported = []string{
	"vif", "vabs", "sos", "defnumb", "defstrg", "defbool", "defset", "include", "print", "check",
	"argmin", "argmax", "random", "exp", "ln", "log", "sin", "cos", "tan", "asin", "acos", "atan", "pow", "sgnpow",
	"substr",
}

var keywords = slices.Concat(slices.Concat(levels...), statements, []string{
	"not", "if", "then", "else", "end", "with", "do", "to", "by", "read", "as", "default", "forall", "sum", "prod", "min",
	"max", "infinity",
})

func (z *reader) advance() token {
	t := z.token
	z.token = z.lexer.next()
	return t
}

func (z *reader) peek() token {
	ahead := z.lexer
	return ahead.next()
}

func (z *reader) accept(texts ...string) bool {
	found := z.token.is(texts...)
	if found {
		z.advance()
	}
	return found
}

func (z *reader) expect(texts ...string) {
	if !z.accept(texts...) {
		z.unexpected(draft.Quote(texts[0]))
	}
}

func (z *reader) unexpected(wanted string) {
	z.Line = z.token.line
	switch {
	case z.token.kind == endOfFile:
		z.Truncated(wanted)
		panic(abandoned{})
	case z.token.kind == unclosed:
		z.fail("a string is not closed on its line", "end it with "+z.token.text)
	case z.token.is(unsupported...):
		z.refuse(z.token.text)
	case z.token.is("="):
		z.fail(`"=" is no operator of ZIMPL`, "write == to compare and := to define")
	}
	z.fail("expected "+wanted+", but found "+draft.Quote(z.token.text),
		"check the syntax here, and that the statement before ends in ;")
}

func (z *reader) name() string {
	if z.token.kind != word || z.token.is(keywords...) {
		z.unexpected("a name")
	}
	return z.advance().text
}

// expression parses operators of that level and tighter. A run of one level is one flat node,
// so that a long sum costs no depth.
func (z *reader) expression(level int) *node {
	if level == factorLevel {
		return z.factor()
	}
	if level == compareLevel && z.token.is("not") {
		defer z.nest()()
		return &node{form: prefix, line: z.token.line, text: z.advance().text, args: []*node{z.expression(level)}}
	}
	first := z.expression(level + 1)
	if !z.token.is(levels[level]...) {
		return first
	}
	n := &node{form: chain, line: z.token.line, args: []*node{first}}
	for z.token.is(levels[level]...) {
		n.operators = append(n.operators, z.advance().text)
		n.args = append(n.args, z.expression(level+1))
	}
	if level == compareLevel && z.token.is(",") && z.peek().kind == word { // no list holds comparisons
		z.Line = z.token.line
		z.refuse("attributes of constraints, such as " + z.peek().text)
	}
	return n
}

// nest counts one level of nesting, until the function that it returns is called.
func (z *reader) nest() func() {
	z.Line = z.token.line
	z.spend(stepsToStore)
	if z.depth == draft.MaxNesting {
		z.fail(fmt.Sprintf("the expression is nested more than %d deep", draft.MaxNesting), "name its parts as parameters")
	}
	z.depth++
	return func() { z.depth-- }
}

func (z *reader) factor() *node {
	defer z.nest()()
	line := z.token.line
	switch {
	case z.accept("+"):
		return z.factor()
	case z.accept("-"):
		return &node{form: prefix, line: line, text: "-", args: []*node{z.factor()}}
	}
	n := z.primary()
	if z.accept("!") {
		z.refuse("the factorial, !")
	}
	if z.accept("^", "**") {
		return &node{form: chain, line: line, operators: []string{"^"}, args: []*node{n, z.factor()}}
	}
	return n
}

func (z *reader) primary() *node {
	n := &node{line: z.token.line, text: z.token.text}
	switch t := z.token; {
	case t.kind == numeral:
		n.value = z.parseNumber(z.advance().text)
	case t.kind == quoted:
		n.value = z.advance().text
	case z.accept("infinity"):
		n.value = model.Inf(1)
	case z.accept("("):
		n = z.expression(anyLevel)
		z.expect(")")
	case t.is("<"):
		return z.tuple()
	case z.accept("{"):
		n = z.setBody()
		z.expect("}")
	case z.accept("if"):
		z.choice(n)
	case t.is("min", "max") && !z.peek().is("<", "("): // of a set, without brackets
		z.advance()
		n.form, n.args = call, []*node{z.factor()}
	case t.is("min", "max") && z.peek().is("("):
		z.advance()
		z.call(n)
	case z.accept("sum", "prod", "min", "max", "union", "inter", "forall"):
		z.loop(n)
	case t.kind != word || t.is(keywords...) || t.is(unsupported...) && z.symbols[t.text] == nil:
		z.unexpected("a value")
	case z.peek().is("("):
		z.advance()
		z.call(n)
	default:
		z.advance()
		n.form = reference
		if z.accept("[") {
			n.args = z.list()
			z.expect("]")
		}
	}
	return n
}

func (z *reader) list() []*node {
	items := []*node{z.expression(sumLevel)}
	for z.accept(",") {
		items = append(items, z.expression(sumLevel))
	}
	return items
}

func (z *reader) tuple() *node {
	n := &node{form: tupleOf, line: z.token.line}
	z.expect("<")
	if z.token.is(">") {
		z.Line = n.line
		z.refuse("the empty tuple, <>")
	}
	n.args = z.list()
	z.expect(">")
	return n
}

func (z *reader) call(n *node) {
	z.expect("(")
	n.form, n.args = call, z.list()
	if first := n.args[0]; len(n.args) == 1 && first.form == tupleOf && z.token.is("in") {
		// as in min(<i> in I with …)
		n.args[0] = &node{form: setOfIndex, line: first.line, index: z.index(first)}
	}
	z.expect(")")
}

func (z *reader) choice(n *node) {
	n.form, n.args = choice, []*node{z.expression(anyLevel)}
	z.expect("then")
	n.args = append(n.args, z.expression(anyLevel))
	if z.accept("else") {
		n.args = append(n.args, z.expression(anyLevel))
	}
	z.expect("end")
}

// loop parses an iterated operator. The body of a sum is one product: in "sum <i> in I: x[i] + y",
// y is added once.
func (z *reader) loop(n *node) {
	n.form, n.index = loop, z.index(z.expression(sumLevel))
	z.expect(":", "do")
	switch n.text {
	case "forall":
		n.args = []*node{z.expression(anyLevel)}
	case "sum", "union":
		n.args = []*node{z.expression(productLevel)}
	default:
		n.args = []*node{z.factor()}
	}
}

// index parses the rest of an index that begins with first, its pattern or its set.
func (z *reader) index(first *node) *index {
	if first.form != tupleOf {
		return &index{set: first}
	}
	z.expect("in")
	i := &index{pattern: first, set: z.expression(sumLevel)}
	if z.accept("with", "|") {
		i.condition = z.expression(anyLevel)
	}
	return i
}

// setBody parses what stands between braces.
func (z *reader) setBody() *node {
	n := &node{form: setOfItems, line: z.token.line}
	for !z.token.is("}") {
		if z.token.is("read") {
			n.args = append(n.args, z.read())
		} else {
			n.args = append(n.args, z.expression(sumLevel))
		}
		switch first := n.args[0]; {
		case len(n.args) == 1 && z.token.is("..", "to"):
			n.form, n.text = setOfRange, z.advance().text
			n.args = append(n.args, z.expression(sumLevel))
			if z.accept("by") {
				n.args = append(n.args, z.expression(sumLevel))
			}
			return n
		case len(n.args) == 1 && z.token.is("in", ":", "do"):
			n.form, n.args, n.index = setOfIndex, nil, z.index(first)
			if z.accept(":", "do") {
				n.args = []*node{z.expression(sumLevel)}
			}
			return n
		case !z.accept(","):
			return n
		}
	}
	return n
}

func (z *reader) read() *node {
	n := &node{form: readFile, line: z.advance().line, args: []*node{z.expression(sumLevel)}}
	z.expect("as")
	n.args = append(n.args, z.expression(sumLevel))
	for z.token.is("skip", "use", "match", "comment", "fs") {
		n.operators = append(n.operators, z.advance().text)
		n.args = append(n.args, z.expression(sumLevel))
	}
	return n
}
