package starter

import (
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelsheet"
	"github.com/ecofront/ecofront/scenario"
)

// kind is what a new study starts from. Its study file is the template of its name.
type kind struct {
	name  string
	model studyfile.Model
	// example is the bundled study whose tables fill the workbook.
	example   string
	templates func(tables []*data.Table, remarks ...string) ([]data.Template, error)
	// blank, if not nil, lays out a workbook from a user's sheets.
	blank func([]data.Sheet) ([]data.Template, error)
	// needsSettings is set where the defaults would make another study of the example's tables.
	needsSettings bool
}

var (
	bikeframeModel = studyfile.Model{Name: "bikeframe", Parameters: bikeframeParameters}
	scenarioModel  = studyfile.Model{Name: "scenario", Parameters: scenarioParameters}
	linearModel    = studyfile.Model{Name: "linear"}
)

var kinds = []kind{
	{
		name: "factory", model: bikeframeModel, example: "factory", templates: infallible(bikeframe.Templates),
		needsSettings: true,
	},
	{name: "bikeframe", model: bikeframeModel, example: "bikeframe", templates: infallible(bikeframe.Templates)},
	{
		name: "scenario", model: scenarioModel, example: "power", templates: scenario.Templates,
		blank: scenario.BlankTemplates,
	},
	{name: "linear", model: linearModel, example: "linear", templates: infallible(modelsheet.Templates)},
}

// A test holds these lists to the parameters that the domains take.
var (
	bikeframeParameters = []studyfile.Parameter{
		{Name: "frames", Type: "integer", Help: "the demand (default 1000); with lifetimes, that of a year"},
		{
			Name: "machines", Type: "integer", Pattern: "^any$",
			Help: "how many machines may be bought in all (default 1), or any",
		},
		{Name: "batch_size", Type: "integer", Help: "how many frames make a batch (default 100)"},
		{Name: "time_basis", Choices: []string{"frame", "batch"}, Help: "frame (default), or batch to charge the time of each started batch in full"},
		{Name: "require", Type: "array", Help: "materials and processes that every plan uses"},
		{Name: "forbid", Type: "array", Help: "materials and processes that no plan uses"},
		{Name: "max_investment", Type: "number", Help: "the most that the fixed costs of all new units may come to"},
		{Name: "interest", Type: "number", Pattern: "%$", Help: "the yearly rate for annuities, as 6% or 0.06 (default 0)"},
		{Name: "split", Type: "boolean", Help: "false has each step of a material done in one way only (default true)"},
		{
			Name: "mix_step", Type: "integer", Pattern: "%$|^none$",
			Help: "each material delivers a whole multiple of this: frames, or a percentage of them",
		},
	}
	scenarioParameters = []studyfile.Parameter{
		{Name: "min_rating", Type: "number", Help: "options rated below this never occur together"},
		{Name: "weak_rating", Type: "number", Help: "a pair rated at or below this is weak"},
		{Name: "max_weak_pairs", Type: "integer", Help: "how many weak pairs a scenario may have"},
		{Name: "require", Type: "array", Help: "options that every scenario has"},
		{Name: "forbid", Type: "array", Help: "options that no scenario has"},
		{Name: "blank_rating", Type: "number", Help: "what a missing rating counts as; unset, it is an error"},
		{Name: "directed", Type: "boolean", Help: "true adds both directions of an asymmetric matrix"},
		{Name: "linearisation", Choices: []string{"tight", "thesis"}, Help: "the form of the linear model: tight (default) or thesis"},
	}
)

func infallible(templates func([]*data.Table, ...string) []data.Template) func([]*data.Table, ...string) ([]data.Template, error) {
	return func(tables []*data.Table, remarks ...string) ([]data.Template, error) {
		return templates(tables, remarks...), nil
	}
}

// Kinds returns the names of the kinds of study that Write knows.
func Kinds() []string {
	names := make([]string, len(kinds))
	for i, k := range kinds {
		names[i] = k.name
	}
	return names
}

func schema() ([]byte, error) {
	return studyfile.Schema([]studyfile.Model{bikeframeModel, scenarioModel, linearModel})
}
