package pdf

import (
	"fmt"
	"maps"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
)

// leastScale is how far a chart shrinks to fit on the rest of a page.
const leastScale = 0.8

// figure is a chart with its title above and its caption below.
type figure struct {
	title, caption []string
	picture        *chart.Picture
}

// newFigure gives a chart the next number.
func (w *writer) newFigure(c document.Chart) figure {
	w.figures++
	if w.pictures[w.figures] == nil {
		w.pictures[w.figures] = chart.New(c.Plot)
	}
	f := figure{title: labelText.Lines(fmt.Sprintf("Figure %d. %s", w.figures, c.Title), width, 3),
		picture: w.pictures[w.figures]}
	if c.Caption != "" {
		f.caption = captionText.Lines(c.Caption, width, 8)
	}
	return f
}

// leastScale spares a picture that is mostly small print.
func (f figure) leastScale() float64 {
	if f.picture.Dense {
		return 1
	}
	return leastScale
}

func (f figure) height(scale float64) float64 {
	return heightOf(labelText, f.title) + 4 + scale*f.picture.Height + 5 + heightOf(captionText, f.caption)
}

// within returns the figure of a plot, flattened if need be, and whether it can shrink to that height.
func (f figure) within(height float64, plot document.Plot) (figure, bool) {
	if excess := f.height(f.leastScale()) - height; excess > 0 {
		f.picture = chart.Flattened(plot, excess/f.leastScale()+1)
	}
	return f, f.height(f.leastScale()) <= height
}

// shouldFloat reports whether a figure would leave a gap that the table after it can fill.
func (w *writer) shouldFloat(f figure, after []document.Block) bool {
	const gap = 120.0
	if len(after) == 0 || len(w.waiting) > 0 || f.height(f.leastScale()) <= w.room() || w.room() < gap {
		return false
	}
	t, ok := after[0].(document.Table)
	return ok && (w.tableHeight(t) <= w.room() || w.tableHeight(t) > keptHeight)
}

// land draws the figure that is still floating, so that it stays in its section.
func (w *writer) land() {
	if w.floating != nil {
		w.newPage()
	}
}

// figure draws a figure on this page or the next, and leaves room below it if it can.
func (w *writer) figure(f figure, below float64) {
	w.need(f.height(f.leastScale()))
	w.drawFigure(f, max(f.leastScale(), f.scaleFor(w.room()-below)))
}

func (f figure) scaleFor(height float64) float64 {
	return (height - f.height(0) - 0.01) / max(f.picture.Height, 1)
}

// drawFigure draws a figure at the cursor, at a scale that is at most the one given.
func (w *writer) drawFigure(f figure, scale float64) {
	scale = min(max(w.figureScale, f.leastScale()), scale, f.scaleFor(bottom-w.y))
	w.lines(labelText, left, f.title)
	w.canvas.Push()
	w.canvas.Translate(onCanvas(left+(1-scale)*width/2, w.y+4))
	w.canvas.Scale(scale, scale)
	f.picture.Draw(w.canvas)
	w.canvas.Pop()
	maps.Copy(w.missing, f.picture.Missing)
	w.y += 4 + scale*f.picture.Height + 5
	w.lines(captionText, left, f.caption)
	w.y += blockGap
}
