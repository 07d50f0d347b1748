package diagram

// Any order of the layers gives the same front, but not with the same work. Labels beat each other
// more often where their layers favour the same objectives, so the layers are sorted along the
// direction in which their trade-offs differ most, and each half gets one end of it. A row over a few
// variables is an axis only between the first and the last of them, so those are kept together.

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// arrange returns the layers of the parts in the order of the diagram.
func (p *Problem) arrange(parts [][]*layer) (layers []*layer) {
	order, leaning := make([]int, len(parts)), p.leanings(parts)
	for n := range order {
		order[n] = n
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(leaning[a], leaning[b]) })
	touching := make([][]int, len(p.axes))
	for _, n := range order {
		for _, s := range parts[n][0].spans {
			touching[s.axis] = append(touching[s.axis], n)
		}
	}
	placed := make([]bool, len(parts))
	for _, first := range order {
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			n := queue[0]
			if placed[n] {
				continue
			}
			placed[n], layers = true, append(layers, parts[n]...)
			for _, s := range parts[n][0].spans {
				if s.axis >= p.objectives && 2*len(touching[s.axis]) <= len(parts) {
					queue, touching[s.axis] = append(queue, touching[s.axis]...), nil
				}
			}
		}
	}
	return layers
}

// leanings returns the place of each part on the first principal axis of the parts' trade-offs.
func (p *Problem) leanings(parts [][]*layer) []float64 {
	effects, usual := p.effects(parts), make([]float64, len(p.axes))
	for _, e := range effects {
		floats.Add(usual, e)
	}
	// What a part does more or less of than the usual one is its quality, and no trade-off.
	k := p.objectives
	usual = unit(usual[:k])
	for _, e := range effects {
		floats.AddScaled(e[:k], -floats.Dot(e[:k], usual), usual)
	}
	direction, leaning := make([]float64, k), make([]float64, len(parts))
	for d := range direction {
		direction[d] = 1 / float64(d+1)
	}
	const iterations = 20
	for range iterations {
		next := make([]float64, k)
		for n, e := range effects {
			leaning[n] = floats.Dot(e[:k], direction)
			floats.AddScaled(next, leaning[n], e[:k])
		}
		direction = unit(next)
	}
	return leaning
}

// effects returns what each part does to the axes, on like scales and at a length of 1.
func (p *Problem) effects(parts [][]*layer) [][]float64 {
	totals, effects := make([]float64, len(p.axes)), make([][]float64, len(parts))
	for _, part := range parts {
		for _, s := range part[0].spans {
			totals[s.axis] += float64(s.most - s.least)
		}
	}
	for n, part := range parts {
		effects[n] = make([]float64, len(p.axes))
		for _, s := range part[0].spans {
			effects[n][s.axis] = float64(s.most+s.least) / math.Max(1, totals[s.axis])
		}
		unit(effects[n])
	}
	return effects
}

func unit(v []float64) []float64 {
	if length := floats.Norm(v, 2); length > 0 {
		floats.Scale(1/length, v)
	}
	return v
}
