package search

import "slices"

// The undivided plans of one line for one quantity are built from the last step back. A partial
// plan has chosen ways for the later steps, and needs n frames from the earlier ones.
//
// Give the earlier steps the same ways for two needs n ≤ n′. Since no yield exceeds 1, each of them
// takes in at least n′−n frames more for n′, and no fewer batches or units. So with r for the sum of
// the least rates for a frame in the earlier steps, the completion for n′ costs at least (n′−n)·r
// more. A partial plan is therefore stored as its own cost plus n·r, which is a lower bound on all
// its completions, and:
//
//	If a partial plan needs no more frames than another and is stored with no greater sum, then each
//	completion of the other is matched by the same completion of it. The other can go.
//
// A way takes in more frames for a greater need, and charges equal needs alike. So it keeps a list
// in the order of need and then sum, the ways' lists can be merged in that order, and a partial
// plan has only to be compared with the sums before it.

// chain is a line as the dynamic programme sees it.
type chain struct {
	// steps have the ways that can do all of a step.
	steps [][]way
	// rates[s] is r for the steps before s, and batchRates[s] the same for a batch.
	rates, batchRates []vector
}

// way is a process with its coefficients in the entries that the programme keeps.
type way struct {
	*Process
	perFrame, perBatch, perUnit vector
}

// cost returns entry i of what some work costs.
func (w *way) cost(i int, work Work) int64 {
	return work.Frames*w.perFrame[i] + work.Batches*w.perBatch[i] + work.Units*w.perUnit[i]
}

// routes are the nondominated plans of a chain for one quantity.
type routes struct {
	points
	chain    *chain
	quantity int64
	// ways has, for one plan after the other, the way of each step.
	ways []int32
}

// stage holds the partial plans that have decided the same steps.
type stage struct {
	needs []int64
	sums  points
}

// link tells how a partial plan came from one of the stage before.
type link struct {
	parent, way int32
}

// router finds routes on one thread. It only holds memory for reuse.
type router struct {
	*programme
	current, next stage
	links         [][]link
}

// route returns the routes that deliver so many frames. If the programme halts, they mean nothing.
func (r *router) route(c *chain, quantity int64) *routes {
	result := &routes{chain: c, quantity: quantity, points: points{width: r.width}}
	if quantity == 0 {
		result.values = make(vector, r.width)
		return result
	}
	r.current.needs = append(r.current.needs[:0], quantity)
	r.current.sums = points{r.width, r.current.sums.values[:0]}
	for _, rate := range c.rates[len(c.steps)] {
		r.current.sums.values = append(r.current.sums.values, quantity*rate)
	}
	for len(r.links) < len(c.steps) {
		r.links = append(r.links, nil)
	}
	for s := len(c.steps) - 1; s >= 0; s-- {
		r.extend(c, s)
		r.current, r.next = r.next, r.current
		if len(r.current.needs) == 0 || r.haltedAt(len(r.current.needs)) {
			return result
		}
	}
	var places []int32
	result.points, places = r.current.sums.nondominated()
	result.ways = make([]int32, 0, len(places)*len(c.steps))
	for _, place := range places {
		for _, links := range r.links[:len(c.steps)] {
			result.ways, place = append(result.ways, links[place].way), links[place].parent
		}
	}
	return result
}

// cursor goes through the current stage with one way.
type cursor struct {
	way int32
	// at is the place of the partial plan that is being extended, which has the given need.
	at           int
	need, intake int64
	// shift is what the way adds for that need, and sum the result.
	shift, sum vector
}

// extend makes the next stage from the current one by deciding step s.
func (r *router) extend(c *chain, s int) {
	r.next.needs, r.next.sums = r.next.needs[:0], points{r.width, r.next.sums.values[:0]}
	links := r.links[s][:0]
	cursors, low, high := r.cursors(c, s)
	if len(cursors) == 0 {
		return
	}
	seen := newSieve(low, high, len(r.current.needs))
	slack, probe := r.slack(low, high), make(vector, r.width)
	for turn := 1; len(cursors) > 0 && (turn%haltInterval != 0 || !r.haltedAt(len(links))); turn++ {
		first := 0
		for i := 1; i < len(cursors); i++ {
			if cursors[i].precedes(cursors[first]) {
				first = i
			}
		}
		u := cursors[first]
		add(probe, u.sum, slack)
		if atMost(u.sum, r.ceiling) && !seen.covers(probe) {
			seen.add(u.sum)
			r.next.needs, r.next.sums.values = append(r.next.needs, u.intake), append(r.next.sums.values, u.sum...)
			links = append(links, link{int32(u.at), u.way})
		}
		if !r.move(u, c, s, u.at+1) {
			cursors = slices.Delete(cursors, first, first+1)
		}
	}
	r.links[s] = links
}

func (u *cursor) precedes(other *cursor) bool {
	if u.intake != other.intake {
		return u.intake < other.intake
	}
	return slices.Compare(u.sum, other.sum) < 0
}

// cursors starts a cursor for each way of step s, and returns a box that holds their sums.
func (r *router) cursors(c *chain, s int) (cursors []*cursor, low, high vector) {
	least, most := r.current.sums.box()
	corner := make(vector, r.width)
	for w := range c.steps[s] {
		u := &cursor{way: int32(w), shift: make(vector, r.width), sum: make(vector, r.width)}
		// A shift never falls as the need rises, since the way charges at least its share of r.
		r.move(u, c, s, len(r.current.needs)-1)
		add(corner, most, u.shift)
		if high == nil {
			low, high = slices.Clone(corner), slices.Clone(corner)
		}
		widen(low, high, corner)
		r.move(u, c, s, 0)
		add(corner, least, u.shift)
		widen(low, high, corner)
		cursors = append(cursors, u)
	}
	r.trim(low, high)
	return cursors, low, high
}

// move puts a cursor on a partial plan, and reports whether there is one at that place.
func (r *router) move(u *cursor, c *chain, s, at int) bool {
	if at == len(r.current.needs) {
		return false
	}
	if need := r.current.needs[at]; need != u.need {
		w := &c.steps[s][u.way]
		work := r.work(w.Process, r.frames(need).ceil(w.Yield))
		u.need, u.intake = need, work.Frames
		before, after := c.rates[s], c.rates[s+1]
		for i := range u.shift {
			u.shift[i] = w.cost(i, work) + work.Frames*before[i] - need*after[i]
		}
	}
	u.at = at
	add(u.sum, r.current.sums.at(at), u.shift)
	return true
}

// load enters plan i of the routes in the frames of each process.
func (p *programme) load(frames []int64, r *routes, i int) {
	c, need := r.chain, r.quantity
	for s := len(c.steps) - 1; s >= 0 && need > 0; s-- {
		w := c.steps[s][r.ways[i*len(c.steps)+s]]
		need = p.frames(need).ceil(w.Yield)
		frames[w.Index] = need
	}
}
