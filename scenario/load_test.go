package scenario_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario"
)

// wantFaults checks that err has exactly one fault for each wanted text, in order.
func wantFaults(t *testing.T, err error, want ...string) {
	t.Helper()
	var faults data.Faults
	if !errors.As(err, &faults) || len(faults) != len(want) {
		t.Fatalf("want %d faults, got:\n%v", len(want), err)
	}
	for i, fault := range faults {
		if !strings.Contains(fault.String(), want[i]) {
			t.Errorf("got  %s\nwant %s", fault, want[i])
		}
	}
}

func TestFaults(t *testing.T) {
	const (
		options = "Factor,Option,Gain\nPrice,low,1\nPrice,high,2\nDemand,high,3\nDemand,steady,4\n"
		header  = "Factor A,Option A,Factor B,Option B,Rating\n"
		list    = header +
			"Price,low,Demand,high,1\nPrice,low,Demand,steady,2\nPrice,high,Demand,high,3\nPrice,high,Demand,steady,4\n"
		named = ",,Price,,Demand,\n,,low,high,high,steady\nPrice,low\n,high\nDemand,high,1,3\n,steady,2,4\n"
	)
	edit := func(text string, oldAndNew ...string) string { return strings.NewReplacer(oldAndNew...).Replace(text) }
	for name, c := range map[string]struct{ files, settings, want []string }{
		"all at once": {
			[]string{"o", edit(options, "high,2", "high,much") + "Price,Low,5", "r",
				edit(list, "steady,2", "stedy,2", "high,3", "high,good") + "Price,low,Demand,high,1"},
			[]string{"min_ratng=2"},
			[]string{`cell C3: Gain is "much"`, `cell E4: Rating is "good"`,
				`cell B6: "Low" of Price is listed twice, here and in B2`,
				`did you mean "min_rating"?`, `cell D3: Demand has no option "stedy"; did you mean "steady"?`,
				`cell E6: "Price: low" and "Demand: high" are rated twice, here and in E2`}},
		"unknown factor": {[]string{"o", options, "r", edit(list, "low,Demand,high", "low,Demnad,high")}, nil,
			[]string{`cell C2: there is no factor "Demnad"; did you mean "Demand"?`}},
		"missing row": {[]string{"r", edit(list, "Price,high,Demand,high,3\n", "")}, nil,
			[]string{`"Price: high" and "Demand: high" have no rating; enter a rating, or set blank_rating`}},
		"unrated option": {[]string{"o", options + "Demand,falling,5", "r", list}, nil,
			[]string{`cell B6: "falling" of Demand is rated against only 0 of the 2 options`}},
		"within a factor": {[]string{"r", list + "Price,low,Price,high,1"}, nil,
			[]string{`cell E6: "Price: low" and "Price: high" are options of the same factor`}},
		"no rating column": {[]string{"r", edit(list, "Rating", "Fit")}, []string{"blank_rating=3"},
			[]string{"a column named Rating"}},
		"no factors": {[]string{"r", "Option A,Option B,Rating\na,b,1"}, nil,
			[]string{`cell A2: nothing names the factor of "a"`}},
		"no ratings": {[]string{"o", options}, nil, []string{"there are options, but no ratings"}},
		"one factor": {[]string{"o", "Factor,Option\nPrice,low\nPrice,high", "r", list}, nil,
			[]string{"fewer than two factors"}},
		"score's name": {[]string{"o", edit(options, "Gain", "Consistency"), "r", list}, nil,
			[]string{`a score column cannot be named "Consistency"`}},
		"parameters": {[]string{"r", list}, []string{"require=high; Price: lo; steady", "forbid=stead", "max_weak_pairs=-1",
			"linearisation=tigt", "min_rating=two"},
			[]string{"max_weak_pairs is negative", "max_weak_pairs needs weak_rating",
				`"high" is an option of both Price and Demand; name its factor too, as in "Price: high"`,
				`Price has no option "lo"; did you mean "low"?`, `there is no option "stead"; did you mean "steady"?`,
				`min_rating is "two"`, `did you mean "tight"?`}},
		"headers differ": {[]string{"m", edit(named, "\n,steady", "\n,stedy")}, nil,
			[]string{`cell F2: "steady" of Demand is in only one`, `cell B6: "stedy" of Demand is in only one`}},
		"matrix against table": {[]string{"o", options, "m", edit(named, "steady", "stable")}, nil,
			[]string{`cell F2: Demand has no option "stable"`}},
		"word in a matrix": {[]string{"m", edit(named, "2,4", "2,four")}, nil,
			[]string{`is "four", which is not a number`}},
		"code twice": {[]string{"m", ",1a,1b,2a,2b\n1a\n1b\n2a,1,3\n2a,2,4"}, nil,
			[]string{`cell A5: "2a" is in the header twice, here and in A4`}},
		"halves differ": {[]string{"m", ",1a,1b,2a,2b\n1a,,,1,2\n1b,,,3,4\n2a,1,3\n2b,5,4"}, nil,
			[]string{`cell B5: "1a" and "2b" are rated 5 here, but 2 in E2; make the two agree, or set directed`}},
		"one direction missing": {[]string{"m", ",1a,1b,2a,2b\n1a,,,1,2\n1b,,,3,4\n2a,1,3\n2b,,5"}, []string{"directed=yes"},
			[]string{`cell B5: "2b" and "1a" have no rating`}},
		"row without a label": {[]string{"m", ",1a,1b,2a,2b,2c\n1a\n1b\n2a,1,3\n,2,4\n2c,1,1"}, nil,
			[]string{"cell A5: this row has ratings but no option"}},
		"first column lost": {[]string{"m", ",1b,2a,2b\n1a\n1b\n2a,3\n2b,4"}, nil,
			[]string{`cell A2: "1a" of Factor 1 is in only one`}},
		"first column emptied": {[]string{"m",
			",,,Price,Demand,\n,,,dear,weak,steady\nPrice,cheap\n,dear\nDemand,weak,,3\n,steady,,4"}, nil,
			[]string{`cell B3: "cheap" of Price is in only one`}},
		"last row lost": {[]string{"m", ",1a,1b,2a,2b,2c\n1a\n1b\n2a,1,3\n2b,2,4"}, nil,
			[]string{`cell F1: "2c" of Factor 2 is in only one`}},
		"last column lost": {[]string{"m", ",1a,1b,2a,2b\n1a,,,1,2\n1b,,,3,4\n2a\n2b\n2c"}, nil,
			[]string{`cell A6: "2c" of Factor 2 is in only one`}},
		"first row lost": {[]string{"m", ",1a,1b,2a,2b\n1b,,,3,4\n2a\n2b"}, nil,
			[]string{`cell B1: "1a" of Factor 1 is in only one`}},
		"nothing rated": {[]string{"m", ",1a,1b,2a,2b\n1a\n1b\n2a\n2b"}, nil,
			[]string{"no pair of options has a rating"}},
		"factors not shown": {[]string{"m", ",red,blue,green\nred,,1,2\nblue,1,,3\ngreen,2,3,"}, nil,
			[]string{"does not show which options belong to one factor"}},
		"codes of another pool": {[]string{"o", options, "m", ",1a,1b,2a\n1a\n1b\n2a,1,3"}, nil,
			[]string{"the matrix has 2×1 options, but the table of options has 2×2"}},
		"two matrices": {[]string{"old", named, "new", named}, nil,
			[]string{"new.csv: there is a matrix here and another in old.csv"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := read(csvSheets(t, c.files...), settings(t, c.settings...))
			wantFaults(t, err, c.want...)
		})
	}
}

func TestNewReportsFaults(t *testing.T) {
	pool := thesisPool()
	pool.Options[1].Scores = []model.Number{model.Int(1)}
	pool.Ratings[2].Value = model.Inf(1)
	_, err := scenario.New(pool, scenario.Rules{Require: []string{"fuel cel"}})
	wantFaults(t, err, `"compressed air reservoir" has 1 scores; give 0`, "row 3: a value is infinite",
		`did you mean "fuel cell"?`)
}

// A report rebuilds the problem from the tables and parameters in result.json.
func TestProblemSurvivesJSON(t *testing.T) {
	tables, _, err := scenario.Tables(csvSheets(t, "m", ",1a,1b,2a,2b\n1a,,,1,\n1b,,,3,4\n2a,1,3\n2b,,4"))
	p := must(scenario.Load(must(tables, err)(t), settings(t,
		"directed=true", "blank_rating=0.5", "min_rating=2", "weak_rating=6", "max_weak_pairs=1", "require=1b",
		"forbid=2a, 1a", "linearisation=thesis")))(t)
	var stored []*data.Table
	var parameters data.Settings
	must(0, json.Unmarshal(must(json.Marshal(tables))(t), &stored))(t)
	must(0, json.Unmarshal(must(json.Marshal(p.Parameters()))(t), &parameters))(t)
	if again := must(scenario.Load(stored, parameters))(t); fmt.Sprint(again.Model()) != fmt.Sprint(p.Model()) ||
		len(parameters) != 8 {
		t.Errorf("the parameters %v give another model", parameters)
	}
}

func TestNewChecksItsRules(t *testing.T) {
	_, err := scenario.New(thesisPool(), scenario.Rules{MinRating: new(model.Inf(-1)), MaxWeakPairs: new(-1)})
	wantFaults(t, err, "min_rating is infinite", "max_weak_pairs is negative", "max_weak_pairs needs weak_rating")
}

func TestNewKeepsNothingOfItsCaller(t *testing.T) {
	pool, rules := thesisPool(), scenario.Rules{MinRating: new(model.Int(2)), Require: []string{"fuel cell"}}
	pool.Scores = []string{"gain"}
	for i := range pool.Options {
		pool.Options[i].Scores = []model.Number{model.Int(1)}
	}
	p := must(scenario.New(pool, rules))(t)
	before := fmt.Sprint(p.Model(), p.Parameters())
	pool.Options[0].Scores[0], *rules.MinRating, rules.Require[0] = model.Int(9), model.Int(5), "generator"
	if fmt.Sprint(p.Model(), p.Parameters()) != before {
		t.Error("the problem has changed with the values that it was made from")
	}
}
