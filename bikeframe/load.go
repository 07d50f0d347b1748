package bikeframe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// ownColumn returns the index of a column that is not a further one, or -1.
func ownColumn(t *data.Table, name string) int {
	return slices.IndexFunc(t.Columns, func(c data.Column) bool { return !c.Further && c.Name == name })
}

// open takes the schema's table, if it is there with all that the schema requires. It takes a
// copy, in which reading marks the cells that are of no use.
func (b *builder) open(o *origin, tables []*data.Table, schema data.Schema) bool {
	at := slices.IndexFunc(tables, func(t *data.Table) bool { return data.Key(t.Name) == data.Key(schema.Name) })
	if at < 0 {
		return false
	}
	t := tables[at]
	for _, c := range schema.Columns {
		if !c.Optional && ownColumn(t, c.Name) < 0 {
			b.faults.Add(t.Place, fmt.Sprintf("the %s table has no column %q", schema.Name, c.Name), "add it")
			return false
		}
	}
	if slices.ContainsFunc(t.Rows, func(row []data.Value) bool { return len(row) != len(t.Columns) }) {
		b.faults.Add(t.Place, "a row of the "+schema.Name+" table is longer or shorter than its header",
			"give one value for each column")
		return false
	}
	b.faults.Merge(t.Faults().Err())
	o.table = t.Clone()
	return true
}

// readFactory turns the tables into a factory, with all numbers in the units that it states.
// What a cell means is checked later, as for any factory.
func (b *builder) readFactory(tables []*data.Table) (f Factory) {
	if !b.open(&b.processRows, tables, plainSchema) {
		b.faults.Add(data.Place{}, "there is no Processes table",
			"add one with the columns "+strings.Join((&data.Table{Columns: plainSchema.Columns}).ColumnNames(), ", "))
		return f
	}
	b.open(&b.resourceRows, tables, resourcesSchema)
	u := readUnits(b.processRows.table, b.resourceRows.table)
	b.faults.Merge(u.faults.Err())
	if b.parameters.Reader().Int(batchSizeName, defaults.BatchSize) != 1 {
		b.faults.Merge(u.batchMisfits.Err())
	}
	f.Currency, f.TimeUnit, f.Measures, f.Impacts = u.currency, u.timeUnit, u.measures, u.impacts
	if t := b.resourceRows.table; t != nil {
		for i := range t.Rows {
			f.Resources = append(f.Resources, readResource(rowReader{t, i, u.resourceFactors[i], &b.faults}))
		}
	}
	t := b.processRows.table
	for i := range t.Rows {
		f.Processes = append(f.Processes, readProcess(rowReader{t, i, u.processFactors, &b.faults}, u.roles))
	}
	if b.open(&b.demandRows, tables, demandSchema) {
		for i := range b.demandRows.table.Rows {
			r := rowReader{table: b.demandRows.table, row: i, faults: &b.faults}
			f.Demand = append(f.Demand, Demand{r.text(materialColumn), r.quantity(minimumColumn), r.quantity(todayColumn)})
		}
	}
	return f
}

// rowReader reads the cells of one row.
type rowReader struct {
	table   *data.Table
	row     int
	factors factors
	faults  *data.Faults
}

// cell returns a blank value for a column that the table lacks.
func (r rowReader) cell(column string) *data.Value {
	if j := ownColumn(r.table, column); j >= 0 {
		return &r.table.Rows[r.row][j]
	}
	return &data.Value{Blank: true}
}

func (r rowReader) fail(v *data.Value, cause, mend string) {
	if v.Fault == nil {
		v.Fault = &data.Fault{Place: v.Place, Cause: cause, Mend: mend}
		r.faults.Add(v.Place, cause, mend)
	}
}

func (r rowReader) text(column string) string { return r.cell(column).Text }

// at returns the number in a column, or 0 for an empty or faulty cell.
func (r rowReader) at(j int) model.Number {
	if j < 0 || r.table.Rows[r.row][j].Fault != nil {
		return model.Number{}
	}
	n := r.table.Rows[r.row][j].Number
	if factor, ok := r.factors[j]; ok {
		return n.Mul(factor)
	}
	return n
}

func (r rowReader) filledAt(j int) model.Number {
	if v := &r.table.Rows[r.row][j]; v.Blank {
		r.fail(v, r.table.Columns[j].Name+" is empty", "enter a number, or 0 if there is none")
	}
	return r.at(j)
}

func (r rowReader) number(column string) model.Number { return r.filledAt(ownColumn(r.table, column)) }

func (r rowReader) count(column string) int {
	n := r.at(ownColumn(r.table, column))
	if !n.IsInt() || n.Abs().Cmp(model.Int(mostCount)) > 0 {
		r.fail(r.cell(column), fmt.Sprintf("%s is %v", column, n), "enter a whole number of at most 1,000,000,000")
		return 0
	}
	count, _ := n.Int64()
	return int(count)
}

func (r rowReader) quantity(column string) Quantity {
	v := r.cell(column)
	if v.Blank || v.Fault != nil {
		return Quantity{}
	}
	q, fault := storedQuantity(column, *v)
	if fault != nil {
		r.fail(v, fault.Cause, fault.Mend)
	}
	return q
}

// storedQuantity reads a cell of the Demand table, in which a point is always the decimal mark.
func storedQuantity(name string, v data.Value) (Quantity, *data.Fault) {
	cell := data.Cell{Text: v.Text, Place: v.Place}
	digits, inPercent := strings.CutSuffix(v.Text, "%")
	switch n, err := model.Parse(digits); {
	case err == nil && inPercent:
		return Quantity{Share: n.Div(hundred)}, nil
	case err == nil && !n.IsInt():
		return Quantity{}, noQuantity(name, cell)
	}
	return readQuantity(name, cell)
}

func noQuantity(name string, cell data.Cell) *data.Fault {
	return &data.Fault{
		Place: cell.Place,
		Cause: fmt.Sprintf("%s is %s, which is neither whole frames nor a percentage", name, data.Quote(cell.Text)),
		Mend:  "write frames without separators, as in 1500, or add the percent sign, as in 30%",
	}
}

// readQuantity reads frames or a percentage.
func readQuantity(name string, cell data.Cell) (Quantity, *data.Fault) {
	v := data.Column{Name: name, Kind: data.Number}.Read(cell)
	if isPercentage(cell.Text) && v.Fault == nil {
		return Quantity{Share: v.Number}, nil
	}
	if v.Fault == nil && !v.Number.IsInt() {
		v = data.Column{Name: name, Kind: data.Whole}.Read(cell)
	}
	frames, _ := v.Number.Int64()
	if v.Fault != nil || v.Number.Abs().Cmp(model.Int(mostCount)) > 0 {
		return Quantity{}, noQuantity(name, cell)
	}
	return Quantity{Frames: int(frames)}, nil
}

func isPercentage(text string) bool { return strings.ContainsAny(text, "%％‰") }

func readResource(r rowReader) Resource {
	resource := Resource{
		Name: r.text(resourceColumn), Unit: r.text(unitColumn), Price: r.number(priceColumn),
		Scope: r.count(scopeColumn), Source: r.text(sourceColumn),
	}
	for j, c := range r.table.Columns {
		if c.Further {
			resource.Impacts = append(resource.Impacts, r.at(j))
		}
	}
	return resource
}

func readProcess(r rowReader, roles []role) Process {
	mode := r.mode()
	p := Process{
		Material: r.text(materialColumn), Step: r.count(stepColumn), Procedure: r.text(procedureColumn),
		Equipment: r.text(equipmentColumn), Automatic: mode == automatic, Outsourced: mode == outsourced,
		ScrapRate: r.number(scrapColumn), Capacity: r.number(capacityColumn), FixedCost: r.number(fixedColumn),
		LabourCost: r.number(labourColumn), ConsumablesCost: r.number(consumablesColumn), Time: r.number(timeColumn),
		Installed: r.count(installedColumn), Lifetime: r.at(ownColumn(r.table, lifetimeColumn)),
		Today: isMark(r.text(todayColumn)), Uses: map[string]model.Number{},
	}
	if v := r.cell(lifetimeColumn); !v.Blank && p.Lifetime.Sign() == 0 {
		r.fail(v, "Lifetime is 0",
			"enter the years that a new unit lasts, or leave it empty to charge the fixed cost in full")
	}
	for j, role := range roles {
		if role.resource != "" && r.at(j).Sign() != 0 {
			p.Uses[role.resource] = r.at(j)
		}
		switch {
		case role.measure && role.impact:
			p.Measures = append(p.Measures, r.at(j))
		case role.measure:
			p.Measures = append(p.Measures, r.filledAt(j))
		}
	}
	return p
}

func (r rowReader) mode() string {
	v := r.cell(modeColumn)
	mode := modeOf(v.Text)
	switch {
	case v.Blank:
		r.fail(v, modeColumn+" is empty", "fill it in")
	case mode == "":
		mend := "write manual, automatic or outsourced"
		words := slices.Concat(modeWords[manual], modeWords[automatic], modeWords[outsourced])
		if near, ok := data.Nearest(v.Text, words); ok {
			mend = data.Suggest(modeOf(near), modes)
		}
		r.fail(v, fmt.Sprintf("%q is not a mode", v.Text), mend)
	}
	return mode
}

// noMarks are the ways of writing "no" in the column Today.
var noMarks = []string{"", "no", "n", "nein", "false", "falsch", "-", "☐", "n/a", "none", "0%"}

func isMark(text string) bool {
	if n, err := model.Parse(strings.Replace(text, ",", ".", 1)); err == nil {
		return n.Sign() != 0
	}
	return !slices.ContainsFunc(noMarks, func(no string) bool { return data.Key(no) == data.Key(text) })
}
