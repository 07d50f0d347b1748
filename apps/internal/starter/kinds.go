package starter

import (
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelsheet"
	"github.com/ecofront/ecofront/scenario"
)

// kind is what a new study of one model starts from. Its study file is the template of its name.
type kind struct {
	studyfile.Model
	// example is the bundled study whose tables fill the workbook.
	example   string
	templates func(tables []*data.Table, remarks ...string) ([]data.Template, error)
	// blank, if not nil, lays out a workbook from a user's sheets.
	blank func([]data.Sheet) ([]data.Template, error)
}

var kinds = []kind{
	{studyfile.Model{Name: "bikeframe", Parameters: bikeframeParameters}, "bikeframe", infallible(bikeframe.Templates), nil},
	{studyfile.Model{Name: "scenario", Parameters: scenarioParameters}, "power", scenario.Templates, scenario.BlankTemplates},
	{studyfile.Model{Name: "linear"}, "linear", infallible(modelsheet.Templates), nil},
}

// A test holds these lists to the parameters that the domains take.
var (
	bikeframeParameters = []studyfile.Parameter{
		{Name: "frames", Type: "integer", Help: "the demand (default 1000)"},
		{Name: "machines", Type: "integer", Help: "how many machines may be bought in all (default 1)"},
		{Name: "batch_size", Type: "integer", Help: "how many frames make a batch (default 100)"},
		{Name: "time_basis", Choices: []string{"frame", "batch"}, Help: "frame (default), or batch to charge the time of each started batch in full"},
		{Name: "require", Type: "array", Help: "materials and processes that every plan uses"},
		{Name: "forbid", Type: "array", Help: "materials and processes that no plan uses"},
		{Name: "max_investment", Type: "number", Help: "the most that the fixed costs of all workers and machines may come to"},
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
		names[i] = k.Name
	}
	return names
}

func schema() ([]byte, error) {
	models := make([]studyfile.Model, len(kinds))
	for i, k := range kinds {
		models[i] = k.Model
	}
	return studyfile.Schema(models)
}
