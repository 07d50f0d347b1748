package chart

import (
	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
)

const (
	scatterHeight, leastScatterHeight = 235.0, 165.0
	// overhang is the room for half a tick's label at the end of an axis.
	overhang = 12.0
	panelGap = 12.0
)

func (p *Picture) scatter(s document.Scatter, height float64) {
	keys := looks(s.Series, s.Ordered)
	p.legend(keys)
	if s.Map {
		p.similarityMap(s, keys)
		return
	}
	p.grid([]document.Scatter{s}, 1, false, height)
}

// Panels sets scatter plots side by side, row after row, with one legend. A panel without series
// stays empty.
type Panels struct {
	sealed
	Columns int
	Panels  []document.Scatter
	// Matrix says that the panels of a column share X and those of a row share Y.
	Matrix bool
}

func (all Panels) layOut(p *Picture) {
	var keys []key
	for _, s := range all.Panels {
		keys = append(keys, looks(s.Series, s.Ordered)...)
	}
	keys = lo.UniqBy(keys, func(k key) string { return k.name })
	columns := max(all.Columns, 1)
	rows := (len(all.Panels) + columns - 1) / columns
	if rows > 1 && columns > 1 && len(all.Panels[1].Series) == 0 && len(keys) <= 12 {
		p.Height = 4
		p.legendFrom(0.62*Width, keys) // into the empty corner
		p.Height = 0
	} else {
		p.legend(keys)
	}
	p.grid(all.Panels, columns, all.Matrix, min(0.8*Width/float64(columns), 160, (tallest-p.Height)/float64(max(rows, 1))))
}

func spansOf(series []document.Series) (x, y, z span) {
	for _, s := range series {
		for _, m := range s.Marks {
			x.add(m.X)
			y.add(m.Y)
			z.add(m.Z)
		}
	}
	return x, y, z
}

// panel is a scatter plot with its ranges and labels.
type panel struct {
	document.Scatter
	x, y           span
	yTicks         []tick
	xLabel, yLabel []string
	overhang       float64
}

// grid draws scatter plots in rows of one height. In a matrix only the outer panels have labels.
func (p *Picture) grid(plots []document.Scatter, columns int, matrix bool, rowHeight float64) {
	panels := make([]panel, len(plots))
	left, below := 0.0, 0.0
	for i, s := range plots {
		x, y, _ := spansOf(s.Series)
		n := panel{Scatter: s, x: x.padded(0.06), y: y.padded(0.07), overhang: 2 * overhang}
		if matrix {
			n.overhang = panelGap/2 - 1
		}
		n.yTicks = n.y.ticksDown(rowHeight-35, s.Y.Percent)
		n.xLabel, n.yLabel = axisLabel(s.X, 0.75*Width/float64(columns)), axisLabel(s.Y, 0.75*rowHeight)
		left, below, panels[i] = max(left, leftRoom(n.yTicks, n.yLabel)), max(below, bottomRoom(n.xLabel)), n
	}
	across, down := point{left + panelGap, 0}, below+panelGap // the room between panels
	height := rowHeight - below
	if matrix {
		across.x, down, height = panelGap, panelGap, rowHeight-panelGap
	}
	width := (Width - left - overhang - float64(columns-1)*across.x) / float64(columns)
	top := p.Height + 4
	for i, n := range panels {
		column, row := i%columns, i/columns
		area := topLeft.box(point{left + float64(column)*(width+across.x), top + float64(row)*(height+down)}, width, height)
		p.Height = area.bottom + below
		if len(n.Series) > 0 {
			p.panel(n, area, area.left-left, !matrix || column == 0, !matrix || i+columns >= len(panels))
		}
	}
}

func (p *Picture) panel(n panel, area box, labelLeft float64, labelY, labelX bool) {
	x, y := scale{n.x, area.left, area.right}, scale{n.y, area.bottom, area.top}
	xTicks := n.x.ticksAcross(area.width(), n.X.Percent)
	if !labelY {
		n.yTicks, n.yLabel = unlabelled(n.yTicks), nil
	}
	if !labelX {
		xTicks, n.xLabel = unlabelled(xTicks), nil
	}
	p.leftAxis(area, y, n.yTicks, labelLeft, n.yLabel)
	p.bottomAxis(area, x, xTicks, n.overhang, n.xLabel)
	p.line(axisPen, point{area.left, area.top}, point{area.left, area.bottom}, point{area.right, area.bottom})
	p.drawSeries(n.Series, looks(n.Series, n.Ordered), area.grown(-1),
		func(m document.Mark) point { return point{x.at(m.X), y.at(m.Y)} })
}

func unlabelled(ticks []tick) []tick {
	for i := range ticks {
		ticks[i].label = ""
	}
	return ticks
}

// similarityMap draws the series in a bare frame, with one scale for both axes.
func (p *Picture) similarityMap(s document.Scatter, keys []key) {
	x, y, _ := spansOf(s.Series)
	x, y = x.padded(0.07), y.padded(0.07)
	area := box{1, p.Height + 1, Width - 1, p.Height + 260}
	unit := min(area.width()/(x.high-x.low), area.height()/(y.high-y.low))
	p.polygons(none, rulePen, area.corners())
	p.drawSeries(s.Series, keys, area.grown(-1), func(m document.Mark) point {
		return area.centre().plus(unit*(m.X-(x.low+x.high)/2), unit*((y.low+y.high)/2-m.Y))
	})
	p.Height = area.bottom + 1
}
