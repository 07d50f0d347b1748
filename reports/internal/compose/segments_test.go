package compose

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// plants has a segment for north with an open end, an isolated point for both, and a segment for south.
func plants() result.Case {
	c := caseOf("cost time", "0 100: north", "40 55: north south", "50 30: south", "80 0: south")
	solution := func(n int) [2]result.Solution {
		return [2]result.Solution{c.Points[n].Solutions[0], c.Points[n].Solutions[0]}
	}
	c.Continuous, c.Integers = true, []string{"north", "south"}
	c.Segments = []result.Segment{
		{From: numbers("0 100"), To: numbers("40 60"), ToOpen: true, Solutions: solution(0)},
		{From: numbers("50 30"), To: numbers("80 0"), Solutions: solution(2)},
	}
	return c
}

func TestTheReportOfSegmentsLeadsWithTheChoices(t *testing.T) {
	doc := composed(t, plants())
	expect(t, textOf(doc), "3 choices of the whole-number decisions are worth considering",
		"2 segments and 1 single solution", "Choice A (north) is best over the longest range: cost from 0 EUR to 40 EUR",
		"The front has 2 gaps. At the widest it jumps in cost from 40 EUR to 50 EUR and in time from 55 to 30",
		"A|north|0|40|100|60|its end\nB|north and south|40|40|55|55|\nC|south|50|80|30|0|", "not not the whole front")
	if !strings.HasPrefix(doc.Findings[0], "3 choices") || !strings.HasPrefix(doc.Summary.Title, "The choices") {
		t.Errorf("the first page has %q and %q", doc.Findings, doc.Summary.Title)
	}
	var drawn strings.Builder
	plot, _ := doc.Overview.Plot.(document.Scatter)
	for _, s := range plot.Series {
		for n := 0; n < len(s.Marks) && s.Style != document.Labels; n += 2 {
			from, to := s.Marks[n], s.Marks[n+1]
			fmt.Fprintln(&drawn, s.Name, s.Style == document.Segments, from.X, to.X, from.Open, to.Open)
		}
	}
	expect(t, drawn.String(), "A: north true 0 40 false true\nB: north and south true 40 40 false false\n"+
		"C: south true 50 80 false false\n", "not Convex hull", "not Staircase")
}

func TestAReportClaimsNoGapInAFrontThatIsUnfinished(t *testing.T) {
	expect(t, textOf(composed(t, stopped(plants()))), "2 segments of the front were proved before the search ended",
		"Between the lines the front is still unknown", "not gap", "not north and south|40")
}

func TestALinearProgramIsBalancedInsideItsSegment(t *testing.T) {
	c := caseOf("cost +yield", "0 0: x", "10 4: y")
	c.Continuous = true
	c.Segments = []result.Segment{{From: numbers("0 0"), To: numbers("10 4"),
		Solutions: [2]result.Solution{c.Points[0].Solutions[0], c.Points[1].Solutions[0]}}}
	expect(t, textOf(composed(t, c)), "The front is an unbroken line of 1 segment",
		"The most balanced solution lies on segment 1: with cost 5 EUR and yield 2", "not Whole-number")
	other := c
	other.Name = "other"
	expect(t, textOf(composed(t, c, other)), "other|2|0|4|on segment 1|5|2")
}

func TestNoChartJoinsPlacesBetweenWhichNothingIsFeasible(t *testing.T) {
	c := plants()
	for n, support := range []engine.Support{engine.Extreme, engine.Unsupported, engine.Extreme, engine.Extreme} {
		c.Points[n].Support = support
	}
	drawn := func() string {
		var text strings.Builder
		for _, block := range allBlocks(composed(t, c)) {
			chart, _ := block.(document.Chart)
			plot, _ := chart.Plot.(document.Scatter)
			for _, s := range plot.Series {
				if len(s.Marks) > 0 {
					fmt.Fprintln(&text, s.Name, mapped(s.Marks, func(m document.Mark) float64 { return m.X }))
				}
			}
		}
		return text.String()
	}
	expect(t, drawn(), "Wins or ties under some weights [0 0 50 80]", "wins under none [40 40 0 40]", "not Convex hull")
	c.Segments, c.CornersOnly = nil, true
	expect(t, drawn(), "not Convex hull")
}

func TestTheRunStatesItsMargin(t *testing.T) {
	c := plants()
	expect(t, textOf(composed(t, c)), "not Margin")
	c.Margin = numbers("0.0000004 0.002")
	expect(t, textOf(composed(t, c)), "by more than 0.0000004 EUR in cost and 0.002 in time at once")
}
