package compose

import (
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// mostListed is how many points or decisions a table lists.
const mostListed = 40

func (f *front) frontSection() document.Section {
	s := document.Section{Title: "The front"}
	switch {
	case len(f.Objectives) == 1:
		s.Title = f.say("The best " + agree(len(f.Points), "{plan}", "{plans}"))
	case len(f.Points) > 1:
		s.Blocks = append(s.Blocks,
			document.Paragraph(f.say("One {plan} beats another if it is better in some objective and worse in none. "+
				"The front is what remains when all beaten {plans} are set aside. On it, a gain in one objective always means a "+
				"loss in another, "+
				"so the right choice depends on how much each matters to you. The {plans} are numbered by %s, best first.",
				f.Objectives[0].Name)))
	}
	if len(f.moreFindings) > 0 {
		s.Blocks = append(s.Blocks, document.List(f.moreFindings))
	}
	if f.Today != nil && len(f.Objectives) > 2 {
		s.Blocks = append(s.Blocks, *f.frontChart())
	}
	if decisions := f.decisionTable(); len(decisions.Rows) > 0 {
		s.Blocks = append(s.Blocks, decisions)
	}
	// The long table stands between the charts, where it can fill the page that they leave.
	charts := f.frontCharts()
	first := min(len(charts), 1)
	s.Blocks = append(s.Blocks, charts[:first]...)
	if len(f.Points) > len(f.highlights) || len(f.Objectives) == 2 && len(f.Points) > 1 || f.hasAlternatives() {
		s.Blocks = append(s.Blocks, f.pointTable())
	}
	s.Blocks = append(s.Blocks, charts[first:]...)
	if len(f.Rays) > 0 {
		s.Blocks = append(s.Blocks, f.rayTable())
	}
	if len(s.Blocks) == 0 {
		s.Blocks = append(s.Blocks, f.pointTable())
	}
	return s
}

func (f *front) idColumn(name string) []document.Column {
	return []document.Column{{Name: f.say(name), Serial: true}}
}

func (f *front) hasSummaries() bool { return f.Points[0].Summary != "" }

func (f *front) hasAlternatives() bool {
	return slices.ContainsFunc(f.Points, func(p report.Point) bool { return len(p.Alternatives) > 0 })
}

// mostBeside is the most objectives beside which a table has room for the decisions.
const mostBeside = 5

// highlightTable lists the highlighted points of fronts with the same objectives.
func highlightTable(fronts ...*front) document.Table {
	first := fronts[0]
	t := document.Table{Title: first.say("The highlighted " + agree(len(fronts)*len(first.highlights), "{plan}",
		"{plans}")), Columns: slices.Concat(first.idColumn("{Plan}"), report.Columns("Why"), first.ObjectiveColumns())}
	summaries := first.hasSummaries() && len(first.Objectives) <= mostBeside && !first.leftToWall()
	if summaries {
		t.Columns = append(t.Columns, report.Columns("Decisions")...)
	}
	if len(fronts) > 1 {
		t.Columns = append(report.Columns("Case"), t.Columns...)
	}
	for _, f := range fronts {
		for _, h := range f.highlights {
			p := f.Points[h.Point]
			row := append([]document.Cell{document.Int(p.ID), document.Text(h.Reason)}, mapped(p.Values, document.Number)...)
			if summaries {
				row = append(row, document.Text(f.shortSummary(h.Point)))
			}
			if len(fronts) > 1 {
				row = slices.Insert(row, 0, document.Text(f.Name))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// listed returns the points of the table: the highlighted ones, and an even sample of the others
// or the first ones of a ranking.
func (f *front) listed() []int {
	all := lo.Range(len(f.Points))
	if len(all) <= mostListed+mostListed/2 {
		return all
	}
	some := all[:mostListed]
	if len(f.Objectives) > 1 {
		some = chart.Spread(all, mostListed-len(f.highlights))
	}
	some = append(some, mapped(f.highlights, func(h document.Highlight) int { return h.Point })...)
	slices.Sort(some)
	return slices.Compact(some)
}

func (f *front) pointTable() document.Table {
	listed := f.listed()
	t := document.Table{Title: f.say("The {plans}, with the highlighted ones in bold"),
		Columns: append(f.idColumn("{Plan}"), f.ObjectiveColumns()...)}
	for _, n := range listed {
		t.Rows = append(t.Rows,
			append([]document.Cell{document.Int(f.Points[n].ID)}, mapped(f.Points[n].Values, document.Number)...))
	}
	if len(listed) < len(f.Points) {
		t.Note = f.say("The table shows %s of the %s. All are in results.xlsx and report.html. ", count(len(listed)),
			f.noun.Count(len(f.Points)))
	}
	add := func(column document.Column, note string, cell func(point int) document.Cell) {
		t.Note += note
		addColumn(&t, column, func(row int) document.Cell { return cell(listed[row]) })
	}
	if len(f.Objectives) == 2 {
		for _, r := range f.rates() {
			add(r.column, r.note, func(n int) document.Cell { return r.cells[n] })
		}
	}
	if !f.complete() {
		add(document.Column{Name: "Proven"}, f.say("Proven: no missing {plan} can beat this one. "),
			func(n int) document.Cell {
				return report.YesOrNo(f.Points[n].Proven)
			})
	}
	if f.hasAlternatives() {
		add(document.Column{Name: "Ways"},
			"Ways: how many different sets of decisions give these values. The first is shown here. ", f.waysCell)
	}
	if f.hasSummaries() && len(f.Objectives) <= mostBeside {
		add(document.Column{Name: "Decisions"}, "", func(n int) document.Cell { return document.Text(f.shortSummary(n)) })
	}
	for row, n := range listed {
		if f.highlighted(n) {
			document.Strong(t.Rows[row]...)
		}
	}
	return t
}

func (f *front) waysCell(point int) document.Cell {
	ways := document.Int(1 + len(f.Points[point].Alternatives))
	if f.Points[point].MoreSolutions {
		return document.Text("over " + ways.String())
	}
	return ways
}

func (f *front) rayTable() document.Table {
	t := document.Table{
		Title:   "Directions in which the front goes on for ever",
		Columns: append(report.Columns("Direction"), f.ObjectiveColumns()...),
		Note:    "Each row is a step that can be repeated without end. It changes the objectives by the amounts shown.",
	}
	for n, ray := range f.Rays {
		t.Rows = append(t.Rows, append([]document.Cell{document.Int(n + 1)}, mapped(ray, document.Number)...))
	}
	return t
}
