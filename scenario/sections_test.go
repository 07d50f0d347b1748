package scenario_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/scenario"
)

func plotsOf[Plot document.Plot](section document.Section) (plots []Plot) {
	for _, block := range section.Blocks {
		chart, _ := block.(document.Chart)
		if plot, ok := chart.Plot.(Plot); ok {
			plots = append(plots, plot)
		}
	}
	return plots
}

func TestALargeMatrixIsDrawnInPartsThatHoldEachRatingOnce(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(1, 2)), []int{11, 9, 7, 8, 6, 10, 5, 3}, 0, -2, 1, 3, 5)
	unseen := map[[2]string]float64{}
	for _, r := range pool.Ratings {
		unseen[[2]string{min(r.OptionA, r.OptionB), max(r.OptionA, r.OptionB)}] = r.Value.Float64()
	}
	_, sections := explain(t, must(scenario.New(pool, scenario.Rules{}))(t), 1)
	for _, part := range plotsOf[document.HeatMap](sections[1]) {
		if len(part.Rows) > 40 || len(part.Columns) > 28 || !slices.Equal(part.Covers, []float64{-2, 5}) {
			t.Errorf("a part is %d by %d, with the scale %v", len(part.Rows), len(part.Columns), part.Covers)
		}
		for i, row := range part.Rows {
			for j, column := range part.Columns {
				pair := [2]string{min(row.Name, column.Name), max(row.Name, column.Name)}
				if math.IsNaN(part.Values[i][j]) {
					continue
				}
				if part.Values[i][j] != unseen[pair] {
					t.Fatalf("%v shows %v, and has %v or was shown before", pair, part.Values[i][j], unseen[pair])
				}
				delete(unseen, pair)
			}
		}
	}
	if len(unseen) > 0 {
		t.Errorf("no part shows %v", unseen)
	}
}

func TestManyFactorsTakeSeveralMorphologicalBoxes(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(3, 4)), slices.Repeat([]int{2}, 14), 0, 1, 2, 3)
	var required, onPath []string
	for f := range 14 {
		required = append(required, pool.Options[2*f+f%3%2].Name)
	}
	_, sections := explain(t, must(scenario.New(pool, scenario.Rules{Require: required}))(t), 1)
	boxes := plotsOf[document.Morphology](sections[0])
	for _, box := range boxes {
		for f, option := range box.Paths[0].Options {
			onPath = append(onPath, box.Factors[f].Options[option])
		}
	}
	if len(boxes) != 2 || !slices.Equal(onPath, required) {
		t.Errorf("%d boxes have a path through %q, want %q", len(boxes), onPath, required)
	}
}
