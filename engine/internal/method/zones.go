package method

// The zone search gives the whole front of a program with any number of objectives, of which at
// most one is continuous. It takes an open zone y < u and minimises one objective, the lead,
// with the others below u. The optimum y proves that nothing lies below u with its lead lowered
// to that of y, and this is one of the zones into which y splits u. So each subproblem settles
// one zone for good, in whatever order they are taken, and the search ends when none is open.
// Every solution met on the way splits zones too, which gives later subproblems their cutoffs.
//
// References: Tamby and Vanderpooten, "Enumeration of the nondominated set of multiobjective
// discrete optimization problems", INFORMS Journal on Computing 33 (2021).

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/zone"
	"github.com/ecofront/ecofront/engine/model"
)

// ZoneTask narrows a zone search. The zero value asks for the whole front.
type ZoneTask struct {
	// Objectives are the indices of those that count; nil means all. The others are not
	// optimised: each point of the smaller front comes with some solution that reaches it.
	Objectives []int
	// Lower and Upper confine the search to Lower ≤ y < Upper. They are nil or have an entry for
	// every objective of the program, with ∓zone.Unlimited for none and for a continuous objective.
	Lower, Upper []int64
	// Known is what an earlier search of the same task established. Its candidates may be any
	// feasible solutions; those outside the bounds are passed over.
	Known ZoneState
	// Bounded says that no objective is unbounded, which spares minimising each one first.
	Bounded bool
	// Save, if not nil, is called after each subproblem with a function that returns the state.
	// It must be safe for concurrent use.
	Save func(state func() ZoneState)
}

// ZoneState is the progress of a zone search.
type ZoneState struct {
	Candidates []*program.Candidate
	// Empty holds the exclusive upper corners of boxes without a feasible point.
	Empty [][]int64
}

// Zones returns the nondominated points of the task.
func Zones(ctx context.Context, run *Run, task ZoneTask) (Outcome, error) {
	s := newZoneSearch(run, task)
	var err error
	if !task.Bounded {
		err = run.EachOf(ctx, len(s.objectives), func(ctx context.Context, worker *Run, i int) error {
			return s.settle(ctx, worker, s.whole, i)
		})
	}
	if err == nil {
		err = run.Each(ctx, s.work)
	}
	if len(s.rays) > 0 {
		return Outcome{Rays: s.rays, Unbounded: true}, err
	}
	err = cmp.Or(s.blurred, err)
	if open, _ := s.region.Counts(); err == nil && open > 0 {
		err = errInconsistent
	}
	return Outcome{Points: s.points(err == nil)}, err
}

type zoneSearch struct {
	run        *Run
	task       ZoneTask
	objectives []int   // zones and keys have one coordinate for each of these
	whole      []int64 // the first zone
	lead       int     // a coordinate
	continuous bool    // whether the lead is

	agenda
	region  *zone.Region
	archive dominance.Index[*program.Candidate]
	queue   zoneQueue
	rays    [][]model.Number
	// leads holds the exact value behind each key of a continuous lead.
	leads map[int64]model.Number
	// blurred is set once two such values have shared a key, so that one could pass for the other.
	blurred error
}

func newZoneSearch(run *Run, task ZoneTask) *zoneSearch {
	s := &zoneSearch{run: run, task: task, objectives: task.Objectives, leads: map[int64]model.Number{}}
	if s.objectives == nil {
		for i := range run.Program.Objectives {
			s.objectives = append(s.objectives, i)
		}
	}
	s.whole = wholeSpace(len(s.objectives))
	for n, i := range s.objectives {
		if task.Upper != nil {
			s.whole[n] = task.Upper[i]
		}
		if !run.Program.Objectives[i].Discrete {
			s.lead, s.continuous = n, true
		}
	}
	region, first := zone.NewRegion(s.whole)
	s.region = region
	s.queue = newZoneQueue(first, !task.Bounded && !s.continuous && len(s.objectives) > 1)
	for _, box := range task.Known.Empty {
		region.Prove(box)
	}
	for _, c := range task.Known.Candidates {
		s.add(run, c)
	}
	return s
}

// work settles zones until none is open.
func (s *zoneSearch) work(ctx context.Context, worker *Run) error {
	return s.drain(func() func() error {
		if len(s.rays) > 0 {
			return nil
		}
		switch z, weights := s.queue.next(worker); {
		case z == nil:
			return nil
		case weights != nil:
			return func() error { return s.probe(ctx, worker, z.Upper, weights) }
		default:
			return func() error { return s.settle(ctx, worker, z.Upper, s.lead) }
		}
	}, s.report)
}

func (s *zoneSearch) report(err error) {
	s.mutex.Lock()
	open, all := s.region.Counts()
	points := s.archive.Len()
	s.mutex.Unlock()
	s.run.Report(points, float64(all-open)/float64(all))
	if err == nil && s.task.Save != nil {
		s.task.Save(s.state)
	}
}

// settle minimises one coordinate below upper and records the box that this proves empty.
func (s *zoneSearch) settle(ctx context.Context, worker *Run, upper []int64, lead int) error {
	return s.solve(ctx, worker, upper, only(lead, len(upper)), func(best []int64) {
		box := slices.Clone(upper)
		box[lead] = min(box[lead], best[lead])
		s.region.Prove(box)
	})
}

// probe minimises a sum with positive weights below upper. That settles no zone, but the point
// lies in the zone's middle and is nondominated: no other lies at or below it.
func (s *zoneSearch) probe(ctx context.Context, worker *Run, upper []int64, weights []float64) error {
	return s.solve(ctx, worker, upper, weights, func(best []int64) {
		for _, box := range dominatorBoxes(best) {
			s.region.Prove(box)
		}
	})
}

// dominatorBoxes returns boxes whose union is the set of points that dominate y.
func dominatorBoxes(y []int64) [][]int64 {
	boxes := make([][]int64, len(y))
	for i := range y {
		boxes[i] = make([]int64, len(y))
		for n, v := range y {
			boxes[i][n] = v + 1
		}
		boxes[i][i]--
	}
	return boxes
}

// solve runs one subproblem and enters all it found. It calls conclude, under the lock, with the
// optimal point if there is one.
func (s *zoneSearch) solve(ctx context.Context, worker *Run, upper []int64, weights []float64,
	conclude func(best []int64)) error {
	var found []*program.Candidate
	request := s.request(upper, weights)
	request.Found = func(c *program.Candidate) { found = append(found, c) }
	result, err := worker.Solve(ctx, request)

	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch {
	case err != nil:
	case result.Status == solver.Optimal:
		s.tellApart(result.Best)
		conclude(s.key(result.Best))
		found = append(found, result.Best)
	case result.Status == solver.Infeasible:
		s.region.Prove(upper)
	default:
		s.rays = append(s.rays, result.Ray)
	}
	for _, c := range slices.Backward(found) { // later ones tend to dominate earlier ones
		s.add(worker, c)
	}
	return cmp.Or(s.blurred, err)
}

// tellApart checks that the key of a continuous lead stands for one value only. It is enough to do so
// for optima and archived points: if a point hides behind a slightly worse one with its key, the
// optimum of the zone next to it has that key too, and is no worse than the hidden point.
func (s *zoneSearch) tellApart(c *program.Candidate) {
	if !s.continuous {
		return
	}
	i := s.objectives[s.lead]
	if known, seen := s.leads[c.Point[i]]; seen && known.Cmp(c.Scaled[i]) != 0 {
		s.blurred = &program.PrecisionError{Objective: i}
	}
	s.leads[c.Point[i]] = c.Scaled[i]
}

func (s *zoneSearch) request(upper []int64, weights []float64) solver.Request {
	k := len(s.run.Program.Objectives)
	r := solver.Request{Weights: make([]float64, k), Upper: noBounds(k)}
	copy(r.Upper, below(s.task.Upper))
	for n, i := range s.objectives {
		r.Weights[i] = weights[n]
		// A continuous lead has no "one less", so it is minimised without a cutoff.
		if upper[n] != zone.Unlimited && s.run.Program.Objectives[i].Discrete {
			r.Upper[i] = float64(upper[n] - 1)
		}
	}
	if s.task.Lower != nil {
		r.Lower = slices.Repeat([]float64{math.Inf(-1)}, k)
		for i, l := range s.task.Lower {
			if l > -zone.Unlimited {
				r.Lower[i] = float64(l)
			}
		}
	}
	return r
}

func (s *zoneSearch) key(c *program.Candidate) []int64 {
	if s.task.Objectives == nil {
		return c.Point
	}
	y := make([]int64, len(s.objectives))
	for n, i := range s.objectives {
		y[n] = c.Point[i]
	}
	return y
}

// add enters a feasible solution, unless it is out of bounds or dominated.
func (s *zoneSearch) add(worker *Run, c *program.Candidate) {
	for i, v := range c.Point {
		if s.task.Lower != nil && v < s.task.Lower[i] || s.task.Upper != nil && v >= s.task.Upper[i] {
			return
		}
	}
	y := s.key(c)
	opened, inside := s.region.Add(y)
	if !inside {
		return
	}
	s.tellApart(c)
	s.archive.Above(y, nil)
	s.archive.Insert(y, c)
	s.queue.push(worker, y, opened)
}

func (s *zoneSearch) state() ZoneState {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return ZoneState{Candidates: s.archive.Values(), Empty: s.region.Empty()}
}

// points returns the archive. Short of the end, a point is proven if all that could dominate it
// lies in boxes proved empty.
func (s *zoneSearch) points(complete bool) []Found {
	var empty dominance.Index[struct{}]
	if !complete {
		for _, box := range s.region.Empty() {
			empty.Insert(box, struct{}{})
		}
	}
	open := func(box []int64) bool { return len(above(&empty, box)) == 0 }
	points := make([]Found, 0, s.archive.Len())
	for _, c := range s.archive.Values() {
		proven := complete || !slices.ContainsFunc(dominatorBoxes(s.key(c)), open)
		points = append(points, Found{Candidate: c, Proven: proven})
	}
	return points
}
