package xlsx

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// sectionSheets gives each section of each case a sheet.
func (b *book) sectionSheets(doc *report.Document) {
	for _, c := range doc.Cases {
		for _, s := range c.Sections {
			name, title := s.Title, s.Title
			if len(doc.Cases) > 1 {
				name, title = c.Name+" - "+s.Title, s.Title+" ("+c.Name+")"
			}
			var p page
			p.addTexts(titleRole, title)
			p.addBlocks(s.Blocks)
			b.writePage(b.newSheet(name), p)
		}
	}
}

func (p *page) addBlocks(blocks []document.Block) {
	for _, block := range blocks {
		switch block := block.(type) {
		case document.Paragraph:
			p.addTexts(bodyRole, string(block))
		case document.Notice:
			p.addTexts(noticeRole, string(block))
		case document.List:
			p.addTexts(bodyRole, block...)
		case document.Table:
			p.addTable(block)
		case document.Chart:
			p.addFigure(block)
		case document.Section:
			p.addHeading(block.Title)
			p.addBlocks(block.Blocks)
		}
	}
}

// todayTable lists today's values and decisions in each case that has them.
func todayTable(doc *report.Document) document.Table {
	t := document.Table{Title: "Today"}
	t.Columns = []document.Column{{Name: "Case"}, {Name: "Objective or decision"}, {Name: "Today", Mixed: true}}
	for _, c := range doc.Cases {
		if c.Today == nil {
			continue
		}
		add := func(name string, value document.Cell) {
			t.Rows = append(t.Rows, []document.Cell{document.Text(c.Name), document.Text(name), value})
		}
		for k, o := range c.Objectives {
			add(o.Column().Heading(), document.Number(c.Today.Values[k]))
		}
		for _, d := range c.Today.Cells {
			add(d.Name, d.Value)
		}
	}
	return t
}

// ladderTables list the steps of every case's ladder, unrounded and with all their changes. Cases
// share a table where they have the same columns.
func ladderTables(doc *report.Document) (tables []document.Table) {
	for _, c := range doc.Cases {
		if c.Ladder == nil {
			continue
		}
		t := ladderTable(c, doc.Noun)
		i := slices.IndexFunc(tables, func(u document.Table) bool { return slices.Equal(u.Columns, t.Columns) })
		if i >= 0 {
			tables[i].Rows = append(tables[i].Rows, t.Rows...)
		} else {
			tables = append(tables, t)
		}
	}
	return tables
}

func ladderTable(c report.Case, noun document.Noun) document.Table {
	t := c.LadderTable(noun)
	t.Title, t.Columns = "Ladder",
		slices.Concat(report.Columns("Case"), t.Columns, report.Columns("Changes from the step below"))
	if c.Today != nil {
		t.Columns = append(t.Columns, document.Column{Name: "Changes from today"})
	}
	for i, s := range c.Ladder.Steps {
		changes := report.Texts(strings.Join(s.Changes, "; "), strings.Join(s.FromToday, "; "))
		t.Rows[i] = slices.Concat(report.Texts(c.Name), t.Rows[i], changes)[:len(t.Columns)]
	}
	return t
}
