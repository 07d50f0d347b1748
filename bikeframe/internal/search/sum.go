package search

import "slices"

// The plans of two groups of lines combine freely, so their front is the nondominated part of all
// sums a+b, over the ways to share the frames between the groups. Few of those sums are formed.
// Both sets are trees of clusters, and the ideal points of two clusters add up to a lower bound on
// all their sums. If that breaks a limit, or a sum already found covers it, the pair is done;
// otherwise the wider cluster is halved. Earlier passes, which stop at clusters of some size and
// try one sum for each pair, provide good sums to prune with from the start.

// grains are the sizes of cluster at which the passes stop.
var grains = [...]int32{256, 32, 6, 1}

// pairing is one way to share the frames: so many parts go to the first group.
type pairing struct {
	parts int32
	a, b  *blend
}

// origin names a sum by its pairing's parts and the places of its two points.
type origin struct {
	parts, a, b int32
}

// sums is a list of sums, of which later ones may dominate earlier ones.
type sums struct {
	points
	origins []origin
}

func (s *sums) append(other *sums) {
	s.values, s.origins = append(s.values, other.values...), append(s.origins, other.origins...)
}

// nondominated keeps the first of equal sums.
func (s *sums) nondominated() sums {
	best, places := s.points.nondominated()
	origins := make([]origin, len(places))
	for i, place := range places {
		origins[i] = s.origins[place]
	}
	return sums{best, origins}
}

// adder goes through the sums of one point from each of some sets, on one thread.
type adder struct {
	*programme
	// seen has the sums so far. They keep only their first entries, as many as slack has.
	seen  sieve
	slack vector
	grain int32
	// take is given each sum that is not covered, and says whether to go on. Its points are place(i).
	take func(sum vector) bool

	sets []*blend
	// at has a cluster of each set, and ideal is the sum of their ideal points and the base.
	at    []int32
	ideal vector
	// probe and eased are scratch space.
	probe, eased vector
	visits       int
}

// newAdder returns an adder for about so many sums, which mostly lie from low to high.
func (p *programme) newAdder(low, high vector, count int) *adder {
	return p.adderWith(newSieve(low, high, count), p.slack(low, high))
}

func (p *programme) adderWith(seen sieve, slack vector) *adder {
	return &adder{
		programme: p, seen: seen, slack: slack, grain: 1,
		ideal: make(vector, p.width), probe: make(vector, p.width), eased: make(vector, len(slack)),
	}
}

// see takes in the points of a front.
func (d *adder) see(front *points) {
	for v := range slices.Chunk(front.values, front.width) {
		d.seen.add(v)
	}
}

// neighbourly returns a front in the order that suits its sieve: for bitmaps, with neighbours together.
func (p *programme) neighbourly(front *points) *points {
	if front.width <= gridWidth || len(front.values) == 0 {
		return front
	}
	t, ordered := newTree(front, p.units), &points{front.width, make([]int64, 0, len(front.values))}
	for id, c := range t.clusters {
		if c.size == 1 {
			ordered.values = append(ordered.values, t.ideals.at(id)...)
		}
	}
	return ordered
}

// begin goes to the roots of some sets, whose sums are to have base added if that is not nil.
func (d *adder) begin(base vector, sets ...*blend) {
	d.sets, d.at = append(d.sets[:0], sets...), d.at[:0]
	clear(d.ideal)
	copy(d.ideal, base)
	for _, set := range sets {
		d.at = append(d.at, 0)
		add(d.ideal, d.ideal, set.tree.ideals.at(0))
	}
}

// moveTo goes to another cluster of set i.
func (d *adder) moveTo(i int, cluster int32) {
	ideals := &d.sets[i].tree.ideals
	from, to := ideals.at(int(d.at[i])), ideals.at(int(cluster))
	for k := range d.ideal {
		d.ideal[k] += to[k] - from[k]
	}
	d.at[i] = cluster
}

// place returns the place in set i of the point that stands for its cluster.
func (d *adder) place(i int) int32 { return d.sets[i].tree.clusters[d.at[i]].sample }

// visit goes through the sums of the present clusters, and reports whether it came to the end.
func (d *adder) visit() bool {
	d.visits++
	if d.visits%haltInterval == 0 && d.halted() {
		return false
	}
	if !d.wants(d.ideal) {
		return true
	}
	widest, extent := -1, float32(0)
	for i, set := range d.sets {
		if c := &set.tree.clusters[d.at[i]]; c.size > d.grain && c.extent > extent {
			widest, extent = i, c.extent
		}
	}
	if widest < 0 {
		return d.try()
	}
	whole := d.at[widest]
	d.moveTo(widest, whole+1)
	through := d.visit()
	if through {
		d.moveTo(widest, d.sets[widest].tree.clusters[whole].second)
		through = d.visit()
	}
	d.moveTo(widest, whole)
	return through
}

// wants reports whether a sum is within the limits and not covered.
func (d *adder) wants(sum vector) bool {
	if d.limited && !atMost(sum, d.ceiling) {
		return false
	}
	kept := sum[:len(d.slack)]
	if d.resolution > 0 {
		kept = d.eased
		add(kept, sum, d.slack)
	}
	return !d.seen.covers(kept)
}

// try takes the sum of the points that stand for the present clusters, if it is wanted.
func (d *adder) try() bool {
	copy(d.probe, d.ideal)
	if d.grain > 1 {
		for i, set := range d.sets {
			ideal := set.tree.ideals.at(int(d.at[i]))
			for k, value := range set.at(int(d.place(i))) {
				d.probe[k] += value - ideal[k]
			}
		}
		if !d.wants(d.probe) {
			return true
		}
	}
	return d.take(d.probe[:len(d.slack)])
}

// pairer collects the sums of pairings.
type pairer struct {
	*adder
	found sums
	// given is the parts of the present pairing, and tidyAt the length at which found is next thinned out.
	given  int32
	tidyAt int
}

// newPairer returns a pairer that keeps so many entries of each sum.
func (p *programme) newPairer(pairings []pairing, width int) *pairer {
	corner, count := make(vector, p.width), 0
	var low, high vector
	for _, pair := range pairings {
		add(corner, pair.a.tree.ideals.at(0), pair.b.tree.ideals.at(0))
		if low == nil {
			low, high = slices.Clone(corner), slices.Clone(corner)
		}
		widen(low, high, corner)
		add(corner, pair.a.tree.high, pair.b.tree.high)
		widen(low, high, corner)
		count += 8 * (pair.a.len() + pair.b.len())
	}
	p.trim(low, high)
	d := &pairer{adder: p.newAdder(low[:width], high[:width], count), tidyAt: 1 << 16}
	d.found.width, d.take = width, d.keep
	return d
}

func (d *pairer) collect(part piece, grain int32) {
	d.given, d.grain = part.parts, grain
	d.begin(nil, part.a, part.b)
	d.moveTo(0, part.cluster)
	d.visit()
}

func (d *pairer) keep(sum vector) bool {
	d.seen.add(sum)
	d.found.values = append(d.found.values, sum...)
	d.found.origins = append(d.found.origins, origin{d.given, d.place(0), d.place(1)})
	if len(d.found.origins) < d.tidyAt {
		return true
	}
	d.found = d.found.nondominated()
	d.tidyAt = max(d.tidyAt, 3*len(d.found.origins))
	return !d.haltedAt(len(d.found.origins))
}

// sum returns the front of all pairings, on one thread.
func (p *programme) sum(pairings []pairing) sums {
	if len(pairings) == 0 {
		return sums{points: points{width: p.width}}
	}
	d := p.newPairer(pairings, p.width)
	for _, grain := range grains {
		if _, scans := d.seen.(*bitmaps); scans && len(d.found.origins) > 0 {
			front := d.found.nondominated()
			d = p.newPairer(pairings, p.width)
			d.found = front
			d.see(p.neighbourly(&front.points))
		}
		for _, pair := range pairings {
			d.collect(piece{pairing: pair}, grain)
		}
	}
	return d.found.nondominated()
}

// piece is a share of a sum: a cluster of the first set of a pairing, with all of the second.
type piece struct {
	pairing
	cluster int32
}

// piecesOf cuts the first set of each pairing into clusters of at most so many points.
func piecesOf(pairings []pairing, size int32) (pieces []piece) {
	for _, pair := range pairings {
		for id := int32(0); int(id) < len(pair.a.tree.clusters); id++ {
			if c := pair.a.tree.clusters[id]; c.size <= size {
				pieces = append(pieces, piece{pair, id})
				id += 2 * (c.size - 1) // the clusters within it
			}
		}
	}
	return pieces
}

// lastSum returns the front of all pairings in the objectives alone, or what it has when halted.
//
// The plan for a point is the first that one thread would meet: a piece is only pruned by its own
// sums and those of earlier pieces, and the results are merged in order.
func (p *programme) lastSum(pairings []pairing) sums {
	known := sums{points: points{width: p.Objectives}}
	if len(pairings) == 0 {
		return known
	}
	pieces := piecesOf(pairings, 2*grains[0])
	for _, grain := range grains {
		adders, results := make([]*pairer, p.Threads), make([]sums, len(pieces))
		seeds := p.neighbourly(&known.points)
		p.each(len(pieces), func(thread, i int) {
			if adders[thread] == nil {
				adders[thread] = p.newPairer(pairings, p.Objectives)
				adders[thread].see(seeds)
			}
			d := adders[thread]
			d.found = sums{points: points{width: p.Objectives}}
			d.collect(pieces[i], grain)
			results[i] = d.found
		})
		for i := range results {
			known.append(&results[i])
		}
		known = known.nondominated()
		p.advance(len(known.origins))
	}
	return known
}
