package query

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid lacks a flag")
	}
	m.Run()
}

// front has a point for each pair of cost and time, which is made of steel and of wood in turn.
func front(values ...[2]int64) *result.Result {
	c := result.Case{
		Name: "base", Status: engine.Complete,
		Objectives: []result.Objective{{Name: "cost", Unit: "EUR"}, {Name: "time", Unit: "min"}},
	}
	for n, v := range values {
		c.Points = append(c.Points, result.Point{
			ID: n + 1, Values: lists.Map(v[:], model.Int),
			Decisions: []result.Decision{{Topic: "Material", Choice: []string{"steel", "wood"}[n%2]}, {Choice: "paint"}},
		})
	}
	return &result.Result{Cases: []result.Case{c}}
}

var four = front([2]int64{10, 120}, [2]int64{20, 50}, [2]int64{60, 40}, [2]int64{110, 20})

func ids(c Case) []int { return lists.Map(c.Points, func(p Point) int { return p.ID }) }

func TestQuestionsGetThePointsWorkedOutByHand(t *testing.T) {
	for _, test := range []struct {
		q    Question
		want []int
	}{
		{Question{}, []int{1, 2, 3, 4}},
		{Question{Where: []string{"cost<60"}}, []int{1, 2}},
		{Question{Where: []string{"time <= 1 h and cost != 60"}}, []int{2, 4}},
		{Question{Where: []string{"Material=steel", "paint"}}, []int{1, 3}},
		{Question{Where: []string{"wood"}, Top: 1}, []int{2}},
		{Question{Weights: "time=1"}, []int{4, 3, 2, 1}},
		{Question{Weights: "3,1"}, []int{2, 1, 3, 4}},
		{Question{Price: "time=2"}, []int{2, 3, 4, 1}},
		{Question{Price: "time=0.002 kEUR/min"}, []int{2, 3, 4, 1}},
		{Question{Price: "time"}, []int{1, 2, 4}},
		{Question{Balanced: true}, []int{2}},
		{Question{Where: []string{"cost<60"}, Points: []int{4}}, []int{4}},
	} {
		answer, err := Ask(four, test.q)
		if err != nil {
			t.Fatalf("%+v: %v", test.q, err)
		}
		if got := ids(answer.Cases[0]); !slices.Equal(got, test.want) {
			t.Errorf("%+v gives %v, want %v", test.q, got, test.want)
		}
	}
}

func TestWrongQuestionsAreFaults(t *testing.T) {
	for want, q := range map[string]Question{
		"did you mean":          {Where: []string{"cots<5"}},
		"is no comparison":      {Where: []string{"cost<"}},
		"is no number":          {Where: []string{"Material>1"}},
		"is negative":           {Weights: "cost=-1"},
		"has two weights":       {Weights: "cost=1,cost=2"},
		"all weights are 0":     {Weights: "0,0"},
		"each decide the order": {Weights: "1,1", Price: "time"},
		"not measured in":       {Price: "time=1/kg"},
		"cannot be converted":   {Price: "time=2 USD/min"},
		"there is no point 5":   {Points: []int{5}},
		"different points":      {Compare: []int{2, 2}},
		"there is no case":      {Cases: []string{"other"}},
	} {
		_, err := Ask(four, q)
		if _, ok := errors.AsType[data.Faults](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q", q, err, want)
		}
	}
}

func TestAComparisonPartsSharedFromDifferentDecisions(t *testing.T) {
	answer, err := Ask(four, Question{Compare: []int{1, 2}})
	if err != nil {
		t.Fatal(err)
	}
	c := answer.Cases[0].Comparison
	different := lists.Map(c.Different, func(d Difference) string { return fmt.Sprintf("%s %v", d.Choice, d.Amounts) })
	if len(c.Shared) != 1 || c.Shared[0].Choice != "paint" || fmt.Sprint(different) != "[steel [1 0] wood [0 1]]" {
		t.Errorf("shared %v, different %v", c.Shared, different)
	}
}

func TestTheFirstPointAtAPriceIsTheCheapestThatMatches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := [][2]int64{{0, 100}}
		for _, step := range rapid.SliceOfN(rapid.Int64Range(0, 80), 1, 8).Draw(t, "steps") {
			last := values[len(values)-1]
			values = append(values, [2]int64{last[0] + 1 + step/9, last[1] - 1 - step%9})
		}
		price, most := rapid.Int64Range(0, 9).Draw(t, "price"), rapid.Int64Range(0, 50).Draw(t, "most")
		want := 100 * price
		for _, v := range values {
			if v[0] <= most {
				want = min(want, v[0]+price*v[1])
			}
		}
		q := Question{Price: fmt.Sprint("time=", price), Where: []string{fmt.Sprint("cost<=", most)}}
		answer, err := Ask(front(values...), q)
		if err != nil {
			t.Fatal(err)
		}
		if got := answer.Cases[0].Points[0].Total; got.Cmp(model.Int(want)) != 0 {
			t.Fatalf("the total is %v, want %d", got, want)
		}
	})
}
