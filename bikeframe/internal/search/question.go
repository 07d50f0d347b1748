package search

import (
	"math"
	"slices"
)

// A short list is made of answers to a few kinds of question, each of which takes a hunt or some.

// open is the bound on an objective that has none.
const open = math.MaxInt64

// question is a function of its printed form, by which a journal knows it.
type question interface {
	answer(n *network, hunt func(*quest) catch) answer
}

type answer struct {
	// plan is the best that was met. Its point is nil if there is none.
	plan found
	// final is false if the hunt was stopped or gave up.
	final bool
	// depth and normal are those of a survey.
	depth  float64
	normal []float64
}

// ceilings returns the targets that keep a point at or below upper, if their origin is origin.
func ceilings(upper, origin vector) (targets []target) {
	for i, u := range upper {
		if u != open {
			targets = append(targets, target{weights: axis(i), bound: float64(u - origin[i])})
		}
	}
	return targets
}

// optimum asks for a plan at or below upper that no other there beats in each of some weighted sums. If
// start is not nil, only a plan that beats that point in each of them will do.
type optimum struct {
	sums         []vector
	upper, start vector
	patience     int
}

func (o optimum) answer(n *network, hunt func(*quest) catch) answer {
	c := hunt(o.quest(n))
	return answer{plan: c.best, final: c.finished}
}

func (o optimum) quest(n *network) *quest {
	q := &quest{patience: o.patience}
	aim := func(point vector) {
		q.origin, q.targets = slices.Clone(point), nil
		for _, weights := range o.sums {
			q.targets = append(q.targets, target{weights: weights, bound: -1, give: 1})
			if len(o.sums) > 1 {
				q.targets[len(q.targets)-1].bound = -float64(slices.Min(weights))
			}
		}
		q.targets = append(q.targets, ceilings(o.upper, point)...)
	}
	q.keep = func(point vector) bool {
		lags := func(t target) bool { return !t.of(point).less(t.of(q.origin)) }
		better := atMost(point, o.upper) && !slices.ContainsFunc(q.targets[:len(o.sums)], lags)
		if better {
			aim(point)
		}
		return better
	}
	start := o.start
	if start == nil {
		start = make(vector, n.width)
		n.value(start, n.whole().high)
		add(start, start, slices.Repeat(vector{1}, n.width))
	}
	aim(start[:n.Objectives])
	return q
}

// steered answers for some sums or others. Upper as rows would keep Rule 2 from applying, and make for
// long proofs. So it first tries without them, and takes steeper sums whenever a plan strays beyond upper
// in objective i. An answer that has not strayed holds for all plans, and so for those below upper.
func (o optimum) steered(n *network, hunt func(*quest) catch, steeper func(i int) []vector) answer {
	const tries = 6
	var best found
	for range tries {
		free, strayed := o, false
		free.upper = slices.Repeat(vector{open}, len(o.upper))
		q := free.quest(n)
		keep := q.keep
		q.keep = func(point vector) bool {
			if strayed || !keep(point) {
				return false
			}
			for i, v := range point {
				if v > o.upper[i] {
					o.sums, strayed, q.patience = steeper(i), true, 1
				}
			}
			return !strayed
		}
		c := hunt(q)
		if c.best.point != nil {
			best, o.start = c.best, c.best.point
		}
		if !strayed {
			return answer{plan: best, final: c.finished}
		}
	}
	last := o.answer(n, hunt)
	return answer{plan: last.or(best), final: last.final}
}

// completion asks for the least weighted sum over a face. The face holds start, and the plans that
// equal it wherever upper is not open; no other plan lies below upper. So the weights of those
// objectives change nothing, but great ones lead the hunt to the face.
type completion struct {
	weights, upper, start vector
}

func (c completion) answer(n *network, hunt func(*quest) catch) answer {
	weights := slices.Clone(c.weights)
	return optimum{[]vector{c.weights}, c.upper, c.start, 0}.steered(n, hunt, func(i int) []vector {
		weights[i] = max(weights[i], min(weights[i], heaviest)*16)
		return []vector{slices.Clone(weights)}
	})
}

// heaviest is about the greatest weight that is made up.
const heaviest = 1 << 40

// survey asks how deep plans reach into the zone below a corner. The depth of a point is the least,
// over the objectives, of its distance from the corner in steps. The answer's depth is at least 1 and
// more than that of any plan. If it is above 1, its plan is nearly that deep.
type survey struct {
	corner, steps vector
	patience      int
}

// depthOf returns the depth of a point.
func (s survey) depthOf(point vector) float64 {
	depth := math.Inf(1)
	for i, u := range s.corner {
		if u != open {
			depth = min(depth, float64(u-point[i])/float64(s.steps[i]))
		}
	}
	return depth
}

const (
	// A survey keeps plans from this depth on, and then looks only for those that are so many times as
	// deep. Both spare it the proof that a plan is the very deepest.
	shallowest, deeper = 0.97, 1.3
)

func (s survey) answer(_ *network, hunt func(*quest) catch) answer {
	q, deepest, depth := &quest{origin: slices.Clone(s.corner), patience: s.patience}, shallowest, 1.0
	for i, u := range s.corner {
		if u == open {
			q.origin[i] = 0
			continue
		}
		q.targets = append(q.targets, target{weights: axis(i), bound: -float64(s.steps[i]), give: float64(s.steps[i])})
	}
	deepen := func(to float64) {
		depth = to
		for i := range q.targets {
			q.targets[i].bound = -depth * q.targets[i].give
		}
	}
	q.keep = func(point vector) bool {
		reached := s.depthOf(point)
		if reached <= deepest {
			return false
		}
		deepest = reached
		deepen(max(depth, reached*deeper))
		return true
	}
	c := hunt(q)
	a := answer{plan: c.best, normal: c.normal}
	// A hunt that has given up may still show that no plan lies much deeper.
	for q.patience /= 8; !c.finished && q.patience > 0 && depth < plenty; a.plan = (answer{plan: c.best}).or(a.plan) {
		deepen(1.5 * depth)
		c = hunt(q)
	}
	a.final, a.depth = c.finished, depth
	return a
}

// descent asks for a nondominated point at or below upper, given one plan's point there.
//
// It minimises several weighted sums at once, in which every objective counts: a point that nothing
// beats in all of them is nondominated. The nearer the sums are to the front's normal, the fewer such
// points there are. They are the plans that fill their machines and batches well, and their proofs
// are short, since no shift of a few frames comes near them.
type descent struct {
	start, upper, steps vector
	normal              []float64
}

const (
	// Each sum has the normal with a share of 1, each objective with a small share, and one objective
	// with a further share, which grows by a factor whenever the point strays beyond upper in it.
	everyone, leaning, steeper = 0.03, 0.15, 3
)

func (d descent) answer(n *network, hunt func(*quest) catch) answer {
	if d.normal == nil { // the fronts of the lines need no help
		return optimum{sums: d.cone(make([]float64, 1)), upper: d.start, start: d.start}.answer(n, hunt)
	}
	leans := slices.Repeat([]float64{leaning}, len(d.steps))
	return optimum{sums: d.cone(leans), upper: d.upper, start: d.start}.steered(n, hunt, func(i int) []vector {
		leans[i] *= steeper
		return d.cone(leans)
	})
}

// cone returns the weights of the sums, of which each leans so far towards its own objective.
func (d descent) cone(leans []float64) (sums []vector) {
	length, scale := 0.0, 1e3*float64(slices.Max(d.steps))
	for i, w := range d.normal {
		length += w * float64(d.steps[i])
	}
	for own, lean := range leans {
		weights := make(vector, len(d.steps))
		for i, step := range d.steps {
			share := everyone
			if length > 0 {
				share += d.normal[i] * float64(step) / length
			}
			if i == own {
				share += lean
			}
			weights[i] = 1 + int64(min(share/(1+lean)*scale/float64(step), heaviest))
		}
		sums = append(sums, weights)
	}
	return sums
}
