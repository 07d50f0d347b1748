package engine_test

import (
	"context"
	"fmt"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// Buy three lots from two suppliers, at the least cost and the least CO2e.
func ExampleSolve() {
	m := &model.Model{}
	near := m.AddVariable(model.Variable{Name: "near", Upper: model.Int(2), Integer: true})
	far := m.AddVariable(model.Variable{Name: "far", Upper: model.Inf(1), Integer: true})
	sum := func(ofNear, ofFar float64) []model.Term {
		return []model.Term{{Variable: near, Coefficient: model.Float(ofNear)},
			{Variable: far, Coefficient: model.Float(ofFar)}}
	}
	m.Rows = []model.Row{{Name: "demand", Terms: sum(1, 1), Lower: model.Int(3), Upper: model.Inf(1)}}
	m.Objectives = []model.Objective{{Name: "cost", Terms: sum(120, 90)}, {Name: "CO2e", Terms: sum(0.1, 0.7)}}

	front, err := engine.Solve(context.Background(), m, engine.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, point := range front.Points {
		fmt.Println(point.Values, point.Support)
	}
	// Output:
	// [270 2.1] extreme
	// [300 1.5] supported
	// [330 0.9] extreme
}
