package highs

// HiGHS calls a value whole within a tolerance. Times a coefficient of ten million, that is worth
// several units of an objective, so its optimum may break a bound once rounded, or be worse than
// it seems. Four things keep that from losing a point:
//
//   - It gets the rows after exact presolve, with no coefficient larger than it need be.
//   - The tolerance shrinks as the coefficients grow, and beyond program.LargestTrusted an
//     objective is refused.
//   - An optimum counts only if, rounded and in exact arithmetic, it is feasible and reaches the
//     lower bound of HiGHS. Otherwise the subproblem is split at the column most to blame.
//   - With large coefficients or wide rows, every verdict is put to a second run that errs towards
//     feasible: without presolve, with half a unit of room in whole rows, and with a looser tolerance.
//     A tight one makes HiGHS discard solutions over its own rounding errors, which no check can see.
//
// None of this is a proof, so its verdicts are marked as unproved.

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/ecofront/ecofront/engine/internal/program"
)

const (
	loosestTolerance, tightestTolerance = 1e-6, 1e-9
	lenientTolerance                    = 1e-7
	// maxRuns bounds the splitting of one subproblem.
	maxRuns = 500
)

// tolerance keeps the rounding of one column to a hundredth of a unit, where it can.
func (s *session) tolerance() float64 {
	return min(max(0.01/s.largest, tightestTolerance), loosestTolerance)
}

func checkPrecision(p *program.Program) error {
	for i, o := range p.Objectives {
		if o.Discrete && o.Largest > program.LargestTrusted {
			return &program.PrecisionError{Objective: i}
		}
	}
	return nil
}

// optimum returns the best solution of a subproblem that is not unbounded, or nil if it has none.
func (s *session) optimum(sub subproblem) (*program.Candidate, error) {
	c := &checker{session: s, sub: sub}
	err := c.search(sub.columns)
	// The presolve of a linear program may call it infeasible when it is not.
	if err == nil && (s.integer && s.largest < program.DelicateDigits || !s.integer && c.best != nil) {
		return c.best, nil
	}
	c.runs, c.sub.rows = 0, s.withRoom(sub.rows)
	s.main.forget()
	err = s.configure("off", lenientTolerance)
	if err == nil {
		err = c.search(sub.columns)
	}
	return c.best, cmp.Or(err, s.configure(cmp.Or(s.options["presolve"], "choose"), s.tolerance()))
}

func (s *session) configure(presolve string, tolerance float64) error {
	return errors.Join(s.main.set("presolve", presolve), s.main.set("mip_feasibility_tolerance", fmt.Sprint(tolerance)))
}

// withRoom widens the rows that take only whole values by half a unit, which admits no solution.
func (s *session) withRoom(rows bounds) bounds {
	own, wide := s.tight.Rows, rows.clone()
	for i := range wide.lower {
		if i < len(own) && own[i].Discrete || i >= len(own) && s.program.Objectives[i-len(own)].Discrete {
			wide.lower[i] -= 0.5
			wide.upper[i] += 0.5
		}
	}
	return wide
}

// tooFine blames the objective with the largest coefficient of all, or else the rows.
func (s *session) tooFine() error {
	for i, o := range s.program.Objectives {
		if o.Discrete && o.Largest == s.largest && s.largest >= program.DelicateDigits {
			return &program.PrecisionError{Objective: i}
		}
	}
	return errors.New(
		"the solutions of HiGHS keep failing the exact check; round the coefficients of the rows to fewer digits")
}

// checker keeps the best exact solution of a subproblem over several runs of HiGHS.
type checker struct {
	*session
	sub  subproblem
	best *program.Candidate
	runs int
}

// search leaves c.best at least as good as any solution within the bounds on the columns.
func (c *checker) search(columns bounds) error {
	if err := c.call.ctx.Err(); err != nil || columns.contradictory() {
		return err
	}
	c.runs++
	if c.runs > maxRuns {
		return c.tooFine()
	}
	if c.integer {
		c.main.forget() // or the last solution, feasible within the tolerance, would be the start
	}
	a, err := c.main.minimise(c.sub.costs, columns, c.sub.rows)
	if err != nil || a.status == statusInfeasible || a.status == statusUnboundedOrInfeasible {
		return err
	}
	if a.status != statusOptimal {
		return noVerdict(a)
	}
	x := a.x[:len(c.program.Columns)]
	fault := c.offer(x, columns)
	if c.best != nil && (!c.integer || c.reaches(a.bound)) {
		return nil
	}
	j := c.culprit(x, columns)
	if j < 0 {
		if program.IsPrecision(fault) || fault != nil && !c.allInteger() {
			return fmt.Errorf("a solution of HiGHS fails the exact check: %w", fault)
		}
		return nil // one solution was left, and it has been judged exactly
	}
	at := min(max(math.Round(x[j]), columns.lower[j]), columns.upper[j])
	for _, part := range [][2]float64{{at, at}, {math.Inf(-1), at - 1}, {at + 1, math.Inf(1)}} {
		narrowed := columns.clone()
		narrowed.narrow(j, part[0], part[1])
		if err := c.search(narrowed); err != nil {
			return err
		}
	}
	return nil
}

// offer makes x the best if it passes the exact check and is better.
func (c *checker) offer(x []float64, columns bounds) error {
	candidate, err := c.program.Accept(x)
	if err != nil {
		return err
	}
	inside := c.sub.request.Admits(c.program, candidate)
	for j, column := range c.program.Columns {
		at := math.Round(x[j])
		inside = inside && (!column.Integer || columns.lower[j] <= at && at <= columns.upper[j])
	}
	if !inside {
		return errors.New("it lies outside the bounds of the subproblem")
	}
	request := c.sub.request
	if c.best == nil || request.Weighted(candidate.Scaled).Cmp(request.Weighted(c.best.Scaled)) < 0 {
		c.best = candidate
	}
	return nil
}

// reaches reports whether nothing at or above the lower bound is better than the best.
func (c *checker) reaches(bound float64) bool {
	const wholeSlack, roundingError, nineDigits = 0.5, 1e-14, 1e-9
	value, size := 0.0, 0.0
	for _, v := range c.best.Solution {
		term := c.sub.costs[v.Variable] * v.Value.Float64()
		value, size = value+term, size+math.Abs(term)
	}
	if c.sub.whole {
		return value <= bound+wholeSlack+roundingError*size
	}
	return value <= bound+2*c.tolerance()+nineDigits*size
}

// culprit returns the integer column, not yet fixed, that is furthest from whole, or -1.
// Among whole ones it prefers one that is not zero, since only those add to a row.
func (c *checker) culprit(x []float64, columns bounds) int {
	culprit, furthest := -1, -2.0
	for j, column := range c.program.Columns {
		distance := math.Abs(x[j] - math.Round(x[j]))
		if x[j] == 0 {
			distance = -1
		}
		if column.Integer && columns.lower[j] < columns.upper[j] && distance > furthest {
			culprit, furthest = j, distance
		}
	}
	return culprit
}

func (c *checker) allInteger() bool {
	for _, column := range c.program.Columns {
		if !column.Integer {
			return false
		}
	}
	return true
}
