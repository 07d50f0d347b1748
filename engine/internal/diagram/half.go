package diagram

import (
	"context"
	"math"
	"slices"
)

// half is the part of the diagram that has been passed from one end.
type half struct {
	problem *Problem
	// axes are those of the labels: the objectives, then the rows that reach beyond this half.
	axes []int
	set  *labels
	// least and most bound what the layers outside can add to each axis, and outside counts those
	// that add anything.
	least, most []int64
	outside     []int
	// trail holds the origins of the labels after each of the layers.
	layers []*layer
	trail  [][]int64
}

func newHalf(p *Problem) *half {
	h := &half{problem: p, set: newLabels(p.objectives, 1), outside: make([]int, len(p.axes))}
	h.least, h.most = make([]int64, len(p.axes)), make([]int64, len(p.axes))
	for _, l := range p.layers {
		h.count(l, 1)
	}
	for a := range p.objectives {
		h.axes = append(h.axes, a)
	}
	for a, axis := range p.axes {
		if h.least[a] > axis.limit {
			return h
		}
	}
	h.set.add(make([]int64, p.objectives), 0)
	return h
}

// count enters a layer as outside, or with a sign of -1 as no longer so.
func (h *half) count(l *layer, sign int) {
	for _, s := range l.spans {
		h.least[s.axis] += int64(sign) * s.least
		h.most[s.axis] += int64(sign) * s.most
		h.outside[s.axis] += sign
	}
}

// passage says what a layer does to one axis of the labels.
type passage struct {
	axis int
	// from is the axis's place in the old labels, or -1.
	from int
	// A value above ceiling breaks the limit whatever follows, and none up to floor can break it.
	floor, ceiling int64
}

// passages enters the layer and returns the axes of the new labels, followed by the rows that end here.
func (h *half) passages(l *layer) (all []passage, width int) {
	h.count(l, -1)
	axes := slices.Clone(h.axes)
	for _, s := range l.spans {
		axes = append(axes, s.axis)
	}
	slices.Sort(axes)
	var ending []passage
	for _, a := range slices.Compact(axes) {
		limit := h.problem.axes[a].limit
		p := passage{axis: a, from: slices.Index(h.axes, a), floor: limit - h.most[a], ceiling: limit - h.least[a]}
		switch {
		case a < h.problem.objectives:
			p.floor = math.MinInt64
			all = append(all, p)
		case h.outside[a] > 0:
			all = append(all, p)
		default:
			ending = append(ending, p)
		}
	}
	return append(all, ending...), len(all)
}

// need estimates the memory that passing the layer takes.
func (h *half) need(l *layer) int64 {
	return int64(h.set.len()) * int64(len(l.options)) * labelBytes(len(h.axes)+l.opens(h.axes))
}

// held returns the memory that the half keeps.
func (h *half) held() int64 {
	words := len(h.set.cells)
	for _, origins := range h.trail {
		words += len(origins)
	}
	return 8 * int64(words)
}

// pass takes every label through every option of the layer, and keeps the best.
func (h *half) pass(ctx context.Context, l *layer, threads int) {
	passages, width := h.passages(l)
	next, y := newLabels(width, h.set.len()*len(l.options)), make([]int64, len(passages))
	for o, option := range l.options {
		for n := range h.set.len() {
			if advance(y, h.set.at(n), option.adds, passages) {
				next.add(y[:width], int64(n*len(l.options)+o))
			}
		}
	}
	h.axes = h.axes[:0]
	for _, p := range passages[:width] {
		h.axes = append(h.axes, p.axis)
	}
	h.set = sift(ctx, next, h.problem.priorities(h.axes), threads)
	h.layers, h.trail = append(h.layers, l), append(h.trail, h.set.origin)
}

// advance sets y to the old label after an option, and reports whether it can still keep the limits.
func advance(y, old, adds []int64, passages []passage) bool {
	for d := range passages {
		p := &passages[d]
		v := adds[p.axis]
		if p.from >= 0 {
			v += old[p.from]
		}
		if v > p.ceiling {
			return false
		}
		y[d] = max(v, p.floor)
	}
	return true
}

// trace adds to x the options that led to the label of the given index.
func (h *half) trace(label int64, x []int64) {
	for n, l := range slices.Backward(h.layers) {
		origin, count := h.trail[n][label], int64(len(l.options))
		option := l.options[origin%count]
		x[option.column] += option.amount
		label = origin / count
	}
}

// numbered returns the labels with their own indices as origins.
func (h *half) numbered() *labels {
	set := &labels{width: h.set.width, cells: h.set.cells, origin: make([]int64, h.set.len())}
	for n := range set.origin {
		set.origin[n] = int64(n)
	}
	return set
}
