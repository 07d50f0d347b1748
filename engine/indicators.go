package engine

import (
	"context"

	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/model"
)

// measure fills in the indicators of a front whose nadir is known, and returns the names of
// those that took more than the given steps.
func (c *classifier) measure(ctx context.Context, steps allowance) (skipped []string) {
	g := c.geometry
	indicators, coverage := &Indicators{Spread: new(g.Spread())}, &Coverage{}
	budget := func(steps int64) *pareto.Budget { return pareto.NewBudget(ctx, steps) }
	finished := func(name string, err error) bool {
		if err != nil {
			skipped = append(skipped, name)
		}
		return err == nil
	}
	if c.holds() {
		if volume, err := g.Hypervolume(budget(steps.other)); finished("the hypervolume", err) {
			indicators.Hypervolume = &volume
		}
		if c.support != nil {
			c.measureCoverage(coverage)
		}
	}
	if len(c.senses) == 2 && c.holds(PointsSupported) && c.support != nil {
		coverage.SupportedBound = new(g.SupportedBound(c.support))
	}
	if c.polySets != nil {
		feasible, err := pareto.CountFeasibleBoxes(budget(steps.boxes), g.Keys, c.polySets)
		if finished("the number of feasible boxes", err) {
			indicators.FeasibleBoxes = &feasible
		}
		var count int64
		err = pareto.IrredundantBoxes(budget(steps.boxes), g.Keys, c.polySets, func(pareto.Box) { count++ })
		if finished("the number of irredundant boxes", err) {
			indicators.IrredundantBoxes = &count
		}
		bound, err := g.PolyBound(budget(steps.other), c.polySets)
		if finished("the bound on the poly points' coverage error", err) {
			coverage.PolyBound = &bound
		}
	}
	if *coverage != (Coverage{}) {
		indicators.Coverage = coverage
	}
	c.front.Indicators = indicators
	return skipped
}

func (c *classifier) measureCoverage(coverage *Coverage) {
	of := func(subset Subset) *model.Number {
		marked := make([]bool, len(c.front.Points))
		for n, p := range c.front.Points {
			marked[n] = members[subset](p)
		}
		return new(c.geometry.Coverage(marked))
	}
	coverage.Extreme = of(PointsExtreme)
	if c.polySets != nil {
		coverage.Poly = of(PointsPoly)
		coverage.PolyExtreme = of(PointsPolyExtreme)
	}
}
