package search

// pieces are the columns of an arc that takes low frames, or else from least to high.
type pieces struct {
	low, least, high int64
	columns          []column
}

// ramp lies below a staircase. It has slope[i] up to ends[i].
type ramp struct {
	ends   [3]int64
	slopes [3]float64
}

// stairs count the batches or units of a way.
type stairs struct {
	// count is that for some frames, and edge the most frames for a count.
	count, edge func(int64) int64
	// tread is the frames for each. If that is no whole number, the edges fall short of its multiples.
	tread  float64
	uneven bool
}

// under returns the ramp that begins on the stairs at p.low and touches their edges from p.least on.
func (s stairs) under(p *pieces) ramp {
	base, first, last := s.count(p.low), s.count(p.least), s.count(p.high)
	r := ramp{ends: [3]int64{p.high, p.high, p.high}}
	if first < last {
		r.ends[0], r.ends[1] = s.edge(first), s.edge(last-1)
		if s.uneven {
			r.ends[0] = min(r.ends[0]+1, r.ends[1])
		}
		r.slopes[1], r.slopes[2] = 1/s.tread, 1/float64(p.high-r.ends[1])
	}
	if first > base {
		r.slopes[0] = float64(first-base) / float64(r.ends[0]-p.low)
	}
	return r
}

// envelope returns the columns of arc k, which belongs to tier i.
func (r *relaxation) envelope(s *scope, i, k int) []column {
	p, way, low, high := &r.pieces[k], r.arcs[k], s.low[k], s.high[k]
	least := low
	if r.Undivided && low == 0 && high > 0 {
		least = min(high, s.needs[i].ceil(way.Yield))
	}
	if p.low == low && p.least == least && p.high == high {
		return p.columns
	}
	*p = pieces{low, least, high, p.columns[:0]}
	filled := func(batches int64) int64 { return batches * r.BatchSize }
	batches := stairs{r.batches, filled, float64(r.BatchSize), false}.under(p)
	units := stairs{way.units, way.handles, way.capacity(), way.Capacity%way.CapacityScale != 0}.under(p)
	for at, b, u := low, 0, 0; at < high; {
		for batches.ends[b] <= at {
			b++
		}
		for units.ends[u] <= at {
			u++
		}
		end := min(batches.ends[b], units.ends[u])
		p.columns = append(p.columns, column{slope: slope{k, batches.slopes[b], units.slopes[u]}, length: float64(end - at)})
		at = end
	}
	return p.columns
}
