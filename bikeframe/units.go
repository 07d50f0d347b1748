package bikeframe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// units is what the headers say of the numbers below them. The tables keep the numbers as written,
// so that a change is in its column's unit, and are converted as they are loaded.
type units struct {
	currency, timeUnit string
	measures, impacts  []Measure
	// roles has an entry for each column of Processes.
	roles []role
	// resourceFactors go row by row.
	processFactors  factors
	resourceFactors []factors
	notes           []string
	faults          data.Faults
	// misfits are the headers on a wrong basis. Only reading refuses them, so that the tables of
	// an earlier result still load.
	misfits data.Faults
	// batchMisfits take frames for batches or batches for frames, which is sound with a batch_size of 1.
	batchMisfits data.Faults
}

// factors convert the numbers of the columns with these indices.
type factors map[int]model.Number

func (f factors) multiply(column int, factor model.Number) {
	if earlier, scaled := f[column]; scaled {
		factor = factor.Mul(earlier)
	}
	f[column] = factor
}

// role is what a column of Processes holds, if it is none of the schema's.
type role struct {
	resource string
	// impact marks a measure that is added to the impact of its name.
	measure, impact bool
}

func (u *units) note(format string, values ...any) {
	if text := fmt.Sprintf(format, values...); !slices.Contains(u.notes, text) {
		u.notes = append(u.notes, text)
	}
}

// header is a column of a table.
type header struct {
	table *data.Table
	index int
}

func (h header) name() string   { return h.table.Columns[h.index].Name }
func (h header) stated() string { return h.table.Columns[h.index].Unit }
func (h header) unit() string   { return plainUnit(h.stated()) }

// place returns the header's cell: in the row of the first header, above its column's values.
func (h header) place() data.Place {
	place := h.table.Place
	if len(h.table.Rows) > 0 && place.Column > 0 {
		place.Column = cmp.Or(h.table.Rows[0][h.index].Place.Column, place.Column)
	}
	return place
}

func moneyColumns(processes, resources *data.Table) (list []header) {
	for _, name := range []string{fixedColumn, labourColumn, consumablesColumn} {
		list = append(list, header{processes, ownColumn(processes, name)})
	}
	if resources != nil {
		list = append(list, header{resources, ownColumn(resources, priceColumn)})
	}
	return list
}

// readUnits refuses headers whose units show that the numbers mean something else than the model
// takes them for, unless they convert plainly. resources may be nil.
func readUnits(processes, resources *data.Table) *units {
	u := &units{roles: make([]role, len(processes.Columns)), processFactors: factors{}}
	if resources != nil {
		for range resources.Rows {
			u.resourceFactors = append(u.resourceFactors, factors{})
		}
	}
	u.readCurrency(moneyColumns(processes, resources))
	if resources != nil {
		u.readResourceColumns(resources)
	}
	yearly := hasLifetimes(processes)
	for j, c := range processes.Columns {
		switch h := (header{processes, j}); {
		case c.Further || ownColumn(&data.Table{Columns: equippedSchema.Columns}, c.Name) < 0:
			u.readFurther(h, resources)
			u.readPerFrame(h, u.roles[j].resource != "" || u.roles[j].impact)
		case c.Name == capacityColumn:
			u.scale(h, u.readFrames(h, yearly), "frames for the period planned")
		case c.Name == fixedColumn:
			u.readFixed(h, yearly)
		case c.Name == labourColumn || c.Name == consumablesColumn:
			u.readPerBatch(h)
		case c.Name == timeColumn:
			u.readPerFrame(h, true)
			u.timeUnit = h.unit()
		case c.Name == lifetimeColumn:
			u.convert(h, "years", "a lifetime counts in")
		case c.Name == installedColumn:
			u.readInstalled(h)
		}
	}
	return u
}

// readCurrency settles the unit of cost: the one that all columns have, or else the plain currency.
func (u *units) readCurrency(columns []header) {
	columns = slices.DeleteFunc(columns, func(h header) bool { return h.unit() == "" })
	if len(columns) == 0 {
		return
	}
	first := columns[0].unit()
	u.currency = first
	for _, h := range columns {
		factor, ok := conversion(h.unit(), first)
		if !ok {
			u.faults.Add(h.place(), fmt.Sprintf("%s is in %s, but another cost in %s", h.name(), h.unit(), first),
				"convert all costs and prices to one currency, since they are added up")
			return
		}
		if factor.Cmp(one) != 0 {
			u.currency = baseCurrency(first)
		}
	}
	for _, h := range columns {
		u.convert(h, u.currency, "cost is in")
	}
}

// convert has a column count in another unit, where it states one. The reason ends a sentence
// with that unit.
func (u *units) convert(h header, to, reason string) {
	if h.unit() == "" || to == "" {
		return
	}
	factor, ok := conversion(h.unit(), to)
	if !ok {
		cause := fmt.Sprintf("the column %s is in %s, but %s %s, and the one does not convert to the other",
			data.Quote(h.name()), h.unit(), reason, to)
		u.faults.Add(h.place(), cause, fmt.Sprintf("give the column in %s, and say so in its header", to))
		return
	}
	u.scale(h, factor, to)
}

// scale multiplies a column's numbers, which are then in the given unit.
func (u *units) scale(h header, factor model.Number, to string) {
	if factor.Cmp(one) == 0 {
		return
	}
	if h.table.Name == resourcesName {
		for _, row := range u.resourceFactors {
			row.multiply(h.index, factor)
		}
	} else {
		u.processFactors.multiply(h.index, factor)
	}
	u.note("%s is converted from %s to %s.", h.name(), h.stated(), strings.TrimSpace(to))
}

// readResourceColumns lists the impacts. Where the header of one, or of the price, says what it is
// for, as in "g/kWh", it converts each row to that resource's own unit.
func (u *units) readResourceColumns(t *data.Table) {
	for j, c := range t.Columns {
		if c.Further {
			u.impacts = append(u.impacts, Measure{Name: c.Name, Unit: plainUnit(c.Unit)})
		}
		per := basisOf(c.Unit)
		kind, count := readBasis(per)
		if !c.Further && c.Name != priceColumn || kind == unstated || kind == eachUnit && count.Cmp(one) == 0 {
			continue
		}
		for i, row := range t.Rows {
			r := rowReader{table: t, row: i}
			factor, ok := conversion(r.text(unitColumn), per)
			switch {
			case row[j].Number.Sign() == 0 || ok && factor.Cmp(one) == 0:
			case ok:
				u.resourceFactors[i].multiply(j, factor)
				u.note("%s of %s is converted from one %s to one %s.", c.Name, r.text(resourceColumn), per, r.text(unitColumn))
			default:
				u.faults.Add(row[j].Place, fmt.Sprintf("%s is in %s, but the unit of %s is %s", c.Name, c.Unit,
					r.text(resourceColumn), data.Quote(r.text(unitColumn))),
					fmt.Sprintf("head the column \"%s (%s)\", and give each row for its own unit", c.Name, plainUnit(c.Unit)))
			}
		}
	}
}

// readFurther settles whether a column holds a resource, a measure or both.
func (u *units) readFurther(h header, resources *data.Table) {
	role := &u.roles[h.index]
	impact := indexOfName(u.impacts, h.name())
	role.measure, role.impact = true, impact >= 0
	row := slices.IndexFunc(columnValues(resources, resourceColumn), func(v data.Value) bool {
		return data.Key(v.Text) == data.Key(h.name())
	})
	unit := h.unit()
	if row >= 0 {
		r := rowReader{table: resources, row: row}
		role.resource, unit = r.text(resourceColumn), cmp.Or(r.text(unitColumn), unit)
		u.convert(h, unit, "the resource is in")
		// Water may be both. It then counts once: by its own factor, if it has one.
		role.measure = role.impact && r.at(resources.Column(u.impacts[impact].Name)).Sign() == 0
	}
	if !role.measure {
		return
	}
	if role.impact {
		own := &u.impacts[impact]
		own.Unit = cmp.Or(own.Unit, unit)
		if factor, ok := conversion(cmp.Or(unit, own.Unit), own.Unit); row < 0 {
			u.convert(h, own.Unit, "Resources has it in")
		} else if !ok || factor.Cmp(one) != 0 {
			u.faults.Add(h.place(), fmt.Sprintf("%s is a resource in %s, and an impact in %s", h.name(), unit, own.Unit),
				"give the resource its factor for the impact")
		}
		unit = own.Unit
	}
	u.measures = append(u.measures, Measure{Name: strings.TrimSpace(h.name()), Unit: unit})
}
