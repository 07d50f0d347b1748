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
	if err != nil {
		return nil, nil, layoutFaults(sheets, err)
	}
	if processes == nil {
		return nil, nil, nil
	}
	f := finder{sheets: sheets, rest: data.Without(sheets, processes)}
	f.settleEquipment(processes)
	resources := f.resources(processes)
	if f.equipped || resources != nil {
		processes = f.processes(resources)
	}
	if processes == nil {
		return nil, nil, f.faults.Err()
	}
	demand := f.demand(processes)
	if err := f.faults.Err(); err != nil {
		return nil, nil, err
	}
	readDashes(processes)
	readScopes(resources)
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

func isDash(v data.Value) bool { return !v.Blank && data.Key(v.Text) == data.Key("-") }

// readDashes takes a dash for an empty cell, in the columns of numbers that may have those.
func readDashes(t *data.Table) {
	for _, row := range t.Rows {
		for j, v := range row {
			if c := t.Columns[j]; c.Optional && c.Kind == data.Number && isDash(v) {
				row[j] = data.Value{Blank: true, Place: v.Place}
			}
		}
	}
}

// readScopes takes "Scope 2" for 2. The table may be nil.
func readScopes(t *data.Table) {
	for i, v := range columnValues(t, scopeColumn) {
		if text, spelt := strings.CutPrefix(data.Key(v.Text), "scope"); spelt && text != "" {
			j := ownColumn(t, scopeColumn)
			t.Rows[i][j] = t.Columns[j].Read(data.Cell{Text: text, Place: v.Place})
		}
	}
}

// layoutFaults returns why the Processes table cannot be read, if possible without the faults of
// its further columns: those may be resources, whose cells may be empty.
func layoutFaults(sheets []data.Sheet, all error) error {
	schema := plainSchema
	schema.Further = false
	_, own := data.Find(sheets, schema)
	return cmp.Or(own, all)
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

// headers returns the texts from a table's first header on, as far as they may be its own: up to
// a second Material, with which another table begins.
func headers(sheets []data.Sheet, t *data.Table) (texts []string) {
	for _, sheet := range sheets {
		rows, _ := sheet.Size()
		for r := range rows {
			for c := range sheet.RowLength(r) {
				cell := sheet.At(r, c)
				if texts != nil || cell.Place == t.Place {
					texts = append(texts, cell.Text)
				}
			}
			if texts != nil {
				return upToSecondMaterial(texts, t)
			}
		}
	}
	return nil
}

func upToSecondMaterial(texts []string, t *data.Table) []string {
	material, seen := ownColumn(t, materialColumn), false
	for i, text := range texts {
		if t.Column(text) != material {
			continue
		}
		if seen && slices.Contains(texts[:i], "") {
			return texts[:i]
		}
		seen = true
	}
	return texts
}

// settleEquipment decides whether the table has an Equipment column. One of numbers is a measure.
func (f *finder) settleEquipment(plain *data.Table) {
	equipped := &data.Table{Columns: equippedSchema.Columns}
	written := headers(f.sheets, plain)
	headerOf := func(column string, among []string) string {
		j := ownColumn(equipped, column)
		if i := slices.IndexFunc(among, func(text string) bool { return equipped.Column(text) == j }); i >= 0 {
			return among[i]
		}
		return ""
	}
	if name := headerOf(equipmentColumn, plain.ColumnNames()); name != "" {
		f.notes = append(f.notes, name+" holds numbers, so it is an objective of its own and names no equipment.")
	} else {
		f.equipped = headerOf(equipmentColumn, written) != ""
	}
	for _, column := range []string{todayColumn, installedColumn, lifetimeColumn} {
		if name := headerOf(column, written); name != "" && !f.equipped {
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
		f.rest = data.Without(f.rest, t)
	}
	return t
}

func (f *finder) resources(processes *data.Table) *data.Table {
	schema := resourcesSchema
	schema.Mentioned = func(name string) bool { return processes.Column(name) >= 0 }
	t, err := data.Find(f.rest, schema)
	return f.companion(t, err, resourcesName)
}

// processes reads the Processes table again, now that its columns are known. This is the
// reading that counts in the ledger.
func (f *finder) processes(resources *data.Table) *data.Table {
	schema := plainSchema
	if f.equipped {
		schema = equippedSchema
	}
	schema.Columns = slices.Clone(schema.Columns)
	own := &data.Table{Columns: schema.Columns}
	listed := map[string]bool{"": true}
	for _, v := range columnValues(resources, resourceColumn) {
		again := listed[data.Key(v.Text)]
		listed[data.Key(v.Text)] = true
		switch j := own.Column(v.Text); {
		case again: // Load names the fault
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
