package scenario

import (
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/examples"
	"github.com/ecofront/ecofront/data/kind"
)

// Kind describes scenario studies to the ecofront command.
var Kind = kind.Kind[*Problem]{
	Description: kind.Description{
		Name: "scenario", Needs: "a Consistency matrix or list, and Options (Factor, Option)",
		Tables: Tables, SeparateScores: true, Parameters: kindParameters, Templates: Templates,
		ObjectiveNames: func(tables []*data.Table) []string {
			return append([]string{"consistency"}, kind.FurtherColumns(tables)...)
		},
		Starters: []kind.Starter{{
			Name: "scenario", Help: "one option for each factor, by consistency and scores",
			Study: starter, Example: powerDemo, Blank: BlankTemplates,
		}},
		Demos: []kind.Example{powerDemo, {Files: examples.Studies, Folder: "bus", About: "buses"}},
	},
	Load: Load,
}

var powerDemo = kind.Example{Files: examples.Studies, Folder: "power", About: "solar power generation"}

// A test of the starters holds this list to the parameters that Load takes.
var kindParameters = []kind.Parameter{
	{Name: "min_rating", Type: "number", Help: "options rated below this never occur together"},
	{Name: "weak_rating", Type: "number", Help: "a pair rated at or below this is weak"},
	{Name: "max_weak_pairs", Type: "integer", Help: "how many weak pairs a scenario may have"},
	{Name: "require", Type: "array", Help: "options that every scenario has"},
	{Name: "forbid", Type: "array", Help: "options that no scenario has"},
	{Name: "blank_rating", Type: "number", Help: "what a missing rating counts as; unset, it is an error"},
	{Name: "directed", Type: "boolean", Help: "true adds both directions of an asymmetric matrix"},
	{
		Name: "linearisation", Choices: []string{"tight", "thesis"},
		Help: "the form of the linear model: tight (default) or thesis",
	},
}

const starter = `parameters:
  min_rating: 2  # options rated below this never occur together
#  weak_rating: 2  # a pair rated at or below this is weak,
#  max_weak_pairs: 1  # and a scenario may have so many of them
#  blank_rating: 3  # what an empty cell of the matrix counts as
#  require: []  # options, as "Option" or "Factor: Option"; forbid works alike

# The objectives are consistency and every score column of the workbook, all to be as high as
# possible. To rank the scenarios by consistency alone:
#objectives: [consistency]
#top: 10

# What if? The cases are solved side by side and compared in the reports.
#cases:
#  - name: as it is
#  - name: no weak pair
#    parameters: {min_rating: 3}
`
