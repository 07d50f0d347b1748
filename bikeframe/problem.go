// Package bikeframe plans the manufacture of bicycle frames: which materials to use, and which steps
// to give to workers and which to machines, so that cost, time and other objectives are least.
//
// [New] makes a [Problem] from Go values, and [Tables] and [Load] make one from spreadsheets. It
// gives the engine a linear model and an exact search, and puts solutions into a factory's words.
//
// References: the model is Bike(m,n) of S. Schenker, Multicriteria Linear Optimisation with
// Applications in Sustainable Manufacturing, dissertation, TU Berlin, 2019, section 7.2.
package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// Factory lists all the ways in which frames can be made.
type Factory struct {
	Processes []Process
	// Currency and TimeUnit are for reports, and may be empty.
	Currency, TimeUnit string
	// Measures are further objectives, such as CO2e.
	Measures []Measure
}

// Measure is a quantity that arises for each frame processed.
type Measure struct {
	Name, Unit string
}

// Process is one way of doing one step for one material.
type Process struct {
	Material string
	// Step counts the material's steps from 1. A step has a manual process, an automatic one or both.
	Step      int
	Procedure string
	Automatic bool
	// ScrapRate is the share of frames that is lost, from 0 up to, but short of, 1.
	ScrapRate model.Number
	// Capacity is how many frames one worker or machine handles, and FixedCost what each costs.
	Capacity, FixedCost model.Number
	// LabourCost and ConsumablesCost arise for each batch that is started.
	LabourCost, ConsumablesCost model.Number
	// Time is for one frame.
	Time model.Number
	// Measures has a value for each of Factory.Measures, for one frame.
	Measures []model.Number
}

// Problem is a factory with its options. It does not change, and is safe for concurrent use.
type Problem struct {
	options   Options
	materials []*material
	// processes are in the order of material, step, and manual before automatic.
	processes          []*process
	measures           []Measure
	currency, timeUnit string
	model              *model.Model
	objectives         []model.Objective
}

// material is the chain of steps that makes frames of one material.
type material struct {
	name string
	// stem stands for the material in the names of variables and rows.
	stem string
	// steps have one process each, or a manual and an automatic one.
	steps               [][]*process
	required, forbidden bool
}

// process is a Process with its place in the problem.
type process struct {
	Process
	// index is its place in Problem.processes.
	index    int
	material *material
	// label tells it from all others in as few words as will do, as in "automatic welding".
	label               string
	roughYield          float64
	required, forbidden bool
}

func (m *material) lastStep() []*process { return m.steps[len(m.steps)-1] }

func (p *process) yield() model.Number { return model.Int(1).Sub(p.ScrapRate) }

func (p *Process) mode() string {
	if p.Automatic {
		return automatic
	}
	return manual
}

// New returns the problem of a factory. Its error, a [data.Faults], names every fault.
func New(factory Factory, options Options) (*Problem, error) {
	return Load([]*data.Table{factory.table()}, options.settings())
}

// Load returns the problem of the table that [Tables] found, under the parameters frames, machines,
// batch_size, time_basis, require, forbid and max_investment. Its error, a [data.Faults], names every fault.
func Load(tables []*data.Table, parameters data.Settings) (*Problem, error) {
	var faults data.Faults
	p := &Problem{}
	whole := p.readTable(tables, &faults)
	p.readOptions(parameters, whole, &faults)
	if err := faults.Err(); err != nil {
		return nil, err
	}
	p.objectives = p.buildObjectives()
	p.model = p.buildModel()
	return p, nil
}

// Model returns the linear model, with the objectives cost and time. Each call returns a new Model
// whose lists may be replaced or appended to, but whose rows and terms must not be changed.
func (p *Problem) Model() *model.Model {
	return &model.Model{
		Name: p.model.Name, Variables: slices.Clone(p.model.Variables), Rows: slices.Clone(p.model.Rows),
		Objectives: slices.Clone(p.objectives[:2]),
	}
}

// Objectives returns all that can be minimised or limited: cost, time, scrap and the measures.
func (p *Problem) Objectives() []model.Objective { return slices.Clone(p.objectives) }
