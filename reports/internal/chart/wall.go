package chart

import (
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// Wall sets a few points side by side, a column each, in type as large as a page allows.
type Wall struct {
	sealed
	Topics  []string
	Columns []WallColumn
}

// WallColumn is a point with its choice for each topic.
type WallColumn struct {
	Title string
	// Colour is the point's place among the highlighted ones.
	Colour  int
	Figures []string
	Choices []string
	// Own marks the choices that no other point has.
	Own []bool
}

const (
	wallGap     = 4.0
	wallPadding = 4.0
	// A name takes more than fewWallLines only in the smallest type, and is cut after mostWallLines.
	fewWallLines, mostWallLines = 4, 12
)

// wallMeasures are those of a wall in one size of type.
type wallMeasures struct {
	topic, choice, title, figure typeset.Style
	left, column, head           float64
	rows                         []float64
	// fits says that it takes one page, with no word broken and no name in many lines.
	fits, tooTall bool
}

func (w Wall) measure(size float64) wallMeasures {
	m := wallMeasures{
		topic: typeset.Style{Size: max(smallestText, 0.9*size), Bold: true, Colour: typeset.Ink}, fits: true,
		choice: typeset.Style{Size: size, Colour: typeset.Ink},
		title:  typeset.Style{Size: 1.1 * size, Bold: true}, figure: typeset.Style{Size: max(smallestText, 0.72*size)},
	}
	m.left = min(m.topic.Widest(w.Topics...)+2*wallGap, Width/5)
	m.column = (Width - m.left + wallGap) / float64(len(w.Columns))
	height := func(style typeset.Style, text string, room float64) float64 {
		lines := len(style.Wrap(text, room))
		m.fits = m.fits && style.LongestWord(text) <= room && lines <= fewWallLines
		return float64(min(lines, mostWallLines)) * style.Leading()
	}
	for _, c := range w.Columns {
		head := height(m.title, c.Title, m.room())
		m.fits = m.fits && m.title.Width(c.Title) <= m.room()
		for _, figure := range c.Figures {
			head += height(m.figure, figure, m.room())
		}
		m.head = max(m.head, head+3*wallPadding)
	}
	total := m.head
	for i, topic := range w.Topics {
		row := height(m.topic, topic, m.left-wallGap)
		for _, c := range w.Columns {
			row = max(row, height(m.choice, c.Choices[i], m.room()))
		}
		m.rows, total = append(m.rows, row+0.6*size), total+row+0.6*size
	}
	m.tooTall = total > tallest
	m.fits = m.fits && !m.tooTall
	// The rows share what is left of the page.
	for i := range m.rows {
		m.rows[i] += max(0, min((tallest-total)/float64(len(m.rows)), 3*size))
	}
	return m
}

// TooTall reports whether the wall needs more than a page, even in the smallest type.
func (w Wall) TooTall() bool { return w.measure(smallestText).tooTall }

func (m wallMeasures) room() float64 { return m.column - wallGap - 2*wallPadding }

func (w Wall) layOut(p *Picture) {
	const largest = 14.0
	m := w.measure(largest)
	for size := largest - 0.5; !m.fits && size >= smallestText; size -= 0.5 {
		m = w.measure(size)
	}
	p.Dense = true
	place := func(column int, top, height float64) box {
		return topLeft.box(point{m.left + float64(column)*m.column, top}, m.column-wallGap, height)
	}
	for n, c := range w.Columns {
		b, colour := place(n, 0, m.head), colourOf(c.Colour)
		p.polygons(colour, pen{}, b.corners())
		m.title.Colour, m.figure.Colour = legibleOn(colour), legibleOn(colour)
		at := point{b.centre().x, 1.5 * wallPadding}
		at.y += p.write(m.title, at, topCentre, m.title.Lines(c.Title, m.room(), mostWallLines)...)
		for _, figure := range c.Figures {
			at.y += p.write(m.figure, at, topCentre, m.figure.Lines(figure, m.room(), mostWallLines)...)
		}
	}
	p.Height = m.head
	for i, topic := range w.Topics {
		p.write(m.topic, point{0, p.Height + m.rows[i]/2 + 1}, middleLeft,
			m.topic.Lines(topic, m.left-wallGap, mostWallLines)...)
		for n, c := range w.Columns {
			b, fill := place(n, p.Height+2, m.rows[i]-2), typeset.White
			if c.Own[i] {
				fill = mix(colourOf(c.Colour), typeset.White, 0.72)
			}
			p.polygons(fill, rulePen, b.corners())
			p.write(m.choice, b.centre(), middle, m.choice.Lines(c.Choices[i], m.room(), mostWallLines)...)
		}
		p.Height += m.rows[i]
	}
	p.Height++
}
