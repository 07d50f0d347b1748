package compose

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// regions returns the weights under which each extreme point wins. Only those points and the ends
// of the ranges bear on them, and leaving out the rest saves most of the work on a large front.
func (f *front) regions() []choice.Region {
	kept := where(lo.Range(len(f.Points)), func(n int) bool {
		return isExtreme(f.Points[n]) || slices.Max(f.set.Normalised(n)) > 1-1e-9
	})
	// f.set took them all
	set, _ := choice.New(mapped(kept, func(n int) []model.Number { return f.Points[n].Values }), f.saved.Senses())
	regions := set.Regions()
	for i := range regions {
		regions[i].Point = kept[regions[i].Point]
	}
	return regions
}

const weightNote = "Weights refer to each objective's range from its best to its worst value here, so units do not " +
	"matter."

func (f *front) weightTable(regions []choice.Region) document.Table {
	name := f.Objectives[0].Name
	t := document.Table{
		Title: f.say("Which {plan} wins under which weights"),
		Note:  "The rest of the weight is on " + f.Objectives[1].Name + ". " + weightNote,
		Columns: slices.Concat(f.idColumn("{Plan}"), f.ObjectiveColumns(),
			report.Columns("Least weight on "+name, "Most weight on "+name)),
	}
	if all := len(regions); all > mostListed/2 {
		span := func(r choice.Region) float64 { return r.Most[0] - r.Least[0] }
		slices.SortStableFunc(regions, func(a, b choice.Region) int { return cmp.Compare(span(b), span(a)) })
		regions = regions[:mostListed/2]
		slices.SortFunc(regions, func(a, b choice.Region) int { return a.Point - b.Point })
		t.Note += f.say(" Of the %s extreme {plans}, the table shows the %s that win under the widest range of weights.",
			count(all), count(len(regions)))
	}
	for _, r := range regions {
		p := f.Points[r.Point]
		row := slices.Concat([]document.Cell{document.Int(p.ID)}, mapped(p.Values, document.Number),
			[]document.Cell{share(r.Least[0]), share(r.Most[0])})
		if f.highlighted(r.Point) {
			document.Strong(row...)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (f *front) weightTriangle(regions []choice.Region) document.Chart {
	var triangle chart.Triangle
	for i, o := range f.Objectives {
		triangle.Corners[i] = "Only " + o.Name + " counts"
	}
	for _, r := range regions {
		region := chart.Region{Label: strconv.Itoa(f.Points[r.Point].ID), Strong: f.highlighted(r.Point)}
		if region.Strong {
			region.Label = f.noun.Name(f.Points[r.Point].ID)
		}
		region.Vertices = mapped(r.Corners, func(weights []float64) [3]float64 { return [3]float64(weights) })
		triangle.Regions = append(triangle.Regions, region)
	}
	return document.Chart{
		Name: "weights", Title: f.say("Which {plan} wins under which weights"), Plot: triangle,
		Caption: f.say(
			"Each spot is one way to weight the three objectives: the nearer a corner, the more that objective counts. "+
				"Each region belongs to the {plan} that wins there, so a large region marks a choice that is safe when opinions "+
				"differ. %s", weightNote),
	}
}

// share returns a weight as a percentage, without the noise of floating point.
func share(weight float64) document.Cell {
	return document.Percent(model.Float(math.Round(1000*weight) / 1000))
}
