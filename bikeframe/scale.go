package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/bikeframe/internal/search"
	"github.com/ecofront/ecofront/engine/model"
)

// The search adds and doubles whole numbers freely, so they stay well short of 64 bits.
var (
	mostFrames = model.Int(1 << 50)
	mostSum    = model.Int(1 << 59)
)

// scaled returns the problem in whole numbers with the given objectives and further rows, and false
// if the search cannot take it.
func (p *Problem) scaled(costs [][]int64, rows []model.Row) (*search.Factory, bool) {
	sums, limits, ok := p.sums(costs, rows)
	var parts []model.Number // of a frame
	for _, way := range p.processes {
		parts = append(parts, way.yield())
	}
	for _, m := range p.materials {
		parts = append(parts, p.least(m))
	}
	scale := model.CommonDenominator(parts...)
	if !ok || !scale.Rat().Num().IsUint64() {
		return nil, false
	}
	f := &search.Factory{
		Processes: len(p.processes), Demand: int64(p.options.Frames), BatchSize: int64(p.options.BatchSize),
		MixStep: p.mixStep, Undivided: p.options.Undivided,
		Scale: scaledPart(one, scale), Objectives: len(costs), Limits: limits,
	}
	for _, m := range p.materials {
		least := p.least(m)
		line := search.Line{Steps: make([][]search.Process, len(m.steps))}
		line.Fraction = scaledPart(least.Sub(least.Floor()), scale)
		line.Least, _ = least.Floor().Int64()
		for s, ways := range m.steps {
			for _, way := range ways {
				process, ok := p.scaledProcess(way, scale, sums)
				if !ok {
					return nil, false
				}
				line.Steps[s] = append(line.Steps[s], process)
			}
		}
		f.Lines = append(f.Lines, line)
	}
	return f, true
}

func (p *Problem) scaledProcess(way *process, scale model.Number, sums [][]int64) (search.Process, bool) {
	capacity := way.Capacity.Rat()
	if most := p.most(way.frames()); way.Capacity.Cmp(most) > 0 {
		capacity = most.Rat() // any greater capacity comes to the same
	}
	if !capacity.Num().IsUint64() || !capacity.Denom().IsUint64() {
		return search.Process{}, false
	}
	process := search.Process{
		Index: way.index, Required: way.required, Installed: int64(way.Installed),
		Yield:    scaledPart(way.yield(), scale),
		Capacity: capacity.Num().Uint64(), CapacityScale: capacity.Denom().Uint64(),
	}
	process.Most.Batches, _ = p.most(way.batches()).Int64()
	process.Most.Units, _ = p.most(way.units()).Int64()
	if !way.ruledOut() {
		process.Most.Frames, _ = p.most(way.frames()).Int64()
	}
	for _, sum := range sums {
		process.PerFrame = append(process.PerFrame, sum[way.frames()])
		process.PerBatch = append(process.PerBatch, sum[way.batches()])
		process.PerUnit = append(process.PerUnit, sum[way.units()])
	}
	return process, true
}

// scaledPart returns a part of one times a multiple of its denominator.
func scaledPart(part, scale model.Number) uint64 { return part.Mul(scale).Rat().Num().Uint64() }

func (p *Problem) most(variable int) model.Number { return p.model.Variables[variable].Upper }

// sums returns the coefficients of the objectives and of the limited sums, with the limits. A limit
// that no plan can exceed is left out, since counting towards it would only tell equal plans apart.
func (p *Problem) sums(costs [][]int64, rows []model.Row) (sums [][]int64, limits []int64, ok bool) {
	for j := range p.model.Variables {
		if p.most(j).Cmp(mostFrames) > 0 {
			return nil, nil, false
		}
	}
	for _, row := range costs {
		if _, ok := p.greatest(row); !ok {
			return nil, nil, false
		}
	}
	machines := make([]int64, len(p.model.Variables))
	for _, way := range p.processes {
		if way.Automatic {
			machines[way.units()] = 1
		}
	}
	limit := int64(p.options.Machines)
	if most, ok := p.greatest(machines); p.options.AnyMachines || ok && most <= limit {
		clear(machines)
		limit = 0
	}
	sums, limits = append(append(sums, costs...), machines), []int64{limit}
	if most := p.options.MaxInvestment; most != nil {
		rows = append(slices.Clip(rows), atMost(*most, p.investmentTerms(), "", ""))
	}
	for _, row := range rows {
		sum, allowed, whole := p.scaledRow(row)
		most, fits := p.greatest(sum)
		if !whole || !fits || row.Lower.Sign() > 0 {
			return nil, nil, false
		}
		if allowed.Cmp(model.Int(most)) < 0 {
			limit, _ := greater(allowed, one.Neg()).Int64()
			sums, limits = append(sums, sum), append(limits, limit)
		}
	}
	return sums, limits, true
}

// scaledRow returns the coefficients and the upper bound of a row in whole numbers, if they fit.
func (p *Problem) scaledRow(row model.Row) (coefficients []int64, allowed model.Number, ok bool) {
	exact := make([]model.Number, len(p.model.Variables))
	for _, term := range row.Terms {
		if term.Variable >= len(exact) {
			return nil, allowed, false
		}
		exact[term.Variable] = exact[term.Variable].Add(term.Coefficient)
	}
	scale := model.CommonDenominator(exact...)
	coefficients = make([]int64, len(exact))
	for j, c := range exact {
		coefficients[j], ok = c.Mul(scale).Int64()
		if !ok {
			break
		}
	}
	return coefficients, row.Upper.Mul(scale).Floor(), ok
}

// greatest returns the value of a sum with every variable at its bound. It returns false if a
// coefficient is negative or not that of a process, or if the value is too great.
func (p *Problem) greatest(coefficients []int64) (int64, bool) {
	if len(coefficients) != len(p.model.Variables) {
		return 0, false
	}
	var sum model.Number
	for j, c := range coefficients {
		if c < 0 || c > 0 && j >= variablesPerProcess*len(p.processes) {
			return 0, false
		}
		sum = sum.Add(model.Int(c).Mul(p.most(j)))
	}
	value, _ := sum.Int64()
	return value, sum.Cmp(mostSum) <= 0
}
