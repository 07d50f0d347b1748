package chart

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/png"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

const (
	dotsPerInch = 200
	margin      = 14.0
)

// Sheet is a chart that stands alone, with its title, its caption and where it comes from.
type Sheet struct {
	head, body, foot *Picture
}

// NewSheet lays out a chart for a file of its own.
func NewSheet(c document.Chart, source string) *Sheet {
	s := &Sheet{head: New(nil), body: New(c.Plot), foot: New(nil)}
	s.head.paragraph(typeset.Style{Size: 11, Bold: true, Colour: typeset.Ink}, c.Title)
	s.head.Height += 5
	s.foot.Height += 5
	s.foot.paragraph(tickText, c.Caption)
	s.foot.paragraph(typeset.Style{Size: 6.5, Colour: typeset.Accent}, source)
	maps.Copy(s.body.Missing, s.head.Missing)
	maps.Copy(s.body.Missing, s.foot.Missing)
	return s
}

func (p *Picture) paragraph(style typeset.Style, text string) {
	if text != "" {
		p.Height += p.write(style, point{0, p.Height}, topLeft, style.Lines(text, Width, 8)...) + 2
	}
}

// Missing returns the characters that the font lacks.
func (s *Sheet) Missing() typeset.Missing { return s.body.Missing }

func (s *Sheet) size() (width, height vg.Length) {
	return Width + 2*margin, vg.Length(s.head.Height + s.body.Height + s.foot.Height + 2*margin)
}

func (s *Sheet) draw(c vg.Canvas, letter lettering) {
	_, height := s.size()
	c.Translate(vg.Point{X: margin, Y: height - margin})
	for _, part := range []*Picture{s.head, s.body, s.foot} {
		part.draw(c, letter)
		c.Translate(point{0, part.Height}.onCanvas())
	}
}

// WritePNG writes the sheet at 200 dpi.
func (s *Sheet) WritePNG(w io.Writer) error {
	c := vgimg.NewWith(vgimg.UseWH(s.size()), vgimg.UseDPI(dotsPerInch))
	s.draw(c, typeset.Style.Drawn)
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, c.Image()); err != nil {
		return err
	}
	const headerLength = 8 + 25 // the signature and the IHDR chunk
	_, err := w.Write(slices.Insert(file.Bytes(), headerLength, resolutionChunk()...))
	return err
}

// resolutionChunk returns the pHYs chunk, which image/png does not write. With it, a word
// processor shows the picture at its intended size.
func resolutionChunk() []byte {
	dotsPerMetre := uint32(math.Round(dotsPerInch / 0.0254))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, dotsPerMetre)
	chunk = append(binary.BigEndian.AppendUint32(chunk, dotsPerMetre), 1)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

// WriteSVG writes the sheet as vectors. Its text stays in reading order, since a viewer turns
// Hebrew round by itself.
func (s *Sheet) WriteSVG(w io.Writer) error {
	width, height := s.size()
	return writeSVG(w, width, height, func(c vg.Canvas) { s.draw(c, typeset.Style.Printable) })
}

// WriteSVG writes the picture alone, for a browser, which finds a font for every character.
func (p *Picture) WriteSVG(w io.Writer) error {
	const edge = 2
	inXML := func(_ typeset.Style, line string, _ typeset.Missing) string {
		return strings.Map(func(r rune) rune {
			if !unicode.IsGraphic(r) {
				return ' '
			}
			return r
		}, line)
	}
	return writeSVG(w, Width+2*edge, vg.Length(p.Height+2*edge), func(c vg.Canvas) {
		c.Translate(vg.Point{X: edge, Y: vg.Length(p.Height + edge)})
		p.draw(c, inXML)
	})
}

func writeSVG(w io.Writer, width, height vg.Length, draw func(vg.Canvas)) error {
	c := vgsvg.New(width, height)
	c.SetColor(typeset.White)
	c.Fill(vg.Rectangle{Max: vg.Point{X: width, Y: height}}.Path())
	draw(c)
	var file strings.Builder
	if _, err := c.WriteTo(&file); err != nil {
		return err
	}
	// Few machines have the font, but most have one with the same widths.
	const font = `style="font-family:Liberation Sans`
	_, err := io.WriteString(w, strings.ReplaceAll(file.String(), font, font+",Arial,Helvetica,sans-serif"))
	return err
}
