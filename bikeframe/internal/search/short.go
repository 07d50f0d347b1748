package search

import (
	"cmp"
	"slices"
)

// A short list holds the lexicographic optima, the corners of a price ladder if one is wanted, and
// further nondominated plans until every plan has a stand-in (cover.go). Each of them is proved by a
// hunt of its own, so the work grows with the list and not with the front.
//
// The questions are asked in rounds, and depend only on the answers of earlier rounds. So the threads
// have no say in the result, and a journal of the answers is all that it takes to resume.

// Short asks for a short list in place of the front.
type Short struct {
	// Slack returns how much worse a stand-in may be in each objective, given their ranges over the
	// lexicographic optima.
	Slack func(ranges []int64) []int64
	// Ladder is nil, or has two objectives. The list then has each corner of their convex hull.
	Ladder []int
}

// smallDemand is the most frames for which the walk is quick in any factory of the thesis's own kind.
const smallDemand = 5000

// pays reports whether to look for a short list, which may be nil, and not for the front of a plant.
func (s *Short) pays(p *plant, e effort) bool {
	if s == nil || slices.Max(s.Slack(slices.Repeat(vector{1 << 50}, p.Objectives))) == 0 {
		return false
	}
	// These fronts are found sooner than a list is proved.
	programmed := !p.divides() && p.fewMixes(e) && p.Objectives <= gridWidth
	walked := p.classic() && !p.contested() && p.Objectives <= 2 && len(p.Lines) <= 2 && p.Demand <= smallDemand
	return e.eager || !programmed && !walked
}

// shortlist is the search for one.
type shortlist struct {
	*network
	*run
	sweepAfter int
	// fronts, if not nil, are those of the lines of a plant that divides nothing.
	fronts *refinement
	// proven are nondominated. All plans that were met are matched by known ones.
	proven []found
	// slack is the narrowest that is proved, or nil. Unless rough, it holds for the proven plans alone.
	slack vector
	rough bool
}

// shorten makes the front a short list, and reports whether that was finished.
func (r *run) shorten(front *Front, e effort) bool {
	l := &shortlist{network: newNetwork(front.plant), run: r, sweepAfter: e.sweepAfter, rough: true}
	if r.answers == nil {
		r.answers = map[string]record{}
	}
	front.Pruned = true
	if !e.unseeded {
		l.seed(e)
	}
	finished := l.list()
	if finished || !l.rough {
		front.entries = distinct(l.proven)
	}
	for _, plan := range l.proven {
		front.Proven = append(front.Proven, plan.point)
	}
	front.Slack = l.slack
	return finished
}

// seed lets the programme find undivided plans from all over the front.
func (l *shortlist) seed(e effort) {
	p, parts, resolution := l.plant, min(max(l.openSteps(), 1), samples), int64(sketchResolution)
	if p.divides() {
		p = p.undivided()
	}
	if len(p.Lines) == 1 {
		parts = 1
	}
	if p.Objectives <= 2 && p.fewMixes(e) {
		parts, resolution = max(parts, p.openSteps()*int64(min(len(p.Lines)-1, 1))), 0
	}
	l.phase(0.02)
	seeds := newProgramme(p, l.run, int(parts), resolution)
	l.merge(seeds.solve())
	if p == l.plant && !seeds.halted() {
		exact := newProgramme(p, l.run, 1, 0)
		exact.units = seeds.units
		l.fronts = exact.newRefinement(e.cached)
	}
}

// hunt follows a quest by the lines' fronts where memory holds them, and otherwise by branch and bound.
func (l *shortlist) hunt(q *quest) (c catch) {
	if l.fronts != nil {
		if c = l.fronts.forage(q); !l.fronts.overgrown.Load() {
			return c
		}
	}
	earlier := c.best
	if c = l.branch(q, l.sweepAfter, &l.stopped); c.best.point == nil {
		c.best = earlier
	}
	return c
}

// list reports whether it was finished.
func (l *shortlist) list() bool {
	l.phase(0.1)
	l.sketch()
	corners, ok := l.corners()
	if !ok || len(corners) == 0 {
		return ok
	}
	l.proven = corners
	ideal, ranges := spread(corners, l.Objectives)
	c := newCover(l.Short.Slack(ranges), ideal)
	l.phase(0.2)
	if l.Short.Ladder != nil && !l.ladder() {
		return false
	}
	for _, plan := range l.proven {
		c.add(plan.point)
	}
	l.phase(1)
	for len(c.zones) > 0 {
		answers, ok := l.ask(c.questions(0))
		c.enter(answers)
		l.rough = !l.prove(c) && l.rough
		zones := c.deepest()
		if !ok || !l.descend(c, zones) {
			return false
		}
		l.report(len(l.proven), 1/c.depth())
	}
	return true
}

// spread returns the best value and the range of each objective over some plans.
func spread(plans []found, objectives int) (ideal, ranges vector) {
	ideal, ranges = pointsIn(plans, objectives).box()
	for i := range ranges {
		ranges[i] -= ideal[i]
	}
	return ideal, ranges
}

// descend gives each of some zones a nondominated plan.
func (l *shortlist) descend(c *cover, zones []zone) bool {
	var questions []question
	for _, z := range zones {
		questions = append(questions, c.descent(z))
	}
	answers, ok := l.ask(questions)
	for i, a := range answers {
		if plan := a.or(zones[i].surveyed.plan); a.final && l.accept(plan) {
			c.add(plan.point)
		}
	}
	return ok
}

// or returns the plan of an answer, or else the one that the question started from.
func (a answer) or(start found) found {
	if a.plan.point == nil {
		return start
	}
	return a.plan
}

// accept takes a nondominated plan, and reports whether its point is new.
func (l *shortlist) accept(plan found) bool {
	fresh := !slices.ContainsFunc(l.proven, func(f found) bool { return slices.Equal(f.point, plan.point) })
	if fresh {
		l.proven = append(l.proven, plan)
	}
	return fresh
}

// prove takes the tolerance of a cover, unless an earlier one was narrower on the whole.
func (l *shortlist) prove(c *cover) (taken bool) {
	tolerance, gain := c.tolerance(), 0.0
	for i := 0; i < len(tolerance) && l.slack != nil; i++ {
		gain += float64(l.slack[i]-tolerance[i]) / float64(l.slack[i]+tolerance[i]+1)
	}
	if taken = tolerance != nil && gain >= 0; taken {
		l.slack = tolerance
	}
	return taken
}

const (
	// The sketch aims at a tolerance of this part of the ranges, with so many scopes for a hunt, and
	// ends once it has asked so many questions.
	sketchPart      = 16
	sketchPatience  = 150
	sketchQuestions = 150
)

// sketch covers the front roughly with plans that are not proved. Some proofs can take very long, and
// a run that is stopped in one of them is to have plans and a tolerance to show.
func (l *shortlist) sketch() {
	var questions []question
	for i := range l.Objectives {
		start := l.bestKnown(i, l.anywhere()).point
		questions = append(questions, optimum{[]vector{axis(i)}, l.anywhere(), start, sketchPatience})
	}
	answers, _ := l.ask(questions)
	plans := l.sorted()
	if len(plans) == 0 {
		return
	}
	_, ranges := spread(plans, l.Objectives)
	slack := l.Short.Slack(ranges)
	for i := range slack {
		slack[i] = max(slack[i], ranges[i]/sketchPart)
	}
	c := newCover(slack, make(vector, l.Objectives))
	for _, plan := range plans {
		if c.lacks(plan.point) {
			c.add(plan.point)
		}
	}
	for asked := 0; asked < sketchQuestions && !l.stopped.Load(); asked += len(answers) {
		if questions = c.questions(sketchPatience); len(questions) == 0 {
			break
		}
		answers, _ = l.ask(questions)
		c.enter(answers)
		for _, z := range c.deepest() {
			c.add(z.surveyed.plan.point)
		}
	}
	l.prove(c)
}

func (l *shortlist) anywhere() vector { return slices.Repeat(vector{open}, l.Objectives) }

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
		var starts []found
		for _, face := range faces {
			for i := range face {
				if face[i] == open {
					starts = append(starts, l.bestKnown(i, face))
					questions = append(questions, optimum{[]vector{axis(i)}, face, starts[len(starts)-1].point, 0})
				}
			}
		}
		answers, ok := l.ask(questions)
		if !ok || l.known.Len() == 0 {
			return nil, ok
		}
		var next []vector
		for _, face := range faces {
			ideal := slices.Clone(face)
			for i := range face {
				if face[i] == open {
					ideal[i], answers, starts = answers[0].or(starts[0]).point[i], answers[1:], starts[1:]
				}
			}
			if winner := l.bestKnown(0, ideal); winner.point != nil {
				corners = append(corners, winner)
				continue
			}
			for i := range face {
				if face[i] == open {
					next = append(next, slices.Replace(slices.Clone(face), i, i+1, ideal[i]))
				}
			}
		}
		slices.SortFunc(next, slices.Compare)
		faces = slices.CompactFunc(next, slices.Equal)
	}
	return distinct(corners), true
}

// ladder adds a plan for each corner of the convex hull of two objectives, and reports whether it
// has them all. Below an edge of the hull so far it looks for the best plan at that edge's price.
func (l *shortlist) ladder() bool {
	in, of := l.Short.Ladder[0], l.Short.Ladder[1]
	settled, plans := map[[4]int64]bool{}, slices.Clone(l.proven)
	for {
		var questions []question
		hull := lowerHull(plans, in, of)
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

// complete accepts, for each corner of the ladder, a nondominated plan that is nowhere worse.
func (l *shortlist) complete(hull []found) bool {
	answers, ok := make([]answer, len(hull)), true
	if l.Objectives > 2 {
		var questions []question
		for _, corner := range hull {
			questions = append(questions, optimum{[]vector{slices.Repeat(vector{1}, l.Objectives)}, corner.point, corner.point, 0})
		}
		answers, ok = l.ask(questions)
	}
	for i := 0; i < len(hull) && ok; i++ {
		l.accept(answers[i].or(hull[i]))
	}
	return ok
}

// lowerHull returns the plans at the nondominated corners of the convex hull of objectives x and y, by rising x.
func lowerHull(plans []found, x, y int) (hull []found) {
	slices.SortStableFunc(plans, func(a, b found) int {
		return cmp.Or(cmp.Compare(a.point[x], b.point[x]), cmp.Compare(a.point[y], b.point[y]))
	})
	for _, plan := range plans {
		c := plan.point
		if len(hull) > 0 && c[y] >= hull[len(hull)-1].point[y] {
			continue
		}
		for ; len(hull) > 1; hull = hull[:len(hull)-1] {
			a, b := hull[len(hull)-2].point, hull[len(hull)-1].point
			if product(b[y]-c[y], uint64(b[x]-a[x])).less(product(a[y]-b[y], uint64(c[x]-b[x]))) {
				break
			}
		}
		hull = append(hull, plan)
	}
	return hull
}
