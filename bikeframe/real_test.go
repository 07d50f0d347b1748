package bikeframe_test

import (
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

func loadSheets(sheets []data.Sheet, assignments ...string) (*bikeframe.Problem, []string, error) {
	tables, notes, err := bikeframe.Tables(sheets)
	if err != nil {
		return nil, nil, err
	}
	var settings data.Settings
	for _, assignment := range assignments {
		setting, err := data.ParseSetting("--set", assignment)
		if err != nil {
			return nil, nil, err
		}
		settings = append(settings, setting)
	}
	p, err := bikeframe.Load(tables, settings)
	if err != nil {
		return nil, nil, err
	}
	return p, append(notes, p.Notes()...), nil
}

// valueOf returns the value of the named objective, whether or not the solution keeps to the rows.
func valueOf(p *bikeframe.Problem, s model.Solution, name string) string {
	for _, o := range p.Objectives() {
		if o.Name != name {
			continue
		}
		sum := o.Constant
		for _, term := range o.Terms {
			for _, v := range s {
				if v.Variable == term.Variable {
					sum = sum.Add(v.Value.Mul(term.Coefficient))
				}
			}
		}
		return sum.String()
	}
	return "no objective " + name
}

var worksSettings = []string{"frames=5000", "machines=any", "interest=6%", "split=false", "mix_step=10%"}

func TestTodayInTheBundledFactory(t *testing.T) {
	input, err := data.Read("../data/examples/factory")
	if err != nil {
		t.Fatal(err)
	}
	p, notes, err := loadSheets(input.Sheets, worksSettings...)
	if err != nil || notes != nil {
		t.Fatal(notes, err)
	}
	today, _ := p.Today()
	cost, emitted := valueOf(p, today, "cost"), valueOf(p, today, "CO2e")
	if cost != "1037617.258" || emitted != "165616.646" {
		t.Errorf("today costs %s and emits %s", cost, emitted)
	}
	if _, err := model.NewEvaluator(p.Model()).Evaluate(today); err != nil {
		t.Error(err)
	}
}
