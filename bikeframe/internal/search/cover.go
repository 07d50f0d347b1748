package search

import (
	"cmp"
	"math"
	"slices"
)

// What some points do not dominate is a union of zones, each of which holds what lies below its corner
// in every objective. Let a step be the slack plus 1. A plan has no stand-in among the points if and
// only if it lies at least a step deep in some zone. So the zones are surveyed, and the deepest ones get a
// point, until none is that deep. At any time the greatest depth tells the tolerance that holds.
//
// References: Klamroth, Lacour and Vanderpooten, On the representation of the search region in
// multi-objective optimization, EJOR 245, 2015.

type zone struct {
	corner vector
	// depth is more than that of any plan. At 1 the zone is done.
	depth float64
	// surveyed is nil until the zone has had its survey.
	surveyed *answer
}

// cover has the zones that are not done.
type cover struct {
	// No plan is below ideal in any objective.
	steps, ideal vector
	zones        []zone
	// done has the corners of the others.
	done []vector
}

func newCover(slack, ideal vector) *cover {
	c := &cover{ideal: ideal, zones: []zone{{corner: slices.Repeat(vector{open}, len(slack)), depth: math.Inf(1)}}}
	for _, s := range slack {
		c.steps = append(c.steps, s+1)
	}
	return c
}

// add takes what a point dominates out of the zones.
func (c *cover) add(point vector) {
	var split []zone
	var touching []vector // only a zone whose corner is nowhere below the point can hold a new one
	c.zones = slices.DeleteFunc(c.zones, func(z zone) bool {
		holds := below(point, z.corner)
		if holds {
			split = append(split, z)
		} else if atMost(point, z.corner) {
			touching = append(touching, z.corner)
		}
		return holds
	})
	for _, corner := range c.done {
		if atMost(point, corner) {
			touching = append(touching, corner)
		}
	}
	var parts []zone
	for i := range point {
		for _, z := range split {
			part := zone{corner: slices.Clone(z.corner)}
			part.corner[i] = point[i]
			part.depth = min(z.depth, math.Nextafter(survey{corner: part.corner, steps: c.steps}.depthOf(c.ideal), open))
			parts = append(parts, part)
		}
	}
	for n, part := range parts {
		if slices.ContainsFunc(parts[n+1:], func(z zone) bool { return atMost(part.corner, z.corner) }) ||
			slices.ContainsFunc(touching, func(corner vector) bool { return atMost(part.corner, corner) }) {
			continue
		}
		if touching = append(touching, part.corner); part.depth > 1 {
			c.zones = append(c.zones, part)
		}
	}
}

// lacks reports whether a point has no stand-in.
func (c *cover) lacks(point vector) bool {
	return slices.ContainsFunc(c.zones, func(z zone) bool {
		return survey{corner: z.corner, steps: c.steps}.depthOf(point) >= 1
	})
}

func below(a, b vector) bool {
	for i, v := range a {
		if v >= b[i] {
			return false
		}
	}
	return true
}

// questions returns the surveys that are due.
func (c *cover) questions(patience int) (questions []question) {
	for _, z := range c.zones {
		if z.surveyed == nil {
			questions = append(questions, survey{z.corner, c.steps, patience})
		}
	}
	return questions
}

// enter takes the answers to those.
func (c *cover) enter(answers []answer) {
	for i := range c.zones {
		if z := &c.zones[i]; z.surveyed == nil {
			if z.surveyed, answers = &answers[0], answers[1:]; z.surveyed.final {
				z.depth = min(z.depth, z.surveyed.depth)
			}
		}
	}
	c.zones = slices.DeleteFunc(c.zones, func(z zone) bool {
		if z.depth <= 1 {
			c.done = append(c.done, z.corner)
		}
		return z.depth <= 1
	})
}

// depth returns a number of steps, at least 1, that no plan lies deep in any zone.
func (c *cover) depth() float64 {
	depth := 1.0
	for _, z := range c.zones {
		depth = max(depth, z.depth)
	}
	return depth
}

// tolerance returns by how much a plan's stand-in is worse at most, or nil if there is no telling.
func (c *cover) tolerance() (slack vector) {
	depth := c.depth()
	for _, step := range c.steps {
		most := math.Ceil(depth * float64(step) * (1 + roundoff))
		if most > plenty {
			return nil
		}
		slack = append(slack, int64(most)-1)
	}
	return slack
}

// deepest returns the surveyed zones that are to get a point next: the deeper ones, but for those
// that the plan of another reaches into.
func (c *cover) deepest() (chosen []zone) {
	zones := slices.DeleteFunc(slices.Clone(c.zones), func(z zone) bool { return z.surveyed.plan.point == nil })
	slices.SortStableFunc(zones, func(a, b zone) int { return cmp.Compare(b.surveyed.depth, a.surveyed.depth) })
	for _, z := range zones {
		near := func(other zone) bool {
			return below(other.surveyed.plan.point, z.corner) || below(z.surveyed.plan.point, other.corner)
		}
		if 2*z.surveyed.depth >= zones[0].surveyed.depth && !slices.ContainsFunc(chosen, near) {
			chosen = append(chosen, z)
		}
	}
	return chosen
}

// descent returns the question for a nondominated point well inside a surveyed zone.
func (c *cover) descent(z zone) descent {
	d := descent{start: z.surveyed.plan.point, upper: slices.Clone(z.corner), steps: c.steps, normal: z.surveyed.normal}
	for i, u := range z.corner {
		if u != open {
			d.upper[i] = d.start[i] + (u-d.start[i])/2
		}
	}
	return d
}
