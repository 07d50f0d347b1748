package method

// Every nondominated point minimises a weighted Chebyshev distance from a reference point
// (Schenker, Theorem 2.11), which becomes linear with one more variable z (2.6). The usual method
// fixes the reference point and aims the weights at each zone, which gives rows that are hard on a
// solver (section 6.5.3). Here the weights 1/d are fixed, and the reference point moves to the line
// through the zone's corner u in the direction d. Up to a constant, the distance is then
//
//	min z  with  y - z·d ≤ u - 1,
//
// and the zone holds a point if and only if z ≤ 0 is feasible. All numbers are whole, and only
// right-hand sides change. The optimum may be weakly nondominated, so a second subproblem
// minimises the sum of the objectives below it.

import (
	"context"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// Chebyshev returns the whole front of a program with two or more objectives, all discrete.
func Chebyshev(ctx context.Context, run *Run) (Outcome, error) {
	corners, err := Lexicographic(ctx, run.Quiet())
	if err != nil || len(corners.Points) == 0 {
		return corners, err
	}
	p, k := run.Program, len(run.Program.Objectives)
	s := newCover(CoverTask{Corners: corners.Points}, make([]int64, k))
	direction := chebyshevDirection(p, s.low, s.high)
	z := model.Variable{Name: "distance", Lower: model.Inf(-1), Integer: true}
	augmented, err := extended(run, []model.Variable{z}, chebyshevObjectives(p, direction)...)
	if err != nil {
		return corners, err
	}
	defer augmented.Close()
	err = s.search(ctx, augmented, func(ctx context.Context, worker *Run, _ int, g gap) (answer, error) {
		upper, least := below(g.Upper), math.Inf(-1)
		for i, u := range upper {
			least = max(least, math.Ceil((float64(s.low[i])-u)/direction[i]))
		}
		nearest, err := optimum(ctx, worker, solver.Request{
			Weights: only(2*k, 2*k+1),
			Upper:   slices.Concat(upper, upper, noBounds(1)),
			Columns: []solver.ColumnBounds{{Column: len(p.Columns), Lower: least}},
		})
		if err != nil || nearest == nil {
			return answer{}, err
		}
		nearest, err = original(p, nearest)
		if err != nil {
			return answer{}, err
		}
		best, err := improved(ctx, worker, nearest, append(equalWeights(k), make([]float64, k+1)...))
		if err != nil {
			return answer{}, err
		}
		return nondominated(original(p, best))
	})
	return Outcome{Points: s.points}, err
}

// chebyshevDirection makes the objectives' ranges count alike, as far as that takes no
// coefficient larger than the objective has already.
func chebyshevDirection(p *program.Program, low, high []int64) []float64 {
	direction := make([]float64, len(low))
	for i := range direction {
		direction[i] = float64(high[i] - low[i] + 1)
	}
	narrowest := slices.Min(direction)
	for i, width := range direction {
		direction[i] = max(1, min(math.Round(width/narrowest), p.Objectives[i].Largest))
	}
	return direction
}

// chebyshevObjectives returns y - z·d for each scaled objective y, and then z. They are objectives
// because a request can bound those. Scaling leaves them as they are: y has no common factor.
func chebyshevObjectives(p *program.Program, direction []float64) []model.Objective {
	z := len(p.Columns)
	var objectives []model.Objective
	for i, o := range p.Objectives {
		var terms []model.Term
		for n, j := range o.Index {
			terms = append(terms, model.Term{Variable: int(j), Coefficient: model.Float(o.Sum.Value[n])})
		}
		objectives = append(objectives,
			model.Objective{Terms: append(terms, model.Term{Variable: z, Coefficient: model.Float(-direction[i])})})
	}
	return append(objectives, model.Objective{Terms: []model.Term{{Variable: z, Coefficient: model.Int(1)}}})
}
