package bikeframe

// This is Carry in floats, for thousands of draws, together with the objectives of buildObjectives.

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine/model"
)

// noise is more than the relative rounding error of a few operations.
const noise = 1e-13

// roundUp takes a quotient that is whole but for rounding as whole.
func roundUp(x float64) float64 { return math.Ceil(x * (1 - noise)) }

// heldPlan is a plan with all that does not follow the figures.
type heldPlan struct {
	materials []heldMaterial
	// broken names something required that the plan lacks, or something forbidden that it has.
	broken string
}

type heldMaterial struct {
	share, least float64
	// rule names the minimum.
	rule string
	// The minimum is so many frames and such a share of the demand.
	minimumFrames, minimumShare float64
	// steps run from the last to the first.
	steps [][]heldWay
}

type heldWay struct {
	index             int
	automatic         bool
	frames, installed float64
	// spareFrames and spareBatches are those beyond the need. So are the units, unless they are
	// machines: then they are all that were bought.
	spareFrames, spareBatches, units float64
}

func (p *Problem) holdPlan(s, today model.Solution, given *sheet) heldPlan {
	values, held := p.plan(s), heldPlan{}
	for i, share := range p.shares(values, today) {
		m := p.materials[i]
		h := heldMaterial{
			share: share.Float64(), minimumFrames: float64(m.stated.Frames), minimumShare: m.stated.Share.Float64(),
			rule: m.name + " delivers its minimum",
		}
		if m.mustDeliver() && share.Sign() > 0 {
			h.least = 1
		}
		need := max(h.share*given.frames, h.least)
		for _, ways := range slices.Backward(m.steps) {
			if p.options.Undivided && len(values.used(ways)) > 1 {
				held.broken = "each step is done in one way"
			}
			step := holdStep(values, ways)
			growth := need / given.output(step)
			for n := range step {
				w := &step[n]
				if w.frames > 0 {
					w.spareFrames = w.frames - roundUp(w.frames*growth)
				}
				w.spareBatches -= roundUp(w.frames / given.batchSize)
				if !w.automatic {
					w.units -= given.newUnits(w, w.frames)
				}
			}
			h.steps, need = append(h.steps, step), values.intake(ways).Float64()
		}
		if broken := kind.Broken(m.fixedRows(), s); broken != nil {
			held.broken = broken[0]
		}
		held.materials = append(held.materials, h)
	}
	return held
}

// holdStep returns the ways of which the plan has anything, with all their batches and units as spare.
func holdStep(values plan, ways []*process) (step []heldWay) {
	for _, way := range ways {
		w := heldWay{
			index: way.index, automatic: way.Automatic, frames: values[way.frames()].Float64(),
			installed:    float64(way.Installed),
			spareBatches: values[way.batches()].Float64(), units: values[way.units()].Float64(),
		}
		if w.frames+w.spareBatches+w.units > 0 {
			step = append(step, w)
		}
	}
	return step
}

// output returns the good frames of a step's ways, if they took the frames that they were held with.
func (s *sheet) output(step []heldWay) (frames float64) {
	for n := range step {
		frames += step[n].frames * (1 - s.ways[step[n].index].scrap)
	}
	return frames
}

func (s *sheet) newUnits(w *heldWay, frames float64) float64 {
	return max(0, roundUp(frames/s.ways[w.index].capacity)-w.installed)
}

// rate is what a frame, a batch and a new unit add to a quantity.
type rate struct{ frame, batch, unit float64 }

// valuer values held plans on a sheet of its own.
type valuer struct {
	problem *Problem
	*sheet
	slots []slot
	plans []heldPlan
	// quantities give the rate of each objective at a process, and rates has them for all processes.
	quantities []func(way int) rate
	rates      []rate
	costs      []rate
	cent       float64
	// owned has the units of today's plan, or is nil.
	owned []float64
}

// Hold prepares to value plans. Every number of Processes and Resources but the installed units can
// vary, and the parameters frames, batch_size, interest and max_investment.
func (p *Problem) Hold(holding kind.Holding) (func() kind.Valuer, error) {
	given, _, err := p.bind(holding)
	if err != nil {
		return nil, err
	}
	today, _ := p.Today()
	plans := make([]heldPlan, len(holding.Solutions))
	for n, s := range holding.Solutions {
		plans[n] = p.holdPlan(s, today, given)
	}
	return func() kind.Valuer {
		v := &valuer{
			problem: p, plans: plans, cent: 0.01 / moneyScale(p.currency).Float64(),
			rates: make([]rate, len(p.processes)*len(holding.Objectives)), costs: make([]rate, len(p.processes)),
		}
		v.sheet, v.slots, _ = p.bind(holding)
		for _, name := range holding.Objectives {
			v.quantities = append(v.quantities, v.quantity(name))
		}
		if holding.HasToday {
			v.owned = make([]float64, len(p.processes))
		}
		return v.value
	}, nil
}

// quantity looks a name up in the order of buildObjectives. It returns nil for scrap, which has no rate.
func (v *valuer) quantity(name string) func(way int) rate {
	s := v.sheet
	switch measure := indexOfName(v.problem.measures, name); {
	case name == costName:
		return func(way int) rate { return v.costs[way] }
	case name == timeName && v.problem.options.TimePerBatch:
		return func(way int) rate { return rate{batch: s.ways[way].time * s.batchSize} }
	case name == timeName:
		return func(way int) rate { return rate{frame: s.ways[way].time} }
	case name == scrapName:
		return nil
	case measure >= 0:
		return func(way int) rate {
			sum := s.ways[way].direct[measure]
			for r, amount := range s.ways[way].amounts {
				sum += amount * s.resources[r].impacts[measure]
			}
			return rate{frame: sum}
		}
	case data.Key(name) == investmentName:
		return func(way int) rate { return rate{unit: s.ways[way].fixed} }
	}
	resource := indexOfName(v.problem.resources, name)
	return func(way int) rate { return rate{frame: s.ways[way].amounts[resource]} }
}

func (v *valuer) cost(w *wayNumbers) rate {
	r := rate{batch: w.labour + w.consumables, unit: w.fixed}
	for i, amount := range w.amounts {
		r.frame += amount * v.resources[i].price
	}
	if w.lifetime > 0 {
		annuity := w.fixed / w.lifetime
		if repaid := -math.Expm1(-w.lifetime * math.Log1p(v.interest)); repaid > 0 {
			annuity = w.fixed * v.interest / repaid
		}
		r.unit = math.Floor(annuity/v.cent*(1+noise)+0.5) * v.cent
	}
	return r
}

func (v *valuer) value(figures []float64, outcomes []kind.Outcome) {
	for _, e := range v.slots {
		*e.into = figures[e.figure] * e.factor
	}
	v.frames, v.batchSize = math.Round(v.frames), math.Round(v.batchSize)
	for way := range v.ways {
		v.costs[way] = v.cost(&v.ways[way])
		for i, quantity := range v.quantities {
			if quantity != nil {
				v.rates[way*len(v.quantities)+i] = quantity(way)
			}
		}
	}
	todayRunning := 0.0
	for n := range slices.Backward(v.plans) {
		isToday := v.owned != nil && n == len(v.plans)-1
		t := tally{Outcome: kind.Outcome{Values: outcomes[n].Values, Broken: v.plans[n].broken}, isToday: isToday}
		clear(t.Values)
		for m := range v.plans[n].materials {
			v.produce(&v.plans[n].materials[m], &t)
		}
		for i, quantity := range v.quantities {
			if quantity == nil {
				t.Values[i] = t.started - v.frames
			}
		}
		if isToday {
			todayRunning = t.running
		}
		if t.machines > v.machines {
			t.Broken = "the most machines allowed"
		} else if t.fixed*(1-noise) > v.maxInvestment {
			t.Broken = "the most investment allowed"
		}
		t.Saving = todayRunning - t.running
		outcomes[n] = t.Outcome
	}
}

// tally adds up a plan.
type tally struct {
	kind.Outcome
	isToday                           bool
	started, running, fixed, machines float64
}

// produce works out a material's frames from its last step back.
func (v *valuer) produce(m *heldMaterial, t *tally) {
	need, delivered := max(m.share*v.frames, m.least), 0.0
	for s, step := range m.steps {
		growth := need / v.output(step)
		need = 0
		for n := range step {
			w, frames := &step[n], 0.0
			if w.frames > 0 {
				frames = roundUp(w.frames*growth) + w.spareFrames
			}
			v.charge(w, frames, t)
			need += frames
			if s == 0 {
				delivered += frames * (1 - v.ways[w.index].scrap)
			}
		}
	}
	t.started += need
	if delivered < (m.minimumFrames+m.minimumShare*v.frames)*(1-noise) {
		t.Broken = m.rule
	}
}

func (v *valuer) charge(w *heldWay, frames float64, t *tally) {
	batches, units := roundUp(frames/v.batchSize)+w.spareBatches, v.newUnits(w, frames)
	if w.automatic {
		if units > w.units {
			t.Short = v.problem.processes[w.index].label
		}
		units = max(units, w.units)
		t.machines += units
	} else {
		units += w.units
	}
	for i, r := range v.rates[w.index*len(t.Values):][:len(t.Values)] {
		t.Values[i] += frames*r.frame + batches*r.batch + units*r.unit
	}
	cost, fixed := &v.costs[w.index], v.ways[w.index].fixed
	t.running += frames*cost.frame + batches*cost.batch
	t.fixed += units * fixed
	if t.isToday {
		v.owned[w.index] = units
	} else if v.owned != nil {
		t.Investment += max(0, units-v.owned[w.index]) * fixed
	}
}
