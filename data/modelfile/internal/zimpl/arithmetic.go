package zimpl

import (
	"math"
	"math/big"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// maxBits bounds a numerator or a denominator, at about the 400 digits that a number in a file may have.
const maxBits = 1400

func (z *reader) calculate(operator string, a, b model.Number) model.Number {
	if b.Sign() == 0 && slices.Contains([]string{"/", "div", "mod", "modulo"}, operator) {
		z.fail("division by zero", "check the divisor, or leave this case out with \"with\" or \"if\"")
	}
	switch operator {
	case "+":
		return z.sized(a.Add(b))
	case "-":
		return z.sized(a.Sub(b))
	case "*":
		return z.sized(a.Mul(b))
	case "/":
		return z.sized(a.Div(b))
	case "div":
		return z.sized(truncate(a.Div(b)))
	case "mod", "modulo": // never negative, so that "(i - 1) mod n" goes round a cycle
		if a.Cmp(a.Floor()) != 0 || b.Cmp(b.Floor()) != 0 {
			z.warn("mod of a fraction is read as the remainder, so 7.5 mod 2 is 1.5, where the ZIMPL program makes 3; " +
				"write a - b * floor(a / b)")
		}
		return z.sized(a.Sub(a.Div(b.Abs()).Floor().Mul(b.Abs())))
	case "^":
		return z.power(a, z.asInt(b))
	}
	z.fail(operator+" does not apply to numbers", "use it between sets")
	return model.Number{}
}

func truncate(n model.Number) model.Number {
	if n.Sign() < 0 {
		return n.Ceil()
	}
	return n.Floor()
}

// sized pays for a number that is no machine integer, and refuses one that grows without end.
func (z *reader) sized(n model.Number) model.Number {
	if _, small := n.Int64(); small {
		return n
	}
	r := n.Rat()
	bits := max(r.Num().BitLen(), r.Denom().BitLen())
	if bits > maxBits {
		z.fail("a number has grown to more than 400 digits", "round the numbers that lead to it")
	}
	z.spend(stepsPerTerm + bits/8)
	return n
}

func (z *reader) power(base model.Number, exponent int) model.Number {
	result := model.Int(1)
	for e := max(exponent, -exponent); e > 0; e /= 2 {
		if e%2 == 1 {
			result = z.calculate("*", result, base)
		}
		if e > 1 {
			base = z.calculate("*", base, base)
		}
	}
	if exponent < 0 {
		return z.calculate("/", model.Int(1), result)
	}
	return result
}

func (z *reader) combineLinear(operator string, a, b *linear) *linear {
	switch {
	case operator == "-":
		return z.combineLinear("+", a, z.scale(b, "*", model.Int(-1)))
	case operator == "+":
		z.spend(len(b.terms))
		a.terms, a.constant = append(a.terms, b.terms...), z.calculate("+", a.constant, b.constant)
		return a
	case (operator == "*" || operator == "/") && len(b.terms) == 0:
		return z.scale(a, operator, b.constant)
	case operator == "*" && len(a.terms) == 0:
		return z.scale(b, operator, a.constant)
	case operator == "*" || operator == "^":
		z.Unsupported("quadratic terms (a product or power of variables)")
	default:
		z.Unsupported(operator + " on variables")
	}
	panic(abandoned{})
}

func (z *reader) scale(l *linear, operator string, n model.Number) *linear {
	z.spend(len(l.terms))
	for i, t := range l.terms {
		l.terms[i].Coefficient = z.calculate(operator, t.Coefficient, n)
	}
	l.constant = z.calculate(operator, l.constant, n)
	return l
}

// extreme returns the min or the max of some numbers.
func (z *reader) extreme(which string, values []value) model.Number {
	if len(values) == 0 {
		z.fail("not supported: "+which+" of an empty set", "leave this case out with \"with\" or \"if\"")
	}
	best := z.asNumber(values[0])
	for _, v := range values {
		if n := z.asNumber(v); (n.Cmp(best) < 0) == (which == "min") {
			best = n
		}
	}
	return best
}

var half = model.Float(0.5)

var numberFunctions = map[string]func(model.Number) model.Number{
	"abs": model.Number.Abs, "floor": model.Number.Floor, "ceil": model.Number.Ceil,
	"sgn":   func(n model.Number) model.Number { return model.Int(int64(n.Sign())) },
	"round": func(n model.Number) model.Number { return truncate(n.Add(half.Mul(model.Int(int64(n.Sign()))))) },
}

var functionNames = []string{
	"abs", "floor", "ceil", "sgn", "round", "sqrt", "min", "max", "card", "ord", "proj", "length", "exists", "permute",
	"indexset",
}

func (z *reader) evalCall(n *node) value {
	switch {
	case n.text == "indexset":
		return z.domainOf(n)
	case slices.Contains(families, n.text):
		z.fail(n.text+" stands inside an expression", `give it a name, as in "set P[] := powerset(A);"`)
	case z.symbols[n.text] != nil && z.symbols[n.text].faulty:
		panic(abandoned{})
	case !slices.Contains(functionNames, n.text):
		z.Unknown("function", n.text, slices.Values(functionNames), "write an index in square brackets, and a product with *")
		panic(abandoned{})
	}
	args := make([]value, len(n.args))
	for i, arg := range n.args {
		args[i] = z.eval(arg)
		if _, isLinear := args[i].(*linear); isLinear {
			z.Unsupported(n.text + " of variables")
			panic(abandoned{})
		}
	}
	if n.text == "min" || n.text == "max" {
		return z.extreme(n.text, z.spread(args))
	}
	if wanted := max(1, map[string]int{"ord": 3, "proj": 2}[n.text]); len(args) != wanted {
		z.fail(n.text+" has the wrong number of arguments", "give it "+model.Int(int64(wanted)).String())
	}
	switch n.text {
	case "card":
		return model.Int(int64(len(z.asSet(args[0]).tuples)))
	case "exists":
		return len(z.asSet(args[0]).tuples) > 0
	case "permute":
		return z.permutations(z.asSet(args[0]))
	case "length":
		return model.Int(int64(len(z.asText(args[0]))))
	case "proj":
		return z.project(z.asSet(args[0]), z.asTuple(args[1]))
	case "ord":
		tuples, i := z.inOrder(z.asSet(args[0])), z.asInt(args[1])
		if i < 1 || i > len(tuples) {
			z.fail("ord asks for an element that the set does not have", "count from 1 to card of the set")
		}
		return z.component(tuples[i-1], args[2])
	case "sqrt":
		return z.root(z.asNumber(args[0]))
	}
	return numberFunctions[n.text](z.asNumber(args[0]))
}

// spread replaces a lone set by its elements.
func (z *reader) spread(args []value) []value {
	s, ok := args[0].(*set)
	if !ok || len(args) > 1 {
		return args
	}
	z.spend(len(s.tuples))
	elements := make([]value, len(s.tuples))
	for i, t := range s.tuples {
		elements[i] = t[0]
		if len(t) > 1 {
			z.fail("tuples have no order", "take one component with proj")
		}
	}
	return elements
}

// root is exact where the root is rational, and otherwise has the precision of a float64.
func (z *reader) root(n model.Number) model.Number {
	if n.Sign() < 0 || math.IsInf(n.Float64(), 0) {
		z.fail("sqrt of a negative or huge number", "check its argument")
	}
	z.spend(stepsToStore)
	r := n.Rat()
	exact := model.Rat(r.SetFrac(new(big.Int).Sqrt(r.Num()), new(big.Int).Sqrt(r.Denom())))
	if exact.Mul(exact).Cmp(n) == 0 {
		return exact
	}
	return model.Float(math.Sqrt(n.Float64()))
}
