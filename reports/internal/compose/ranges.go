package compose

import (
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

func (f *front) rangeSection() document.Section {
	s := document.Section{Title: "How far the front reaches"}
	if len(f.saved.Ideal) > 0 {
		s.Blocks = append(s.Blocks, f.rangeTable())
	}
	if f.saved.Indicators != nil {
		if t := f.indicatorTable(f.saved.Indicators); len(t.Rows) > 0 {
			s.Blocks = append(s.Blocks, t)
		}
	}
	return s
}

func (f *front) rangeTable() document.Table {
	t := document.Table{
		Title:   "The range of each objective",
		Columns: []document.Column{{Name: "Objective"}, {Name: "Best (ideal)", Mixed: true}},
		Note:    f.say("The ideal takes each objective's best value. No single {plan} reaches it."),
	}
	if len(f.saved.Nadir) > 0 {
		t.Columns = append(t.Columns, document.Column{Name: "Worst (nadir)", Mixed: true},
			document.Column{Name: "Range", Mixed: true})
		t.Note += f.say(" The nadir takes each one's worst value on the front: no sensible choice is worse.")
	}
	for i, o := range f.Objectives {
		row := []document.Cell{document.Text(o.Column().Heading()), document.Number(f.saved.Ideal[i])}
		if len(f.saved.Nadir) > 0 {
			row = append(row, document.Number(f.saved.Nadir[i]), document.Number(f.saved.Nadir[i].Sub(f.saved.Ideal[i]).Abs()))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (f *front) indicatorTable(in *engine.Indicators) document.Table {
	t := document.Table{
		Title:   "Measures for analysts",
		Columns: []document.Column{{Name: "Measure"}, {Name: "Value", Mixed: true}, {Name: "Meaning"}},
		Note: f.say(
			"The distance between two {plans} is their largest difference in any one objective, in that objective's unit."),
	}
	add := func(name string, value *model.Number, meaning string) {
		if value != nil {
			t.Rows = append(t.Rows,
				[]document.Cell{document.Text(f.say(name)), document.Number(*value), document.Text(f.say(meaning))})
		}
	}
	addCount := func(name string, value *int64, meaning string) {
		if value != nil {
			add(name, new(model.Int(*value)), meaning)
		}
	}
	add("Spread", in.Spread, "The distance from ideal to nadir: the widest range.")
	if c := in.Coverage; c != nil {
		add("Coverage error, extreme", c.Extreme, "No {plan} of the front is further than this from an extreme one.")
		add("Coverage error, poly", c.Poly, "No {plan} of the front is further than this from a poly one.")
		add("Coverage error, both", c.PolyExtreme, "The same, for poly and extreme {plans} together.")
		add("Coverage bound, supported", c.SupportedBound,
			"The coverage error that extreme and supported {plans} guarantee, without knowing the others.")
		add("Coverage bound, poly", c.PolyBound,
			"The coverage error that poly {plans} guarantee, without knowing the others.")
	}
	add("Hypervolume", in.Hypervolume, "The size of the region that the front beats, up to the nadir.")
	addCount("Feasible boxes", in.FeasibleBoxes, "Regions between poly {plans} in which mono {plans} may lie.")
	addCount("Irredundant boxes", in.IrredundantBoxes,
		"The largest regions in which mono {plans} may lie: those inside no other.")
	return t
}
