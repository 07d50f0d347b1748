package input

import (
	"path/filepath"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/scw"
)

// scwSheets gives the matrix of a ScenarioWizard project as a list of its cells. Of those within a
// factor it has the ones that are not 0, and has them last, so that the list names the options in order.
func scwSheets(name string, content []byte) ([]grid.Sheet, []string, error) {
	project, notes, err := scw.Read(name, content)
	if err != nil {
		return nil, nil, err
	}
	label := func(name scw.Name) grid.Content {
		return grid.Content{Text: name.Text, Line: int32(name.Line), Origin: grid.TypedPoint}
	}
	var options [][2]grid.Content
	for _, f := range project.Factors {
		for _, o := range f.Options {
			options = append(options, [2]grid.Content{label(f.Name), label(o)})
		}
	}
	sheet := grid.Sheet{Name: strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), Place: fault.Place{File: name}}
	g := grid.Of(&sheet)
	g.Source = grid.FromYAMLRecords // as there, no row is a remark or a total
	g.AddLine([]grid.Content{
		{Text: "Factor A"}, {Text: "Option A"}, {Text: "Factor B"}, {Text: "Option B"}, {Text: "Rating"},
	}, project.Factors[0].Line)
	for _, within := range []bool{false, true} {
		for a, row := range project.Matrix {
			for b, impact := range row.Impacts {
				if (options[a][0] == options[b][0]) == within && (!within || impact.Sign() != 0) {
					g.AddLine([]grid.Content{options[a][0], options[a][1], options[b][0], options[b][1],
						{Text: impact.String(), Origin: grid.Stored}}, row.Line)
				}
			}
		}
	}
	return []grid.Sheet{sheet}, notes, nil
}
