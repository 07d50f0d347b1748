// Package pdf renders a document as A4 pages, with charts as vectors.
package pdf

import (
	"fmt"
	"io"
	"maps"
	"strconv"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// Render writes the document, always with the same bytes, and adds the characters that the font
// lacks to missing.
func Render(out io.Writer, doc *report.Document, missing typeset.Missing) error {
	w := fill(doc)
	pages := w.file.PageCount()
	w.writeContents()
	for page := 1; page <= pages; page++ {
		w.footer(doc.Title, page, pages)
	}
	maps.Copy(missing, w.missing)
	return w.file.Output(out)
}

// firstPage reports whether it had room for all of the summary.
func (w *writer) firstPage(doc *report.Document) (whole bool) {
	w.fill(typeset.Accent, 0, 0, pageWidth, 9)
	w.file.Bookmark("Summary", 0, 0)
	w.y = 28
	w.text(captionText, left, w.y, "EcoFront trade-off study")
	if !doc.Created.IsZero() {
		w.textBefore(captionText, left+width, w.y, doc.Created.Format("2 January 2006"))
	}
	w.y += 14
	title := titleText
	if title.Width(doc.Title) > width {
		title.Size = 16
	}
	w.lines(title, left, title.Lines(doc.Title, width, 3))
	w.y += 2
	w.lines(leadText, left, leadText.Lines(doc.Question, width, 5))
	w.y += 8
	for _, notice := range doc.Notices {
		w.notice(notice)
	}

	defer func(l layout) { w.layout = l }(w.layout)
	style, summary := bodyText, doc.Summary
	if doc.Overview != nil {
		style, summary = w.overview(doc)
	}
	if len(doc.Findings) > 0 {
		w.wait(headingText[1].Leading()+3, func() {
			w.lines(headingText[1], left, []string{"Findings"})
			w.y += 3
		})
		w.list(style, doc.Findings)
	}
	if summary != nil && w.tableHeight(*summary) > w.room() {
		return false
	} else if summary != nil {
		w.table(*summary)
	}
	return summary == doc.Summary
}

// overview draws the first chart, and returns the style of the findings and the table to follow them.
// To keep that on this page, the chart gives up some of its size. Then the rows close up and the type
// shrinks, and at last the table leaves its long texts to the next page.
func (w *writer) overview(doc *report.Document) (typeset.Style, *document.Table) {
	overview, padding := w.newFigure(*doc.Overview), w.rowPadding
	w.y += 4
	for _, summary := range lo.Compact([]*document.Table{doc.Summary, withoutHanging(doc.Summary)}) {
		for style := bodyText; style.Size >= 8.5; style.Size, w.rowPadding = style.Size-0.5, 1.4 {
			below := blockGap + findingsHeight(style, doc.Findings) + w.tableHeight(*summary)
			if fitted, fits := overview.within(w.room()-below, doc.Overview.Plot); fits {
				w.figure(fitted, below)
				return style, summary
			}
		}
		w.rowPadding = padding
	}
	w.figure(overview, blockGap+findingsHeight(bodyText, doc.Findings))
	return bodyText, doc.Summary
}

// withoutHanging returns nil unless the table's last column hangs below its rows.
func withoutHanging(t *document.Table) *document.Table {
	if t == nil || len(t.Columns) == 0 {
		return nil
	}
	if columns := split(columnsOf(*t, cellSize))[0]; !columns[len(columns)-1].hanging {
		return nil
	}
	short, last := *t, len(t.Columns)-1
	short.Columns = t.Columns[:last]
	short.Note = strings.TrimSpace(t.Note + " The next table adds the " + strings.ToLower(t.Columns[last].Name) + ".")
	return &short
}

func findingsHeight(style typeset.Style, findings []string) float64 {
	const listGap, spare = 6, 5
	return headingText[1].Leading() + 3 + listHeight(style, findings) + listGap + spare
}

// chapter is where a section of the first level begins.
type chapter struct {
	title string
	page  int
	y     float64
}

// reserveContents leaves room for the table of contents, whose page numbers are not yet known.
func (w *writer) reserveContents(chapters int) chapter {
	if chapters < 3 {
		return chapter{}
	}
	height := contentsHeight(chapters)
	w.need(height)
	place := chapter{"Contents", w.file.PageNo(), w.y}
	w.y += height + blockGap
	return place
}

const contentsLeading = 12.5

func contentsHeight(chapters int) float64 {
	return labelText.Leading() + 3 + float64(chapters)*contentsLeading
}

func (w *writer) writeContents() {
	place := w.contents
	if place.page == 0 {
		return
	}
	w.turnTo(place.page)
	w.text(labelText, left, place.y, place.title)
	style, y := bodyText, place.y+labelText.Leading()+3
	style.Size = 8.5
	for _, c := range w.chapters {
		w.text(style, left, y, style.Fit(c.title, width-30))
		w.textBefore(style, left+width, y, strconv.Itoa(c.page))
		w.fill(typeset.Wash, left, y+contentsLeading-0.7, width, 0.5)
		link := w.file.AddLink()
		w.file.SetLink(link, c.y, c.page)
		w.file.Link(left, y, width, contentsLeading, link)
		y += contentsLeading
	}
}

func (w *writer) footer(title string, page, pages int) {
	const y = pageHeight - 40
	w.turnTo(page)
	w.fill(typeset.Rule, left, y-4, width, 0.5)
	w.text(captionText, left, y, captionText.Fit(title, width-90))
	w.textBefore(captionText, left+width, y, fmt.Sprintf("Page %d of %d", page, pages))
}
