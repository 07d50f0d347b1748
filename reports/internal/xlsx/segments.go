package xlsx

import (
	"cmp"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// segmentSeries returns a line for each hue of a single case, or for each of several cases, and then
// the open ends. The objectives are those of the axes.
func segmentSeries(doc *report.Document, cases []report.Case, objectives []int) (all []series) {
	open := series{name: "open ends, themselves beaten", hollow: true}
	at := func(values []model.Number) []model.Number {
		return []model.Number{values[objectives[0]], values[objectives[1]]}
	}
	for n, c := range cases {
		lines := make([]series, len(c.Hues))
		for _, s := range c.Segments {
			line, name, hue := &lines[s.Hue], cmp.Or(c.Hues[s.Hue], "segments"), s.Hue
			if len(doc.Cases) > 1 {
				line, name, hue = &lines[0], c.Name+": segments", n
			}
			line.name, line.hue = name, hue
			if last := len(line.points) - 1; last < 0 {
				line.points = append(line.points, at(s.From))
			} else if slices.CompareFunc(line.points[last], at(s.From), model.Number.Cmp) != 0 {
				line.points = append(line.points, nil, at(s.From))
			}
			line.points, line.line, line.segments = append(line.points, at(s.To)), true, true
			if s.FromOpen {
				open.points = append(open.points, at(s.From))
			}
			if s.ToOpen {
				open.points = append(open.points, at(s.To))
			}
		}
		all = append(all, lines...)
	}
	return slices.DeleteFunc(append(all, open), func(s series) bool { return len(s.points) == 0 })
}
