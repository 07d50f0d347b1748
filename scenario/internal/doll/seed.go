package doll

// The heuristics here fill an archive before the exact search, which then mostly has to prove
// that nothing is missing. They also supply what an interrupted run shows. They run on one
// thread with a fixed seed, so they always find the same bundles.

import (
	"context"
	"math"
	"math/rand/v2"
)

// extend offers the archive every bundle of the next smaller doll with every option of factor first.
func (s *space) extend(ctx context.Context, into archive, inner []find, first int) archive {
	next := find{make([]int64, s.objectives()), make([]int32, s.factors()-first)}
	for _, f := range inner {
		if ctx.Err() != nil {
			break
		}
		copy(next.bundle[1:], f.bundle)
		spare := s.maxWeak - s.weakPairs(f.bundle)
		for a := int32(s.start[first]); a < int32(s.start[first+1]); a++ {
			cost, weak := s.towards(a, f.bundle)
			if s.clashes(cost) || weak > spare {
				continue
			}
			for i, v := range s.single[a] {
				next.point[i] = f.point[i] + v
			}
			next.point[0] += cost
			next.bundle[0] = a
			into.add(next)
		}
	}
	return into
}

// improve is Pareto local search: it changes one option of each kept bundle, of the factors from
// first on, until that gives nothing new.
func (s *space) improve(ctx context.Context, kept archive, first int) {
	next := find{make([]int64, s.objectives()), make([]int32, s.factors()-first)}
	for queue := kept.finds(); len(queue) > 0 && ctx.Err() == nil; {
		f := queue[0]
		queue = queue[1:]
		if kept.beaten(f.point) {
			continue
		}
		copy(next.bundle, f.bundle)
		spare := s.maxWeak - s.weakPairs(f.bundle)
		for at, old := range f.bundle {
			oldCost, oldWeak := s.towards(old, f.bundle)
			for a := int32(s.start[first+at]); a < int32(s.start[first+at+1]); a++ {
				cost, weak := s.towards(a, f.bundle)
				if a == old || s.clashes(cost) || weak-oldWeak > spare {
					continue
				}
				for i, v := range f.point {
					next.point[i] = v + s.single[a][i] - s.single[old][i]
				}
				next.point[0] += cost - oldCost
				next.bundle[at] = a
				if added, ok := kept.add(next); ok {
					queue = append(queue, added)
				}
			}
			next.bundle[at] = old
		}
	}
}

// scatter offers the archive whole bundles from all over the front, by a tabu search on each of
// several weighted sums: first each objective nearly alone, then random mixtures.
func (s *space) scatter(ctx context.Context, into archive) {
	random := rand.New(rand.NewPCG(1, 2))
	spread := s.spreads()
	for round := range s.objectives() + 2*s.factors() {
		weights := make([]float64, s.objectives())
		for i := range weights {
			weights[i] = random.ExpFloat64()
			if i == round {
				weights[i] = 100
			}
			weights[i] /= spread[i]
		}
		w := newWalk(s, weights, random)
		for step := 0; step < 10*s.factors() && w.step(step, random); step++ {
			if w.clashCount == 0 && w.weakCount <= s.maxWeak {
				into.add(w.find)
			}
			// Even a run that is cancelled from the start gets one descent.
			if (round > 0 || step > s.factors()) && ctx.Err() != nil {
				return
			}
		}
	}
}

// spreads returns, for each objective, about how much changing one option changes it.
func (s *space) spreads() []float64 {
	spread := make([]float64, s.objectives())
	for a, single := range s.single {
		first := s.start[s.factor[a]]
		for i, v := range single {
			spread[i] += square(v - s.single[first][i])
		}
		for b, f := range s.factor {
			if !s.clashes(s.pair[a][b]) && !s.clashes(s.pair[first][b]) {
				spread[0] += square(s.pair[a][b]-s.pair[first][b]) / float64(s.start[f+1]-s.start[f])
			}
		}
	}
	for i, sum := range spread {
		spread[i] = math.Sqrt((sum + 1) / float64(s.options()))
	}
	return spread
}

func square(v int64) float64 { return float64(v) * float64(v) }

// walk is a tabu search over whole bundles. It may break the rules on its way, at a price that
// rises for as long as it does.
type walk struct {
	*space
	find
	// costWeight weighs the cost, and own holds each option's weighted sum without its pairs.
	costWeight float64
	own        []float64
	price      float64
	// These hold each option's pair costs, clashes and weak pairs towards the bundle.
	link                  []int64
	clashLink, weakLink   []int32
	clashCount, weakCount int32
	tabuUntil             []int
}

func newWalk(s *space, weights []float64, random *rand.Rand) *walk {
	n := s.options()
	w := &walk{
		space: s, find: find{make([]int64, s.objectives()), make([]int32, s.factors())},
		costWeight: weights[0], own: make([]float64, n), price: 1,
		link: make([]int64, n), clashLink: make([]int32, n), weakLink: make([]int32, n), tabuUntil: make([]int, n),
	}
	for a, single := range s.single {
		for i, v := range single {
			w.own[a] += weights[i] * float64(v)
		}
	}
	for f := range w.bundle {
		w.bundle[f] = int32(s.start[f] + random.IntN(s.start[f+1]-s.start[f]))
		w.count(w.bundle[f], 1)
	}
	return w
}

// count adds option a to all sums, or with sign -1 takes it out.
func (w *walk) count(a, sign int32) {
	for i, v := range w.single[a] {
		w.point[i] += int64(sign) * v
	}
	w.point[0] += int64(sign) * w.link[a]
	w.clashCount += sign * w.clashLink[a]
	w.weakCount += sign * w.weakLink[a]
	for b, cost := range w.pair[a] {
		if w.clashes(cost) {
			w.clashLink[b] += sign
		} else {
			w.link[b] += int64(sign) * cost
		}
		if w.weak != nil {
			w.weakLink[b] += sign * w.weak[a][b]
		}
	}
}

// step makes the best change of one option that is not tabu, and reports whether there was one.
func (w *walk) step(now int, random *rand.Rand) bool {
	best, least := -1, math.Inf(1)
	for a, f := range w.factor {
		old := w.bundle[f]
		if int32(a) == old || w.tabuUntil[a] > now {
			continue
		}
		breaches := w.clashLink[a] - w.clashLink[old] + max(w.weakCount+w.weakLink[a]-w.weakLink[old]-w.maxWeak, 0)
		change := w.own[a] - w.own[old] + w.costWeight*float64(w.link[a]-w.link[old]) + w.price*float64(breaches)
		if change < least {
			best, least = a, change
		}
	}
	if best < 0 {
		return false
	}
	slot := &w.bundle[w.factor[best]]
	w.tabuUntil[*slot] = now + 3 + random.IntN(w.factors()/2+2)
	w.count(*slot, -1)
	*slot = int32(best)
	w.count(*slot, 1)
	if w.clashCount > 0 || w.weakCount > w.maxWeak {
		w.price = min(w.price*1.2, 1e4)
	} else {
		w.price = max(w.price/1.2, 0.1)
	}
	return true
}
