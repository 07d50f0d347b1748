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

type presolver struct {
	columns    []program.Column
	rows       []program.Row
	infeasible bool
}

func presolve(p *program.Program) *presolver {
	s := &presolver{columns: slices.Clone(p.Columns), rows: slices.Clone(p.Rows)}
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
	for i, row := range s.rows {
		if atMost, ok := asAtMost(row); ok {
			s.rows[i] = s.tightened(atMost)
		}
	}
	s.rows = withCliques(s, probe)
	return s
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

// asAtMost returns a discrete row with one side as a new row of the form sum ≤ Upper.
func asAtMost(row program.Row) (program.Row, bool) {
	if !row.Discrete || math.IsInf(row.Lower, -1) == math.IsInf(row.Upper, 1) {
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
	for n, j := range row.Index {
		switch a := row.Value[n]; {
		case a > violation:
			row.Value[n], row.Upper = violation, row.Upper-(a-violation)*s.columns[j].Upper
		case a < -violation:
			row.Value[n], row.Upper = -violation, row.Upper-(a+violation)*s.columns[j].Lower
		}
	}
	row.Largest = min(row.Largest, violation)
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
