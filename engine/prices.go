package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/model"
)

// Price asks for the price ladder of the objective named Of, in units of the one named In.
type Price struct{ Of, In string }

// Prices is an exact price ladder. Its steps index Front.Points.
type Prices struct {
	Price
	Steps []choice.Step
}

// priced returns the indices of the objectives of Options.Price, or -1 for a name that is none.
func (j *job) priced() (of, in int) {
	index := func(name string) int {
		return slices.IndexFunc(j.program.Model.Objectives, func(o model.Objective) bool { return o.Name == name })
	}
	return index(j.options.Price.Of), index(j.options.Price.In)
}

func (j *job) refusePrice() *RefusalError {
	price := j.options.Price
	if price == nil {
		return nil
	}
	if of, in := j.priced(); of < 0 || in < 0 || of == in {
		return &RefusalError{fmt.Sprintf("%q cannot be priced in %q", price.Of, price.In), "name two of the objectives"}
	}
	return nil
}

func (f *Front) values() [][]model.Number {
	values := make([][]model.Number, len(f.Points))
	for n, p := range f.Points {
		values[n] = p.Values
	}
	return values
}

// ladder returns the price ladder of the points that the front has now, and its corners as (in, of).
func (j *job) ladder() (steps []choice.Step, corners [][]model.Number) {
	of, in := j.priced()
	steps = choice.Ladder(j.front.values(), j.front.Rays, j.senses(), of, in)
	for _, s := range steps {
		values := j.front.Points[s.Point].Values
		corners = append(corners, []model.Number{values[in], values[of]})
	}
	return steps, corners
}

// keepLadder is given the indices of a selection from the whole front. It adds the ladder's points
// to a short list, and remembers the corners that any other subset must have.
func (j *job) keepLadder(chosen []int) []int {
	if j.options.Price == nil {
		return chosen
	}
	var steps []choice.Step
	steps, j.ladderValues = j.ladder()
	if j.options.Within == nil {
		return chosen
	}
	for _, s := range steps {
		chosen = append(chosen, s.Point)
	}
	slices.Sort(chosen)
	return slices.Compact(chosen)
}

// solvePart solves a variation of the job's model with the job's solver.
func (j *job) solvePart(ctx context.Context, m *model.Model, points Subset) (*Front, error) {
	o := j.options
	front, err := Solve(ctx, m,
		Options{Solver: o.Solver, Threads: o.Threads, HighsOptions: o.HighsOptions, Points: points})
	if err == nil && front.Status == Partial {
		err = ctx.Err()
	}
	return front, err
}

// ladderCorners returns the extreme points of the two priced objectives alone, as (in, of).
func (j *job) ladderCorners(ctx context.Context) (*Front, error) {
	of, in := j.priced()
	m := *j.program.Model
	m.Objectives = []model.Objective{m.Objectives[in], m.Objectives[of]}
	return j.solvePart(ctx, &m, PointsExtreme)
}

// ladderPoints finds a nondominated point for each step of the ladder, without the whole front.
func (j *job) ladderPoints(ctx context.Context) ([]method.Found, error) {
	if j.options.Price == nil {
		return nil, nil
	}
	corners, err := j.ladderCorners(ctx)
	if err != nil {
		return nil, err
	}
	var found []method.Found
	for _, corner := range corners.Points {
		solution, err := j.bestAt(ctx, corner)
		if err != nil {
			return found, err
		}
		candidate, err := j.program.Check(solution)
		if err != nil {
			return found, err
		}
		found = append(found, method.Found{Candidate: candidate, Proven: true})
	}
	return found, nil
}

// bestAt returns a solution that reaches a corner of the ladder and is efficient in the other objectives.
func (j *job) bestAt(ctx context.Context, corner Point) (model.Solution, error) {
	of, in := j.priced()
	m := *j.program.Model
	m.Rows, m.Objectives = slices.Clip(m.Rows), nil
	for i, o := range j.program.Model.Objectives {
		place := slices.Index([]int{in, of}, i)
		if place < 0 {
			m.Objectives = append(m.Objectives, o)
			continue
		}
		row := model.Row{Terms: o.Terms, Lower: model.Inf(-1), Upper: corner.Values[place].Sub(o.Constant)}
		if o.Sense == model.Max {
			row.Lower, row.Upper = row.Upper, model.Inf(1)
		}
		m.Rows = append(m.Rows, row)
	}
	if len(m.Objectives) == 0 {
		return corner.Solutions[0], nil
	}
	rest, err := j.solvePart(ctx, &m, PointsLexicographic)
	if err != nil {
		return nil, err
	}
	if len(rest.Points) == 0 {
		return nil, fmt.Errorf("the solver found no solution at the point %v of the price ladder", corner.Values)
	}
	return rest.Points[0].Solutions[0], nil
}

// setPrices gives a complete front its ladder, or says why it has none.
func (j *job) setPrices(ctx context.Context) error {
	front := j.front
	if j.options.Price == nil || front.Status != Complete {
		return nil
	}
	// Every other subset has a point for each corner of the hull of any two objectives.
	doubtful := front.Subset == PointsLexicographic
	if doubtful && j.ladderValues == nil {
		corners, err := j.ladderCorners(ctx)
		if err != nil {
			return err
		}
		j.ladderValues = corners.values()
	}
	steps, corners := j.ladder()
	equal := func(a, b []model.Number) bool { return slices.CompareFunc(a, b, model.Number.Cmp) == 0 }
	if doubtful && !slices.EqualFunc(corners, j.ladderValues, equal) {
		j.note("The price ladder is left out, since some of its points are not among the %s ones. "+
			"Ask for all points or the extreme ones to get it.", front.Subset)
		return nil
	}
	front.Prices = &Prices{*j.options.Price, steps}
	return nil
}
