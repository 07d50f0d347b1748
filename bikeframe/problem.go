// Package bikeframe plans the manufacture of bicycle frames: which materials to use, and which
// workers, machines or contractors to give each step to, so that cost, CO2e, time and other
// objectives are least.
//
// [New] makes a [Problem] from Go values, and [Tables] and [Load] make one from spreadsheets. It
// gives the engine a linear model and an exact search, and puts solutions into a factory's words.
//
// References: the model widens Bike(m,n) of S. Schenker, Multicriteria Linear Optimisation with
// Applications in Sustainable Manufacturing, dissertation, TU Berlin, 2019, section 7.2.
package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// Problem is a factory with its options. It does not change, and is safe for concurrent use.
type Problem struct {
	options   Options
	materials []*material
	// processes are in the order of material and step. Within a step they are as given if they
	// name equipment, and else in the order of modes.
	processes []*process
	// measures are the factory's measures, and then the impacts that are not among them.
	measures []Measure
	// resources have a value in Impacts for each of measures.
	resources          []Resource
	currency, timeUnit string
	// equipped is set if any process names its equipment, and yearly if any has a lifetime.
	equipped, yearly bool
	// mixStep is in frames and divides the demand, or is 0.
	mixStep    int64
	notes      []string
	model      *model.Model
	objectives []model.Objective
}

// material is the chain of steps that makes frames of one material.
type material struct {
	// index is its place in Problem.materials.
	index int
	name  string
	// stem stands for the material in the names of variables and rows.
	stem                string
	steps               [][]*process
	required, forbidden bool
	// minimum is the least that it delivers, and today what it delivers now, in frames.
	minimum, today model.Number
	// stated is the minimum as it was given, for another demand.
	stated Quantity
	// multiple is the variable that counts its mix steps, or noVariable.
	multiple int
}

// process is a Process with its place in the problem.
type process struct {
	Process
	// index is its place in Problem.processes, and row that in Factory.Processes.
	index, row int
	material   *material
	// label tells it from all others in as few words as will do, as in "automatic welding" or
	// "gas oven", and stem stands for it in the names of variables and rows.
	label, stem         string
	roughYield          float64
	required, forbidden bool
	// topic names its step among the decisions of a plan.
	topic string
	// unitCost is what a new unit adds to cost: its annuity, or else its fixed cost.
	unitCost model.Number
	// amounts has what one frame uses of each of Problem.resources, and frameCost the price of all that.
	amounts   []model.Number
	frameCost model.Number
	// direct has what one frame adds to each of Problem.measures at the process itself, and
	// perFrame what it adds with its resources.
	direct, perFrame []model.Number
	// chosen is the variable that is 1 if the process takes frames, or noVariable.
	chosen int
}

func (m *material) lastStep() []*process { return m.steps[len(m.steps)-1] }

func (p *process) yield() model.Number { return model.Int(1).Sub(p.ScrapRate) }

// step returns all the ways of doing the process's step, itself included.
func (p *process) step() []*process { return p.material.steps[p.Step-1] }

// New returns the problem of a factory. Its error, a [data.Faults], names every fault.
func New(factory Factory, options Options) (*Problem, error) {
	return newBuilder().build(factory, options)
}

// Load returns the problem of the tables that [Tables] found, under the parameters frames, machines,
// batch_size, time_basis, require, forbid, max_investment, interest, split and mix_step. Its error,
// a [data.Faults], names every fault.
func Load(tables []*data.Table, parameters data.Settings) (*Problem, error) {
	b := newBuilder()
	b.parameters = parameters
	factory := b.readFactory(tables)
	return b.build(factory, b.readOptions(factory.Currency))
}

// Model returns the linear model, with the objectives cost and time. Each call returns a new Model
// whose lists may be replaced or appended to, but whose rows and terms must not be changed.
func (p *Problem) Model() *model.Model {
	return &model.Model{
		Name: p.model.Name, Variables: slices.Clone(p.model.Variables), Rows: slices.Clone(p.model.Rows),
		Objectives: slices.Clone(p.objectives[:2]),
	}
}

// Objectives returns all that can be minimised or limited: cost, time, scrap, the measures, the
// impacts, investment, and the amount of each resource.
func (p *Problem) Objectives() []model.Objective { return slices.Clone(p.objectives) }

// Notes says how the options were understood, where they could be in more than one way.
func (p *Problem) Notes() []string { return slices.Clone(p.notes) }
