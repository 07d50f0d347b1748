package result

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
)

// Today is how things are done now, valued like a point of the front.
type Today struct {
	Values    []model.Number `json:"values"`
	Solution  Solution       `json:"solution,omitempty"`
	Decisions []Decision     `json:"decisions,omitempty"`
	Risk      *Risk          `json:"risk,omitempty"`
}

// NewToday values a solution of m, which need not keep its rows. The function decisions may be nil.
func NewToday(m *model.Model, s model.Solution, decisions func(model.Solution) []Decision) *Today {
	today := &Today{Solution: named(m, s)}
	for _, o := range m.Objectives {
		today.Values = append(today.Values, o.Value(s))
	}
	if decisions != nil {
		today.Decisions = decisions(s)
	}
	return today
}

// Prices is a price ladder: which point is best at each price of one objective, in units of another.
type Prices struct {
	Of    string      `json:"of"`
	In    string      `json:"in"`
	Steps []PriceStep `json:"steps"`
}

// PriceStep holds the prices at which the point with that ID is best. To is nil where they have no end.
type PriceStep struct {
	Point int           `json:"point"`
	From  model.Number  `json:"from"`
	To    *model.Number `json:"to,omitempty"`
}

func newPrices(price engine.Price, steps []choice.Step) *Prices {
	prices := &Prices{Of: price.Of, In: price.In, Steps: make([]PriceStep, len(steps))}
	for i, s := range steps {
		prices.Steps[i] = PriceStep{Point: s.Point + 1, From: s.From}
		if !s.To.IsInf() {
			prices.Steps[i].To = &s.To
		}
	}
	return prices
}

// ObjectiveIndex returns the index of the objective with that name, or -1.
func (c *Case) ObjectiveIndex(name string) int {
	return slices.IndexFunc(c.Objectives, func(o Objective) bool { return o.Name == name })
}

// Ladder returns the exact price ladder of two of the case's objectives, or nil where the points
// may lack one of its steps.
func (c *Case) Ladder(price engine.Price) *Prices {
	if c.Prices != nil && c.Prices.Of == price.Of && c.Prices.In == price.In {
		return c.Prices
	}
	of, in := c.ObjectiveIndex(price.Of), c.ObjectiveIndex(price.In)
	// The ladder that the case was solved for has the same points as its reverse.
	held := c.Prices != nil && c.Prices.Of == price.In && c.Prices.In == price.Of
	if of < 0 || in < 0 || of == in || c.Status != engine.Complete ||
		!held && (c.Within != nil || c.Subset == engine.PointsLexicographic) {
		return nil
	}
	return newPrices(price, choice.Ladder(c.Values(), c.Rays, c.Senses(), of, in))
}

func (p *Prices) validate(c *Case) error {
	if of, in := c.ObjectiveIndex(p.Of), c.ObjectiveIndex(p.In); of < 0 || in < 0 || of == in {
		return fmt.Errorf("its prices are of %q in %q, which are not two of its objectives", p.Of, p.In)
	}
	for _, s := range p.Steps {
		if s.Point < 1 || s.Point > len(c.Points) {
			return fmt.Errorf("its prices name the point %d, which it lacks", s.Point)
		}
	}
	return nil
}
