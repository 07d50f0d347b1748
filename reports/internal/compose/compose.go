// Package compose turns a result into a document. Every sentence is computed from the result, and
// claims no more than the result proves.
package compose

import (
	"fmt"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// Domain is the part of a reports.Domain that a report needs.
type Domain interface {
	Model() *model.Model
	Question() string
	Noun() document.Noun
	Decisions(model.Solution) []result.Decision
	Summary(model.Solution) string
	Explain(document.Case) ([]string, []document.Section)
}

const (
	// mostDetailed is how many cases a report tells in full. Of a larger study it tells the first.
	mostDetailed = 3

	illustrativeNotice = "Illustrative data: the figures were made up to show the method. Do not base a decision on them."
)

// study is a result with its fronts.
type study struct {
	*result.Result
	fronts []*front
	// detailed are the fronts that are told in full.
	detailed []*front
	noun     document.Noun
}

// Document composes the report of a result that has at least one case. domainOf returns the
// domain of a case, or nil for a generic model.
func Document(r *result.Result, domainOf func(caseIndex int) (Domain, error)) (*report.Document, error) {
	s := &study{Result: r, fronts: make([]*front, len(r.Cases))}
	detailed := detailedCases(r.Cases)
	for i := range r.Cases {
		domain, err := domainOf(i)
		if err == nil {
			s.fronts[i], err = newFront(&r.Cases[i], domain)
		}
		if err != nil {
			return nil, fmt.Errorf("case %q: %w", r.Cases[i].Name, err)
		}
		if slices.Contains(detailed, i) {
			s.detailed = append(s.detailed, s.fronts[i])
			s.fronts[i].tellChanges()
		} else {
			s.fronts[i].domainSections = nil
		}
	}
	s.noun = s.fronts[0].noun

	doc := &report.Document{
		Title: r.Title, Question: s.question(), Noun: s.noun, Created: r.Created,
		Inputs: inputTables(r.Tables), Provenance: s.provenanceTables(),
	}
	if doc.Title == "" {
		doc.Title = "Trade-off study"
	}
	provenance := document.Section{Title: "Where the results come from", Blocks: blocks(doc.Provenance)}
	if len(s.fronts) == 1 {
		s.fronts[0].tellAlone(doc)
	} else {
		s.tellCases(doc)
	}
	if r.Illustrative {
		doc.Notices = append(slices.Clip(doc.Notices), illustrativeNotice)
	}
	doc.Sections = append(doc.Sections, provenance)
	doc.Cases = mapped(s.fronts, func(f *front) report.Case { return f.Case })
	return doc, nil
}

func detailedCases(cases []result.Case) []int {
	indices := slices.DeleteFunc(lo.Range(len(cases)), func(i int) bool { return len(cases[i].Points) == 0 })
	if len(indices) > mostDetailed {
		return indices[:1]
	}
	return indices
}

// question returns the first case's question and aims, and says which case that is if others differ.
func (s *study) question() string {
	first := s.fronts[0]
	aims := mapped(first.Objectives, func(o document.Objective) string { return pickBySense(o, "low ", "high ") + o.Name })
	question := first.question + agree(len(aims), " The aim is ", " The aims are ") + document.Enumerate(aims, 10) + "."
	if !slices.ContainsFunc(s.fronts, func(f *front) bool { return f.question != first.question }) {
		return question
	}
	others := count(len(s.fronts)-1) + " other cases"
	if len(s.fronts) <= mostDetailed {
		others = document.Enumerate(mapped(s.fronts[1:], (*front).quotedName), mostDetailed)
	}
	return fmt.Sprintf("%s This case, %s, is compared with %s.", question, quoted(first.Name), others)
}

// tellAlone fills the document of a study with one case.
func (f *front) tellAlone(doc *report.Document) {
	doc.Notices, doc.Findings, doc.MoreFindings = f.Notices, f.mainFindings, f.moreFindings
	if len(f.Points) == 0 {
		return
	}
	doc.Overview, doc.Summary, doc.Sections = f.overview(), new(f.summary()), f.sections()
}

// summary returns the table of the first page.
func (f *front) summary() document.Table {
	if f.Today != nil {
		return f.choiceTable()
	}
	if f.choiceCount > 1 {
		return f.stretchTable(mostOnFirstPage)
	}
	return highlightTable(f)
}

// tellChanges writes the sections on today, the risks and the prices.
func (f *front) tellChanges() {
	f.changeSections = filled(f.segmentSection(), f.stageSection(), f.riskSection(), f.priceSection())
	f.Sections = f.changeSections
	if f.Today != nil || f.Ladder != nil || f.isWorkshop() {
		f.Sections = slices.Concat(f.changeSections, f.domainSections)
	}
}

// sections returns all that is told of a front with points, beyond its findings and overview. The
// partitions come last, since only an analyst reads on to them.
func (f *front) sections() []document.Section {
	sections := slices.Concat(f.changeSections, []document.Section{f.frontSection()}, f.domainSections)
	if f.Today != nil {
		sections = slices.Concat(f.changeSections, f.domainSections, []document.Section{f.frontSection()})
	}
	// A page of its own comes first, where the page before it ends anyway.
	apart, others := lo.FilterReject(sections, func(s document.Section, _ int) bool { return s.OwnPage })
	return slices.Concat(apart, others, filled(f.partitionSection()))
}

// filled returns the sections that have something to show.
func filled(sections ...document.Section) []document.Section {
	return slices.DeleteFunc(sections, func(s document.Section) bool { return len(s.Blocks) == 0 })
}

func blocks[B document.Block](all []B) []document.Block {
	return mapped(all, func(b B) document.Block { return b })
}
