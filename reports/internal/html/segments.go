package html

import (
	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// segment is described in page/segments.js. Each array has an entry for each end.
type segment struct {
	Values    [2][]string `json:"values"`
	Open      [2]bool     `json:"open"`
	Solutions [2][]int    `json:"solutions"`
	Choice    string      `json:"choice,omitempty"`
	Hue       int         `json:"hue"`
}

func newSegments(c *report.Case, decisions *dictionary) []segment {
	return lo.Map(c.Segments, func(s report.Segment, _ int) segment {
		shown := segment{Open: [2]bool{s.FromOpen, s.ToOpen}, Choice: s.Choice, Hue: s.Hue}
		for end, values := range [][]model.Number{s.From, s.To} {
			shown.Values[end] = lo.Map(values, func(v model.Number, _ int) string { return v.String() })
			shown.Solutions[end] = decisions.places(report.Description{Cells: s.Ends[end]})
		}
		return shown
	})
}
