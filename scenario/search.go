package scenario

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/scenario/internal/doll"
)

// Search is the exact search for the problem's model, with any choice and senses of its
// objectives. It makes a Problem an [engine.Search].
func (p *Problem) Search(ctx context.Context, task engine.Task) error {
	pool, ok := p.pool(task.Costs)
	if !ok {
		return engine.ErrBeyondSearch
	}
	outcome, err := doll.Solve(ctx, pool, request(task))
	if errors.Is(err, doll.ErrTooLarge) {
		return engine.ErrBeyondSearch
	}
	bundles, y := outcome.Bundles, p.pairVariables()
	if err != nil {
		bundles = spreadOut(bundles, pool, hurriedValues/(len(p.factors)*len(p.factors)/2+1))
	}
	for _, bundle := range bundles {
		task.Propose(solution(bundle, y))
	}
	return err
}

func request(task engine.Task) doll.Request {
	r := doll.Request{Threads: task.Threads, Top: task.Top, Ties: task.Ties, Progress: task.Progress}
	if json.Unmarshal(task.Resume, &r.Resume) != nil {
		r.Resume = nil // without a journal, the search starts afresh
	}
	if task.Offer != nil {
		r.Offer = func(journal func() doll.Journal) {
			task.Offer(func() json.RawMessage {
				state, _ := json.Marshal(journal()) // strings and whole numbers cannot fail
				return state
			})
		}
	}
	return r
}

// hurriedValues bounds the nonzero variables of all that an interrupted search proposes, each of
// which the engine must check before it can stop.
const hurriedValues = 1_000_000

// spreadOut keeps about most of the bundles, which are sorted by the first objective: evenly spaced
// ones, and the best for each score.
func spreadOut(bundles [][]int, pool doll.Pool, most int) [][]int {
	if len(bundles) <= most {
		return bundles
	}
	var kept [][]int
	for i := range most {
		kept = append(kept, bundles[i*len(bundles)/most])
	}
	for _, costs := range pool.Single[1:] {
		sum := func(bundle []int) (total int64) {
			for _, a := range bundle {
				total += costs[a]
			}
			return total
		}
		kept = append(kept, slices.MinFunc(bundles, func(x, y []int) int { return cmp.Compare(sum(x), sum(y)) }))
	}
	return kept
}

// pool states the task for the search, which wants the objective with the pairs first. It returns
// false if several objectives have pairs.
func (p *Problem) pool(costs [][]int64) (doll.Pool, bool) {
	n := len(p.options)
	pool := doll.Pool{Pair: square[int64](n), Clash: square[bool](n), Weak: square[bool](n)}
	hasPairs := func(row []int64) bool { return slices.ContainsFunc(row[n:], func(c int64) bool { return c != 0 }) }
	costs = slices.Clone(costs)
	if i := slices.IndexFunc(costs, hasPairs); i > 0 {
		costs[0], costs[i] = costs[i], costs[0]
	}
	if slices.ContainsFunc(costs[1:], hasPairs) {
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
