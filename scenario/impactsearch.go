package scenario

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario/internal/balance"
)

// SearchWithin is [Problem.Search] for the model with further rows, such as limits on the objectives.
// It makes a Problem an [engine.PruningSearch]. Rows are beyond it except under cross-impact balances.
func (p *Problem) SearchWithin(ctx context.Context, task engine.Task, rows []model.Row) error {
	if !p.rules.CrossImpact {
		return engine.ErrBeyondSearch
	}
	s := &impactSearch{Problem: p, y: p.pairVariables(), threads: task.Threads}
	rows = append(p.ruleRows(s.y), rows...)
	s.scaleImpacts()
	pool := s.poolWith(rows)
	request := balance.Request{Top: task.Top, Ties: task.Ties, Most: mostPoints, Threads: task.Threads,
		Progress: task.Progress}
	request.Resume, request.Offer = journals[balance.Journal](task)
	for _, costs := range task.Costs {
		request.Costs = append(request.Costs, s.sum(func(variable int) model.Number { return model.Int(costs[variable]) }))
	}
	if s.tooLong {
		return engine.ErrBeyondSearch
	}
	outcome, err := balance.Solve(ctx, pool, request)
	switch {
	case err == nil && len(outcome.Bundles) == 0:
		return s.conflict(ctx, rows, task.Note)
	case errors.Is(err, balance.ErrCrowded):
		err = errTooManyPoints
	}
	if err != nil {
		outcome.Bundles = outcome.Bundles[:min(len(outcome.Bundles), p.hurriedBundles())]
	}
	p.propose(task, outcome.Bundles)
	return err
}

// impactSearch states a problem in the whole numbers of package balance.
type impactSearch struct {
	*Problem
	y       func(a, b int) int
	threads int
	// free has no rule but the balances, and its impacts are scale times the problem's.
	free  balance.Pool
	scale model.Number
	// tooLong is set once a number has been too long for the search.
	tooLong bool
}

func (s *impactSearch) whole(n model.Number) int64 {
	whole, fits := n.Int64()
	s.tooLong = s.tooLong || !fits || max(whole, -whole) > balance.Largest
	return whole
}

// wholeBound rounds down, and cuts the bound off where no sum can reach it.
func wholeBound(n model.Number) int64 {
	const beyond = 1 << 62
	if n.Abs().Cmp(model.Int(beyond)) > 0 {
		return int64(n.Sign()) * beyond
	}
	whole, _ := n.Floor().Int64()
	return whole
}

func (s *impactSearch) scaleImpacts() {
	s.scale = model.CommonDenominator(slices.Concat(s.impacts...)...)
	s.free = balance.Pool{Sizes: s.sizes(), Impact: square[int64](len(s.options)),
		Tolerance: wholeBound(s.rules.Tolerance.Mul(s.scale))}
	for a, row := range s.impacts {
		for b, impact := range row {
			s.free.Impact[a][b] = s.whole(impact.Mul(s.scale))
		}
	}
}

func (s *impactSearch) sum(coefficient func(variable int) model.Number) (sum balance.Sum) {
	for a := range s.options {
		sum.Single = append(sum.Single, s.whole(coefficient(a)))
	}
	for a, b := range s.pairs {
		if c := s.whole(coefficient(s.y(a, b))); c != 0 {
			if sum.Pair == nil {
				sum.Pair = square[int64](len(s.options))
			}
			sum.Pair[a][b], sum.Pair[b][a] = c, c
		}
	}
	return sum
}

// poolWith returns the pool under some rows over the model's variables.
func (s *impactSearch) poolWith(rows []model.Row) balance.Pool {
	pool := s.free
	for _, row := range rows {
		coefficients, all := map[int]model.Number{}, []model.Number{}
		for _, t := range row.Terms {
			coefficients[t.Variable], all = coefficients[t.Variable].Add(t.Coefficient), append(all, t.Coefficient)
		}
		scale := model.CommonDenominator(all...)
		for _, side := range [][2]model.Number{{row.Upper, scale}, {row.Lower, scale.Neg()}} {
			if bound, factor := side[0], side[1]; !bound.IsInf() {
				sum := s.sum(func(variable int) model.Number { return coefficients[variable].Mul(factor) })
				pool.Limits = append(pool.Limits, balance.Limit{Sum: sum, Most: wholeBound(bound.Mul(factor))})
			}
		}
	}
	return pool
}

// conflictPatience bounds the time for saying why there is no bundle, once that is proved.
const conflictPatience = 30 * time.Second

// conflict names rules that leave no bundle, and the least tolerance that would leave one.
func (s *impactSearch) conflict(ctx context.Context, rows []model.Row, note func(string)) error {
	ctx, stop := context.WithTimeout(ctx, conflictPatience)
	defer stop()
	pool := s.poolWith(rows)
	pool.Tolerance++
	least, found, err := balance.LeastTolerance(ctx, pool, s.threads)
	var balances []string
	switch {
	case found:
		balances = []string{s.balanceMeaning() + "; the least tolerance that admits a scenario is " +
			exactText(model.Int(least).Div(s.scale))}
	case err == nil: // the rows conflict among themselves
		s.free.Tolerance = wholeBound(model.Inf(1))
	default:
		balances = []string{s.balanceMeaning()}
		if note != nil {
			note("The least tolerance that admits a scenario was not found in the time allowed; sweep tolerance to find it.")
		}
	}
	for i := len(rows) - 1; i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(rows), i, i+1)
		if some, err := balance.Any(ctx, s.poolWith(fewer), s.threads); err == nil && !some {
			rows = fewer
		}
	}
	var demands []string
	for _, row := range rows {
		demands = append(demands, row.Label())
	}
	return &engine.ConflictError{Demands: append(demands, balances...)}
}

// exactText gives an endless decimal as a fraction, and rounded up to what can be typed as a tolerance.
func exactText(n model.Number) string {
	if _, ends := n.Decimals(); ends {
		return n.String()
	}
	places := model.Int(10_000)
	return fmt.Sprintf("%v (%v, rounded up)", n.Mul(places).Ceil().Div(places), n.Rat())
}
