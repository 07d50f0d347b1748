package terminal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/apps/internal/study"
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

func newWording(saved *result.Result, domains study.Domains, caseIndex int) (wording, error) {
	w := wording{noun: pointNoun}
	domain, err := domains(caseIndex)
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
	texts := lists.Map(s, func(v result.Value) string { return v.Variable + "=" + document.FormatNumber(v.Value) })
	if len(texts) > mostListed+1 {
		return document.Enumerate(texts, mostListed)
	}
	return strings.Join(texts, ", ")
}

// A summary lists this many of the best solutions of a single objective.
const mostRanked = 20

// mainPoints returns the best point for each objective and the balanced one, each with one solution.
func mainPoints(c *result.Case) []query.Point {
	points, err := query.Main(c)
	if len(c.Points) < 2 || len(c.Objectives) < 2 || err != nil {
		return withSteadiest(c, query.Points(c)[:min(mostRanked, len(c.Points))])
	}
	points = slices.DeleteFunc(points, func(p query.Point) bool { return p.Best == nil && !p.Balanced })
	points = withSteadiest(c, points)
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
	if p.Steadiest {
		remarks = append(remarks, "steadiest")
	}
	if p.Knee > 0 {
		remarks = append(remarks, fmt.Sprint("knee ", p.Knee))
	}
	return joinFilled(", ", append(remarks, placeText(p))...)
}

// More cases than this get a line each.
const mostCasesInFull = 3

// Summary prints the main points of a few cases, or a line for each of many.
func (pr *Printer) Summary(solved *result.Result, domains study.Domains) error {
	defer pr.Say("")
	if len(solved.Cases) <= mostCasesInFull {
		return pr.printFronts(solved, domains, mainPoints, pr.printChoices)
	}
	pr.printCases(solved.Cases)
	return nil
}

// Fronts prints every point of every case.
func (pr *Printer) Fronts(solved *result.Result, domains study.Domains) error {
	return pr.printFronts(solved, domains, query.Points, pr.printAllSegments)
}

// printFronts prints each case with the points that pick chooses, and what lies between them.
func (pr *Printer) printFronts(saved *result.Result, domains study.Domains,
	pick func(*result.Case) []query.Point, printBetween func(*result.Case)) error {
	for i := range saved.Cases {
		c := &saved.Cases[i]
		w, err := newWording(saved, domains, i)
		if err != nil {
			return err
		}
		if i > 0 {
			pr.Say("")
		}
		pr.printHeading(saved, c, w.noun)
		points := pick(c)
		pr.printPoints(c, w, points)
		printBetween(c)
		for _, ray := range c.Rays {
			pr.Say("The objectives go on for ever in the direction %s.", vectorText(ray))
		}
		pr.printStanding(c, w.noun)
		pr.printDistinct(c, c.Distinct, w.noun)
		pr.printRisks(c, w.noun, withFeatured(c, points))
	}
	return nil
}

func (pr *Printer) printHeading(saved *result.Result, c *result.Case, noun document.Noun) {
	name := c.Name
	if len(saved.Cases) == 1 && c.Name == study.BaseCase {
		name = saved.Title
	}
	pr.Say("%s: %s", name, outcome(c, noun))
	if OnlyProgress(c) {
		pr.Say("Its progress is saved: run the study with --resume to see the points.")
	}
	if len(c.Conflict) > 0 {
		pr.Say("These cannot hold together:")
	}
	for _, demand := range c.Conflict {
		pr.Say("  - %s", demand)
	}
	if len(c.Unbounded) > 0 {
		pr.Say("Nothing limits %s.", document.Enumerate(c.Unbounded, mostListed))
	}
	if len(c.Within) > 0 && c.Status == engine.Partial {
		pr.Say("Proved so far: no point left out beats its stand-in by more than %s.", vectorText(c.Within))
	} else if len(c.Within) > 0 {
		pr.Say("No point left out beats its stand-in by more than %s.", vectorText(c.Within))
	}
}

// OnlyProgress reports a case with a checkpoint and nothing to show, as after a run that was killed.
func OnlyProgress(c *result.Case) bool {
	return c.Checkpoint != nil && len(c.Points) == 0
}

// outcome says in a few words how a case ended and what its points are.
func outcome(c *result.Case, noun document.Noun) string {
	count := withSegments(c, noun, len(c.Points), len(c.Segments))
	switch {
	case c.Error != "":
		return "failed, with " + count + " found"
	case OnlyProgress(c):
		return "partial"
	case c.Cut:
		return "partial, cut after the best " + count
	case c.Status == engine.Partial:
		return "partial, with " + count + " found so far"
	case c.Status != engine.Complete:
		return string(c.Status)
	case c.Top > 0:
		return "complete, the best " + count
	case c.CornersOnly:
		return "not the whole front, only the " + count + " at its corners"
	case c.Continuous:
		return "complete, " + count
	case len(c.Within) > 0:
		return "complete, " + count + " standing in for the front"
	case c.Subset != "" && c.Subset != engine.PointsAll:
		return fmt.Sprintf("complete, %s (only the %s ones)", count, c.Subset)
	}
	return "complete, " + count
}

// vectorText separates with semicolons, since the numbers have commas.
func vectorText(vector []model.Number) string {
	return "(" + strings.Join(lists.Map(vector, document.FormatNumber), "; ") + ")"
}

// printTable prints a table after an empty line, unless it has no rows.
func (pr *Printer) printTable(table Table) {
	if len(table.Rows) > 0 {
		pr.Say("")
		table.Write(pr.Out, pr.width)
	}
}

// printPoints prints a row for each point, and one more for each of its further solutions.
func (pr *Printer) printPoints(c *result.Case, w wording, points []query.Point) {
	table := Table{Columns: []Column{right(w.noun.One), right("score")}}
	decimals := make([]int, len(c.Objectives))
	for i, o := range c.Objectives {
		table.Columns = append(table.Columns, right(document.WithUnit(o.Name, o.Unit)))
		for _, p := range points {
			decimals[i] = max(decimals[i], document.Decimals(p.Values[i]))
		}
	}
	table.Columns = append(table.Columns, left("class"), left("remark"), left("decisions"))
	for _, p := range points {
		row := []string{idText(p), ""}
		if p.Score != nil {
			row[1] = strconv.FormatFloat(*p.Score, 'f', 3, 64)
		}
		for i, v := range p.Values {
			row = append(row, document.FormatFixed(v, decimals[i]))
		}
		row = append(row, classText(&p.Point), remarkText(p), "")
		table.Rows = append(table.Rows, solutionRows(row, p.Point, w)...)
	}
	pr.printTable(table)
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
func (pr *Printer) printCases(cases []result.Case) {
	table := Table{Columns: []Column{left("case"), left("status"), right("points")}}
	for _, o := range cases[0].Objectives {
		table.Columns = append(table.Columns, right(document.WithUnit("best "+o.Name, o.Unit)))
	}
	for _, c := range cases {
		row := make([]string, len(table.Columns))
		row[0], row[1], row[2] = c.Name, string(c.Status), strconv.Itoa(len(c.Points))
		if len(c.Segments) > 0 {
			row[2] += " and " + segmentNoun.Count(len(c.Segments))
		}
		if c.Error != "" {
			row[1] = "failed"
		} else if c.Status == engine.Complete && c.Unfinished() {
			row[1] = "lacks draws"
		}
		for i := range min(len(c.Ideal), len(cases[0].Objectives)) {
			row[3+i] = document.FormatNumber(c.Ideal[i])
		}
		table.Rows = append(table.Rows, row)
	}
	table.Write(pr.Out, pr.width)
}
