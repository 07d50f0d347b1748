package scenario_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/scenario"
)

// The search and the linear model share nothing but the data, so each checks the other.
func TestEveryMethodOnTheLinearModelAgreesWithTheSearch(t *testing.T) {
	t.Parallel()
	p := must(scenario.New(randomPool(rand.New(rand.NewPCG(5, 0)), []int{3, 2, 3}, 2, -1, 1, 2.5, 4), scenario.Rules{}))(t)
	counts := func(front *engine.Front) (solutions []int) {
		for _, point := range front.Points {
			solutions = append(solutions, len(point.Solutions))
		}
		return solutions
	}
	for _, solver := range []engine.Solver{engine.SolverBuiltin, engine.SolverHighs} {
		t.Run(string(solver), func(t *testing.T) {
			for _, options := range []engine.Options{
				{AllSolutions: true}, {Method: engine.MethodBoxes}, {Method: engine.MethodChebyshev},
				{Method: engine.MethodEpsilon},
				{Points: engine.PointsExtreme}, {Points: engine.PointsSupported}, {Points: engine.PointsPoly},
				{Points: engine.PointsPolyExtreme}, {Points: engine.PointsLexicographic}, {Within: &engine.Tolerance{}}, {Top: 7},
			} {
				m := p.Model()
				if options.Top > 0 {
					m.Objectives = m.Objectives[:1]
				}
				want := must(engine.Solve(t.Context(), m,
					engine.Options{Search: p, Points: options.Points, Top: options.Top, AllSolutions: options.AllSolutions}))(t)
				if want.Stats.Solver != "search" || len(want.Points) < 2 {
					t.Fatalf("the search gave %+v", want)
				}
				options.Solver, options.Search = solver, p
				got, err := engine.Solve(t.Context(), m, options)
				if _, absent := errors.AsType[*engine.RefusalError](err); absent && solver == engine.SolverHighs &&
					os.Getenv("ECOFRONT_REQUIRE_HIGHS") == "" {
					t.Skip(err)
				}
				if err != nil || got.Stats.Solver != string(solver) || !slices.Equal(points(got), points(want)) ||
					!slices.Equal(counts(got), counts(want)) {
					t.Errorf("%+v: got %+v, %v; want %v", options, got, err, points(want))
				}
			}
		})
	}
}
