package bikeframe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
)

// Tables finds the Processes table among the sheets, and the Resources and Demand tables if they are
// there, and returns them with notes on how they were read. It returns no table and no error if
// the sheets hold no Processes table. Faulty cells stay in the tables for [Load] to report.
func Tables(sheets []data.Sheet) (tables []*data.Table, notes []string, err error) {
	processes, err := data.Find(sheets, plainSchema)
	if processes == nil || err != nil {
		return nil, nil, err
	}
	f := finder{sheets: sheets, rest: data.Without(sheets, processes)}
	f.settleEquipment(processes)
	resources := f.resources()
	demand := f.demand()
	if f.equipped || resources != nil {
		processes = f.processes(resources)
	}
	if err := f.faults.Err(); err != nil {
		return nil, nil, err
	}
	mode := ownColumn(processes, modeColumn)
	for _, row := range processes.Rows {
		row[mode].Text = cmp.Or(modeOf(row[mode].Text), row[mode].Text)
	}
	more, err := review(processes, resources)
	if err != nil {
		return nil, nil, err
	}
	for _, t := range []*data.Table{processes, resources, demand} {
		if t != nil {
			tables, notes = append(tables, t), append(notes, t.Notes...)
		}
	}
	return tables, slices.Concat(notes, f.notes, more), nil
}

// finder looks for what goes with a Processes table.
type finder struct {
	// rest are the sheets without the tables found so far.
	sheets, rest []data.Sheet
	equipped     bool
	notes        []string
	faults       data.Faults
}

func required(c *data.Column) { c.Optional = false }

// settleEquipment decides whether the table has an Equipment column. One of numbers is a measure.
func (f *finder) settleEquipment(plain *data.Table) {
	additions := &data.Table{Columns: equippedSchema.Columns}
	for _, c := range plain.Columns {
		if j := additions.Column(c.Name); c.Further && j >= 0 && additions.Columns[j].Name == equipmentColumn {
			f.notes = append(f.notes, c.Name+" holds numbers, so it is an objective of its own and names no equipment.")
			return
		}
	}
	for _, name := range []string{equipmentColumn, todayColumn, installedColumn, lifetimeColumn} {
		probe := plainSchema
		probe.Columns = append(slices.Clone(probe.Columns), additions.Columns[additions.Column(name)])
		t, err := data.Find(f.sheets, withColumn(probe, name, required))
		switch {
		case name == equipmentColumn && t != nil && t.Place == plain.Place:
			f.equipped = true
			return
		case name == equipmentColumn && strings.Contains(fmt.Sprint(err), "second column"):
			f.faults.Merge(err)
		case t != nil && t.Place == plain.Place:
			f.notes = append(f.notes, fmt.Sprintf("The Processes table has no Equipment column, so %s has no special "+
				"meaning: it is a further column like any other. Add Equipment to have it count.", name))
		}
	}
}

// companion finds a table that may go with the processes. A half-made one is a fault beside
// equipment. Beside the thesis's table it may be anything, and only gets a note.
func (f *finder) companion(t *data.Table, err error, name string) *data.Table {
	switch {
	case err != nil && f.equipped:
		f.faults.Merge(err)
	case err != nil:
		first, _, _ := strings.Cut(err.Error(), "\n")
		f.notes = append(f.notes, fmt.Sprintf("No %s table is read: %s.", name, strings.TrimSuffix(first, ".")))
	case t != nil:
		f.sheets, f.rest = data.Without(f.sheets, t), data.Without(f.rest, t)
	}
	return t
}

func (f *finder) resources() *data.Table {
	t, err := data.Find(f.rest, resourcesSchema)
	return f.companion(t, err, resourcesName)
}

// demand finds the Demand table. Many a table has a column Material, so it must have one of the
// other two as well, and, unless its sheet is named for it, no further one.
func (f *finder) demand() *data.Table {
	names := append([]string{demandName}, demandSchema.Aliases...)
	sheets := slices.DeleteFunc(slices.Clone(f.rest), func(s data.Sheet) bool { return !isOneOf(s.Name, names) })
	named := len(sheets) > 0
	if !named {
		sheets = f.rest
	}
	var firstErr error
	for _, column := range []string{minimumColumn, todayColumn} {
		schema := withColumn(demandSchema, column, required)
		t, err := data.Find(sheets, schema)
		if t != nil && (named || len(t.Columns) == len(schema.Columns)) {
			f.keepPercentages(t, sheets, schema)
			return f.companion(t, nil, demandName)
		}
		if named && firstErr == nil {
			firstErr = err
		}
	}
	if firstErr != nil {
		// The cells of a column that only the search required may be empty.
		var faults data.Faults
		faults.Merge(firstErr)
		return f.companion(nil, faults[:1], demandName)
	}
	return nil
}

// keepPercentages turns the numbers of a Demand table into texts such as "1500" and "30%", since as
// numbers 100% and one frame are the same. It refuses a column that looks like a slip.
func (f *finder) keepPercentages(t *data.Table, sheets []data.Sheet, schema data.Schema) {
	columns := []string{minimumColumn, todayColumn}
	for _, name := range columns {
		schema = withColumn(schema, name, func(c *data.Column) { c.Kind = data.Text })
	}
	written, err := data.Find(sheets, schema)
	if f.faults.Merge(err); written == nil {
		return
	}
	for _, name := range columns {
		j := ownColumn(t, name)
		for _, row := range t.Rows {
			v := &row[j]
			asPercentage := slices.ContainsFunc(written.Rows, func(texts []data.Value) bool {
				return texts[0].Text == row[0].Text && isPercentage(texts[j].Text)
			})
			switch {
			case v.Blank:
				v.Fault = nil
			case v.Fault != nil:
			case t.Columns[j].Unit == "%":
				v.Text += "%"
			case asPercentage:
				v.Text = percent(v.Number)
			}
		}
		t.Columns[j].Kind, t.Columns[j].Unit, t.Columns[j].Optional = data.Text, "", true
	}
	for j, c := range t.Columns[len(schema.Columns):] {
		if near, ok := data.Nearest(c.Name, columns); ok {
			f.faults.Add(t.Place, "the Demand table has a column "+data.Quote(c.Name), data.Suggest(near, columns))
		}
		f.notes = append(f.notes, fmt.Sprintf("The column %s of Demand is not used.", data.Quote(c.Name)))
		for _, row := range t.Rows {
			if v := &row[len(schema.Columns)+j]; v.Fault != nil {
				*v = data.Value{Blank: true, Place: v.Place}
			}
		}
	}
}

// processes reads the Processes table again, now that its columns are known.
func (f *finder) processes(resources *data.Table) *data.Table {
	schema := plainSchema
	if f.equipped {
		schema = equippedSchema
	}
	schema.Columns = slices.Clone(schema.Columns)
	own := &data.Table{Columns: schema.Columns}
	for _, v := range columnValues(resources, resourceColumn) {
		switch j := own.Column(v.Text); {
		case v.Blank || isOneOf(v.Text, (&data.Table{Columns: schema.Columns[len(own.Columns):]}).ColumnNames()):
		case j >= 0:
			f.faults.Add(v.Place, fmt.Sprintf("a column %s in Processes would mean %s, not this resource",
				data.Quote(v.Text), own.Columns[j].Name), "give the resource another name")
		default:
			schema.Columns = append(schema.Columns, data.Column{
				Name: v.Text, Kind: data.Number, Optional: true,
				Note: "What one frame uses of this resource at the step. Empty is 0.",
			})
		}
	}
	t, err := data.Find(f.sheets, schema)
	f.faults.Merge(err)
	return t
}

// columnValues returns the values in one of a table's own columns. The table may be nil.
func columnValues(t *data.Table, column string) (values []data.Value) {
	if t != nil {
		j := ownColumn(t, column)
		for _, row := range t.Rows {
			values = append(values, row[j])
		}
	}
	return values
}
