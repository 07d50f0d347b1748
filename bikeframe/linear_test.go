package bikeframe_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

const smallFactory = header + `Steel,1,Cutting,manual,4%,6,30,9,2,7
Steel,1,Cutting,automatic,1%,40,95,1,3,2
Steel,2,Welding,manual,8%,5,40,11,4,9
Steel,2,Welding,automatic,2%,30,140,2,6,3
Bamboo,1,Binding,manual,15%,4,12,7,1,21
`

// The search and the linear model share nothing but the data, so each checks the other.
func TestEveryMethodOnTheLinearModelAgreesWithTheSearch(t *testing.T) {
	t.Parallel()
	p := mustLoad(t, smallFactory, "frames=3", "batch_size=2")
	m := modelWith(p, 0, 1, 2)
	for _, solver := range []engine.Solver{engine.SolverBuiltin, engine.SolverHighs} {
		t.Run(string(solver), func(t *testing.T) {
			for _, options := range []engine.Options{
				{}, {Method: engine.MethodBoxes}, {Method: engine.MethodChebyshev}, {Method: engine.MethodEpsilon},
				{Points: engine.PointsExtreme}, {Points: engine.PointsSupported}, {Points: engine.PointsPoly},
				{Points: engine.PointsPolyExtreme}, {Points: engine.PointsLexicographic}, {Within: &engine.Tolerance{}},
			} {
				want, err := engine.Solve(t.Context(), m, engine.Options{Search: p, Points: options.Points})
				if err != nil || want.Stats.Solver != "search" || len(want.Points) < 2 {
					t.Fatalf("the search gave %+v, %v", want, err)
				}
				options.Solver, options.Search = solver, p
				got, err := engine.Solve(t.Context(), m, options)
				if _, absent := errors.AsType[*engine.RefusalError](err); absent && solver == engine.SolverHighs &&
					os.Getenv("ECOFRONT_REQUIRE_HIGHS") == "" {
					t.Skip(err)
				}
				if err != nil || got.Stats.Solver != string(solver) || !slices.Equal(lines(got), lines(want)) {
					t.Errorf("%s%s: got %+v, %v; want %v", options.Method, options.Points, got, err, lines(want))
				}
			}
		})
	}
}

func TestALimitThatCannotBeMetIsNamedInAConflict(t *testing.T) {
	m := mustLoad(t, smallFactory, "frames=3", "batch_size=2").Model()
	m.Rows = append(m.Rows,
		model.Row{Meaning: "time <= 5", Terms: m.Objectives[1].Terms, Lower: model.Inf(-1), Upper: model.Int(5)})
	front, err := engine.Solve(t.Context(), m, engine.Options{})
	if err != nil || !slices.Contains(front.Conflict, "time <= 5") ||
		!strings.Contains(strings.Join(front.Conflict, "|"), "3 frames") {
		t.Errorf("got %+v, %v", front, err)
	}
}
