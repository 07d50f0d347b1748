package bikeframe

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine/model"
)

// Uncertain returns the costs, times, amounts, prices and impacts.
func (p *Problem) Uncertain(tables []*data.Table) (cells []kind.Cells) {
	certain := []string{stepColumn, installedColumn, scrapColumn, capacityColumn, lifetimeColumn, scopeColumn}
	for _, t := range tables {
		for j, c := range t.Columns {
			if c.Kind == data.Text || !c.Further && slices.Contains(certain, c.Name) {
				continue
			}
			name := c.Name
			if t.Name == resourcesName {
				name += " of resources"
			} else if indexOfName(p.resources, name) >= 0 {
				name = "Use of " + name
			}
			cells = append(cells, kind.Cells{Name: name, Table: t, Column: j})
		}
	}
	return cells
}

// sheet has the numbers of a factory as floats, in the units that its problem has them in.
type sheet struct {
	frames, machines, batchSize, interest, maxInvestment float64
	// ways and resources are in the order of the problem's.
	ways      []wayNumbers
	resources []resourceNumbers
}

type wayNumbers struct {
	scrap, capacity, fixed, labour, consumables, time, lifetime float64
	amounts, direct                                             []float64
}

type resourceNumbers struct {
	price   float64
	impacts []float64
}

func floats(numbers []model.Number) []float64 {
	list := make([]float64, len(numbers))
	for i, n := range numbers {
		list[i] = n.Float64()
	}
	return list
}

func (p *Problem) newSheet() *sheet {
	o, none := p.options, model.Inf(1).Float64()
	s := &sheet{
		frames: float64(o.Frames), machines: float64(o.Machines), batchSize: float64(o.BatchSize),
		interest: o.Interest.Float64(), maxInvestment: none,
	}
	if o.AnyMachines {
		s.machines = none
	}
	if o.MaxInvestment != nil {
		s.maxInvestment = o.MaxInvestment.Float64()
	}
	for _, way := range p.processes {
		s.ways = append(s.ways, wayNumbers{
			way.ScrapRate.Float64(), way.Capacity.Float64(), way.FixedCost.Float64(), way.LabourCost.Float64(),
			way.ConsumablesCost.Float64(), way.Time.Float64(), way.Lifetime.Float64(), floats(way.amounts), floats(way.direct),
		})
	}
	for _, r := range p.resources {
		s.resources = append(s.resources, resourceNumbers{r.Price.Float64(), floats(r.Impacts)})
	}
	return s
}

// slot is a place on a sheet that a figure goes into, converted by a factor.
type slot struct {
	figure int
	into   *float64
	factor float64
}

// bounds are the values that a number may take. An open end is not among them.
type bounds struct {
	least, most     model.Number
	openLow, openUp bool
	// whole says that a drawn value is rounded.
	whole bool
}

var (
	anyNumber   = bounds{least: model.Inf(-1), most: model.Inf(1)}
	notNegative = bounds{most: model.Inf(1)}
	belowOne    = bounds{most: one, openUp: true}
	aCount      = bounds{least: one, most: model.Int(mostCount), whole: true}
)

// check refuses a figure whose range leaves the bounds.
func (b bounds) check(f kind.Figure, factor model.Number, faults *data.Faults) {
	text := func(n model.Number) string {
		if b.openUp {
			return percent(n)
		}
		return n.String()
	}
	refuse := func(reached model.Number, rule string, bound model.Number) {
		mend := "narrow the range"
		if f.Table != nil {
			mend += ", or leave that row out with where"
		}
		f.Refuse(faults, fmt.Sprintf("%s could be drawn as %s, but must be %s %s", f.Name, text(reached), rule,
			text(bound.Div(factor))), mend)
	}
	if half := model.Float(0.5); b.whole {
		f.Low, f.High = f.Low.Add(half).Floor(), f.High.Add(half).Floor()
	}
	low, high := f.Low.Mul(factor).Cmp(b.least), f.High.Mul(factor).Cmp(b.most)
	switch {
	case b.openLow && low <= 0:
		refuse(f.Low, "above", b.least)
	case low < 0:
		refuse(f.Low, "at least", b.least)
	case b.openUp && high >= 0:
		refuse(f.High, "below", b.most)
	case high > 0:
		refuse(f.High, "at most", b.most)
	}
}

// binder finds where the figures go on a sheet.
type binder struct {
	*Problem
	sheet *sheet
	units *units
	// byRow has the index of each row's process.
	byRow map[int]int
}

// bind returns a sheet with the places of the figures on it, and refuses those that cannot vary as asked.
func (p *Problem) bind(holding kind.Holding) (*sheet, []slot, error) {
	b := binder{Problem: p, sheet: p.newSheet(), byRow: map[int]int{}}
	tables := map[string]*data.Table{}
	for _, t := range holding.Tables {
		tables[data.Key(t.Name)] = t
	}
	processes := tables[data.Key(processesName)]
	if processes != nil {
		b.units = readUnits(processes, tables[data.Key(resourcesName)])
	}
	for _, way := range p.processes {
		b.byRow[way.row] = way.index
	}
	var slots []slot
	var faults data.Faults
	for n, f := range holding.Figures {
		var into []*float64
		var converted factors
		valid := anyNumber
		switch {
		case f.Table == nil:
			into, valid = b.parameter(f.Name)
		case f.Table == processes:
			into, valid = b.processCell(f)
			converted = b.units.processFactors
		case data.Key(f.Table.Name) == data.Key(resourcesName):
			into, converted = b.resourceCell(f), b.units.resourceFactors[f.Row]
		}
		factor, scaled := converted[f.Column]
		if !scaled {
			factor = one
		}
		if into == nil {
			f.Refuse(&faults, f.Name+" cannot be drawn from a range", "compare its values in cases or a sweep instead")
		}
		valid.check(f, factor, &faults)
		for _, place := range into {
			slots = append(slots, slot{n, place, factor.Float64()})
		}
	}
	return b.sheet, slots, faults.Err()
}

func (b binder) parameter(name string) ([]*float64, bounds) {
	switch s := b.sheet; name {
	case framesName:
		return []*float64{&s.frames}, aCount
	case batchSizeName:
		return []*float64{&s.batchSize}, aCount
	case interestName:
		return []*float64{&s.interest}, belowOne
	case maxInvestmentName:
		return []*float64{&s.maxInvestment}, notNegative
	}
	return nil, anyNumber
}

func (b binder) processCell(f kind.Figure) (into []*float64, _ bounds) {
	w, roles := &b.sheet.ways[b.byRow[f.Row]], b.units.roles
	if name := roles[f.Column].resource; name != "" {
		into = append(into, &w.amounts[indexOfName(b.resources, name)])
	}
	if roles[f.Column].measure {
		earlier := slices.DeleteFunc(slices.Clone(roles[:f.Column]), func(r role) bool { return !r.measure })
		into = append(into, &w.direct[len(earlier)])
	}
	if into != nil {
		return into, anyNumber
	}
	switch f.Table.Columns[f.Column].Name {
	case scrapColumn:
		return []*float64{&w.scrap}, belowOne
	case capacityColumn:
		return []*float64{&w.capacity}, bounds{most: model.Inf(1), openLow: true}
	case lifetimeColumn:
		return []*float64{&w.lifetime}, bounds{most: model.Int(mostYears), openLow: true}
	case fixedColumn:
		return []*float64{&w.fixed}, notNegative
	case labourColumn:
		return []*float64{&w.labour}, notNegative
	case consumablesColumn:
		return []*float64{&w.consumables}, notNegative
	case timeColumn:
		return []*float64{&w.time}, notNegative
	}
	return nil, anyNumber
}

func (b binder) resourceCell(f kind.Figure) []*float64 {
	r, columns := &b.sheet.resources[f.Row], f.Table.Columns
	switch {
	case columns[f.Column].Further:
		earlier := slices.DeleteFunc(slices.Clone(columns[:f.Column]), func(c data.Column) bool { return !c.Further })
		return []*float64{&r.impacts[indexOfName(b.measures, b.units.impacts[len(earlier)].Name)]}
	case columns[f.Column].Name == priceColumn:
		return []*float64{&r.price}
	}
	return nil
}
