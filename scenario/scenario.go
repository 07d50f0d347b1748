// Package scenario builds consistent scenarios from a pool of options: the scenario assignment
// problem of chapter 8 of S. Schenker, Multicriteria Linear Optimisation with Applications in
// Sustainable Manufacturing, TU Berlin 2019.
//
// A pool has factors, each with a few options, and a rating for how well any two options of
// different factors go together. A bundle, which reports call a scenario, takes one option of each
// factor. Its consistency is the sum of the ratings of its pairs, and each of its scores is the sum
// of its options' scores. Under cross-impact balances the ratings are impacts of one option on
// another, and only the bundles count whose options support each other more than any other.
//
// [New] makes a [Problem] from Go values, and [Tables] and [Load] from spreadsheets. A Problem
// gives engine.Solve both the model and an exact search for it.
package scenario

import (
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// Pool holds the options and their ratings.
type Pool struct {
	// Scores names the objectives besides consistency. A name may end in a unit, as in "CO2e (t)".
	Scores []string
	// Options may be left out where there are no scores. They then follow from the ratings.
	Options []Option
	Ratings []Rating
	// Experts stand in place of Ratings where several people have rated. Each may leave out pairs.
	Experts []Expert
}

// Option is one way in which a factor can turn out.
type Option struct {
	Factor, Name string
	// Scores has a value for each of Pool.Scores.
	Scores []model.Number
}

// Rating says how well two options of different factors go together; more is better.
// A factor may be left empty where the option's name occurs only once in Pool.Options.
type Rating struct {
	FactorA, OptionA string
	FactorB, OptionB string
	Value            model.Number
}

// Rules say which bundles count and how ratings are read. The zero value allows every bundle.
type Rules struct {
	// MinRating keeps pairs rated below it out of every bundle.
	MinRating *model.Number
	// A pair rated WeakRating or lower is weak, and a bundle has at most MaxWeakPairs of those.
	WeakRating   *model.Number
	MaxWeakPairs *int
	// Require and Forbid name options, as "Option" or "Factor: Option".
	Require, Forbid []string
	// BlankRating stands for each missing rating. Without it, a missing rating is an error.
	BlankRating *model.Number
	// Directed adds up the two directions of each pair, which must otherwise agree.
	Directed bool
	// ThesisLinearisation gives the model the rows of the thesis's section 8.3 instead of tight ones.
	ThesisLinearisation bool
	// CrossImpact reads each rating as the impact of option A on option B, also within a factor. An
	// option's balance is the sum of the chosen options' impacts on it, and no chosen option's may be
	// more than Tolerance below another's of its factor.
	CrossImpact bool
	Tolerance   model.Number
	Combine     Combination
	// Clusters, if positive, is into how many clusters the bundles of a result are sorted.
	Clusters int
}

// Problem is a checked pool with its rules. It is safe for concurrent use.
type Problem struct {
	factors []factor
	// options are numbered factor by factor.
	options []option
	scores  []data.Column
	// ratings is symmetric, and 0 within a factor.
	ratings [][]model.Number
	// impacts has the two directions that add up to a rating, and is nil where ratings have none.
	impacts [][]model.Number
	experts []string
	// disputes are the widest first.
	disputes            []dispute
	rules               Rules
	required, forbidden []int
	// namesRecur is set where some name belongs to options of two factors.
	namesRecur bool
}

// factor has the options from first to before end.
type factor struct {
	name       string
	first, end int
}

type option struct {
	name   string
	factor int
	scores []model.Number
	place  data.Place
}

// New checks a pool and its rules. The error is a [data.Faults] with all that is wrong.
func New(pool Pool, rules Rules) (*Problem, error) {
	l := newLoader()
	for _, score := range pool.Scores {
		name, unit := data.SplitUnit(score)
		l.scores = append(l.scores, data.Column{Name: name, Unit: unit, Kind: data.Number, Further: true})
	}
	if pool.Experts != nil && pool.Ratings != nil {
		l.faults.Add(l.ratingRows.place, "the pool has both Ratings and Experts", "give the ratings to an expert")
		return nil, l.faults
	}
	for _, expert := range pool.Experts {
		pool.Ratings = append(pool.Ratings, expert.Ratings...)
		for range expert.Ratings {
			l.addExpert(mention{text: expert.Name, place: l.ratingRows.place})
		}
	}
	l.checkNumbers(pool)
	whole := l.addOptions(pool, len(pool.Options) > 0 || len(pool.Scores) > 0)
	l.setRules(rules, data.Settings{}.With(requireName, rules.Require).With(forbidName, rules.Forbid).Reader(), whole)
	return l.finish(pool.Ratings, whole)
}

// pairs yields every two options of different factors, the earlier one first.
func (p *Problem) pairs(yield func(a, b int) bool) {
	for a := range p.options {
		for b := p.factorOf(a).end; b < len(p.options); b++ {
			if !yield(a, b) {
				return
			}
		}
	}
}

func (p *Problem) factorOf(a int) factor { return p.factors[p.options[a].factor] }

// fullName returns "Factor: Option".
func (p *Problem) fullName(a int) string { return p.factorOf(a).name + ": " + p.options[a].name }

// name returns an option's name, with its factor in a pool whose names need that, as "low" and "high" do.
func (p *Problem) name(a int) string {
	if p.namesRecur {
		return p.fullName(a)
	}
	return p.options[a].name
}
