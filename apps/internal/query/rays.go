package query

// Beyond the last place at which a quantity passes its bound, no condition changes its verdict. So a ray
// is cut like a segment that ends there, and the rest of it is either kept whole or dropped.

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// cutRays adds the parts of the rays that meet the conditions, as segments that are numbered after the
// case's own. The source keeps only the rays that meet them for ever.
func (s *selection) cutRays(f filter, c *result.Case) {
	if len(c.RaySteps) == 0 {
		return
	}
	source, before := s.source, len(s.segments)
	source.Segments, source.Rays, source.RaySteps = slices.Clip(c.Segments), nil, nil
	for n, step := range c.RaySteps {
		along := c.Along(n)
		length := f.lastStop(along)
		end, beyond := along.At(length), along.At(length.Add(model.Int(1)))
		if f.holds(&beyond) {
			source.Rays, source.RaySteps = append(source.Rays, c.Rays[n]), append(source.RaySteps, step)
			if !f.holds(&end) {
				end = beyond
			}
		}
		if outwards := s.worse(0, end.Values, along.From); outwards != 0 {
			s.cutPart(f, along, end, outwards < 0)
		}
	}
	s.onRay = len(s.segments) > before
	slices.SortStableFunc(s.segments, func(a, b Segment) int { return s.worse(0, a.From, b.From) })
}

// lastStop returns the number of steps along a ray after which no quantity passes its bound.
func (f filter) lastStop(along result.Segment) model.Number {
	from, to := along.At(model.Number{}), along.At(model.Int(1))
	return slices.MaxFunc(append(f.crossings(&from, &to), model.Number{}), model.Number.Cmp)
}

// cutPart cuts a ray's part up to an end, which lies before its start in the order of the front if backwards.
func (s *selection) cutPart(f filter, along result.Segment, end result.Point, backwards bool) {
	along.To, along.Solutions[1] = end.Values, end.Solutions[0]
	if backwards {
		along.From, along.To = along.To, along.From
		slices.Reverse(along.Solutions[:])
	}
	s.source.Segments = append(s.source.Segments, along)
	id := len(s.source.Segments)
	end = s.classed(end, id)
	if s.saved[fmt.Sprint(end.Values)] = end; f.holds(&end) {
		s.add(end, place{segment: id})
	}
	s.cut(f, Segment{id, along})
}
