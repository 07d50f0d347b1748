package terminal

import (
	"math"
	"strconv"

	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// printStanding prints today's values and the price ladder, where the case has them.
func (pr *Printer) printStanding(c *result.Case, noun document.Noun) {
	if c.Today != nil {
		var values []string
		for i, o := range c.Objectives {
			values = append(values, o.Name+" "+document.FormatAmount(c.Today.Values[i], o.Unit))
		}
		pr.paragraph("Today: %s.", document.Enumerate(values, len(values)))
	}
	if c.Prices != nil {
		pr.printLadder(c, c.Points, c.Prices, noun)
	}
}

func priceUnit(c *result.Case, of, in string) (string, model.Number) {
	return document.PriceUnit(c.Objectives[c.ObjectiveIndex(of)].Unit, c.Objectives[c.ObjectiveIndex(in)].Unit)
}

// printLadder is given the points that the steps name: those of the case, and then any on its segments.
func (pr *Printer) printLadder(c *result.Case, points []result.Point, prices *result.Prices, noun document.Noun) {
	unit, scale := priceUnit(c, prices.Of, prices.In)
	shown := []int{c.ObjectiveIndex(prices.In), c.ObjectiveIndex(prices.Of)}
	table := Table{Columns: []Column{
		right(noun.One), right(document.WithUnit("best from", unit)),
	}}
	decimals := make([]int, len(c.Objectives))
	for _, i := range shown {
		heading := document.WithUnit(c.Objectives[i].Name, c.Objectives[i].Unit)
		table.Columns = append(table.Columns, right(heading))
		for _, step := range prices.Steps {
			decimals[i] = max(decimals[i], document.Decimals(points[step.Point-1].Values[i]))
		}
	}
	places := 2
	for _, step := range prices.Steps {
		if price := step.From.Mul(scale).Float64(); price > 0 {
			places = max(places, 2-int(math.Floor(math.Log10(price))))
		}
	}
	for _, step := range prices.Steps {
		row := []string{strconv.Itoa(step.Point), document.FormatFixed(step.From.Mul(scale), places)}
		if step.Point > len(c.Points) {
			row[0] = "on a segment"
		}
		for _, i := range shown {
			row = append(row, document.FormatFixed(points[step.Point-1].Values[i], decimals[i]))
		}
		table.Rows = append(table.Rows, row)
	}
	pr.paragraph("The best %s at each price of %s:", noun.One, prices.Of)
	pr.printTable(table)
	if n := len(prices.Steps); n == 0 {
		pr.Say("At no price is there a best one, since the front goes on for ever.")
	} else if end := prices.Steps[n-1].To; end != nil {
		pr.Say("Above %s there is no best one, since the front goes on for ever.", document.FormatRough(end.Mul(scale), unit))
	}
}

// printAtPrice prints the points as they rank at a price.
func (pr *Printer) printAtPrice(c *result.Case, w wording, price *query.Price, points []query.Point) {
	unit, scale := priceUnit(c, price.Of, price.In)
	pr.Say("Ranked by %s with %s at %s.", price.In, price.Of, document.FormatAmount(price.Value.Mul(scale), unit))
	pr.printPoints(c, w, points)
}
