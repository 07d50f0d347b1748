package query

import (
	"cmp"
	"slices"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// riskNames are the properties that every study with uncertainty has.
var riskNames = []string{"on_front", "holds", "regret"}

func hasRisk(saved *result.Result) bool {
	return slices.ContainsFunc(saved.Cases, func(c result.Case) bool { return c.HasRisk() })
}

func noRisk(place data.Place) error {
	return data.Faults{{Place: place, Cause: "the result has no draws of uncertain figures",
		Mend: `run the study with --vary 15%, or give it an "uncertainty" block`}}
}

const ofDraws = "the draws"

// checkShare refuses a bound such as 80, where 80% is meant. Only a regret can be above 100 %.
func (p *property) checkShare(bound model.Number, written string, place data.Place) error {
	if bound.Cmp(model.Int(1)) <= 0 || p.share != ofDraws && studyfile.IsPercentage(written) {
		return nil
	}
	return data.Faults{{Place: place, Cause: p.name + " is a share of " + p.share, Mend: "write it like 0.8 or 80%"}}
}

// addRisk makes on_front, holds, regret, beats_today, payback and names such as cost_high known.
func (c *catalogue) addRisk(saved *result.Result) {
	if !hasRisk(saved) {
		return
	}
	add := func(name, unit string, number func(*result.Risk) *model.Number) *property {
		p := &property{name: name, unit: unit, isRisk: true, number: func(p *result.Point) (model.Number, bool) {
			if p.Risk == nil || number(p.Risk) == nil {
				return model.Number{}, false
			}
			return *number(p.Risk), true
		}}
		c.add(p)
		return p
	}
	regrets := map[*result.Risk]*model.Number{}
	for i := range saved.Cases {
		largest := saved.Cases[i].LargestRegret()
		for _, p := range saved.Cases[i].Points {
			if p.Risk != nil {
				regrets[p.Risk] = new(largest(p.Risk))
			}
		}
	}
	add("on_front", "", func(r *result.Risk) *model.Number { return &r.OnFront }).share = ofDraws
	add("holds", "", func(r *result.Risk) *model.Number { return &r.Holds }).share = ofDraws
	add("regret", "", func(r *result.Risk) *model.Number { return regrets[r] }).share =
		"an objective's range, unlike " + saved.Cases[0].Objectives[0].Name + "_regret"
	add("further_machine", "", func(r *result.Risk) *model.Number { return &r.FurtherMachine }).share = ofDraws
	for i, o := range saved.Cases[0].Objectives {
		at := func(values []model.Number) *model.Number {
			if i >= len(values) {
				return nil
			}
			return &values[i]
		}
		add(o.Name+"_low", o.Unit, func(r *result.Risk) *model.Number { return at(r.Low) })
		add(o.Name+"_median", o.Unit, func(r *result.Risk) *model.Number { return at(r.Median) })
		add(o.Name+"_high", o.Unit, func(r *result.Risk) *model.Number { return at(r.High) })
		add(o.Name+"_regret", o.Unit, func(r *result.Risk) *model.Number { return at(r.Regret) })
	}
	if !slices.ContainsFunc(saved.Cases, func(c result.Case) bool { return c.Today != nil }) {
		return
	}
	add("beats_today", "", func(r *result.Risk) *model.Number { return r.BeatsToday }).share = ofDraws
	payback := func(name string, pick func(*result.Payback) *model.Number) {
		add(name, "", func(r *result.Risk) *model.Number {
			if r.Payback == nil {
				return nil
			}
			return cmp.Or(pick(r.Payback), new(model.Inf(1)))
		})
	}
	payback("payback_low", func(p *result.Payback) *model.Number { return p.Low })
	payback("payback_median", func(p *result.Payback) *model.Number { return p.Median })
	payback("payback_high", func(p *result.Payback) *model.Number { return p.High })
}

// rankBySteadiness sorts the points that were held, steadiest first, and drops the others.
func rankBySteadiness(c *result.Case, points []Point) []Point {
	position := map[int]int{}
	for n, id := range c.BySteadiness() {
		position[id] = n
	}
	points = slices.DeleteFunc(points, func(p Point) bool { return p.Risk == nil })
	slices.SortFunc(points, func(a, b Point) int { return position[a.ID] - position[b.ID] })
	largest := c.LargestRegret()
	for n := range points {
		points[n].LargestRegret, points[n].Steadiest = new(largest(points[n].Risk).Float64()), n == 0
	}
	return points
}
