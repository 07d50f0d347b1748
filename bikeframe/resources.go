package bikeframe

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// addMeasures lists the measures, and then the impacts that are not among them.
func (b *builder) addMeasures(f Factory) {
	checkNames := func(list []Measure, rows origin) {
		taken := []string{"", costName, timeName, scrapName}
		for _, m := range list {
			if slices.Contains(taken, data.Key(m.Name)) {
				b.faults.Add(rows.header(m.Name),
					fmt.Sprintf("the further column %q has no name of its own to go by as an objective", m.Name),
					"rename it; cost, time and scrap are taken")
			}
			taken = append(taken, data.Key(m.Name))
		}
	}
	checkNames(f.Measures, b.processRows)
	checkNames(f.Impacts, b.resourceRows)
	b.measures = slices.Clone(f.Measures)
	for _, impact := range f.Impacts {
		switch i := indexOfName(b.measures, impact.Name); {
		case i < 0:
			b.measures = append(b.measures, impact)
		case b.measures[i].Unit != impact.Unit:
			b.faults.Add(b.resourceRows.header(impact.Name),
				fmt.Sprintf("%s is in %q for the resources, but in %q for the processes",
					impact.Name, impact.Unit, b.measures[i].Unit),
				"give both in one unit, since they are added up")
		}
	}
}

func (b *builder) addResources(f Factory) {
	for row, r := range f.Resources {
		c := rowCheck{b.resourceRows, row, &b.faults}
		if earlier := indexOfName(b.resources, r.Name); c.filled(resourceColumn, r.Name) && earlier >= 0 {
			c.require(false, resourceColumn,
				fmt.Sprintf("%s is listed a second time, after %s", r.Name, c.cell(earlier, resourceColumn).Place.Cell()),
				"delete one of them, or give them different names")
		}
		c.finite(priceColumn, r.Price)
		c.require(r.Scope >= 0 && r.Scope <= 3, scopeColumn, fmt.Sprintf("there is no scope %d", r.Scope),
			"enter 1, 2 or 3, or leave it empty")
		factors := make([]model.Number, len(b.measures))
		if c.require(len(r.Impacts) == len(f.Impacts), resourceColumn,
			fmt.Sprintf("the resource has %d impacts, but the factory %d", len(r.Impacts), len(f.Impacts)),
			"give one value for each impact") {
			for i, impact := range f.Impacts {
				c.finite(impact.Name, r.Impacts[i])
				factors[indexOfName(b.measures, impact.Name)] = r.Impacts[i]
			}
		}
		r.Impacts = factors
		b.resources = append(b.resources, r)
	}
}

// price works out what a new unit and a frame cost at a process, and what the frame adds to each measure.
func (p *Problem) price(way *process) {
	way.unitCost = way.FixedCost
	if way.Lifetime.Sign() > 0 {
		cent := one.Div(hundred).Div(moneyScale(p.currency))
		exact := way.FixedCost.Mul(annuityFactor(p.options.Interest, way.Lifetime))
		way.unitCost = exact.Div(cent).Add(one.Div(model.Int(2))).Floor().Mul(cent)
	}
	way.perFrame = slices.Clone(way.direct)
	for r, amount := range way.amounts {
		if amount.Sign() == 0 {
			continue
		}
		way.frameCost = way.frameCost.Add(amount.Mul(p.resources[r].Price))
		for i, factor := range p.resources[r].Impacts {
			way.perFrame[i] = way.perFrame[i].Add(amount.Mul(factor))
		}
	}
}

// annuityFactor returns i / (1 − (1 + i)^−years), or its limit for i = 0. It is exact for whole
// years; otherwise it is irrational, and has the precision of a float.
func annuityFactor(interest, years model.Number) model.Number {
	whole, isWhole := years.Int64()
	if interest.Sign() == 0 {
		return one.Div(years)
	}
	if !isWhole {
		repaid := -math.Expm1(-years.Float64() * math.Log1p(interest.Float64()))
		if repaid == 0 { // too little interest for a float
			return one.Div(years)
		}
		return interest.Div(model.Float(repaid))
	}
	growth, n := one.Add(interest).Rat(), big.NewInt(whole)
	discount := new(big.Rat).SetFrac(new(big.Int).Exp(growth.Denom(), n, nil), new(big.Int).Exp(growth.Num(), n, nil))
	return interest.Div(one.Sub(model.Rat(discount)))
}
