package engine

import (
	"cmp"
	"slices"

	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// ShortList lets a Search propose less than the whole front, for Options.Within. A Search may also
// ignore it; the engine then selects the list from the front. All numbers are in the units of Task.Costs.
//
// A short list has only nondominated points. Among them are the lexicographic optima, a point for each
// corner of the ladder, and for every solution a point that is worse by at most the slack.
type ShortList struct {
	// Slack returns that for each objective, given the objectives' ranges over the lexicographic optima.
	// It never falls as a range grows.
	Slack func(ranges []int64) []int64
	// Ladder is nil, or has the indices of two objectives. Its corners are the nondominated vertices of
	// the convex hull of those two.
	Ladder []int
	// Choose returns the indices of a short list for some points, none of which dominates another, and
	// their slack. The list has the kept ones, and uses only a share of the slack.
	Choose func(points [][]int64, kept []int, share float64) (chosen []int, slack []int64)
	// Pruned is for a Search that has taken the offer, to call once before it returns. If it then returns
	// nil, its proposals are a short list. Otherwise the arguments say what is proved so far: the points
	// that are nondominated, and a slack that holds for the proposals. Either may be nil.
	Pruned func(nondominated [][]int64, slack []int64)
}

// pruning is what a Search has passed to ShortList.Pruned.
type pruning struct {
	nondominated [][]int64
	slack        []int64
}

// shortList returns the offer for a task, or nil. Every solution of a point takes the whole front.
func (j *job) shortList() *ShortList {
	if j.options.Within == nil || j.options.AllSolutions {
		return nil
	}
	short := &ShortList{Pruned: func(points [][]int64, slack []int64) { j.pruning = &pruning{points, slack} }}
	short.Slack = func(ranges []int64) (slack []int64) {
		_, scaled := j.tolerances([][]model.Number{make([]model.Number, len(ranges)), j.inOwnUnits(ranges)})
		for _, amount := range scaled {
			slack = append(slack, int64(min(amount.Floor().Float64(), 2*program.MaxExact)))
		}
		return slack
	}
	if j.options.Price != nil {
		of, in := j.priced()
		short.Ladder = []int{in, of}
	}
	short.Choose = short.choose
	return short
}

func (s *ShortList) choose(points [][]int64, kept []int, share float64) (chosen []int, slack []int64) {
	all, values := make([]*program.Candidate, len(points)), make([][]model.Number, len(points))
	for n, point := range points {
		for _, v := range point {
			values[n] = append(values[n], model.Int(v))
		}
		all[n] = &program.Candidate{Scaled: values[n], Point: point}
	}
	chosen = method.LexicographicAmong(all)
	ranges, used := make([]int64, len(points[0])), make([]model.Number, len(points[0]))
	for i := range ranges {
		order := func(a, b int) int { return cmp.Compare(points[a][i], points[b][i]) }
		ranges[i] = points[slices.MaxFunc(chosen, order)][i] - points[slices.MinFunc(chosen, order)][i]
	}
	slack = s.Slack(ranges)
	for i, amount := range slack {
		used[i] = model.Int(amount - int64((1-share)*float64(amount)))
	}
	if s.Ladder != nil {
		senses := slices.Repeat([]model.Sense{model.Min}, len(slack))
		for _, step := range choice.Ladder(values, nil, senses, s.Ladder[1], s.Ladder[0]) {
			chosen = append(chosen, step.Point)
		}
	}
	chosen = append(chosen, kept...)
	slices.Sort(chosen)
	return method.WithinAmong(all, slices.Compact(chosen), used), slack
}

// inOwnUnits returns the size of differences between scaled objectives.
func (j *job) inOwnUnits(differences []int64) (own []model.Number) {
	for i, d := range differences {
		own = append(own, model.Int(d).Mul(j.program.Objectives[i].Step.Abs()))
	}
	return own
}

// proves reports whether a Search that was stopped has proved a point to be nondominated.
func (p *pruning) proves(point []int64) bool {
	return p != nil && slices.ContainsFunc(p.nondominated, func(q []int64) bool { return slices.Equal(q, point) })
}

// describeShortList states the guarantee of the points that a Search has pruned.
func (j *job) describeShortList(points []method.Found) {
	switch j.front.Status {
	case Partial:
		j.front.Within = j.inOwnUnits(j.pruning.slack)
		j.describeSubset()
	case Complete:
		var all []*program.Candidate
		for _, f := range points {
			all = append(all, f.Candidate)
		}
		var corners [][]model.Number
		for _, n := range method.LexicographicAmong(all) {
			corners = append(corners, j.program.Values(all[n]))
		}
		j.front.Within, _ = j.tolerances(corners)
		j.front.Ideal = pareto.NewFront(corners, j.senses()).Ideal()
	default:
	}
}
