package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// wording tells the points of one case in its domain's words.
type wording struct {
	noun    document.Noun
	summary func(result.Solution) string
}

func newWording(saved *result.Result, caseIndex int) (wording, error) {
	w := wording{noun: pointNoun}
	domain, err := study.Domain(saved, caseIndex)
	if domain == nil {
		prominence := saved.Cases[caseIndex].Prominences()
		w.summary = func(s result.Solution) string {
			return listVariables(slices.SortedStableFunc(slices.Values(s), func(a, b result.Value) int {
				return int(prominence[a.Variable] - prominence[b.Variable])
			}))
		}
	} else {
		resolve := result.Resolver(domain.Model())
		w = wording{domain.Noun(), func(s result.Solution) string {
			solution, err := resolve(s)
			if err != nil {
				return listVariables(s)
			}
			return domain.Summary(solution)
		}}
	}
	return w, err
}

func listVariables(s result.Solution) string {
	if len(s) == 0 {
		return "all variables are 0"
	}
	texts := make([]string, len(s))
	for n, v := range s {
		texts[n] = v.Variable + "=" + document.FormatNumber(v.Value)
	}
	if len(texts) > mostListed+1 {
		return document.Enumerate(texts, mostListed)
	}
	return strings.Join(texts, ", ")
}

func allPoints(c *result.Case) []query.Point {
	points := make([]query.Point, len(c.Points))
	for n, p := range c.Points {
		points[n].Point = p
	}
	return points
}

// A summary lists this many of the best solutions of a single objective.
const mostRanked = 20

// mainPoints returns the best point for each objective and the balanced one, each with one solution.
func mainPoints(c *result.Case) []query.Point {
	points, err := query.Mark(c, false)
	if len(c.Points) < 2 || len(c.Objectives) < 2 || err != nil {
		return allPoints(c)[:min(mostRanked, len(c.Points))]
	}
	points = slices.DeleteFunc(points, func(p query.Point) bool { return p.Best == nil && !p.Balanced })
	for n := range points {
		p := &points[n]
		p.Support, p.Partition, p.Solutions, p.MoreSolutions = "", "", p.Solutions[:min(1, len(p.Solutions))], false
	}
	return points
}

func classText(p *result.Point) string {
	class := joinFilled(" ", string(p.Support), string(p.Partition))
	if !p.Proven {
		return joinFilled(", ", class, "unproven")
	}
	return class
}

func remarkText(p query.Point) string {
	var remarks []string
	if len(p.Best) > 0 {
		remarks = append(remarks, "best "+document.Enumerate(p.Best, len(p.Best)))
	}
	if p.Balanced {
		remarks = append(remarks, "balanced")
	}
	if p.Knee > 0 {
		remarks = append(remarks, fmt.Sprint("knee ", p.Knee))
	}
	return strings.Join(remarks, ", ")
}

// printFronts prints each case with the points that pick chooses.
func (a *app) printFronts(saved *result.Result, pick func(*result.Case) []query.Point) error {
	for i := range saved.Cases {
		c := &saved.Cases[i]
		w, err := newWording(saved, i)
		if err != nil {
			return err
		}
		if i > 0 {
			a.say("")
		}
		a.printHeading(saved, c, w.noun)
		a.printPoints(c, w, pick(c))
		for _, ray := range c.Rays {
			a.say("The objectives go on for ever in the direction %s.", vectorText(ray))
		}
		a.printStanding(c, w.noun)
	}
	return nil
}

func (a *app) printHeading(saved *result.Result, c *result.Case, noun document.Noun) {
	name := c.Name
	if len(saved.Cases) == 1 && c.Name == study.BaseCase {
		name = saved.Title
	}
	a.say("%s: %s", name, outcome(c, noun))
	if onlyProgress(c) {
		a.say("Its progress is saved: run the study with --resume to see the points.")
	}
	if len(c.Conflict) > 0 {
		a.say("These cannot hold together:")
	}
	for _, demand := range c.Conflict {
		a.say("  - %s", demand)
	}
	if len(c.Unbounded) > 0 {
		a.say("Nothing limits %s.", document.Enumerate(c.Unbounded, mostListed))
	}
	if len(c.Within) > 0 {
		a.say("No point left out beats its stand-in by more than %s.", vectorText(c.Within))
	}
}

// outcome says in a few words how a case ended and what its points are.
// onlyProgress reports a case with a checkpoint and nothing to show, as after a run that was killed.
func onlyProgress(c *result.Case) bool {
	return c.Checkpoint != nil && len(c.Points) == 0
}

func outcome(c *result.Case, noun document.Noun) string {
	count := noun.Count(len(c.Points))
	switch {
	case c.Error != "":
		return "failed, with " + count + " found"
	case onlyProgress(c):
		return "partial"
	case c.Status == engine.Partial:
		return "partial, with " + count + " found so far"
	case c.Status != engine.Complete:
		return string(c.Status)
	case c.Top > 0:
		return "complete, the best " + count
	case c.Continuous:
		return "complete, " + count + ", the vertices of a continuous front"
	case len(c.Within) > 0:
		return "complete, " + count + " standing in for the front"
	case c.Subset != "" && c.Subset != engine.PointsAll:
		return fmt.Sprintf("complete, %s (only the %s ones)", count, c.Subset)
	}
	return "complete, " + count
}

// vectorText separates with semicolons, since the numbers have commas.
func vectorText(vector []model.Number) string {
	texts := make([]string, len(vector))
	for i, v := range vector {
		texts[i] = document.FormatNumber(v)
	}
	return "(" + strings.Join(texts, "; ") + ")"
}

// printTable prints a table after an empty line, unless it has no rows.
func (a *app) printTable(table terminal.Table) {
	if len(table.Rows) > 0 {
		a.say("")
		table.Write(a.out, a.width)
	}
}

// printPoints prints a row for each point, and one more for each of its further solutions.
func (a *app) printPoints(c *result.Case, w wording, points []query.Point) {
	table := terminal.Table{Columns: []terminal.Column{{Heading: w.noun.One, Numeric: true}, {Heading: "score", Numeric: true}}}
	decimals := make([]int, len(c.Objectives))
	for i, o := range c.Objectives {
		table.Columns = append(table.Columns, terminal.Column{Heading: document.WithUnit(o.Name, o.Unit), Numeric: true})
		for _, p := range points {
			decimals[i] = max(decimals[i], document.Decimals(p.Values[i]))
		}
	}
	table.Columns = append(table.Columns, terminal.Column{Heading: "class"}, terminal.Column{Heading: "remark"}, terminal.Column{Heading: "decisions"})
	for _, p := range points {
		row := []string{strconv.Itoa(p.ID), ""}
		if p.Score != nil {
			row[1] = strconv.FormatFloat(*p.Score, 'f', 3, 64)
		}
		for i, v := range p.Values {
			row = append(row, document.FormatFixed(v, decimals[i]))
		}
		row = append(row, classText(&p.Point), remarkText(p), "")
		table.Rows = append(table.Rows, solutionRows(row, p.Point, w)...)
	}
	a.printTable(table)
}

// solutionRows fills the last cell of a point's row, and adds rows that have only that cell.
func solutionRows(row []string, p result.Point, w wording) [][]string {
	rows, last := [][]string{row}, len(row)-1
	further := func(text string) { rows = append(rows, append(make([]string, last), text)) }
	if len(p.Solutions) == 0 { // the decisions are all there is of a point that was computed elsewhere
		for _, d := range p.Decisions {
			row[last] = joinFilled(", ", row[last], d.Label())
		}
	}
	for n, s := range p.Solutions {
		if n == 0 {
			row[last] = w.summary(s)
		} else {
			further("or: " + w.summary(s))
		}
	}
	if p.MoreSolutions {
		further("or others, beyond --max-solutions")
	}
	return rows
}

func joinFilled(separator string, texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), separator)
}

// printCases prints a row for each case, with the range of each objective.
func (a *app) printCases(cases []result.Case) {
	table := terminal.Table{Columns: []terminal.Column{{Heading: "case"}, {Heading: "status"}, {Heading: "points", Numeric: true}}}
	for _, o := range cases[0].Objectives {
		table.Columns = append(table.Columns, terminal.Column{Heading: document.WithUnit("best "+o.Name, o.Unit), Numeric: true})
	}
	for _, c := range cases {
		row := make([]string, len(table.Columns))
		row[0], row[1], row[2] = c.Name, string(c.Status), strconv.Itoa(len(c.Points))
		if c.Error != "" {
			row[1] = "failed"
		}
		for i := range min(len(c.Ideal), len(cases[0].Objectives)) {
			row[3+i] = document.FormatNumber(c.Ideal[i])
		}
		table.Rows = append(table.Rows, row)
	}
	table.Write(a.out, a.width)
}
