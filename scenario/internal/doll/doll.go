// Package doll finds the exact front of a scenario assignment problem by Russian-doll search.
//
// A bundle takes one option of each factor. Every objective sums a cost for each option, and the
// first one, called the cost here, also sums a cost for each pair; the others are the scores.
// All are minimised.
//
// The factors are put in a fixed order. Doll j is the problem on the factors from j on, and the
// dolls are solved from the smallest up, each by depth-first branch and bound. Below a node that
// has fixed the factors before j, every bundle is no better than some point of
//
//	the node's sums + (Σ over open factors of the least pair cost towards the fixed options, 0, …, 0) + front of doll j,
//
// so the node is dropped when the archive covers all those points.
//
// References:
//   - Verfaillie, Lemaître and Schiex, Russian doll search for solving constraint optimization problems, AAAI 1996.
//   - Rollon and Larrosa, Multi-objective Russian doll search, AAAI 2007.
package doll

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sourcegraph/conc/panics"
)

// Pool is a problem. Options are numbered through all factors.
type Pool struct {
	// Factors lists the options that each factor may take.
	Factors [][]int
	// Single[i][a] is what option a adds to objective i.
	Single [][]int64
	// Pair[a][b], equal to Pair[b][a], is what the two together add to objective 0.
	Pair [][]int64
	// Clash marks the pairs that no bundle holds, and Weak those of which it holds at most MaxWeak.
	Clash, Weak [][]bool
	MaxWeak     int
}

// Request says what to look for.
type Request struct {
	Threads int
	// Top, if positive, asks for the Top best bundles of the only objective instead of a front.
	Top int
	// Ties is how many bundles are wanted for each point, at least 1.
	Ties int
	// Short, if not nil, asks for a short list. There is then no Top, and one bundle for a point.
	Short *Short
	// Sample is about how many bundles a stopped search returns at most.
	Sample int
	// Grown, if not nil, is told the size of a front now and then: before it has about doubled again.
	// It is called from any thread.
	Grown func(points int)
	// Progress may be nil. It takes the points so far and the finished share of the work.
	Progress func(points int, done float64)
	// Offer, if not nil, is often given the way to the current journal, from which Resume carries on.
	Offer  func(journal func() Journal)
	Resume Journal
}

// Outcome is what a search found.
type Outcome struct {
	// Bundles holds each bundle's options in rising order. They do not depend on the threads.
	Bundles [][]int
	// Slack, unless nil, holds for the bundles of a short list that was stopped.
	Slack []int64
	// Nodes counts the nodes of all branch-and-bound trees.
	Nodes int64
}

// ErrTooLarge says that sums of the costs might not fit into 64 bits, or that there are thousands of factors.
var ErrTooLarge = errors.New("the pool is too large for the search")

// Solve searches the pool. When ctx ends first it returns a sample of the best whole bundles that it
// has, and the context's error. So it does after a panic on any of its threads, with that as the error.
func Solve(ctx context.Context, pool Pool, request Request) (Outcome, error) {
	if slices.ContainsFunc(pool.Factors, func(options []int) bool { return len(options) == 0 }) {
		return Outcome{}, nil
	}
	r, err := newRun(pool, request, func() bool { return ctx.Err() != nil })
	if err != nil {
		return Outcome{}, err
	}
	return r.finish(ctx)
}

func (r *run) finish(ctx context.Context) (Outcome, error) {
	var finds []find
	caught := panics.Try(func() { finds = r.solve(ctx) })
	// Only now is it known that no stop has cut anything short.
	switch err := cmp.Or(caught.AsError(), ctx.Err()); {
	case err == nil:
		return r.outcome(finds), nil
	case caught == nil && r.request.Short != nil:
		finds, slack := r.sample()
		outcome := r.outcome(finds)
		outcome.Slack = slack
		return outcome, err
	default:
		return r.outcome(r.whole.sample(r.request.Sample)), err
	}
}

// run is the state of one call of Solve.
type run struct {
	*space
	request Request
	watch   watch
	// dolls[j] is the front of doll j, or nil where that has not been solved.
	dolls []*node
	// whole keeps whole bundles from the start, so that an interrupted run has some to show.
	whole    archive
	searches []*search
	nodes    int64
	journal  Journal
	// These are for a short list. The aim tells its region from others.
	thinning thinning
	margin   []int64
	aim      string
	// points, done and total are for the progress report; work is in the units of effort.
	points      int
	done, total float64
}

func newRun(pool Pool, request Request, stopped func() bool) (*run, error) {
	s, err := newSpace(pool)
	if err != nil {
		return nil, err
	}
	r := &run{space: s, request: request, watch: watch{stopped, request.Grown}, dolls: make([]*node, s.factors())}
	r.thinning = usualThinning
	r.whole = newFront(s.grain, max(request.Ties, 1), r.watch)
	if request.Top > 0 {
		r.whole = &ranking{size: request.Top, grain: s.grain, seen: map[string]bool{}}
	}
	return r, nil
}

func (r *run) outcome(finds []find) Outcome {
	outcome := Outcome{Nodes: r.nodes}
	for _, f := range finds {
		outcome.Bundles = append(outcome.Bundles, r.original(f.bundle))
	}
	return outcome
}

func (r *run) solve(ctx context.Context) []find {
	r.scatter(ctx, r.whole)
	r.whole = r.sketchOf(r.whole)
	r.improve(ctx, r.whole, 0)
	r.points = len(r.whole.finds())

	// The largest dolls would cost nearly as much as the whole problem, and bound nodes so
	// near the root that they would drop none.
	largest := r.split(0)
	for first := largest; first < r.factors(); first++ {
		r.total += r.effort(first)
	}
	r.total += r.effort(0)

	inner := []find{{point: make([]int64, r.objectives())}}
	for first := r.factors() - 1; first > 0 && ctx.Err() == nil; first-- {
		doll := r.extend(ctx, r.sketchOf(newFront(1, 1, r.watch)), inner, first)
		if first < largest {
			inner = doll.finds()
			continue
		}
		r.improve(ctx, doll, first)
		var bound [][]int64
		inner, bound = r.bounded(ctx, doll, first)
		if tree := newTree(bound, r.watch.stopped); ctx.Err() == nil {
			if tree == nil {
				return nil // the rules cannot be met on these factors alone
			}
			r.dolls[first] = tree
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	r.improve(ctx, r.extend(ctx, r.whole, inner, 0), 0)
	if r.request.Short != nil {
		return r.shorten(ctx)
	}
	r.exhaust(ctx, r.whole, 0)
	return r.whole.finds()
}

// effort guesses the work for doll first, relative to the whole problem. Bounding leaves about
// the square root of the bundles to be visited.
func (r *run) effort(first int) float64 {
	effort := 1.0
	for f := range first {
		effort /= math.Sqrt(float64(r.start[f+1] - r.start[f]))
	}
	return effort
}
