package method

// Where an objective has no best value, the front runs on beyond the last corner of its convex hull.
// If the continuous variables alone can follow that direction, the rest of the front is the ray from
// that corner, since the ray lies on the hull. What comes before it is the front of the model cut off at
// the corner. If the direction needs integer variables, the front has no end of pieces.

import (
	"cmp"
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// BeforeRays is given the outcome of Extreme for two objectives, with rays. It returns a run, to be
// closed, on the part of the program before the rays, or nil if they are not wholly on the front.
func BeforeRays(ctx context.Context, run *Run, hull Outcome) (*Run, error) {
	part, err := newSlice(run.Quiet(), hull.Points[0].Solution)
	if err != nil {
		return nil, err
	}
	defer part.Close()
	own, err := Extreme(ctx, part.Run) // all slices have the same directions
	same := func(a, b []model.Number) bool {
		return compareVectors(polyhedron.Primitive(a), polyhedron.Primitive(b)) == 0
	}
	if err != nil || !slices.EqualFunc(own.Rays, hull.Rays, same) {
		return nil, err
	}
	var rows []model.Row
	for i, o := range run.Program.Objectives {
		best := slices.MinFunc(hull.Points, func(a, b Found) int { return a.Scaled[i].Cmp(b.Scaled[i]) })
		rows = append(rows, model.Row{Terms: o.Terms, Lower: best.Scaled[i], Upper: model.Inf(1)})
	}
	return restricted(run, rows)
}

// RayStep returns a change of the continuous variables that every solution can take any number of times, and
// that changes the model's objectives by ray.
func RayStep(ctx context.Context, run *Run, ray []model.Number) (model.Solution, error) {
	cone := program.RecessionCone(run.Program.Model)
	for j, c := range run.Program.Columns {
		if c.Integer {
			cone.Variables[j] = model.Variable{}
		}
	}
	for i, o := range cone.Objectives {
		cone.Rows = append(cone.Rows, model.Row{Terms: o.Terms, Lower: ray[i], Upper: ray[i]})
	}
	p, err := program.Compile(cone)
	if err != nil {
		return nil, err
	}
	own := run.For(p)
	defer own.Close()
	best, err := optimum(ctx, own, solver.Request{Weights: only(0, len(ray))})
	if best == nil {
		return nil, cmp.Or(err, errInconsistent)
	}
	return best.Solution, nil
}
