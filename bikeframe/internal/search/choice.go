package search

// A fork that has to pass on ρ good frames gives x of its frames to the favoured way and z to the
// other, with yields f and o: f·x + o·z ≥ ρ. By Rule 1, z is the least that does it, so a division
// is known by x alone. This file thins out the values of x and bounds whole spans of them. Where
// the other way is an envelope, z and its cost are lower bounds, and the next fork settles them.

// choice is a fork together with what it has to pass on.
type choice struct {
	*plant
	*fork
	need amount
	// enough is the least x with which the other ways have nothing to add, and most the greatest x
	// to be tried.
	enough, most int64
	// thinned says that Rule 2 applies.
	thinned bool
}

// span stands for the divisions with from ≤ x ≤ to.
type span struct {
	from, to int64
}

// choose prepares the divisions of f that pass on need.
func (p *plant) choose(f *fork, need amount) choice {
	c := choice{plant: p, fork: f, need: need, thinned: f.ordered}
	c.enough = max(f.favoured.least(), need.minus(f.otherwise).ceil(f.favoured.Yield))
	c.most = c.enough
	return c
}

// rest returns the least z for x.
func (c *choice) rest(x int64) int64 {
	if c.other == nil {
		return 0
	}
	return max(c.other.least(), c.need.minus(c.favoured.output(x)).ceil(c.other.Yield))
}

func (f *fork) output(x, z int64) amount {
	if z == 0 {
		return f.favoured.output(x)
	}
	return f.favoured.output(x).plus(f.other.output(z))
}

// spans appends spans that together hold all divisions. It begins with the two that leave one
// way as idle as it may be, and with rough set it stops there.
func (c *choice) spans(list []span, rough bool) []span {
	least := c.favoured.least()
	if c.other == nil {
		least = c.enough
	}
	if c.enough <= c.most {
		list = append(list, span{c.enough, c.enough})
	}
	if least < c.enough && least <= c.most {
		list = append(list, span{least, least})
	}
	if rough {
		return list
	}
	return c.trimmed(c.trimmed(list, least+1, min(c.enough-1, c.most)), c.enough+1, c.most)
}

// trimmed appends the span from from to to, less the divisions at its start that Rule 2 excludes.
func (c *choice) trimmed(list []span, from, to int64) []span {
	if from > to {
		return list
	}
	from = c.next(from)
	if from > to {
		return list
	}
	return append(list, span{from, to})
}

// next returns the least value from x on that Rule 2 does not exclude.
//
// Moving a frame to the favoured way costs nothing for the frame itself, leaves the earlier steps
// as they are, and takes no more batches or units of the other way. So it is possible, and the
// division is not canonical, unless the favoured way has just filled a batch or a unit, the other
// way has no frame to give, or the favoured way scraps more and the surplus does not cover that.
func (c *choice) next(x int64) int64 {
	if !c.thinned || x >= c.enough {
		return x
	}
	next := min(c.enough, c.batches(x)*c.BatchSize, c.favoured.handles(c.favoured.units(x)))
	if c.favoured.Yield < c.other.Yield {
		z := c.rest(x)
		moves := c.output(x, z).minus(c.need).floor(c.other.Yield - c.favoured.Yield)
		next = min(next, x+min(moves, z-c.other.least()))
	}
	return next
}

// split appends one division of s and the spans on either side of it. It cuts where a unit, or
// else a batch, is just full: such divisions tend to be good, and bounds between them are tight.
func (c *choice) split(list []span, s span) []span {
	middle := s.from + (s.to-s.from+1)/2
	units, batches := c.favoured.units(middle), c.batches(middle)
	cut := s.from
	for _, x := range [...]int64{
		c.favoured.handles(units), c.favoured.handles(units - 1),
		batches * c.BatchSize, (batches - 1) * c.BatchSize, c.next(middle),
	} {
		if s.from <= x && x <= s.to {
			cut = x
			break
		}
	}
	return c.trimmed(c.trimmed(append(list, span{cut, cut}), cut+1, s.to), s.from, cut-1)
}

// charge adds to sum what a division costs.
func (c *choice) charge(sum vector, x, z int64) {
	c.favoured.charge(sum, c.work(c.favoured, x))
	if z > 0 {
		c.other.charge(sum, c.work(c.other, z))
	}
}

// floor adds to sum a lower bound on what the divisions of s cost, and returns the fewest frames
// that any of them takes in. For a single division both are exact.
//
// Each of them has x ≥ from and z ≥ rest(to), and pays for those. Each takes in at least the
// fewest frames, in at least as many batches as these fill, and what is not yet paid for costs at
// least the lower of the two rates. The intake x + rest(x) is least at an end: up to enough, one
// more x lowers the rest by at least 1 if the favoured way has the greater yield, and by at most 1
// if not; from enough on it lowers nothing.
func (c *choice) floor(sum vector, s span) (intake int64) {
	x, z := s.from, c.rest(s.to)
	c.charge(sum, x, z)
	if s.from == s.to || c.other == nil {
		return x + z
	}
	leanest := s.from
	if c.favoured.Yield >= c.other.Yield {
		alone := c.enough
		if c.further != nil { // an envelope does not know which of its ways are required
			alone = c.need.ceil(c.favoured.Yield)
		}
		leanest = min(max(alone, s.from), s.to)
	}
	intake = leanest + c.rest(leanest)
	frames, batches := intake-x-z, max(0, c.batches(intake)-c.batches(x)-c.batches(z))
	for i := range sum {
		sum[i] += frames*min(c.favoured.PerFrame[i], c.other.PerFrame[i]) +
			batches*min(c.favoured.PerBatch[i], c.other.PerBatch[i])
	}
	return intake
}
