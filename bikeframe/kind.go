package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/examples"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine"
)

// Kind describes factories to the ecofront command.
var Kind = kind.Kind[*Problem]{
	Description: kind.Description{
		Name: "bikeframe", Needs: "a Processes table (Material, Step, Procedure, Mode, Scrap rate and so on)",
		Tables: Tables, ObjectiveNames: offeredNames, Parameters: kindParameters, Demand: framesName,
		Descriptive: map[string][]string{
			"Processes": {"Today"}, "Resources": {"Unit", "Scope", "Source"}, "Demand": {"Minimum", "Today"},
		},
		Templates: func(tables []*data.Table, remarks ...string) ([]data.Template, error) {
			return Templates(tables, remarks...), nil
		},
		Starters: []kind.Starter{{
			Name: "factory", Help: "equipment, energy and materials: from today's line to the price of a tonne of CO2e",
			Study: factoryStarter, Example: factoryDemo, NeedsSettings: true,
		}, {
			Name: "bikeframe", Help: "the simpler line of the thesis: a worker or a machine for each step",
			Study: thesisStarter, Example: thesisDemo,
		}},
		Demos: []kind.Example{factoryDemo, thesisDemo},
	},
	Load: Load, Notes: (*Problem).Notes, Today: (*Problem).Today,
	Price: func(p *Problem) (of, in string, ok bool) {
		price, ok := p.Price()
		return price.Of, price.In, ok
	},
}

var _ engine.PruningSearch = (*Problem)(nil)

var (
	factoryDemo = kind.Example{Files: examples.Studies, Folder: "factory", About: "cost and CO2e of a factory"}
	thesisDemo  = kind.Example{Files: examples.Studies, Folder: "bikeframe", About: "a line for bicycle frames"}
)

// A test of the starters holds this list to the parameters that Load takes.
var kindParameters = []kind.Parameter{
	{Name: "frames", Type: "integer", Help: "the demand (default 1000); with lifetimes, that of a year"},
	{
		Name: "machines", Type: "integer", Pattern: "^any$",
		Help: "how many machines may be bought in all (default 1), or any",
	},
	{Name: "batch_size", Type: "integer", Help: "how many frames make a batch (default 100)"},
	{
		Name: "time_basis", Choices: []string{"frame", "batch"},
		Help: "frame (default), or batch to charge the time of each started batch in full",
	},
	{Name: "require", Type: "array", Help: "materials and processes that every plan uses"},
	{Name: "forbid", Type: "array", Help: "materials and processes that no plan uses"},
	{
		Name: "max_investment", Type: "number", Pattern: `\d|^none$`,
		Help: "the most that the fixed costs of all new units may come to",
	},
	{Name: "interest", Type: "number", Pattern: "%$", Help: "the yearly rate for annuities, as 6% or 0.06 (default 0)"},
	{Name: "split", Type: "boolean", Help: "false has each step of a material done in one way only (default true)"},
	{
		Name: "mix_step", Type: "integer", Pattern: "%$|^none$",
		Help: "each material delivers a whole multiple of this: frames, or a percentage of them",
	},
}

func offeredNames(tables []*data.Table) []string {
	names := slices.Concat([]string{"cost", "time", "scrap"}, kind.FurtherColumns(tables), []string{"investment"})
	for _, t := range tables {
		for _, row := range t.Rows {
			if t.Name == "Resources" {
				names = append(names, row[0].Text)
			}
		}
	}
	return names
}

const factoryStarter = `parameters:
  frames: 5000  # a year's demand
  machines: any  # or how many may be bought in all
  interest: 6%  # for the yearly cost of a new unit
  split: false  # each step is done in one way; true lets ways share a step, and takes far longer
  mix_step: 10%  # the materials share the demand in such steps
#  forbid: [bamboo]  # materials and equipment, such as tube laser; require works alike
#  max_investment: 200000

# Also time, scrap, investment, any resource, and any further impact in Resources.
objectives: [cost, CO2e]
#limits: ["cost <= 1100000"]

# What if the figures are wrong? Each plan is kept as it is, and valued in 1,000 draws from these ranges.
# They are assumptions: put in your own. The cells of an entry move together, unless it says each.
uncertainty:
  vary:
    - {parameter: frames, by: 20%}  # or from: 4000, to: 7500
    - {table: Resources, column: Price, by: 25%, each: true}
    - {table: Resources, column: CO2e, by: 20%, each: true}
    - {table: Processes, column: Labour cost, by: 10%}
    - {table: Processes, column: Fixed cost, by: 15%, each: true}
#    - {table: Resources, column: Price, where: {Resource: Electricity}, by: 50%}

# What if? The cases are solved side by side and compared in the reports.
#cases:
#  - name: as it is
#  - name: green electricity
#    changes:
#      - {table: Resources, column: CO2e, where: {Resource: Electricity}, set: 0.03}
#      - {table: Resources, column: Price, where: {Resource: Electricity}, add: 0.02}
#  - name: gas at twice the price
#    changes:
#      - {table: Resources, column: Price, where: {Resource: Natural gas}, scale: 2}

# Every case runs with every value.
#sweep:
#  - {parameter: interest, values: [3%, 6%, 10%]}
`

const thesisStarter = `parameters:
  frames: 1000  # the demand
  machines: 1  # how many machines may be bought in all
  batch_size: 100
  time_basis: frame  # or batch, to charge the time of each started batch in full
#  forbid: [bamboo]  # materials and processes, such as automatic welding; require works alike
#  max_investment: 100000

# Also scrap, and any further column of numbers in the workbook, such as CO2e.
objectives: [cost, time]
#limits: ["cost <= 800000"]

# What if? The cases are solved side by side and compared in the reports.
#cases:
#  - name: as it is
#  - name: two machines
#    parameters: {machines: 2}
#  - name: wages up 20 %
#    changes:
#      - {table: Processes, column: Labour cost, where: {Mode: manual}, scale: 1.2}

# Every case runs with every value.
#sweep:
#  - {parameter: frames, values: [500, 1000, 2000]}
`
