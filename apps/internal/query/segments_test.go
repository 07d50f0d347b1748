package query

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// steps is a front on which x + y is 12 up to an open end at x = 4, and then 10. The amount rises and falls.
func steps() *result.Result {
	at := func(x, y int64) []model.Number { return []model.Number{model.Int(x), model.Int(y)} }
	with := func(choice string, amount int64) result.Solution {
		return result.Solution{{Variable: choice, Value: model.Int(1)}, {Variable: "amount", Value: model.Int(amount)}}
	}
	c := result.Case{
		Status: engine.Complete, Continuous: true, Integers: []string{"a", "b"},
		Objectives: []result.Objective{{Name: "x"}, {Name: "y"}},
		Segments: []result.Segment{
			{From: at(0, 12), To: at(4, 8), ToOpen: true, Solutions: [2]result.Solution{with("a", 1), with("a", 9)}},
			{From: at(4, 6), To: at(10, 0), Solutions: [2]result.Solution{with("b", 7), with("b", 1)}},
		},
	}
	for n, p := range []result.Point{c.Segments[0].At(model.Int(0)), c.Segments[1].At(model.Int(0)),
		c.Segments[1].At(model.Int(1))} {
		p.ID = n + 1
		c.Points = append(c.Points, p)
	}
	return &result.Result{Cases: []result.Case{c}}
}

func TestConditionsKeepExactlyThePartsOfSegmentsThatMeetThem(t *testing.T) {
	relations := map[string][]int{"<": {-1}, "<=": {-1, 0}, "=": {0}, ">=": {0, 1}, ">": {1}, "!=": {-1, 1}}
	names := []string{"x", "y", "amount", "a"}
	quantities := func(x float64) []float64 {
		if x < 4 {
			return []float64{x, 12 - x, 1 + 2*x, 1}
		}
		return []float64{x, 10 - x, 11 - x, 0}
	}
	rapid.Check(t, func(t *rapid.T) {
		var where []string
		var tests []func(x float64) bool
		for range rapid.IntRange(1, 3).Draw(t, "conditions") {
			name, bound := rapid.IntRange(0, 3).Draw(t, "name"), rapid.IntRange(0, 12).Draw(t, "bound")
			relation := rapid.SampledFrom([]string{"<", "<=", "=", ">=", ">", "!="}).Draw(t, "relation")
			where = append(where, fmt.Sprint(names[name], relation, bound))
			tests = append(tests, func(x float64) bool {
				return slices.Contains(relations[relation], model.Float(quantities(x)[name]).Cmp(model.Int(int64(bound))))
			})
		}
		meets := func(x float64) bool {
			return !slices.ContainsFunc(tests, func(test func(float64) bool) bool { return !test(x) })
		}
		answer, err := Ask(steps(), Question{Where: where, Weights: "y=1"})
		if err != nil {
			t.Fatal(err)
		}
		c, last := answer.Cases[0], -1.0
		for x := 0.0; x <= 10; x += 0.25 {
			kept := slices.ContainsFunc(c.Points, func(p Point) bool { return p.Values[0].Float64() == x }) ||
				slices.ContainsFunc(c.Segments, func(s Segment) bool { return s.From[0].Float64() < x && x < s.To[0].Float64() })
			if kept != meets(x) {
				t.Fatalf("%q: x = %v is kept: %v", where, x, kept)
			}
			if kept {
				last = x
			}
		}
		for _, p := range c.Points {
			x := p.Values[0].Float64()
			if amount := amount(&p.Point, result.Decision{Choice: "amount"}).Float64() - quantities(x)[2]; !meets(x) ||
				amount*amount > 1e-20 {
				t.Fatalf("%q: the point %+v is wrong", where, p)
			}
		}
		if last >= 0 && c.Points[0].Values[0].Float64() < last {
			t.Fatalf("%q: the least y is at x = %v or beyond, not at %v", where, last, c.Points[0].Values)
		}
	})
}

func TestConditionsCutRays(t *testing.T) {
	saved := steps()
	c := &saved.Cases[0]
	c.Rays = [][]model.Number{{model.Int(-1), model.Int(3)}, {model.Int(2), model.Int(-1)}}
	c.RaySteps = []result.Solution{{{Variable: "amount", Value: model.Int(5)}}, {{Variable: "more", Value: model.Int(1)}}}
	for _, test := range []struct {
		where, weights, want string
		endless              bool
	}{
		{"x>=0,x<=30", "y=1", "[30 -10] [{more 10} {b 1} {amount 1}]", false},
		{"y<=18,y>=0", "x=1", "[-2 18] [{a 1} {amount 11}]", false},
		{"amount<=21,x<=10", "x=1", "[-4 24] [{a 1} {amount 21}]", false},
		{"x>=12,x<14", "y=1", "[13.999998 -1.999999] [{more 1.999999} {b 1} {amount 1}]", false},
		{"x>=20", "x=1", "[20 -5] [{more 5} {b 1} {amount 1}]", true},
		{"x>20", "y=1", "[22 -6] [{more 6} {b 1} {amount 1}]", true},
		{"x>=0", "y=1", "[10 0] [{b 1} {amount 1}]", true},
	} {
		answer, err := Ask(saved, Question{Where: strings.Split(test.where, ","), Weights: test.weights})
		if err != nil {
			t.Fatal(err)
		}
		best := answer.Cases[0].Points[0]
		endless := strings.Contains(fmt.Sprint(answer.Notes), "may suit you better")
		if got := fmt.Sprint(best.Values, best.Solutions[0]); got != test.want || endless != test.endless {
			t.Errorf("%s: %s with the notes %q, want %s", test.where, got, answer.Notes, test.want)
		}
	}
}
