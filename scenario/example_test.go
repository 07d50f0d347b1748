package scenario_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario"
)

// The ratings and scores are made up.
func Example() {
	score := func(n int64) []model.Number { return []model.Number{model.Int(n)} }
	problem, err := scenario.New(scenario.Pool{
		Scores: []string{"Environmental"},
		Options: []scenario.Option{
			{Factor: "Drive", Name: "combustion", Scores: score(2)},
			{Factor: "Drive", Name: "electric", Scores: score(7)},
			{Factor: "Fuel", Name: "diesel", Scores: score(1)},
			{Factor: "Fuel", Name: "hydrogen", Scores: score(8)},
		},
		Ratings: []scenario.Rating{
			{OptionA: "combustion", OptionB: "diesel", Value: model.Int(5)},
			{OptionA: "combustion", OptionB: "hydrogen", Value: model.Int(2)},
			{OptionA: "electric", OptionB: "diesel", Value: model.Int(1)},
			{OptionA: "electric", OptionB: "hydrogen", Value: model.Int(4)},
		},
	}, scenario.Rules{MinRating: new(model.Int(2))})
	if err != nil {
		log.Fatal(err)
	}
	front, err := engine.Solve(context.Background(), problem.Model(), engine.Options{Search: problem})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range front.Points {
		fmt.Println(point.Values, problem.Summary(point.Solutions[0]))
	}
	// Output:
	// [5 3] combustion, diesel
	// [4 15] electric, hydrogen
}
