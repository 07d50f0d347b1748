package formula

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/efp"
)

// precedence lists the infix operators from the loosest to the tightest. All group from the left,
// and a sign binds tighter still: -2^2 is 4.
var precedence = [][]string{{"=", "<>", "<", "<=", ">", ">="}, {"&"}, {"+", "-"}, {"*", "/"}, {"^"}}

// maxNesting is Excel's limit.
const maxNesting = 64

type parser struct {
	tokens []efp.Token
	depth  int
	failed bool
}

func parse(formula string) (expression, error) {
	if len(formula) > maxLength || strings.Count(formula, `"`)%2 != 0 {
		return nil, ErrDeclined
	}
	lexer := efp.ExcelParser()
	p := parser{tokens: lexer.Parse(formula)}
	root := p.infix(0)
	if p.failed || len(p.tokens) > 0 {
		return nil, ErrDeclined
	}
	return root, nil
}

// take consumes the next token if it has the type and, where some are given, one of the texts.
func (p *parser) take(tokenType string, texts ...string) (efp.Token, bool) {
	if p.failed || len(p.tokens) == 0 {
		return efp.Token{}, false
	}
	next := p.tokens[0]
	if next.TType != tokenType || next.TSubType == efp.TokenSubTypeStop {
		return efp.Token{}, false
	}
	if texts != nil && !slices.Contains(texts, next.TValue) {
		return efp.Token{}, false
	}
	p.tokens = p.tokens[1:]
	return next, true
}

func (p *parser) skip(tokenType string, texts ...string) bool {
	_, ok := p.take(tokenType, texts...)
	return ok
}

// closes consumes a closing bracket.
func (p *parser) closes() bool {
	if len(p.tokens) == 0 || p.tokens[0].TSubType != efp.TokenSubTypeStop {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *parser) infix(level int) expression {
	if level == len(precedence) {
		return p.signed()
	}
	left := p.infix(level + 1)
	for {
		operator, ok := p.take(efp.TokenTypeOperatorInfix, precedence[level]...)
		if !ok {
			return left
		}
		left = operation(operator.TValue, left, p.infix(level+1))
	}
}

func (p *parser) signed() expression {
	p.skip(efp.TokenTypeOperatorInfix, "+") // as in =+A1
	if p.skip(efp.TokenTypeOperatorPrefix, "-") {
		return operation("*", constant(number(-1)), p.signed())
	}
	e := p.operand()
	for p.skip(efp.TokenTypeOperatorPostfix, "%") {
		e = operation("/", e, constant(number(100)))
	}
	return e
}

func (p *parser) operand() expression {
	if token, ok := p.take(efp.TokenTypeOperand); ok {
		return p.literal(token)
	}
	p.depth++
	defer func() { p.depth-- }()
	p.failed = p.failed || p.depth > maxNesting
	if token, ok := p.take(efp.TokenTypeFunction); ok {
		return p.call(strings.ToUpper(token.TValue))
	}
	if !p.skip(efp.TokenTypeSubexpression) {
		p.failed = true
		return nil
	}
	e := p.infix(0)
	p.failed = p.failed || !p.closes()
	return e
}

func (p *parser) literal(token efp.Token) expression {
	switch token.TSubType {
	case efp.TokenSubTypeText:
		return constant(Value{Kind: Text, Text: token.TValue})
	case efp.TokenSubTypeLogical:
		return constant(truth(strings.EqualFold(token.TValue, "TRUE")))
	case efp.TokenSubTypeRange:
		return func(s scope) (Range, error) { return s.resolve(token.TValue) }
	}
	x, err := strconv.ParseFloat(token.TValue, 64)
	p.failed = p.failed || err != nil
	return constant(number(x))
}

func (p *parser) call(name string) expression {
	var arguments []expression
	for !p.failed && !p.closes() {
		p.failed = len(arguments) > 0 && !p.skip(efp.TokenTypeArgument)
		arguments = append(arguments, p.infix(0))
	}
	f, known := functions[name]
	p.failed = p.failed || !known || len(arguments) < f.fewest || len(arguments) > f.most
	return func(s scope) (Range, error) { return f.calculate(s, arguments) }
}

func constant(v Value) expression { return func(scope) (Range, error) { return result(v, nil) } }
