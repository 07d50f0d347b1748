package search

import (
	"cmp"
	"slices"
)

// A scope is a set of canonical plans: bounds on the frames of each way, and on the credit of each
// line. The credits share out the demand. Each is at most what its line delivers and at least what it
// is due, and with a mix step it is a multiple of that. Every plan has such credits.
//
// By Rule 1, a step that gives some way more than its required frame would fall short of its need
// without that frame. So bounds pass along a line in both directions.

// network is a plant with its steps and ways numbered for scopes.
type network struct {
	*plant
	// tiers has the steps of one line after the other, each line from its last step back.
	tiers []tier
	// heads[j] is the first tier of line j. A further one ends the list.
	heads []int
	arcs  []*Process
	// total is what the credits add up to.
	total amount
}

// tier is a step. Its ways are the arcs from from to before to, by falling yield.
type tier struct {
	from, to int
}

func newNetwork(p *plant) *network {
	n := &network{plant: p}
	for _, last := range p.last {
		n.heads, n.total = append(n.heads, len(n.tiers)), n.total.plus(last.due)
		for s := last; s != nil; s = s.before {
			from := len(n.arcs)
			n.arcs = append(n.arcs, s.ways...)
			slices.SortStableFunc(n.arcs[from:], func(a, b *Process) int { return cmp.Compare(b.Yield, a.Yield) })
			n.tiers = append(n.tiers, tier{from, len(n.arcs)})
		}
	}
	n.heads, n.total = append(n.heads, len(n.tiers)), n.total.atLeast(p.frames(p.Demand))
	return n
}

type scope struct {
	// low and high bound the frames of each arc, and from and to the credit of each line.
	low, high []int64
	from, to  []amount
	// needs has the least that each tier passes on, as far as narrow has seen.
	needs []amount
}

// whole returns the scope of all canonical plans.
func (n *network) whole() *scope {
	s := &scope{needs: make([]amount, len(n.tiers))}
	for _, way := range n.arcs {
		s.low, s.high = append(s.low, way.least()), append(s.high, way.Most.Frames)
	}
	for _, last := range n.last {
		s.from, s.to = append(s.from, last.due), append(s.to, n.total)
	}
	return s
}

func (s *scope) set(other *scope) {
	s.low, s.high = append(s.low[:0], other.low...), append(s.high[:0], other.high...)
	s.from, s.to = append(s.from[:0], other.from...), append(s.to[:0], other.to...)
	s.needs = append(s.needs[:0], other.needs...)
}

// narrow tightens a scope without losing a plan, and reports whether it may still hold one.
func (n *network) narrow(s *scope) bool {
	if !atMost(s.low, s.high) {
		return false
	}
	for j := range n.last {
		if !n.forward(s, j) {
			return false
		}
	}
	if !n.share(s) {
		return false
	}
	for j := range n.last {
		if !n.backward(s, j) {
			return false
		}
	}
	return true
}

// share bounds each credit by what the others leave.
func (n *network) share(s *scope) bool {
	n.roundCredits(s)
	least, most := total(s.from), total(s.to)
	if n.total.less(least) || most.less(n.total) {
		return false
	}
	for j, from := range s.from {
		s.from[j] = from.atLeast(n.total.minus(most.minus(s.to[j])))
		s.to[j] = s.to[j].atMost(n.total.minus(least.minus(from)))
		if s.to[j].less(s.from[j]) {
			return false
		}
	}
	return true
}

func (n *network) roundCredits(s *scope) {
	for j := 0; j < len(s.from) && n.MixStep > 0; j++ {
		s.from[j] = n.frames((s.from[j].ceil(n.Scale) + n.MixStep - 1) / n.MixStep * n.MixStep)
		s.to[j] = n.frames(s.to[j].floor(n.Scale) / n.MixStep * n.MixStep)
	}
}

// forward passes bounds from the first step of line j to its credit.
func (n *network) forward(s *scope, j int) bool {
	fewest, most := int64(0), int64(plenty)
	var least, greatest amount
	for i := n.heads[j+1] - 1; i >= n.heads[j]; i-- {
		t := n.tiers[i]
		low, high := sum(s.low[t.from:t.to]), sum(s.high[t.from:t.to])
		fewest, most = max(fewest, low), min(most, high)
		if fewest > most {
			return false
		}
		least, greatest = amount{}, amount{}
		var required int64
		var best uint64
		up, down := most-low, fewest-low
		for k := t.from; k < t.to; k++ { // the best ways first for the greatest output, the worst for the least
			other := t.from + t.to - 1 - k
			more, others := min(up, s.high[k]-s.low[k]), min(down, s.high[other]-s.low[other])
			greatest = greatest.plus(n.arcs[k].output(s.low[k] + more))
			least = least.plus(n.arcs[other].output(s.low[other] + others))
			up, down, required = up-more, down-others, required+n.arcs[k].least()
			if s.high[k] > 0 {
				best = max(best, n.arcs[k].Yield)
			}
		}
		for k := t.from; k < t.to; k++ {
			s.low[k], s.high[k] = max(s.low[k], fewest-high+s.high[k]), min(s.high[k], most-low+s.low[k])
		}
		if least = least.minus(amount{low: best}).plus(amount{low: 1}); fewest == required {
			least = amount{}
		}
		fewest, most = least.ceil(n.Scale), greatest.floor(n.Scale)
	}
	s.from[j], s.to[j] = s.from[j].atLeast(least), s.to[j].atMost(greatest)
	return true
}

// backward passes bounds from the credit of line j to its first step.
func (n *network) backward(s *scope, j int) bool {
	least, most := s.from[j], s.to[j]
	for i := n.heads[j]; i < n.heads[j+1]; i++ {
		t := n.tiers[i]
		s.needs[i] = least
		if n.Undivided {
			n.single(s, t, least)
		}
		if !n.supply(s, t, least, most) {
			return false
		}
		fewest, greatest := n.intake(s, t, least, most)
		least, most = n.frames(fewest), n.frames(greatest)
	}
	return true
}

// single closes the ways of an undivided step that cannot be its only one.
func (n *network) single(s *scope, t tier, need amount) {
	taken := sum(s.low[t.from:t.to])
	for k := t.from; k < t.to; k++ {
		if taken > s.low[k] || n.arcs[k].output(s.high[k]).less(need) {
			s.high[k] = 0
		}
	}
}

// outputs returns what a step passes on with so many frames for each arc.
func (n *network) outputs(t tier, frames []int64) (output amount) {
	for k := t.from; k < t.to; k++ {
		output = output.plus(n.arcs[k].output(frames[k]))
	}
	return output
}

// supply bounds the ways of a step whose need lies from least to most.
func (n *network) supply(s *scope, t tier, least, most amount) bool {
	low, high := n.outputs(t, s.low), n.outputs(t, s.high)
	for k := t.from; k < t.to; k++ {
		way := n.arcs[k]
		floor, ceiling := way.output(s.low[k]), way.output(s.high[k])
		if lack := least.minus(high.minus(ceiling)); floor.less(lack) {
			s.low[k] = lack.ceil(way.Yield)
		}
		if room := most.minus(low.minus(floor)); room.less(ceiling) {
			s.high[k] = min(s.high[k], max(way.least(), room.ceil(way.Yield)))
		}
		if s.low[k] > s.high[k] {
			return false
		}
	}
	return !high.less(least)
}

// intake bounds the frames that such a step takes in.
func (n *network) intake(s *scope, t tier, least, most amount) (fewest, greatest int64) {
	fewest, greatest = sum(s.low[t.from:t.to]), sum(s.high[t.from:t.to])
	if t.to-t.from == 1 {
		return fewest, greatest
	}
	low, reach := n.outputs(t, s.low), fewest
	lack, room := least.minus(low), most.plus(n.frames(1)).minus(low)
	for k := t.from; k < t.to; k++ {
		if open := s.high[k] - s.low[k]; open > 0 && lack != (amount{}) {
			more := min(open, lack.ceil(n.arcs[k].Yield))
			fewest, lack = fewest+more, lack.minus(n.arcs[k].output(more))
		}
		other := t.from + t.to - 1 - k
		if open := s.high[other] - s.low[other]; open > 0 {
			more := min(open, room.floor(n.arcs[other].Yield))
			reach, room = reach+more, room.minus(n.arcs[other].output(more))
		}
	}
	return fewest, min(greatest, reach)
}

// afford sets least to the sums of the lower bounds, keeps each way from new units that the limits
// have no room for, and reports whether the scope may still hold a plan.
func (n *network) afford(s *scope, least vector) bool {
	n.value(least, s.low)
	if !n.withinLimits(least) {
		return false
	}
	for i, limit := range n.Limits {
		room := limit - least[n.Objectives+i]
		for k, way := range n.arcs {
			if each := way.PerUnit[n.Objectives+i]; each > 0 && s.low[k] < s.high[k] && room < each*way.Most.Units {
				s.high[k] = min(s.high[k], way.handles(way.units(s.low[k])+room/each))
			}
		}
	}
	return true
}

// value sets sum to what so many frames for each arc cost.
func (n *network) value(sum vector, frames []int64) {
	clear(sum)
	for k, way := range n.arcs {
		if frames[k] > 0 {
			way.charge(sum, n.work(way, frames[k]))
		}
	}
}

// found returns the plan with so many frames for each arc.
func (n *network) found(frames []int64) found {
	plan := found{make(vector, n.width), make([]int64, n.Processes)}
	n.value(plan.point, frames)
	plan.point = plan.point[:n.Objectives]
	for k, way := range n.arcs {
		plan.frames[way.Index] = frames[k]
	}
	return plan
}

// feasible reports whether so many frames for each arc are a plan, but for the limits.
func (n *network) feasible(frames []int64) bool {
	var credits amount
	for j, last := range n.last {
		need := last.due
		for _, t := range n.tiers[n.heads[j]:n.heads[j+1]] {
			intake := sum(frames[t.from:t.to])
			for k := t.from; k < t.to; k++ {
				if x := frames[k]; x < n.arcs[k].least() || x > n.arcs[k].Most.Frames || n.Undivided && 0 < x && x < intake {
					return false
				}
			}
			if n.outputs(t, frames).less(need) {
				return false
			}
			need = n.frames(intake)
		}
		output := n.outputs(n.tiers[n.heads[j]], frames)
		if n.MixStep > 0 {
			output = n.frames(output.floor(n.Scale) / n.MixStep * n.MixStep)
		}
		credits = credits.plus(output)
	}
	return !credits.less(n.total)
}
