package modelsheet

import (
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/examples"
	"github.com/ecofront/ecofront/data/kind"
)

// Kind describes Model sheets to the ecofront command.
var Kind = kind.Kind[*Problem]{
	Description: kind.Description{
		Name: "linear", Needs: "a Model sheet with a column for each variable",
		Tables: Tables, ObjectiveNames: ObjectiveNames,
		Templates: func(tables []*data.Table, remarks ...string) ([]data.Template, error) {
			return Templates(tables, remarks...), nil
		},
		Starters: []kind.Starter{{
			Name: "linear", Help: "any small linear model, laid out as for Excel's Solver",
			Study: starter, Example: kind.Example{Files: examples.Studies, Folder: "linear"},
		}},
	},
	Load: Load,
}

const starter = `# Without this line, all objectives of the Model sheet count.
#objectives: [cost, CO2e]
#limits: ["CO2e <= 800"]

# What if the figures are wrong? Each solution is kept, and valued in 1,000 draws from these ranges.
#uncertainty:
#  vary:
#    - {by: 15%}  # every coefficient of the objectives
#    - {table: Model, column: Importer, where: {Name: cost}, from: -10%, to: +50%}

# What if? The cases are solved side by side and compared in the reports.
#cases:
#  - name: as it is
#  - name: dearer imports
#    changes:
#      - {table: Model, column: Importer, where: {Name: cost}, scale: 1.25}
`
