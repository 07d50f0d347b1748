package pdf

import (
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// layout is what may vary between attempts to fill the pages well.
type layout struct {
	rowPadding, figureScale float64
	lastChapterApart        bool
}

// layouts are in order of preference.
var layouts = []layout{{2.4, 1, false}, {1.4, 1, false}, {2.4, 1, true}, {1.4, leastScale, false}, {1.4, 1, true}}

// fill sets the document in the first layout that leaves no page too empty, or else in the best.
func fill(doc *report.Document) *writer {
	var best *writer
	pictures := map[int]*chart.Picture{}
	for _, l := range layouts {
		if w := set(doc, l, pictures); best == nil || w.emptiness() < best.emptiness() {
			best = w
		}
		if best.emptiness() <= 1 {
			break
		}
	}
	return best
}

// emptiness is above 1 if a page has too much room to spare, of which the last may have more.
func (w *writer) emptiness() float64 {
	const mostSpare, mostSpareAtEnd = 0.45 * (bottom - top), 0.67 * (bottom - top)
	if w.file.PageCount() == 1 {
		return 0
	}
	return max(w.widestGap/mostSpare, (bottom-w.y)/mostSpareAtEnd)
}

// set fills the pages, but for the contents and the footers.
func set(doc *report.Document, l layout, pictures map[int]*chart.Picture) *writer {
	w := newWriter(doc, l)
	w.pictures = pictures
	// The summary stands before the contents, unless it has to leave the first page.
	whole := w.firstPage(doc)
	// Before a page of its own, the contents would have the second page to themselves.
	rest := doc.Sections
	if len(rest) > 0 && rest[0].OwnPage && contentsHeight(len(rest)) > w.room() {
		w.section(rest[0], 0)
		w.newPage()
		rest = rest[1:]
	}
	w.contents = w.reserveContents(len(doc.Sections))
	if !whole {
		w.table(*doc.Summary)
	}
	for n, s := range rest {
		if l.lastChapterApart && n == len(rest)-1 && w.y > top {
			w.newPage()
		}
		w.section(s, 0)
	}
	return w
}
