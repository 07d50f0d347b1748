package choice

import (
	"cmp"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Step is a step of a price ladder: the point that is best at all prices from From to To.
// To is infinite for the last step, unless the front goes on for ever.
type Step struct {
	Point    int
	From, To model.Number
}

// Ladder puts a price on the objective with the index of, in units of the objective in, and returns
// the best point for each price from 0 upwards. With both minimised, that point has the least
// in + price × of. This is the weight space partition of the points' projection onto the two.
// Of points that are equal in both, it takes the first. Prices at which one of the rays improves
// the sum without end have no step.
func Ladder(points, rays [][]model.Number, senses []model.Sense, of, in int) []Step {
	project := func(y []model.Number) pair { return pair{toMinimise(y[in], senses[in]), toMinimise(y[of], senses[of])} }
	pairs, order := make([]pair, len(points)), make([]int, len(points))
	for n, y := range points {
		pairs[n], order[n] = project(y), n
	}
	slices.SortFunc(order, func(a, b int) int {
		if byCost := pairs[a].in.Cmp(pairs[b].in); byCost != 0 {
			return byCost
		}
		return cmp.Or(pairs[a].of.Cmp(pairs[b].of), a-b)
	})
	var steps []Step
	for _, n := range order {
		if len(steps) > 0 && pairs[n].of.Cmp(pairs[steps[len(steps)-1].Point].of) >= 0 {
			continue
		}
		step := Step{Point: n, To: model.Inf(1)}
		// A step that the new point takes over before it begins is off the hull. The first begins
		// at 0, and the new point costs more, so it stays.
		for len(steps) > 0 {
			last := &steps[len(steps)-1]
			step.From = pairs[n].in.Sub(pairs[last.Point].in).Div(pairs[last.Point].of.Sub(pairs[n].of))
			if step.From.Cmp(last.From) > 0 {
				last.To = step.From
				break
			}
			steps = steps[:len(steps)-1]
		}
		steps = append(steps, step)
	}
	for _, ray := range rays {
		steps = project(ray).clip(steps)
	}
	return steps
}

// pair is a point or a ray in the two objectives of a ladder, both minimised.
type pair struct{ in, of model.Number }

func toMinimise(value model.Number, sense model.Sense) model.Number {
	if sense == model.Max {
		return value.Neg()
	}
	return value
}

// clip keeps the prices at which the ray does not improve the sum.
func (ray pair) clip(steps []Step) []Step {
	if ray.of.Sign() == 0 {
		if ray.in.Sign() < 0 {
			return nil
		}
		return steps
	}
	even := ray.in.Div(ray.of).Neg()
	for i := range steps {
		switch s := &steps[i]; {
		case ray.of.Sign() > 0 && s.From.Cmp(even) < 0:
			s.From = even
		case ray.of.Sign() < 0 && s.To.Cmp(even) > 0:
			s.To = even
		}
	}
	return slices.DeleteFunc(steps, func(s Step) bool { return s.From.Cmp(s.To) >= 0 })
}
