package mip

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
)

// integrality is how far from a whole number a value may be for rounding it to be worth a try.
const integrality = 1e-7

// branch splits a column's range into ≤ floor and ≥ floor+1.
type branch struct {
	column simplex.Variable // -1 for none
	floor  float64
	up     bool // the side that is being explored
	// fraction and objective are those of the parent; fraction is 0 if the column was whole.
	fraction, objective float64
	score               float64
}

func (b *branch) apply(t *lp) {
	if b.up {
		t.SetBounds(b.column, b.floor+1, t.Upper[b.column])
	} else {
		t.SetBounds(b.column, t.Lower[b.column], b.floor)
	}
}

// history holds pseudocosts: how much branching on a column has raised the bound, per unit.
type history struct {
	rates   [][2]average
	overall [2]average
}

// average is a mean that forgets: it weighs no value less than one in memory.
type average struct{ mean, count float64 }

const memory = 30

func (a *average) add(x float64) {
	a.count = min(a.count+1, memory)
	a.mean += (x - a.mean) / a.count
}

func newHistory(columns int) history { return history{rates: make([][2]average, columns)} }

// learn records that the child of b reached objective.
func (h *history) learn(t *lp, b *branch, objective float64) {
	if b == nil || b.fraction == 0 || math.IsInf(objective, 1) {
		return
	}
	side, distance := 0, b.fraction
	if b.up {
		side, distance = 1, 1-b.fraction
	}
	rate := max(0, objective-b.objective) / max(distance, 0.02)
	h.rates[t.Origin[b.column]][side].add(rate)
	h.overall[side].add(rate)
}

// usualGain returns how much a branch at a fraction of one half tends to raise the bound.
func (h *history) usualGain() float64 { return math.Sqrt(h.overall[0].mean*h.overall[1].mean) / 2 }

func (h *history) rate(origin int32, side int) float64 {
	if a := h.rates[origin][side]; a.count > 0 {
		return a.mean
	}
	return h.overall[side].mean
}

// fractional reports whether some integer column of the solved node t is not whole.
func (s *search) fractional(t *lp) bool { return len(s.fractions(t)) > 0 }

// fractions returns a branch for each integer column that is not whole. They last until the next call.
func (s *search) fractions(t *lp) []branch {
	list := s.branches[:0]
	basic, values := t.Basis()
	for r, v := range basic {
		if int(v) >= len(t.Origin) {
			continue
		}
		floor := math.Floor(values[r])
		f := values[r] - floor
		if f < integrality || f > 1-integrality || !s.integer[t.Origin[v]] || floor < t.Lower[v] || floor >= t.Upper[v] {
			continue
		}
		list = append(list, branch{column: v, floor: floor, fraction: f})
	}
	s.branches = list
	return list
}

// In the revised form each penalty costs as much as a pivot, so only the best few by history get one.
const shortList = 3

// bestBranch returns the branch on a fractional column that promises to raise both children most.
func (s *search) bestBranch(t *lp) branch {
	list, objective := s.fractions(t), t.Objective()
	gap := max(0, s.goal.cutoff-objective)
	if t.Sparse() && len(list) > shortList {
		for n := range list {
			s.rate(t, &list[n], 0, 0, gap)
		}
		slices.SortFunc(list, func(a, b branch) int { return cmp.Compare(b.score, a.score) })
		list = list[:shortList]
	}
	best := branch{column: -1, score: -1}
	for n := range list {
		// What one pivot would cost is certain but small; history tells what tends to follow.
		b := &list[n]
		down, up := t.Penalties(b.column)
		if s.rate(t, b, down, up, gap); b.score > best.score {
			best = *b
		}
	}
	best.objective = objective
	return best
}

// rate gives b its score and its better side, from the penalties and the history.
func (s *search) rate(t *lp, b *branch, down, up, gap float64) {
	const tie = 1e-6 // makes the most fractional column win where nothing else tells
	f, origin := b.fraction, t.Origin[b.column]
	down = min((down+s.history.rate(origin, 0))*f, gap)
	up = min((up+s.history.rate(origin, 1))*(1-f), gap)
	b.score, b.up = (down+tie*f)*(up+tie*(1-f)), up < down
}

// anyBranch splits some integer column that is not fixed, near its value. It serves where the
// relaxation offers no fraction to go by.
func (s *search) anyBranch(t *lp) branch {
	best, furthest := branch{column: -1}, -1.0
	for j, origin := range t.Origin {
		v := simplex.Variable(j)
		if !s.integer[origin] || t.Lower[v] == t.Upper[v] {
			continue
		}
		x := t.Value(v)
		if off := math.Abs(x - math.Round(x)); off > furthest {
			furthest = off
			best.column, best.floor = v, min(max(math.Floor(x), t.Lower[v]), t.Upper[v]-1)
			best.up = x > best.floor+0.5
		}
	}
	return best
}
