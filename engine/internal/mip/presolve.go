package mip

// Presolve rewrites the rows once, for all subproblems, so that the relaxation comes closer to
// the integer solutions without losing any. It uses nothing about the objectives and removes no
// column, since both change from one subproblem to the next.
//
// References: Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems", ORSA Journal on Computing 6 (1994).

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
)

// leeway is the relative margin on what is derived from rows that are not exact.
const leeway = 1e-4

type presolver struct {
	columns    []program.Column
	rows       []program.Row
	infeasible bool
}

func presolve(columns []program.Column, rows []program.Row) *presolver {
	s := &presolver{columns: slices.Clone(columns), rows: slices.Clone(rows)}
	for i, row := range s.rows {
		s.rows[i] = s.withoutFixed(row)
	}
	s.infeasible = slices.ContainsFunc(s.columns, func(c program.Column) bool { return c.Lower > c.Upper }) ||
		slices.ContainsFunc(s.rows, func(r program.Row) bool { return r.Lower > r.Upper })
	if s.infeasible {
		return s
	}
	probe := newProbe(s)
	if s.infeasible = !probe.settle(); s.infeasible {
		return s
	}
	for j := range s.columns {
		s.columns[j].Lower, s.columns[j].Upper = probe.lower[j], probe.upper[j]
	}
	s.rows = slices.DeleteFunc(s.rows, s.redundant)
	if slices.ContainsFunc(s.columns, func(c program.Column) bool { return c.Integer && c.Lower < c.Upper }) {
		s.boundContinuous()
	}
	for i, row := range s.rows {
		if atMost, ok := asAtMost(row); ok {
			s.rows[i] = s.tightened(atMost)
		}
	}
	s.rows = withCliques(s, probe)
	return s
}

// withoutFixed returns the row with its fixed integer columns moved to its sides, if that is
// either exact or within the tolerance of the continuous columns that remain.
func (s *presolver) withoutFixed(row program.Row) program.Row {
	fixed := func(j int32) bool { return s.columns[j].Integer && s.columns[j].Lower == s.columns[j].Upper }
	if !slices.ContainsFunc(row.Index, fixed) {
		return row
	}
	rest, constant, size, continuous := program.Row{Discrete: row.Discrete}, 0.0, 0.0, false
	for n, j := range row.Index {
		if a := row.Value[n]; fixed(j) {
			constant, size = constant+a*s.columns[j].Lower, size+math.Abs(a*s.columns[j].Lower)
		} else {
			rest.Index, rest.Value, rest.Largest = append(rest.Index, j), append(rest.Value, a), max(rest.Largest, math.Abs(a))
			continuous = continuous || !s.columns[j].Integer
		}
	}
	if exact := row.Discrete && size <= program.MaxExact; !exact && !continuous {
		return row
	}
	rest.Lower, rest.Upper = row.Lower-constant, row.Upper-constant
	return rest
}

// boundContinuous gives continuous columns the bounds that the rows imply, which proofs and
// tightening need. They are left a little wide, so that no vertex lies on them.
func (s *presolver) boundContinuous() {
	const passes = 3
	for range passes {
		for _, row := range s.rows {
			least, most := s.activity(row.Sum)
			for n, j := range row.Index {
				if !s.columns[j].Integer {
					imply(&s.columns[j], row.Value[n], row.Upper, least)
					imply(&s.columns[j], -row.Value[n], -row.Lower, -most)
				}
			}
		}
	}
}

// imply narrows the column with coefficient a in a sum ≤ side whose least value is least or more.
func imply(c *program.Column, a, side, least float64) {
	reach := (side - least + leeway*(math.Abs(side)+math.Abs(least))) / math.Abs(a)
	reach += leeway * (1 + reach + min(math.Abs(c.Lower), math.Abs(c.Upper)))
	switch {
	case !(reach >= 0 && reach < min(maxBound, (c.Upper-c.Lower)/2)): // also if it is no number
	case a > 0:
		c.Upper = c.Lower + reach
	default:
		c.Lower = c.Upper - reach
	}
}

// activity returns the least and most that a sum can be.
func (s *presolver) activity(sum program.Sum) (least, most float64) {
	for n, j := range sum.Index {
		a, b := sum.Value[n]*s.columns[j].Lower, sum.Value[n]*s.columns[j].Upper
		least, most = least+min(a, b), most+max(a, b)
	}
	return least, most
}

func (s *presolver) redundant(row program.Row) bool {
	least, most := s.activity(row.Sum)
	return least >= row.Lower && most <= row.Upper
}

// asAtMost returns a row with one side as a new row of the form sum ≤ Upper.
func asAtMost(row program.Row) (program.Row, bool) {
	if math.IsInf(row.Lower, -1) == math.IsInf(row.Upper, 1) {
		return row, false
	}
	row.Value = slices.Clone(row.Value)
	if math.IsInf(row.Upper, 1) {
		row.Lower, row.Upper = math.Inf(-1), -row.Lower
		for n := range row.Value {
			row.Value[n] = -row.Value[n]
		}
	}
	return row, true
}

// tightened cuts down, in place, each coefficient of sum ≤ Upper that is larger than the row's
// greatest possible violation: one step of its column already makes the row hold. This is what
// turns "frames ≤ capacity × machines" into "frames ≤ most frames × machines".
func (s *presolver) tightened(row program.Row) program.Row {
	size := math.Abs(row.Upper)
	for n, j := range row.Index {
		end := [2]float64{s.columns[j].Upper, s.columns[j].Lower}[math.Float64bits(row.Value[n])>>63]
		size += math.Abs(row.Value[n] * end)
	}
	if size > program.MaxExact {
		return row
	}
	_, most := s.activity(row.Sum)
	violation := most - row.Upper
	if violation <= 0 || len(row.Index) == 0 {
		return row
	}
	if !row.Discrete {
		violation += leeway*violation + size*0x1p-40
	}
	for n, j := range row.Index {
		switch a := row.Value[n]; {
		case !s.columns[j].Integer:
		case a > violation:
			row.Value[n], row.Upper = violation, row.Upper-(a-violation)*s.columns[j].Upper
		case a < -violation:
			row.Value[n], row.Upper = -violation, row.Upper-(a+violation)*s.columns[j].Lower
		}
	}
	row.Largest = max(slices.Max(row.Value), -slices.Min(row.Value))
	return row
}

// probe propagates trial bounds through the rows as they were when it was made.
type probe struct {
	propagator
	problem      *simplex.Problem
	lower, upper []float64
	// The trial's bounds equal lower and upper between trials.
	trialLower, trialUpper []float64
}

func newProbe(s *presolver) *probe {
	p := &probe{}
	for _, c := range s.columns {
		p.integer = append(p.integer, c.Integer)
		p.lower, p.upper = append(p.lower, c.Lower), append(p.upper, c.Upper)
	}
	rows := make([]simplex.Row, len(s.rows))
	for i, r := range s.rows {
		rows[i] = simplex.Row{Index: r.Index, Value: r.Value}
		p.lower, p.upper = append(p.lower, r.Lower), append(p.upper, r.Upper)
	}
	p.problem = simplex.NewProblem(rows, p.lower, p.upper)
	return p
}

// settle narrows the bounds by all rows, and reports whether they may still hold a solution.
func (p *probe) settle() bool {
	feasible := p.run(p.problem, p.lower, p.upper, allRows, len(p.integer))
	p.trialLower, p.trialUpper = slices.Clone(p.lower), slices.Clone(p.upper)
	return feasible
}

// excluded returns literals that cannot be true together with l, sorted.
func (p *probe) excluded(l literal) []literal {
	j := l.column()
	p.trialLower[j], p.trialUpper[j] = l.value(), l.value()
	p.run(p.problem, p.trialLower, p.trialUpper, p.problem.Touches[j], len(p.integer))
	var out []literal
	for _, v := range append(p.narrowed, j) {
		if v != j && p.binary(v) && p.trialLower[v] == p.trialUpper[v] {
			out = append(out, newLiteral(v, p.trialUpper[v] == 0))
		}
		p.trialLower[v], p.trialUpper[v] = p.lower[v], p.upper[v]
	}
	slices.Sort(out)
	return out
}

func (p *probe) binary(j int32) bool { return p.integer[j] && p.lower[j] == 0 && p.upper[j] == 1 }
