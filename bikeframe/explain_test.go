package bikeframe_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/document"
)

var _ reports.Domain = (*bikeframe.Problem)(nil)

// workshop can make 4 frames of wood at 8 EUR and 32 min, of steel by hand at 54 EUR and 16 min,
// or with the one machine, which takes 3 frames, at 154 EUR and 7 min.
const workshop = "Material,Step,Procedure,Mode,Scrap rate,Capacity,Fixed cost (EUR),Labour cost,Consumables " +
	"cost,Time\n" +
	"wood,1,sawing,manual,0,2,2,1,0,8\n" +
	"steel,1,welding,manual,0,10,50,0,1,4\n" +
	"steel,1,welding,automatic,0,3,100,1,0,1\n"

// caseOf returns the front as a report has it, with its first and last point highlighted.
func caseOf(t *testing.T, p *bikeframe.Problem) document.Case {
	t.Helper()
	c := document.Case{Objectives: []document.Objective{{Name: "cost"}, {Name: "time"}}}
	for i, point := range solve(t, p).Points {
		c.Points = append(c.Points, document.Point{ID: i + 1, Values: point.Values, Solution: point.Solutions[0]})
	}
	c.Highlights = []document.Highlight{{Point: 0, Reason: "lowest cost"},
		{Point: len(c.Points) - 1, Reason: "lowest time"}}
	c.Highlights = c.Highlights[:min(2, len(c.Points))]
	return c
}

func wantLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b string) bool { return strings.ReplaceAll(a, "\u00a0", " ") == b }) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestPlansInWords(t *testing.T) {
	p := mustLoad(t, workshop, "frames=4", "batch_size=1")
	c := caseOf(t, p)
	var got []string
	for _, point := range c.Points {
		text := line(point.Values) + ": " + p.Summary(point.Solution)
		for _, d := range p.Decisions(point.Solution) {
			text += " | " + d.Label()
		}
		got = append(got, text)
	}
	wantLines(t, got,
		"8,32: 4 wood; all manual | Material: wood",
		"54,16: 4 steel; all manual | Material: steel",
		"106,11: 1 wood, 3 steel; automatic welding | Material: wood | Material: steel | Automation: automatic welding",
		"154,7: 4 steel; automatic welding for 3 of 4 | Material: steel | Automation: automatic welding")
	wantLines(t, p.Compare([]model.Solution{c.Points[0].Solution, c.Points[2].Solution}),
		"An investment of 104 EUR makes both plans possible.",
		"That is an extra investment of 100 EUR for the first plan: 1 machine for automatic welding.",
		"That is an extra investment of 2 EUR for the second plan: 1 worker for wood.")
	wantLines(t, p.Compare([]model.Solution{c.Points[3].Solution, c.Points[1].Solution})[1:2],
		"The first plan already has all of it.")
}

func TestFindings(t *testing.T) {
	for _, c := range []struct {
		csv      string
		settings []string
		want     []string
	}{
		{workshop, nil, []string{
			"The frames are made of wood alone in 1 of the 4 plans, steel alone in 2 and a mix of materials in 1.",
			"Automatic welding is in 2 of the 4 plans.",
			"To be able to switch between plans 1 and 4, the factory needs an investment of 154 EUR in workplaces and " +
				"machines, 4 EUR more than for plan 4 alone.",
		}},
		{workshop, []string{"forbid=wood"}, []string{
			"The frames are made of steel alone in every plan.",
			"Automatic welding is in 1 of the 2 plans.",
			"To be able to switch between plans 1 and 2, the factory needs an investment of 150 EUR in workplaces and " +
				"machines, no more than for plan 2 alone.",
		}},
		{workshop, []string{"forbid=steel"},
			[]string{"The frames are made of wood alone in the only plan.", "No plan uses a machine."}},
		{header + cutting, nil, nil},
		// 3 frames of a and 5 of b give 1.5 + 2.5 good ones.
		{header + "a,1,x,automatic,0.5,3,0,0,0,0\nb,1,y,manual,0.5,9,0,1,0,1\n", nil, []string{
			"The frames are made of a mix of materials in the only plan.",
			"Automatic x is in the only plan.",
			"Plan 1 delivers 3 whole frames instead of 4, because the model adds up fractions of frames from different " +
				"materials. " +
				"Start a few frames more to make up for it.",
		}},
	} {
		p := mustLoad(t, c.csv, append(c.settings, "frames=4", "batch_size=1")...)
		findings, _ := p.Explain(caseOf(t, p))
		wantLines(t, findings, c.want...)
	}
}

func TestQuestionNamesWhatIsFixed(t *testing.T) {
	wantLines(t, []string{
		mustLoad(t, header+cutting, "frames=1", "machines=0").Question(),
		mustLoad(t, workshop, "require=welding", "forbid=wood", "max_investment=5000").Question(),
	},
		"How should the factory make 1 frame without machines?",
		"From which materials, and how, should the factory make 1,000 frames with at most 1 machine, "+
			"investing at most 5,000 EUR, using automatic welding, leaving out wood?")
}

func TestOnlyTheCommonestMachinesAreNamed(t *testing.T) {
	p := mustLoad(t, bundled(t), "machines=2")
	findings, _ := p.Explain(caseOf(t, p))
	wantLines(t, findings[1:2],
		"Automatic fixing is in 18 of the 20 plans, automatic welding in 2 and automatic coating in 2. "+
			"In all, 5 steps are automated in at least one plan.")
}

func TestSectionsAddUpToThePoints(t *testing.T) {
	p := mustLoad(t, bundled(t), "frames=9000", "machines=2")
	c := caseOf(t, p)
	_, sections := p.Explain(c)
	mix := sections[0].Blocks[0].(document.Chart).Plot.(document.Bars)
	if last := mix.Categories[len(mix.Categories)-1].Name; len(mix.Categories) >= len(c.Points) ||
		last != fmt.Sprint(len(c.Points)) {
		t.Errorf("%d bars up to plan %s for %d plans", len(mix.Categories), last, len(c.Points))
	}
	for i := range mix.Categories {
		if frames := mix.Series[0].Values[i] + mix.Series[1].Values[i]; frames != 9000 && frames != 8999 {
			t.Errorf("bar %d has %v frames", i, frames)
		}
	}
	costs := sections[1].Blocks[1].(document.Table)
	for i, h := range c.Highlights {
		if total := costs.Rows[len(costs.Rows)-1][1+i].Number; total.Cmp(c.Points[h.Point].Values[0]) != 0 {
			t.Errorf("the kinds of cost add up to %v, not %v", total, c.Points[h.Point].Values[0])
		}
		steps := sections[1].Blocks[2+i].(document.Table).Rows
		started := model.Number{}
		for _, row := range steps {
			if row[1].String() == "1" {
				started = started.Add(row[4].Number)
			}
		}
		if left := started.Sub(steps[len(steps)-1][5].Number); left.Cmp(model.Int(9000)) != 0 {
			t.Errorf("frames started less scrap are %v", left)
		}
	}
}

func TestRunnersUpAreToldApartByWhatTheyHaveToSpare(t *testing.T) {
	p := mustLoad(t, header+"steel,1,cutting,manual,0.1,50,10,7,0,1\nsteel,2,welding,manual,0.2,50,20,30,0,100\n",
		"frames=8", "batch_size=10")
	front, err := engine.Solve(t.Context(), modelWith(p, 1), engine.Options{Search: p, Top: 1})
	if err != nil {
		t.Fatal(err)
	}
	best := front.Points[0].Solutions[0] // 12 frames are cut and 10 welded
	for raised, want := range map[int]string{
		-1: "", 0: "; to spare: 1 frame at manual cutting", 1: "; to spare: 1 batch at manual cutting",
		5: "; to spare: 1 worker at manual welding",
	} {
		s := slices.Clone(best)
		if raised >= 0 {
			s[raised].Value = s[raised].Value.Add(model.Int(1))
		}
		if got := p.Summary(s); got != "8 steel; all manual"+want {
			t.Errorf("with variable %d raised: %s", raised, got)
		}
	}
}
