package report

import (
	"testing"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

func TestBeatingTodayTakesAGainAndNoLoss(t *testing.T) {
	at := func(cost, output int64) Point {
		return Point{Point: result.Point{Values: []model.Number{model.Int(cost), model.Int(output)}}}
	}
	c := Case{Objectives: []document.Objective{{Name: "cost"}, {Name: "output", Sense: model.Max}}}
	if c.BeatsToday(at(0, 9)) {
		t.Error("a point beats a today that is not there")
	}
	c.Today = new(at(5, 5))
	for values, want := range map[[2]int64]bool{{4, 5}: true, {5, 6}: true, {5, 5}: false, {4, 4}: false, {6, 6}: false} {
		if got := c.BeatsToday(at(values[0], values[1])); got != want {
			t.Errorf("%v beats today: %v, want %v", values, got, want)
		}
	}
}
