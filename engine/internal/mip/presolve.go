package mip

// The exact presolve has tightened the bounds and the rows (see package exact). What is left to do
// in floats is probing: propagation, which rounds the safe way, finds the conflicts for cliques.

import (
	"slices"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
)

type presolver struct {
	columns    []program.Column
	rows       []program.Row
	infeasible bool
}

func presolve(tight *program.Tight) *presolver {
	s := &presolver{columns: slices.Clone(tight.Columns), rows: tight.Rows}
	probe := newProbe(s)
	s.infeasible = !probe.settle()
	if s.infeasible {
		return s
	}
	for j := range s.columns {
		s.columns[j].Lower, s.columns[j].Upper = probe.lower[j], probe.upper[j]
	}
	s.rows = withCliques(s, probe)
	return s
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
		rows[i] = simplex.NewRow(r.Index, r.Value)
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
	j := simplex.Variable(l.column())
	p.trialLower[j], p.trialUpper[j] = l.value(), l.value()
	p.run(p.problem, p.trialLower, p.trialUpper, p.problem.Touches[j], len(p.integer))
	var out []literal
	for _, v := range append(p.narrowed, j) {
		if v != j && p.binary(int32(v)) && p.trialLower[v] == p.trialUpper[v] {
			out = append(out, newLiteral(int32(v), p.trialUpper[v] == 0))
		}
		p.trialLower[v], p.trialUpper[v] = p.lower[v], p.upper[v]
	}
	slices.Sort(out)
	return out
}

func (p *probe) binary(j int32) bool { return p.integer[j] && p.lower[j] == 0 && p.upper[j] == 1 }
