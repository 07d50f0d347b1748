package search

import "slices"

// A mix says how many whole frames each line but the final one delivers: q for an output from q
// up to, but short of, q+1. The final line makes up the exact remainder. Mixes are searched by
// halving boxes. In a box, line j delivers at least from[j] and the final line more than
// demand − Σ(to[j]+1), and a line never gets cheaper by delivering more, so the bound sets of
// those amounts hold for the whole box.
//
// With a mix step, q counts those steps instead, and no fraction counts.

// box holds the mixes from from to to.
type box struct {
	from, to []int64
}

// mixes returns the box of all mixes, and the greatest number that a mix can add up to.
//
// Under Rule 1 either the output is short of demand+1, or no last step can spare a frame for
// another reason: it has only the frames that are required of it, at most one for each way, or its
// line would deliver less than its least, and so is short of one frame more than that.
func (p *plant) mixes(wasteful bool) (all box, most int64) {
	for _, s := range p.last {
		most += max(s.due.ceil(p.Scale), int64(len(s.ways)))
	}
	most = max(most, p.Demand)
	switch {
	case p.MixStep > 0:
		most = (p.Demand - p.last[len(p.last)-1].least) / p.MixStep
	case wasteful:
		most = plenty
	}
	for _, s := range p.last[:len(p.last)-1] {
		var output amount
		for _, way := range s.ways {
			output = output.plus(way.output(way.Most.Frames))
		}
		all.from = append(all.from, s.least/p.mixStep())
		all.to = append(all.to, min(most, output.floor(p.Scale)/p.mixStep()))
	}
	return all, most
}

func sum(numbers []int64) (total int64) {
	for _, n := range numbers {
		total += n
	}
	return total
}

// within returns the part of b that holds its mixes of at most so many frames, and false if there are none.
func (b box) within(most int64) (box, bool) {
	room := most - sum(b.from)
	to := slices.Clone(b.to)
	for j := range to {
		to[j] = min(to[j], b.from[j]+room)
		if to[j] < b.from[j] {
			return box{}, false
		}
	}
	return box{b.from, to}, true
}

// halves cuts b across its longest side, and returns nothing for a single mix.
func (b box) halves() []box {
	side, length := 0, int64(0)
	for j := range b.from {
		if b.to[j]-b.from[j] > length {
			side, length = j, b.to[j]-b.from[j]
		}
	}
	if length == 0 {
		return nil
	}
	return b.cut(side, b.from[side]+length/2)
}

// parts is halves, but first sets apart the mixes in which a line delivers nothing and so buys nothing.
func (b box) parts() []box {
	for j, from := range b.from {
		if from == 0 && b.to[j] > 0 {
			return b.cut(j, 0)
		}
	}
	return b.halves()
}

// cut returns the mixes of b in which a line has at most so much, and the others.
func (b box) cut(line int, most int64) []box {
	lower, upper := box{b.from, slices.Clone(b.to)}, box{slices.Clone(b.from), b.to}
	lower.to[line], upper.from[line] = most, most+1
	return []box{lower, upper}
}

// remainder returns how many frames the final line delivers at least, for any mix in b.
func (p *plant) remainder(b box) int64 {
	remainder := p.Demand - sum(b.to)*p.mixStep()
	if p.MixStep == 0 {
		remainder -= int64(len(b.to))
	}
	return max(p.last[len(b.to)].least, remainder)
}

// each visits the mixes of b that add up to at most most, but none in a box that is not promising.
func (b box) each(most int64, cut func(box) []box, promising func(box) bool, visit func(mix []int64)) {
	b, ok := b.within(most)
	if !ok || !promising(b) {
		return
	}
	halves := cut(b)
	for _, half := range halves {
		half.each(most, cut, promising, visit)
	}
	if halves == nil {
		visit(b.from)
	}
}

// search walks the plans whose mix lies in b and adds up to at most most.
func (w *walker) search(b box, most int64) {
	// The turns of this loop are boxes, and a bookmark has the corners of one.
	first := w.resumes(2 * len(b.from))
	halted := false
	b.each(most, box.halves, func(b box) bool {
		if halted || first != nil && (!atMost(b.from, first) || !atMost(first[len(b.from):], b.to)) {
			return false
		}
		for j, from := range b.from {
			w.pending[j] = w.bound(w.last[j], from*w.mixStep(), w.Limits[0])
		}
		w.pending[len(b.from)] = w.bound(w.last[len(b.from)], w.remainder(b), w.Limits[0])
		promising := w.promising(w.sums[0])
		if first != nil && !slices.Equal(slices.Concat(b.from, b.to), first) {
			return true // on the way down to it
		}
		if first = nil; !promising {
			halted = w.haltsIn(b)
		}
		return promising
	}, func(mix []int64) {
		copy(w.mix, mix)
		w.decide(0)
		halted = w.haltsIn(box{mix, mix})
	})
}

// taskDepth is how often the box of all mixes is halved into tasks.
const taskDepth = 8

// tasks returns boxes that together hold all mixes, in an order that spreads early plans over the
// whole front: each material alone, then one mix of each box, then the boxes, from coarse to fine.
func (p *plant) tasks() (tasks []box, most int64) {
	all, most := p.mixes(false)
	boxes := []box{all}
	for range taskDepth {
		var lower, upper []box
		for _, b := range boxes {
			b, ok := b.within(most)
			if halves := b.halves(); halves != nil {
				lower, upper = append(lower, halves[0]), append(upper, halves[1])
			} else if ok {
				lower = append(lower, b)
			}
		}
		boxes = append(lower, upper...) //nolint:gocritic // the halves replace the boxes
	}
	for j := range all.from {
		alone := slices.Clone(all.from)
		alone[j] = max(alone[j], min(all.to[j], p.Demand/p.mixStep()-sum(all.from)+alone[j]))
		tasks = append(tasks, box{alone, alone})
	}
	for _, b := range boxes {
		if b.halves() != nil {
			tasks = append(tasks, box{b.from, b.from})
		}
	}
	return append(tasks, boxes...), most
}
