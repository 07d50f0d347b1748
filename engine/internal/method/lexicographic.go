package method

// A point is lexicographically optimal (Schenker, Definition 2.13) if it is best in one objective,
// best in a second among those, and so on. The k! orders form a tree whose nodes are faces: the
// solutions that reach the optima fixed so far. Each objective left is minimised over a face. If
// one solution reaches all these minima, every order below leads to it, so that without ties the
// whole tree takes k² subproblems. Orders that fix the same values share their face.
//
// A solver holds a continuous objective at its optimum only roughly, which would move the later
// ones. With one such objective, the optima are taken from the extreme points, which are exact and
// include them all. With more, those are too many, so a face is a model of its own, with exact rows.
// The extreme points remain the way out where a solver fails on so thin a set.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// Lexicographic returns the optimum of each order of the objectives, sorted if all are discrete.
// The outcome is unbounded if any objective is, with a ray for each such objective.
func Lexicographic(ctx context.Context, run *Run) (Outcome, error) {
	k := len(run.Program.Objectives)
	var optima, met []Found
	for faces := []*face{newFace(noBounds(k))}; len(faces) > 0; {
		err := run.EachOf(ctx, len(faces)*k, func(ctx context.Context, worker *Run, n int) error {
			return faces[n/k].minimise(ctx, worker, n%k)
		})
		for _, f := range faces {
			met = append(met, unproven(f.best...)...)
		}
		if rays := slices.DeleteFunc(faces[0].rays, func(ray []model.Number) bool { return ray == nil }); len(rays) > 0 {
			return Outcome{Rays: rays, Unbounded: true}, err
		}
		if ctx.Err() == nil && slices.ContainsFunc(faces, (*face).tooThin) {
			return lexicographicOfHull(ctx, run)
		}
		if err != nil || len(met) == 0 {
			return Outcome{Points: Union(optima, met)}, err
		}
		var next []*face
		seen := map[string]bool{}
		for _, f := range faces {
			if f.inconsistent() {
				return Outcome{Points: Union(optima, met)}, errInconsistent
			}
			if c := f.winner(); c != nil {
				optima = append(optima, Found{Candidate: c, Proven: true})
			} else {
				next = f.appendChildren(run.Program, next, seen)
			}
		}
		if len(next) > 0 && len(run.Program.Continuous()) == 1 {
			return lexicographicOfHull(ctx, run)
		}
		faces = next
		run.Report(len(optima), 0)
	}
	return Outcome{Points: Union(optima)}, nil
}

func lexicographicOfHull(ctx context.Context, run *Run) (Outcome, error) {
	hull, err := Extreme(ctx, run)
	if err != nil {
		return hull, err
	}
	if len(hull.Points) == 0 {
		return Outcome{}, errInconsistent
	}
	var vertices []*program.Candidate
	for _, f := range hull.Points {
		vertices = append(vertices, f.Candidate)
	}
	var outcome Outcome
	for _, n := range LexicographicAmong(vertices) {
		outcome.Points = append(outcome.Points, hull.Points[n])
	}
	return outcome, nil
}

// heldWeight is how much more a continuous objective counts on its face than the one that is minimised there.
// Branching and cuts then work on the bound that closes the nodes, as they did when its optimum was proved.
const heldWeight = 32

// face is the set of solutions that reach the optima in upper; the other objectives are free.
type face struct {
	upper []float64
	// held has exact rows for the optima of the objectives that are not discrete.
	held []model.Row
	// failed is set where a subproblem ended without a verdict.
	failed atomic.Bool
	// best and rays hold the answer for each free objective. best also has the last incumbent
	// of a subproblem that was cut short.
	best []*program.Candidate
	rays [][]model.Number
}

func newFace(upper []float64) *face {
	return &face{upper: upper, best: make([]*program.Candidate, len(upper)), rays: make([][]model.Number, len(upper))}
}

func (f *face) free(i int) bool { return math.IsInf(f.upper[i], 1) }

func (f *face) minimise(ctx context.Context, worker *Run, i int) error {
	if !f.free(i) {
		return nil
	}
	request := solver.Request{Weights: only(i, len(f.upper)), Upper: slices.Clone(f.upper),
		Found: func(c *program.Candidate) { f.best[i] = c }}
	// The fixed objectives are constant on the face, so adding them changes no optimum. It does
	// lead the simplex method to the face, which it would otherwise take thousands of pivots to hit.
	const smallEnough = program.MaxExact >> 16
	for n, fixed := range f.upper {
		if math.Abs(fixed) < smallEnough {
			request.Weights[n] = 1
		}
		if o := worker.Program.Objectives; !o[n].Discrete && !f.free(n) {
			// No weight so large that it hides the objective, and no bound that rounding takes off the face.
			request.Weights[n], request.Upper[n] = heldWeight*cmp.Or(o[i].Largest, 1)/o[n].Largest, math.Inf(1)
		}
	}
	if len(f.held) > 0 {
		own, err := restricted(worker, f.held)
		if err != nil {
			return err
		}
		defer own.Close()
		worker = own
	}
	result, err := worker.Solve(ctx, request)
	f.failed.CompareAndSwap(false, err != nil)
	if err == nil {
		f.best[i], f.rays[i] = result.Best, result.Ray
	}
	return err
}

// inconsistent reports whether a face, which is known to have a solution, lacks an optimum.
func (f *face) inconsistent() bool {
	for i, c := range f.best {
		if f.free(i) && c == nil {
			return true
		}
	}
	return false
}

// tooThin reports whether a solver has failed on a face with exact rows.
func (f *face) tooThin() bool { return len(f.held) > 0 && (f.failed.Load() || f.inconsistent()) }

// winner returns a solution that is best in every free objective, or nil.
func (f *face) winner() *program.Candidate {
	for _, c := range f.best {
		wins := c != nil
		for i, best := range f.best {
			wins = wins && (best == nil || c.Scaled[i].Cmp(best.Scaled[i]) <= 0)
		}
		if wins {
			return c
		}
	}
	return nil
}

func (f *face) appendChildren(p *program.Program, faces []*face, seen map[string]bool) []*face {
	for i, c := range f.best {
		if c == nil {
			continue
		}
		upper := slices.Clone(f.upper)
		upper[i] = c.Scaled[i].Float64()
		child := newFace(upper)
		child.held = slices.Clip(f.held)
		if o := p.Objectives[i]; !o.Discrete {
			child.held = append(child.held, model.Row{Terms: o.Terms, Lower: model.Inf(-1), Upper: c.Scaled[i]})
		}
		if key := fmt.Sprint(upper); !seen[key] {
			seen[key] = true
			faces = append(faces, child)
		}
	}
	return faces
}

// LexicographicAmong returns the lexicographic optima of a set of distinct points, as indices in
// rising order.
func LexicographicAmong(points []*program.Candidate) []int {
	var optima []int
	seen := map[string]bool{}
	var descend func(tied []int)
	descend = func(tied []int) {
		key := fmt.Sprint(tied)
		if seen[key] {
			return
		}
		seen[key] = true
		if len(tied) == 1 {
			optima = append(optima, tied[0])
		}
		for i := range points[0].Scaled {
			order := func(a, b int) int { return points[a].Scaled[i].Cmp(points[b].Scaled[i]) }
			best := slices.MinFunc(tied, order)
			descend(slices.DeleteFunc(slices.Clone(tied), func(n int) bool { return order(n, best) > 0 }))
		}
	}
	all := make([]int, len(points))
	for n := range all {
		all[n] = n
	}
	descend(all)
	slices.Sort(optima)
	return optima
}
