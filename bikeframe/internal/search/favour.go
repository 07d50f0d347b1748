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
// target, they move only to the earlier arc, so the moves come to an end.

// preference says that frames move from the worse arc to the better, so many at a time.
type preference struct {
	better, worse int
	frames        int64
}

func (n *network) preferences(targets []target) (list []preference) {
	if n.Undivided {
		return nil
	}
	for _, t := range n.tiers {
		for a := t.from; a < t.to; a++ {
			for b := t.from; b < t.to; b++ {
				if a == b || n.arcs[a].Yield < n.arcs[b].Yield {
					continue
				}
				for batches, frames := range [...]int64{1, n.BatchSize} {
					work := Work{Frames: frames, Batches: int64(batches)}
					if p := (preference{a, b, frames}); (batches == 1 || n.BatchSize > 1) && n.gains(p, work, targets) {
						list = append(list, p)
					}
				}
			}
		}
	}
	return list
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
func (n *network) full(p preference, x int64) int64 {
	way := n.arcs[p.better]
	edge := max(x, min(way.handles(way.units(x)), way.Most.Frames)-p.frames+1)
	if p.frames < n.BatchSize {
		return min(edge, n.batches(x)*n.BatchSize)
	}
	return edge
}

// fullBefore returns the greatest such number up to x, or a negative one.
func (n *network) fullBefore(p preference, x int64) int64 {
	if n.full(p, x) == x {
		return x
	}
	way, edge := n.arcs[p.better], int64(-1)
	if units := way.units(x); units > 0 {
		edge = way.handles(units - 1)
	}
	if p.frames < n.BatchSize {
		return max(edge, x/n.BatchSize*n.BatchSize)
	}
	return edge
}

// prefer tightens a scope by some preferences.
func (n *network) prefer(s *scope, list []preference) {
	for _, p := range list {
		a, b := p.better, p.worse
		switch most := n.arcs[b].least() + p.frames - 1; {
		case s.high[b] <= most || s.low[a] > s.high[a]:
		case s.low[b] > most:
			s.low[a], s.high[a] = n.full(p, s.low[a]), n.fullBefore(p, s.high[a])
		case n.full(p, s.low[a]) > s.high[a]:
			s.high[b] = most
		}
	}
}
