package method

// A supported point lies on a facet of the convex hull, within the box of that facet's vertices.
// The facets are the corners of the weight space polyhedron, so after the extreme points it is
// enough to search a slab of no thickness at each corner. A facet with a zero weight may also
// hold points that no strictly positive weights support; the exact classification drops those.

import (
	"context"
	"slices"
	"sync"

	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// Supported returns the points that are optimal for some strictly positive weights. All
// objectives must be discrete. If the hull has a ray they are infinitely many, and the outcome
// is unbounded.
func Supported(ctx context.Context, run *Run) (Outcome, error) {
	s := newWeightSpace(run)
	err := s.search(ctx)
	extreme := s.outcome(err == nil)
	if len(extreme.Rays) > 0 {
		return Outcome{Rays: extreme.Rays, Unbounded: true}, err
	}
	if err != nil || len(extreme.Points) == 0 {
		return extreme, err
	}
	var points []*program.Candidate
	for _, cut := range s.cuts {
		points = append(points, cut.point.Candidate)
	}
	var mutex sync.Mutex
	slabs, searched := s.facetSlabs(), 0
	err = run.EachOf(ctx, len(slabs), func(ctx context.Context, worker *Run, n int) error {
		var found []*program.Candidate
		err := s.searchSlab(ctx, worker, slabs[n], func(y *program.Candidate) bool {
			found = append(found, y)
			return true
		})
		mutex.Lock()
		defer mutex.Unlock()
		points, searched = append(points, found...), searched+1
		run.Report(len(points), float64(searched)/float64(len(slabs)))
		return err
	})
	return Outcome{Points: supportedAmong(points)}, err
}

// facetSlabs returns a slab for each facet with more than one vertex.
func (s *weightSpace) facetSlabs() (slabs []slab) {
	ideal := s.ideal()
	for _, r := range s.cone.Rays() {
		c := newCorner(r)
		if c == nil {
			continue
		}
		if tight := s.tightPoints(c); len(tight) > 1 {
			upper := slices.Clone(ideal)
			for _, y := range tight {
				for i, v := range y.Point {
					upper[i] = max(upper[i], v+1)
				}
			}
			slabs = append(slabs, slab{corner: c, most: c.least, ideal: ideal, upper: upper})
		}
	}
	return slabs
}

// supportedAmong returns the supported ones of points that include all extreme points. Being
// optimal for strictly positive weights proves each of them nondominated.
func supportedAmong(points []*program.Candidate) (supported []Found) {
	values := make([][]model.Number, len(points))
	for n, y := range points {
		values[n] = y.Scaled
	}
	all := pareto.NewFront(values, make([]model.Sense, len(values[0])))
	front := pareto.Nondominated(all.Keys)
	for place, support := range all.Part(front).Support() {
		if support != pareto.Unsupported {
			supported = append(supported, Found{Candidate: points[front[place]], Proven: true})
		}
	}
	return supported
}
