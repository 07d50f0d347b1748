package pdf

import (
	"image"
	"image/color"
	"math"
	"strconv"

	"codeberg.org/go-pdf/fpdf"
	weights "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// canvas is a vg.Canvas on the current page of the report. gonum's own vgpdf makes a file of its
// own and knows only Windows-1252.
//
// It writes the operators of ISO 32000-1, section 8, itself, since a PDF page has the same
// coordinates as a canvas, and leaves fonts and transparency to fpdf.
type canvas struct {
	file   *fpdf.Fpdf
	state  state
	saved  []state
	buffer []byte
}

// state is what the page's graphics state is known to hold. It spares a crowd of markers from
// setting the same colour again and again. Zero values stand for unknown.
type state struct {
	colour       color.NRGBA // as last set on the canvas
	fill, stroke color.NRGBA
	font         font.Font
	width        vg.Length
	dashed       bool
	transparency uint8
}

var _ vg.Canvas = (*canvas)(nil)

func (c *canvas) operator(name string, decimals int, operands ...float64) {
	unit := math.Pow10(decimals)
	for _, v := range operands {
		c.buffer = append(strconv.AppendFloat(c.buffer, math.Round(v*unit)/unit, 'f', -1, 64), ' ')
	}
	c.buffer = append(append(c.buffer, name...), ' ')
}

func (c *canvas) flush() {
	if len(c.buffer) > 0 {
		c.file.RawWriteStr(string(c.buffer))
		c.buffer = c.buffer[:0]
	}
}

func (c *canvas) SetLineWidth(width vg.Length) {
	if width != c.state.width {
		c.state.width = width
		c.operator("w", 2, width.Points())
	}
}

func (c *canvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	if !c.state.dashed && len(pattern) == 0 {
		return
	}
	c.state.dashed = len(pattern) > 0
	c.operator("[", 0)
	for _, length := range pattern {
		c.operator("", 2, length.Points())
	}
	c.operator("]", 0)
	c.operator("d", 2, offset.Points())
}

func (c *canvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	c.state.colour, _ = color.NRGBAModel.Convert(colour).(color.NRGBA)
}

// paintWith makes the canvas's colour that of filling or of stroking, which a PDF keeps apart.
func (c *canvas) paintWith(current *color.NRGBA, operator string) {
	colour := c.state.colour
	if transparency := 255 - colour.A; transparency != c.state.transparency {
		c.state.transparency = transparency
		c.file.SetAlpha(float64(colour.A)/255, "Normal")
	}
	if colour != *current {
		*current = colour
		c.operator(operator, 3, float64(colour.R)/255, float64(colour.G)/255, float64(colour.B)/255)
	}
}

func (c *canvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.operator("cm", 5, cos, sin, -sin, cos, 0, 0)
}

func (c *canvas) Translate(by vg.Point) {
	c.operator("cm", 2, 1, 0, 0, 1, by.X.Points(), by.Y.Points())
}

func (c *canvas) Scale(x, y float64) { c.operator("cm", 5, x, 0, 0, y, 0, 0) }

func (c *canvas) Push() {
	c.saved = append(c.saved, c.state)
	c.operator("q", 0)
	c.flush()
}

func (c *canvas) Pop() {
	last := len(c.saved) - 1
	c.state, c.saved = c.saved[last], c.saved[:last]
	c.operator("Q", 0)
	c.flush()
}

func (c *canvas) Stroke(path vg.Path) {
	c.paintWith(&c.state.stroke, "RG")
	c.paint(path, "S")
}

func (c *canvas) Fill(path vg.Path) {
	c.paintWith(&c.state.fill, "rg")
	c.paint(path, "f")
}

func (c *canvas) paint(path vg.Path, operator string) {
	if len(path) == 0 {
		return
	}
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.operator("m", 2, part.Pos.X.Points(), part.Pos.Y.Points())
		case vg.LineComp:
			c.operator("l", 2, part.Pos.X.Points(), part.Pos.Y.Points())
		case vg.CloseComp:
			c.operator("h", 0)
		default:
			c.file.SetErrorf("a chart has a curve, and the PDF canvas draws only straight lines")
		}
	}
	c.operator(operator, 0)
	c.flush()
}

func (c *canvas) FillString(face font.Face, at vg.Point, text string) {
	c.paintWith(&c.state.fill, "rg")
	c.flush()
	if face.Font != c.state.font {
		c.state.font = face.Font
		c.file.SetFont(family, fontStyle(face.Font.Weight == weights.WeightBold), face.Font.Size.Points())
	}
	c.file.Text(at.X.Points(), pageHeight-at.Y.Points(), text)
}

func (c *canvas) DrawImage(vg.Rectangle, image.Image) {
	c.file.SetErrorf("a chart has a bitmap, and the PDF canvas draws only vectors")
}

func fontStyle(bold bool) string {
	if bold {
		return "B"
	}
	return ""
}
