package method

// Where continuous variables count, an objective has no "one less". A grid far finer than the slack
// gives it one: the cover works on rounded values, and leaves room in the slack for the rounding.
//
// A weighted sum would meet a flat front at the border of a zone, next to a point that is already
// there. So the subproblem also rewards the depth t by which a solution lies inside the zone's corner u,
//
//	min w·y - t  with  y + t·slack ≤ u,  t ≥ 0.
//
// That sum still falls with every objective, so its optimum is nondominated. The optimum also bounds the
// sum on all the zone, which often proves the zones that it leaves empty without a subproblem.
//
// The guarantee needs only that empty zones are proved empty, and any solution in the others. So where a
// subproblem is hard, its solver may settle for a solution that is nearly optimal.
//
// References: Pascoletti and Serafini, "Scalarizing vector optimization problems", Journal of
// Optimization Theory and Applications 42 (1984).

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/internal/zone"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	// gridSteps is the number of steps in a slack. The cover uses two fewer.
	gridSteps = 250
	// gridRoom is the share of a step by which a bound lies above its grid value. It leaves a solver as much
	// again before its answer rounds to the next value.
	gridRoom = 0.25
	// tilt is the weight of the sum against the depth. More proves more zones empty, and less gives
	// points nearer the middle.
	tilt = 2
	// nearShare is the share of the slack by which the answer to a hard subproblem may lie behind the front.
	nearShare = 0.25
)

const nearNote = "The guarantee holds, but it was too costly to prove that nothing beats %d of the points, which are " +
	"marked as unproven. No solution beats one of them by more than a quarter of the tolerance in every objective."

// grid rounds the objectives that are not discrete to whole steps from an origin.
type grid struct {
	program      *program.Program
	origin, step []model.Number
	slack        []int64
}

func newGrid(p *program.Program, first *program.Candidate, slack []model.Number) *grid {
	k := len(slack)
	g := &grid{p, make([]model.Number, k), slices.Repeat([]model.Number{model.Int(1)}, k), wholeSlack(slack)}
	for _, i := range p.Continuous() {
		g.origin[i], g.step[i], g.slack[i] = first.Scaled[i], slack[i].Div(model.Int(gridSteps)), gridSteps-2
	}
	return g
}

// round returns c with its Point on the grid.
func (g *grid) round(c *program.Candidate) *program.Candidate {
	rounded := *c
	rounded.Point = slices.Clone(c.Point)
	for _, i := range g.program.Continuous() {
		steps := c.Scaled[i].Sub(g.origin[i]).Div(g.step[i]).Float64()
		rounded.Point[i] = int64(math.Round(max(-program.MaxExact, min(steps, program.MaxExact))))
	}
	return &rounded
}

// below turns a zone's corner into the bounds of a request.
func (g *grid) below(upper []int64) []float64 {
	bounds := below(upper)
	for _, i := range g.program.Continuous() {
		if upper[i] != zone.Unlimited {
			bounds[i] = model.Float(bounds[i] + gridRoom).Mul(g.step[i]).Add(g.origin[i]).Float64()
		}
	}
	return bounds
}

// direction returns the slack of an objective, and at least a step.
func (g *grid) direction(i int) model.Number { return g.step[i].Mul(model.Int(max(1, g.slack[i]))) }

// depthObjectives returns y + t·slack for each objective y, and then t. They are objectives because a
// request can bound and weigh those.
func (g *grid) depthObjectives() (objectives []model.Objective) {
	t := len(g.program.Columns)
	for i, o := range g.program.Objectives {
		moved := append(slices.Clip(o.Terms), model.Term{Variable: t, Coefficient: g.direction(i)})
		objectives = append(objectives, model.Objective{Terms: moved})
	}
	return append(objectives, model.Objective{Terms: []model.Term{{Variable: t, Coefficient: model.Int(-1)}}})
}

// mixedCover is a cover on a grid.
type mixedCover struct {
	*cover
	grid *grid
	// With a solver for each lane, the answers are the same on any number of threads.
	solvers [lanes]*Run
}

// WithinMixed is Within for a program in which continuous variables count. Their objectives need a slack
// that a solver can tell from none.
func WithinMixed(ctx context.Context, run *Run, task CoverTask) (Covering, error) {
	s := &mixedCover{grid: newGrid(run.Program, task.Corners[0].Candidate, task.Slack)}
	round := func(f Found, _ int) Found { return Found{s.grid.round(f.Candidate), f.Proven} }
	task.Corners, task.Known.Points = lo.Map(task.Corners, round), lo.Map(task.Known.Points, round)
	s.cover = newCover(task, s.grid.slack)
	depth := model.Variable{Name: "depth", Upper: model.Inf(1)}
	deep, err := extended(run, []model.Variable{depth}, s.grid.depthObjectives()...)
	if err != nil {
		return s.covering(err), err
	}
	defer deep.Close()
	for n := range s.solvers {
		s.solvers[n] = deep.For(deep.Program)
		defer s.solvers[n].Close()
	}
	err = s.search(ctx, run, s.probe)
	list := s.covering(err)
	list.Points = unbeaten(list.Points)
	if near := lo.CountBy(list.Points, func(f Found) bool { return !f.Proven }); near > 0 {
		list.Notes = []string{fmt.Sprintf(nearNote, near)}
	}
	return list, err
}

// aim is the sum that a subproblem minimises in a zone.
type aim struct{ weights, bounds, direction []float64 }

func (s *mixedCover) aim(g gap) aim {
	a, along := aim{weights: make([]float64, len(g.Upper)), bounds: s.grid.below(g.Upper)}, 0.0
	for i := range a.weights {
		a.weights[i] = 1 / (max(g.widths[i], float64(s.slack[i])) * s.grid.step[i].Float64())
		a.direction = append(a.direction, s.grid.direction(i).Float64())
		along += a.weights[i] * a.direction[i]
	}
	for i := range a.weights {
		a.weights[i] *= tilt / along
	}
	return a
}

// at returns the sum at a point within the bounds.
func (a aim) at(y []float64) float64 {
	sum, depth := 0.0, math.Inf(1)
	for i, v := range y {
		sum, depth = sum+a.weights[i]*v, min(depth, (a.bounds[i]-v)/a.direction[i])
	}
	return sum - depth
}

func (s *mixedCover) probe(ctx context.Context, _ *Run, lane int, g gap) (answer, error) {
	a, k := s.aim(g), len(g.Upper)
	request := solver.Request{
		Weights: slices.Concat(a.weights, make([]float64, k), []float64{1}),
		Upper:   slices.Concat(a.bounds, a.bounds, noBounds(1)),
		Gap:     nearShare * (1 + tilt), Rough: isLarge(s.grid.program),
	}
	result, err := s.solvers[lane].Solve(ctx, request)
	if err == nil && result.Status == solver.Unbounded {
		err = errInconsistent
	}
	if err != nil || result.Best == nil {
		return answer{}, err
	}
	best, err := original(s.grid.program, result.Best)
	if err != nil {
		return answer{}, err
	}
	found := answer{Found: Found{s.grid.round(best), !result.Near}}
	least := a.at(lo.Map(best.Scaled, func(v model.Number, _ int) float64 { return v.Float64() })) - 1.0/gridSteps
	if result.Near {
		least -= request.Gap
	}
	for i := range k {
		part := slices.Clone(g.Upper)
		part[i] = found.Point[i] - s.slack[i]
		if !slices.Contains(part, zone.Unlimited) && a.at(s.grid.below(part)) < least {
			found.empty = append(found.empty, part)
		}
	}
	return found, nil
}

// unbeaten drops the points that are not proven and that another dominates, which covers all that they do.
func unbeaten(points []Found) []Found {
	return slices.DeleteFunc(slices.Clone(points), func(f Found) bool {
		return !f.Proven && slices.ContainsFunc(points, func(other Found) bool {
			better := false
			for i, v := range other.Scaled {
				if v.Cmp(f.Scaled[i]) > 0 {
					return false
				}
				better = better || v.Cmp(f.Scaled[i]) < 0
			}
			return better
		})
	})
}
