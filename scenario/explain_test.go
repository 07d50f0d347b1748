package scenario_test

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
	"github.com/ecofront/ecofront/scenario"
)

func solutionsOf(front *engine.Front) (solutions []model.Solution) {
	for _, point := range front.Points {
		solutions = append(solutions, point.Solutions[0])
	}
	return solutions
}

func explain(t *testing.T, p *scenario.Problem, top int) ([]string, []document.Section) {
	t.Helper()
	c := document.Case{Objectives: []document.Objective{{Name: "consistency"}},
		Highlights: []document.Highlight{{Reason: "best"}}}
	for i, point := range solve(t, p, engine.Options{Top: top}).Points {
		c.Points = append(c.Points, document.Point{ID: i + 1, Values: point.Values, Solution: point.Solutions[0]})
	}
	return p.Explain(c)
}

// The best bundles of Example 8.1 are (air, fuel cell, water) with the ratings 4, 5 and 3, then
// (pump, fuel cell, steam) with 5, 4 and 2, and (air, photovoltaic, water) with 2, 5 and 4.
func TestFindings(t *testing.T) {
	for name, c := range map[string]struct {
		rules scenario.Rules
		top   int
		want  []string
	}{
		"one point": {top: 1,
			want: []string{"No pair in scenario 1 is rated lower than fuel cell with water turbine, at 3; ratings run from " +
				"1 to 5."}},
		"three": {top: 3, want: []string{
			"No option is in every scenario; compressed air reservoir, fuel cell and water turbine are in most, 2 of 3.",
			"None of the 3 scenarios has a pair of options rated below 2; ratings run from 1 to 5.",
			"None of the 3 scenarios has generator."}},
		"what the rules fix is no finding": {scenario.Rules{Require: []string{"water turbine"},
			Forbid: []string{"generator"}}, 2, []string{
			"Both scenarios have compressed air reservoir.",
			"None of the 2 scenarios has a pair of options rated below 2; ratings run from 1 to 5.",
			"None of the 2 scenarios has pump storage."}},
		"at min_rating": {scenario.Rules{Require: []string{"fuel cell"}, MinRating: new(model.Int(2))}, 2, []string{
			"Apart from those that are fixed, no option is in more than half of the scenarios.",
			"Of the 2 scenarios, 1 has a pair of options with the lowest rating allowed, 2, such as fuel cell with steam " +
				"turbine."}},
		"all of one source": {scenario.Rules{Require: []string{"photovoltaic cell"}}, 4, []string{
			"Apart from those that are fixed, no option is in more than half of the scenarios.",
			"Of the 4 scenarios, 3 have a pair of options with the lowest rating, 1, such as pump storage with " +
				"photovoltaic cell."}},
	} {
		if got, _ := explain(t, must(scenario.New(thesisPool(), c.rules))(t), c.top); !slices.Equal(got, c.want) {
			t.Errorf("%s:\ngot  %q\nwant %q", name, got, c.want)
		}
	}
}

func TestEqualRatings(t *testing.T) {
	findings, _ := explain(t,
		must(scenario.New(randomPool(rand.New(rand.NewPCG(0, 0)), []int{2, 2}, 0, 3), scenario.Rules{}))(t), 4)
	if !slices.Contains(findings, "Every pair of options is rated 3, so consistency sets no scenario apart.") {
		t.Errorf("got %q", findings)
	}
}

func TestSections(t *testing.T) {
	rules := scenario.Rules{WeakRating: new(model.Int(3)), Forbid: []string{"generator"}}
	findings, sections := explain(t, must(scenario.New(thesisPool(), rules))(t), 8)
	var charts, rows []string
	for _, section := range sections {
		for _, block := range section.Blocks {
			switch block := block.(type) {
			case document.Chart:
				charts = append(charts, block.Name)
				if box, ok := block.Plot.(document.Morphology); ok && !slices.Equal(box.Paths[0].Options, []int{1, 1, 0}) {
					t.Errorf("the best scenario runs through %v", box.Paths[0].Options)
				}
			case document.Table:
				for _, row := range block.Rows {
					line := ""
					for _, cell := range row {
						line += cell.String() + "|"
					}
					rows = append(rows, strings.ReplaceAll(line, "\u00a0", " "))
				}
			}
		}
	}
	if got := strings.Join(charts,
		" "); got != "morphological-box option-shares options-by-scenario consistency-matrix similarity-map" {
		t.Errorf("got the charts %s", got)
	}
	for _, want := range []string{"Source|never|generator (forbidden)|",
		"Scenario 1 (best)|4|1|fuel cell + water turbine|3|"} {
		if !slices.Contains(rows, want) {
			t.Errorf("no row %s among %q", want, rows)
		}
	}
	if !strings.Contains(findings[len(findings)-1], "clusters") {
		t.Errorf("got %q", findings)
	}
}

func TestAnnotate(t *testing.T) {
	p := must(scenario.New(thesisPool(), scenario.Rules{WeakRating: new(model.Int(3)), Require: []string{"fuel cell"}}))(t)
	front := solve(t, p, engine.Options{Top: 2})
	c := result.NewCase("base", p.Model(), front, p.Decisions)
	p.Annotate(&c, solutionsOf(front))
	// Two bundles that differ in two factors lie √2 apart.
	const want = `{"average_consistency":3.6667,"weakest_rating":2,` +
		`"weakest_pairs":["fuel cell + steam turbine (2)","pump storage + steam turbine (4)","pump storage + fuel ` +
		`cell (5)"],` +
		`"weak_pairs":1,"cluster":1,"representative":false,"map_x":0.7071,"map_y":0}`
	if got := string(must(json.Marshal(c.Points[1].Measures))(t)); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	var shares []model.Number
	for _, s := range c.Shares {
		shares = append(shares, s.Share)
	}
	if got := text(shares); got != "0.5,0.5,0,1,0,0.5,0.5" ||
		c.Points[1].Decisions[2].Label() != "Turbine: steam turbine" {
		t.Errorf("got the shares %s and the decisions %v", got, c.Points[1].Decisions)
	}
	if got := p.Compare(solutionsOf(front)); !slices.Equal(got,
		[]string{"Their weakest pairs are, in turn: fuel cell + water turbine (3); fuel cell + steam turbine (2)."}) {
		t.Errorf("got %q", got)
	}
}
