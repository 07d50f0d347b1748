package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Expert is one of several people who have rated the pairs.
type Expert struct {
	Name    string
	Ratings []Rating
}

// Combination says how the experts' ratings of a pair become one.
type Combination string

// The combinations. The empty string means Mean.
const (
	Mean Combination = "mean"
	// Median takes the mean of the middle two of an even number.
	Median Combination = "median"
	Min    Combination = "min"
)

var combinations = []string{string(Mean), string(Median), string(Min)}

// arithmetic is what combining needs of exact numbers and of floats.
type arithmetic[N any] struct {
	compare func(a, b N) int
	add     func(a, b N) N
	divide  func(sum N, count int) N
}

var exactly = arithmetic[model.Number]{model.Number.Cmp, model.Number.Add,
	func(sum model.Number, count int) model.Number { return sum.Div(model.Int(int64(count))) }}

// combine takes at least one rating, and may reorder them.
func (in arithmetic[N]) combine(how Combination, ratings []N) N {
	switch how {
	case Min:
		return slices.MinFunc(ratings, in.compare)
	case Median:
		slices.SortFunc(ratings, in.compare)
		ratings = ratings[(len(ratings)-1)/2 : len(ratings)/2+1]
	}
	sum := ratings[0]
	for _, r := range ratings[1:] {
		sum = in.add(sum, r)
	}
	return in.divide(sum, len(ratings))
}

// vote is what one expert has given a pair.
type vote struct {
	expert int
	rating model.Number
}

// dispute is a pair on which the experts differ.
type dispute struct {
	pair
	votes []vote
	// width is the highest rating less the lowest.
	width model.Number
}

// combined returns the rating that the votes on a pair make, and keeps them if they differ.
func (p *Problem) combined(r pair, votes []vote) model.Number {
	if len(votes) == 1 {
		return votes[0].rating
	}
	ratings := make([]model.Number, len(votes))
	for i, v := range votes {
		ratings[i] = v.rating
	}
	width := slices.MaxFunc(ratings, model.Number.Cmp).Sub(slices.MinFunc(ratings, model.Number.Cmp))
	if width.Sign() != 0 {
		p.disputes = append(p.disputes, dispute{r, slices.Clone(votes), width})
	}
	return exactly.combine(p.rules.Combine, ratings)
}

func (p *Problem) disagreement() []result.Disagreement {
	all := make([]result.Disagreement, len(p.disputes))
	for i, d := range p.disputes {
		all[i] = result.Disagreement{A: p.fullName(d.a), B: p.fullName(d.b), Range: d.width}
		for _, v := range d.votes {
			all[i].Ratings = append(all[i].Ratings, result.Parameter{Name: p.experts[v.expert], Value: v.rating})
		}
	}
	return all
}

// asSeenBy returns the problem with one expert's ratings, and the combined ones where those are blank.
func (p *Problem) asSeenBy(expert int) *Problem {
	own := *p
	own.ratings, own.impacts = cloneRows(p.ratings), cloneRows(p.impacts)
	for _, d := range p.disputes {
		if i := slices.IndexFunc(d.votes, func(v vote) bool { return v.expert == expert }); i >= 0 {
			own.setRating(d.a, d.b, d.votes[i].rating)
		}
	}
	return &own
}

func cloneRows[T any](rows [][]T) [][]T {
	rows = slices.Clone(rows)
	for i, row := range rows {
		rows[i] = slices.Clone(row)
	}
	return rows
}

// addExpert enters whose rating the next row is.
func (l *loader) addExpert(name mention) {
	expert := len(l.experts) - 1
	if l.filled(name, expertColumn.Name) && (expert < 0 || l.experts[expert] != name.text) {
		expert = slices.IndexFunc(l.experts, func(known string) bool { return data.Key(known) == data.Key(name.text) })
		if expert < 0 {
			expert, l.experts = len(l.experts), append(l.experts, name.text)
		}
	}
	l.ratingRows.experts = append(l.ratingRows.experts, expert)
}

// checkSpellings finds a factor or an option that one expert calls otherwise than the rest. With no list of
// options, it would become one of its own.
func (l *loader) checkSpellings(given []cells) {
	options, factors := make([]naming, len(l.options)), make([]naming, len(l.factors))
	for a, o := range l.options {
		options[a] = naming{name: l.fullName(a), place: o.place}
		for expert, own := range given {
			if slices.ContainsFunc(lo.Range(len(own)), func(b int) bool { return own[a][b] != nil || own[b][a] != nil }) {
				options[a].experts = append(options[a].experts, expert)
			}
		}
		f := &factors[o.factor]
		*f = naming{l.factorOf(a).name, cmp.Or(f.place, o.place), lo.Union(f.experts, options[a].experts)}
	}
	l.checkShared(factors)
	for _, f := range l.factors {
		l.checkShared(options[f.first:f.end])
	}
}

// naming is a name with the experts who use it.
type naming struct {
	name    string
	place   data.Place
	experts []int
}

// checkShared refuses the rarer of two names that no expert has both of.
func (l *loader) checkShared(names []naming) {
	for i, n := range names {
		for j, other := range names {
			rarer := cmp.Or(len(n.experts)-len(other.experts), j-i) < 0
			if rarer && len(n.experts) > 0 && !lo.Some(n.experts, other.experts) {
				l.faults.Add(n.place, fmt.Sprintf("%s has %s, where %s has %s", l.experts[n.experts[0]], data.Quote(n.name),
					l.experts[other.experts[0]], data.Quote(other.name)),
					"use the same names for all experts, or list the options in a table with the columns Factor and Option")
				break
			}
		}
	}
}
