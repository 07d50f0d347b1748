package search

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// The dynamic programme finds the undivided plans in which every line delivers its least, and the
// rest of the demand is handed out in a few parts. With one part for each mix step, these are all
// the plans there are, and it is complete:
//
//   - No coefficient is negative, so each point of the front has a plan in which every step takes
//     the fewest frames that pass on what is needed. Such a plan is a mix and a way for each step.
//   - Lines share only the demand and the limited sums. Replacing the plan of a line, or of a group
//     of lines, by one for the same frames that is no greater in any objective or limited sum keeps
//     the whole plan feasible and no worse. So the front of each line (chain.go), and of each group
//     (sum.go), is all that is needed of it.
//
// Every set is a function of the factory alone, so the threads have no say in the result.

// programme is one run of it.
type programme struct {
	*plant
	*run
	// parts is how many parts are handed out, at least 1.
	parts int
	// resolution is 0 for an exact run. Otherwise a set does without the points that come within
	// 1/resolution of its range of one that it has.
	resolution int64
	// entries are the places in the plant's vectors that need keeping, width counts them, and
	// ceiling bounds them. The objectives come first.
	entries []int
	width   int
	ceiling vector
	limited bool
	// units are the ranges of the entries, by which clusters are measured.
	units []float32
	// held counts the points of all finished sets, and overgrown says that memory would not last.
	held      atomic.Int64
	overgrown atomic.Bool
	// done counts the finished ones of so many tasks.
	done, tasks int
	reporting   sync.Mutex
}

const (
	// haltInterval is how many turns of an inner loop pass between two looks at whether to halt.
	haltInterval = 1024
	// heldPerPoint is how many points the sets may hold in all for each that a front may have.
	heldPerPoint = 4
)

// blend is the front of a group of lines for some parts.
type blend struct {
	points
	tree *tree
	// One line has routes, and several have origins.
	routes  *routes
	origins []origin
}

// group is one line, or two groups.
type group struct {
	chain         *chain
	least         int64
	first, second *group
	// blends has one for each number of parts.
	blends []blend
}

func newProgramme(p *plant, r *run, parts int, resolution int64) *programme {
	g := &programme{plant: p, run: r, parts: parts, resolution: resolution}
	for i := range p.Objectives {
		g.entries, g.ceiling = append(g.entries, i), append(g.ceiling, math.MaxInt64)
	}
	// Machines come last, where a sieve can make use of their small range.
	for k, limit := range slices.Backward(p.Limits) {
		g.limit(p.Objectives+k, limit)
	}
	g.width = len(g.entries)
	return g
}

// limit takes a limited sum into account. Each entry makes the sets much larger, so a sum that is
// always 0 gets none, and nor does a multiple of an objective, which bounds that instead.
func (p *programme) limit(entry int, most int64) {
	if _, used := p.ratio(entry, entry); !used && most >= 0 {
		return
	}
	p.limited = true
	for i := range p.Objectives {
		if ratio, ok := p.ratio(i, entry); ok && most >= 0 {
			p.ceiling[i] = min(p.ceiling[i], product(most, ratio[0]).floor(ratio[1]))
			return
		}
	}
	p.entries, p.ceiling = append(p.entries, entry), append(p.ceiling, most)
}

// ratio returns the positive ratio of entry i to entry j, if all coefficients have the same.
func (p *plant) ratio(i, j int) (ratio [2]uint64, ok bool) {
	for _, process := range p.processes {
		for _, v := range [...]vector{process.PerFrame, process.PerBatch, process.PerUnit} {
			if !ok && v[i]|v[j] != 0 {
				ratio, ok = [2]uint64{uint64(v[i]), uint64(v[j])}, true
			}
			if product(v[i], ratio[1]) != product(v[j], ratio[0]) {
				return ratio, false
			}
		}
	}
	return ratio, ratio[0] > 0 && ratio[1] > 0
}

func (p *programme) halted() bool { return p.stopped.Load() || p.overgrown.Load() }

// haltedAt is halted for a caller that holds so many points of its own.
func (p *programme) haltedAt(count int) bool {
	if count > 2*p.mostPoints || p.held.Load() > heldPerPoint*int64(p.mostPoints) {
		p.overgrown.Store(true)
	}
	return p.halted()
}

// trim takes from a box what lies above the ceiling.
func (p *programme) trim(low, high vector) {
	for i := range high {
		high[i] = max(low[i], min(high[i], p.ceiling[i]))
	}
}

// slack returns by how much a point may be better than one that is kept, in a set within a box.
func (p *programme) slack(low, high vector) vector {
	slack := make(vector, len(low))
	for i := 0; i < p.Objectives && p.resolution > 0; i++ {
		if p.ceiling[i] == math.MaxInt64 {
			slack[i] = (high[i] - low[i]) / p.resolution
		}
	}
	return slack
}

// each is that of the run, and also ends when memory would not last.
func (p *programme) each(tasks int, do func(thread, task int)) {
	p.run.each(tasks, func(thread, task int) {
		if !p.halted() {
			do(thread, task)
		}
	})
}

// advance reports a finished task.
func (p *programme) advance(points int) {
	p.reporting.Lock()
	defer p.reporting.Unlock()
	p.done++
	p.report(max(points, p.known.Len()), float64(p.done)/float64(p.tasks))
}

// solve returns the plans, or some plans if it was halted.
func (p *programme) solve() []found {
	var lines []*group
	for _, line := range p.Lines {
		lines = append(lines, &group{chain: p.newChain(line), least: p.least(line), blends: make([]blend, p.parts+1)})
	}
	if len(lines) == 1 { // a line without steps, which can only deliver nothing, makes it a sum
		lines = append(lines, &group{blends: make([]blend, p.parts+1)})
	}
	p.tasks = (2*len(lines)-2)*(p.parts+1) + len(grains)
	p.routeAll(lines)
	if p.halted() {
		return nil
	}
	all := &group{first: p.join(lines[:len(lines)/2]), second: p.join(lines[len(lines)/2:])}
	if p.halted() {
		return nil
	}
	front := p.lastSum(all.pairings(p.parts))
	plans := make([]found, len(front.origins))
	for i, from := range front.origins {
		plans[i] = found{point: front.at(i), frames: make([]int64, p.Processes)}
		p.trace(plans[i].frames, all, int32(p.parts), from)
	}
	return slices.DeleteFunc(plans, p.oversteps)
}

// oversteps reports whether a plan breaks a bound, as it can if a line's fraction was rounded up.
func (p *plant) oversteps(plan found) bool {
	return slices.ContainsFunc(p.processes, func(way *Process) bool { return plan.frames[way.Index] > way.Most.Frames })
}

func (p *programme) newChain(line Line) *chain {
	kept := func(v vector) vector {
		list := make(vector, p.width)
		for i, entry := range p.entries {
			list[i] = v[entry]
		}
		return list
	}
	c := &chain{steps: make([][]way, len(line.Steps)), rates: vectors(len(line.Steps)+1, p.width)}
	c.batchRates = vectors(len(line.Steps)+1, p.width)
	for s, ways := range line.Steps {
		least, leastBatch, most := make(vector, p.width), make(vector, p.width), make(vector, p.width)
		for i, process := range soleWays(ways) {
			w := way{process, kept(process.PerFrame), kept(process.PerBatch), kept(process.PerUnit)}
			if i == 0 {
				copy(least, w.perFrame)
				copy(leastBatch, w.perBatch)
			}
			widen(least, most, w.perFrame)
			widen(leastBatch, most, w.perBatch)
			c.steps[s] = append(c.steps[s], w)
		}
		add(c.rates[s+1], c.rates[s], least)
		add(c.batchRates[s+1], c.batchRates[s], leastBatch)
	}
	return c
}

// routeAll finds the blends of the lines, the largest first.
func (p *programme) routeAll(lines []*group) {
	routers := make([]router, p.Threads)
	p.each(len(lines)*(p.parts+1), func(thread, task int) {
		line, parts := lines[task%len(lines)], p.parts-task/len(lines)
		routers[thread].programme = p
		quantity := line.least + p.share(parts)
		if line.chain == nil && parts == 0 || line.chain != nil && (len(p.Lines) > 1 || parts == p.parts) {
			r := routers[thread].route(line.chain, quantity)
			line.blends[parts] = blend{points: r.points, routes: r}
			p.held.Add(int64(r.len()))
		}
		p.advance(0)
	})
	p.units = slices.Repeat([]float32{1}, p.width)
	for _, line := range lines {
		for _, b := range line.blends {
			if len(b.values) == 0 {
				continue
			}
			low, high := b.box()
			for i := range p.units {
				p.units[i] = max(p.units[i], float32(high[i]-low[i]))
			}
		}
	}
	p.each(len(lines)*(p.parts+1), func(_, task int) { lines[task%len(lines)].blends[task/len(lines)].plant(p.units) })
}

// share returns the frames of so many parts. It rounds up, so all parts together meet the demand.
func (p *programme) share(parts int) int64 {
	return product(max(0, p.openSteps()), uint64(parts)).ceil(uint64(p.parts)) * p.mixStep()
}

func (b *blend) plant(units []float32) {
	if len(b.values) > 0 {
		b.tree = newTree(&b.points, units)
	}
}

// join returns the group of some lines, with its blends.
func (p *programme) join(lines []*group) *group {
	if len(lines) == 1 {
		return lines[0]
	}
	g := &group{first: p.join(lines[:len(lines)/2]), second: p.join(lines[len(lines)/2:])}
	g.blends = make([]blend, p.parts+1)
	p.each(p.parts+1, func(_, task int) {
		parts := p.parts - task
		front := p.sum(g.pairings(parts))
		g.blends[parts] = blend{points: front.points, origins: front.origins}
		g.blends[parts].plant(p.units)
		p.held.Add(int64(len(front.origins)))
		p.haltedAt(0)
		p.advance(0)
	})
	return g
}

// pairings returns the ways to share so many parts within a group in which both halves have plans.
func (g *group) pairings(parts int) (list []pairing) {
	for first := range parts + 1 {
		if a, b := &g.first.blends[first], &g.second.blends[parts-first]; a.tree != nil && b.tree != nil {
			list = append(list, pairing{int32(first), a, b})
		}
	}
	return list
}

// trace enters the plan behind a sum in the frames of each process.
func (p *programme) trace(frames []int64, g *group, parts int32, from origin) {
	for _, half := range [...]struct {
		*group
		parts, place int32
	}{{g.first, from.parts, from.a}, {g.second, parts - from.parts, from.b}} {
		switch b := &half.blends[half.parts]; {
		case half.chain != nil:
			p.load(frames, b.routes, int(half.place))
		case half.first != nil:
			p.trace(frames, half.group, half.parts, b.origins[half.place])
		}
	}
}
