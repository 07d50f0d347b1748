package bikeframe

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// builder checks a factory and its options and makes their problem. For values that were read
// from tables and settings it knows where each stood.
type builder struct {
	*Problem
	faults                                data.Faults
	processRows, resourceRows, demandRows origin
	parameters                            data.Settings
}

func newBuilder() *builder {
	return &builder{
		Problem:      &Problem{},
		processRows:  origin{name: processesName},
		resourceRows: origin{name: resourcesName},
		demandRows:   origin{name: demandName},
	}
}

// origin is the table, if any, that one of the factory's lists was read from.
type origin struct {
	name  string
	table *data.Table
}

func (o origin) place() data.Place {
	if o.table == nil {
		return data.Place{Sheet: o.name}
	}
	return o.table.Place
}

// header returns the place of a further column's header.
func (o origin) header(name string) data.Place {
	if o.table == nil {
		return o.place()
	}
	j := slices.IndexFunc(o.table.Columns, func(c data.Column) bool { return c.Further && c.Name == name })
	if j < 0 {
		return o.place()
	}
	return header{o.table, j}.place()
}

// cell returns the value in one of the table's own columns. It has a place even if there is no such column.
func (o origin) cell(row int, column string) data.Value {
	if o.table == nil {
		return data.Value{Place: data.Place{Sheet: o.name, Row: row + 1}}
	}
	if j := ownColumn(o.table, column); j >= 0 {
		return o.table.Rows[row][j]
	}
	return data.Value{Blank: true, Place: o.table.Rows[row][0].Place}
}

// rowCheck checks the values of one row.
type rowCheck struct {
	origin
	row    int
	faults *data.Faults
}

// require reports whether a value can be used. It records a fault where the value is not sound,
// unless its cell could not be read, which is a fault already.
func (c rowCheck) require(sound bool, column, cause, mend string) bool {
	v := c.cell(c.row, column)
	if v.Fault == nil && !sound {
		c.faults.Add(v.Place, cause, mend)
	}
	return v.Fault == nil && sound
}

func (c rowCheck) filled(column, text string) bool {
	return c.require(text != "", column, column+" is empty", "fill it in")
}

func (c rowCheck) finite(column string, n model.Number) bool {
	return c.require(!n.IsInf(), column, column+" is infinite", "enter a number")
}

func (c rowCheck) notNegative(column string, n model.Number) bool {
	return c.finite(column, n) &&
		c.require(n.Sign() >= 0, column, fmt.Sprintf("%s is negative (%v)", column, n), "enter 0 or more")
}

func (b *builder) build(f Factory, options Options) (*Problem, error) {
	b.currency, b.timeUnit = f.Currency, f.TimeUnit
	b.addMeasures(f)
	b.addResources(f)
	whole := b.addProcesses(f)
	demandKnown := b.setOptions(options, whole)
	if whole && demandKnown {
		b.addDemand(f.Demand)
	}
	if err := b.faults.Err(); err != nil {
		return nil, err
	}
	for _, way := range b.processes {
		b.price(way)
	}
	b.objectives = b.buildObjectives()
	b.giveTopics()
	b.model = b.buildModel()
	return b.Problem, nil
}

// addProcesses reports whether the chains of steps are whole, so that names can be looked up in them.
func (b *builder) addProcesses(f Factory) bool {
	if len(f.Processes) == 0 {
		if len(b.faults) == 0 {
			b.faults.Add(b.processRows.place(), "the Processes table has no rows", "add a row for each step of each material")
		}
		return false
	}
	chains := drafts{rows: b.processRows, faults: &b.faults}
	for row, given := range f.Processes {
		way := &process{Process: given, row: row, chosen: noVariable}
		check := rowCheck{b.processRows, row, &b.faults}
		b.equipped = b.equipped || way.Equipment != ""
		b.yearly = b.yearly || way.Lifetime.Sign() > 0
		placeable := way.checkPosition(check)
		if b.checkMeasures(way, len(f.Measures), check) {
			way.checkNumbers(check)
		}
		b.setAmounts(way, check)
		if placeable {
			chains.add(way)
		} else {
			chains.doubts = append(chains.doubts, doubt{data.Key(way.Material), way.Step})
		}
	}
	return chains.link(b.Problem)
}

// mostSteps keeps a mistyped step number from passing for a very long chain.
const mostSteps = 1000

// checkPosition reports whether the process can be placed in a chain. It sets a faulty Step to 0.
func (p *process) checkPosition(c rowCheck) bool {
	named := c.filled(materialColumn, p.Material)
	numbered := c.require(p.Step >= 1 && p.Step <= mostSteps, stepColumn, fmt.Sprintf("%d is not a step number", p.Step),
		fmt.Sprintf("number each material's steps 1, 2, 3 and so on, up to %d", mostSteps))
	if !numbered {
		p.Step = 0
	}
	c.filled(procedureColumn, p.Procedure)
	hasMode := c.require(!p.Automatic || !p.Outsourced, modeColumn, "the process is both automatic and outsourced",
		"choose one")
	return named && numbered && hasMode
}

// mostYears bounds a lifetime, which catches a calendar year or a number of hours.
const mostYears = 200

func (p *process) checkNumbers(c rowCheck) {
	if c.notNegative(scrapColumn, p.ScrapRate) {
		p.roughYield = p.yield().Float64()
		c.require(p.yield().Sign() > 0, scrapColumn,
			fmt.Sprintf("a scrap rate of %v %% leaves no good frame", p.ScrapRate.Mul(hundred)),
			"enter less than 100 %, as in 0.05 or 5%")
	}
	if c.finite(capacityColumn, p.Capacity) {
		c.require(p.Capacity.Sign() > 0, capacityColumn, fmt.Sprintf("Capacity is %v", p.Capacity),
			"enter how many frames one worker or machine handles; to rule a process out, use the parameter forbid")
	}
	c.notNegative(fixedColumn, p.FixedCost)
	c.notNegative(labourColumn, p.LabourCost)
	c.notNegative(consumablesColumn, p.ConsumablesCost)
	c.notNegative(timeColumn, p.Time)
	c.notNegative(installedColumn, model.Int(int64(p.Installed)))
	if c.notNegative(lifetimeColumn, p.Lifetime) {
		c.require(p.Lifetime.Cmp(model.Int(mostYears)) <= 0, lifetimeColumn, fmt.Sprintf("Lifetime is %v years", p.Lifetime),
			fmt.Sprintf("enter for how many years a new unit lasts, up to %d", mostYears))
	}
}

// checkMeasures reports whether the process has a value for each of the factory's measures.
func (b *builder) checkMeasures(way *process, count int, c rowCheck) bool {
	if !c.require(len(way.Measures) == count, materialColumn,
		fmt.Sprintf("the process has %d measures, but the factory %d", len(way.Measures), count),
		"give one value for each measure") {
		return len(way.Measures) == count
	}
	way.direct = make([]model.Number, len(b.measures))
	for i, n := range way.Measures {
		way.direct[i] = n
		c.finite(b.measures[i].Name, n)
	}
	return true
}

func (b *builder) setAmounts(way *process, c rowCheck) {
	way.amounts = make([]model.Number, len(b.resources))
	for _, name := range slices.Sorted(maps.Keys(way.Uses)) {
		r := indexOfName(b.resources, name)
		if r < 0 {
			c.require(false, materialColumn, "there is no resource "+data.Quote(name), data.Suggest(name, namesOf(b.resources)))
		} else if c.finite(name, way.Uses[name]) {
			way.amounts[r] = way.amounts[r].Add(way.Uses[name])
		}
	}
}

type named interface{ title() string }

func (m Measure) title() string   { return m.Name }
func (r Resource) title() string  { return r.Name }
func (m *material) title() string { return m.name }

func namesOf[T named](list []T) []string {
	names := make([]string, len(list))
	for i, item := range list {
		names[i] = item.title()
	}
	return names
}

func indexOfName[T named](list []T, name string) int {
	key := data.Key(name)
	return slices.IndexFunc(list, func(item T) bool { return data.Key(item.title()) == key })
}
