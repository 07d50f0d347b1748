package search

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

// The bound set L(s, r) bounds from below what the steps up to s cost if s passes on r frames:
// whichever way they do it, some point of the set is at most their sum in every entry. It follows
// from the recursion
//
//	L(s, r) = nondominated points of  ⋃  cost(x, z) + L(s−1, x+z)  over the divisions (x, z) of s,
//
// which is the exact front as long as that is small. Otherwise it is relaxed, in ways that only
// ever lower its points: a span of divisions is replaced by its floor, neighbouring points by
// their ideal point, and a large r by a slightly smaller one. The walk makes up the difference.

// boundSet is immutable.
type boundSet struct {
	// machines is how many machines the set was computed for. It holds for fewer as well.
	machines int64
	// values has the ideal point and then the points. It is empty where the need cannot be met.
	values []int64
}

// effort sets how tight the bound sets are. It changes the work of a search, never its points.
type effort struct {
	// spans is how many spans of a step are looked at for a set, and points how many points it keeps.
	spans, points int
	// digits is how many leading binary digits of a need tell sets apart.
	digits int
	// parts is the greatest number of open mix steps of which the programme tries all mixes.
	parts int
	// cached is how many points of the lines' fronts it keeps where there are more.
	cached int
	// sweepAfter is the number of scopes from which on a hunt tries sweeps.
	sweepAfter int
	// eager looks for a short list even where the front is found sooner, and unseeded without the programme.
	eager, unseeded bool
}

var usualEffort = effort{spans: 16, points: 64, digits: 15, parts: 128, cached: 600_000, sweepAfter: 100}

// roomyBytes is how much memory the sets take before they become coarser.
const roomyBytes = 64 << 20

// boundTable holds the sets that were asked for so far. Workers share it without locks; at worst
// two of them compute the same set.
type boundTable struct {
	*plant
	effort
	// rough leaves out the divisions that use both ways of a fork.
	rough bool
	sets  [][]atomic.Pointer[boundSet]
	bytes atomic.Int64
	// free is the set of no steps at all.
	free *boundSet
}

func newBoundTable(p *plant, e effort, rough bool) *boundTable {
	t := &boundTable{plant: p, effort: e, rough: rough, free: &boundSet{values: make([]int64, 2*p.width)}}
	t.sets = make([][]atomic.Pointer[boundSet], len(p.order))
	for _, s := range p.order {
		_, slot := t.round(s.reach)
		t.sets[s.id] = make([]atomic.Pointer[boundSet], slot+1)
	}
	return t
}

// round returns need with its trailing digits cleared, and the place of that number among all such.
func (t *boundTable) round(need int64) (rounded, slot int64) {
	shift := max(0, bits.Len64(uint64(need))-t.digits)
	return need >> shift << shift, int64(shift)<<(t.digits-1) + need>>shift
}

// room returns how many points a new set may have: half as many for each roomyBytes in use.
func (t *boundTable) room() int { return max(1, t.points>>(t.bytes.Load()/roomyBytes)) }

// bounder computes bound sets for one worker.
type bounder struct {
	*boundTable
	stopped *atomic.Bool
	// Each step has its own scratch space, since a set is only ever built from earlier steps' sets.
	scratch []boundScratch
}

type boundScratch struct {
	cloud cloud
	spans []span
	// tried has the cost and then the intake of each single division that was added.
	tried       []int64
	floor, next vector
	// idle and idleFrames are the least that the earlier ways of a step take.
	idle       vector
	idleFrames int64
}

func newBounder(t *boundTable, stopped *atomic.Bool) *bounder {
	b := &bounder{boundTable: t, stopped: stopped, scratch: make([]boundScratch, len(t.order))}
	for i := range b.scratch {
		b.scratch[i] = boundScratch{
			cloud: cloud{points: points{width: t.width}},
			floor: make(vector, t.width+1), next: make(vector, t.width), idle: make(vector, t.width),
		}
	}
	return b
}

var impossible = &boundSet{}

// bound returns L(s, need) for so many machines. Once the search is stopped, sets mean nothing.
func (b *bounder) bound(s *step, need, machines int64) *boundSet {
	if s == nil || need == 0 {
		return b.free
	}
	if s.forks == nil || b.stopped.Load() {
		return impossible
	}
	need, slot := b.round(min(need, s.reach))
	known := b.sets[s.id][slot].Load()
	if known != nil && known.machines >= machines {
		return known
	}
	if machines > 2 { // so that a set is computed at most four times
		machines = b.Limits[0]
	}
	set := &boundSet{machines: machines, values: b.compute(s, need, machines)}
	grown := len(set.values)
	if known != nil {
		grown -= len(known.values)
	}
	b.bytes.Add(8 * int64(grown))
	b.sets[s.id][slot].Store(set)
	return set
}

func (b *bounder) compute(s *step, need, machines int64) []int64 {
	w, room := &b.scratch[s.id], b.room()
	w.cloud.clear()
	w.tried = w.tried[:0]
	for _, f := range s.forks {
		clear(w.idle)
		w.idleFrames = 0
		for left := b.frames(need); f != nil; f = f.further {
			c := b.choose(f, left)
			b.gather(s, &c, machines, room)
			least := f.favoured.least()
			f.favoured.charge(w.idle, b.work(f.favoured, least))
			w.idleFrames, left = w.idleFrames+least, left.minus(f.favoured.output(least))
		}
	}
	w.cloud.shrink(room)
	return w.cloud.withIdeal()
}

// gather adds the divisions of a fork to the cloud of its step, with the earlier ways as idle as
// they may be. The division that leaves its favoured way so too is the next fork's to add.
func (b *bounder) gather(s *step, c *choice, machines int64, room int) {
	w := &b.scratch[s.id]
	cost := w.floor[:b.width]
	w.spans = c.spans(w.spans[:0], b.rough)
	for i := 0; i < len(w.spans); i++ {
		sp := w.spans[i]
		if c.further != nil && sp.to == c.favoured.least() {
			continue
		}
		copy(cost, w.idle)
		intake := w.idleFrames + c.floor(cost, sp)
		w.floor[b.width] = intake
		// A division that costs no more and takes in no more is as good, whatever comes before it.
		if cost[b.Objectives] > machines || !b.withinLimits(cost) || covered(w.tried, w.floor) {
			continue
		}
		earlier := b.bound(s.before, intake, machines-cost[b.Objectives])
		if sp.from < sp.to && len(w.spans) < b.spans {
			if b.improves(w, earlier, machines) {
				w.spans = c.split(w.spans, sp)
			}
			continue
		}
		w.tried = append(w.tried, w.floor...)
		b.extend(w, earlier, machines)
		if w.cloud.len() > 2*room {
			w.cloud.shrink(room)
		}
	}
}

// points returns the points of a set one after the other.
func (s *boundSet) points(width int) []int64 { return s.values[min(width, len(s.values)):] }

// improves reports whether the floor in w, after earlier, gives a point that the cloud lacks.
func (b *bounder) improves(w *boundScratch, earlier *boundSet, machines int64) bool {
	for point := range slices.Chunk(earlier.points(b.width), b.width) {
		add(w.next, w.floor, point)
		if w.next[b.Objectives] <= machines && b.withinLimits(w.next) && !covered(w.cloud.values, w.next) {
			return true
		}
	}
	return false
}

// extend adds those points to the cloud.
func (b *bounder) extend(w *boundScratch, earlier *boundSet, machines int64) {
	w.cloud.begin()
	for point := range slices.Chunk(earlier.points(b.width), b.width) {
		add(w.next, w.floor, point)
		if w.next[b.Objectives] <= machines && b.withinLimits(w.next) {
			w.cloud.offer(w.next)
		}
	}
	w.cloud.end()
}
