package engine

import (
	"slices"

	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// describeSubset says which part of the front a direct method has given.
func (j *job) describeSubset() {
	front := j.front
	front.Subset = j.options.Points
	if front.Status == Partial && j.options.Within != nil && front.Within == nil {
		j.note("The run stopped before the points were proved to cover the front, so they come with no guarantee.")
	}
	if len(j.program.Continuous()) < 2 || front.Subset == PointsLexicographic || j.options.Within != nil {
		return
	}
	// A single vertex without a ray is the ideal point, and so the whole front.
	if front.Status != Partial && len(front.Points)+len(front.Rays) <= 1 {
		return
	}
	front.Subset, front.Continuous = PointsExtreme, true
	if j.hasSegments() && !j.hasIntegers() && front.Status == Complete {
		return
	}
	front.CornersOnly = true
	advice := ""
	if len(j.program.Objectives) > 2 {
		advice = " Ask for within, such as 5%, to get a short list that covers all of it."
	}
	if j.hasIntegers() {
		j.note("This is not the whole front. Continuous variables count in several objectives, and these are the "+
			"extreme points, the corners of its convex hull; other nondominated points may lie between them.%s", advice)
	} else {
		j.note("This is not the whole front, which for a linear program is continuous. These are its vertices; the rest "+
			"lies on the edges and faces between them.%s", advice)
	}
}

func (j *job) hasIntegers() bool {
	return slices.ContainsFunc(j.program.Columns, func(c program.Column) bool { return c.Integer })
}

// tolerances returns Options.Within for each objective, in its own unit and scaled, given the
// lexicographic optima.
func (j *job) tolerances(corners [][]model.Number) (own, scaled []model.Number) {
	for i, o := range j.program.Objectives {
		amount := j.options.Within.Amount
		if j.options.Within.Percent {
			order := func(a, b []model.Number) int { return a[i].Cmp(b[i]) }
			amount = slices.MaxFunc(corners, order)[i].Sub(slices.MinFunc(corners, order)[i]).Mul(amount).Div(model.Int(100))
		}
		own, scaled = append(own, amount), append(scaled, amount.Div(o.Step.Abs()))
	}
	return own, scaled
}

// selectSubset cuts the classified whole front down to the points asked for. They keep their
// classes, and the front its ideal, nadir and the indicators that do not speak of the points shown.
func (j *job) selectSubset() error {
	front, o := j.front, j.options
	if o.Points == PointsAll && o.Within == nil || len(front.Points) == 0 {
		return nil
	}
	if front.Status != Complete {
		j.note("The points asked for are selected from the whole front. The run stopped before it could do that, so " +
			"these are all it found.")
		return nil
	}
	chosen, err := j.choose()
	if err != nil {
		return err
	}
	chosen = j.keepLadder(chosen)
	points := make([]Point, len(chosen))
	for place, n := range chosen {
		points[place] = front.Points[n]
	}
	front.Points, front.Subset = points, o.Points
	if front.Indicators != nil {
		front.Indicators.Hypervolume = nil
	}
	return nil
}

var members = map[Subset]func(Point) bool{
	PointsExtreme:     func(p Point) bool { return p.Support == Extreme },
	PointsSupported:   func(p Point) bool { return p.Support != Unsupported },
	PointsPoly:        func(p Point) bool { return p.Partition == Poly },
	PointsPolyExtreme: func(p Point) bool { return p.Partition == Poly || p.Support == Extreme },
}

// choose returns the indices of the points asked for, and sets the guarantee if there is one.
func (j *job) choose() (chosen []int, err error) {
	if member := members[j.options.Points]; member != nil {
		for n, p := range j.front.Points {
			if member(p) {
				chosen = append(chosen, n)
			}
		}
		return chosen, nil
	}
	all, err := j.candidates()
	if err != nil {
		return nil, err
	}
	corners := method.LexicographicAmong(all)
	if j.options.Within == nil {
		return corners, nil
	}
	var values [][]model.Number
	for _, n := range corners {
		values = append(values, j.front.Points[n].Values)
	}
	guarantee, slack := j.tolerances(values)
	j.front.Within = guarantee
	return method.WithinAmong(all, corners, slack), nil
}

// candidates returns the points of the front as the methods take them.
func (j *job) candidates() (all []*program.Candidate, err error) {
	all = make([]*program.Candidate, len(j.front.Points))
	for n, p := range j.front.Points {
		all[n], err = j.program.Check(p.Solutions[0])
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}
