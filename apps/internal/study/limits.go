package study

// A limit is a row of the model, which a domain's own search knows nothing about. The search can
// still be used, by dropping the proposals that break a limit, if it minimises every quantity
// that a limit bounds from above. For let x be an efficient solution within the limits. The search
// proposes an x' that is nowhere worse than x; so x' keeps the limits too and, x being efficient,
// has the point of x. A limited objective that is not among the chosen ones is therefore added to
// the search's costs, and the engine drops what is dominated without it. A search that takes rows
// gets the limits instead, since it can prune with them.

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// limit is a condition on an objective.
type limit struct {
	studyfile.Condition
	objective model.Objective
}

func (p *problem) addLimits(conditions []studyfile.Condition) error {
	var faults data.Faults
	for _, condition := range conditions {
		o, err := p.objective(condition.Name)
		if faults.Merge(err); err != nil {
			continue
		}
		condition.Unit = cmp.Or(condition.Unit, studyfile.UnitAfter(condition.Name.Text, o.Name))
		condition.Value, err = p.inUnitOf(o, condition.Value, condition.Unit, condition.Name.Place)
		faults.Merge(err)
		condition.Name.Text = o.Name
		l := limit{condition, o}
		p.limits, p.model.Rows = append(p.limits, l), append(slices.Clip(p.model.Rows), l.row())
	}
	return faults.Err()
}

func (l limit) meaning() string { return "the limit " + l.String() }

func (l limit) row() model.Row {
	row := model.Row{
		Name: "limit_" + l.objective.Name, Meaning: l.meaning(),
		Terms: l.objective.Terms, Lower: model.Inf(-1), Upper: model.Inf(1),
	}
	bound := l.Value.Sub(l.objective.Constant)
	if l.Relation != studyfile.AtMost {
		row.Lower = bound
	}
	if l.Relation != studyfile.AtLeast {
		row.Upper = bound
	}
	return row
}

// sense returns the sense in which a better solution is sure to keep the limit too, if there is one.
func (l limit) sense() (model.Sense, bool) {
	if l.Relation == studyfile.AtLeast {
		return model.Max, true
	}
	return model.Min, l.Relation == studyfile.AtMost
}

// search returns the domain's search as far as it is exact under the limits, or nil.
func (p *problem) search() engine.Search {
	if p.domain == nil {
		return nil
	}
	if len(p.limits) == 0 {
		return p.domain
	}
	if pruner, prunes := p.domain.(pruningSearch); prunes {
		return prunedSearch{pruner, p}
	}
	return p.filteredSearch()
}

// pruningSearch is a domain whose search takes further rows.
type pruningSearch interface {
	SearchWithin(context.Context, engine.Task, []model.Row) error
}

type prunedSearch struct {
	pruner  pruningSearch
	problem *problem
}

func (s prunedSearch) Search(ctx context.Context, task engine.Task) error {
	var rows []model.Row
	for _, l := range s.problem.limits {
		rows = append(rows, l.row())
	}
	var proposed atomic.Bool
	within := task
	within.Propose = func(solution model.Solution) {
		proposed.Store(true)
		task.Propose(solution)
	}
	err := s.pruner.SearchWithin(ctx, within, rows)
	if err != nil || proposed.Load() {
		return err
	}
	// Nothing keeps the limits. The front of the limited quantities alone tells how near a plan comes.
	nearest := limitedSearch{domain: s.problem.domain}
	for _, l := range s.problem.limits {
		coefficients := dense(l.objective.Terms, len(s.problem.model.Variables))
		costs, ok := wholeCosts(coefficients, model.Min)
		if !ok || l.Relation != studyfile.AtMost {
			return nil
		}
		nearest.moreCosts = append(nearest.moreCosts, costs)
		nearest.checks = append(nearest.checks, limitCheck{l, coefficients})
	}
	task.Costs, task.Top, task.Ties = nil, 0, 1
	task.Propose, task.Progress, task.Note = func(model.Solution) {}, func(int, float64) {}, nil
	if conflict, found := errors.AsType[*engine.ConflictError](nearest.Search(ctx, task)); found {
		return conflict
	}
	return nil
}

// filteredSearch returns a search that drops the proposals that break a limit, or nil.
func (p *problem) filteredSearch() engine.Search {
	s := limitedSearch{domain: p.domain}
	for _, l := range p.limits {
		sense, oneSided := l.sense()
		i := slices.IndexFunc(p.model.Objectives, func(o model.Objective) bool { return o.Name == l.objective.Name })
		// The search would order solutions by a rounded objective, and the limit by the exact one.
		_, rounded := p.resolution[l.objective.Name]
		coefficients := dense(l.objective.Terms, len(p.model.Variables))
		switch {
		case !oneSided, i >= 0 && p.model.Objectives[i].Sense != sense:
			return nil
		case i < 0 || rounded:
			costs, ok := wholeCosts(coefficients, sense)
			if !ok {
				return nil
			}
			s.moreCosts = append(s.moreCosts, costs)
		}
		s.checks = append(s.checks, limitCheck{l, coefficients})
	}
	return s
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
	factor := model.Int(1)
	for _, c := range coefficients {
		if scaled := c.Mul(factor); !scaled.IsInt() {
			factor = factor.Mul(model.Rat(new(big.Rat).SetInt(scaled.Rat().Denom())))
		}
	}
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
	limit
	coefficients []model.Number
}

func (c limitCheck) value(s model.Solution) model.Number {
	value := c.objective.Constant
	for _, v := range s {
		value = value.Add(c.coefficients[v.Variable].Mul(v.Value))
	}
	return value
}

type limitedSearch struct {
	domain    domain
	checks    []limitCheck
	moreCosts [][]int64
}

func (s limitedSearch) Search(ctx context.Context, task engine.Task) error {
	// Further costs would hide solutions that tie with, or come after, the best ones.
	if len(s.moreCosts) > 0 && (task.Top > 0 || task.Ties > 1) {
		return engine.ErrBeyondSearch
	}
	propose, limits := task.Propose, &sieve{checks: s.checks, dropped: map[string][]model.Number{}}
	task.Costs = slices.Concat(task.Costs, s.moreCosts)
	task.Propose = func(solution model.Solution) {
		if limits.passes(solution) {
			propose(solution)
		}
	}
	// A resumed search need not propose again what it found before.
	if err := s.domain.Search(ctx, task); err != nil || task.Resume != nil {
		return err
	}
	if demands := limits.conflict(s.domain.Noun()); demands != nil {
		return &engine.ConflictError{Demands: demands}
	}
	return nil
}
