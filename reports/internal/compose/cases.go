package compose

import (
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// tellCases fills the document of a study with several cases.
func (s *study) tellCases(doc *report.Document) {
	doc.Notices, doc.Findings, doc.MoreFindings = s.notices(), s.findings(), s.inPlayFindings()
	compared := document.Section{Title: "The cases compared"}
	if s.riskFindings() != nil {
		if displaced := lo.Without(s.decisionFindings(), doc.Findings...); len(displaced) > 0 {
			doc.MoreFindings = append(displaced, doc.MoreFindings...)
			compared.Blocks = []document.Block{document.List(displaced)}
		}
	}
	fronts := s.comparable()
	if len(fronts) > 0 {
		doc.Overview = new(overlay(fronts))
	}
	drawn := sampleCases(fronts)
	for _, f := range s.fronts {
		f.Omitted = !slices.Contains(drawn, f)
	}
	doc.Summary = new(s.caseTable())
	if len(fronts) > 1 && len(s.fronts) <= mostDetailed {
		compared.Blocks = append(compared.Blocks, *doc.Summary)
		doc.Summary = new(highlightTable(fronts...))
	}
	if differences := s.differenceTable(); len(differences.Columns) > 1 && len(differences.Rows) > 1 {
		compared.Blocks = append(compared.Blocks, differences)
		doc.Provenance = append(slices.Clip(doc.Provenance), differences)
	}
	compared.Blocks = slices.Concat(compared.Blocks, s.caseCharts(fronts), s.decisionsAcross(), s.casesWithout())
	if len(s.detailed) == 1 && len(fronts) > 1 {
		compared.Blocks = append(compared.Blocks, document.Paragraph(s.fronts[0].say(
			"The next section tells case %s in full. The {plans} of all cases are in results.xlsx and report.html.",
			quoted(s.detailed[0].Name))))
	}
	doc.Sections = append(filled(compared), mapped(s.detailed, (*front).caseSection)...)
}

// comparable returns the fronts that have points, and the objectives of the first such front.
func (s *study) comparable() []*front {
	var fronts []*front
	for _, f := range s.fronts {
		if len(f.Points) > 0 && (fronts == nil || slices.Equal(f.Objectives, fronts[0].Objectives)) {
			fronts = append(fronts, f)
		}
	}
	return fronts
}

func (f *front) caseSection() document.Section {
	s := document.Section{Title: "Case " + quoted(f.Name)}
	for _, notice := range f.Notices {
		s.Blocks = append(s.Blocks, document.Notice(notice))
	}
	if overview := f.overview(); overview != nil {
		s.Blocks = append(s.Blocks, *overview)
	}
	s.Blocks = append(s.Blocks, document.List(f.mainFindings))
	s.Blocks = append(s.Blocks, blocks(f.sections())...)
	return inCase(s, f.Name)
}

// inCase puts a case's name into the charts of a section, since each also stands alone as a file.
func inCase(s document.Section, name string) document.Section {
	s.Blocks = mapped(s.Blocks, func(block document.Block) document.Block {
		switch block := block.(type) {
		case document.Section:
			return inCase(block, name)
		case document.Chart:
			block.Name, block.Title = name+" "+block.Name, block.Title+" ("+name+")"
			return block
		}
		return block
	})
	return s
}

var statusWords = map[string]string{
	"complete": "complete", "partial": "stopped early", "failed": "failed", "infeasible": "impossible",
	"unbounded": "lacks a limit",
}

// caseTable gives each case's best values and balanced point.
func (s *study) caseTable() document.Table {
	first := s.fronts[0]
	t := document.Table{Title: "The cases at a glance", Columns: report.Columns("Case", first.say("{Plans}"))}
	for _, o := range first.Objectives {
		t.Columns = append(t.Columns, document.Column{Name: document.Capitalise(superlative(o)), Unit: o.Unit})
	}
	balanced := len(first.Objectives) <= mostSpelledOut &&
		slices.ContainsFunc(s.fronts, func(f *front) bool { return f.balanced >= 0 || f.middle != nil })
	if balanced {
		t.Columns = append(t.Columns, first.idColumn("Balanced {plan}")...)
		for _, o := range first.Objectives {
			t.Columns = append(t.Columns, document.Column{Name: "Its " + o.Name, Unit: o.Unit})
		}
	}
	if len(first.Objectives) > 1 {
		t.Note = first.say(
			"The best values of a case usually belong to different {plans}. Each case numbers its own {plans}.")
	}
	t.Rows = mapped(s.fronts, func(f *front) []document.Cell {
		row := []document.Cell{document.Text(f.statusName()), document.Int(len(f.Points))}
		if len(f.Points) == 0 || !slices.Equal(f.Objectives, first.Objectives) {
			return row
		}
		for i := range f.Objectives {
			row = append(row, document.Number(f.bestValue(i)))
			if f.endless(i) {
				row[len(row)-1] = document.Text("no limit")
			}
		}
		if balanced && f.balanced >= 0 {
			p := f.Points[f.balanced]
			row = slices.Concat(row, []document.Cell{document.Int(p.ID)}, mapped(p.Values, document.Number))
		} else if balanced && f.middle != nil {
			row = slices.Concat(row, report.Texts("on segment "+count(f.middleOn+1)), mapped(f.middle.Values, document.Number))
		}
		return row
	})
	return t
}

// variant returns the name that the study gave to a case, which is empty if only a sweep made it.
func (f *front) variant() string {
	if len(f.saved.Sweep) > 0 {
		return f.saved.Variant
	}
	return f.Name
}

// differenceTable says what sets the study's named cases apart. What a sweep varies is in the names.
func (s *study) differenceTable() document.Table {
	t := document.Table{Title: "What differs between the cases", Columns: report.Columns("Case")}
	settings := slices.DeleteFunc(s.settings(), func(setting setting) bool {
		return alike(setting.values) ||
			slices.ContainsFunc(s.Cases[0].Sweep, func(p result.Parameter) bool { return p.Name == setting.name })
	})
	changes := setting{"Input cells changed",
		mapped(s.Cases, func(c result.Case) document.Cell { return document.Int(len(c.Changes)) })}
	if slices.ContainsFunc(s.Cases, func(c result.Case) bool { return len(c.Changes) > 0 }) {
		settings, t.Note = append(settings, changes), "The last section lists each changed cell."
	}
	for _, setting := range settings {
		t.Columns = append(t.Columns, document.Column{Name: setting.name, Mixed: true})
	}
	for _, i := range lo.UniqBy(lo.Range(len(s.fronts)), func(i int) string { return s.fronts[i].variant() }) {
		values := mapped(settings, func(s setting) document.Cell { return s.values[i] })
		t.Rows = append(t.Rows, append(report.Texts(s.fronts[i].variant()), values...))
	}
	return t
}

// casesWithout explains the cases that have no complete front, each explanation once.
func (s *study) casesWithout() []document.Block {
	explanation := func(f *front) string {
		if len(f.Points) == 0 && f.saved.Error == "" {
			return strings.Join(mapped(f.Findings, sentence), " ")
		}
		return f.Notices[0]
	}
	groups := lo.PartitionBy(slices.DeleteFunc(slices.Clone(s.fronts), (*front).complete), explanation)
	if len(groups) == 0 {
		return nil
	}
	list := document.List(mapped(groups, func(group []*front) string {
		return document.Enumerate(mapped(group, (*front).quotedName), 6) + ": " + explanation(group[0])
	}))
	return []document.Block{document.Section{Title: "Cases without a complete front", Blocks: []document.Block{list}}}
}

func (f *front) quotedName() string { return quoted(f.Name) }

// sweep names the swept values of a case, as in "frames=500".
func (f *front) sweep() string { return result.CaseName("", f.saved.Sweep) }

// statusName returns the case's name, with a reservation unless it is complete.
func (f *front) statusName() string {
	if f.complete() {
		return f.Name
	}
	return f.Name + " (" + statusWords[f.Status] + ")"
}
