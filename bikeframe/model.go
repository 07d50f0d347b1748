package bikeframe

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// Each process has three whole variables: the frames x that it takes in, the batches b that it
// starts, and its workers or machines u. With y = 1 − scrap rate, and the thesis's numbers:
//
//	minimise  Σ (labour + consumables)·b + fixed·u     (7.8)
//	          Σ time·x                                 (7.9)
//	Σ x of a step ≤ Σ y·x of the step before           (7.1), (7.2)
//	Σ y·x of all last steps ≥ frames                   (7.3)
//	x ≤ capacity·u                                     (7.4) to (7.6)
//	Σ u of automatic processes ≤ machines              (7.7)
//	x ≤ batch size·b
//
// For a real factory, u counts the new units only, so that x ≤ capacity·(u + installed). A unit with
// a lifetime costs its annuity, and each frame adds the price and the impacts of its resources.
// A material's last step delivers at least its minimum. Further variables follow those of the processes:
//
// Undivided steps have a binary w for each of their ways, with w ≤ x ≤ most·w and Σ w ≤ 1. The first
// of these leaves w no choice, so that no plan appears twice among the ties.
//
// With a mix step, each material has a whole multiple k, with Σ y·x of its last step ≥ mix step·k
// and Σ k = frames / mix step.

const (
	variablesPerProcess = 3
	noVariable          = -1
)

func (p *process) frames() int  { return variablesPerProcess * p.index }
func (p *process) batches() int { return p.frames() + 1 }
func (p *process) units() int   { return p.frames() + 2 }

// The names of the objectives that every factory has.
const (
	costName       = "cost"
	timeName       = "time"
	scrapName      = "scrap"
	investmentName = "investment"
)

var (
	frameNoun    = document.Noun{One: "frame", Many: "frames"}
	machineNoun  = document.Noun{One: "machine", Many: "machines"}
	workerNoun   = document.Noun{One: "worker", Many: "workers"}
	contractNoun = document.Noun{One: "contract", Many: "contracts"}
	planNoun     = document.Noun{One: "plan", Many: "plans"}

	one = model.Int(1)
)

func (p *process) unitNoun() document.Noun {
	switch {
	case p.Automatic:
		return machineNoun
	case p.Outsourced:
		return contractNoun
	}
	return workerNoun
}

// terms collects the nonzero terms of a sum.
type terms []model.Term

func (t terms) plus(variable int, coefficient model.Number) terms {
	if coefficient.Sign() == 0 {
		return t
	}
	return append(t, model.Term{Variable: variable, Coefficient: coefficient})
}

func (t terms) plusIntake(ways []*process, sign int64) terms {
	for _, way := range ways {
		t = t.plus(way.frames(), model.Int(sign))
	}
	return t
}

func (t terms) plusOutput(ways []*process) terms {
	for _, way := range ways {
		t = t.plus(way.frames(), way.yield())
	}
	return t
}

func (p *Problem) batchSize() model.Number { return model.Int(int64(p.options.BatchSize)) }
func (p *Problem) demand() model.Number    { return model.Int(int64(p.options.Frames)) }

func (p *Problem) buildObjectives() []model.Objective {
	var cost, time, started terms
	for _, way := range p.processes {
		cost = cost.plus(way.frames(), way.frameCost).plus(way.batches(), way.LabourCost.Add(way.ConsumablesCost)).
			plus(way.units(), way.unitCost)
		if p.options.TimePerBatch {
			time = time.plus(way.batches(), way.Time.Mul(p.batchSize()))
		} else {
			time = time.plus(way.frames(), way.Time)
		}
	}
	for _, m := range p.materials {
		started = started.plusIntake(m.steps[0], 1)
	}
	objectives := []model.Objective{
		{Name: costName, Unit: p.currency, Terms: cost},
		{Name: timeName, Unit: p.timeUnit, Terms: time},
		{Name: scrapName, Unit: frameNoun.Many, Terms: started, Constant: p.demand().Neg()},
	}
	// Of two with one name the first counts, so a measure may be called investment.
	offer := func(name, unit string, sum terms) {
		if !slices.ContainsFunc(objectives, func(o model.Objective) bool { return data.Key(o.Name) == data.Key(name) }) {
			objectives = append(objectives, model.Objective{Name: name, Unit: unit, Terms: sum})
		}
	}
	for i, m := range p.measures {
		offer(m.Name, m.Unit, p.overFrames(func(way *process) model.Number { return way.perFrame[i] }))
	}
	offer(investmentName, p.currency, p.investmentTerms())
	for i, r := range p.resources {
		offer(r.Name, r.Unit, p.overFrames(func(way *process) model.Number { return way.amounts[i] }))
	}
	return objectives
}

func (p *Problem) overFrames(each func(*process) model.Number) (sum terms) {
	for _, way := range p.processes {
		sum = sum.plus(way.frames(), each(way))
	}
	return sum
}

func (p *Problem) investmentTerms() (sum terms) {
	for _, way := range p.processes {
		sum = sum.plus(way.units(), way.FixedCost)
	}
	return sum
}

func atLeast(least model.Number, sum terms, name, meaning string) model.Row {
	return model.Row{Name: name, Meaning: meaning, Terms: sum, Lower: least, Upper: model.Inf(1)}
}

func atMost(most model.Number, sum terms, name, meaning string) model.Row {
	return model.Row{Name: name, Meaning: meaning, Terms: sum, Lower: model.Inf(-1), Upper: most}
}

func (p *Problem) buildModel() *model.Model {
	m := &model.Model{Name: "bikeframe", Variables: make([]model.Variable, variablesPerProcess*len(p.processes))}
	var delivered, machines terms
	for _, material := range p.materials {
		p.addVariables(m, material)
		m.Rows = append(m.Rows, p.chainRows(material)...)
		delivered = delivered.plusOutput(material.lastStep())
	}
	for _, way := range p.processes {
		if way.Automatic {
			machines = machines.plus(way.units(), one)
		}
	}
	m.Rows = append(m.Rows, atLeast(p.demand(), delivered, "demand", "a delivery of "+frameNoun.Count(p.options.Frames)))
	if machines != nil && !p.options.AnyMachines {
		m.Rows = append(m.Rows, atMost(model.Int(int64(p.options.Machines)), machines, "machines",
			"at most "+machineNoun.Count(p.options.Machines)))
	}
	investment := p.investmentTerms()
	if most := p.options.MaxInvestment; most != nil && investment != nil {
		m.Rows = append(m.Rows, atMost(*most, investment, "investment",
			"an investment of at most "+document.FormatAmount(*most, p.currency)))
	}
	for _, material := range p.materials {
		m.Rows = append(m.Rows, material.fixedRows()...)
	}
	if p.options.Undivided {
		p.addChoices(m)
	}
	p.addMix(m)
	return m
}

// addChoices has each step done in one way only.
func (p *Problem) addChoices(m *model.Model) {
	var zero model.Number
	for _, material := range p.materials {
		meaning := "each step of " + material.name + " is done in one way (split is false)"
		for s, ways := range material.steps {
			if len(ways) == 1 {
				continue
			}
			var chosen terms
			for _, way := range ways {
				way.chosen = m.AddVariable(model.Variable{Name: "chosen_" + way.stem, Upper: one, Integer: true})
				chosen = chosen.plus(way.chosen, one)
				most := m.Variables[way.frames()].Upper
				m.Rows = append(m.Rows,
					atMost(zero, terms{}.plus(way.frames(), one).plus(way.chosen, most.Neg()), "open_"+way.stem, meaning),
					atLeast(zero, terms{}.plus(way.frames(), one).plus(way.chosen, one.Neg()), "busy_"+way.stem, meaning))
			}
			m.Rows = append(m.Rows, atMost(one, chosen, fmt.Sprintf("undivided_%s_%d", material.stem, s+1), meaning))
		}
	}
}

// addMix adds the materials' minimums and mix steps.
func (p *Problem) addMix(m *model.Model) {
	step := model.Int(p.mixStep)
	inSteps := "the materials share the demand in steps of " + frameNoun.Count(int(p.mixStep))
	var multiples terms
	for _, material := range p.materials {
		// share is what counts towards the material's minimum, in lots of this many frames.
		share, lot := terms{}.plusOutput(material.lastStep()), one
		if p.mixStep > 0 {
			material.multiple = m.AddVariable(model.Variable{
				Name: "multiple_" + material.stem, Upper: p.demand().Div(step), Integer: true,
			})
			m.Rows = append(m.Rows, atLeast(model.Number{}, share.plus(material.multiple, step.Neg()),
				"mix_"+material.stem, inSteps))
			share, lot = terms{}.plus(material.multiple, one), step
			multiples = append(multiples, share...)
			if material.mustDeliver() {
				m.Rows = append(m.Rows, atLeast(one, share, "lot_"+material.stem, material.requirement()))
			}
		}
		if material.minimum.Sign() > 0 {
			m.Rows = append(m.Rows, atLeast(p.inMixSteps(material.minimum).Div(lot), share, "minimum_"+material.stem,
				material.name+" delivers at least "+frames(material.minimum)))
		}
	}
	if p.mixStep > 0 {
		all := p.demand().Div(step)
		m.Rows = append(m.Rows, model.Row{Name: "mix", Meaning: inSteps, Terms: multiples, Lower: all, Upper: all})
	}
}

// addVariables bounds each variable by what the whole demand could call for. The minimums of other
// materials would allow less, but a conflict could then not name them.
//
// With no negative coefficient, every nondominated point has a plan from which no frame, batch,
// worker or machine can be taken. If a step of that plan passes on at most r frames, then taking one
// from a process would leave less than r, so (x−1)·y < r. The same holds for the step's whole intake
// with its least yield, unless the intake is only the one frame that each required process must take.
func (p *Problem) addVariables(m *model.Model, material *material) {
	need := p.demand()
	for s := len(material.steps) - 1; s >= 0; s-- {
		var intake, required model.Number
		for _, way := range material.steps[s] {
			frames := need.Div(way.yield()).Ceil()
			batches := frames.Div(p.batchSize()).Ceil()
			units := fmt.Sprintf("%s_%s_%d", way.unitNoun().Many, material.stem, way.Step)
			if p.equipped {
				units = "units_" + way.stem
			}
			m.Variables[way.frames()] = model.Variable{Name: "frames_" + way.stem, Upper: frames, Integer: true}
			m.Variables[way.batches()] = model.Variable{Name: "batches_" + way.stem, Upper: batches, Integer: true}
			m.Variables[way.units()] = model.Variable{Name: units, Upper: way.newUnits(frames), Integer: true}
			intake = greater(intake, frames)
			if way.required {
				required = required.Add(one)
			}
		}
		need = greater(intake, required)
	}
}

// newUnits returns how many units must be added to those installed for the process to take the frames.
func (p *process) newUnits(frames model.Number) model.Number {
	return greater(frames.Div(p.Capacity).Ceil().Sub(model.Int(int64(p.Installed))), model.Number{})
}

func greater(a, b model.Number) model.Number {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}

// chainRows returns the rows of a material's steps. Rows of one kind share their meaning, so that
// a conflict mentions them once; only a machine is worth naming on its own.
func (p *Problem) chainRows(m *material) (rows []model.Row) {
	var zero model.Number
	yields := "each step of " + m.name + " gets only the good frames of the step before"
	batches := "work is done in batches of " + frameNoun.Count(p.options.BatchSize)
	for s, ways := range m.steps {
		if s > 0 {
			rows = append(rows, atLeast(zero, terms{}.plusOutput(m.steps[s-1]).plusIntake(ways, -1),
				fmt.Sprintf("yield_%s_%d", m.stem, s+1), yields))
		}
		for _, way := range ways {
			capacity := "each manual step of " + m.name + " needs enough workers"
			if way.mode() != manual {
				capacity = fmt.Sprintf("%s needs a %s for every %s", way.label, way.unitNoun().One, frames(way.Capacity))
			}
			installed := way.Capacity.Mul(model.Int(int64(way.Installed)))
			rows = append(rows,
				atLeast(zero, terms{}.plus(way.frames(), one.Neg()).plus(way.batches(), p.batchSize()), "batch_"+way.stem, batches),
				atLeast(installed.Neg(), terms{}.plus(way.frames(), one.Neg()).plus(way.units(), way.Capacity),
					"capacity_"+way.stem, capacity))
		}
	}
	return rows
}

// requirement says why the material must deliver.
func (m *material) requirement() string {
	if m.required {
		return m.name + " is required"
	}
	return m.name + " is required for " + m.requiredProcess().label
}

// fixedRows returns the rows of require and forbid. They are rows and not bounds, so that a
// conflict can name them.
func (m *material) fixedRows() (rows []model.Row) {
	var zero model.Number
	if m.mustDeliver() {
		rows = append(rows, atLeast(one, terms{}.plusOutput(m.lastStep()), "require_"+m.stem, m.requirement()))
	}
	var all terms
	for _, ways := range m.steps {
		all = all.plusIntake(ways, 1)
		for _, way := range ways {
			frames := terms{}.plus(way.frames(), one)
			if way.required {
				rows = append(rows, atLeast(one, frames, "use_"+way.stem, way.label+" is required"))
			}
			if way.forbidden {
				rows = append(rows, atMost(zero, frames, "avoid_"+way.stem, way.label+" is forbidden"))
			}
		}
	}
	if m.forbidden {
		rows = append(rows, atMost(zero, all, "forbid_"+m.stem, m.name+" is forbidden"))
	}
	return rows
}
