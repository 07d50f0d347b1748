package scenario

// The model has a binary x(a) for each option and a binary y(a,b) for each pair of options of
// different factors, which stands for x(a)·x(b):
//
//	max  Σ rating(a,b)·y(a,b),  Σ score(a)·x(a), …
//	     Σ x(a) = 1 over the options of each factor
//
// Section 8.3 of the thesis ties y to x by
//
//	x(a) + x(b) − y(a,b) ≤ 1   and   2·y(a,b) − x(a) − x(b) ≤ 0.
//
// The tight linearisation multiplies each factor's equation by the x of every other option:
//
//	Σ y(a,b) = x(a) over the options b of each factor but a's.
//
// It has fewer rows, and its linear relaxation is much closer to the integer hull.

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/engine/model"
)

const consistency = "consistency"

// pairMeaning is shared by all rows that tie y to x, so that a conflict mentions them once.
const pairMeaning = "any two options of a scenario count as a pair"

var zero, one = model.Int(0), model.Int(1)

// Model returns a new linear model with all the objectives. An option's variable is named
// "Factor: Option", and y[i,j,k,l] is the pair of option j of factor i and option l of factor k.
func (p *Problem) Model() *model.Model {
	m := &model.Model{Name: "scenario", Objectives: p.Objectives()}
	m.Variables = make([]model.Variable, 0, len(p.options)*(len(p.options)+1)/2)
	taken := map[string]bool{}
	for a := range p.options {
		name := p.fullName(a)
		for taken[name] { // only with colons in the names
			name += "'"
		}
		taken[name] = true
		m.AddVariable(model.Variable{Name: name, Upper: one, Integer: true})
	}
	for a, b := range p.pairs {
		m.AddVariable(model.Variable{Name: "y[" + p.index(a) + "," + p.index(b) + "]", Upper: one, Integer: true})
	}
	for i, f := range p.factors {
		row := model.Row{Name: fmt.Sprintf("one[%d]", i+1), Meaning: "a scenario has exactly one option of " + f.name,
			Lower: one, Upper: one}
		for a := f.first; a < f.end; a++ {
			row.Terms = append(row.Terms, term(a, 1))
		}
		m.Rows = append(m.Rows, row)
	}
	y := p.pairVariables()
	if p.rules.ThesisLinearisation {
		m.Rows = append(m.Rows, p.thesisRows(y)...)
	} else {
		m.Rows = append(m.Rows, p.tightRows(y)...)
	}
	if p.rules.CrossImpact {
		m.Rows = append(m.Rows, p.balanceRows(y)...)
	}
	m.Rows = append(m.Rows, p.ruleRows(y)...)
	return m
}

// Objectives returns consistency and then the scores, all maximised.
func (p *Problem) Objectives() []model.Objective {
	objectives := []model.Objective{{Name: consistency, Sense: model.Max}}
	for a := range p.options {
		if p.rules.CrossImpact && p.impacts[a][a].Sign() != 0 {
			objectives[0].Terms = append(objectives[0].Terms, model.Term{Variable: a, Coefficient: p.impacts[a][a]})
		}
	}
	y := p.pairVariables()
	for a, b := range p.pairs {
		if rating := p.ratings[a][b]; rating.Sign() != 0 {
			objectives[0].Terms = append(objectives[0].Terms, model.Term{Variable: y(a, b), Coefficient: rating})
		}
	}
	for i, column := range p.scores {
		objective := model.Objective{Name: column.Name, Unit: column.Unit, Sense: model.Max}
		for a, o := range p.options {
			if o.scores[i].Sign() != 0 {
				objective.Terms = append(objective.Terms, model.Term{Variable: a, Coefficient: o.scores[i]})
			}
		}
		objectives = append(objectives, objective)
	}
	return objectives
}

// pairVariables returns the index of y(a,b). The x come first, and then the y in the order of pairs.
func (p *Problem) pairVariables() func(a, b int) int {
	offset, next := make([]int, len(p.options)), len(p.options)
	for a := range p.options {
		offset[a] = next - p.factorOf(a).end
		next += len(p.options) - p.factorOf(a).end
	}
	return func(a, b int) int { return offset[min(a, b)] + max(a, b) }
}

// index returns "i,j" for option j of factor i, counting from 1.
func (p *Problem) index(a int) string {
	return strconv.Itoa(p.options[a].factor+1) + "," + strconv.Itoa(a-p.factorOf(a).first+1)
}

func term(variable int, coefficient int64) model.Term {
	return model.Term{Variable: variable, Coefficient: model.Int(coefficient)}
}

func atMost(name, meaning string, upper model.Number, terms ...model.Term) model.Row {
	return model.Row{Name: name, Meaning: meaning, Terms: terms, Lower: model.Inf(-1), Upper: upper}
}

func (p *Problem) thesisRows(y func(a, b int) int) (rows []model.Row) {
	for a, b := range p.pairs {
		pair := "[" + p.index(a) + "," + p.index(b) + "]"
		rows = append(rows,
			atMost("if"+pair, pairMeaning, one, term(a, 1), term(b, 1), term(y(a, b), -1)),
			atMost("only"+pair, pairMeaning, zero, term(a, -1), term(b, -1), term(y(a, b), 2)))
	}
	return rows
}

func (p *Problem) tightRows(y func(a, b int) int) []model.Row {
	rows := make([]model.Row, 0, len(p.options)*(len(p.factors)-1))
	for a, o := range p.options {
		for k, f := range p.factors {
			if k == o.factor {
				continue
			}
			row := model.Row{Name: "pairs[" + p.index(a) + "," + strconv.Itoa(k+1) + "]", Meaning: pairMeaning}
			row.Terms = append(make([]model.Term, 0, 1+f.end-f.first), term(a, -1))
			for b := f.first; b < f.end; b++ {
				row.Terms = append(row.Terms, term(y(a, b), 1))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func (p *Problem) ruleRows(y func(a, b int) int) (rows []model.Row) {
	for _, a := range p.required {
		rows = append(rows, model.Row{Name: "require[" + p.index(a) + "]", Meaning: p.fullName(a) + " is required",
			Terms: []model.Term{term(a, 1)}, Lower: one, Upper: model.Inf(1)})
	}
	for _, a := range p.forbidden {
		rows = append(rows, atMost("forbid["+p.index(a)+"]", p.fullName(a)+" is forbidden", zero, term(a, 1)))
	}
	var clashing, weak []model.Term
	for a, b := range p.pairs {
		switch {
		case p.clashes(a, b) && slices.Contains(p.required, a) && slices.Contains(p.required, b):
			// The commonest conflict deserves its own words.
			meaning := fmt.Sprintf("%s and %s are rated %v, which is below min_rating %v", p.name(a), p.name(b), p.ratings[a][b],
				*p.rules.MinRating)
			rows = append(rows, atMost("min_rating["+p.index(a)+","+p.index(b)+"]", meaning, one, term(a, 1), term(b, 1)))
		case p.clashes(a, b):
			clashing = append(clashing, term(y(a, b), 1))
		}
		if p.isWeak(a, b) {
			weak = append(weak, term(y(a, b), 1))
		}
	}
	if clashing != nil {
		rows = append(rows,
			atMost("min_rating", fmt.Sprintf("no pair is rated below %v (min_rating)", *p.rules.MinRating), zero, clashing...))
	}
	if most := p.rules.MaxWeakPairs; most != nil && weak != nil {
		meaning := fmt.Sprintf("the pairs rated %v or lower number at most %d (max_weak_pairs)", *p.rules.WeakRating, *most)
		rows = append(rows, atMost("max_weak_pairs", meaning, model.Int(int64(*most)), weak...))
	}
	return rows
}

// solution returns the variables of a bundle whose options are in rising order.
func solution(bundle []int, y func(a, b int) int) model.Solution {
	s := make(model.Solution, 0, len(bundle)*(len(bundle)+1)/2)
	for _, a := range bundle {
		s = append(s, model.Value{Variable: a, Value: one})
	}
	for i, a := range bundle {
		for _, b := range bundle[i+1:] {
			s = append(s, model.Value{Variable: y(a, b), Value: one})
		}
	}
	return s
}

// bundle returns the options of a solution, in the order of the factors.
func (p *Problem) bundle(s model.Solution) []int {
	bundle := make([]int, 0, len(p.factors))
	for _, v := range s {
		if v.Variable >= len(p.options) {
			break
		}
		bundle = append(bundle, v.Variable)
	}
	return bundle
}
