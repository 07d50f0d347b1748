package diagram

// Whether a diagram is worth its while shows first in its structure, and then in how its sets grow.

import "math"

const (
	// rowValues is the number of values from which a row keeps labels apart as much as any does.
	rowValues = 32
	// fewPaths have halves that can be listed even if hardly a label beats another. Up to three
	// objectives, other methods are so quick that it takes fewerPaths.
	fewPaths, fewerPaths = 1 << 40, 1 << 30
)

// Narrow reports whether the structure favours the diagram: there are few paths at all, or fewer sides
// of rows than objectives are open between any two layers. With each open side fewer labels beat each
// other, and with each objective the other methods get slower. A side that tells only a few values
// apart, as that of a prerequisite does, counts in part.
func (p *Problem) Narrow() bool {
	all, h := newHalf(p), newHalf(p)
	var open, widest float64
	for _, l := range p.layers {
		for _, s := range l.spans {
			a, limit := s.axis, p.axes[s.axis].limit
			if a < p.objectives {
				continue
			}
			values := min(max(0, min(all.most[a]-limit, limit-all.least[a]))+1, rowValues)
			part := math.Log2(float64(values)) / math.Log2(rowValues)
			if h.outside[a] == all.outside[a] {
				open += part
			}
			if h.outside[a] == 1 {
				open -= part
			}
		}
		h.count(l, -1)
		widest = max(widest, open)
	}
	const rounding = 1e-9
	return widest < float64(p.objectives-1)+rounding || p.Paths() <= fewerPaths ||
		p.objectives > 3 && p.Paths() <= fewPaths
}

// Paths returns the number of ways through the layers, feasible or not. It may be infinite.
func (p *Problem) Paths() float64 {
	paths := 1.0
	for _, l := range p.layers {
		paths *= float64(max(1, len(l.options)))
	}
	return paths
}

// Growth forecasts how many times as large the sets will be when the halves meet, as a rule too many.
// They grow about as a power of the number of layers, whose exponent is that of the last quarter passed.
func (s *Search) Growth() float64 {
	growth := math.Inf(1)
	for _, h := range s.halves {
		passed := len(h.trail)
		before := passed * 3 / 4
		if before == 0 {
			return 1
		}
		exponent := math.Log(float64(h.set.len())/float64(len(h.trail[before-1]))) /
			math.Log(float64(passed)/float64(before))
		growth = min(growth, math.Pow(float64(passed+len(s.open)/2)/float64(passed), exponent))
	}
	return growth
}

// pairsPerLabel are joined in about the time that it takes to sift one label: a third of a microsecond.
const pairsPerLabel = 16

// Work measures, in labels sifted, what the search has done, and the whole join once that is prepared.
// It is the same on every machine.
func (s *Search) Work() (work int64) {
	for _, h := range s.halves {
		for n, l := range h.layers[min(1, len(h.layers)):] {
			work += int64(len(h.trail[n]) * len(l.options))
		}
	}
	if s.join != nil {
		work += s.join.pairs / pairsPerLabel
	}
	return work
}
