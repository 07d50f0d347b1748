package bikeframe_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

const header = "Material,Step,Procedure,Mode,Scrap rate,Capacity,Fixed cost,Labour cost,Consumables cost,Time\n"

// bundled returns the table of the bundled study.
func bundled(t testing.TB) string {
	t.Helper()
	content, err := os.ReadFile("../data/examples/bikeframe/processes.csv")
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func load(csv string, assignments ...string) (*bikeframe.Problem, error) {
	sheets, err := data.Parse("processes.csv", []byte(csv))
	if err != nil {
		return nil, err
	}
	tables, _, err := bikeframe.Tables(sheets)
	if err != nil {
		return nil, err
	}
	var settings data.Settings
	for _, assignment := range assignments {
		setting, err := data.ParseSetting("--set", assignment)
		if err != nil {
			return nil, err
		}
		settings = append(settings, setting)
	}
	return bikeframe.Load(tables, settings)
}

func mustLoad(t testing.TB, csv string, assignments ...string) *bikeframe.Problem {
	t.Helper()
	p, err := load(csv, assignments...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// modelWith returns the model with the objectives at those places of Objectives, or its own without any.
func modelWith(p *bikeframe.Problem, objectives ...int) *model.Model {
	m := p.Model()
	if objectives != nil {
		m.Objectives = nil
	}
	for _, i := range objectives {
		m.Objectives = append(m.Objectives, p.Objectives()[i])
	}
	return m
}

// solve returns the front from the problem's own search.
func solve(t testing.TB, p *bikeframe.Problem, objectives ...int) *engine.Front {
	t.Helper()
	front, err := engine.Solve(t.Context(), modelWith(p, objectives...), engine.Options{Search: p})
	if err != nil || front.Stats.Solver != "search" {
		t.Fatalf("the search did not finish: %v", err)
	}
	return front
}

// lines returns each point as a line of a .front file.
func lines(front *engine.Front) []string {
	var list []string
	for _, point := range front.Points {
		list = append(list, line(point.Values))
	}
	return list
}

func line(values []model.Number) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",")
}
