package method

// A poly point stays nondominated when some objective i is left out (Schenker, Definition 4.2).
// So for each i, the zone search gives the front of the other objectives, and minimising i below
// each of its points completes that to a nondominated point (Proposition 4.3). No mono point is
// ever looked for.

import (
	"context"
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/program"
)

// Poly returns the poly points of a program with three or more objectives, all discrete.
func Poly(ctx context.Context, run *Run) (Outcome, error) {
	// The lexicographic optima are poly (Proposition 4.10), and show that all is bounded.
	outcome, err := Lexicographic(ctx, run.Quiet())
	k := len(run.Program.Objectives)
	for i := 0; i < k && err == nil && len(outcome.Points) > 0; i++ {
		var set []Found
		set, err = polySet(ctx, run.part(float64(i)/float64(k), float64(i+1)/float64(k)), i, outcome.Points)
		outcome.Points = Union(outcome.Points, set)
	}
	return outcome, err
}

// polySet returns the set N_i, given some nondominated points.
func polySet(ctx context.Context, run *Run, i int, known []Found) ([]Found, error) {
	k := len(run.Program.Objectives)
	var task ZoneTask
	for other := range k {
		if other != i {
			task.Objectives = append(task.Objectives, other)
		}
	}
	projection := func(c *program.Candidate) string { return fmt.Sprint(c.Point[:i], c.Point[i+1:]) }
	completed := map[string]bool{}
	for _, f := range known {
		task.Known.Candidates = append(task.Known.Candidates, f.Candidate)
		completed[projection(f.Candidate)] = true
	}
	smaller, err := Zones(ctx, run, task)
	if smaller.Unbounded {
		return nil, errInconsistent
	}
	set := slices.DeleteFunc(smaller.Points, func(f Found) bool { return completed[projection(f.Candidate)] })
	for n := range set {
		set[n].Proven = false
	}
	if err != nil {
		return set, err
	}
	// In this order each subproblem lies next to the last, which keeps the solvers warm.
	slices.SortFunc(set, func(a, b Found) int { return slices.Compare(a.Point, b.Point) })
	return set, run.EachOf(ctx, len(set), func(ctx context.Context, worker *Run, n int) error {
		c, err := improved(ctx, worker, set[n].Candidate, only(i, k))
		if err == nil {
			set[n] = Found{Candidate: c, Proven: true}
		}
		return err
	})
}

// PolyAndExtreme returns the union of the poly and the extreme points, the representation that
// does best in the thesis's trials (section 5.5).
func PolyAndExtreme(ctx context.Context, run *Run) (Outcome, error) {
	poly, err := Poly(ctx, run.part(0, 0.5))
	if err != nil || len(poly.Points) == 0 {
		return poly, err
	}
	extreme, err := Extreme(ctx, run.part(0.5, 1))
	return Outcome{Points: Union(poly.Points, extreme.Points)}, err
}
