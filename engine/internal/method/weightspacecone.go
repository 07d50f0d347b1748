package method

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// weightSpace is the state that the threads of the weight space method share.
type weightSpace struct {
	run *Run
	k   int

	// The start sets these. inner are strictly positive weights with the optimum innerLeast.
	inner      []model.Number
	innerLeast model.Number
	incumbent  *program.Candidate
	idealRay   []model.Number
	// rounding is set once all objectives are known to be discrete and bounded.
	rounding bool
	// fine is set once a cut was thinner than solvers promise to see, and unproved once a corner was
	// confirmed by a verdict that rests on tolerances.
	fine, unproved atomic.Bool

	agenda
	cone   *polyhedron.Cone
	cuts   []weightCut // the cone's inequalities after the first k
	points int         // among the cuts
	// size holds the largest magnitude of each objective's coefficients and values so far.
	size []float64
	open []*corner
	// doubtful corners were confirmed only with rounded weights.
	doubtful  []*corner
	confirmed int
}

// weightCut is a point or a ray.
type weightCut struct {
	point Found
	ray   []model.Number
}

// corner is a ray (weights, least) of the cone, in whole numbers.
type corner struct {
	ray     *polyhedron.Ray
	weights []model.Number
	least   model.Number
	shares  []float64 // the weights over their sum
}

// newCorner returns nil for the cone's ray (0, -1), which claims nothing.
func newCorner(r *polyhedron.Ray) *corner {
	direction := r.Direction()
	k := len(direction) - 1
	c := &corner{ray: r, weights: direction[:k], least: direction[k], shares: asFloats(direction[:k])}
	total := floats.Sum(c.shares)
	if total == 0 {
		return nil
	}
	floats.Scale(1/total, c.shares)
	return c
}

// gap returns how far y falls below the value that the corner claims to be the least.
func (c *corner) gap(y *program.Candidate) model.Number {
	return c.least.Sub(polyhedron.Dot(c.weights, y.Scaled))
}

func (c *corner) beatenBy(y *program.Candidate) bool { return c.gap(y).Sign() > 0 }

func (c *corner) removed() bool { return c.ray.Removed() }

func newWeightSpace(run *Run) *weightSpace {
	k := len(run.Program.Objectives)
	s := &weightSpace{run: run, k: k, cone: polyhedron.NewCone(k+1, k)}
	for _, o := range run.Program.Objectives {
		s.size = append(s.size, floats.Norm(o.Sum.Value, math.Inf(1)))
	}
	return s
}

// cut enters a point or ray and opens the new corners.
func (s *weightSpace) cut(ctx context.Context, cut weightCut) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	normal := append(slices.Clone(cut.ray), model.Number{})
	if cut.ray == nil {
		normal = append(slices.Clone(cut.point.Scaled), model.Int(-1))
	}
	created, err := s.cone.Cut(ctx, normal)
	if err != nil {
		return err
	}
	s.cuts = append(s.cuts, cut)
	if cut.ray == nil {
		s.points++
		for i, v := range cut.point.Scaled {
			s.size[i] = max(s.size[i], min(math.Abs(v.Float64()), math.MaxFloat64))
		}
	}
	s.open = slices.DeleteFunc(s.open, (*corner).removed)
	for _, r := range created {
		if c := newCorner(r); c != nil {
			s.open = append(s.open, c)
		}
	}
	return nil
}

const (
	// spreadPoints are sought oldest corner first, so that an early stop finds them far apart.
	spreadPoints = 32
	// nearbyCorners is how many of the newest corners are compared to find a near one.
	nearbyCorners = 1024
)

// pick removes an open corner. It prefers one near the worker's last, for which its solver is warm.
func (s *weightSpace) pick(last *corner) *corner {
	next := 0
	if last != nil && s.points >= spreadPoints {
		least := math.Inf(1)
		for n := max(0, len(s.open)-nearbyCorners); n < len(s.open); n++ {
			if d := floats.Distance(last.shares, s.open[n].shares, 1); d < least {
				next, least = n, d
			}
		}
	}
	c := s.open[next]
	s.open = slices.Delete(s.open, next, next+1)
	return c
}

func (s *weightSpace) report(error) {
	s.mutex.Lock()
	points, done := s.points, float64(s.confirmed)/float64(s.confirmed+len(s.open)+s.busy+1)
	s.mutex.Unlock()
	s.run.Report(points, done)
}

func (s *weightSpace) confirm(c *corner, exact bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.confirmed++
	if !exact {
		s.doubtful = append(s.doubtful, c)
	}
}

func (s *weightSpace) rays() (rays [][]model.Number) {
	for _, cut := range s.cuts {
		if cut.ray != nil {
			rays = append(rays, cut.ray)
		}
	}
	return rays
}

// magnitude estimates how large the weighted sum and its terms get.
func (s *weightSpace) magnitude(w []model.Number) (sum model.Number) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i, size := range s.size {
		sum = sum.Add(w[i].Mul(model.Float(cmp.Or(size, 1))))
	}
	return sum
}

// tightPoints returns the points that attain a corner's least value.
func (s *weightSpace) tightPoints(c *corner) (points []*program.Candidate) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, n := range c.ray.Tight() {
		if n >= s.k && s.cuts[n-s.k].ray == nil {
			points = append(points, s.cuts[n-s.k].point.Candidate)
		}
	}
	return points
}

// asFloats returns weights for a solver: the same numbers if they are whole and fit a float64,
// and else their nearest floats after scaling the largest to 1.
func asFloats(w []model.Number) []float64 { return weighing(w).Weights }

// weighing returns the request to minimise the weights.
func weighing(w []model.Number) solver.Request {
	request := solver.Request{Weights: make([]float64, len(w))}
	if slices.ContainsFunc(w, func(v model.Number) bool { n, whole := v.Int64(); return !whole || n > program.MaxExact }) {
		w = plusMultiple(make([]model.Number, len(w)), model.Int(1).Div(slices.MaxFunc(w, model.Number.Cmp)), w)
		request.Exact = w
	}
	for i, v := range w {
		request.Weights[i] = v.Float64()
	}
	return request
}
