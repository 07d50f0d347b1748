package bikeframe

import "github.com/ecofront/ecofront/engine/model"

// Factory lists all the ways in which frames can be made.
type Factory struct {
	Processes []Process
	// Currency and TimeUnit are for reports, and may be empty.
	Currency, TimeUnit string
	// Measures are further objectives, such as CO2e, that arise at the processes themselves.
	Measures []Measure
	// Resources are what the processes use up.
	Resources []Resource
	// Impacts are further objectives that arise from the resources. One that has the name of a
	// measure is added to it, and must have its unit.
	Impacts []Measure
	// Demand has at most one entry for each material.
	Demand []Demand
}

// Measure is a quantity that arises for each frame processed.
type Measure struct {
	Name, Unit string
}

// Process is one way of doing one step for one material.
type Process struct {
	Material string
	// Step counts the material's steps from 1. A step has any number of processes that differ in
	// Equipment, and of those without it at most one in each mode.
	Step      int
	Procedure string
	// Automatic processes count towards [Options.Machines]. One that is neither Automatic nor
	// Outsourced is manual.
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

	// Equipment names this way of doing the step, as in "gas oven".
	Equipment  string
	Outsourced bool
	// Installed units are owned already. They add capacity, and cost nothing.
	Installed int
	// Lifetime is in years. A new unit then costs its annuity; with 0 it is charged in full.
	Lifetime model.Number
	// Today marks the process of its step that is used now.
	Today bool
	// Uses says how much one frame takes of the resources with these names, in their own units.
	Uses map[string]model.Number
}

// Resource is energy, a raw material or a service that processes use up.
type Resource struct {
	Name, Unit string
	// Price is for one unit.
	Price model.Number
	// Impacts has a value for each of Factory.Impacts, for one unit.
	Impacts []model.Number
	// Scope is that of the Greenhouse Gas Protocol: 1, 2 or 3, or 0 if it is not stated.
	Scope int
	// Source says where the figures come from.
	Source string
}

// Demand says how much of the demand falls on one material.
type Demand struct {
	Material string
	// Minimum is the least that the material delivers, and Today what it delivers now.
	Minimum, Today Quantity
}

// Quantity is a number of frames, stated outright or as a share of [Options.Frames]. The two add up.
type Quantity struct {
	Frames int
	// Share is a part of one.
	Share model.Number
}

func (q Quantity) isZero() bool { return q.Frames == 0 && q.Share.Sign() == 0 }

// of returns the quantity in frames, which need not be whole.
func (q Quantity) of(demand model.Number) model.Number {
	return model.Int(int64(q.Frames)).Add(q.Share.Mul(demand))
}

// text writes the quantity as a cell or a parameter would.
func (q Quantity) text() string {
	if q.Share.Sign() == 0 {
		return model.Int(int64(q.Frames)).String()
	}
	return percent(q.Share)
}

var hundred = model.Int(100)

func percent(share model.Number) string { return share.Mul(hundred).String() + "%" }

// The modes, as a canonical table spells them.
const (
	manual     = "manual"
	automatic  = "automatic"
	outsourced = "outsourced"
)

var modes = []string{manual, automatic, outsourced}

func (p *Process) mode() string {
	switch {
	case p.Automatic:
		return automatic
	case p.Outsourced:
		return outsourced
	}
	return manual
}
