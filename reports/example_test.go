package reports_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/result"
)

// delivery chooses one of three ways to ship an order.
func delivery() *result.Result {
	terms := func(ship, train, plane int64) []model.Term {
		return []model.Term{{Variable: 0, Coefficient: model.Int(ship)}, {Variable: 1, Coefficient: model.Int(train)},
			{Variable: 2, Coefficient: model.Int(plane)}}
	}
	m := &model.Model{
		Rows: []model.Row{{Name: "one way", Terms: terms(1, 1, 1), Lower: model.Int(1), Upper: model.Int(1)}},
		Objectives: []model.Objective{
			{Name: "cost", Unit: "EUR", Terms: terms(1000, 1200, 4800)},
			{Name: "time", Unit: "days", Terms: terms(40, 10, 2)},
		},
	}
	for _, name := range []string{"ship", "train", "plane"} {
		m.AddVariable(model.Variable{Name: name, Upper: model.Int(1), Integer: true})
	}
	front, err := engine.Solve(context.Background(), m, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return &result.Result{Format: result.Format, Title: "Delivery",
		Cases: []result.Case{result.NewCase("base", m, front, nil)}}
}

func ExampleWrite() {
	dir, err := os.MkdirTemp("", "reports")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	written, err := reports.Write(dir, delivery(), reports.Options{Formats: []reports.Format{reports.PDF, reports.PNG}})
	if err != nil {
		fmt.Println(err)
	}
	for _, path := range written.Files {
		fmt.Println(filepath.Base(path))
	}
	// Output:
	// result.json
	// report.pdf
	// front.png
}

func ExampleExplain() {
	explanations, err := reports.Explain(delivery(), reports.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(explanations[0].Heading)
	fmt.Println(strings.ReplaceAll(explanations[0].Sentences[0], ". ", ".\n"))
	// Output:
	// Which solutions of the model are worth considering? The aims are low cost and low time.
	// 3 solutions are worth considering; they form the front.
	// Every other solution is matched or beaten by one of them in both cost and time.
}
