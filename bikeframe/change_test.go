package bikeframe_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/document"
)

var _ reports.Changer = (*bikeframe.Problem)(nil)

// ovens makes 100 frames a year. Today that takes 1,000 kWh of gas, at 1 EUR and 2 kg, and 100 EUR of
// labour. The electric oven costs 2,000 EUR, or 200 a year, and takes 300 kWh at 2 EUR and 1 kg. The
// robot costs 100 EUR, or 10 a year, and saves 50 EUR of labour.
func ovens(t *testing.T) *bikeframe.Problem {
	t.Helper()
	n := model.Int
	way := func(step int, procedure, equipment string, fixed, labour int64,
		uses map[string]model.Number) bikeframe.Process {
		p := bikeframe.Process{
			Material: "steel", Step: step, Procedure: procedure, Equipment: equipment, Automatic: true, Capacity: n(100),
			FixedCost: n(fixed), Lifetime: n(10), LabourCost: n(labour), Time: n(1), Uses: uses,
		}
		if fixed == 0 {
			p.Today, p.Installed = true, 1
		}
		return p
	}
	p, err := bikeframe.New(bikeframe.Factory{
		Currency: "EUR", Impacts: []bikeframe.Measure{{Name: "CO2e", Unit: "kg"}},
		Resources: []bikeframe.Resource{
			{Name: "Gas", Unit: "kWh", Price: n(1), Impacts: []model.Number{n(2)}, Scope: 1},
			{Name: "Power", Unit: "kWh", Price: n(2), Impacts: []model.Number{n(1)}, Scope: 2},
		},
		Processes: []bikeframe.Process{
			way(1, "heating", "gas oven", 0, 0, map[string]model.Number{"Gas": n(10)}),
			way(1, "heating", "electric oven", 2000, 0, map[string]model.Number{"Power": n(3)}),
			way(2, "welding", "torch", 0, 100, nil),
			way(2, "welding", "robot", 100, 50, nil),
		},
	}, bikeframe.Options{Frames: 100, AnyMachines: true, Undivided: true})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// carbonCase returns the front of cost and CO2e with today's plan, and its ends highlighted.
func carbonCase(t *testing.T, p *bikeframe.Problem) document.Case {
	t.Helper()
	today, _ := p.Today()
	c := document.Case{Objectives: []document.Objective{{Name: "cost"}, {Name: "CO2e"}},
		Today: &document.Point{Solution: today}}
	for i, point := range solve(t, p, 0, 3).Points {
		c.Points = append(c.Points, document.Point{ID: i + 1, Values: point.Values, Solution: point.Solutions[0]})
	}
	c.Highlights = []document.Highlight{{Point: 0}, {Point: len(c.Points) - 1}}[:min(2, len(c.Points))]
	return c
}

func tell(c document.Change) string {
	return fmt.Sprintf("%s | invest %v, save %v, cost %v, CO2e %v",
		strings.Join(c.Items, "; "), c.Investment, c.Saving, c.Effects["cost"], c.Effects["CO2e"])
}

// rowsOf returns the rows of the table whose title begins so.
func rowsOf(t *testing.T, sections []document.Section, title string) (rows [][]document.Cell) {
	t.Helper()
	for _, s := range sections {
		for _, b := range s.Blocks {
			if table, ok := b.(document.Table); ok && strings.HasPrefix(table.Title, title) {
				return table.Rows
			}
		}
	}
	t.Fatalf("no table %q", title)
	return nil
}

func TestChangesAndSourcesOfASmallFactory(t *testing.T) {
	p := ovens(t)
	c := carbonCase(t, p)
	got := []string{tell(p.Change(c.Today.Solution, c.Points[0].Solution))}
	for _, stage := range p.Stages(c.Today.Solution, c.Points[0].Solution) {
		got = append(got, tell(stage))
	}
	_, sections := p.Explain(c)
	for _, title := range []string{"Cost by resource", "CO2e by scope", "Cost by step", "For one frame", "The lines"} {
		got = append(got, fmt.Sprint(rowsOf(t, sections, title)))
	}
	wantLines(t, got,
		"electric oven instead of gas oven (heating); robot instead of torch (welding) | "+
			"invest 2100, save 450, cost -240, CO2e -1700",
		"robot instead of torch (welding) | invest 100, save 50, cost -40, CO2e 0",
		"electric oven instead of gas oven (heating) | invest 2000, save 400, cost -200, CO2e -1700",
		"[[Gas 1,000 ] [Power  600] [Machines  210] [Labour 100 50] [Total 1,100 860]]",
		"[[Scope 1: burnt or released on site 2,000 ] [Scope 2: energy bought  300] [Total 2,000 300]]",
		"[[Heating 1,000 800] [Welding 100 60] [Total 1,100 860]]",
		"[[Cost (EUR) steel 11 8.6] [CO2e (kg) steel 20 3]]",
		"[[A 2,100 860 300 1 electric oven, robot]]")
}

func TestStagesAndSourcesAddUp(t *testing.T) {
	t.Parallel()
	input, err := data.Read("../data/examples/factory")
	if err != nil {
		t.Fatal(err)
	}
	p, _, err := loadSheets(input.Sheets, worksSettings...)
	if err != nil {
		t.Fatal(err)
	}
	c := carbonCase(t, p)
	for n := 0; n < len(c.Points); n += 19 {
		to := c.Points[n].Solution
		whole := p.Change(c.Today.Solution, to)
		sum := document.Change{Items: whole.Items, Effects: map[string]model.Number{}}
		for _, stage := range p.Stages(c.Today.Solution, to) {
			sum.Investment, sum.Saving = sum.Investment.Add(stage.Investment), sum.Saving.Add(stage.Saving)
			for name, effect := range stage.Effects {
				sum.Effects[name] = sum.Effects[name].Add(effect)
			}
		}
		wantLines(t, []string{tell(sum)}, strings.ReplaceAll(tell(whole), "\u00a0", " "))
	}
	_, sections := p.Explain(c)
	for title, objective := range map[string]int{
		"Cost by resource": 0, "Cost by step": 0, "CO2e by resource": 1, "CO2e by scope": 1, "CO2e by step": 1,
	} {
		rows := rowsOf(t, sections, title)
		for i, h := range c.Highlights {
			if total := rows[len(rows)-1][2+i].Number; total.Cmp(c.Points[h.Point].Values[objective]) != 0 {
				t.Errorf("%s adds up to %v for plan %d", title, total, h.Point+1)
			}
		}
	}
	if lines := rowsOf(t, sections, "The lines"); lines[1][5].Text != "as A, without automatic saw (steel)" {
		t.Errorf("the second line reads %v", lines[1])
	}
}
