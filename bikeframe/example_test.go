package bikeframe_test

import (
	"context"
	"fmt"
	"log"
	"slices"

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

// A workshop with made-up figures cures its paint in a gas oven, and asks what less CO2e would cost.
func ExampleProblem_Today() {
	n := model.Float
	curing := bikeframe.Process{Material: "steel", Step: 1, Procedure: "curing", Capacity: n(2000), Time: n(45)}
	gas, electric, contractor := curing, curing, curing
	gas.Equipment, gas.Automatic, gas.Installed, gas.Today = "gas oven", true, 1, true
	gas.Uses = map[string]model.Number{"natural gas": n(30)}
	electric.Equipment, electric.Automatic, electric.FixedCost, electric.Lifetime = "electric oven", true, n(9000), n(15)
	electric.Uses = map[string]model.Number{"electricity": n(8)}
	contractor.Equipment, contractor.Outsourced, contractor.ConsumablesCost = "contractor", true, n(400)
	contractor.Uses = map[string]model.Number{"electricity": n(5)}
	factory := bikeframe.Factory{
		Currency: "EUR", Processes: []bikeframe.Process{gas, electric, contractor},
		Impacts: []bikeframe.Measure{{Name: "CO2e", Unit: "kg"}},
		Resources: []bikeframe.Resource{
			{Name: "natural gas", Unit: "kWh", Price: n(0.07), Impacts: []model.Number{n(0.2)}, Scope: 1},
			{Name: "electricity", Unit: "kWh", Price: n(0.21), Impacts: []model.Number{n(0.33)}, Scope: 2},
		},
	}
	options := bikeframe.Options{Frames: 1000, AnyMachines: true, Interest: n(0.06), Undivided: true}
	problem, err := bikeframe.New(factory, options)
	if err != nil {
		log.Fatal(err)
	}
	m := problem.Model()
	m.Objectives = slices.DeleteFunc(problem.Objectives(), func(o model.Objective) bool {
		return o.Name != "cost" && o.Name != "CO2e"
	})
	front, err := engine.Solve(context.Background(), m, engine.Options{Search: problem})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range front.Points {
		fmt.Printf("%v EUR, %v kg: %s\n", point.Values[0], point.Values[1], problem.Summary(point.Solutions[0]))
	}
	if today, marked := problem.Today(); marked {
		fmt.Println("Today:", problem.Summary(today))
	}
	// Output:
	// 2100 EUR, 6000 kg: 1,000 steel; equipment as today
	// 2606.66 EUR, 2640 kg: 1,000 steel; electric oven
	// 5050 EUR, 1650 kg: 1,000 steel; contractor (curing)
	// Today: 1,000 steel; equipment as today
}
