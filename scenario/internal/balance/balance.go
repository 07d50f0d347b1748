// Package balance finds the bundles that are consistent by cross-impact balances.
//
// An option's balance is the sum of what the chosen options do to it. A bundle is consistent if no
// chosen option's balance is more than a tolerance below that of a rival, another option of its
// factor. The search narrows the options that each factor has left (network.go, narrow.go), branches
// on the factor that settles most (branch.go), and keeps the best of the consistent bundles (archive.go).
// All its numbers are whole.
//
// References: W. Weimer-Jehle, Cross-impact balances: a system-theoretical approach to cross-impact
// analysis, Technological Forecasting and Social Change 73 (2006).
package balance

import (
	"context"
	"errors"
	"slices"
)

// Largest keeps every sum over the pairs of 500 options within an int64.
const Largest = 1 << 44

// Pool holds the options, numbered factor by factor, and the rules.
type Pool struct {
	// Sizes counts the options of each factor, and passes [Fits].
	Sizes []int
	// Impact[a][b] is what option a does to option b. No impact or cost is beyond ±Largest.
	Impact    [][]int64
	Tolerance int64
	// An option that the limits rule out is never chosen, but remains a rival.
	Limits []Limit
}

// Sum is a quantity of a bundle. Pair is symmetric and counts once for each two options, or is nil.
type Sum struct {
	Single []int64
	Pair   [][]int64
}

// Limit bounds a sum from above.
type Limit struct {
	Sum
	Most int64
}

// Request says which of the consistent bundles are wanted. Of bundles with equal costs, those that
// come first by their options are taken, so the threads do not change the outcome.
type Request struct {
	// Costs are minimised.
	Costs []Sum
	// Top, if positive, asks for so many of the best by the first cost. Otherwise the front is asked
	// for, with up to Ties bundles for each point.
	Top, Ties int
	// Most, if positive, is the size at which a front is given up with ErrCrowded.
	Most    int
	Threads int
	// Progress and Offer may be nil. Offer takes a function that returns where to resume.
	Progress func(bundles int, done float64)
	Offer    func(func() Journal)
	Resume   Journal
}

// Outcome holds bundles, each with its options in rising order, and the nodes that it took.
type Outcome struct {
	Bundles [][]int
	Nodes   int64
}

// ErrCrowded is for a front beyond Request.Most.
var ErrCrowded = errors.New("the front has too many points")

// Solve returns the bundles asked for. When ctx ends it returns those that it has, and ctx's error.
func Solve(ctx context.Context, pool Pool, request Request) (Outcome, error) {
	s := &search{network: newNetwork(pool), request: request, kept: newArchive(request)}
	err := s.run(ctx, pool.Tolerance)
	return Outcome{s.kept.bundles(), s.nodes.Load()}, err
}

// Any reports whether some bundle is consistent.
func Any(ctx context.Context, pool Pool, threads int) (bool, error) {
	bundle, err := newNetwork(pool).any(ctx, pool.Tolerance, threads)
	return bundle != nil, err
}

func (n *network) any(ctx context.Context, tolerance int64, threads int) ([]int, error) {
	s := &search{network: n, request: Request{Threads: threads}, kept: newArchive(Request{}), anyWillDo: true}
	if err := s.run(ctx, tolerance); err != nil || s.kept.size() == 0 {
		return nil, err
	}
	return s.kept.bundles()[0], nil
}

// LeastTolerance returns the least tolerance, from the pool's own on, at which some bundle is
// consistent. It returns false if the other rules leave no bundle at all.
func LeastTolerance(ctx context.Context, pool Pool, threads int) (least int64, found bool, err error) {
	n := newNetwork(pool)
	// A proof that there is no bundle takes longer the higher the tolerance, so the steps start small.
	for low, step := pool.Tolerance, int64(0); !found || low < least; step = min(2*step+1, n.widest) {
		trial := min(low+step, max(low, n.widest))
		if found {
			trial = low + (least-low)/2
		}
		switch bundle, err := n.any(ctx, trial, threads); {
		case err != nil:
			return 0, false, err
		case bundle != nil:
			least, found = max(low, n.shortfall(bundle)), true
		case trial >= n.widest:
			return 0, false, nil
		default:
			low = trial + 1
		}
	}
	return least, true, nil
}

// shortfall returns the least tolerance at which a bundle is consistent.
func (n *network) shortfall(bundle []int) (worst int64) {
	balances := make([]int64, len(n.Impact))
	for _, a := range bundle {
		for b, impact := range n.Impact[a] {
			balances[b] += impact
		}
	}
	for f, a := range bundle {
		worst = max(worst, slices.Max(balances[n.factors[f].first:][:n.Sizes[f]])-balances[a])
	}
	return worst
}
