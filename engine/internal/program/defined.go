package program

// Modellers often write an objective through a continuous variable that is fixed, or that an
// equation ties to integer ones: "cost = 3x + 5y; minimise cost". Such an objective takes only
// discrete values, and putting the definition in its place lets the whole front be found. Equations
// that define one variable each are followed first, which is cheap; what they leave is eliminated.

import (
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/model"
)

// Definitions may build on each other; these limits keep long chains from filling the memory.
const (
	definitionPasses    = 8
	maxDefinitionTerms  = 1 << 20
	maxEliminationTerms = 1 << 17
)

// substituteDefinitions makes the objectives discrete whose continuous part the equations define.
func (p *Program) substituteDefinitions() {
	m, continuous := p.Model, p.Continuous()
	if len(continuous) == 0 {
		return
	}
	known := findDefinitions(m)
	var chain []pivot
	if slices.ContainsFunc(p.Columns, func(c Column) bool { return c.Integer }) {
		chain = known.eliminate(m)
	}
	for _, i := range continuous {
		o := m.Objectives[i]
		sum := known.reduce(o.Terms, chain)
		o.Terms, o.Constant = sum.terms, o.Constant.Add(sum.constant)
		discrete := compileObjective(m, o)
		// One continuous objective costs no point, so it is better than a refusal for its digits.
		fits := discrete.reach(p.Columns) <= MaxExact || len(continuous) > 1
		if discrete.Discrete && discrete.Largest <= MaxExact && (fits || discrete.Largest <= maxRowCoefficient) {
			p.Objectives[i] = discrete
		}
	}
}

// pivot defines a continuous variable by any others, except those of earlier pivots.
type pivot struct {
	variable int
	definition
}

// eliminate brings the equations that hold continuous variables into echelon form.
func (known definitions) eliminate(m *model.Model) (chain []pivot) {
	continuous := func(t model.Term) bool { return !m.Variables[t.Variable].Integer }
	size := 0
	for _, r := range m.Rows {
		if r.Lower.Cmp(r.Upper) != 0 || size > maxEliminationTerms || !slices.ContainsFunc(r.Terms, continuous) {
			continue
		}
		sum := known.reduce(r.Terms, chain)
		size += len(chain) + len(sum.terms)
		if at := slices.IndexFunc(sum.terms, continuous); at >= 0 {
			own := sum.terms[at]
			rest := exact.Scaled(slices.Delete(sum.terms, at, at+1), model.Int(-1).Div(own.Coefficient))
			chain = append(chain, pivot{own.Variable, definition{rest, r.Lower.Sub(sum.constant).Div(own.Coefficient)}})
		}
	}
	return chain
}

// reduce returns the sum without the variables that are known or have a pivot.
func (known definitions) reduce(terms []model.Term, chain []pivot) (sum definition) {
	sum.terms, sum.constant = known.substitute(terms)
	for _, p := range chain {
		_, held := slices.BinarySearchFunc(sum.terms, p.variable, func(t model.Term, j int) int { return t.Variable - j })
		if held {
			terms, constant := definitions{p.variable: p.definition}.substitute(sum.terms)
			sum = definition{terms, sum.constant.Add(constant)}
		}
	}
	return sum
}

// definition is a continuous variable as a sum of others plus a constant.
type definition struct {
	terms    []model.Term
	constant model.Number
}

// definitions are by integer variables alone.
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
	return exact.Merged(terms), constant
}
