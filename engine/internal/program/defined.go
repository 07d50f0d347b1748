package program

// Modellers often write an objective through a continuous variable that is fixed, or that an
// equation ties to integer ones: "cost = 3x + 5y; minimise cost". Such an objective takes only
// discrete values, and putting the definition in its place lets the whole front be found.

import (
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Definitions may build on each other; these limits keep long chains from filling the memory.
const (
	definitionPasses   = 8
	maxDefinitionTerms = 1 << 20
)

// definition is a continuous variable as a sum of integer ones plus a constant.
type definition struct {
	terms    []model.Term
	constant model.Number
}

type definitions map[int]definition

func findDefinitions(m *model.Model) definitions {
	known := definitions{}
	for j, v := range m.Variables {
		if !v.Integer && v.Lower.Cmp(v.Upper) == 0 {
			known[j] = definition{constant: v.Lower}
		}
	}
	size := 0
	for pass, before := 0, -1; pass < definitionPasses && len(known) > before; pass++ {
		before = len(known)
		for _, r := range m.Rows {
			if r.Lower.Cmp(r.Upper) == 0 && size < maxDefinitionTerms {
				size += known.learn(m, r)
			}
		}
	}
	return known
}

// learn takes a definition from an equation with just one undefined continuous variable, and
// returns its length.
func (known definitions) learn(m *model.Model, r model.Row) int {
	undefined := func(t model.Term) bool {
		_, defined := known[t.Variable]
		return !defined && !m.Variables[t.Variable].Integer
	}
	at := slices.IndexFunc(r.Terms, undefined)
	if at < 0 || slices.ContainsFunc(r.Terms[at+1:], undefined) || r.Terms[at].Coefficient.Sign() == 0 {
		return 0
	}
	own := r.Terms[at]
	rest, constant := known.substitute(slices.Delete(slices.Clone(r.Terms), at, at+1))
	for n := range rest {
		rest[n].Coefficient = rest[n].Coefficient.Div(own.Coefficient).Neg()
	}
	known[own.Variable] = definition{rest, r.Lower.Sub(constant).Div(own.Coefficient)}
	return len(rest)
}

// substitute returns the sum with every defined variable replaced, merged.
func (known definitions) substitute(sum []model.Term) (terms []model.Term, constant model.Number) {
	for _, t := range sum {
		d, defined := known[t.Variable]
		if !defined {
			terms = append(terms, t)
			continue
		}
		constant = constant.Add(d.constant.Mul(t.Coefficient))
		for _, inner := range d.terms {
			terms = append(terms, model.Term{Variable: inner.Variable, Coefficient: inner.Coefficient.Mul(t.Coefficient)})
		}
	}
	return merged(terms), constant
}
