// Package report holds a whole report between composing and rendering: its sections, and the
// fronts themselves as data. All text is plain and may come from users, so a renderer must escape it.
package report

import (
	"time"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Document is a whole report.
type Document struct {
	Title string
	// Question says in a sentence what was asked.
	Question string
	// Noun is what the report calls a point of a front.
	Noun document.Noun
	// Created is when the result was computed, or the zero time. Renderers never read the clock,
	// so that one result always gives the same bytes.
	Created time.Time
	// Notices warn of what limits the whole report, such as a partial run or illustrative data.
	Notices []string
	// Findings are the few sentences of the first page, the most important first.
	Findings []string
	// MoreFindings are those that Sections tell where they belong, for the formats without sections.
	MoreFindings []string
	// Overview is the chart of the first page, and nil where there is nothing to draw.
	Overview *document.Chart
	// Summary is the table of the first page, and nil where there is nothing to list.
	Summary  *document.Table
	Sections []document.Section
	// Cases holds every front in full, whereas the tables of Sections may be cut.
	Cases []Case
	// Inputs are the input tables as they were understood, before any case's changes.
	Inputs []document.Table
	// Provenance says what the result was computed from, and how.
	Provenance []document.Table
}

// Case is the front of one case of a study, in full.
type Case struct {
	Name string
	// Status is "complete", "partial", "infeasible", "unbounded" or "failed".
	Status string
	// Notices warn of what limits this case, or say why it has no points.
	Notices []string
	// Findings are whole sentences about this case.
	Findings   []string
	Objectives []document.Objective
	// Points are sorted best first, by the first objective and then the next. There may be none.
	Points []Point
	// Segments lie between the points of two objectives.
	Segments []Segment
	// Hues name the colours of the segments by their choices. The names are empty where choices share colours.
	Hues []string
	// Rays are the directions in which the front goes on for ever.
	Rays [][]model.Number
	// Hull joins the extreme points of two objectives, where all are known. Arrows shows their Rays,
	// from each mark of even index to the next one.
	Hull, Arrows []document.Mark
	// DecisionNames lists every name among the points' decisions, in the domain's order.
	DecisionNames []string
	// Omitted marks a case that a chart of all fronts leaves out, where they are too many.
	Omitted bool
	// Today is the present way of doing things, with the ID 0, or nil.
	Today *Point
	// Ladder is nil where no objective has a price.
	Ladder *Ladder
	// Sections tell of today, the risks, the prices and the domain, for the formats that do not show the
	// document's own. Only a case that is told in full, and has Today, risks or a Ladder, has them.
	Sections []document.Section
}

// Ladder says which point is best at each price of one objective, in units of another.
// The page reads it as JSON.
type Ladder struct {
	// Of and In are indices into the case's objectives.
	Of int `json:"of"`
	In int `json:"in"`
	// Unit is that of a price as it is shown, such as "EUR/t", and may be empty. A price in the
	// objectives' own units, times Scale, is one in Unit.
	Unit  string       `json:"unit"`
	Scale model.Number `json:"scale"`
	// Ceiling is the highest price worth a scale, in Unit. The steps above it save little.
	Ceiling model.Number `json:"ceiling"`
	// Steps rise in price.
	Steps []Step `json:"steps"`
}

// Step holds the prices, in the ladder's Unit, at which a point is best. To is nil where they have no end.
type Step struct {
	// Point is an index into the case's points.
	Point int           `json:"point"`
	From  model.Number  `json:"from"`
	To    *model.Number `json:"to,omitempty"`
	// Changes say what the point does otherwise than the step before, and FromToday than today.
	Changes   []string `json:"changes,omitempty"`
	FromToday []string `json:"fromToday,omitempty"`
}

// Point is a point of the result with its solutions put into words. All that the result knows of it
// reaches every renderer through the embedded point.
type Point struct {
	result.Point
	// Reason says why the report singles the point out, as in "balanced", and is otherwise empty.
	Reason string
	// EndOf holds the indices of the segments that end at the point, and Hue is as theirs.
	EndOf []int
	Hue   int
	// LargestRegret is that of its Risk, as a share of its objective's range.
	LargestRegret model.Number
	// Description tells the first solution that reaches the point. It is empty if there is none.
	Description
	// Solution is that solution. It is set only for a domain to read.
	Solution model.Solution
	// Alternatives tell the other solutions that reach the point, where they were asked for.
	Alternatives []Description
}

// Descriptions tells all the point's solutions, beginning with the first.
func (p *Point) Descriptions() []Description {
	return append([]Description{p.Description}, p.Alternatives...)
}

// Description tells a solution in the domain's words.
type Description struct {
	// Summary is one line for a table, such as "700 steel, 300 bamboo; automatic welding".
	Summary string
	// Cells are the decisions, which become columns. One that is left out is shown blank.
	Cells []Decision
}

// Decision is a named quantity or choice, such as "Steel frames": 700 or "Drive": "fuel cell".
type Decision struct {
	Name  string
	Value document.Cell
}

// BeatsToday reports whether the case has a Today, and p is better than it in some objective and
// worse in none.
func (c *Case) BeatsToday(p Point) bool {
	if c.Today == nil {
		return false
	}
	better := false
	for i, o := range c.Objectives {
		gain := c.Today.Values[i].Cmp(p.Values[i])
		if o.Sense == model.Max {
			gain = -gain
		}
		if gain < 0 {
			return false
		}
		better = better || gain > 0
	}
	return better
}
