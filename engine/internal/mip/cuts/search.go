package cuts

// The search for a recipe does in floats what derive does. It starts from one row, and as long as that
// gives no cut, adds another to cancel the amount that lies furthest from its bounds.

import (
	"math"
	"slices"
)

const (
	mostLinks = 6
	// mostSteps is the number of choices whose coefficient is tried as the step.
	mostSteps = 8
	// leastRemainder keeps a rounding that gains next to nothing from making a cut with huge coefficients.
	leastRemainder = 0.001
)

// choice is a term of a sum, measured from a bound.
type choice struct {
	column             int
	rate, value, reach float64
}

// turn measures the choice from its other bound, and returns what that adds to the sum's limit.
func (c *choice) turn() float64 {
	c.rate, c.value = -c.rate, c.reach-c.value
	return c.rate * c.reach
}

// search returns the recipe that it finds from one side of a row, and the depth of its cut, or 0.
func (f *Finder) search(first, side int) (r recipe, depth float64) {
	start := &f.rows[first]
	if slack := outwards[side] * (start.sides[side] - start.at); slack > start.Largest/2 || len(start.Index) < 3 {
		return r, 0
	}
	r = recipe{first: first, side: side}
	f.sum.clear()
	f.addRow(start, outwards[side])
	for {
		if depth = f.bestRounding(&r); depth > leastDepth || len(r.links) == mostLinks {
			return r, depth
		}
		l, factor := f.nextLink(&r)
		if factor == 0 {
			return r, 0
		}
		f.addRow(&f.rows[l.row], factor)
		f.sum.value[l.column], r.links = 0, append(r.links, l)
	}
}

func (f *Finder) addRow(r *row, factor float64) {
	for n, j := range r.Index {
		f.sum.add(int(j), factor*r.Value[n])
	}
	f.sum.limit += factor * r.sideFor(factor)
}

func (r *row) sideFor(factor float64) float64 {
	if factor < 0 {
		return r.sides[lower]
	}
	return r.sides[upper]
}

// nextLink returns the row to add and its factor, which is 0 if there is none. Of the rows that x meets
// exactly, it prefers a short one.
func (f *Finder) nextLink(r *recipe) (best link, factor float64) {
	furthest, shortest := tie, 0
	for _, j := range f.sum.index {
		c, a := &f.columns[j], f.sum.value[j]
		distance := math.Abs(a) * min(c.distance[lower], c.distance[upper])
		if !c.amount || a == 0 || distance <= furthest {
			continue
		}
		f.Work += int64(len(c.entries))
		shortest = math.MaxInt
		for _, e := range c.entries {
			row, by := &f.rows[e.row], -a/e.value
			if len(row.Index) < shortest && math.Abs(row.sideFor(by)-row.at) <= tie*row.Largest && !r.uses(e.row) {
				best, factor, furthest, shortest = link{e.row, j}, by, distance, len(row.Index)
			}
		}
	}
	return best, factor
}

func (r *recipe) uses(row int) bool {
	return row == r.first || slices.ContainsFunc(r.links, func(l link) bool { return l.row == row })
}

// measured is a sum whose columns are measured from their bounds.
type measured struct {
	choices []choice
	limit   float64
	// amounts is the value at x of the amounts that stay in the cut, and squares the sum of their squared rates.
	amounts, squares float64
}

// measure reports false if an amount has no bound.
func (f *Finder) measure() (m measured, bounded bool) {
	f.Work += int64(len(f.sum.index))
	f.rest.clear()
	m.limit = f.sum.limit
	for _, j := range f.sum.index {
		c, a := &f.columns[j], f.sum.value[j]
		if a == 0 {
			continue
		}
		if !c.amount {
			f.rest.add(j, a)
			continue
		}
		side := c.side(a > 0)
		b := c.nearest[side]
		if b == nil {
			return m, false
		}
		if m.limit -= a * b.nearConstant; b.nearFactor != 0 {
			f.rest.add(b.column, a*b.nearFactor)
		}
		if rate := -a * outwards[side]; rate < 0 {
			m.amounts, m.squares = m.amounts+rate*c.distance[side], m.squares+rate*rate
		}
	}
	f.choices = f.choices[:0]
	for _, j := range f.rest.index {
		c, a := &f.columns[j], f.rest.value[j]
		side := c.side(true)
		m.limit -= a * c.nearest[side].nearConstant
		f.choices = append(f.choices, choice{j, -a * outwards[side], c.distance[side], c.distance[lower] + c.distance[upper]})
	}
	m.choices = f.choices
	return m, true
}

// bestRounding completes the recipe for the sum, and returns the depth of its cut.
func (f *Finder) bestRounding(r *recipe) (best float64) {
	m, bounded := f.measure()
	if !bounded {
		return 0
	}
	var inner []int // the choices that lie on neither bound
	step := 0.0
	best, r.turned = math.Inf(-1), nil
	try := func(size float64) bool {
		f.Work += int64(len(m.choices))
		depth := m.depth(size)
		better := depth > best+tie
		if better {
			best = depth
		}
		return better
	}
	for n, c := range m.choices {
		if c.value > tie && c.rate != 0 && len(inner) < mostSteps {
			if inner = append(inner, n); try(math.Abs(c.rate)) {
				step, r.choice, r.parts = math.Abs(c.rate), c.column, 1
			}
		}
	}
	if step == 0 {
		return 0
	}
	for _, parts := range []int64{2, 4, 8} {
		if try(step / float64(parts)) {
			r.parts = parts
		}
	}
	for _, n := range inner {
		c := &m.choices[n]
		if m.limit += c.turn(); try(step / float64(r.parts)) {
			r.turned = append(r.turned, c.column)
		} else {
			m.limit += c.turn()
		}
	}
	return best
}

// depth returns about how far x lies beyond the sum when that is rounded by the step.
func (m *measured) depth(step float64) float64 {
	whole := math.Floor(m.limit / step)
	over := m.limit - whole*step
	rate := step - over
	if min(over, rate) < leastRemainder*step {
		return math.Inf(-1)
	}
	excess, squares := m.amounts-rate*whole, m.squares
	for _, c := range m.choices {
		steps := math.Floor(c.rate / step)
		a := rate*steps + max(0, c.rate-steps*step-over)
		excess, squares = excess+a*c.value, squares+a*a
	}
	return excess / math.Sqrt(squares+tie)
}
