package balance

import (
	"cmp"
	"slices"
	"sync"

	"github.com/ecofront/ecofront/engine/dominance"
)

// archive keeps the best bundles found. It is safe for concurrent use.
type archive interface {
	// add takes over both slices, and returns about how many points there now are.
	add(costs []int64, bundle []int) int
	// covers reports whether nothing would be kept that costs at least so much and comes no earlier than first.
	covers(costs []int64, first []int) bool
	bundles() [][]int
	size() int
}

func newArchive(r Request) archive {
	if r.Top > 0 || len(r.Costs) == 0 {
		return &ranking{places: max(r.Top, 1)}
	}
	return &front{ties: max(r.Ties, 1)}
}

type entry struct {
	costs  []int64
	bundle []int
}

func (e entry) compare(other entry) int {
	return cmp.Or(slices.Compare(e.costs, other.costs), slices.Compare(e.bundle, other.bundle))
}

// ranking keeps the best so many.
type ranking struct {
	mutex   sync.RWMutex
	places  int
	entries []entry
	// last is the entry in the last place when they were last sorted, or nil while places are free.
	last *entry
}

func (r *ranking) add(costs []int64, bundle []int) int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.entries = append(r.entries, entry{costs, bundle})
	if len(r.entries) > r.places+r.places/4 {
		r.trim()
	}
	return min(len(r.entries), r.places)
}

func (r *ranking) trim() {
	slices.SortFunc(r.entries, entry.compare)
	// A resumed search meets some bundles again.
	r.entries = slices.CompactFunc(r.entries, func(a, b entry) bool { return a.compare(b) == 0 })
	if len(r.entries) >= r.places {
		r.entries, r.last = r.entries[:r.places], new(r.entries[r.places-1])
	}
}

func (r *ranking) covers(costs []int64, first []int) bool {
	r.mutex.RLock()
	defer r.mutex.RUnlock()
	return r.last != nil && r.last.compare(entry{costs, first}) <= 0
}

func (r *ranking) bundles() (bundles [][]int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.trim()
	for _, e := range r.entries {
		bundles = append(bundles, e.bundle)
	}
	return bundles
}

func (r *ranking) size() int {
	r.mutex.RLock()
	defer r.mutex.RUnlock()
	return min(len(r.entries), r.places)
}

// front keeps the nondominated points, each with its first bundles.
type front struct {
	mutex  sync.RWMutex
	ties   int
	points dominance.Index[*point]
}

type point struct {
	costs   []int64
	bundles [][]int // in order
}

// find returns the point with these costs, or else whether another dominates them.
func (f *front) find(costs []int64) (equal *point, dominated bool) {
	key := f.points.Cover(costs)
	if key == nil || !slices.Equal(key, costs) {
		return nil, key != nil
	}
	f.points.Below(costs, func(p *point) { equal = p })
	return equal, false
}

func (f *front) add(costs []int64, bundle []int) int {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	switch p, dominated := f.find(costs); {
	case p != nil:
		if at, known := slices.BinarySearchFunc(p.bundles, bundle, slices.Compare); !known {
			p.bundles = slices.Insert(p.bundles, at, bundle)
			p.bundles = p.bundles[:min(len(p.bundles), f.ties)]
		}
	case !dominated:
		f.points.Above(costs, nil)
		f.points.Insert(costs, &point{costs, [][]int{bundle}})
	}
	return f.points.Len()
}

func (f *front) covers(costs []int64, first []int) bool {
	f.mutex.RLock()
	defer f.mutex.RUnlock()
	p, dominated := f.find(costs)
	return dominated || p != nil && len(p.bundles) == f.ties && slices.Compare(p.bundles[f.ties-1], first) <= 0
}

func (f *front) bundles() (bundles [][]int) {
	f.mutex.RLock()
	defer f.mutex.RUnlock()
	points := f.points.Values()
	slices.SortFunc(points, func(p, q *point) int { return slices.Compare(p.costs, q.costs) })
	for _, p := range points {
		bundles = append(bundles, p.bundles...)
	}
	return bundles
}

func (f *front) size() int {
	f.mutex.RLock()
	defer f.mutex.RUnlock()
	return f.points.Len()
}
