package query

import (
	"fmt"
	"math"
	"slices"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Comparison sets points side by side.
type Comparison struct {
	Points []int `json:"points"`
	// Shared are the decisions that all take, with the same amount.
	Shared    []result.Decision `json:"shared"`
	Different []Difference      `json:"different"`
	// Findings are the domain's sentences, such as on the investment that makes all points possible.
	Findings []string `json:"findings,omitempty"`
}

// Difference is a decision on which the points part.
type Difference struct {
	Topic  string `json:"topic,omitempty"`
	Choice string `json:"choice"`
	Unit   string `json:"unit,omitempty"`
	// Amounts has an entry for each point: 0 where it does not take the decision, and 1 for a plain yes.
	Amounts []model.Number `json:"amounts"`
	// Plain is set for a decision that has no amount.
	Plain bool `json:"-"`
}

func amountOf(d result.Decision) model.Number {
	if d.Amount == nil {
		return model.Int(1)
	}
	return *d.Amount
}

// amount returns how much of a decision the point takes.
func amount(p *result.Point, d result.Decision) model.Number {
	for _, taken := range p.Taken() {
		if taken.Topic == d.Topic && taken.Choice == d.Choice {
			return amountOf(taken)
		}
	}
	return model.Number{}
}

func compare(saved *result.Result, index int, ids []int) (*Comparison, error) {
	comparison := &Comparison{Points: ids, Shared: []result.Decision{}, Different: []Difference{}}
	points := lists.Map(ids, func(id int) *result.Point { return &saved.Cases[index].Points[id-1] })
	seen := map[string]bool{}
	for _, p := range points {
		for _, d := range p.Taken() {
			if !seen[d.Label()] {
				seen[d.Label()] = true
				comparison.add(d, points)
			}
		}
	}
	var err error
	comparison.Findings, err = domainFindings(saved, index, points)
	return comparison, err
}

func (c *Comparison) add(d result.Decision, points []*result.Point) {
	amounts := lists.Map(points, func(p *result.Point) model.Number { return amount(p, d) })
	if slices.ContainsFunc(amounts, func(a model.Number) bool { return a.Cmp(amounts[0]) != 0 }) {
		c.Different = append(c.Different, Difference{d.Topic, d.Choice, d.Unit, amounts, d.Amount == nil})
	} else {
		c.Shared = append(c.Shared, d)
	}
}

func domainFindings(saved *result.Result, index int, points []*result.Point) ([]string, error) {
	domain, err := study.Domain(saved, index)
	if domain == nil || slices.ContainsFunc(points, func(p *result.Point) bool { return len(p.Solutions) == 0 }) {
		return nil, err
	}
	solutions, err := study.Solutions(domain, lists.Map(points, func(p *result.Point) result.Point { return *p }))
	if err != nil {
		return nil, err
	}
	return domain.Compare(solutions), nil
}

// keepDistinct keeps so many of the answer's points, those that differ most.
func (c *Case) keepDistinct(saved *result.Result, count int) error {
	domain, err := study.Domain(saved, c.Index)
	if err == nil {
		err = study.RefuseDistinct(domain, count, data.Place{Flag: fmt.Sprint("--distinct ", count)})
	}
	if err == nil {
		c.Distinct, err = study.Distinct(domain, lists.Map(c.Points, func(p Point) result.Point { return p.Point }), count)
	}
	if c.Distinct != nil {
		c.Points = slices.DeleteFunc(c.Points, func(p Point) bool { return !slices.Contains(c.Distinct.Points, p.ID) })
	}
	return err
}

// shares counts the matching points that take each decision of the case. The domain's own list
// comes first, since it has the decisions that no point takes too.
func shares(c *result.Case, matching []result.Point) []result.Share {
	if len(matching) == 0 {
		return nil
	}
	var all []result.Share
	position := map[[2]string]int{}
	find := func(topic, choice string) *result.Share {
		n, known := position[[2]string{topic, choice}]
		if !known {
			n = len(all)
			position[[2]string{topic, choice}], all = n, append(all, result.Share{Topic: topic, Choice: choice})
		}
		return &all[n]
	}
	for _, s := range c.Shares {
		find(s.Topic, s.Choice)
	}
	for _, p := range matching {
		for _, d := range p.Taken() {
			find(d.Topic, d.Choice).Points++
		}
	}
	const places = 1e4
	for n := range all {
		all[n].Share = model.Float(math.Round(places*float64(all[n].Points)/float64(len(matching))) / places)
	}
	return all
}
