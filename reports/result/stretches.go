package result

import (
	"fmt"
	"math"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// At returns the point at a share of the way from From to To, with its solution mixed from theirs.
// It has no ID.
func (s *Segment) At(share model.Number) Point {
	mix := func(from, to model.Number) model.Number { return from.Add(to.Sub(from).Mul(share)) }
	values := lo.Map(s.From, func(from model.Number, i int) model.Number { return mix(from, s.To[i]) })
	return Point{Values: values, Proven: true, Solutions: []Solution{mixSolutions(s.Solutions[0], s.Solutions[1], mix)}}
}

// Along returns the first step of a ray that has one in RaySteps. Unlike other segments it runs From the
// case's point outwards, and At may go beyond its end.
func (c *Case) Along(ray int) Segment {
	from := c.Points[len(c.Points)-1]
	if c.before(c.Rays[ray], make([]model.Number, 1)) {
		from = c.Points[0]
	}
	to := lo.Map(from.Values, func(v model.Number, i int) model.Number { return v.Add(c.Rays[ray][i]) })
	start := lo.FirstOrEmpty(from.Solutions)
	further := mixSolutions(start, c.RaySteps[ray], model.Number.Add)
	return Segment{From: from.Values, To: to, Solutions: [2]Solution{start, further}}
}

// mixSolutions keeps the order of a, and puts what only b has after the last variable that they share.
func mixSolutions(a, b Solution, mix func(from, to model.Number) model.Number) Solution {
	place := make(map[string]int, len(a))
	for n, v := range a {
		place[v.Variable] = n
	}
	mixed, next := Solution{}, 0
	add := func(name string, from, to model.Number) {
		if value := mix(from, to); value.Sign() != 0 {
			mixed = append(mixed, Value{name, value})
		}
	}
	takeUpTo := func(end int) {
		for ; next < end; next++ {
			add(a[next].Variable, a[next].Value, model.Number{})
		}
	}
	for _, v := range b {
		if n, shared := place[v.Variable]; shared {
			takeUpTo(n)
			add(v.Variable, a[n].Value, v.Value)
			next = n + 1
		} else {
			add(v.Variable, model.Number{}, v.Value)
		}
	}
	takeUpTo(len(a))
	return mixed
}

// Balance looks for the place on the front that is nearest the ideal, as choice.Set.Balanced does among
// points. If that lies inside a segment it returns the segment's index and the point, and otherwise -1.
func (c *Case) Balance() (segment int, inside Point) {
	const places, noise = 1e4, 1e-12
	if len(c.Segments) == 0 || len(c.Points) < 2 {
		return -1, Point{}
	}
	first, last := c.Points[0].Values, c.Points[len(c.Points)-1].Values
	normalised := func(y []model.Number) (u, v float64) {
		return y[0].Sub(first[0]).Float64() / last[0].Sub(first[0]).Float64(),
			y[1].Sub(last[1]).Float64() / first[1].Sub(last[1]).Float64()
	}
	segment, least, at := -1, math.Inf(1), 0.0
	for _, p := range c.Points {
		least = min(least, math.Hypot(normalised(p.Values)))
	}
	for n, s := range c.Segments {
		u, v := normalised(s.From)
		du, dv := normalised(s.To)
		du, dv = du-u, dv-v
		share := math.Round(-places*(u*du+v*dv)/(du*du+dv*dv)) / places
		if distance := math.Hypot(u+share*du, v+share*dv); 0 < share && share < 1 && distance < least-noise {
			segment, least, at = n, distance, share
		}
	}
	if segment < 0 {
		return segment, Point{}
	}
	return segment, c.Segments[segment].At(model.Float(at))
}

// Stretch is a part of a front with segments over which the integer variables stay as they are: segments
// that join, or an isolated point.
type Stretch struct {
	// Choice counts the front's sets of integer values from 0, in the order in which they first appear.
	Choice int
	// Taken tells that set from the others, as in "North" for a yes and "Lines = 2" for a count.
	Taken    []string
	From, To []model.Number
	// FromOpen and ToOpen are those of the first and the last segment.
	FromOpen, ToOpen bool
	// Segments is a part of the case's, and First the index at which it begins. An isolated point has none.
	Segments []Segment
	First    int
}

// Name returns the letters by which reports call the stretch's choice: A to Z, then AA.
func (s *Stretch) Name() (name string) {
	const letters = 26
	for n := s.Choice; n >= 0; n = n/letters - 1 {
		name = string(rune('A'+n%letters)) + name
	}
	return name
}

// Stretches returns those of a case with segments, in the order of its points. Of a partial case it
// leaves out the points, since segments that are not yet proved may end at them.
func (c *Case) Stretches() (stretches []Stretch) {
	var integers []Solution
	isInteger, choices, ends := lo.Keyify(c.Integers), map[string]int{}, map[string]bool{}
	choiceOf := func(s Solution) int {
		own := lo.Filter(s, func(v Value, _ int) bool { return lo.HasKey(isInteger, v.Variable) })
		key := fmt.Sprintf("%q", own)
		if !lo.HasKey(choices, key) {
			choices[key], integers = len(integers), append(integers, own)
		}
		return choices[key]
	}
	for _, s := range c.Segments {
		ends[fmt.Sprint(s.From)], ends[fmt.Sprint(s.To)] = true, true
	}
	isolated := lo.Filter(c.Points, func(p Point, _ int) bool {
		return c.Status == engine.Complete && len(c.Segments) > 0 && len(p.Solutions) > 0 && !ends[fmt.Sprint(p.Values)]
	})
	for n := 0; n < len(c.Segments) || len(isolated) > 0; {
		if len(isolated) > 0 && (n == len(c.Segments) || c.before(isolated[0].Values, c.Segments[n].From)) {
			p := isolated[0]
			stretches = append(stretches, Stretch{Choice: choiceOf(p.Solutions[0]), From: p.Values, To: p.Values, First: n})
			isolated = isolated[1:]
			continue
		}
		s, last := c.Segments[n], len(stretches)-1
		choice := choiceOf(s.Solutions[0])
		if last < 0 || stretches[last].Choice != choice || !slices.EqualFunc(stretches[last].To, s.From, equal) {
			stretches, last = append(stretches, Stretch{Choice: choice, From: s.From, FromOpen: s.FromOpen, First: n}), last+1
		}
		n++
		stretches[last].To, stretches[last].ToOpen = s.To, s.ToOpen
		stretches[last].Segments = c.Segments[stretches[last].First:n]
	}
	taken := tellApart(integers)
	for n := range stretches {
		stretches[n].Taken = taken[stretches[n].Choice]
	}
	return stretches
}

func equal(a, b model.Number) bool { return a.Cmp(b) == 0 }

// before reports whether a is better than b in the first objective.
func (c *Case) before(a, b []model.Number) bool {
	return a[0].Cmp(b[0]) == lo.Ternary(c.Objectives[0].Sense == model.Max, 1, -1)
}

// tellApart puts sets of integer values into words, without what several all share.
func tellApart(choices []Solution) [][]string {
	values := map[string][]model.Number{}
	var names []string
	for _, v := range slices.Concat(choices...) {
		if values[v.Variable] == nil {
			names = append(names, v.Variable)
		}
		values[v.Variable] = append(values[v.Variable], v.Value)
	}
	always := func(name string, value model.Number) bool {
		return lo.EveryBy(values[name], func(v model.Number) bool { return equal(v, value) })
	}
	shared := lo.Keyify(lo.Filter(names, func(name string, _ int) bool {
		return len(choices) > 1 && len(values[name]) == len(choices) && always(name, values[name][0])
	}))
	isYes := lo.Keyify(lo.Filter(names, func(name string, _ int) bool { return always(name, model.Int(1)) }))
	return lo.Map(choices, func(choice Solution, _ int) []string {
		taken := lo.FilterMap(choice, func(v Value, _ int) (string, bool) {
			return lo.Ternary(lo.HasKey(isYes, v.Variable), v.Variable, v.Variable+" = "+v.Value.String()),
				!lo.HasKey(shared, v.Variable)
		})
		if len(taken) > 0 {
			return taken
		}
		return lo.FilterMap(names, func(name string, _ int) (string, bool) { return "no " + name, !lo.HasKey(shared, name) })
	})
}
