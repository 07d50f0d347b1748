package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// mostOnFirstPage is how many stretches the table of the first page lists.
const mostOnFirstPage = 7

// segmentFindings lead with the choices, since those are what a reader has to commit to.
func (f *front) segmentFindings() []string {
	middle := f.balancedFinding()
	if f.middle != nil {
		middle = f.say("The most balanced {plan} lies on segment %d%s: with %s, it comes nearest to being best in "+
			"everything.", f.middleOn+1, f.inChoice(f.middleOn), valuesOf(f.Objectives, f.middle.Values))
	}
	return slices.Concat([]string{f.choiceFinding(), f.widestFinding(), f.gapFinding()}, f.bestFindings(),
		[]string{middle})
}

// inChoice returns ", in choice B" for a segment, where there are several.
func (f *front) inChoice(segment int) string {
	if f.choiceCount < 2 {
		return ""
	}
	s, _ := lo.Find(f.stretches, func(s result.Stretch) bool { return segment < s.First+len(s.Segments) })
	return ", in choice " + s.Name()
}

func (f *front) choiceFinding() string {
	pieces := segmentNoun.Count(len(f.Segments))
	if alone := lo.CountBy(f.stretches, func(s result.Stretch) bool { return len(s.Segments) == 0 }); alone > 0 {
		pieces += f.say(" and %s single "+agree(alone, "{plan}", "{plans}"), count(alone))
	}
	trade := "the amounts trade " + f.Objectives[0].Name + " against " + f.Objectives[1].Name
	switch {
	case !f.complete():
		return f.say("%s of the front %s proved before the search ended. Along each, %s.", pieces,
			agree(len(f.Segments), "was", "were"), trade)
	case f.choiceCount == 0:
		return f.say("The front is an unbroken line of %s, along which %s.", pieces, trade)
	case f.choiceCount == 1:
		return f.say("One choice of the whole-number decisions is best throughout. The front is %s, along which %s.",
			pieces, trade)
	}
	return f.say("%s choices of the whole-number decisions are worth considering, each over its own range. Within a "+
		"choice, %s. The front is %s.", count(f.choiceCount), trade, pieces)
}

func (f *front) between(objective int, from, to []model.Number) string {
	o := f.Objectives[objective]
	a, b := document.FormatRough(from[objective], o.Unit), document.FormatRough(to[objective], o.Unit)
	if a == b {
		a, b = document.FormatAmount(from[objective], o.Unit), document.FormatAmount(to[objective], o.Unit)
	}
	return o.Name + " from " + a + " to " + b
}

func (f *front) widestFinding() string {
	if f.choiceCount < 2 || !f.complete() {
		return ""
	}
	s := slices.MaxFunc(f.stretches, func(a, b result.Stretch) int {
		return cmp.Compare(f.extent(a.From, a.To), f.extent(b.From, b.To))
	})
	return f.say("Choice %s (%s) is best over the longest range: %s, with %s.", s.Name(),
		document.Enumerate(s.Taken, mostTaken), f.between(0, s.From, s.To), f.between(1, s.From, s.To))
}

func (f *front) gapFinding() string {
	const worthTelling = 0.02
	gaps := f.gaps()
	if len(gaps) == 0 || !f.complete() {
		return ""
	}
	widest := slices.MaxFunc(gaps, func(a, b result.Segment) int {
		return cmp.Compare(f.extent(a.From, a.To), f.extent(b.From, b.To))
	})
	if f.extent(widest.From, widest.To) < worthTelling {
		return ""
	}
	var jumps []string
	for i := range f.Objectives {
		if widest.From[i].Cmp(widest.To[i]) != 0 {
			jumps = append(jumps, f.between(i, widest.From, widest.To))
		}
	}
	subject := agree(len(gaps), "a gap, where it", count(len(gaps))+" gaps. At the widest it")
	return "The front has " + subject + " jumps in " + strings.Join(jumps, " and in ") +
		", with nothing worth considering in between."
}

// spanColumns returns the columns that spanCells fills.
func (f *front) spanColumns() (columns []document.Column) {
	for _, o := range f.Objectives {
		columns = append(columns, document.Column{Name: o.Column().Name + " from", Unit: o.Unit}, document.Column{Name: "to"})
	}
	return columns
}

func spanCells(from, to []model.Number) []document.Cell {
	return mapped([]model.Number{from[0], to[0], from[1], to[1]}, document.Number)
}

// addOpenEnds adds a column that names the open ends, if there are any.
func addOpenEnds(t *document.Table, rows []result.Segment) {
	if slices.ContainsFunc(rows, func(s result.Segment) bool { return s.FromOpen || s.ToOpen }) {
		addColumn(t, document.Column{Name: "Excludes"},
			func(row int) document.Cell { return document.Text(rows[row].Excludes()) })
		t.Note += "Excludes: exactly there another choice is better, though not next to it. "
	}
}

// stretchTable lists up to so many choices, with the range over which each is best.
func (f *front) stretchTable(most int) document.Table {
	listed := f.widest(most)
	t := document.Table{Title: "The choices, and the range over which each is best",
		Columns: append(report.Columns("Choice", "Whole-number decisions"), f.spanColumns()...)}
	for _, s := range listed {
		t.Rows = append(t.Rows,
			append(report.Texts(s.Name(), document.Enumerate(s.Taken, mostTaken)), spanCells(s.From, s.To)...))
	}
	if len(listed) < len(f.stretches) {
		t.Note = f.say("The table shows the first, the last and the longest of the %s ranges. ", count(len(f.stretches)))
	}
	addOpenEnds(&t, mapped(listed, func(s result.Stretch) result.Segment {
		return result.Segment{FromOpen: s.FromOpen, ToOpen: s.ToOpen}
	}))
	return t
}

// switchTable says what changes from one choice to the next.
func (f *front) switchTable() document.Table {
	listed := f.widest(mostListed)
	t := document.Table{Title: "What changes from one choice to the next",
		Columns: report.Columns("From", "To", "Takes", "Gives up")}
	for n := 1; n < len(listed); n++ {
		dropped, added := lo.Difference(listed[n-1].Taken, listed[n].Taken)
		t.Rows = append(t.Rows, report.Texts(listed[n-1].Name(), listed[n].Name(), document.Enumerate(added, mostTaken),
			document.Enumerate(dropped, mostTaken)))
	}
	return t
}

func (f *front) segmentTable() document.Table {
	listed, v := chart.Spread(lo.Range(len(f.Segments)), mostListed), f.mainView()
	x, y := f.Objectives[v.x], f.Objectives[v.y]
	unit, _ := document.PriceUnit(y.Unit, x.Unit)
	bulk, _ := document.InBulk(y.Unit)
	t := document.Table{Title: "The segments", Columns: slices.Concat([]document.Column{{Name: "Segment", Serial: true}},
		f.spanColumns(), []document.Column{{Name: "Rate", Unit: unit, Mixed: true}})}
	for _, n := range listed {
		s := f.Segments[n]
		rate := f.rateCell(lo.Ternary(v.x == 0, s.From, s.To), lo.Ternary(v.x == 0, s.To, s.From))
		t.Rows = append(t.Rows, slices.Concat([]document.Cell{document.Int(n + 1)}, spanCells(s.From, s.To),
			[]document.Cell{rate}))
	}
	if len(listed) < len(f.Segments) {
		t.Note = "The table shows " + count(len(listed)) + " of the " + segmentNoun.Count(len(f.Segments)) + ". "
	}
	t.Note += f.say("Rate: along the segment, %s %s by so much for each %s by which %s %s. ", x.Name,
		pickBySense(x, "rises", "falls"), cmp.Or(bulk, "unit"), y.Name, pickBySense(y, "falls", "rises"))
	addOpenEnds(&t, mapped(listed, func(n int) result.Segment { return f.Segments[n].Segment }))
	if f.choiceCount > 1 {
		addColumn(&t, document.Column{Name: "Choice"}, func(row int) document.Cell {
			name, _, _ := strings.Cut(f.Segments[listed[row]].Choice, ":")
			return document.Text(name)
		})
	}
	return t
}

func (f *front) segmentSection() document.Section {
	if len(f.Segments) == 0 {
		return document.Section{}
	}
	s := document.Section{Title: "The segments"}
	text := f.say("A segment is a straight line between two {plans}, and every mix of the two is on the front as well: " +
		"halfway along it, each amount is halfway between its values at the ends. The sheet Segments of results.xlsx has " +
		"those values, and report.html has a slider that mixes them.")
	if f.choiceCount > 1 {
		s.Title = "The choices and their segments"
		text = "A choice is one way to settle all the whole-number decisions. It leaves amounts that can still vary, " +
			"which gives it one or more segments. " + text
	}
	s.Blocks = append(s.Blocks, document.Paragraph(text))
	if f.choiceCount > 1 && len(f.stretches) > mostOnFirstPage {
		s.Blocks = append(s.Blocks, f.stretchTable(mostListed))
	}
	if slices.ContainsFunc(f.stretches, func(s result.Stretch) bool { return len(s.Taken) > 2 }) && f.choiceCount > 1 {
		s.Blocks = append(s.Blocks, f.switchTable())
	}
	s.Blocks = append(s.Blocks, f.segmentTable())
	return s
}

// marginText states the widest margin of any case in each objective, or nothing if none has one.
func (s *study) marginText() string {
	var columns []document.Column
	widest := map[document.Column]model.Number{}
	for _, c := range s.Cases {
		for i, margin := range c.Margin {
			column := document.Column{Name: c.Objectives[i].Name, Unit: c.Objectives[i].Unit}
			if columns = lo.Union(columns, []document.Column{column}); margin.Cmp(widest[column]) > 0 {
				widest[column] = margin
			}
		}
	}
	if len(columns) == 0 {
		return ""
	}
	amounts := mapped(columns, func(c document.Column) string {
		return strings.TrimSpace(widest[c].String()+" "+c.Unit) + " in " + c.Name
	})
	return "Nothing beats the front by more than " + document.Enumerate(amounts, len(amounts)) + " at once."
}
