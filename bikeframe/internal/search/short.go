package search

import "slices"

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
	if s == nil || len(p.order) > mostSteps || slices.Max(s.Slack(slices.Repeat(vector{1 << 50}, p.Objectives))) == 0 {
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
	l.ask(questions)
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
	for asked := 0; asked < sketchQuestions && !l.stopped.Load(); asked += len(questions) {
		if questions = c.questions(sketchPatience); len(questions) == 0 {
			break
		}
		answers, _ := l.ask(questions)
		c.enter(answers)
		for _, z := range c.deepest() {
			c.add(z.surveyed.plan.point)
		}
	}
	l.prove(c)
}

func (l *shortlist) anywhere() vector { return slices.Repeat(vector{open}, l.Objectives) }
