package zimpl

import (
	"maps"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// eval returns the value of n, and leaves the line at n's for any fault in using it.
func (z *reader) eval(n *node) value {
	z.Line = n.line
	z.spend(1)
	v := z.evalForm(n)
	z.Line = n.line
	return v
}

func (z *reader) evalForm(n *node) value {
	switch n.form {
	case constant:
		return n.value
	case reference:
		return z.lookUp(n)
	case chain:
		return z.evalChain(n)
	case prefix:
		return z.evalPrefix(n)
	case call:
		return z.evalCall(n)
	case choice:
		if len(n.args) < 3 {
			z.fail("this if has no else", "give a value for both cases")
		}
		return z.eval(z.branch(n))
	case loop:
		return z.evalLoop(n)
	case tupleOf:
		return z.evalTuple(n.args)
	case setOfRange:
		return z.rangeSet(n)
	case setOfIndex:
		return z.indexSet(n.index, n.args...)
	default: // setOfItems; a readFile stands only in one of those, or in a declaration
		return z.itemSet(n)
	}
}

// branch returns the part of a choice that applies, or nil for a missing else.
func (z *reader) branch(n *node) *node {
	switch {
	case z.asBool(z.eval(n.args[0])):
		return n.args[1]
	case len(n.args) == 3:
		return n.args[2]
	}
	return nil
}

func (z *reader) evalTuple(components []*node) tuple {
	t := make(tuple, len(components))
	for i, c := range components {
		t[i] = z.asScalar(z.eval(c))
	}
	return t
}

func (z *reader) symbol(name string) *symbol {
	s := z.symbols[name]
	if s == nil {
		z.Unknown("name", name, slices.Values(slices.Sorted(maps.Keys(z.symbols))), "declare it before this line")
	}
	if s == nil || s.faulty {
		panic(abandoned{})
	}
	return s
}

func (z *reader) lookUp(n *node) value {
	s := z.symbol(n.text)
	v := s.fallback
	switch {
	case s.domain == nil && len(n.args) > 0:
		z.fail(n.text+" has no index", "remove the square brackets")
	case s.domain != nil && len(n.args) == 0:
		z.fail(n.text+" needs an index", "write it as "+n.text+"[i]")
	case s.domain != nil:
		key := z.key(z.evalTuple(n.args))
		if stored := s.values[z.place(s, n.text, key)]; stored != nil {
			v = stored
		} else if v == nil {
			z.fail(draft.Quote(subscripted(n.text, key))+" has no value",
				"give it one where "+n.text+" is declared, or add a default")
		}
	}
	if j, ok := v.(variable); ok {
		z.spend(stepsPerTerm)
		return &linear{terms: []model.Term{{Variable: int(j), Coefficient: model.Int(1)}}}
	}
	return v
}

// place returns where a symbol keeps the value for an index.
func (z *reader) place(s *symbol, name, key string) int {
	i, ok := s.domain.places[key]
	if !ok {
		z.Unknown("index", key, slices.Values(s.domain.keys), "add it to the set over which "+name+" is declared")
		panic(abandoned{})
	}
	return i
}

func (z *reader) evalPrefix(n *node) value {
	v := z.eval(n.args[0])
	if n.text == "not" {
		return !z.asBool(v)
	}
	if number, ok := v.(model.Number); ok { // also -infinity
		return number.Neg()
	}
	return z.apply("*", v, model.Int(-1))
}

func (z *reader) evalChain(n *node) value {
	v := z.eval(n.args[0])
	for i, operator := range n.operators {
		// The right side of "i > 1 and a[i-1] > 0" may have no value.
		if operator == "and" && !z.asBool(v) || operator == "or" && z.asBool(v) {
			continue
		}
		v = z.apply(operator, v, z.eval(n.args[i+1]))
	}
	return v
}

func (z *reader) apply(operator string, a, b value) value {
	_, aLinear := a.(*linear)
	_, bLinear := b.(*linear)
	left, isSet := a.(*set)
	text, isText := a.(string)
	switch {
	case operator == "and" || operator == "or":
		return z.asBool(b)
	case operator == "xor":
		return z.asBool(a) != z.asBool(b)
	case operator == "in":
		return z.asSet(b).has(z.key(z.asTuple(a)))
	case slices.Contains(levels[compareLevel], operator):
		return z.compare(operator, a, b)
	case isSet:
		return z.combineSets(operator, left, z.asSet(b))
	case isText && operator == "+":
		z.spend(len(text) + len(z.asText(b)))
		return text + z.asText(b)
	case aLinear || bLinear:
		return z.combineLinear(operator, z.asLinear(a), z.asLinear(b))
	}
	return z.calculate(operator, z.asNumber(a), z.asNumber(b))
}

func (z *reader) compare(operator string, a, b value) bool {
	var order int
	switch a := a.(type) {
	case string:
		z.spend(len(a) / 64)
		order = strings.Compare(a, z.asText(b))
	case *set:
		return z.compareSets(operator, a, z.asSet(b))
	case tuple:
		if operator != "==" && operator != "!=" {
			z.fail("tuples have no order", "compare their components")
		}
		order = strings.Compare(z.key(a), z.key(z.asTuple(b)))
	case *linear:
		z.fail("a condition depends on a variable", "compare variables only in a constraint")
	default:
		order = z.asNumber(a).Cmp(z.asNumber(b))
	}
	return holds(operator, order)
}

func holds(operator string, order int) bool {
	switch {
	case order == 0:
		return operator == "==" || operator == "<=" || operator == ">="
	case order < 0:
		return operator == "!=" || operator[0] == '<'
	}
	return operator == "!=" || operator[0] == '>'
}

// compareSets orders sets by inclusion.
func (z *reader) compareSets(operator string, a, b *set) bool {
	shared := len(z.combineSets("inter", a, b).tuples)
	if shared < min(len(a.tuples), len(b.tuples)) {
		return operator == "!="
	}
	return holds(operator, len(a.tuples)-len(b.tuples))
}

func (z *reader) evalLoop(n *node) value {
	if n.text == "forall" {
		z.fail("forall stands inside an expression", "put it at the start of a constraint")
	}
	var result value
	operator := map[string]string{"sum": "+", "prod": "*"}[n.text]
	z.each(n.index, func(tuple) {
		v := z.eval(n.args[0])
		switch {
		case result == nil:
			result = v
		case operator != "":
			result = z.apply(operator, result, v)
		case n.text == "min" || n.text == "max":
			result = z.extreme(n.text, tuple{result, v})
		default:
			result = z.apply(n.text, result, v)
		}
	})
	switch {
	case result != nil:
		return result
	case n.text == "sum":
		return model.Int(0)
	case n.text == "prod":
		return model.Int(1)
	case n.text == "min" || n.text == "max":
		return z.extreme(n.text, nil)
	}
	return &set{}
}
