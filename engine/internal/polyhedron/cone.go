// Package polyhedron holds exact polyhedral computation: the double description of a cone, and
// Farkas' lemma as an algorithm.
package polyhedron

// A cone {x : A·x ≥ 0} is also the sum of a linear space and the cone of its extreme rays. A new
// inequality keeps the rays that satisfy it, and adds one on its plane for each edge that it
// crosses (Schenker, Lemma 3.8 and Algorithm 3.1). Two rays span an edge if and only if no third
// is tight at all the inequalities at which both are. That test needs no rank and no general
// position, so degenerate and redundant inequalities do no harm, and no ray is ever redundant.
//
// References: Fukuda and Prodon, "Double description method revisited" (1996).

import (
	"context"
	"math/bits"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Cone is an intersection of half-spaces through the origin. They are numbered from 0 in the
// order of the calls of Cut. It is not safe for concurrent use.
type Cone struct {
	dimension int
	lines     []vector
	rays      []*Ray
	// incident lists, for each inequality, the rays on its plane.
	incident [][]*Ray
	edges    edgeFinder
}

// Ray is an extreme ray of a cone, until a cut removes it.
type Ray struct {
	vector
	tight   []int // rising
	removed bool
	side    int // of the cut in progress
	slot    int // in edgeFinder.met, plus one
}

// Direction returns the ray in whole numbers without a common divisor. It alone is safe to
// call during a cut.
func (r *Ray) Direction() []model.Number { return r.numbers() }

// Tight returns the inequalities on whose planes the ray lies. The caller must not change them.
func (r *Ray) Tight() []int { return r.tight }

// Removed reports whether the ray has been cut off.
func (r *Ray) Removed() bool { return r.removed }

// NewCone returns the cone in which the first nonnegative coordinates are at least 0, as its
// first inequalities, and the others are free.
func NewCone(dimension, nonnegative int) *Cone {
	c := &Cone{dimension: dimension}
	for j := range dimension {
		c.lines = append(c.lines, newVector(Unit(dimension, j)))
	}
	for range nonnegative {
		c.cutLine(0, c.lines[0])
	}
	return c
}

// Rays returns the extreme rays; while the cone holds a line, they are so up to that line.
// The slice is valid until the next cut.
func (c *Cone) Rays() []*Ray { return c.rays }

// Cut intersects the cone with normal·x ≥ 0 and returns the new rays. If ctx ends first, it
// returns the context's error and leaves the cone as it was.
func (c *Cone) Cut(ctx context.Context, normal []model.Number) ([]*Ray, error) {
	plane := newVector(normal)
	if n := slices.IndexFunc(c.lines, func(line vector) bool { return line.side(plane) != 0 }); n >= 0 {
		c.cutLine(n, plane)
		return slices.Clone(c.rays), nil
	}
	var outside, on, created []*Ray
	for _, r := range c.rays {
		r.side = plane.side(r.vector)
		if r.side < 0 {
			outside = append(outside, r)
		} else if r.side == 0 {
			on = append(on, r)
		}
	}
	for _, r := range outside {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.edges.each(c, r, func(inside *Ray, shared []int) {
			created = append(created, &Ray{vector: r.slide(inside.vector, plane), tight: append(shared, len(c.incident))})
		})
	}
	c.remove(outside)
	for _, r := range on {
		r.tight = append(r.tight, len(c.incident))
	}
	c.incident = append(c.incident, on)
	c.add(created)
	return created, nil
}

// cutLine handles a plane that crosses a line: half of the line becomes a ray, and all else
// slides along it into the plane.
func (c *Cone) cutLine(n int, plane vector) {
	half := &Ray{vector: c.lines[n]}
	if half.vector.side(plane) < 0 {
		half.vector = half.negated()
	}
	c.lines = slices.Delete(c.lines, n, n+1)
	for i, line := range c.lines {
		c.lines[i] = line.slide(half.vector, plane)
	}
	for i := range c.incident {
		half.tight = append(half.tight, i)
	}
	created := []*Ray{half}
	for _, r := range c.rays {
		created = append(created,
			&Ray{vector: r.slide(half.vector, plane), tight: append(slices.Clone(r.tight), len(c.incident))})
	}
	c.remove(slices.Clone(c.rays))
	c.incident = append(c.incident, nil)
	c.add(created)
}

func (c *Cone) add(rays []*Ray) {
	c.rays = append(c.rays, rays...)
	for _, r := range rays {
		for _, i := range r.tight {
			c.incident[i] = append(c.incident[i], r)
		}
	}
}

func (c *Cone) remove(rays []*Ray) {
	var touched []int
	for _, r := range rays {
		r.removed = true
		touched = append(touched, r.tight...)
	}
	slices.Sort(touched)
	for _, i := range slices.Compact(touched) {
		c.incident[i] = slices.DeleteFunc(c.incident[i], (*Ray).Removed)
	}
	c.rays = slices.DeleteFunc(c.rays, (*Ray).Removed)
}

// Needed reports whether an inequality belongs to the description of the cone: it holds with
// equality everywhere, or it is the first that defines some facet.
func (c *Cone) Needed(inequality int) bool {
	face := c.incident[inequality]
	if len(face) == len(c.rays) {
		return true
	}
	contains := func(other int) bool {
		size := len(c.incident[other])
		if size == len(c.rays) || size < len(face) || size == len(face) && other >= inequality {
			return false
		}
		return !slices.ContainsFunc(face, func(r *Ray) bool {
			_, found := slices.BinarySearch(r.tight, other)
			return !found
		})
	}
	if len(face) > 0 {
		return !slices.ContainsFunc(face[0].tight, contains)
	}
	for other := range c.incident {
		if contains(other) {
			return false
		}
	}
	return true
}

// edgeFinder holds the buffers for finding the edges at a ray.
type edgeFinder struct {
	met []*Ray
	// masks has, for each ray met, a bit for each of the ray's inequalities that it shares.
	masks []uint64
	words int
	near  []int // into met
}

// each calls visit for every edge from r to a ray strictly inside the cut, with the inequalities
// that are tight along it.
func (e *edgeFinder) each(c *Cone, r *Ray, visit func(inside *Ray, shared []int)) {
	e.gather(c, r)
	for _, n := range e.near {
		if e.met[n].side <= 0 || slices.ContainsFunc(e.near, func(m int) bool { return m != n && e.within(n, m) }) {
			continue
		}
		shared := make([]int, 0, c.dimension)
		for b, i := range r.tight {
			if e.masks[n*e.words+b/64]>>(b%64)&1 != 0 {
				shared = append(shared, i)
			}
		}
		visit(e.met[n], shared)
	}
}

// gather finds the rays that share enough inequalities with r for an edge. Any ray that
// disproves an edge shares at least as many, so it is among them.
func (e *edgeFinder) gather(c *Cone, r *Ray) {
	e.met, e.masks, e.near, e.words = e.met[:0], e.masks[:0], e.near[:0], len(r.tight)/64+1
	enough := c.dimension - len(c.lines) - 2
	if enough <= 0 {
		for _, other := range c.rays {
			e.meet(other)
		}
	}
	for b, i := range r.tight {
		for _, other := range c.incident[i] {
			if other.slot == 0 {
				e.meet(other)
			}
			e.masks[(other.slot-1)*e.words+b/64] |= 1 << (b % 64)
		}
	}
	for n, other := range e.met {
		other.slot = 0
		count := 0
		for _, word := range e.masks[n*e.words : (n+1)*e.words] {
			count += bits.OnesCount64(word)
		}
		if other != r && count >= enough {
			e.near = append(e.near, n)
		}
	}
}

func (e *edgeFinder) meet(r *Ray) {
	e.met = append(e.met, r)
	r.slot = len(e.met)
	for range e.words {
		e.masks = append(e.masks, 0)
	}
}

// within reports whether mask n is a subset of mask m.
func (e *edgeFinder) within(n, m int) bool {
	for w := range e.words {
		if e.masks[n*e.words+w]&^e.masks[m*e.words+w] != 0 {
			return false
		}
	}
	return true
}
