package query

import (
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// parseWeights reads "cost=2,time=1", or "2,1" with a number for each objective, and scales the
// weights to add up to 1. An objective that is not named weighs nothing. No text gives nil.
func parseWeights(text string, objectives []result.Objective) ([]float64, error) {
	if text == "" {
		return nil, nil
	}
	place := data.Place{Flag: "--weights " + text}
	names := objectiveNames(objectives)
	example := "write it like " + names[0] + "=2," + names[len(names)-1] + "=0.5"
	parts := strings.Split(text, ",")
	unnamed := !strings.Contains(text, "=") && len(parts) == len(names)
	var faults data.Faults
	var sum model.Number
	given := make([]*model.Number, len(names))
	for n, part := range parts {
		at := strings.LastIndexByte(part, '=')
		i, err := n, error(nil)
		if !unnamed && at < 0 {
			return nil, data.Faults{{Place: place, Cause: data.Quote(part) + " is no objective with a weight", Mend: example}}
		} else if !unnamed {
			i, err = study.FindName("objective", data.Cell{Text: strings.TrimSpace(part[:at]), Place: place}, names)
		}
		weight, wrong := studyfile.ParseNumber("a weight", part[at+1:], place)
		faults.Merge(wrong)
		faults.Merge(err)
		switch {
		case err != nil:
		case weight.Sign() < 0:
			faults.Add(place, "the weight of "+names[i]+" is negative", "give 0 or more; each objective keeps its sense")
		case given[i] != nil:
			faults.Add(place, names[i]+" has two weights", "keep one of them")
		default:
			given[i], sum = &weight, sum.Add(weight)
		}
	}
	if len(faults) == 0 && sum.Sign() == 0 {
		faults.Add(place, "all weights are 0", example)
	}
	if len(faults) > 0 {
		return nil, faults
	}
	weights := make([]float64, len(names))
	for i, weight := range given {
		if weight != nil {
			weights[i] = weight.Div(sum).Float64()
		}
	}
	return weights, nil
}

func objectiveNames(objectives []result.Objective) []string {
	return lists.Map(objectives, func(o result.Objective) string { return o.Name })
}
