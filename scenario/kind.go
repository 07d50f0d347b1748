package scenario

import (
	"cmp"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/examples"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/data/scw"
)

// Kind describes scenario studies to the ecofront command.
var Kind = kind.Kind[*Problem]{
	Description: kind.Description{
		Name: "scenario", Needs: "a Consistency matrix or list, and Options (Factor, Option)",
		TablesFor: TablesFor, SeparateScores: true, Parameters: kindParameters, Templates: Templates,
		ObjectiveNames: func(tables []*data.Table) []string {
			return append([]string{"consistency"}, kind.FurtherColumns(tables)...)
		},
		Starters: []kind.Starter{{
			Name: "scenario", Help: "one option for each factor, by consistency and scores",
			Study: starter, Example: powerDemo, Blank: blankFor,
		}, {
			Name: "workshop", Help: "scenarios from several experts' cross-impact matrices",
			Study: impactStarter, Example: kind.Example{Files: examples.Studies, Folder: "workshop"}, NeedsSettings: true,
			Blank: func(sheets []data.Sheet, w kind.Workshop) (kind.Blank, error) {
				w.Rule.Text = cmp.Or(w.Rule.Text, cibRule)
				return blankFor(sheets, w)
			},
		}},
		Demos: []kind.Example{powerDemo, {Files: examples.Studies, Folder: "bus", About: "buses"}},
	},
	Load: Load,
	Listing: func(p *Problem) (objective string, size int, ok bool) {
		// A point has a variable for each option and pair, a decision for each factor, and its measures.
		const measures = 10
		return consistency, len(p.factors)*(len(p.factors)+3)/2 + measures, p.rules.CrossImpact
	},
	Exports: map[string]func(*Problem, string) ([]byte, []string){scw.Ending: (*Problem).writeSCW},
}

var powerDemo = kind.Example{Files: examples.Studies, Folder: "power", About: "solar power generation"}

const fraction = "^-?[0-9]+/[0-9]+$"

// A test of the starters holds this list to the parameters that Load takes.
var kindParameters = []kind.Parameter{
	{Name: "min_rating", Type: "number", Pattern: fraction, Help: "options rated below this never occur together"},
	{Name: "weak_rating", Type: "number", Pattern: fraction, Help: "a pair rated at or below this is weak"},
	{Name: "max_weak_pairs", Type: "integer", Help: "how many weak pairs a scenario may have"},
	{Name: "require", Type: "array", Help: "options that every scenario has"},
	{Name: "forbid", Type: "array", Help: "options that no scenario has"},
	{
		Name: "blank_rating", Type: "number", Pattern: fraction,
		Help: "what a missing rating counts as; unset, it is an error",
	},
	{Name: "directed", Type: "boolean", Help: "true adds both directions of an asymmetric matrix"},
	{
		Name: ruleName, Choices: []string{pairsRule, cibRule},
		Help: "what makes a scenario consistent: pairs (default), or cib for cross-impact balances",
	},
	{
		Name: "tolerance", Type: "number", Pattern: fraction,
		Help: "for cib: how far a chosen option's balance may be below another's",
	},
	{
		Name: combineName, Choices: combinations,
		Help: "makes every rating table one expert's, and combines them by mean, median or min",
	},
	{Name: "clusters", Type: "integer", Help: "into how many clusters the scenarios are sorted; unset, the best fit"},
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
#distinct: 4  # set the four that differ most side by side

# What if the ratings are off? Each scenario is kept, and valued in 1,000 draws from these ranges.
#uncertainty:
#  vary:
#    - {table: Consistency, column: Rating, by: 1, each: true}

# What if? The cases are solved side by side and compared in the reports.
#cases:
#  - name: as it is
#  - name: no weak pair
#    parameters: {min_rating: 3}
`

const impactStarter = `# The Settings sheet sets rule to cib, for cross-impact balances.
parameters:
  tolerance: 0  # how far an option's balance may be below the highest of its factor
#  blank_rating: 0  # what a cell counts as that everyone has left empty
#  require: []  # options, as "Option" or "Factor: Option"; forbid works alike

# With consistency alone, every consistent scenario is listed. Without this line, the result is the
# front of consistency and any score columns among them.
objectives: [consistency]
#distinct: 4  # set the four that differ most side by side

# What if? The cases are solved side by side and compared in the reports.
#cases:
#  - name: strict
#  - name: lenient
#    parameters: {tolerance: 1}
`
