package scenario

import (
	"math"
	"slices"

	"github.com/sourcegraph/conc"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
	"github.com/ecofront/ecofront/scenario/internal/likeness"
)

// weakestShown is how many of a bundle's lowest-rated pairs are named.
const weakestShown = 3

type pair struct{ a, b int }

func (p *Problem) rating(r pair) model.Number { return p.ratings[r.a][r.b] }

// profile is what workshops ask of a bundle besides its sum, which can hide one bad pair.
type profile struct {
	average model.Number
	// weakest holds the lowest-rated pairs, the lowest first.
	weakest []pair
	// weakCount counts the pairs at or below weak_rating.
	weakCount int
}

func (p *Problem) profile(bundle []int) profile {
	var f profile
	for i, a := range bundle {
		for _, b := range bundle[i+1:] {
			rating := p.ratings[a][b]
			f.average = f.average.Add(rating)
			if p.isWeak(a, b) {
				f.weakCount++
			}
			at := len(f.weakest)
			for at > 0 && rating.Cmp(p.rating(f.weakest[at-1])) < 0 {
				at--
			}
			if at < weakestShown {
				f.weakest = slices.Insert(f.weakest[:min(len(f.weakest), weakestShown-1)], at, pair{a, b})
			}
		}
	}
	f.average = f.average.Div(model.Int(int64(len(bundle) * (len(bundle) - 1) / 2)))
	return f
}

// survey describes the bundles of a front, of which there is at least one.
type survey struct {
	*Problem
	bundles  [][]int
	profiles []profile
	// counts says how many bundles have each option.
	counts   []int
	clusters []likeness.Cluster
	places   [][2]float64
}

func (p *Problem) survey(solutions []model.Solution) *survey {
	s := &survey{Problem: p, counts: make([]int, len(p.options))}
	for _, solution := range solutions {
		bundle := p.bundle(solution)
		s.bundles, s.profiles = append(s.bundles, bundle), append(s.profiles, p.profile(bundle))
		for _, a := range bundle {
			s.counts[a]++
		}
	}
	var mapping conc.WaitGroup
	mapping.Go(func() { s.places = likeness.Map(s.bundles, len(p.options)) })
	s.clusters = likeness.Clusters(s.bundles, len(p.options), p.rules.Clusters)
	mapping.Wait()
	return s
}

func (s *survey) share(a int) model.Number {
	return model.Int(int64(s.counts[a])).Div(model.Int(int64(len(s.bundles))))
}

// Annotate adds to a case the experts' disagreement and the share of each option, and to each point the
// measures of its bundle: average_consistency, weakest_rating, weakest_pairs, weak_pairs (where weak_rating
// is set), least_lead (under cross-impact balances), cluster, representative, map_x and map_y. There is one
// solution for each point.
func (p *Problem) Annotate(c *result.Case, solutions []model.Solution) {
	if p.experts != nil {
		c.Disagreement = p.disagreement()
	}
	if len(solutions) == 0 {
		return
	}
	s := p.survey(solutions)
	c.Shares = make([]result.Share, len(p.options))
	for a, o := range p.options {
		c.Shares[a] = result.Share{Topic: p.factorOf(a).name, Choice: o.name, Points: s.counts[a],
			Share: rounded(s.share(a).Float64())}
	}
	for number, cluster := range s.clusters {
		for _, i := range cluster.Members {
			c.Points[i].Measures = append(s.ratingMeasures(s.bundles[i], s.profiles[i]), result.Parameters{
				{Name: "cluster", Value: model.Int(int64(number + 1))},
				{Name: "representative", Value: i == cluster.Representative},
				{Name: "map_x", Value: rounded(s.places[i][0])},
				{Name: "map_y", Value: rounded(s.places[i][1])},
			}...)
		}
	}
}

func (p *Problem) ratingMeasures(bundle []int, f profile) result.Parameters {
	var weakest []string
	for _, r := range f.weakest {
		weakest = append(weakest, p.ratedPair(r))
	}
	measures := result.Parameters{
		{Name: "average_consistency", Value: rounded(f.average.Float64())},
		{Name: "weakest_rating", Value: p.rating(f.weakest[0])},
		{Name: "weakest_pairs", Value: weakest},
	}
	if p.rules.WeakRating != nil {
		measures = append(measures, result.Parameter{Name: "weak_pairs", Value: model.Int(int64(f.weakCount))})
	}
	if p.rules.CrossImpact {
		measures = append(measures, result.Parameter{Name: "least_lead", Value: p.leastLead(bundle)})
	}
	return measures
}

// rounded keeps four decimals, of numbers that are for reading and drawing only.
func rounded(x float64) model.Number { return model.Float(math.Round(x*1e4) / 1e4) }
