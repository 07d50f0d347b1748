package search

import "math"

// cut halves a scope. Up says that the upper half is searched first.
type cut struct {
	up bool
	// An arc has at most so many frames in the lower half, and more in the upper one.
	arc    int
	frames int64
	// If the arc is negative, the credit of a line is at most so much in the lower half, and more in the other.
	line   int
	credit amount
}

func (c cut) apply(s *scope, up bool) {
	switch {
	case c.arc >= 0 && up:
		s.low[c.arc] = max(s.low[c.arc], c.frames+1)
	case c.arc >= 0:
		s.high[c.arc] = min(s.high[c.arc], c.frames)
	case up:
		s.from[c.line] = s.from[c.line].atLeast(c.credit.plus(amount{low: 1}))
	default:
		s.to[c.line] = s.to[c.line].atMost(c.credit)
	}
}

// choose returns a cut of a scope with more than one plan, such that both halves are smaller.
func (h *hunter) choose(s *scope, room float64) cut {
	if c, ok := h.betweenSteps(s); ok {
		return c
	}
	weights := h.urgency(s, room)
	best, widest, fraction := cut{}, -1.0, -1.0
	consider := func(k int, frames int64, up bool, gap float64) {
		if gap > widest && s.low[k] <= frames && frames < s.high[k] {
			best, widest = cut{up: up, arc: k, frames: frames}, gap
		}
	}
	for i, t := range h.tiers {
		for k := t.from; k < t.to; k++ {
			low, high := s.low[k], s.high[k]
			consider(k, low+(high-low)/2, false, 0)
			if h.above[k].frame < nearlyWhole {
				continue
			}
			way, price, gap, x := h.arcs[k], h.priceOf(k, weights), h.gaps[k], h.ceiling(s, k)
			if gap.unit > nearlyWhole {
				consider(k, way.handles(way.units(x)-1), gap.unit < 0.5, gap.unit*price.unit)
			}
			if gap.batch > nearlyWhole {
				consider(k, (h.batches(x)-1)*h.BatchSize, gap.batch < 0.5, gap.batch*price.batch)
			}
			if gap.frame > nearlyWhole {
				// A cut near an end would only move the fraction on by a frame.
				at := min(max(x-1, low+(high-low)/4), high-1-(high-low)/4)
				worth := math.Abs(h.multipliers[i])/room + price.frame
				consider(k, at, at < x-1 || at == x-1 && gap.frame < 0.5, gap.frame*worth)
				fraction = max(fraction, gap.frame*worth)
			}
			if h.Undivided && low == 0 && k != h.busiest(s, t) {
				consider(k, 0, false, unbounded*h.above[k].frame)
			}
		}
	}
	// Where only fractions of frames are left, a sweep is at its best with a narrow mix.
	for j, width := 0, 4.0; j < len(s.from) && fraction == widest; j++ {
		if own := s.to[j].beyond(s.from[j], h.Scale); own > width {
			best, width = cut{up: 2*h.above[len(h.arcs)+j].frame > own, arc: -1, line: j}, own
			best.credit = s.from[j].plus(h.frames(int64(own / 2)))
		}
	}
	return best
}

// betweenSteps returns the cut at a credit that the relaxation puts between two mix steps, if it does.
func (h *hunter) betweenSteps(s *scope) (cut, bool) {
	for j := 0; j < len(s.from) && h.MixStep > 0; j++ {
		steps, part := math.Modf(h.above[len(h.arcs)+j].frame / float64(h.MixStep))
		credit := s.from[j].plus(h.frames(int64(steps) * h.MixStep))
		if min(part, 1-part) > nearlyWhole && credit.less(s.to[j]) {
			return cut{up: part > 0.5, arc: -1, line: j, credit: credit}, true
		}
	}
	return cut{}, false
}

// ceiling returns the frames of an arc in the relaxation's solution, rounded up.
func (h *hunter) ceiling(s *scope, k int) int64 {
	return s.low[k] + int64(math.Ceil(h.above[k].frame-nearlyWhole))
}

// urgency sets the gaps, which are what the relaxation's solution leaves unpaid. It returns how much
// a gap matters in each target: as a share of the room, or of what the target has to spare.
func (h *hunter) urgency(s *scope, room float64) []float64 {
	weights := h.scratch[h.flows:]
	clear(weights)
	for k, way := range h.arcs {
		above := h.above[k]
		if above.frame < nearlyWhole {
			continue
		}
		low, work := h.work(way, s.low[k]), h.work(way, h.ceiling(s, k))
		gap := rates{
			float64(work.Frames-low.Frames) - above.frame, float64(work.Batches-low.Batches) - above.batch,
			float64(work.Units-low.Units) - above.unit,
		}
		h.gaps[k] = gap
		for i, c := range h.costs[k*len(weights):][:len(weights)] {
			weights[i] += gap.frame*c.frame + gap.batch*c.batch + gap.unit*c.unit
		}
	}
	for i, unpaid := range weights {
		spare := h.above[h.slacks+h.flows+i].frame - h.depth*h.gives[i]
		weights[i] = max(h.multipliers[h.flows+i]/room, 1/max(spare, unpaid, h.noise))
	}
	return weights
}
