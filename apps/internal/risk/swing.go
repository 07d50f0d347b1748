package risk

// These look at one assumption at a time, with all other figures as given. They are for a few solutions.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Swings returns, for each solution, how far each assumption alone moves it. It is nil if ctx ends first.
func (h *Held) Swings(ctx context.Context, assumptions int, s Settings) []result.Swing {
	b, swings := h.newBaseline(), make([]result.Swing, len(h.Values))
	for n := range swings {
		swings[n].Low, swings[n].High = make([][]model.Number, assumptions), make([][]model.Number, assumptions)
	}
	inParallel(max(1, min(s.Threads, mostWorkers)), assumptions, func(_, a int) {
		changes := b.changesUnder(ctx, a, s.Seed)
		for n := 0; n < len(swings) && changes != nil; n++ {
			for i := range h.Senses {
				sorted := slices.Sorted(slices.Values(changes[n*len(h.Senses)+i]))
				at := func(share float64) model.Number {
					return h.Values[n][i].Add(rounded(stat.Quantile(share, stat.Empirical, sorted, nil)))
				}
				swings[n].Low[a], swings[n].High[a] = append(swings[n].Low[a], at(low)), append(swings[n].High[a], at(high))
			}
		}
	})
	if ctx.Err() != nil {
		return nil
	}
	return swings
}

// changesUnder returns the changes of each solution's objectives in the draws of one assumption.
func (b *baseline) changesUnder(ctx context.Context, assumption int, seed int64) [][]float64 {
	const draws = 400
	var own []Figure
	var places []int
	for n, f := range b.Figures {
		if f.Assumption == assumption {
			own, places = append(own, f), append(places, n)
		}
	}
	source, drawn := newSampler(own, Settings{Draws: draws, Seed: seed}), make([]float64, len(own))
	value, figures, outcomes := b.NewValuer(), b.givenFigures(), b.newOutcomes()
	changes := make([][]float64, len(b.gaps))
	for range draws {
		if ctx.Err() != nil {
			return nil
		}
		draw, _ := source.next(1, 1)
		source.fill(draw, drawn)
		for n, place := range places {
			figures[place] = drawn[n]
		}
		value(figures, outcomes)
		for at := range changes {
			changes[at] = append(changes[at], b.change(outcomes, at/len(b.Senses), at%len(b.Senses)))
		}
	}
	return changes
}

// Singles returns, for each solution and objective, the few among some figures that move it most on
// their own. It is nil where they are too many to try, or ctx ends first.
func (h *Held) Singles(ctx context.Context, among []int, name func(figure int) string) [][][]result.Single {
	const kept, mostWork = 4, 20_000_000
	if len(among) == 0 || len(among)*len(h.Figures) > mostWork {
		return nil
	}
	type move struct {
		figure    int
		low, high float64
	}
	b, value, figures := h.newBaseline(), h.NewValuer(), h.givenFigures()
	ends, moves := [2][]kind.Outcome{h.newOutcomes(), h.newOutcomes()}, make([][]move, len(b.gaps))
	for _, figure := range among {
		f := &h.Figures[figure]
		if ctx.Err() != nil {
			return nil
		} else if f.From == f.To {
			continue
		}
		for end, share := range []float64{low, high} {
			figures[figure] = f.at(share)
			value(figures, ends[end])
		}
		figures[figure] = f.Given
		for at := range moves {
			n, i := at/len(h.Senses), at%len(h.Senses)
			if x, y := b.change(ends[0], n, i), b.change(ends[1], n, i); x != y {
				moves[at] = append(moves[at], move{figure, min(x, y), max(x, y)})
			}
		}
	}
	singles := make([][][]result.Single, len(h.Values))
	for at, all := range moves {
		n, i := at/len(h.Senses), at%len(h.Senses)
		slices.SortStableFunc(all, func(a, b move) int { return cmp.Compare(b.high-b.low, a.high-a.low) })
		count := min(kept, len(all))
		// One that moves it no more than some that are left out does not stand out.
		for len(all) > kept && count > 0 && all[count-1].high-all[count-1].low < (all[kept].high-all[kept].low)*(1+1e-6) {
			count--
		}
		singles[n] = append(singles[n], lists.Map(all[:count], func(m move) result.Single {
			given := h.Values[n][i]
			return result.Single{Name: name(m.figure), Low: given.Add(rounded(m.low)), High: given.Add(rounded(m.high))}
		}))
	}
	return singles
}

// Demand returns how each solution fares as one figure, a whole demand, runs over its range. Among the
// demands are those on both sides of each capacity.
func (h *Held) Demand(figure int) *result.Demand {
	const steps = 24
	b, value, figures, outcomes := h.newBaseline(), h.NewValuer(), h.givenFigures(), h.newOutcomes()
	try := func(demand int) {
		figures[figure] = float64(demand)
		value(figures, outcomes)
	}
	f := h.Figures[figure]
	from, given, to := int(math.Round(f.From)), int(f.Given), int(math.Round(f.To))
	d, demands := &result.Demand{Lines: make([]result.DemandLine, len(h.Values))}, []int{given}
	for step := range steps + 1 {
		demands = append(demands, from+(to-from)*step/steps)
	}
	for n := range d.Lines {
		short := given + sort.Search(to+1-given, func(more int) bool { try(given + more); return outcomes[n].Short != "" })
		if given < short && short <= to {
			try(short)
			d.Lines[n].Capacity, d.Lines[n].Bottleneck = new(model.Int(int64(short-1))), outcomes[n].Short
			demands = append(demands, short-1, short)
		}
	}
	for _, demand := range slices.Compact(slices.Sorted(slices.Values(demands))) {
		if demand < from || demand > to {
			continue
		}
		try(demand)
		d.At = append(d.At, model.Int(int64(demand)))
		for n := range d.Lines {
			values := make([]model.Number, len(h.Senses))
			for i := range values {
				values[i] = h.Values[n][i].Add(rounded(b.change(outcomes, n, i)))
			}
			d.Lines[n].Values = append(d.Lines[n].Values, values)
		}
	}
	return d
}
