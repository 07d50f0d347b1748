package zimpl

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// set holds tuples of one length, in the order in which they came. They never change once it is built.
type set struct {
	tuples []tuple
	keys   []string
	places map[string]int
	// orderChecked saves inOrder a second look.
	orderChecked bool
}

func (s *set) has(key string) bool {
	_, ok := s.places[key]
	return ok
}

func (z *reader) insert(s *set, t tuple) {
	if len(s.tuples) > 0 && len(s.tuples[0]) != len(t) {
		z.fail(fmt.Sprintf("a set has tuples of %d and of %d components", len(s.tuples[0]), len(t)),
			"give all its tuples the same length")
	}
	z.spend(stepsToStore + len(t))
	key := z.key(t)
	if s.has(key) {
		return
	}
	if s.places == nil {
		s.places = map[string]int{}
	}
	s.places[key] = len(s.tuples)
	s.tuples, s.keys = append(s.tuples, t), append(s.keys, key)
}

// checkSize refuses a set before it is built.
func (z *reader) checkSize(size float64) {
	if !z.Within(int(min(size, maxSetSize+1)), maxSetSize, "elements in a set") {
		panic(abandoned{})
	}
}

func (z *reader) itemSet(n *node) *set {
	s := &set{}
	for _, item := range n.args {
		if item.form != readFile {
			v := z.eval(item)
			if inner, isSet := v.(*set); isSet && len(n.args) == 1 { // {I} is I
				return inner
			}
			z.insert(s, z.asTuple(v))
			continue
		}
		for _, e := range z.readEntries(item) {
			if e.value != nil {
				z.fail("a set is read with a template that has a value", `write only a tuple, as in "<1n,2s>" or "<n+>"`)
			}
			z.insert(s, e.index)
		}
	}
	return s
}

// indexSet collects the tuples of an index, or what image makes of them.
func (z *reader) indexSet(i *index, image ...*node) *set {
	if i.pattern == nil && len(image) == 0 {
		return z.asSet(z.eval(i.set))
	}
	s := &set{}
	z.each(i, func(t tuple) {
		if len(image) > 0 {
			t = z.asTuple(z.eval(image[0]))
		}
		z.insert(s, t)
	})
	return s
}

func (z *reader) combineSets(operator string, a, b *set) *set {
	s := &set{}
	take := func(from, other *set, shared bool) {
		z.spend(len(from.tuples))
		for i, t := range from.tuples {
			if other.has(from.keys[i]) == shared {
				z.insert(s, t)
			}
		}
	}
	if operator == "*" || operator == "cross" {
		z.checkSize(float64(len(a.tuples)) * float64(len(b.tuples)))
		z.spend(len(a.tuples))
		for _, left := range a.tuples {
			for _, right := range b.tuples {
				z.insert(s, slices.Concat(left, right))
			}
		}
		return s
	}
	if len(a.tuples) > 0 && len(b.tuples) > 0 && len(a.tuples[0]) != len(b.tuples[0]) {
		z.fail("the tuples of the two sets differ in length", "project one with proj")
	}
	switch operator {
	case "+", "union":
		take(a, &set{}, false)
		take(b, a, false)
	case "-", `\`, "without":
		take(a, b, false)
	case "inter":
		take(a, b, true)
	case "symdiff":
		take(a, b, false)
		take(b, a, false)
	default:
		z.fail(operator+" does not apply to sets", "use *, +, -, inter or symdiff")
	}
	return s
}

// inOrder returns the tuples of a set for a use in which their order counts. The ZIMPL program
// sorts tuples, ranking the values of each component by first appearance; any other order gets a warning.
func (z *reader) inOrder(s *set) []tuple {
	if s.orderChecked || len(s.tuples) == 0 || len(s.tuples[0]) == 1 {
		return s.tuples
	}
	s.orderChecked = true
	ranks := map[string]int{}
	var previous []int
	for _, t := range s.tuples {
		current := make([]int, len(t))
		for k, component := range t {
			key := z.key(tuple{model.Int(int64(k)), component})
			if ranks[key] == 0 {
				ranks[key] = len(ranks) + 1
			}
			current[k] = ranks[key]
		}
		if slices.Compare(previous, current) > 0 {
			z.warn("the tuples of a set are taken in the order in which they came, and the ZIMPL program " +
				"has another; name each tuple instead of counting them")
			break
		}
		previous = current
	}
	return s.tuples
}

func (z *reader) component(t tuple, position value) value {
	i := z.asInt(position)
	if i < 1 || i > len(t) {
		z.fail(fmt.Sprintf("a tuple of %d has no component %d", len(t), i), "count components from 1")
	}
	return t[i-1]
}

func (z *reader) project(from *set, positions tuple) *set {
	s := &set{}
	for _, t := range from.tuples {
		projected := make(tuple, len(positions))
		for i, position := range positions {
			projected[i] = z.component(t, position)
		}
		z.insert(s, projected)
	}
	return s
}

// each visits the tuples of an index. A new name in the pattern takes the tuple's component;
// anything else there must equal it.
func (z *reader) each(i *index, visit func(tuple)) {
	s := z.asSet(z.eval(i.set))
	var pattern []*node
	if i.pattern != nil {
		pattern, z.Line = i.pattern.args, i.pattern.line
		if len(s.tuples) > 0 && len(s.tuples[0]) != len(pattern) {
			z.fail(fmt.Sprintf("the pattern has %d components, but the set's tuples have %d", len(pattern), len(s.tuples[0])),
				"name each component")
		}
	}
	fixed := make(tuple, len(pattern))
	for k, p := range pattern {
		if p.form != reference || len(p.args) > 0 || z.symbols[p.text] != nil {
			fixed[k] = z.asScalar(z.eval(p))
		}
	}
	bound := make([]*symbol, len(pattern))
	for k, p := range pattern {
		if fixed[k] == nil {
			bound[k] = z.declare(p.text)
			defer delete(z.symbols, p.text)
		}
	}
	for _, t := range s.tuples {
		z.spend(1 + len(pattern)/4)
		matches := true
		for k := range pattern {
			if bound[k] != nil {
				bound[k].fallback = t[k]
			} else {
				matches = matches && equal(fixed[k], t[k])
			}
		}
		if matches && (i.condition == nil || z.asBool(z.eval(i.condition))) {
			visit(t)
		}
	}
}

// equal compares two numbers or strings.
func equal(a, b value) bool {
	x, isNumber := a.(model.Number)
	if y, ok := b.(model.Number); isNumber && ok {
		return x.Cmp(y) == 0
	}
	return a == b
}
