package engine

// A limit is a row of the model, which a model's own search knows nothing about. The search can
// still be used, by dropping the proposals that break a limit, if it minimises every quantity
// that a limit bounds from above. For let x be an efficient solution within the limits. The search
// proposes an x' that is nowhere worse than x; so x' keeps the limits too and, x being efficient,
// has the point of x. A limited objective that is not among the chosen ones is therefore added to
// the search's costs, and the engine drops what is dominated without it. A search that takes rows
// gets the limits instead, since it can prune with them.

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/ecofront/ecofront/engine/model"
)

// PruningSearch is a Search that takes further rows, and so prunes with Options.Limits.
type PruningSearch interface {
	Search
	// SearchWithin is Search for the model with the rows added.
	SearchWithin(context.Context, Task, []model.Row) error
}

// searchUnderLimits returns the model's own search as far as it is exact under the limits, or nil.
func searchUnderLimits(m *model.Model, own Search, limits []Limit, steps map[string]model.Number, w Wording) Search {
	if own == nil || len(limits) == 0 {
		return own
	}
	s := filteredSearch{search: own, wording: w}
	for _, l := range limits {
		s.checks = append(s.checks, limitCheck{l, dense(l.Objective.Terms, len(m.Variables))})
	}
	filtered := s.under(m, steps)
	if pruner, prunes := own.(PruningSearch); prunes {
		return prunedSearch{pruner, limitRows(limits), s, filtered}
	}
	return filtered
}

// under returns s with the costs that make it exact for a model, or nil if none do.
func (s filteredSearch) under(m *model.Model, steps map[string]model.Number) Search {
	for _, c := range s.checks {
		i := slices.IndexFunc(m.Objectives, c.bounds)
		// The search would order solutions by a rounded objective, and the limit by the exact one.
		_, rounded := steps[c.Objective.Name]
		switch {
		case c.Relation == Exactly, i >= 0 && m.Objectives[i].Sense != c.sense():
			return nil
		case i < 0 || rounded:
			costs, ok := wholeCosts(c.coefficients, c.sense())
			if !ok {
				return nil
			}
			s.moreCosts = append(s.moreCosts, costs)
		}
	}
	return s
}

// bounds compares the terms too, since a caller may give another quantity an objective's name.
func (l Limit) bounds(o model.Objective) bool {
	return o.Name == l.Objective.Name && slices.EqualFunc(o.Terms, l.Objective.Terms, func(a, b model.Term) bool {
		return a.Variable == b.Variable && a.Coefficient.Cmp(b.Coefficient) == 0
	})
}

type prunedSearch struct {
	pruner PruningSearch
	rows   []model.Row
	// nearest explains a conflict, once it has been given the limited quantities as costs.
	nearest filteredSearch
	// filtered, if not nil, stands in where the rows are beyond the pruner.
	filtered Search
}

func (s prunedSearch) Search(ctx context.Context, task Task) error {
	var proposed atomic.Bool
	within := task
	within.Propose = func(solution model.Solution) {
		proposed.Store(true)
		task.Propose(solution)
	}
	err := s.pruner.SearchWithin(ctx, within, s.rows)
	if errors.Is(err, ErrBeyondSearch) && s.filtered != nil {
		return s.filtered.Search(ctx, task)
	}
	if err != nil || proposed.Load() {
		return err
	}
	// Nothing keeps the limits. The front of the limited quantities alone tells how near a solution comes.
	for _, c := range s.nearest.checks {
		costs, ok := wholeCosts(c.coefficients, model.Min)
		if !ok || c.Relation != AtMost {
			return nil
		}
		s.nearest.moreCosts = append(s.nearest.moreCosts, costs)
	}
	task.Costs, task.Top, task.Ties = nil, 0, 1
	task.Propose, task.Progress, task.Note = func(model.Solution) {}, func(int, float64) {}, nil
	if conflict, found := errors.AsType[*ConflictError](s.nearest.Search(ctx, task)); found {
		return conflict
	}
	return nil
}

func dense(terms []model.Term, variables int) []model.Number {
	coefficients := make([]model.Number, variables)
	for _, t := range terms {
		coefficients[t.Variable] = coefficients[t.Variable].Add(t.Coefficient)
	}
	return coefficients
}

// largestCost keeps a search's sums of costs times quantities far from overflowing.
const largestCost = 1 << 32

// wholeCosts scales coefficients to whole numbers that are to be minimised, if they stay small enough.
func wholeCosts(coefficients []model.Number, sense model.Sense) ([]int64, bool) {
	factor := model.CommonDenominator(coefficients...)
	if sense == model.Max {
		factor = factor.Neg()
	}
	costs := make([]int64, len(coefficients))
	for j, c := range coefficients {
		cost, fits := c.Mul(factor).Int64()
		if !fits || max(cost, -cost) > largestCost {
			return nil, false
		}
		costs[j] = cost
	}
	return costs, true
}

type limitCheck struct {
	Limit
	coefficients []model.Number
}

func (c limitCheck) value(s model.Solution) model.Number {
	value := c.Objective.Constant
	for _, v := range s {
		value = value.Add(c.coefficients[v.Variable].Mul(v.Value))
	}
	return value
}

// filteredSearch drops the proposals that break a limit. All its limits are one-sided.
type filteredSearch struct {
	search    Search
	wording   Wording
	checks    []limitCheck
	moreCosts [][]int64
}

func (s filteredSearch) Search(ctx context.Context, task Task) error {
	// Further costs would hide solutions that tie with, or come after, the best ones.
	if len(s.moreCosts) > 0 && (task.Top > 0 || task.Ties > 1) {
		return ErrBeyondSearch
	}
	propose, limits := task.Propose, &limitFilter{checks: s.checks, dropped: map[string][]model.Number{}}
	task.Costs = slices.Concat(task.Costs, s.moreCosts)
	task.Short = nil // a stand-in might break a limit
	task.Propose = func(solution model.Solution) {
		if limits.passes(solution) {
			propose(solution)
		}
	}
	// A resumed search need not propose again what it found before.
	if err := s.search.Search(ctx, task); err != nil || task.Resume != nil {
		return err
	}
	if demands := limits.conflict(s.wording); demands != nil {
		return &ConflictError{Demands: demands}
	}
	return nil
}
