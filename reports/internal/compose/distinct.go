package compose

import (
	"fmt"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/result"
)

// isWorkshop reports whether the domain's sections tell what the points alone do not: a wall, the
// experts' differences, or the balances of a rule that a case names.
func (f *front) isWorkshop() bool {
	return f.saved.Distinct != nil || len(f.saved.Disagreement) > 0 ||
		slices.ContainsFunc(f.saved.Parameters, func(p result.Parameter) bool { return p.Name == "rule" })
}

// highlightDistinct makes the distinct points, if there are some, the ones that the report talks about.
func (f *front) highlightDistinct() {
	d := f.saved.Distinct
	if d == nil || len(d.Points) < 2 {
		return
	}
	before := f.highlights
	f.highlights = nil
	for _, id := range d.Points[:min(len(d.Points), mostHighlights)] {
		h := document.Highlight{Point: id - 1, Reason: "distinct"}
		if i := slices.IndexFunc(before, func(b document.Highlight) bool { return b.Point == h.Point }); i >= 0 {
			h.Reason += ", " + before[i].Reason
		}
		f.highlights = append(f.highlights, h)
	}
}

// leftToWall reports whether the highlighted points have a wall, and decisions too long to repeat on page one.
func (f *front) leftToWall() bool {
	const room = 1200 // characters
	return f.saved.Distinct != nil && len(f.saved.Distinct.Points) > 1 &&
		lo.SumBy(f.highlights, func(h document.Highlight) int { return len(f.Points[h.Point].Summary) }) > room
}

// tellDistinct adds the finding on the distinct points, and the pages that set them side by side.
func (f *front) tellDistinct() {
	d := f.saved.Distinct
	if d == nil {
		return
	}
	f.mainFindings = append(f.mainFindings, d.Sentences(f.saved)...)
	if len(d.Points) < 2 {
		return
	}
	section := document.Section{Title: f.say("The distinct {plans}"), OwnPage: true}
	topics := lo.Range(len(f.saved.Points[0].Decisions))
	for _, columns := range evenParts(lo.Range(len(d.Points)), mostHighlights) {
		most, tooTall := len(topics), func(rows []int) bool { return f.wall(columns, rows).TooTall() }
		for most > 1 && slices.ContainsFunc(evenParts(topics, most), tooTall) {
			most--
		}
		for _, rows := range evenParts(topics, most) {
			c := document.Chart{Name: "wall", Title: f.say("The {plans} side by side"),
				Plot:    f.wall(columns, rows),
				Caption: f.say("A column is a {plan}. An option is shaded where none of the others has it.")}
			if part := len(section.Blocks) + 1; part > 1 {
				c.Name, c.Title = fmt.Sprint("wall-", part), c.Title+", continued"
			}
			section.Blocks = append(section.Blocks, c)
		}
	}
	f.domainSections = slices.Insert(f.domainSections, 0, section)
}

// evenParts cuts items into as few parts as hold at most so many each.
func evenParts(items []int, most int) [][]int {
	parts := max(1, (len(items)+most-1)/most)
	return lo.Chunk(items, max(1, (len(items)+parts-1)/parts))
}

// wall takes places among the distinct points, and among their decisions.
func (f *front) wall(columns, rows []int) (wall chart.Wall) {
	points := mapped(f.saved.Distinct.Points, func(id int) result.Point { return f.saved.Points[id-1] })
	wall.Topics = mapped(rows, func(row int) string { return points[0].Decisions[row].Topic })
	for _, n := range columns {
		column := chart.WallColumn{Title: f.noun.Name(points[n].ID), Colour: n}
		for i, o := range f.Objectives[:min(len(f.Objectives), mostBeside)] {
			column.Figures = append(column.Figures, o.Name+" "+document.FormatRough(points[n].Values[i], o.Unit))
		}
		for _, row := range rows {
			choice := points[n].Decisions[row].Choice
			sharing := lo.CountBy(points, func(p result.Point) bool { return p.Decisions[row].Choice == choice })
			column.Choices, column.Own = append(column.Choices, choice), append(column.Own, sharing == 1)
		}
		wall.Columns = append(wall.Columns, column)
	}
	return wall
}
