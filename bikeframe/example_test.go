package bikeframe_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// A workshop with made-up figures decides whether to buy a welding robot.
func Example() {
	n := model.Float
	factory := bikeframe.Factory{Currency: "EUR", TimeUnit: "min", Processes: []bikeframe.Process{
		{
			Material: "steel", Step: 1, Procedure: "cutting", ScrapRate: n(0.02),
			Capacity: n(2000), FixedCost: n(800), LabourCost: n(900), ConsumablesCost: n(4000), Time: n(40),
		},
		{
			Material: "steel", Step: 2, Procedure: "welding", ScrapRate: n(0.04),
			Capacity: n(300), FixedCost: n(3000), LabourCost: n(5000), ConsumablesCost: n(700), Time: n(200),
		},
		{
			Material: "steel", Step: 2, Procedure: "welding", Automatic: true, ScrapRate: n(0.01),
			Capacity: n(5000), FixedCost: n(90000), LabourCost: n(800), ConsumablesCost: n(600), Time: n(30),
		},
	}}
	problem, err := bikeframe.New(factory, bikeframe.Options{Frames: 500, Machines: 1})
	if err != nil {
		log.Fatal(err)
	}
	front, err := engine.Solve(context.Background(), problem.Model(), engine.Options{Search: problem})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range front.Points {
		fmt.Printf("%v EUR, %v min: %s\n", point.Values[0], point.Values[1], problem.Summary(point.Solutions[0]))
	}
	// Output:
	// 70400 EUR, 125480 min: 500 steel; all manual
	// 128600 EUR, 35860 min: 500 steel; automatic welding
}
