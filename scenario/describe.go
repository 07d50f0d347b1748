package scenario

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

var (
	noun       = document.Noun{One: "scenario", Many: "scenarios"}
	expertNoun = document.Noun{One: "expert", Many: "experts"}
	ratingNoun = document.Noun{One: "rating", Many: "ratings"}
	pairNoun   = document.Noun{One: "pair", Many: "pairs"}
)

// Noun says what reports call a bundle.
func (p *Problem) Noun() document.Noun { return noun }

// Question says in a sentence what is decided.
func (p *Problem) Question() string {
	count := big.NewInt(1)
	for _, f := range p.factors {
		count.Mul(count, big.NewInt(int64(f.end-f.first)))
	}
	aim := "make the best scenarios"
	if p.rules.CrossImpact {
		aim = "make consistent scenarios, by their cross-impact balances"
	}
	if count.IsInt64() && count.Int64() > 1 {
		return fmt.Sprintf("Which of the %s ways to choose one option for each of %d factors %s?",
			document.FormatNumber(model.Int(count.Int64())), len(p.factors), aim)
	}
	return fmt.Sprintf("Which choices of one option for each of %d factors %s?", len(p.factors), aim)
}

// Decisions gives each factor's option in a solution of the model.
func (p *Problem) Decisions(s model.Solution) []result.Decision {
	decisions := make([]result.Decision, 0, len(p.factors))
	for _, a := range p.bundle(s) {
		decisions = append(decisions, result.Decision{Topic: p.factorOf(a).name, Choice: p.options[a].name})
	}
	return decisions
}

// Summary lists the options of a solution in one line.
func (p *Problem) Summary(s model.Solution) string { return strings.Join(p.names(p.bundle(s)), ", ") }

func (p *Problem) names(options []int) []string {
	names := make([]string, len(options))
	for i, a := range options {
		names[i] = p.name(a)
	}
	return names
}

// Compare says how the solutions differ in their weakest pairs.
func (p *Problem) Compare(solutions []model.Solution) []string {
	if len(solutions) < 2 {
		return nil
	}
	var weakest []string
	for _, s := range solutions {
		pair := p.profile(p.bundle(s)).weakest[0]
		weakest = append(weakest, p.ratedPair(pair))
	}
	if len(slices.Compact(slices.Clone(weakest))) == 1 {
		return []string{"They have the same weakest pair: " + weakest[0] + "."}
	}
	return []string{"Their weakest pairs are, in turn: " + strings.Join(weakest, "; ") + "."}
}

// ratedPair returns "Diesel + Induktion (2)".
func (p *Problem) ratedPair(r pair) string {
	return fmt.Sprintf("%s + %s (%s)", p.name(r.a), p.name(r.b), document.FormatNumber(p.rating(r)))
}
