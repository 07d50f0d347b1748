package result

import (
	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// NewCase returns the case that front, a front of m, makes. The function decisions, which may be
// nil, puts a solution into the domain's words.
func NewCase(name string, m *model.Model, front *engine.Front, decisions func(model.Solution) []Decision) Case {
	c := Case{
		Name: name, Status: front.Status,
		Subset: front.Subset, Continuous: front.Continuous, Within: front.Within,
		Points: make([]Point, len(front.Points)), Rays: front.Rays,
		Ideal: front.Ideal, Nadir: front.Nadir, Indicators: front.Indicators,
		Conflict: front.Conflict, Unbounded: front.Unbounded, Notes: front.Notes,
		Stats:      Stats{front.Stats.Solver, front.Stats.Subproblems, float64(front.Stats.Duration.Microseconds()) / 1e6},
		Checkpoint: front.Checkpoint,
	}
	c.takeSegments(m, front)
	if front.Prices != nil {
		c.Prices = newPrices(front.Prices.Price, front.Prices.Steps)
	}
	for _, o := range m.Objectives {
		c.Objectives = append(c.Objectives, Objective{Name: o.Name, Sense: o.Sense, Unit: o.Unit})
	}
	for n, p := range front.Points {
		point := Point{
			ID: n + 1, Values: p.Values, Proven: p.Proven,
			Support: p.Support, Partition: p.Partition, MoreSolutions: p.MoreSolutions,
		}
		for _, s := range p.Solutions {
			point.Solutions = append(point.Solutions, named(m, s))
		}
		if decisions != nil && len(p.Solutions) > 0 {
			point.Decisions = decisions(p.Solutions[0])
		}
		c.Points[n] = point
	}
	return c
}

// Senses returns the sense of each objective.
func (c *Case) Senses() []model.Sense {
	return lo.Map(c.Objectives, func(o Objective, _ int) model.Sense { return o.Sense })
}

// Values returns the values of each point.
func (c *Case) Values() [][]model.Number {
	return lo.Map(c.Points, func(p Point, _ int) []model.Number { return p.Values })
}
