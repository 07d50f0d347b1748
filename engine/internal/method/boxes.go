package method

// The two-phase method of Schenker's section 4.5. The poly points come first. Every mono point
// lies in a feasible box that they span (Theorem 4.7, Definition 4.17); the irredundant ones
// (Definition 4.20) are cut into disjoint boxes (Algorithms 4.1 and 4.2), and each of those is
// searched once. What is nondominated within a box may be dominated from outside, so the points
// found are filtered at the end.
//
// The number of boxes grows exponentially with the objectives. Beyond a budget, the second phase
// searches the one box that holds them all, between ideal and nadir (Theorem 4.11).

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/internal/program"
)

// boxBudget is the number of steps, a few seconds' worth, for making the boxes.
const boxBudget = 1 << 29

// Boxes returns the whole front of a program with three or more objectives, all discrete.
func Boxes(ctx context.Context, run *Run) (Outcome, error) { return boxesWithin(ctx, run, boxBudget) }

func boxesWithin(ctx context.Context, run *Run, steps int64) (Outcome, error) {
	const firstPhase = 0.1
	poly, err := Poly(ctx, run.part(0, firstPhase))
	if err != nil || len(poly.Points) == 0 {
		return poly, err
	}
	boxes, err := disjointBoxes(pareto.NewBudget(ctx, steps), pointsOf(poly.Points))
	if errors.Is(err, pareto.ErrTooCostly) {
		return boundingBox(ctx, run.part(firstPhase, 1), poly.Points)
	}
	if err != nil {
		return poly, err
	}
	s := &boxSearch{report: run.part(firstPhase, 1).Report, boxes: len(boxes)}
	s.add(poly.Points)
	err = run.EachOf(ctx, len(boxes), func(ctx context.Context, worker *Run, n int) error {
		return s.search(ctx, worker, boxes[n])
	})
	points := Union(s.known.Values())
	for n := range points {
		points[n].Proven = points[n].Proven || err == nil
	}
	return Outcome{Points: points}, err
}

func boundingBox(ctx context.Context, run *Run, poly []Found) (Outcome, error) {
	task := ZoneTask{Bounded: true}
	_, task.Upper = span(poly)
	for i := range task.Upper {
		task.Upper[i]++
	}
	for _, f := range poly {
		task.Known.Candidates = append(task.Known.Candidates, f.Candidate)
	}
	inside, err := Zones(ctx, run, task)
	if inside.Unbounded {
		return Outcome{Points: poly}, errInconsistent
	}
	const note = "The poly points span too many boxes to search one by one, so the second phase searched the box that " +
		"holds them all."
	return Outcome{Points: Union(poly, inside.Points), Notes: []string{note}}, err
}

// disjointBoxes returns the boxes with the lowest first, whose points rule out most of the others.
func disjointBoxes(budget *pareto.Budget, poly [][]int64) ([]pareto.Box, error) {
	var irredundant []pareto.Box
	if err := pareto.IrredundantBoxes(budget, pareto.NewPoly(poly, pareto.PolySets(poly)),
		func(b pareto.Box) { irredundant = append(irredundant, b) }); err != nil {
		return nil, err
	}
	// Large boxes stay whole this way, and swallow most of the small ones.
	slices.SortStableFunc(irredundant, func(a, b pareto.Box) int { return cmp.Compare(volume(b), volume(a)) })
	boxes, err := pareto.DisjointBoxes(budget, irredundant)
	slices.SortFunc(boxes, func(a, b pareto.Box) int { return slices.Compare(a.Lower, b.Lower) })
	return boxes, err
}

func volume(b pareto.Box) float64 {
	product := 1.0
	for j, lower := range b.Lower {
		product *= float64(b.Upper[j] - lower)
	}
	return product
}

type boxSearch struct {
	report func(points int, done float64)
	boxes  int

	mutex    sync.Mutex
	known    dominance.Index[Found]
	searched int
}

func (s *boxSearch) add(points []Found) {
	for _, f := range points {
		s.known.Insert(f.Point, f)
	}
}

func (s *boxSearch) search(ctx context.Context, worker *Run, box pareto.Box) error {
	task := ZoneTask{Lower: box.Lower, Upper: box.Upper, Bounded: true, Known: ZoneState{Candidates: s.shadows(box)}}
	inside, err := Zones(ctx, worker.Quiet(), task)
	if inside.Unbounded {
		return errInconsistent
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, f := range inside.Points {
		if !slices.Contains(task.Known.Candidates, f.Candidate) {
			s.add(unproven(f.Candidate))
		}
	}
	s.searched++
	s.report(s.known.Len(), float64(s.searched)/float64(s.boxes))
	return err
}

// shadows stands in for the known points below the box's upper corner. Raised into the box, each
// dominates the same part of it as the point itself, which the search then leaves out.
func (s *boxSearch) shadows(box pareto.Box) (shadows []*program.Candidate) {
	corner := slices.Clone(box.Upper)
	for i := range corner {
		corner[i]--
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.known.Below(corner, func(f Found) {
		shadow := *f.Candidate
		shadow.Point = slices.Clone(f.Point)
		for i, lower := range box.Lower {
			shadow.Point[i] = max(shadow.Point[i], lower)
		}
		shadows = append(shadows, &shadow)
	})
	return shadows
}
