package search

import (
	"cmp"
	"slices"

	ranking "github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
)

// These are the points that every short list has: the lexicographic optima and the price ladder.

// bestKnown returns the known plan at or below upper that is least in objective i. Its point is nil
// if there is none.
func (l *shortlist) bestKnown(i int, upper vector) (best found) {
	l.known.Below(upper, func(f found) {
		if best.point == nil || cmp.Or(cmp.Compare(f.point[i], best.point[i]), slices.Compare(f.point, best.point)) < 0 {
			best = f
		}
	})
	return best
}

// corners returns the lexicographic optima, and whether it has them all. A face holds the plans that
// reach the optima fixed so far. Each objective left is minimised over it. If one plan reaches all
// these minima, every order leads to it.
func (l *shortlist) corners() (corners []found, ok bool) {
	for faces := []vector{l.anywhere()}; len(faces) > 0; {
		var questions []question
		for _, face := range faces {
			for _, i := range left(face) {
				questions = append(questions, l.bestOn(face, i))
			}
		}
		if _, ok := l.ask(questions); !ok || l.known.Len() == 0 {
			return nil, ok
		}
		var next []vector
		for _, face := range faces {
			ideal := slices.Clone(face)
			for _, i := range left(face) {
				ideal[i] = l.bestKnown(i, face).point[i]
			}
			if winner := l.bestKnown(0, ideal); winner.point != nil {
				corners = append(corners, winner)
				continue
			}
			for _, i := range left(face) {
				next = append(next, slices.Replace(slices.Clone(face), i, i+1, ideal[i]))
			}
		}
		slices.SortFunc(next, slices.Compare)
		faces = slices.CompactFunc(next, slices.Equal)
	}
	return distinct(corners), true
}

// bestOn returns the question for the least value of objective i on a face.
func (l *shortlist) bestOn(face vector, i int) question {
	const outweighs = 1 << 12
	c := completion{make(vector, len(face)), face, l.bestKnown(i, face).point}
	for j, fixed := range face {
		if fixed != open {
			c.weights[j] = outweighs * min(1+c.start[i]/(1+fixed), heaviest/outweighs)
		}
	}
	c.weights[i] = 1
	return c
}

// left returns the objectives that a face has not fixed.
func left(face vector) (objectives []int) {
	for i, most := range face {
		if most == open {
			objectives = append(objectives, i)
		}
	}
	return objectives
}

// ladder adds a plan for each corner of the convex hull of two objectives, and reports whether it
// has them all. Below an edge of the hull so far it looks for the best plan at that edge's price.
func (l *shortlist) ladder() bool {
	in, of := l.Short.Ladder[0], l.Short.Ladder[1]
	settled, plans := map[[4]int64]bool{}, slices.Clone(l.proven)
	for {
		var questions []question
		hull := l.hull(plans)
		for n := range hull[1:] {
			a, b := hull[n].point, hull[n+1].point
			if edge := [4]int64{a[in], a[of], b[in], b[of]}; !settled[edge] {
				o := optimum{sums: vectors(1, l.Objectives), upper: l.anywhere(), start: a}
				o.sums[0][in], o.sums[0][of] = a[of]-b[of], b[in]-a[in]
				settled[edge], questions = true, append(questions, o)
			}
		}
		if questions == nil {
			return l.complete(hull)
		}
		answers, ok := l.ask(questions)
		if !ok {
			return false
		}
		for _, a := range answers {
			if a.plan.point != nil {
				plans = append(plans, a.plan)
			}
		}
	}
}

// complete accepts, for each corner of the ladder, a nondominated plan that is nowhere worse. The
// first and the last have one among the lexicographic optima.
func (l *shortlist) complete(hull []found) bool {
	in, of := l.Short.Ladder[0], l.Short.Ladder[1]
	var questions []question
	for n := 1; n < len(hull)-1 && l.Objectives > 2; n++ {
		before, point, after := hull[n-1].point, hull[n].point, hull[n+1].point
		c := completion{slices.Repeat(vector{1}, l.Objectives), l.anywhere(), point}
		c.weights[in], c.weights[of] = before[of]-after[of], after[in]-before[in]
		c.upper[in], c.upper[of] = point[in], point[of]
		questions = append(questions, c)
	}
	answers, ok := l.ask(questions)
	answers = append(answers, make([]answer, len(hull))...)
	for n := 1; n < len(hull)-1 && ok; n++ {
		l.accept(answers[n-1].or(hull[n]))
	}
	return ok
}

// hull returns the plans at the corners of the ladder of some plans, from the lowest price up.
func (l *shortlist) hull(plans []found) (hull []found) {
	values := make([][]model.Number, len(plans))
	for n, plan := range plans {
		for _, i := range l.Short.Ladder {
			values[n] = append(values[n], model.Int(plan.point[i]))
		}
	}
	for _, step := range ranking.Ladder(values, nil, []model.Sense{model.Min, model.Min}, 1, 0) {
		hull = append(hull, plans[step.Point])
	}
	return hull
}
