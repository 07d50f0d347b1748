package search

// Rule 2 holds for a hunt with its targets in place of the objectives. Let one way of a step scrap no
// more than another.
//
//	If a frame costs no more on it in any target, then the other has only what is required of it,
//	or else it has no room for a frame in its batches and units.
//
//	If a full batch costs no more on it in any target, then the other has less than a batch beyond
//	what is required of it, or else it has no room for a batch in its units.
//
// Otherwise frames could move, and the plan would meet the targets no worse. Where that changes no
// target, they move only to the earlier arc, so the moves come to an end. Batches and units that count
// in no target always have room.

// preference says that frames move from the worse arc to the better, so many at a time.
type preference struct {
	better, worse int
	frames        int64
}

// favours are the preferences of a hunt, with what else its targets make of the arcs.
type favours struct {
	*network
	list []preference
	// from[a] has the preferences with a as the better arc.
	from [][]preference
	// cheaper[a] has the later arcs of its step on which a frame costs no more in any target.
	cheaper [][]int
	// charged has a 1 for the batches and the units of an arc that count in some target.
	charged []Work
}

func (n *network) favours(targets []target) *favours {
	f := &favours{network: n, from: make([][]preference, len(n.arcs)), cheaper: make([][]int, len(n.arcs))}
	for _, way := range n.arcs {
		counts := func(v vector) (count int64) {
			for _, t := range targets {
				count = max(count, min(1, t.of(v).floor(1)))
			}
			return count
		}
		f.charged = append(f.charged, Work{Batches: counts(way.PerBatch), Units: counts(way.PerUnit)})
	}
	for i := 0; i < len(n.tiers) && !n.Undivided; i++ {
		for a := n.tiers[i].from; a < n.tiers[i].to; a++ {
			for b := n.tiers[i].from; b < n.tiers[i].to; b++ {
				f.compare(a, b, targets)
			}
			f.list = append(f.list, f.from[a]...)
		}
	}
	return f
}

func (f *favours) compare(a, b int, targets []target) {
	if a < b && f.gains(preference{b, a, 1}, Work{Frames: 1}, targets) {
		f.cheaper[a] = append(f.cheaper[a], b)
	}
	if a == b || f.arcs[a].Yield < f.arcs[b].Yield {
		return
	}
	if p := (preference{a, b, f.BatchSize}); f.gains(p, Work{Frames: f.BatchSize, Batches: 1}, targets) {
		f.from[a] = append(f.from[a], p)
	}
	if p := (preference{a, b, 1}); f.BatchSize > 1 && f.gains(p, Work{Frames: 1}, targets) {
		f.from[a] = append(f.from[a], p)
	}
}

// gains reports whether some work is to be moved as a preference says.
func (n *network) gains(p preference, work Work, targets []target) bool {
	better, worse, gains := make(vector, n.width), make(vector, n.width), p.better < p.worse
	n.arcs[p.better].charge(better, work)
	n.arcs[p.worse].charge(worse, work)
	for _, t := range targets {
		a, b := t.of(better), t.of(worse)
		if b.less(a) {
			return false
		}
		gains = gains || a.less(b)
	}
	return gains
}

// full returns the least number from x on with which the better arc has no room for a move.
func (f *favours) full(p preference, x int64) int64 {
	way, charged := f.arcs[p.better], f.charged[p.better]
	edge := way.Most.Frames
	if charged.Units > 0 {
		edge = min(edge, way.handles(way.units(x)))
	}
	if edge = max(x, edge-p.frames+1); p.frames < f.BatchSize && charged.Batches > 0 {
		return min(edge, f.batches(x)*f.BatchSize)
	}
	return edge
}

// fullBefore returns the greatest such number up to x, or a negative one.
func (f *favours) fullBefore(p preference, x int64) int64 {
	if f.full(p, x) == x {
		return x
	}
	way, charged, edge := f.arcs[p.better], f.charged[p.better], int64(-1)
	if units := way.units(x); units > 0 && charged.Units > 0 {
		edge = way.handles(units - 1)
	}
	if p.frames < f.BatchSize && charged.Batches > 0 {
		return max(edge, x/f.BatchSize*f.BatchSize)
	}
	return edge
}

// apply tightens a scope by the preferences.
func (f *favours) apply(s *scope) {
	for _, p := range f.list {
		a, b := p.better, p.worse
		switch most := f.arcs[b].least() + p.frames - 1; {
		case s.high[b] <= most || s.low[a] > s.high[a]:
		case s.low[b] > most:
			s.low[a], s.high[a] = f.full(p, s.low[a]), f.fullBefore(p, s.high[a])
		case f.full(p, s.low[a]) > s.high[a]:
			s.high[b] = most
		}
	}
}
