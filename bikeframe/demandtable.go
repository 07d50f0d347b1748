package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/data"
)

// quantityColumns hold frames or percentages.
var quantityColumns = []string{minimumColumn, todayColumn}

// demand finds the Demand table. Many a table has a column Material, so it must have one of the
// other two as well, and, unless its sheet is named for it, no further one.
func (f *finder) demand(processes *data.Table) *data.Table {
	names := append([]string{demandName}, demandSchema.Aliases...)
	sheets := slices.DeleteFunc(slices.Clone(f.rest), func(s data.Sheet) bool { return !isOneOf(s.Name, names) })
	named := len(sheets) > 0
	if !named {
		sheets = f.rest
	}
	materials := columnValues(processes, materialColumn)
	var faults data.Faults
	for _, column := range quantityColumns {
		schema := withColumn(demandSchema, column, required)
		schema.Mentioned = func(name string) bool {
			return slices.ContainsFunc(materials, func(v data.Value) bool { return data.Key(v.Text) == data.Key(name) })
		}
		t, err := data.Find(sheets, schema)
		if t != nil && (named || len(t.Columns) == len(schema.Columns)) {
			f.refuseSlips(t)
			schema.Further = false
			return f.companion(f.readQuantities(sheets, schema, hasLifetimes(processes)), nil, demandName)
		}
		if named {
			faults.Merge(err)
		}
	}
	if len(faults) > 0 {
		// The later faults may be of empty cells in a column that only the search required.
		return f.companion(nil, faults[:1], demandName)
	}
	return nil
}

// refuseSlips refuses a further column that is nearly one of the table's own.
func (f *finder) refuseSlips(t *data.Table) {
	for j, c := range t.Columns {
		near, isNear := data.Nearest(c.Name, quantityColumns)
		switch {
		case c.Further && isOneOf(c.Name, []string{"Maximum", "Max", "At most", "Höchstens", "Höchstmenge"}):
			f.faults.Add(header{t, j}.place(), "a material can have a Minimum, but no "+c.Name,
				`give the other materials minimums that leave it no more, and remove the column or head it "Note"`)
		case c.Further && isNear:
			f.faults.Add(header{t, j}.place(), "the Demand table has a column "+data.Quote(c.Name),
				data.Suggest(near, quantityColumns))
		}
	}
}

// readQuantities returns the Demand table with texts such as "1500" and "30%", since as numbers
// 100% and one frame are the same.
func (f *finder) readQuantities(sheets []data.Sheet, schema data.Schema, yearly bool) *data.Table {
	asText := schema
	for _, name := range quantityColumns {
		asText = withColumn(asText, name, func(c *data.Column) { c.Kind = data.Text })
	}
	written, err := data.Find(sheets, asText)
	f.faults.Merge(err)
	t, err := data.Find(sheets, schema)
	f.faults.Merge(err)
	if written == nil || t == nil {
		return nil
	}
	var u units
	for _, name := range quantityColumns {
		h := header{t, ownColumn(t, name)}
		u.writeOut(h, written, yearly)
		c := &t.Columns[h.index]
		c.Kind, c.Unit, c.Optional = data.Text, "", true
	}
	f.notes = append(f.notes, u.notes...)
	f.faults.Merge(u.misfits.Err())
	return t
}

// writeOut puts the header's unit into the text of each cell. written is the table read as text.
func (u *units) writeOut(h header, written *data.Table, yearly bool) {
	factor, inParts := conversion(h.unit(), "%")
	if !inParts {
		factor = u.readFrames(h, yearly)
	}
	for _, row := range h.table.Rows {
		same := slices.IndexFunc(written.Rows, func(texts []data.Value) bool { return texts[0].Text == row[0].Text })
		switch v := &row[h.index]; {
		case v.Blank || isDash(*v):
			*v = data.Value{Blank: true, Place: v.Place}
		case v.Fault != nil:
		case inParts:
			v.Text = v.Number.Mul(factor).String() + "%"
		case same < 0:
			u.misfits.Add(v.Place, "this row may be a material's demand or a remark",
				"fill in its empty cells, or give the material a name that begins with a letter")
		case isPercentage(written.Rows[same][h.index].Text):
			v.Text = percent(v.Number)
		default:
			v.Text = v.Number.Mul(factor).String()
		}
	}
	if factor.Cmp(one) != 0 {
		u.note("%s in Demand is in %s, so its numbers are multiplied by %v.", h.name(), h.stated(), factor)
	}
}
