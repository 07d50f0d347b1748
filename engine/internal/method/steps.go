package method

// Steps that several methods share.

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/zone"
	"github.com/ecofront/ecofront/engine/model"
)

var errInconsistent = errors.New("the solver's answers contradict each other, so the result is not proved complete")

// optimum solves a subproblem that is known to be bounded, and returns nil if it is infeasible.
func optimum(ctx context.Context, run *Run, request solver.Request) (*program.Candidate, error) {
	result, err := run.Solve(ctx, request)
	if err == nil && result.Status == solver.Unbounded {
		err = errInconsistent
	}
	return result.Best, err
}

// improved minimises the weighted sum of what is nowhere worse than c, in discrete objectives.
func improved(ctx context.Context, run *Run, c *program.Candidate, weights []float64) (*program.Candidate, error) {
	upper := noBounds(len(weights))
	for i, v := range c.Point {
		upper[i] = float64(v)
	}
	best, err := optimum(ctx, run, solver.Request{Weights: weights, Upper: upper})
	if err == nil && best == nil {
		err = errInconsistent
	}
	return best, err
}

// only returns the weights of objective i alone, among k.
func only(i, k int) []float64 {
	weights := make([]float64, k)
	weights[i] = 1
	return weights
}

func equalWeights(k int) []float64 { return slices.Repeat([]float64{1}, k) }

func noBounds(k int) []float64 { return slices.Repeat([]float64{math.Inf(1)}, k) }

func wholeSpace(k int) []int64 { return slices.Repeat([]int64{zone.Unlimited}, k) }

// Union returns the points that no other dominates, each once and in lexicographic order.
// A point is proven if it is in any of the lists.
func Union(lists ...[]Found) []Found {
	var all []Found
	for _, proven := range []bool{true, false} { // of equal points the first stays
		for _, f := range slices.Concat(lists...) {
			if f.Proven == proven {
				all = append(all, f)
			}
		}
	}
	var kept []Found
	for _, n := range pareto.Nondominated(pointsOf(all)) {
		kept = append(kept, all[n])
	}
	return kept
}

func pointsOf(found []Found) [][]int64 {
	points := make([][]int64, len(found))
	for n, f := range found {
		points[n] = f.Point
	}
	return points
}

// unproven returns the candidates that are not nil as points that may yet be dominated.
func unproven(candidates ...*program.Candidate) []Found {
	var found []Found
	for _, c := range candidates {
		if c != nil {
			found = append(found, Found{Candidate: c})
		}
	}
	return found
}

// span returns the least and the greatest value of each objective over at least one point.
func span(found []Found) (low, high []int64) {
	low, high = slices.Clone(found[0].Point), slices.Clone(found[0].Point)
	for _, f := range found {
		for i, v := range f.Point {
			low[i], high[i] = min(low[i], v), max(high[i], v)
		}
	}
	return low, high
}

// extended returns a run on the model with further variables and objectives after its own.
func extended(run *Run, variables []model.Variable, objectives ...model.Objective) (*Run, error) {
	m := *run.Program.Model
	m.Variables, m.Objectives = slices.Concat(m.Variables, variables), slices.Concat(m.Objectives, objectives)
	p, err := program.Compile(&m)
	if err != nil {
		return nil, err
	}
	return run.For(p), nil
}

// restricted returns a run, to be closed, on the model with further rows.
func restricted(run *Run, rows []model.Row) (*Run, error) {
	m := *run.Program.Model
	m.Rows = slices.Concat(m.Rows, rows)
	p, err := program.Compile(&m)
	if err != nil {
		return nil, err
	}
	return run.For(p), nil
}

// original turns a candidate of an extended run into one of p.
func original(p *program.Program, c *program.Candidate) (*program.Candidate, error) {
	own := slices.DeleteFunc(slices.Clone(c.Solution), func(v model.Value) bool { return v.Variable >= len(p.Columns) })
	return p.Check(own)
}

// part returns a view of r for a step that takes the finished share of the work from one value
// to another.
func (r *Run) part(from, to float64) *Run {
	view := *r
	view.Report = func(points int, done float64) { r.Report(points, from+done*(to-from)) }
	return &view
}

// below turns exclusive bounds into those of a request.
func below(upper []int64) []float64 {
	bounds := noBounds(len(upper))
	for i, u := range upper {
		if u != zone.Unlimited {
			bounds[i] = float64(u - 1)
		}
	}
	return bounds
}

// above returns the values whose keys are at least the point.
func above[T any](index *dominance.Index[T], point []int64) (values []T) {
	index.Above(point, func(v T) bool {
		values = append(values, v)
		return false
	})
	return values
}
