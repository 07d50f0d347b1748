package compose

import (
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/result"
)

// carbon is a front of cost and CO2e whose ladder has steps at 100, 400 and 100,000 EUR/t.
func carbon(t *testing.T, today string) result.Case {
	t.Helper()
	c := classified(t, caseOf("cost CO2e", "10000 50000: gas", "11000 40000: gas heat", "14000 38000: coal",
		"15000 30000: power", "17900 29971: power sun"))
	c.Objectives[1].Unit = "kg"
	c.Prices = c.Ladder(engine.Price{Of: "CO2e", In: "cost"})
	if today != "" {
		c.Today = &result.Today{Values: numbers(today)}
	}
	return c
}

func TestTheLadderIsToldInTonnes(t *testing.T) {
	expect(t, textOf(composed(t, carbon(t, ""))),
		"solution 1 stays best up to 100 EUR/t. At 400 EUR/t, solution 4 takes over, with 20 t less CO2e than solution 1.",
		"2|100|400|11,000|40,000|with heat", "4|400|100,000|15,000|30,000|with power; without gas; without heat",
		"Solution 4 is practically as good as solution 5: 29 kg more CO2e, but 2,900 EUR less cost.", "Grey bars are cut off")
}

func TestTodayIsSetAgainstTheFront(t *testing.T) {
	expect(t, textOf(composed(t, carbon(t, "14500 47500"))),
		"2 of the 5 solutions on the front beat it",
		"The first to consider is solution 2, with 3,500 EUR less cost and 7.5 t less CO2e than today.",
		"Without raising cost, CO2e can fall by 20 % (9.5 t), with solution 3.",
		"4|best at 400 to 100,000 EUR/t|-500|17.5|28.6|", "not 5|best from")
	expect(t, textOf(composed(t, carbon(t, "11000 40000"))), "It is on the front itself.", "CO2e cannot fall.")
	expect(t, textOf(composed(t, carbon(t, "9000 20000"))), "None of the 5 solutions on the front beats it")
	expect(t, textOf(composed(t, with(stopped(carbon(t, "14500 47500")), func(c *result.Case) { c.Prices = nil }))),
		"can fall by at least 20 %", "not The price ladder")
}
