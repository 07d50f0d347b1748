package method

// The weight space polyhedron method (Schenker, Algorithm 3.3) gives the nondominated vertices
// and rays of the convex hull, for any number of objectives and any kind of variables. The
// points y and rays q found so far define the cone
//
//	{(w, a) : w ≥ 0, w·y ≥ a, w·q ≥ 0}.
//
// Each of its corners claims that a is the least value of the weights w. Minimising w either
// confirms that or gives a point or ray that cuts the corner off (Theorem 3.20, Remark 3.16).
// When all corners are confirmed, the vertices and rays sought are those that define facets.
// Whatever else a solver returned, such as a weakly nondominated point or one inside a face, is
// redundant by then, so no subproblem needs the lexicographic steps of Algorithm 3.2.

import (
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// Extreme returns the nondominated vertices and extreme rays of the program's convex hull. If
// the hull holds a whole line, and so no vertex, it returns a point of each least face instead.
// If no point is nondominated, the outcome is unbounded, with one ideal ray.
func Extreme(ctx context.Context, run *Run) (Outcome, error) {
	s := newWeightSpace(run)
	err := s.search(ctx)
	return s.outcome(err == nil), err
}

func (s *weightSpace) search(ctx context.Context) error {
	err := s.start(ctx)
	if err == nil {
		// Without rays, the first corners are the single objectives. They tell whether all are bounded.
		first := s.open
		s.open = nil
		err = s.run.EachOf(ctx, len(first),
			func(ctx context.Context, worker *Run, n int) error { return s.test(ctx, worker, first[n]) })
		s.rounding = len(s.run.Program.Continuous()) == 0 && len(s.rays()) == 0
	}
	for err == nil && len(s.open) > 0 {
		err = s.run.Each(ctx, s.work)
		if err == nil {
			err = s.certify(ctx)
		}
	}
	return err
}

// start looks for strictly positive weights that have an optimum (section 3.4.3). It opens no
// corner if the program is infeasible or has an ideal ray.
func (s *weightSpace) start(ctx context.Context) error {
	for {
		s.inner = s.innerWeights()
		if !allPositive(s.inner) {
			s.idealRay = idealRay(s.rays(), s.k)
			return nil
		}
		request := weighing(s.inner)
		request.Found = func(c *program.Candidate) { s.incumbent = c }
		result, err := s.run.Solve(ctx, request)
		switch {
		case err != nil || result.Status == solver.Infeasible:
			return err
		case result.Status == solver.Optimal:
			s.innerLeast = polyhedron.Dot(s.inner, result.Best.Scaled)
			return s.cut(ctx, weightCut{point: Found{Candidate: result.Best, Proven: true}})
		case polyhedron.Dot(s.inner, result.Ray).Sign() >= 0:
			return errInconsistent
		}
		if err := s.cut(ctx, weightCut{ray: polyhedron.Primitive(result.Ray)}); err != nil {
			return err
		}
		s.open = nil // until there is a point, the corners claim nothing
	}
}

// innerWeights returns weights in the relative interior of the cone. Its rays enter with unlike
// factors, so that as a rule a single point is optimal.
func (s *weightSpace) innerWeights() []model.Number {
	sum := make([]model.Number, s.k)
	for n, r := range s.cone.Rays() {
		sum = plusMultiple(sum, model.Int(int64(101+(n*n*29+n*17)%97)), r.Direction())
	}
	return polyhedron.Primitive(sum)
}

// idealRay combines rays that leave no strictly positive weights bounded into one along which
// no objective gets worse and some get better.
func idealRay(rays [][]model.Number, k int) []model.Number {
	ray, _ := polyhedron.Satisfy(k, func(excess []model.Number, denominator model.Number) *polyhedron.Demand {
		for _, q := range rays { // the weights are 1 + excess/denominator
			if least := polyhedron.Sum(q).Neg(); polyhedron.Dot(excess, q).Cmp(least.Mul(denominator)) < 0 {
				return &polyhedron.Demand{Normal: q, Least: least}
			}
		}
		return nil
	})
	return polyhedron.Primitive(ray)
}

// work tests corners until none is open.
func (s *weightSpace) work(ctx context.Context, worker *Run) error {
	var last *corner
	return s.drain(func() func() error {
		if len(s.open) == 0 {
			return nil
		}
		last = s.pick(last)
		return func() error { return s.test(ctx, worker, last) }
	}, s.report)
}

// A solver tells weighted sums apart if they differ by one part in solverResolution. Where it has
// just managed finer, the front is likely to hold detail that it has missed.
const solverResolution = 1_000_000_000

const fineNote = "Some vertices of this front stand out from their neighbours only after the ninth digit, " +
	"which is as far as a solver can see. The points shown are exact, but others that close to them may be missing."

// test confirms a corner or cuts it off.
func (s *weightSpace) test(ctx context.Context, worker *Run, c *corner) error {
	weights, exact := s.solvable(c.weights)
	request := weighing(weights)
	if s.rounding && exact {
		request.Cutoff = new(c.least.Float64() - 1)
	}
	result, err := worker.Solve(ctx, request)
	if err == nil && result.Status == solver.Unbounded && polyhedron.Dot(c.weights, result.Ray).Sign() >= 0 {
		// The corner lies on the border of the bounded weights, and rounding took it across.
		weights = s.nudged(c.weights)
		result, err = worker.Solve(ctx, weighing(weights))
	}
	switch {
	case err != nil:
		return err
	case result.Status == solver.Unbounded && !s.rounding && polyhedron.Dot(c.weights, result.Ray).Sign() < 0:
		return s.cut(ctx, weightCut{ray: polyhedron.Primitive(result.Ray)})
	case result.Status == solver.Unbounded, result.Status == solver.Infeasible && request.Cutoff == nil:
		return errInconsistent
	case result.Status == solver.Infeasible || !c.beatenBy(result.Best):
		s.unproved.CompareAndSwap(false, result.Unproved)
		s.confirm(c, exact)
		return nil
	}
	if !s.rounding && c.gap(result.Best).Mul(model.Int(solverResolution)).Cmp(s.magnitude(c.weights)) < 0 {
		s.fine.Store(true)
	}
	found := Found{Candidate: result.Best, Proven: allPositive(weights)}
	if !found.Proven {
		found, err = s.improve(ctx, worker, c, found)
		if err != nil {
			return err
		}
	}
	return s.cut(ctx, weightCut{point: found})
}

// improve replaces a point y that cuts off a corner with zero weights, and so may be dominated,
// by a nondominated one. That keeps a partial outcome useful and the cone small. The optimum z
// of w + δ·inner has w·z ≤ w·y + δ·(inner·y - innerLeast), which is below a for δ small enough.
func (s *weightSpace) improve(ctx context.Context, worker *Run, c *corner, y Found) (Found, error) {
	excess := polyhedron.Dot(s.inner, y.Scaled).Sub(s.innerLeast)
	if excess.Sign() <= 0 {
		return Found{Candidate: y.Candidate, Proven: true}, nil
	}
	delta := c.gap(y.Candidate).Div(excess.Mul(model.Int(16)))
	weights, _ := s.solvable(polyhedron.Primitive(plusMultiple(c.weights, delta, s.inner)))
	result, err := worker.Solve(ctx, weighing(weights))
	if err != nil || result.Status != solver.Optimal || !c.beatenBy(result.Best) {
		return y, err
	}
	return Found{Candidate: result.Best, Proven: allPositive(weights)}, nil
}

// nudged returns w moved towards inner by more than a float64's rounding, but by less than a
// solver can tell.
func (s *weightSpace) nudged(w []model.Number) []model.Number {
	return plusMultiple(w, s.magnitude(w).Div(s.magnitude(s.inner)).Div(model.Int(1<<40)), s.inner)
}

func plusMultiple(v []model.Number, factor model.Number, u []model.Number) []model.Number {
	sum := make([]model.Number, len(v))
	for i := range sum {
		sum[i] = v[i].Add(factor.Mul(u[i]))
	}
	return sum
}

func allPositive(w []model.Number) bool {
	return !slices.ContainsFunc(w, func(v model.Number) bool { return v.Sign() <= 0 })
}

// outcome returns what defines the cone's facets. Short of the end, a ray is only known to be
// feasible, not to belong to the front, and is left out.
func (s *weightSpace) outcome(complete bool) Outcome {
	if s.idealRay != nil {
		return Outcome{Rays: [][]model.Number{s.idealRay}, Unbounded: true}
	}
	var outcome Outcome
	for n, cut := range s.cuts {
		switch {
		case !s.cone.Needed(s.k + n):
		case cut.ray == nil:
			outcome.Points = append(outcome.Points, Found{Candidate: cut.point.Candidate, Proven: complete || cut.point.Proven})
		case complete:
			outcome.Rays = append(outcome.Rays, cut.ray)
		}
	}
	if !complete && len(outcome.Points) == 0 && s.incumbent != nil {
		outcome.Points = []Found{{Candidate: s.incumbent}}
	}
	if s.fine.Load() && s.unproved.Load() && !s.rounding {
		outcome.Notes = []string{fineNote}
	}
	slices.SortFunc(outcome.Rays, compareVectors)
	outcome.Rays = slices.CompactFunc(outcome.Rays, func(a, b []model.Number) bool { return compareVectors(a, b) == 0 })
	return outcome
}

func compareVectors(a, b []model.Number) int { return slices.CompareFunc(a, b, model.Number.Cmp) }
