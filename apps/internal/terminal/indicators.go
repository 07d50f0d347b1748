package terminal

import (
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Indicators prints the measures of a front that was computed elsewhere.
func (pr *Printer) Indicators(c *result.Case) {
	table := Table{Columns: []Column{left("indicator"), left("value")}}
	add := func(name string, n *model.Number) {
		if n != nil {
			table.Rows = append(table.Rows, []string{name, document.FormatNumber(*n)})
		}
	}
	addCount := func(name string, n *int64) {
		if n != nil {
			add(name, new(model.Int(*n)))
		}
	}
	counts := map[string]int64{}
	for _, p := range c.Points {
		counts[string(p.Support)]++
		counts[string(p.Partition)]++
	}
	for _, class := range []string{string(engine.Extreme), string(engine.Supported), string(engine.Unsupported),
		string(engine.Poly), string(engine.Mono)} {
		if counts[class] > 0 {
			addCount(class+" points", new(counts[class]))
		}
	}
	table.Rows = append(table.Rows, []string{"ideal", vectorText(c.Ideal)}, []string{"nadir", vectorText(c.Nadir)})
	if i := c.Indicators; i != nil {
		add("spread", i.Spread)
		add("hypervolume", i.Hypervolume)
		addCount("feasible boxes", i.FeasibleBoxes)
		addCount("irredundant boxes", i.IrredundantBoxes)
		if coverage := i.Coverage; coverage != nil {
			add("coverage error of the extreme points", coverage.Extreme)
			add("coverage error of the poly points", coverage.Poly)
			add("coverage error of both", coverage.PolyExtreme)
			add("bound from the supported points", coverage.SupportedBound)
			add("bound from the poly points", coverage.PolyBound)
		}
	}
	pr.printTable(table)
}
