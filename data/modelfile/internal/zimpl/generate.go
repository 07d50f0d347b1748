package zimpl

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// rangeSet builds "{first to last by step}", which is empty if the step leads away from last, or
// "{first .. last by step}", which ignores the step's sign.
func (z *reader) rangeSet(n *node) *set {
	first, last, step := z.asInt(z.eval(n.args[0])), z.asInt(z.eval(n.args[1])), 1
	if len(n.args) == 3 {
		step = z.asInt(z.eval(n.args[2]))
	}
	if step == 0 {
		z.fail("a range has the step 0", "give another step after by")
	}
	if n.text == ".." {
		step = max(step, -step)
		if first > last {
			if rest := (first - last) % step; rest != 0 {
				z.warn(`a falling range with ".." counts from its lower end, as ZIMPL's guide says, but the ZIMPL ` +
					`program counts from its upper end; write it with "to" and a step that has a sign`)
				first -= rest
			}
			step = -step
		}
	}
	z.checkSize(float64(last-first)/float64(step) + 1)
	s := &set{}
	for i := first; step > 0 && i <= last || step < 0 && i >= last; i += step {
		z.insert(s, tuple{model.Int(int64(i))})
	}
	return s
}

// permutations returns a tuple for each order of the elements.
func (z *reader) permutations(of *set) *set {
	if len(of.tuples) == 0 || len(of.tuples[0]) != 1 {
		z.fail("permute needs a set of single elements, and at least one", "take one component with proj")
	}
	size := 1.0
	for i := range of.tuples {
		size *= float64(i + 1)
	}
	z.checkSize(size)
	s := &set{}
	var extend func(start, rest tuple)
	extend = func(start, rest tuple) {
		if len(rest) == 0 {
			z.insert(s, start)
		}
		for i := range rest {
			extend(slices.Concat(start, rest[i:i+1]), slices.Concat(rest[:i], rest[i+1:]))
		}
	}
	extend(nil, slices.Concat(of.tuples...))
	return s
}

// domainOf returns the index set of the indexed set that a call of indexset names.
func (z *reader) domainOf(n *node) *set {
	if arg := n.args[0]; len(n.args) == 1 && arg.form == reference && len(arg.args) == 0 {
		if s := z.symbol(arg.text); s.isSet && s.domain != nil {
			return s.domain
		}
	}
	z.fail("indexset needs the name of an indexed set", "write it as indexset(P), without an index")
	return nil
}

// families are the functions that give a list of sets.
var families = []string{"powerset", "subsets"}

// family returns the subsets that a call of powerset or subsets asks for, the smaller ones first.
func (z *reader) family(n *node) []*set {
	of := z.asSet(z.eval(n.args[0])).tuples
	least, most := 0, len(of)
	switch {
	case n.text == "subsets" && (len(n.args) == 2 || len(n.args) == 3):
		least, most = z.asInt(z.eval(n.args[1])), z.asInt(z.eval(n.args[len(n.args)-1]))
	case n.text == "subsets" || len(n.args) > 1:
		z.fail(n.text+" has the wrong number of arguments", "write powerset(A), subsets(A, n) or subsets(A, n, m)")
	}
	if least < 0 || least > most || most > len(of) {
		z.fail(fmt.Sprintf("a set of %d has no subsets of sizes %d to %d", len(of), least, most), "check the sizes")
	}
	var subsets []*set
	var choose func(chosen []tuple, from, missing int)
	choose = func(chosen []tuple, from, missing int) {
		z.spend(stepsToStore)
		if missing > 0 {
			for i := from; i+missing <= len(of); i++ {
				choose(append(chosen, of[i]), i+1, missing-1)
			}
			return
		}
		s := &set{}
		for _, t := range slices.Backward(chosen) { // the order of the ZIMPL program
			z.insert(s, t)
		}
		subsets = append(subsets, s)
	}
	for size := least; size <= most; size++ {
		choose(nil, 0, size)
	}
	return subsets
}
