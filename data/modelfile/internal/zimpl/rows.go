package zimpl

import (
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/engine/model"
)

// labelled parses "name: expression".
func (z *reader) labelled() (string, *node) {
	if z.token.kind != word || !z.peek().is(":", "do") {
		z.unexpected("a name and a colon")
	}
	name := z.advance().text
	z.advance()
	n := z.expression(anyLevel)
	z.finished()
	return name, n
}

func (z *reader) terms(l *linear) (terms []model.Term) {
	for _, t := range l.terms {
		z.AddTerm(&terms, t.Variable, t.Coefficient)
	}
	return terms
}

func (z *reader) objective(sense model.Sense) {
	z.sense = &sense
	name, n := z.labelled()
	sum := z.asLinear(z.eval(n))
	z.AddObjective(model.Objective{Name: name, Sense: sense, Terms: z.terms(sum), Constant: sum.constant})
}

func (z *reader) constraint() {
	name, n := z.labelled()
	z.addRows(name, nil, n)
}

// addRows expands a constraint. Each row is named after the indices of the foralls around it.
func (z *reader) addRows(name string, indices tuple, n *node) {
	switch {
	case n == nil:
	case n.form == loop && n.text == "forall":
		z.each(n.index, func(t tuple) { z.addRows(name, slices.Concat(indices, t), n.args[0]) })
	case n.form == choice:
		z.addRows(name, indices, z.branch(n))
	case n.form == chain && n.operators[0] == "and":
		for i, part := range n.args {
			z.addRows(name+"_"+strconv.Itoa(i+1), indices, part)
		}
	default:
		z.addRow(subscripted(name, z.key(indices)), n)
	}
}

func (z *reader) addRow(name string, n *node) {
	z.Line = n.line
	z.spend(stepsToStore + len(name)/8)
	is := func(operators ...string) bool { return n.form == chain && slices.Equal(n.operators, operators) }
	var sum *linear
	lower, upper := model.Inf(-1), model.Inf(1)
	switch {
	case is("<=") || is(">=") || is("=="):
		sum = z.combineLinear("-", z.asLinear(z.eval(n.args[0])), z.asLinear(z.eval(n.args[1])))
		if !is("<=") {
			lower = model.Int(0)
		}
		if !is(">=") {
			upper = model.Int(0)
		}
	case is("<=", "<=") || is(">=", ">="):
		lower, sum, upper = z.asNumber(z.eval(n.args[0])), z.asLinear(z.eval(n.args[1])), z.asNumber(z.eval(n.args[2]))
		if is(">=", ">=") {
			lower, upper = upper, lower
		}
	default:
		z.fail("this is no linear constraint", "compare two sides with <=, >= or ==, or write a range as in \"2 <= x <= 5\"")
	}
	z.AddRow(model.Row{Name: name, Terms: z.terms(sum), Lower: lower.Sub(sum.constant), Upper: upper.Sub(sum.constant)})
}
