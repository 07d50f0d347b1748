package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/model"
)

// finestSlack is the least tolerance of a continuous objective, relative to the size of its values.
const finestSlack = 1e-8

// within computes the points of Options.Within directly, and sets the guarantee that it has proved.
func (j *job) within(ctx context.Context, run *method.Run) (method.Outcome, error) {
	corners, err := j.checkpoints.cover.corners(ctx, run)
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
		j.widen(slack, corners.Points)
		if refusal := j.refuseLongList(slack, corners.Points); refusal != nil {
			return corners, refusal
		}
	}
	steps, err := j.ladderPoints(ctx)
	if err != nil {
		return corners, err
	}
	list, err := find(ctx, run, j.checkpoints.coverTask(corners.Points, slack))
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
		if needed := exact.Smaller(slack[i].Mul(list.Factor), high.Sub(low)); needed.Cmp(guarantee[i]) > 0 {
			j.note("The tolerance comes to %v in %q, which is too fine to cover its values with, so %v was used.",
				guarantee[i], j.program.Model.Objectives[i].Name, needed)
			guarantee[i] = needed
		}
	}
	j.front.Within, j.front.Ideal = guarantee, pareto.NewFront(values, j.senses()).Ideal()
	return list.Outcome, err
}

// extent returns the least and the greatest scaled value of an objective.
func extent(points []method.Found, i int) (low, high model.Number) {
	order := func(a, b method.Found) int { return a.Scaled[i].Cmp(b.Scaled[i]) }
	return slices.MinFunc(points, order).Scaled[i], slices.MaxFunc(points, order).Scaled[i]
}

// widen gives each continuous objective a slack that a solver can tell from none. One that is the same at
// all lexicographic optima has no range to take a percentage of, so its size stands in for that.
func (j *job) widen(slack []model.Number, corners []method.Found) {
	for _, i := range j.program.Continuous() {
		low, high := extent(corners, i)
		size := max(low.Abs().Float64(), high.Abs().Float64(), j.program.Objectives[i].Largest)
		if slack[i].Sign() == 0 {
			slack[i] = model.Float(size).Mul(j.options.Within.Amount).Div(model.Int(100))
		}
		slack[i] = exact.Larger(slack[i], model.Float(math.Pow10(int(math.Ceil(math.Log10(finestSlack*size))))))
	}
}

// refuseLongList refuses a tolerance that is tiny beside the ranges of two continuous objectives, as an amount
// is that was meant as a percentage. A segment between them would alone need that many points.
func (j *job) refuseLongList(slack []model.Number, corners []method.Found) *RefusalError {
	const mostSteps = 100_000
	var fine []string
	for _, i := range j.program.Continuous() {
		if low, high := extent(corners, i); high.Sub(low).Cmp(slack[i].Mul(model.Int(mostSteps))) > 0 {
			fine = append(fine, j.program.Model.Objectives[i].Name)
		}
	}
	if len(fine) < 2 {
		return nil
	}
	return &RefusalError{fmt.Sprintf("within is less than 0.001%% of the ranges of %s, in which continuous variables "+
		"count, so the list would not be short", strings.Join(fine, ", ")), "give a percentage, such as 1%"}
}
