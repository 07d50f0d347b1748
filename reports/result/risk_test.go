package result

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
)

// risky has the ranges 10 and 1000, so its points' largest regrets are 0.9, 0.6 and 0.6.
const risky = `{"format": 1, "cases": [{"name": "base", "status": "complete",
"objectives": [{"name": "a", "sense": "min"}, {"name": "b", "sense": "max"}], "points": [
{"id": 1, "values": [0, 0], "risk": {"low": [0, 0], "median": [0, 0], "high": [0, 0], "regret": [0, 900], "holds": 1}},
{"id": 2, "values": [4, 1], "risk": {"low": [0, 0], "median": [0, 0], "high": [0, 0], "regret": [6, 50], "holds": 0.5}},
{"id": 3, "values": [5, 2], "risk": {"low": [0, 0], "median": [0, 0], "high": [0, 0], "regret": [1, 600], "holds": 1}},
{"id": 4, "values": [10, 1000]}],
"uncertainty": {"draws": 9, "asked": 9, "assumptions": [{"name": "x"}], "steadiest": 3,
  "swings": [{"point": 2, "low": [[1, 1]], "high": [[2, 2]]}],
  "demand": {"at": [7], "lines": [{"point": 1, "values": [[3, 3]]}]}}}]}`

func TestSteadinessGoesByTheLargestShareOfARange(t *testing.T) {
	r, err := Read(strings.NewReader(risky))
	if err != nil {
		t.Fatal(err)
	}
	c := &r.Cases[0]
	if got := fmt.Sprint(c.BySteadiness(), c.LargestRegret()(c.RiskOf(1))); got != "[3 2 1] 0.9" {
		t.Errorf("the order and the first point's largest regret are %s", got)
	}
}

func TestDamagedRisksAreRefused(t *testing.T) {
	for from, to := range map[string]string{
		`"regret": [6, 50]`: `"regret": [6]`, `"steadiest": 3`: `"steadiest": 4`, `"draws": 9`: `"draws": 0`,
		`"point": 2`: `"point": 0`, `"low": [[1, 1]]`: `"low": []`, `"at": [7]`: `"at": [0]`, `[[3, 3]]`: `[[3]]`,
	} {
		if _, err := Read(strings.NewReader(strings.Replace(risky, from, to, 1))); err == nil {
			t.Errorf("a result with %s is read", to)
		}
	}
}

func TestPaybacksHaveTwoDigits(t *testing.T) {
	for want, ends := range map[string][2]float64{
		"2.6 to 4.0": {2.61, 3.96}, "0 to 0.10": {0, 0.1}, "1.0 to 10": {0.999, 9.99}, "120": {118, 121},
	} {
		if got := (&Payback{Low: new(model.Float(ends[0])), High: new(model.Float(ends[1]))}).String(); got != want {
			t.Errorf("%v reads %s", ends, got)
		}
	}
}
