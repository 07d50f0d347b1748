package highs

import (
	"errors"
	"fmt"
	"maps"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// session solves the subproblems of one program.
type session struct {
	lib     *library
	program *program.Program
	// tight is what HiGHS gets: a coefficient larger than it need be turns a tolerance into an amount.
	tight   *program.Tight
	options map[string]string
	integer bool
	// columns and rows are the program's own bounds, with the objectives as further rows.
	columns, rows bounds
	// largest is the largest coefficient of a discrete row or objective, or spread of another row.
	largest float64

	// main holds the program and cone its relaxation, each from its first use.
	main, cone *instance
	call       *call
}

func newSession(lib *library, p *program.Program, options map[string]string) *session {
	s := &session{lib: lib, program: p, tight: p.Tight(), options: options, largest: 1}
	s.columns, s.rows = unlimited(max(1, len(p.Columns))), unlimited(len(s.tight.Rows)+len(p.Objectives))
	for j, c := range s.tight.Columns {
		s.columns.narrow(j, c.Lower, c.Upper)
		s.integer = s.integer || c.Integer
	}
	for i, r := range s.tight.Rows {
		s.rows.narrow(i, r.Lower, r.Upper)
		if r.Discrete {
			s.largest = max(s.largest, r.Largest)
		} else {
			s.largest = max(s.largest, r.Spread())
		}
	}
	for _, o := range p.Objectives {
		if o.Discrete {
			s.largest = max(s.largest, o.Largest)
		}
	}
	return s
}

func (s *session) close() {
	for _, in := range []*instance{s.main, s.cone} {
		if in != nil {
			in.close()
		}
	}
}

// prepare fills slot with an instance if it has none.
func (s *session) prepare(slot **instance, integer bool) error {
	if *slot != nil {
		return nil
	}
	settings := map[string]string{"threads": "1", "mip_rel_gap": "0", "mip_abs_gap": "0", "small_matrix_value": "1e-12"}
	if integer {
		settings["mip_feasibility_tolerance"] = fmt.Sprint(s.tolerance())
	} else {
		settings["primal_feasibility_tolerance"], settings["dual_feasibility_tolerance"] = "1e-9", "1e-9"
	}
	maps.Copy(settings, s.options)
	in := newInstance(s.lib)
	in.stopped = func() bool { return s.call.stopped() }
	in.improved = func(x []float64) { s.call.improved(x) }
	var err error
	for name, value := range settings {
		err = errors.Join(err, in.set(name, value))
	}
	err = errors.Join(err, in.load(s.program, integer))
	if err != nil {
		in.close()
		return err
	}
	*slot = in
	return nil
}

// subproblem is a request as HiGHS sees it.
type subproblem struct {
	request *solver.Request
	// costs is the weighted sum times scale; whole says that it takes only whole values.
	costs         []float64
	scale         float64
	whole         bool
	columns, rows bounds
}

func (s *session) translate(r *solver.Request) subproblem {
	p := s.program
	sub := subproblem{request: r, scale: 1, whole: r.Exact == nil, columns: s.columns.clone(), rows: s.rows.clone()}
	sub.costs = make([]float64, len(s.columns.lower))
	for i, o := range p.Objectives {
		weight := r.Weights[i]
		sub.whole = sub.whole && (weight == 0 || o.Discrete && weight == math.Trunc(weight))
		for n, j := range o.Index {
			term := weight * o.Sum.Value[n]
			// What is left when terms cancel is rounding, which scaling would blow up into a cost.
			sub.costs[j] += term
			if !sub.whole && math.Abs(sub.costs[j]) < 1e-14*math.Abs(term) {
				sub.costs[j] = 0
			}
		}
		row := len(s.tight.Rows) + i
		sub.rows.lower[row], sub.rows.upper[row] = r.Bounds(i)
		if o.Discrete {
			sub.rows.narrow(row, math.Ceil(sub.rows.lower[row]), math.Floor(sub.rows.upper[row]))
		}
	}
	for _, c := range r.Columns {
		sub.columns.narrow(c.Column, c.Lower, c.Upper)
	}
	// Absolute tolerances leave about eleven digits to costs of this size.
	const comfortable = 10
	if most := floats.Norm(sub.costs, math.Inf(1)); most > 0 && (!sub.whole || most > program.MaxExact/1024) {
		_, exponent := math.Frexp(most)
		sub.scale, sub.whole = math.Ldexp(1, comfortable-exponent), false
		for j := range sub.costs {
			sub.costs[j] *= sub.scale
		}
	}
	return sub
}

func (s *session) solve(c *call) (solver.Result, error) {
	s.call = c
	sub := s.translate(&c.request)
	if sub.columns.contradictory() || sub.rows.contradictory() {
		return solver.Result{Status: solver.Infeasible}, nil
	}
	if err := errors.Join(checkPrecision(s.program), s.prepare(&s.main, s.integer)); err != nil {
		return solver.Result{}, err
	}
	// The simplex method knows an optimum when it has one, whereas branch and bound may say
	// anything, or never end, if the relaxation is unbounded.
	if !s.integer {
		if best, err := s.optimum(sub); err == nil && best != nil {
			return solver.Result{Status: solver.Optimal, Best: best}, nil
		}
	}
	ray, err := s.ray(sub)
	if err != nil {
		return solver.Result{}, err
	}
	if ray != nil {
		// With rational data, a feasible program whose relaxation is unbounded is unbounded too.
		clear(sub.costs)
	}
	best, err := s.optimum(sub)
	switch {
	case err != nil:
		return solver.Result{}, err
	case best == nil:
		return solver.Result{Status: solver.Infeasible}, nil
	case ray != nil:
		return solver.Result{Status: solver.Unbounded, Ray: ray}, nil
	}
	return solver.Result{Status: solver.Optimal, Best: best}, nil
}

// ray returns the image of a direction in which the relaxation's costs fall for ever, or nil.
// HiGHS has no ray after presolve or for integer columns, so this minimises over the directions.
func (s *session) ray(sub subproblem) ([]model.Number, error) {
	columns, possible := sub.columns.directions(1), false
	for j, cost := range sub.costs {
		possible = possible || cost*columns.lower[j] < 0 || cost*columns.upper[j] < 0
	}
	if !possible {
		return nil, nil
	}
	if err := s.prepare(&s.cone, false); err != nil {
		return nil, err
	}
	a, err := s.cone.minimise(sub.costs, columns, sub.rows.directions(math.Inf(1)))
	if err != nil || a.status != statusOptimal {
		return nil, errors.Join(err, noVerdict(a))
	}
	const noise = 1e-11
	slope, size := 0.0, 0.0
	for j, cost := range sub.costs {
		slope, size = slope+cost*a.x[j], size+math.Abs(cost*a.x[j])
	}
	// A best direction reaches the edge of its box; a shorter one is rounding.
	if slope >= -noise*size || floats.Norm(a.x, math.Inf(1)) < 0.5 {
		return nil, nil
	}
	ray, err := s.program.Ray(a.x)
	if err != nil {
		return nil, fmt.Errorf("HiGHS found an unbounded direction that the model does not have: %w", err)
	}
	if sub.request.Weighted(ray).Sign() >= 0 {
		return nil, nil
	}
	return ray, nil
}

func noVerdict(a answer) error {
	return fmt.Errorf("HiGHS ended a subproblem without a verdict (its model status is %d)", a.status)
}
