package chart

import (
	"image/color"
	"math"

	"github.com/ecofront/ecofront/reports/internal/typeset"
)

var (
	tickText  = typeset.Style{Size: 7.5, Colour: typeset.Muted}
	nameText  = typeset.Style{Size: 7.5, Colour: typeset.Ink}
	groupText = typeset.Style{Size: 7.5, Bold: true, Colour: typeset.Ink}
	axisText  = typeset.Style{Size: 8, Colour: typeset.Ink}

	gridPen = pen{colour: typeset.RGB(0xe3e8ec), width: 0.5}
	rulePen = pen{colour: typeset.Rule, width: 0.5}
	axisPen = pen{colour: typeset.Muted, width: 0.6}

	faint = typeset.RGB(0xb4bdc5)
	none  = color.NRGBA{}
)

// palette begins with the colours of Okabe and Ito and goes on with Paul Tol's muted ones. Both
// sets were made to be told apart with any kind of colour blindness.
var palette = []uint32{
	0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00,
	0x332288, 0x999933, 0x882255, 0x44aa99, 0xddcc77, 0x555555,
}

// colourOf returns the nth colour. Each round through the palette is paler than the last.
func colourOf(n int) color.NRGBA {
	round := float64(n / len(palette))
	return mix(typeset.RGB(palette[n%len(palette)]), typeset.White, round/(round+1.5))
}

// ramp is a scale of colours at even steps.
type ramp []uint32

var (
	// orderRamp gets lighter all the way, so that its order survives a print in grey.
	orderRamp     = ramp{0x2c1e6b, 0x2a6a9e, 0x1fa187, 0x8cc63f, 0xf0b323}
	amountRamp    = ramp{0xf1f6fa, 0x7db7dc, 0x08519c}
	divergingRamp = ramp{0xc0392b, 0xf2ab8d, 0xf5f5f3, 0x92c5de, 0x2166ac}
)

func (r ramp) at(share float64) color.NRGBA {
	if !(share > 0) {
		share = 0
	}
	place := min(share, 1) * float64(len(r)-1)
	stop := min(int(place), len(r)-2)
	return mix(typeset.RGB(r[stop]), typeset.RGB(r[stop+1]), place-float64(stop))
}

func mix(a, b color.NRGBA, share float64) color.NRGBA {
	channel := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.NRGBA{R: channel(a.R, b.R), G: channel(a.G, b.G), B: channel(a.B, b.B), A: 255}
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// legibleOn returns the colour for text on a background.
func legibleOn(background color.NRGBA) color.NRGBA {
	if 299*int(background.R)+587*int(background.G)+114*int(background.B) < 125_000 {
		return typeset.White
	}
	return typeset.Ink
}

// marker is a coloured regular polygon.
type marker struct {
	colour color.NRGBA
	form   int
	radius float64
}

// forms are a circle, a square, a triangle, a diamond, a triangle on its tip, a pentagon and a
// triangle on its side, each enlarged to look as heavy as the circle.
var forms = []struct {
	corners     int
	turn, scale float64
}{{16, 0, 1}, {4, 0.5, 1.25}, {3, 0, 1.35}, {4, 0, 1.25}, {3, 0.5, 1.35}, {5, 0, 1.15}, {3, 0.75, 1.35}}

func (m marker) outline(at point) []point {
	form := forms[m.form%len(forms)]
	if m.radius < 1.6 {
		form.corners = min(form.corners, 6) // the rest would not show, and there are thousands
	}
	outline := make([]point, form.corners)
	for i := range outline {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + form.turn) / float64(form.corners))
		outline[i] = at.plus(sin*m.radius*form.scale, -cos*m.radius*form.scale)
	}
	return outline
}

func (p *Picture) mark(m marker, at point) {
	var edge pen
	if m.radius >= 2.4 {
		edge = pen{colour: typeset.White, width: 0.4}
	}
	p.polygons(m.colour, edge, m.outline(at))
}

// markerRadius shrinks markers as they crowd an area.
func markerRadius(count int, area box) float64 {
	return max(0.7, min(3.2, 0.13*math.Sqrt(area.width()*area.height()/float64(max(count, 1)))))
}

// key is an entry of a legend, with a sample of whatever it has: an area, a line, a marker.
type key struct {
	name   string
	fill   color.NRGBA
	pen    pen
	marker marker
}

// mostKeys keeps a legend from pushing its chart off the page.
const mostKeys = 30

// legend lists the keys that have a name, in rows above the data.
func (p *Picture) legend(keys []key) { p.legendFrom(0, keys) }

// legendFrom lists the keys below one another, unless it has the whole width.
func (p *Picture) legendFrom(left float64, keys []key) {
	const sampleWidth, rowHeight = 17.0, 12.0
	x, count := left, 0
	for _, k := range keys {
		if k.name == "" {
			continue
		}
		count++
		if count > mostKeys {
			k = key{name: "and more"}
		}
		name := nameText.Fit(k.name, Width-left-sampleWidth)
		width := sampleWidth + nameText.Width(name)
		if x > left && (x+width > Width || left > 0) {
			x, p.Height = left, p.Height+rowHeight
		}
		at := point{x + 7, p.Height + rowHeight/2}
		if k.fill.A > 0 {
			p.polygons(k.fill, k.pen, around(at, 6, 3.5).corners())
		} else if k.pen.width > 0 {
			p.line(k.pen, at.plus(-7, 0), at.plus(7, 0))
		}
		if k.marker.radius > 0 {
			k.marker.radius = 3
			p.mark(k.marker, at)
		}
		p.write(nameText, point{x + sampleWidth, at.y}, middleLeft, name)
		x += width + 12
		if count > mostKeys {
			break
		}
	}
	if count > 0 {
		p.Height += rowHeight + 5
	}
}
