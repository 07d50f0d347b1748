package mip

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	// relativeGap is the least improvement that floats can see where values are not whole numbers.
	relativeGap = 1e-9
	// sumRounding bounds the error of a weighted sum, relative to its terms.
	sumRounding = 0x1p-46
)

// goal is a request's weighted sum with the best solution so far.
type goal struct {
	program *program.Program
	request solver.Request
	// scale is the power of two that brings the sum's largest coefficient near 1. The tableau's
	// objective and the cutoff are the sum times scale.
	scale float64
	// whole means that the sum takes only whole values.
	whole bool
	// only is the one objective that has a weight, if that is positive, and otherwise -1.
	only int
	// cutoff is the largest value that is still of interest, rounded up.
	cutoff float64
	// near is the value above which floats cannot tell an improvement on best.
	near float64
	best *program.Candidate
	// settling is the cutoff that the request's gap allows, and settled is set once that has been used.
	settling float64
	settled  bool
}

func newGoal(p *program.Program, r solver.Request) *goal {
	g := &goal{program: p, request: r, whole: r.Exact == nil, only: -1, near: math.Inf(1), settling: math.Inf(1)}
	largest, size, weighted := 0.0, 0.0, 0
	for i, w := range r.Weights {
		if w == 0 {
			continue
		}
		o := &p.Objectives[i]
		g.whole = g.whole && o.Discrete && w == math.Trunc(w)
		largest = max(largest, math.Abs(w)*o.Largest)
		weighted++
		if w > 0 && r.Upper != nil {
			g.cutoff, size = g.cutoff+w*r.Upper[i], size+math.Abs(w*r.Upper[i])
		} else {
			g.cutoff = math.Inf(1)
		}
		g.only = -1
		if weighted == 1 && w > 0 {
			g.only = i
		}
	}
	if size > program.MaxExact || !g.whole {
		g.cutoff += sumRounding * size
	}
	if r.Cutoff != nil {
		g.cutoff = min(g.cutoff, *r.Cutoff)
	}
	g.scale = inversePowerOfTwo(largest)
	if !g.whole || math.Abs(g.cutoff) > program.MaxExact {
		g.cutoff += relativeGap * max(largest, math.Abs(g.cutoff))
	}
	g.cutoff *= g.scale
	return g
}

// value returns the weighted sum at c, times scale.
func (g *goal) value(c *program.Candidate) float64 {
	sum := 0.0
	for i, w := range g.request.Weights {
		sum += w * c.Scaled[i].Float64()
	}
	return sum * g.scale
}

// offer takes a feasible solution, which becomes the best if it is within the bounds and the cutoff.
func (g *goal) offer(c *program.Candidate) {
	if g.request.Found != nil {
		g.request.Found(c)
	}
	value, size := g.value(c), 0.0
	for i, w := range g.request.Weights {
		size += math.Abs(w * c.Scaled[i].Float64())
	}
	if g.whole && size <= program.MaxExact {
		if value <= g.cutoff && g.request.Admits(g.program, c) {
			g.best, g.cutoff = c, value-g.scale
		}
		return
	}
	margin := sumRounding * size * g.scale
	if value-margin > g.cutoff || !g.request.Admits(g.program, c) || !g.improves(c) {
		return
	}
	g.best, g.cutoff = c, value+margin
	if !g.whole {
		g.near = value - margin - relativeGap*max(1, math.Abs(value))
		g.settling = g.cutoff - g.request.Gap*g.scale
	}
}

// strays reports whether c breaks a bound on a continuous objective by more than floats explain.
func (g *goal) strays(c *program.Candidate) bool {
	for i := range g.program.Objectives {
		o, value := &g.program.Objectives[i], c.Scaled[i].Float64()
		lower, upper := g.request.Bounds(i)
		if !o.Discrete && max(lower-value, value-upper) > relativeGap*max(o.Largest, math.Abs(value)) {
			return true
		}
	}
	return false
}

// settle gives up on solutions that are better than the best by no more than the request's gap.
func (g *goal) settle() {
	if g.request.Gap > 0 && g.settling < g.cutoff {
		g.cutoff, g.settled = g.settling, true
	}
}

func (g *goal) improves(c *program.Candidate) bool {
	return g.best == nil || g.request.Weighted(c.Scaled).Cmp(g.request.Weighted(g.best.Scaled)) < 0
}

// tie returns the bound above which floats have nothing more to find in a node.
func (g *goal) tie() float64 { return min(g.near, g.cutoff) }

// below returns what the exact weighted sum of a solution must be less than, to be of interest.
func (g *goal) below() model.Number {
	limit := model.Float(math.Nextafter(g.cutoff/g.scale, math.Inf(1)))
	if g.best == nil {
		return limit
	}
	return slices.MinFunc([]model.Number{limit, g.request.Weighted(g.best.Scaled)}, model.Number.Cmp)
}

// inversePowerOfTwo returns the power of two that brings x to between 1/2 and 1; scaling by it
// rounds nothing. For zero it returns 1.
func inversePowerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, -exponent)
}
