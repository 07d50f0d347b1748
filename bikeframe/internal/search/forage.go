package search

import (
	"math"
	"slices"
)

// Undivided plans need no relaxation for a quest. The boxes of refine.go bound them by the exact
// fronts of the lines, which all quests share. Of two halves, the one whose bound meets the targets by
// the wider margin goes first.

// forager follows one quest through the boxes. It is the sieve of its own mixer.
type forager struct {
	*mixer
	*quest
	catch
	most int64
	// Only a sum that falls short of the targets by less than this is wanted.
	shortfall float64
}

func (f *refinement) forage(q *quest) catch {
	g := &forager{quest: q}
	g.mixer = f.newMixer(f.adderWith(g, make(vector, f.Objectives)))
	var all box
	all, g.most = f.mixes(false)
	if all, ok := all.within(g.most); ok {
		g.explore(all)
	}
	g.finished = !f.halted() && !g.weary()
	return g.catch
}

func (g *forager) weary() bool { return g.patience > 0 && g.scopes > boxesPerScope*g.patience }

// boxesPerScope is how many boxes count as one scope towards a quest's patience.
const boxesPerScope = 8

// lag returns by how many gives a point falls short of the targets, or a little less.
func (q *quest) lag(point vector) float64 {
	lag := math.Inf(-1)
	for _, t := range q.targets {
		excess, size := -t.bound, math.Abs(t.bound)
		for i, w := range t.weights {
			term := float64(w) * float64(point[i]-q.origin[i])
			excess, size = excess+term, size+math.Abs(term)
		}
		switch excess -= roundoff * size; {
		case t.give > 0:
			lag = max(lag, excess/t.give)
		case excess > 0:
			return math.Inf(1)
		}
	}
	return lag
}

func (g *forager) covers(v vector) bool { return g.lag(v) > g.shortfall }

func (*forager) add(vector) {}

func (g *forager) take(sum vector) bool {
	if g.quest.keep(sum) {
		g.best = g.traced(sum)
	}
	return true
}

// bound returns the least lag of the bound of a box, roughly, or a positive number if it has no point that
// meets the targets.
func (g *forager) bound(b box) float64 {
	g.scopes++
	lag := 1.0
	if g.relax(b) {
		g.adder.take = func(sum vector) bool {
			lag = g.lag(sum)
			g.shortfall = lag * 1.02
			return lag < 0
		}
		g.adder.visit()
	}
	g.shortfall = 0
	return lag
}

func (g *forager) explore(b box) {
	halves := b.parts()
	if halves == nil {
		if g.bound(b) <= 0 {
			g.visitMix(b.from, g.take)
		}
		return
	}
	lags := [2]float64{1, 1}
	for i := range halves {
		if half, ok := halves[i].within(g.most); ok {
			halves[i], lags[i] = half, g.bound(half)
		}
	}
	if lags[1] < lags[0] {
		slices.Reverse(halves)
		slices.Reverse(lags[:])
	}
	before := g.best.point
	for i, half := range halves {
		if lags[i] <= 0 && !g.halted() && !g.weary() && (slices.Equal(before, g.best.point) || g.bound(half) <= 0) {
			g.explore(half)
		}
	}
}
