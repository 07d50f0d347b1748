package engine

import (
	"context"

	"github.com/sourcegraph/conc/iter"

	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/model"
)

// measurement fills in one indicator, unless its budget of steps runs out.
type measurement struct {
	name  string
	steps int64
	take  func(*pareto.Budget) error
}

// into returns a way to set a field to what is computed.
func into[T any](field **T, compute func(*pareto.Budget) (T, error)) func(*pareto.Budget) error {
	return func(budget *pareto.Budget) error {
		value, err := compute(budget)
		if err == nil {
			*field = &value
		}
		return err
	}
}

// measure fills in the indicators of a front whose nadir is known, and returns the names of
// those that took more than the given steps.
func (c *classifier) measure(ctx context.Context, steps allowance) (skipped []string) {
	g := c.geometry
	indicators, coverage := &Indicators{Spread: new(g.Spread())}, &Coverage{}
	var all []measurement
	if c.holds() {
		all = append(all, measurement{"the hypervolume", steps.other, into(&indicators.Hypervolume, g.Hypervolume)})
	}
	if c.polySets != nil {
		all = append(all, c.ofPolyPoints(steps, indicators, coverage)...)
	}
	if c.holds() && c.support != nil {
		all = append(all, c.coverageOf(PointsExtreme, &coverage.Extreme))
		if c.polySets != nil {
			all = append(all, c.coverageOf(PointsPoly, &coverage.Poly), c.coverageOf(PointsPolyExtreme, &coverage.PolyExtreme))
		}
	}
	if len(c.senses) == 2 && c.holds(PointsSupported) && c.support != nil {
		coverage.SupportedBound = new(g.SupportedBound(c.support))
	}
	take := func(m *measurement) error { return m.take(pareto.NewBudget(ctx, m.steps)) }
	for n, err := range (iter.Mapper[measurement, error]{MaxGoroutines: c.threads}).Map(all, take) {
		if err != nil {
			skipped = append(skipped, all[n].name)
		}
	}
	if *coverage != (Coverage{}) {
		indicators.Coverage = coverage
	}
	c.front.Indicators = indicators
	return skipped
}

func (c *classifier) ofPolyPoints(steps allowance, indicators *Indicators, coverage *Coverage) []measurement {
	poly := pareto.NewPoly(c.geometry.Keys, c.polySets)
	feasible := func(budget *pareto.Budget) (int64, error) { return pareto.CountFeasibleBoxes(budget, poly) }
	irredundant := func(budget *pareto.Budget) (count int64, err error) {
		err = pareto.IrredundantBoxes(budget, poly, func(pareto.Box) { count++ })
		return count, err
	}
	bound := func(budget *pareto.Budget) (model.Number, error) { return c.geometry.PolyBound(budget, poly) }
	return []measurement{
		{"the number of feasible boxes", steps.boxes, into(&indicators.FeasibleBoxes, feasible)},
		{"the number of irredundant boxes", steps.boxes, into(&indicators.IrredundantBoxes, irredundant)},
		{"the bound on the poly points' coverage error", steps.other, into(&coverage.PolyBound, bound)},
	}
}

// coverageOf measures the coverage error of a subset, which needs no budget.
func (c *classifier) coverageOf(subset Subset, field **model.Number) measurement {
	measure := func(*pareto.Budget) (model.Number, error) {
		marked := make([]bool, len(c.front.Points))
		for n, p := range c.front.Points {
			marked[n] = members[subset](p)
		}
		return c.geometry.Coverage(c.until, marked)
	}
	return measurement{name: "the coverage error of the " + string(subset) + " points", take: into(field, measure)}
}
