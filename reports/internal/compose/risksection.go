package compose

import (
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func (f *front) riskSection() document.Section {
	if !f.saved.HasRisk() {
		return document.Section{}
	}
	u := f.saved.Uncertainty
	s := document.Section{Title: "If the figures are wrong", Blocks: []document.Block{document.Paragraph(f.say(
		"The {plans} were found for the figures as given. Each was then kept as it is, and valued again in %s. A draw "+
			"picks each uncertain figure at random from its range. The ranges, listed at the end, are assumptions of the "+
			"study's author, not measurements: this section is only as good as they are.", drawNoun.Count(u.Draws)))}}
	if u.Within != nil {
		s.Blocks = append(s.Blocks, document.Notice(f.shortListNotice()))
	}
	if f.saved.Continuous {
		s.Blocks = append(s.Blocks, document.Paragraph(f.say("Only the numbered {plans} are valued, and none between them.")))
	}
	s.Blocks = append(s.Blocks, f.riskTable(), f.spreadChart())
	if len(f.Points) > 1 {
		s.Blocks = append(s.Blocks, f.steadinessTable())
	}
	s.Blocks = slices.Concat(s.Blocks, f.tornadoes(), f.demandBlocks(), []document.Block{assumptionTable(u)})
	return s
}

func (f *front) shortListNotice() string {
	return f.say("The front is too large to value in full, so %s of its %s stand in for it, with the highlighted ones%s "+
		"among them. With the figures as given, each {plan} left out has a stand-in that is worse by at most %s.",
		count(len(f.saved.BySteadiness())), f.noun.Count(len(f.Points)),
		lo.Ternary(f.Ladder == nil, "", " and the price ladder"),
		f.tolerances(f.saved.Uncertainty.Within, document.FormatRough))
}

func assumptionTable(u *result.Uncertainty) document.Table {
	return document.Table{
		Title: "What was assumed", Columns: report.Columns("Figures", "Range", "How many", "They move", "Likeliest"),
		Note: "The draws start from the seed " + model.Int(u.Seed).String() + "; the same seed gives the same result.",
		Rows: mapped(u.Assumptions, func(a result.Assumption) []document.Cell {
			move := lo.Ternary(a.Each, "each on its own", lo.Ternary(a.Figures > 1, "together", ""))
			return []document.Cell{
				document.Text(document.Capitalise(a.Name)), document.Text(a.Range), document.Int(a.Figures), document.Text(move),
				document.Text(lo.Ternary(a.Triangular, "near the given value", "all values alike")),
			}
		}),
	}
}

// featured returns the highlighted points and those of the first page, as far as they were held.
func (f *front) featured() []option {
	options := mapped(f.highlights, func(h document.Highlight) option { return option{h.Point, h.Reason} })
	if f.Today != nil {
		options = lo.UniqBy(append(options, f.choices()...), func(o option) int { return o.point })
	}
	slices.SortFunc(options, func(a, b option) int { return a.point - b.point })
	return where(options, func(o option) bool { return f.Points[o.point].Risk != nil })
}

// shareCell keeps a tenth of a percent, but never rounds to none or all.
func shareCell(share model.Number) document.Cell {
	if short := document.Rounded(share, 3); !short.IsInt() {
		share = short
	}
	return document.Percent(share)
}

func (f *front) riskTable() document.Table {
	broken, _ := f.breach(nil)
	t := document.Table{
		Title: f.say("How the main {plans} fare"),
		Columns: slices.Concat(f.idColumn("{Plan}"), report.Columns("Why"), f.ObjectiveColumns(),
			report.Columns("Unbeaten", "Holds")),
		Note: f.say("A range covers nine draws in ten. Unbeaten: in so many draws, no other {plan} is better in one "+
			"objective and as good in all. Holds: in the other draws it %s; they count in every figure all the same.",
			broken),
	}
	var risks []*result.Risk
	add := func(id document.Cell, why string, r *result.Risk) {
		row := []document.Cell{id, document.Text(why)}
		for i := range f.Objectives {
			row = append(row, document.Text(spanText(r.Low[i], r.High[i])))
		}
		t.Rows, risks = append(t.Rows, append(row, shareCell(r.OnFront), shareCell(r.Holds))), append(risks, r)
	}
	for _, o := range f.featured() {
		add(document.Int(f.Points[o.point].ID), o.why, f.Points[o.point].Risk)
	}
	if today := f.saved.RiskOf(0); today != nil {
		add(document.Cell{}, "today", today)
	}
	if risks[0].BeatsToday != nil {
		addColumn(&t, document.Column{Name: "Beats today"}, func(row int) document.Cell {
			if risks[row].BeatsToday == nil {
				return document.Cell{}
			}
			return shareCell(*risks[row].BeatsToday)
		})
	}
	if risks[0].Payback != nil {
		column := document.Column{Name: "Payback", Unit: lo.Ternary(f.period() == "", "periods", "years")}
		addColumn(&t, column, func(row int) document.Cell {
			if risks[row].Payback == nil {
				return document.Cell{}
			}
			return document.Text(risks[row].Payback.String())
		})
	}
	return t
}

func (f *front) steadinessTable() document.Table {
	const most = 5
	t := document.Table{
		Title: f.say("The steadiest {plans}, and how far they may fall behind the best"), Columns: f.idColumn("{Plan}"),
		Note: f.say("In each draw, some {plan} is the best in an objective. The table shows how far behind that one a " +
			"{plan} is in 19 draws of 20, at most; analysts call this regret. The largest gap is taken as a share of the way " +
			"from the best to the worst {plan} in its objective, and the steadiest {plan} has the least."),
	}
	for _, o := range f.Objectives {
		t.Columns = append(t.Columns, document.Column{Name: "Behind in " + o.Name, Unit: o.Unit})
	}
	t.Columns = append(t.Columns, report.Columns("Largest gap", "Holds")...)
	summaries, first := f.hasSummaries() && len(f.Objectives) <= mostBeside, &f.Points[f.steadiest()]
	if summaries {
		t.Columns = append(t.Columns, report.Columns("Decisions")...)
	}
	ids, largest := f.saved.BySteadiness(), f.saved.LargestRegret()
	for _, id := range ids[:min(most, len(ids))] {
		r := f.Points[id-1].Risk
		row := slices.Concat([]document.Cell{document.Int(id)},
			mapped(r.Regret, func(n model.Number) document.Cell { return document.Number(threeDigits(n)) }),
			[]document.Cell{shareCell(largest(r)), shareCell(r.Holds)})
		if summaries {
			text := f.shortSummary(id - 1)
			// Through the steadiest, where that is shorter.
			if items := itemList(f.change(first, &f.Points[id-1]).Items, mostItems); items != "" && 2*len(items) < len(text) {
				text = f.say("as {plan} %d, but %s", first.ID, items)
			}
			row = append(row, document.Text(text))
		}
		t.Rows = append(t.Rows, row)
	}
	document.Strong(t.Rows[0]...)
	return t
}
