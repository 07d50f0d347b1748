package query

// Along a segment every objective and variable changes linearly, so a condition changes its verdict only
// where its quantity passes its bound. Testing those places, and one between each two, settles all of it.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Segment is the part of a case's segment that meets every condition. An end that fails one is open.
type Segment struct {
	// ID counts the case's segments from 1.
	ID int `json:"id"`
	result.Segment
}

// selection is what the conditions leave of a case.
type selection struct {
	// source is the case with further points, which lie on its segments and are numbered after its own.
	source *result.Case
	// points are in the order of the front.
	points   []result.Point
	segments []Segment
	places   map[int]place
	// saved has the case's own points by their values, if it has segments.
	saved map[string]result.Point
	// onRay is set once a part of a ray counts as a segment.
	onRay bool
}

// place says where a further point lies.
type place struct {
	segment int
	// nearEnd marks a point that stands in for an open end.
	nearEnd bool
}

func (f filter) apply(c *result.Case) *selection {
	source := *c
	source.Points = slices.Clip(c.Points)
	s := &selection{source: &source, places: map[int]place{}, saved: map[string]result.Point{}}
	s.points = slices.DeleteFunc(slices.Clone(c.Points), func(p result.Point) bool { return !f.holds(&p) })
	for n := 0; n < len(c.Points) && len(c.Segments)+len(c.RaySteps) > 0; n++ {
		s.saved[fmt.Sprint(c.Points[n].Values)] = c.Points[n]
	}
	for n, whole := range c.Segments {
		if len(f.conditions) == 0 {
			s.segments = append(s.segments, Segment{n + 1, whole})
		} else {
			s.cut(f, Segment{n + 1, whole})
		}
	}
	if len(f.conditions) > 0 {
		s.cutRays(f, c)
		s.approachOpenEnds()
	}
	return s
}

// add makes a point of a segment one of the selection.
func (s *selection) add(p result.Point, at place) {
	p.ID = len(s.source.Points) + 1
	s.source.Points, s.places[p.ID] = append(s.source.Points, p), at
	n, _ := slices.BinarySearchFunc(s.points, p, func(a, b result.Point) int { return s.worse(0, a.Values, b.Values) })
	s.points = slices.Insert(s.points, n, p)
}

// classed gives its support to a point inside a segment, which lies on the hull if both its ends do.
func (s *selection) classed(p result.Point, segment int) result.Point {
	whole := &s.source.Segments[segment-1]
	from, to := s.saved[fmt.Sprint(whole.From)].Support, s.saved[fmt.Sprint(whole.To)].Support
	switch {
	case s.source.Points[0].Support == "":
	case whole.FromOpen || whole.ToOpen || from == engine.Unsupported || to == engine.Unsupported:
		p.Support = engine.Unsupported
	default:
		p.Support = engine.Supported
	}
	return p
}

// worse is positive if a is worse than b in an objective, and negative if it is better.
func (s *selection) worse(objective int, a, b []model.Number) int {
	if s.source.Objectives[objective].Sense == model.Max {
		a, b = b, a
	}
	return a[objective].Cmp(b[objective])
}

// crossings returns the shares of the way at which a quantity passes its bound, also beyond either end.
func (f filter) crossings(from, to *result.Point) (shares []model.Number) {
	for _, p := range f.properties {
		for _, bound := range p.bounds {
			a, hasA := p.number(from)
			b, hasB := p.number(to)
			if hasA && hasB && a.Cmp(b) != 0 && !bound.IsInf() {
				shares = append(shares, bound.Sub(a).Div(b.Sub(a)))
			}
		}
	}
	return shares
}

// stops returns 0, the crossings between the ends, and 1.
func (f filter) stops(from, to *result.Point) []model.Number {
	outside := func(share model.Number) bool { return share.Sign() < 0 || share.Cmp(model.Int(1)) > 0 }
	stops := append(slices.DeleteFunc(f.crossings(from, to), outside), model.Number{}, model.Int(1))
	slices.SortFunc(stops, model.Number.Cmp)
	return slices.CompactFunc(stops, func(a, b model.Number) bool { return a.Cmp(b) == 0 })
}

// cut adds the parts of a segment that meet the conditions, and their closed ends that are not yet points.
func (s *selection) cut(f filter, whole Segment) {
	var ends [2]result.Point
	var meets [2]bool
	for n, values := range [][]model.Number{whole.From, whole.To} {
		// The case's point may be reached by another choice than the segment's.
		point, closed := s.saved[fmt.Sprint(values)]
		ends[n] = point
		ends[n].Values, ends[n].Solutions, ends[n].Decisions = values, whole.Solutions[n:n+1], nil
		if meets[n] = closed && f.holds(&ends[n]); meets[n] && !f.holds(&point) {
			s.add(ends[n], place{segment: whole.ID})
		}
	}
	at := func(share model.Number) result.Point { return s.classed(whole.At(share), whole.ID) }
	stops := f.stops(&ends[0], &ends[1])
	from, fromMeets, joins := ends[0], meets[0], false
	for n, stop := range stops[1:] {
		to, toMeets := ends[1], meets[1]
		if n+2 < len(stops) {
			to = at(stop)
			if toMeets = f.holds(&to); toMeets {
				s.add(to, place{segment: whole.ID})
			}
		}
		between := at(stops[n].Add(stop).Div(model.Int(2)))
		inside := f.holds(&between)
		if inside && !joins {
			part := result.Segment{From: from.Values, FromOpen: !fromMeets, Solutions: [2]result.Solution{from.Solutions[0]}}
			s.segments = append(s.segments, Segment{whole.ID, part})
		}
		if inside {
			part := &s.segments[len(s.segments)-1]
			part.To, part.ToOpen, part.Solutions[1] = to.Values, !toMeets, to.Solutions[0]
		}
		from, fromMeets, joins = to, toMeets, inside && toMeets
	}
}

// approachOpenEnds adds a point just inside each open end that no point of the selection makes up for.
// Without it, the best that the conditions allow would be no point at all.
func (s *selection) approachOpenEnds() {
	const parts = 1_000_000
	for _, part := range s.segments {
		for end, open := range []bool{part.FromOpen, part.ToOpen} {
			values := [][]model.Number{part.From, part.To}[end]
			if open && !slices.ContainsFunc(s.points, func(p result.Point) bool {
				return s.worse(0, p.Values, values) <= 0 && s.worse(1, p.Values, values) <= 0
			}) {
				near := part.At(model.Int([]int64{1, parts - 1}[end]).Div(model.Int(parts)))
				s.add(s.classed(near, part.ID), place{part.ID, true})
			}
		}
	}
}

// matching returns the selection as a case.
func (s *selection) matching() *result.Case {
	c := *s.source
	c.Points, c.Segments = s.points, nil
	for _, part := range s.segments {
		c.Segments = append(c.Segments, part.Segment)
	}
	return &c
}

// addBalanced adds the place that is nearest the ideal, if that lies inside a segment.
func (s *selection) addBalanced() {
	if n, p := s.matching().Balance(); n >= 0 {
		s.add(s.classed(p, s.segments[n].ID), place{segment: s.segments[n].ID})
	}
}

// mark returns the points as Mark does, and says of each further one where it lies.
func (s *selection) mark(knees bool) ([]Point, error) {
	points, err := Mark(s.matching(), knees)
	for n, p := range points {
		points[n].OnSegment, points[n].NearOpenEnd = s.places[p.ID].segment, s.places[p.ID].nearEnd
	}
	return points, err
}

// Main returns the points of a case as Mark does, with the balanced one even if that lies inside a segment.
func Main(c *result.Case) ([]Point, error) {
	s := filter{}.apply(c)
	s.addBalanced()
	return s.mark(false)
}

// cautions say what the answer to a question cannot tell about a case.
func (s *selection) cautions(q Question) (notes []string) {
	c, filtered := s.source, len(q.Where) > 0
	endless := len(c.Rays) > 0 && c.Status == engine.Complete
	switch {
	case filtered && c.CornersOnly:
		notes = append(notes, "This is not the whole front, but only its corners. Solutions between them may meet the "+
			"conditions too: run the study with each condition as a --limit to find them.")
	case filtered && endless && len(c.RaySteps) == 0:
		notes = append(notes, "The front goes on for ever beyond its points, and the conditions were not applied there: "+
			"run the study with each condition as a --limit to do that.")
	case endless && (filtered || q.Weights != "" || strings.Contains(q.Price, "=") || q.Balanced):
		notes = append(notes, "The front goes on for ever beyond these points, and a place there may suit you better: "+
			"bound each objective with --where.")
	}
	if s.onRay {
		notes = append(notes, "A part of the front that goes on for ever counts here as a further segment.")
	}
	return notes
}
