package terminal

import (
	"fmt"
	"strconv"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

var segmentNoun = document.Noun{One: "segment", Many: "segments"}

// withSegments counts points and, where the case has any, segments.
func withSegments(c *result.Case, noun document.Noun, points, segments int) string {
	if len(c.Segments)+segments == 0 {
		return noun.Count(points)
	}
	return noun.Count(points) + " and " + segmentNoun.Count(segments)
}

// idText gives no number to a point that the case does not have.
func idText(p query.Point) string { return lo.Ternary(p.OnSegment > 0, "-", strconv.Itoa(p.ID)) }

// placeText says where a point lies that is none of the case's own.
func placeText(p query.Point) string {
	switch {
	case p.NearOpenEnd:
		return fmt.Sprint("next to an open end of segment ", p.OnSegment)
	case p.OnSegment > 0:
		return fmt.Sprint("on segment ", p.OnSegment)
	}
	return ""
}

// span is a row of a table of segments or stretches.
type span struct {
	name, choice string
	result.Segment
}

func (pr *Printer) printSpans(c *result.Case, heading string, spans []span) {
	table := Table{Columns: []Column{right(heading)}}
	decimals := make([]int, len(c.Objectives))
	for i, o := range c.Objectives {
		table.Columns = append(table.Columns, right(document.WithUnit(o.Name, o.Unit)+" from"), right("to"))
		decimals[i] = document.Decimals(lo.FlatMap(spans, func(s span, _ int) []model.Number {
			return []model.Number{s.From[i], s.To[i]}
		})...)
	}
	table.Columns = append(table.Columns, left("excludes"), left("choice"))
	for _, s := range spans {
		row := []string{s.name}
		for i, places := range decimals {
			row = append(row, document.FormatFixed(s.From[i], places), document.FormatFixed(s.To[i], places))
		}
		table.Rows = append(table.Rows, append(row, s.Excludes(), s.choice))
	}
	pr.printTable(table)
	if lo.SomeBy(spans, func(s span) bool { return s.FromOpen || s.ToOpen }) {
		pr.Say("Excludes: exactly there another choice is better or a condition fails, though not next to it.")
	}
}

func choiceText(s *result.Stretch) string { return document.Enumerate(s.Taken, mostListed) }

func (pr *Printer) printSegments(c *result.Case, segments []query.Segment) {
	choices := make([]string, len(c.Segments)+len(c.Rays)) // a query may number parts of the rays too
	for _, s := range c.Stretches() {
		for n := range s.Segments {
			choices[s.First+n] = choiceText(&s)
		}
	}
	pr.printSpans(c, segmentNoun.One, lo.Map(segments, func(s query.Segment, _ int) span {
		return span{strconv.Itoa(s.ID), choices[s.ID-1], s.Segment}
	}))
}

func (pr *Printer) printAllSegments(c *result.Case) {
	pr.printSegments(c, lo.Map(c.Segments, func(s result.Segment, n int) query.Segment {
		return query.Segment{ID: n + 1, Segment: s}
	}))
}

// printChoices prints the range over which each choice of the integer variables is best, if they are few.
func (pr *Printer) printChoices(c *result.Case) {
	stretches := c.Stretches()
	if len(c.Integers) == 0 || len(stretches) > mostRanked {
		return
	}
	pr.printSpans(c, "", lo.Map(stretches, func(s result.Stretch, _ int) span {
		return span{s.Name(), choiceText(&s), result.Segment{From: s.From, To: s.To, FromOpen: s.FromOpen, ToOpen: s.ToOpen}}
	}))
}
