// Package zone keeps track of where nondominated points may still lie.
//
// What a set of points does not dominate is a union of zones {y : y < u}, one for each local
// upper bound u. A new point y replaces every zone that holds it by k smaller ones, in which one
// coordinate of u drops to that of y; those that lie inside another zone are dropped.
//
// References: Klamroth, Lacour and Vanderpooten, "On the representation of the search region in
// multi-objective optimization", EJOR 245 (2015).
package zone

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/dominance"
)

// Unlimited is the coordinate of a zone that is open in that objective.
const Unlimited = math.MaxInt64

// Zone is the set of points that are less than Upper in every coordinate.
type Zone struct {
	Upper []int64
	// Neighbours[i] is a point that sets Upper[i], or nil if the initial bound does.
	Neighbours [][]int64
	settled    bool
}

// Open reports whether the zone has been neither split nor proved empty.
func (z *Zone) Open() bool { return !z.settled }

// Region is the union of all zones. It is not safe for concurrent use.
type Region struct {
	zones dominance.Index[*Zone]
	open  map[string]*Zone
	// An empty box holds no known point, so it lies inside a zone. Zones only shrink and none
	// lies inside another; so a zone inside an empty box is that very box, and a map finds it.
	empty map[string][]int64
}

// NewRegion returns the region below upper, with its only zone.
func NewRegion(upper []int64) (*Region, *Zone) {
	r := &Region{open: map[string]*Zone{}, empty: map[string][]int64{}}
	z := &Zone{Upper: slices.Clone(upper), Neighbours: make([][]int64, len(upper))}
	r.insert(z)
	return r, z
}

// Counts returns how many zones are open, and how many there are.
func (r *Region) Counts() (open, all int) { return len(r.open), r.zones.Len() }

// Add takes what y dominates out of the region and keeps y, which must not change afterwards.
// It returns the new zones that are open, and whether y lay in the region.
func (r *Region) Add(y []int64) (opened []*Zone, inside bool) {
	var split []*Zone
	touching := make([][]*Zone, len(y)) // by coordinate: the zones that meet y in that one alone
	r.zones.Above(y, func(z *Zone) bool {
		ties, at := 0, 0
		for i, v := range y {
			if v == z.Upper[i] {
				ties, at = ties+1, i
			}
		}
		switch ties {
		case 0:
			split = append(split, z)
		case 1:
			touching[at] = append(touching[at], z)
		}
		return ties == 0
	})
	for _, z := range split {
		z.settled = true
		delete(r.open, key(z.Upper))
	}
	for i := range y {
		for n, z := range split {
			if redundant(n, split, touching[i], i) {
				continue
			}
			child := &Zone{Upper: slices.Clone(z.Upper), Neighbours: slices.Clone(z.Neighbours)}
			child.Upper[i], child.Neighbours[i] = y[i], y
			r.insert(child)
			if child.Open() {
				opened = append(opened, child)
			}
		}
	}
	return opened, len(split) > 0
}

// redundant reports whether split[n], cut in coordinate i, lies inside a sibling or a touching
// zone. Two siblings are never equal: their parents would differ in coordinate i alone.
func redundant(n int, split, touching []*Zone, i int) bool {
	u := split[n].Upper
	holds := func(other *Zone) bool {
		return other != split[n] && dominance.AtMost(u[:i], other.Upper[:i]) && dominance.AtMost(u[i+1:], other.Upper[i+1:])
	}
	return slices.ContainsFunc(split, holds) || slices.ContainsFunc(touching, holds)
}

func (r *Region) insert(z *Zone) {
	r.zones.Insert(z.Upper, z)
	k := key(z.Upper)
	_, z.settled = r.empty[k]
	if !z.settled {
		r.open[k] = z
	}
}

// Prove records that no feasible point is less than upper in every coordinate, and keeps upper.
func (r *Region) Prove(upper []int64) {
	k := key(upper)
	r.empty[k] = upper
	if z := r.open[k]; z != nil {
		z.settled = true
		delete(r.open, k)
	}
}

// Empty returns all that was given to Prove.
func (r *Region) Empty() [][]int64 { return slices.Collect(maps.Values(r.empty)) }

func key(point []int64) string {
	bytes := make([]byte, 0, 8*len(point))
	for _, v := range point {
		bytes = binary.AppendVarint(bytes, v)
	}
	return string(bytes)
}
