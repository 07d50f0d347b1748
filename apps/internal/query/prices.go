package query

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Price is the price at which the points are ranked, in the objectives' own units.
type Price struct {
	Of    string       `json:"of"`
	In    string       `json:"in"`
	Value model.Number `json:"value"`
}

// answerPrice answers "CO2e" with the ladder of the matching points, and "CO2e=0.1" or
// "CO2e=100/t" with their ranking.
func (answer *Case) answerPrice(c *result.Case, points []Point, text string) ([]Point, error) {
	place := data.Place{Flag: "--price " + text}
	name, amount, valued := strings.Cut(text, "=")
	if c.ObjectiveIndex(text) >= 0 {
		name, valued = text, false
	}
	pair, err := study.FindPrice(data.Cell{Text: strings.TrimSpace(name), Place: place}, objectiveNames(c.Objectives))
	if err != nil {
		return nil, err
	}
	if c.Prices != nil && c.Prices.Of == pair.Of {
		pair.In = c.Prices.In
	}
	if !valued {
		return answer.ladder(c, points, pair, place)
	}
	of, in := c.ObjectiveIndex(pair.Of), c.ObjectiveIndex(pair.In)
	price, err := parsePrice(amount, c.Objectives[of], c.Objectives[in], place)
	if err != nil {
		return nil, err
	}
	answer.Price = &Price{pair.Of, pair.In, price}
	if c.Objectives[of].Sense != c.Objectives[in].Sense {
		price = price.Neg()
	}
	for n := range points {
		points[n].Total = new(points[n].Values[in].Add(price.Mul(points[n].Values[of])))
	}
	slices.SortStableFunc(points, func(a, b Point) int {
		if c.Objectives[in].Sense == model.Max {
			return b.Total.Cmp(*a.Total)
		}
		return a.Total.Cmp(*b.Total)
	})
	return points, nil
}

// parsePrice reads a number in the objectives' own units, or one that ends in the unit of reports.
func parsePrice(text string, of, in result.Objective, place data.Place) (model.Number, error) {
	bulk, size := document.InBulk(of.Unit)
	scale := model.Int(1)
	if number, per, has := strings.Cut(text, "/"); has && of.Unit != "" {
		per = strings.TrimSpace(per)
		switch per {
		case bulk, strings.Fields(bulk)[0]:
			scale = size
		case of.Unit, strings.Fields(of.Unit)[0]:
		default:
			return scale, data.Faults{{
				Place: place, Cause: fmt.Sprintf("%s is not measured in %q", of.Name, per),
				Mend: fmt.Sprintf("write it like %s=100/%s", of.Name, bulk),
			}}
		}
		text = number
	}
	bare, written := studyfile.CutUnit(text)
	price, err := studyfile.ParseNumber("the price", strings.TrimSuffix(strings.TrimSpace(bare), in.Unit), place)
	if err == nil {
		price, _, err = studyfile.Convert(price, written, in.Name, in.Unit, place) // the answer states the price
	}
	if err == nil && (price.Sign() < 0 || price.IsInf()) {
		err = data.Faults{{Place: place, Cause: fmt.Sprintf("the price is %v", price), Mend: "give 0 or more"}}
	}
	if err != nil {
		return price, err
	}
	return price.Div(scale), nil
}

// ladder sets the ladder of the matching points, and returns those that are its steps.
func (answer *Case) ladder(c *result.Case, matching []Point, pair engine.Price, place data.Place) ([]Point, error) {
	if c.Status == engine.Infeasible || c.Status == engine.Unbounded {
		return nil, nil
	}
	among := *c
	filtered := !slices.EqualFunc(matching, c.Points, func(a Point, b result.Point) bool { return a.ID == b.ID })
	if filtered {
		among.Prices, among.Points = nil, lists.Map(matching, func(p Point) result.Point { return p.Point })
	}
	// A condition may uncover points that no subset holds.
	ladder := among.Ladder(pair)
	subset := c.Subset != engine.PointsAll && c.Subset != "" && len(c.Segments) == 0
	if ladder == nil || filtered && (subset || c.CornersOnly || len(c.Rays) > 0) {
		return nil, data.Faults{{
			Place: place,
			Cause: fmt.Sprintf("the case %q holds only part of its front, which may lack steps of the ladder", c.Name),
			Mend:  fmt.Sprintf("run the study to its end with --price %q, and any condition as a --limit", pair.Of),
		}}
	}
	answer.Prices = &result.Prices{Of: ladder.Of, In: ladder.In, Steps: slices.Clone(ladder.Steps)}
	steps := make([]Point, len(ladder.Steps))
	for i, step := range ladder.Steps {
		steps[i] = matching[step.Point-1]
		answer.Prices.Steps[i].Point = steps[i].ID
	}
	return steps, nil
}
