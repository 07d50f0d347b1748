package method

// A corner's weights are determinants of points, and with many objectives or large values they
// outgrow what a solver handles exactly. For discrete objectives, rounding them need not lose a
// point. Write w = α·v + r with small whole v and r ≥ 0. Every feasible y is at least the ideal
// point, so w·y ≤ b implies
//
//	v·y ≤ (b - r·ideal) / α.
//
// This slab is thin, and a zone search with the exact weights v lists its few nondominated points.

import (
	"context"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/zone"
	"github.com/ecofront/ecofront/engine/model"
)

// maxWeighted keeps weighted values well below program.MaxExact, since the values of solutions
// not yet seen, and the solvers' own sums, are larger than the known ones.
const maxWeighted = 1 << 36

// rounded returns v and α for whole weights w.
func (s *weightSpace) rounded(w []model.Number) (v []model.Number, alpha model.Number) {
	limits := []model.Number{s.magnitude(w).Div(model.Int(maxWeighted)).Ceil(), slices.MaxFunc(w, model.Number.Cmp)}
	alpha = slices.MinFunc(limits, model.Number.Cmp)
	v = make([]model.Number, len(w))
	for i := range v {
		v[i] = w[i].Div(alpha).Floor()
	}
	return v, alpha
}

// solvable returns weights near w for a solver, and whether their optimum is as good as that of w
// can be. Rounding needs an ideal point; without one they stay as they are.
func (s *weightSpace) solvable(w []model.Number) (weights []model.Number, exact bool) {
	if !s.rounding {
		return w, true
	}
	weights, alpha := s.rounded(w)
	for i, v := range weights {
		if v.Sign() < w[i].Sign() {
			weights[i] = model.Int(1)
		}
	}
	return weights, alpha.Cmp(model.Int(1)) == 0
}

// certify searches the slab below each doubtful corner, and cuts off those that are wrong.
func (s *weightSpace) certify(ctx context.Context) error {
	doubtful := slices.DeleteFunc(s.doubtful, (*corner).removed)
	s.doubtful = nil
	if len(doubtful) == 0 {
		return nil
	}
	ideal := s.ideal()
	return s.run.EachOf(ctx, len(doubtful), func(ctx context.Context, worker *Run, n int) error {
		c := doubtful[n]
		area := slab{corner: c, most: c.least.Sub(model.Int(1)), ideal: ideal,
			upper: slices.Repeat([]int64{zone.Unlimited}, s.k)}
		var better *program.Candidate
		err := s.searchSlab(ctx, worker, area, func(y *program.Candidate) bool {
			better = y
			return false
		})
		if err != nil || better == nil {
			return err
		}
		return s.cut(ctx, weightCut{point: Found{Candidate: better}})
	})
}

// ideal is valid while no corner is open and there is no ray.
func (s *weightSpace) ideal() []int64 {
	ideal := slices.Repeat([]int64{math.MaxInt64}, s.k)
	for _, cut := range s.cuts {
		for i, v := range cut.point.Point {
			ideal[i] = min(ideal[i], v)
		}
	}
	return ideal
}

// slab is the set of points y < upper whose sum under a corner's weights is at most most.
type slab struct {
	*corner
	most         model.Number
	ideal, upper []int64
}

// searchSlab calls visit, until it returns false, with feasible points of the slab. They include
// all its nondominated points but those that the corner is known to touch.
func (s *weightSpace) searchSlab(ctx context.Context, worker *Run, area slab,
	visit func(*program.Candidate) bool) error {
	v, alpha := s.rounded(area.weights)
	cutoff := area.most
	for i, remainder := range plusMultiple(area.weights, alpha.Neg(), v) {
		cutoff = cutoff.Sub(remainder.Mul(model.Int(area.ideal[i])))
	}
	cutoff = cutoff.Div(alpha).Floor()

	region, first := zone.NewRegion(area.upper)
	zones := []*zone.Zone{first}
	add := func(y *program.Candidate) bool {
		opened, inside := region.Add(y.Point)
		zones = append(zones, opened...)
		return inside
	}
	for _, y := range s.tightPoints(area.corner) {
		add(y)
	}
	for ; len(zones) > 0; zones = zones[1:] {
		upper := inclusiveUpper(zones[0], area.ideal)
		if upper == nil {
			continue
		}
		result, err := worker.Solve(ctx, solver.Request{Weights: asFloats(v), Upper: upper, Cutoff: new(cutoff.Float64())})
		switch {
		case err != nil:
			return err
		case result.Status == solver.Unbounded:
			return errInconsistent
		case result.Status == solver.Infeasible || polyhedron.Dot(v, result.Best.Scaled).Cmp(cutoff) > 0:
			region.Prove(zones[0].Upper)
		case !add(result.Best):
			return errInconsistent
		case polyhedron.Dot(area.weights, result.Best.Scaled).Cmp(area.most) <= 0 && !visit(result.Best):
			return nil
		}
	}
	return nil
}

// inclusiveUpper returns a zone's bounds for a solver, or nil if it needs no search.
func inclusiveUpper(z *zone.Zone, ideal []int64) []float64 {
	if !z.Open() {
		return nil
	}
	upper := slices.Repeat([]float64{math.Inf(1)}, len(ideal))
	for i, u := range z.Upper {
		if u <= ideal[i] {
			return nil
		}
		if u != zone.Unlimited {
			upper[i] = float64(u - 1)
		}
	}
	return upper
}
