package method

// All solutions of a point (Schenker, section 6.5.2). Once a solution x is known, the others are
// split into disjoint parts, by the first integer column in which they differ from it. Only the
// columns that x lifts off their lower bounds get parts of their own. With those fixed, a solution
// differs from x exactly if its integer columns have a larger total, so that one last part takes
// the place of all the other columns, which are most.

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// Solutions returns up to limit solutions for each nondominated point, the point's own first.
// They differ in their integer columns. At most one objective may be continuous.
func Solutions(ctx context.Context, run *Run, points []*program.Candidate, limit int) ([][]model.Solution, error) {
	lists := make([][]model.Solution, len(points))
	for n, c := range points {
		lists[n] = []model.Solution{c.Solution}
	}
	totalled, err := withTotal(run)
	if err != nil {
		return lists, err
	}
	defer totalled.Close()
	var done atomic.Int64
	return lists, totalled.EachOf(ctx, len(points), func(ctx context.Context, worker *Run, n int) (err error) {
		lists[n], err = solutionsOf(ctx, worker, points[n], limit)
		run.Report(len(points), float64(done.Add(1))/float64(len(points)))
		return err
	})
}

func solutionsOf(ctx context.Context, worker *Run, point *program.Candidate, limit int) ([]model.Solution, error) {
	p, k := worker.Program, len(point.Point)
	// Nothing lies below a nondominated point, so upper bounds are enough to pin it.
	request := solver.Request{Weights: append(equalWeights(k), 0), Upper: noBounds(k + 1)}
	for i, v := range point.Point {
		if p.Objectives[i].Discrete {
			request.Upper[i] = float64(v)
		} else { // a bound on it would be inexact, so it is minimised and compared
			request.Weights = only(i, k+1)
		}
	}
	solutions := []model.Solution{point.Solution}
	for parts := allSolutions().without(p, point.Solution); len(parts) > 0 && len(solutions) < limit; {
		last := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		c, err := optimum(ctx, worker, last.confine(request))
		if err != nil {
			return solutions, err
		}
		if c != nil && compareVectors(c.Scaled[:k], point.Scaled) == 0 {
			solutions = append(solutions, c.Solution)
			parts = append(parts, last.without(p, c.Solution)...)
		}
	}
	return solutions, nil
}

// withTotal returns a run with the total of the integer columns as a further objective.
func withTotal(run *Run) (*Run, error) {
	var total model.Objective
	for j, c := range run.Program.Columns {
		if c.Integer {
			total.Terms = append(total.Terms, model.Term{Variable: j, Coefficient: model.Int(1)})
		}
	}
	return extended(run, nil, total)
}

// part is a set of solutions: those within bounds on columns whose total is at least leastTotal.
type part struct {
	bounds     *boundList
	leastTotal float64
}

// boundList lets parts share the bounds that they have in common.
type boundList struct {
	solver.ColumnBounds
	rest *boundList
}

func allSolutions() part { return part{leastTotal: math.Inf(-1)} }

func (a part) narrowed(column int, lower, upper float64) part {
	a.bounds = &boundList{solver.ColumnBounds{Column: column, Lower: lower, Upper: upper}, a.bounds}
	return a
}

// confine returns the request, on a run withTotal, within the part.
func (a part) confine(request solver.Request) solver.Request {
	for b := a.bounds; b != nil; b = b.rest {
		request.Columns = append(request.Columns, b.ColumnBounds)
	}
	request.Lower = append(slices.Repeat([]float64{math.Inf(-1)}, len(request.Weights)-1), a.leastTotal)
	return request
}

// without splits the part less one of its solutions into disjoint parts.
func (a part) without(p *program.Program, s model.Solution) (parts []part) {
	columns, x := slices.Clone(p.Columns), make([]float64, len(p.Columns))
	for b := a.bounds; b != nil; b = b.rest {
		c := &columns[b.Column]
		c.Lower, c.Upper = max(c.Lower, b.Lower), min(c.Upper, b.Upper)
	}
	for _, v := range s {
		x[v.Variable] = v.Value.Float64()
	}
	total, canRise := 0.0, false
	for j, c := range columns {
		if !c.Integer {
			continue
		}
		total += x[j]
		if x[j] == c.Lower {
			canRise = canRise || x[j] < c.Upper
			continue
		}
		parts = append(parts, a.narrowed(j, c.Lower, x[j]-1))
		if x[j] < c.Upper {
			parts = append(parts, a.narrowed(j, x[j]+1, c.Upper))
		}
		a = a.narrowed(j, x[j], x[j])
	}
	if canRise {
		a.leastTotal = total + 1
		parts = append(parts, a)
	}
	return parts
}
