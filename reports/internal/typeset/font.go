// Package typeset measures and breaks text in the one typeface of the PDF and the charts.
// Lengths are in points.
package typeset

import (
	"image/color"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	weights "golang.org/x/image/font"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
)

// The colours of text and rules.
var (
	Ink    = RGB(0x1f2933)
	Muted  = RGB(0x5b6770)
	Accent = RGB(0x0b5c7a)
	Rule   = RGB(0xc5ccd3)
	Wash   = RGB(0xeef3f6)
	White  = RGB(0xffffff)
)

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Style is a look of text.
type Style struct {
	Size   float64
	Bold   bool
	Colour color.NRGBA
}

// Leading is the distance between lines.
func (s Style) Leading() float64 { return 1.3 * s.Size }

// Baseline is the distance from the top of a line to its baseline.
func (s Style) Baseline() float64 { return s.Size }

// TTF returns the file of the regular or the bold font.
func TTF(bold bool) []byte {
	if bold {
		return liberationsansbold.TTF
	}
	return liberationsansregular.TTF
}

// Face returns the font for a vg.Canvas.
func (s Style) Face() font.Face {
	face := s.metrics().face
	face.Font.Size = font.Length(s.Size)
	return face
}

// metrics has the advance of each character of a font at size 1, and 0 for those it lacks.
// It ends at U+FFFF, beyond which fpdf cannot go.
type metrics struct {
	face     font.Face
	advances []float32
}

var regular, bold = loadMetrics(weights.WeightNormal), loadMetrics(weights.WeightBold)

func loadMetrics(weight weights.Weight) func() *metrics {
	return sync.OnceValue(func() *metrics {
		face := font.NewCache(liberation.Collection()).Lookup(font.Font{Typeface: "Liberation", Variant: "Sans",
			Weight: weight}, 1)
		m := &metrics{face: face, advances: make([]float32, 1<<16)}
		for r := range rune(len(m.advances)) {
			if glyph, err := face.Face.GlyphIndex(nil, r); err == nil && glyph != 0 {
				m.advances[r] = max(float32(face.Width(string(r))), 1e-9) // an accent has no width, but is there
			}
		}
		return m
	})
}

func (s Style) metrics() *metrics {
	if s.Bold {
		return bold()
	}
	return regular()
}

// placeholder stands for a character that the font lacks.
const placeholder = '□'

// glyph returns what is drawn for r, which is -1 for nothing.
func (m *metrics) glyph(r rune) rune {
	switch {
	case unicode.IsSpace(r) || unicode.IsControl(r):
		return ' '
	case r > unicode.MaxASCII && unicode.In(r, unicode.Cf, unicode.Variation_Selector):
		return -1
	case int(r) >= len(m.advances) || m.advances[r] == 0:
		return placeholder
	}
	return r
}

func (m *metrics) advance(r rune) float64 {
	r = m.glyph(r)
	if r < 0 {
		return 0
	}
	return float64(m.advances[r])
}

// Width returns the length of text on one line.
func (s Style) Width(text string) float64 {
	m, width := s.metrics(), 0.0
	for _, r := range norm.NFC.String(text) {
		width += m.advance(r)
	}
	return width * s.Size
}

// Missing is a set of characters that the font lacks.
type Missing map[rune]bool

// Printable returns text as the font can show it, and adds to missing what had to be replaced.
func (s Style) Printable(text string, missing Missing) string {
	m := s.metrics()
	return strings.Map(func(r rune) rune {
		glyph := m.glyph(r)
		if glyph == placeholder && r != placeholder {
			missing[r] = true
		}
		return glyph
	}, norm.NFC.String(text))
}
