// Package chart lays out the charts of a document and draws them on gonum/plot's canvases.
//
// A chart is laid out once, as a Picture, so that the PDF, the PNG and the SVG show the same.
// Lengths are in points, from the top left corner.
//
// Axes, ticks and legends are its own, since those of gonum/plot cannot give this look. Its legend is
// one column on top of the data. Its ticks take no account of an axis's length, of whole values or of
// how wide their labels are. Its axes are drawn only by a whole Plot, neither wrap nor shorten a name,
// and set text without typeset's handling of missing glyphs and of Hebrew.
package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// Width is that of every picture: the text width of the PDF.
const Width = 483.0

// tallest is the height that leaves a page room for a heading, a title and a caption.
const tallest = 590.0

// Picture is a chart as shapes, with text on top of them.
type Picture struct {
	Height  float64
	Missing typeset.Missing
	// Dense marks a picture that is mostly small print, and so must not be shrunk to save room.
	Dense bool

	shapes []shape
	texts  []text
}

// ownPlot is a kind of plot that only the report itself uses. Its type, which embeds sealed, and
// its layout are all in one file.
type ownPlot interface{ layOut(*Picture) }

// sealed admits a type to document.Plot.
type sealed interface{ document.Plot }

// New lays out a plot. Height serves as the cursor: each part is added below the last.
func New(plot document.Plot) *Picture { return Flattened(plot, 0) }

// Flattened lays a scatter plot out lower by so much, as far as it stays readable. Unlike shrinking,
// that keeps the size of its text.
func Flattened(plot document.Plot, by float64) *Picture {
	p := &Picture{Missing: typeset.Missing{}}
	switch plot := plot.(type) {
	case document.Scatter:
		p.scatter(plot, max(leastScatterHeight, scatterHeight-by))
	case document.Bars:
		p.bars(plot)
	case document.HeatMap:
		p.Dense = true
		p.heatMap(plot)
	case document.Morphology:
		p.Dense = true
		p.morphology(plot)
	case ownPlot:
		plot.layOut(p)
	}
	return p
}

type point struct{ x, y float64 }

func (a point) plus(dx, dy float64) point { return point{a.x + dx, a.y + dy} }

func (a point) towards(b point, share float64) point {
	return point{a.x + share*(b.x-a.x), a.y + share*(b.y-a.y)}
}

func (a point) distance(b point) float64 { return math.Hypot(b.x-a.x, b.y-a.y) }

type box struct{ left, top, right, bottom float64 }

func around(at point, dx, dy float64) box { return box{at.x - dx, at.y - dy, at.x + dx, at.y + dy} }

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }
func (b box) centre() point   { return point{(b.left + b.right) / 2, (b.top + b.bottom) / 2} }

func (b box) grown(by float64) box { return box{b.left - by, b.top - by, b.right + by, b.bottom + by} }

func (b box) corners() []point {
	return []point{{b.left, b.top}, {b.right, b.top}, {b.right, b.bottom}, {b.left, b.bottom}}
}

func (b box) overlaps(c box) bool {
	return b.left < c.right && c.left < b.right && b.top < c.bottom && c.top < b.bottom
}

func (b box) holds(c box) bool {
	return b.left <= c.left && c.right <= b.right && b.top <= c.top && c.bottom <= b.bottom
}

// pen is the look of a line. The zero value draws none.
type pen struct {
	colour color.NRGBA
	width  float64
	dashed bool
}

// shape is a set of polygons or open lines. Polygons that touch belong in one shape, since
// antialiasing leaves a seam between shapes.
type shape struct {
	outlines [][]point
	closed   bool
	fill     color.NRGBA
	pen      pen
}

// text is one line, which fills its box. An upright one reads from the bottom to the top.
type text struct {
	box     box
	line    string
	style   typeset.Style
	upright bool
}

func (p *Picture) line(with pen, through ...point) {
	if len(through) > 1 {
		p.shapes = append(p.shapes, shape{outlines: [][]point{through}, pen: with})
	}
}

func (p *Picture) polygons(fill color.NRGBA, edge pen, outlines ...[]point) {
	if len(outlines) > 0 {
		p.shapes = append(p.shapes, shape{outlines: outlines, closed: true, fill: fill, pen: edge})
	}
}

// anchor says which place of a text's box is meant, as shares of its width and height.
type anchor point

var (
	topLeft      = anchor{0, 0}
	topCentre    = anchor{0.5, 0}
	topRight     = anchor{1, 0}
	middleLeft   = anchor{0, 0.5}
	middle       = anchor{0.5, 0.5}
	middleRight  = anchor{1, 0.5}
	bottomCentre = anchor{0.5, 1}
)

func (a anchor) box(at point, width, height float64) box {
	left, top := at.x-a.x*width, at.y-a.y*height
	return box{left, top, left + width, top + height}
}

// write puts lines below one another and returns their height.
func (p *Picture) write(style typeset.Style, at point, a anchor, lines ...string) float64 {
	height := float64(len(lines)) * style.Leading()
	for i, line := range lines {
		top := at.y - a.y*height + float64(i)*style.Leading()
		p.addText(text{box: anchor{a.x, 0}.box(point{at.x, top}, style.Width(line), style.Leading()), line: line,
			style: style})
	}
	return height
}

// writeUpright puts lines that read upwards beside one another.
func (p *Picture) writeUpright(style typeset.Style, at point, a anchor, lines ...string) {
	for i, line := range lines {
		left := at.x + (float64(i)-a.x*float64(len(lines)))*style.Leading()
		p.addText(text{anchor{0, a.y}.box(point{left, at.y}, style.Leading(), style.Width(line)), line, style, true})
	}
}

func (p *Picture) addText(t text) {
	if t.style.Printable(t.line, p.Missing) != "" {
		p.texts = append(p.texts, t)
	}
}

// Draw draws the picture with its top left corner at the canvas's origin.
func (p *Picture) Draw(c vg.Canvas) { p.draw(c, typeset.Style.Drawn) }

// lettering turns a line into the string that a kind of canvas needs.
type lettering func(typeset.Style, string, typeset.Missing) string

func (p *Picture) draw(c vg.Canvas, letter lettering) {
	var path vg.Path
	for _, s := range p.shapes {
		path = s.trace(path[:0])
		if s.fill.A > 0 {
			c.SetColor(s.fill)
			c.Fill(path)
		}
		if s.pen.width > 0 {
			var dashes []vg.Length
			if s.pen.dashed {
				dashes = []vg.Length{3.5, 2.5}
			}
			c.SetColor(s.pen.colour)
			c.SetLineWidth(vg.Length(s.pen.width))
			c.SetLineDash(dashes, 0)
			c.Stroke(path)
		}
	}
	for _, t := range p.texts {
		c.SetColor(t.style.Colour)
		t.line = letter(t.style, t.line, typeset.Missing{})
		if !t.upright {
			c.FillString(t.style.Face(), point{t.box.left, t.box.top + t.style.Baseline()}.onCanvas(), t.line)
			continue
		}
		c.Push()
		c.Translate(point{t.box.left + t.style.Baseline(), t.box.bottom}.onCanvas())
		c.Rotate(math.Pi / 2)
		c.FillString(t.style.Face(), vg.Point{}, t.line)
		c.Pop()
	}
}

// onCanvas turns the y axis, which points upwards on a canvas.
func (a point) onCanvas() vg.Point { return vg.Point{X: vg.Length(a.x), Y: vg.Length(-a.y)} }

func (s shape) trace(path vg.Path) vg.Path {
	for _, outline := range s.outlines {
		// A number beyond the range of a float64 has no place, and would stall the rasteriser.
		if len(outline) == 0 ||
			slices.ContainsFunc(outline, func(a point) bool { return !(math.Abs(a.x)+math.Abs(a.y) < 1e5) }) {
			continue
		}
		path.Move(outline[0].onCanvas())
		for _, a := range outline[1:] {
			path.Line(a.onCanvas())
		}
		if s.closed {
			path.Close()
		}
	}
	return path
}
