package scenario

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/sourcegraph/conc"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/scenario/internal/doll"
)

// Search is the exact search for the problem's model, with any choice and senses of its
// objectives. It makes a Problem an [engine.Search].
func (p *Problem) Search(ctx context.Context, task engine.Task) error {
	if p.rules.CrossImpact {
		return p.SearchWithin(ctx, task, nil)
	}
	pool, ok := p.pool(task.Costs)
	if !ok {
		return engine.ErrBeyondSearch
	}
	request, swap := p.request(task), p.swap(task.Costs)
	if task.Short != nil && len(task.Costs) > 1 && bundles(pool) > fewBundles {
		request.Short = shortOf(task.Short, swap)
	}
	outcome, err := solveWithin(ctx, pool, request, mostPoints)
	if errors.Is(err, doll.ErrTooLarge) {
		return engine.ErrBeyondSearch
	}
	if request.Short != nil {
		task.Short.Pruned(nil, swapped(outcome.Slack, swap))
	}
	p.propose(task, outcome.Bundles)
	return err
}

func (p *Problem) propose(task engine.Task, bundles [][]int) {
	y := p.pairVariables()
	var workers conc.WaitGroup
	for share := range slices.Chunk(bundles, len(bundles)/max(task.Threads, 1)+1) {
		workers.Go(func() {
			for _, bundle := range share {
				task.Propose(solution(bundle, y))
			}
		})
	}
	workers.Wait()
}

// mostPoints is the size at which a front is given up, before it fills the memory.
const mostPoints = 500_000

var errTooManyPoints = errors.New("the search holds more than 500,000 scenarios, of which a sample was kept; " +
	"choose fewer objectives, round the scores, or narrow the pool with min_rating, require or forbid")

// solveWithin searches until ctx ends or a front has more than most points.
func solveWithin(ctx context.Context, pool doll.Pool, request doll.Request, most int) (doll.Outcome, error) {
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	request.Grown = func(points int) {
		if points > most {
			giveUp(errTooManyPoints)
		}
	}
	outcome, err := doll.Solve(ctx, pool, request)
	if err != nil && errors.Is(context.Cause(ctx), errTooManyPoints) {
		err = errTooManyPoints
	}
	return outcome, err
}

func (p *Problem) request(task engine.Task) doll.Request {
	r := doll.Request{Threads: task.Threads, Top: task.Top, Ties: task.Ties, Progress: task.Progress}
	r.Sample = p.hurriedBundles()
	r.Resume, r.Offer = journals[doll.Journal](task)
	return r
}

// journals returns the journal from which a search resumes, and where it offers its own. The offer may be nil.
func journals[J any](task engine.Task) (resume J, offer func(func() J)) {
	if json.Unmarshal(task.Resume, &resume) != nil {
		resume = *new(J) // without a journal, the search starts afresh
	}
	if task.Offer == nil {
		return resume, nil
	}
	return resume, func(journal func() J) {
		task.Offer(func() json.RawMessage {
			state, _ := json.Marshal(journal()) // strings and whole numbers cannot fail
			return state
		})
	}
}

func (p *Problem) hurriedBundles() int {
	return hurriedValues / (len(p.factors) * (len(p.factors) + 1) / 2)
}

// hurriedValues bounds the nonzero variables of all that an interrupted search proposes, each of
// which the engine must check before it can stop.
const hurriedValues = 750_000

// pool states the task for the search, which wants the objective with the pairs first. It returns
// false if several objectives have pairs.
func (p *Problem) pool(costs [][]int64) (doll.Pool, bool) {
	n := len(p.options)
	pool := doll.Pool{Pair: square[int64](n), Clash: square[bool](n), Weak: square[bool](n)}
	costs = swapped(costs, p.swap(costs))
	if slices.ContainsFunc(costs[1:], p.hasPairs) {
		return pool, false
	}
	for _, row := range costs {
		pool.Single = append(pool.Single, row[:n])
	}
	pool.Factors = make([][]int, len(p.factors))
	for a, o := range p.options {
		if p.isAllowed(a) {
			pool.Factors[o.factor] = append(pool.Factors[o.factor], a)
		}
	}
	limited := p.rules.MaxWeakPairs != nil
	if limited {
		pool.MaxWeak = *p.rules.MaxWeakPairs
	}
	y := p.pairVariables()
	for a, b := range p.pairs {
		pool.Pair[a][b], pool.Clash[a][b], pool.Weak[a][b] = costs[0][y(a, b)], p.clashes(a, b), limited && p.isWeak(a, b)
		pool.Pair[b][a], pool.Clash[b][a], pool.Weak[b][a] = pool.Pair[a][b], pool.Clash[a][b], pool.Weak[a][b]
	}
	return pool, true
}
