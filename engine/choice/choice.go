// Package choice helps to choose among the points of a front: by weights, by balance, or by
// where the front bends.
//
// Objectives are compared on normalised ranges: among the given points, each runs from 0 at its
// best value to 1 at its worst, and is 0 throughout if it has only one value. Weights refer to
// those ranges. A point is named by its index among the given points.
package choice

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/model"
)

// Set is a set of points to choose from. It is safe for concurrent use.
type Set struct {
	objectives int
	all        *pareto.Front // nil without points
	// front holds the distinct nondominated points, and members their indices.
	front   *pareto.Front
	members []int
}

// New returns the set of the given points, which may be none, and may repeat or dominate each
// other. Each has a finite value for each sense.
func New(points [][]model.Number, senses []model.Sense) (*Set, error) {
	for n, y := range points {
		if len(y) == 0 || len(y) != len(senses) || slices.ContainsFunc(y, model.Number.IsInf) {
			return nil, fmt.Errorf("point %d needs one finite value for each of the %d objectives", n+1, len(senses))
		}
	}
	s := &Set{objectives: len(senses)}
	if len(points) == 0 {
		return s, nil
	}
	s.all = pareto.NewFront(points, senses)
	s.members = pareto.Nondominated(s.all.Keys)
	slices.Sort(s.members)
	s.front = s.all.Part(s.members)
	return s, nil
}

// Normalised returns a point's values on the normalised ranges.
func (s *Set) Normalised(point int) []float64 { return slices.Clone(s.all.Position(point)) }

// Ranked is a point with its weighted mean of normalised values: 0 would be the ideal, 1 the nadir.
type Ranked struct {
	Point int
	Score float64
}

// Rank returns all points, best first. Weights are nonnegative and need not add up to 1.
// Of points with equal scores, the one that is better under equal weights comes first, so that a
// weight of zero never puts a point ahead of one that dominates it.
func (s *Set) Rank(weights []float64) ([]Ranked, error) {
	weights, err := s.asShares(weights)
	if err != nil || s.all == nil {
		return nil, err
	}
	ranking := make([]Ranked, len(s.all.Keys))
	sums := make([]float64, len(ranking))
	for n := range ranking {
		ranking[n].Point = n
		for j, v := range s.all.Position(n) {
			ranking[n].Score += weights[j] * v
			sums[n] += v
		}
	}
	slices.SortFunc(ranking, func(a, b Ranked) int {
		return cmp.Or(compareRounded(a.Score, b.Score), compareRounded(sums[a.Point], sums[b.Point]),
			slices.Compare(s.all.Keys[a.Point], s.all.Keys[b.Point]), a.Point-b.Point)
	})
	return ranking, nil
}

func (s *Set) asShares(weights []float64) ([]float64, error) {
	if len(weights) != s.objectives {
		return nil, fmt.Errorf("there are %d weights for %d objectives; give one for each", len(weights), s.objectives)
	}
	largest := 0.0
	for j, w := range weights {
		if w < 0 || math.IsNaN(w) || math.IsInf(w, 0) {
			return nil, fmt.Errorf("the weight of objective %d is %v; give a number of at least 0", j+1, w)
		}
		largest = max(largest, w)
	}
	if largest == 0 {
		return nil, errors.New("all weights are 0; give at least one objective a positive weight")
	}
	shares := make([]float64, len(weights))
	for j, w := range weights {
		shares[j] = w / largest // so that the sum cannot overflow
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares, nil
}

// compareRounded keeps rounding noise from breaking ties.
func compareRounded(a, b float64) int {
	const grain = 1 << 44
	return cmp.Compare(math.Round(a*grain), math.Round(b*grain))
}

// Balanced returns the point with the least Euclidean distance to the ideal on the normalised
// ranges, the first of them in a tie, or -1 if there are no points.
func (s *Set) Balanced() int {
	best, least := -1, math.Inf(1)
	for _, n := range s.members {
		y := s.all.Position(n)
		if square := floats.Dot(y, y); compareRounded(square, least) < 0 {
			best, least = n, square
		}
	}
	return best
}

// Box is a part of the objective space, between two corners in the user's senses and units.
// It includes the values of Best but not those of Worst.
type Box struct{ Best, Worst []model.Number }

// Drawing more boxes than this shows nothing, and finding them may take long.
const (
	maxBoxes    = 50_000
	maxBoxSteps = 1 << 27
)

// Boxes returns the irredundant feasible boxes that the poly points span, which hold all mono
// points. The set must include all poly points of its front. The result is false with fewer
// than three objectives, and if the boxes are too many to list.
func (s *Set) Boxes() ([]Box, bool) {
	if s.objectives < 3 || s.all == nil {
		return nil, false
	}
	var found []pareto.Box
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	poly := pareto.NewPoly(s.front.Keys, pareto.PolySets(s.front.Keys))
	err := pareto.IrredundantBoxes(pareto.NewBudget(ctx, maxBoxSteps), poly,
		func(b pareto.Box) {
			found = append(found, b)
			if len(found) > maxBoxes {
				stop()
			}
		})
	if err != nil || len(found) > maxBoxes {
		return nil, false
	}
	boxes := make([]Box, len(found))
	for n, b := range found {
		boxes[n] = Box{Best: s.front.Values(b.Lower), Worst: s.front.Values(b.Upper)}
	}
	return boxes, true
}
