package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/model"
)

// finestSlack is the least tolerance of a continuous objective, relative to the size of its values.
const finestSlack = 1e-8

// within computes the points of Options.Within directly, and sets the guarantee that it has proved.
func (j *job) within(ctx context.Context, run *method.Run) (method.Outcome, error) {
	corners, err := method.Lexicographic(ctx, run)
	if err != nil || len(corners.Points) == 0 {
		return corners, err
	}
	var values [][]model.Number
	for _, f := range corners.Points {
		values = append(values, j.program.Values(f.Candidate))
	}
	guarantee, slack := j.tolerances(values)
	find := method.Within
	if len(j.program.Continuous()) > 0 {
		find = method.WithinMixed
		if err := j.widen(slack, corners.Points); err != nil {
			return corners, err
		}
	}
	steps, err := j.ladderPoints(ctx)
	if err != nil {
		return corners, err
	}
	list, err := find(ctx, run, corners.Points, slack)
	list.Points = append(list.Points, steps...)
	if list.Factor.IsInf() {
		return list.Outcome, err
	}
	for i := range guarantee {
		guarantee[i] = guarantee[i].Mul(list.Factor)
	}
	for _, i := range j.program.Continuous() {
		// Where the slack was widened, no point may have needed it.
		low, high := extent(list.Points, i)
		guarantee[i] = exact.Larger(guarantee[i], exact.Smaller(slack[i].Mul(list.Factor), high.Sub(low)))
	}
	j.front.Within, j.front.Ideal = guarantee, pareto.NewFront(values, j.senses()).Ideal()
	return list.Outcome, err
}

// extent returns the least and the greatest scaled value of an objective.
func extent(points []method.Found, i int) (low, high model.Number) {
	order := func(a, b method.Found) int { return a.Scaled[i].Cmp(b.Scaled[i]) }
	return slices.MinFunc(points, order).Scaled[i], slices.MaxFunc(points, order).Scaled[i]
}

// widen gives a slack to each continuous objective that is the same at all lexicographic optima, and so
// has no range to take a percentage of. It refuses a slack that a solver could not tell from none.
func (j *job) widen(slack []model.Number, corners []method.Found) error {
	for _, i := range j.program.Continuous() {
		low, high := extent(corners, i)
		size := max(low.Abs().Float64(), high.Abs().Float64(), j.program.Objectives[i].Largest)
		finest := model.Float(math.Pow10(int(math.Ceil(math.Log10(finestSlack * size)))))
		switch {
		case slack[i].Sign() == 0:
			slack[i] = exact.Larger(finest, model.Float(size).Mul(j.options.Within.Amount).Div(model.Int(100)))
		case len(corners) > 1 && slack[i].Cmp(finest) < 0:
			return &RefusalError{
				fmt.Sprintf("within comes to %v in %q, whose values then have more digits than a solver can tell apart",
					slack[i], j.program.Model.Objectives[i].Name),
				fmt.Sprintf("give at least %v in it, or take out the large part that all solutions share", finest),
			}
		}
	}
	return nil
}
