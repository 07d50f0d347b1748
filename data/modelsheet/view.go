package modelsheet

import (
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// View returns a model as the problem and the tables of a sheet, so that its numbers can be named
// by column and row. A coefficient of 0 is blank. The tables are dense: they have the constraints
// only if those are wanted and fit, and complete says whether they do.
func View(m *model.Model, constraints bool) (p *Problem, tables []*data.Table, complete bool) {
	lines := &data.Table{Name: modelTable, Columns: []data.Column{
		{Name: "Name", Kind: data.Text}, {Name: "Unit", Kind: data.Text}, {Name: "Relation", Kind: data.Text},
		{Name: "Limit", Kind: data.Number},
	}}
	variables := &data.Table{Name: variablesTable, Columns: []data.Column{
		{Name: "Name", Kind: data.Text}, {Name: "Type", Kind: data.Text},
		{Name: "Lower", Kind: data.Number}, {Name: "Upper", Kind: data.Number},
	}}
	for _, v := range m.Variables {
		lines.Columns = append(lines.Columns, data.Column{Name: v.Name, Kind: data.Number, Further: true})
		kind := continuous
		if v.Integer {
			kind = integer
		}
		variables.Rows = append(variables.Rows,
			[]data.Value{data.TextValue(v.Name), data.TextValue(string(kind)), finite(v.Lower), finite(v.Upper)})
	}
	add := func(name, unit string, r meaning, limit model.Number, terms []model.Term) {
		row := []data.Value{data.TextValue(name), data.TextValue(unit), data.TextValue(string(r)), finite(limit)}
		for range m.Variables {
			row = append(row, data.Value{Blank: true})
		}
		for _, t := range terms {
			cell := &row[firstVariable+t.Variable]
			*cell = data.NumberValue(cell.Number.Add(t.Coefficient))
		}
		lines.Rows = append(lines.Rows, row)
	}
	for _, o := range m.Objectives {
		add(o.Name, o.Unit, meaning(o.Sense.String()), model.Inf(1), o.Terms)
	}
	complete = constraints && len(m.Rows)*len(m.Variables) <= maxCoefficients
	for _, row := range m.Rows {
		switch {
		case !complete:
		case row.Lower.Cmp(row.Upper) == 0:
			add(row.Name, "", equal, row.Lower, row.Terms)
		default:
			if !row.Lower.IsInf() {
				add(row.Name, "", atLeast, row.Lower, row.Terms)
			}
			if !row.Upper.IsInf() {
				add(row.Name, "", atMost, row.Upper, row.Terms)
			}
		}
	}
	return &Problem{m}, []*data.Table{lines, variables}, complete
}

func finite(n model.Number) data.Value {
	if n.IsInf() {
		return data.Value{Blank: true}
	}
	return data.NumberValue(n)
}
