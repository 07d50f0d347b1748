package pdf

import (
	"bytes"
	"image/color"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"

	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// An A4 page, in points from its top left corner.
const (
	pageWidth, pageHeight = 595.0, 842.0

	width  = chart.Width
	left   = (pageWidth - width) / 2
	top    = 50.0
	bottom = pageHeight - 56

	family = "sans"
)

var (
	titleText   = typeset.Style{Size: 21, Bold: true, Colour: typeset.Ink}
	leadText    = typeset.Style{Size: 10.5, Colour: typeset.Muted}
	bodyText    = typeset.Style{Size: 9.5, Colour: typeset.Ink}
	labelText   = typeset.Style{Size: 9, Bold: true, Colour: typeset.Ink}
	captionText = typeset.Style{Size: 8, Colour: typeset.Muted}
	headingText = []typeset.Style{
		{Size: 15, Bold: true, Colour: typeset.Accent},
		{Size: 11.5, Bold: true, Colour: typeset.Accent},
		{Size: 10, Bold: true, Colour: typeset.Accent},
	}
)

// writer fills pages from the top down.
type writer struct {
	layout
	file    *fpdf.Fpdf
	canvas  *canvas
	y       float64
	missing typeset.Missing
	// waiting are headings and their introductions. They are written with the block below them,
	// so that none ends a page.
	waiting []waiting
	// floating is a figure that did not fit, and opens the next page.
	floating        *figure
	contents        chapter
	chapters        []chapter
	figures, tables int
	// pictures are kept by their figures' numbers from one layout to the next.
	pictures map[int]*chart.Picture
	// widestGap is the most room left at the foot of a page.
	widestGap float64
	// pageTaken says that the page is a section's own.
	pageTaken bool
}

type waiting struct {
	height float64
	write  func()
}

func newWriter(doc *report.Document, l layout) *writer {
	file := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: pageWidth, Ht: pageHeight}})
	w := &writer{layout: l, file: file, canvas: &canvas{file: file}, missing: typeset.Missing{}}
	// fpdf would take a zero time for now, and lists fonts in the order of a map unless told to sort.
	created := doc.Created.UTC()
	if created.IsZero() {
		created = time.Unix(0, 0).UTC()
	}
	file.SetCreationDate(created)
	file.SetModificationDate(created)
	file.SetCatalogSort(true)
	file.SetTitle(bodyText.Printable(doc.Title, w.missing), true)
	file.SetCreator("EcoFront", true)
	file.SetLang("en-GB")
	file.SetAutoPageBreak(false, 0)
	for _, bold := range []bool{false, true} {
		file.AddUTF8FontFromBytes(family, fontStyle(bold), bytes.Clone(typeset.TTF(bold))) // fpdf may write to it
	}
	file.SetFont(family, "", bodyText.Size)
	w.newPage()
	return w
}

func (w *writer) newPage() {
	if w.file.PageCount() > 0 && !w.pageTaken {
		w.widestGap = max(w.widestGap, bottom-w.y)
	}
	w.file.AddPage()
	w.canvas.state, w.y, w.pageTaken = state{}, top, false
	if f := w.floating; f != nil {
		w.floating = nil
		w.drawFigure(*f, 1)
	}
}

// wait holds something back until the block below it is written.
func (w *writer) wait(height float64, write func()) {
	w.waiting = append(w.waiting, waiting{height, write})
}

// turnTo goes back to a page that is already there.
func (w *writer) turnTo(page int) {
	w.file.SetPage(page)
	w.canvas.state = state{}
}

// room returns the height that is left on the page below what is waiting.
func (w *writer) room() float64 {
	room := bottom - w.y
	for _, block := range w.waiting {
		room -= block.height
	}
	return room
}

// need makes room for a height, on a new page if need be, and writes what is waiting above it.
func (w *writer) need(height float64) {
	for height > w.room() && w.y > top {
		w.newPage()
	}
	blocks := w.waiting
	w.waiting = nil
	for _, block := range blocks {
		block.write()
	}
}

func onCanvas(x, y float64) vg.Point { return vg.Point{X: vg.Length(x), Y: vg.Length(pageHeight - y)} }

// text writes a line with its top left corner at (x, y).
func (w *writer) text(style typeset.Style, x, y float64, line string) {
	line = style.Drawn(line, w.missing)
	if line != "" {
		w.canvas.SetColor(style.Colour)
		w.canvas.FillString(style.Face(), onCanvas(x, y+style.Baseline()), line)
	}
}

func (w *writer) textBefore(style typeset.Style, right, y float64, line string) {
	w.text(style, right-style.Width(line), y, line)
}

// lines writes lines at the cursor, on as many pages as they take.
func (w *writer) lines(style typeset.Style, x float64, lines []string) {
	for _, line := range lines {
		w.need(style.Leading())
		w.text(style, x, w.y, line)
		w.y += style.Leading()
	}
}

func (w *writer) fill(colour color.NRGBA, x, y, across, down float64) {
	w.canvas.SetColor(colour)
	w.canvas.Fill(vg.Rectangle{Min: onCanvas(x, y+down), Max: onCanvas(x+across, y)}.Path())
}

func heightOf(style typeset.Style, lines []string) float64 {
	return float64(len(lines)) * style.Leading()
}
