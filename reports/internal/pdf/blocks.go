package pdf

import (
	"fmt"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

const (
	blockGap = 12.0
	indent   = 12.0
)

func (w *writer) section(s document.Section, level int) {
	if (s.OwnPage || w.pageTaken) && w.y > top {
		w.newPage()
	}
	defer func() { w.pageTaken = w.pageTaken || s.OwnPage }()
	h := heading{title: s.Title, level: level}
	if level == 0 {
		h.title = fmt.Sprintf("%d  %s", len(w.chapters)+1, s.Title)
		w.chapters = append(w.chapters, chapter{title: h.title})
	}
	w.wait(h.height(), func() { w.writeHeading(h) })
	for n, block := range s.Blocks {
		switch block := block.(type) {
		case document.Paragraph:
			w.paragraph(string(block))
		case document.Notice:
			w.notice(string(block))
		case document.List:
			w.list(bodyText, block)
		case document.Table:
			w.table(block)
		case document.Chart:
			w.land()
			if f := w.newFigure(block); w.shouldFloat(f, s.Blocks[n+1:]) {
				w.floating = &f
			} else {
				w.figure(f, 0)
			}
		case document.Section:
			w.land()
			w.section(block, level+1)
		}
	}
	w.land()
	if len(w.waiting) > 0 {
		w.need(0)
	}
}

type heading struct {
	title string
	level int
}

func (h heading) style() typeset.Style { return headingText[min(h.level, len(headingText)-1)] }

func (h heading) lines() []string { return h.style().Lines(h.title, width, 3) }

func (h heading) above() float64 { return 0.7 * h.style().Size }

func (h heading) below() float64 { return 0.5 * h.style().Size }

func (h heading) height() float64 { return h.above() + heightOf(h.style(), h.lines()) + h.below() }

func (w *writer) writeHeading(h heading) {
	if w.y > top {
		w.y += h.above()
	}
	w.file.Bookmark(h.style().Printable(h.title, w.missing), h.level, w.y)
	if h.level == 0 {
		w.chapters[len(w.chapters)-1] = chapter{h.title, w.file.PageNo(), w.y}
	}
	for _, line := range h.lines() {
		w.text(h.style(), left, w.y, line)
		w.y += h.style().Leading()
	}
	if h.level == 0 {
		w.fill(typeset.Accent, left, w.y+1, width, 0.8)
	}
	w.y += h.below()
}

// keptLines is how many lines of a paragraph stay together at the end of a page.
const keptLines = 4

func (w *writer) paragraph(text string) {
	lines := bodyText.Wrap(text, width)
	write := func() {
		w.lines(bodyText, left, lines)
		w.y += 8
	}
	if len(w.waiting) > 0 && len(w.waiting) < 4 && len(lines) <= keptLines {
		w.wait(heightOf(bodyText, lines)+8, write)
		return
	}
	w.need(heightOf(bodyText, lines[:min(len(lines), keptLines)]))
	write()
}

func (w *writer) list(style typeset.Style, items []string) {
	if len(items) > 0 && len(items) <= keptLines {
		w.need(listHeight(style, items))
	}
	for _, item := range items {
		w.item(style, item)
	}
	if len(items) > 0 {
		w.y += 6
	}
}

func listHeight(style typeset.Style, items []string) (height float64) {
	for _, text := range items {
		height += heightOf(style, style.Wrap(text, width-indent)) + 3.5
	}
	return height
}

func (w *writer) item(style typeset.Style, text string) {
	lines := style.Wrap(text, width-indent)
	w.need(heightOf(style, lines[:min(len(lines), keptLines)]))
	w.fill(typeset.Accent, left+1, w.y+style.Size/2, 3.2, 3.2)
	w.lines(style, left+indent, lines)
	w.y += 3.5
}

func (w *writer) notice(text string) {
	const padding = 4.0
	style := typeset.Style{Size: 8.5, Colour: typeset.RGB(0x5c3d00)}
	lines := style.Lines(text, width-indent-padding, 12)
	height := heightOf(style, lines) + 2*padding
	w.need(height)
	w.fill(typeset.RGB(0xfdf3dc), left, w.y, width, height)
	w.fill(typeset.RGB(0xe69f00), left, w.y, 2.5, height)
	w.y += padding
	w.lines(style, left+indent, lines)
	w.y += padding + 5
}
