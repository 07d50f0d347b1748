package diagram

// Whether a diagram is worth its while shows first in its structure, and then in how its sets grow.

import "math"

const (
	// fewRows is the most rows that may be open at once. With each further one, fewer labels beat
	// each other.
	fewRows = 3
	// fewPaths have halves that can be listed even if hardly a label beats another.
	fewPaths = 1 << 40
)

// Narrow reports whether the structure lets the sets of labels stay small: few rows are open between
// any two layers, or there are few paths at all.
func (p *Problem) Narrow() bool {
	h, widest := newHalf(p), 0
	open := map[int]bool{}
	for _, l := range p.layers {
		h.count(l, -1)
		for _, s := range l.spans {
			if open[s.axis] = true; s.axis < p.objectives || h.outside[s.axis] == 0 {
				delete(open, s.axis)
			}
		}
		widest = max(widest, len(open))
	}
	return widest <= fewRows || p.Paths() <= fewPaths
}

// Paths returns the number of ways through the layers, feasible or not. It may be infinite.
func (p *Problem) Paths() float64 {
	paths := 1.0
	for _, l := range p.layers {
		paths *= float64(max(1, len(l.options)))
	}
	return paths
}

const (
	// tellingSize is the size of a set from which its growth says something about the layers to come.
	tellingSize = 1 << 14
	// excess is how many times the memory a forecast must come to, since forecasts run high.
	excess = 8
)

// Hopeless reports whether the sets are set to outgrow the memory by far. They grow about as a power
// of the number of layers, and the exponent is taken from the last quarter of those passed.
func (s *Search) Hopeless() bool {
	for _, h := range s.halves {
		passed := len(h.trail)
		before := passed * 3 / 4
		if h.set.len() < tellingSize || before == 0 {
			return false
		}
		now := float64(h.set.len())
		exponent := max(0, math.Log(now/float64(len(h.trail[before-1])))/math.Log(float64(passed)/float64(before)))
		layers := float64(passed + len(s.open)/2)
		size := now * math.Pow(layers/float64(passed), exponent)
		// The last layer is sifted while the origins of all are kept.
		if size*(2*float64(labelBytes(h.set.width))+8*layers/(exponent+1)) < excess*float64(s.memory) {
			return false
		}
	}
	return true
}
