package chart

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// Triangle divides all mixtures of three weights into regions.
type Triangle struct {
	sealed
	// Corners name what has all the weight at each corner.
	Corners [3]string
	Regions []Region
}

// Region is a convex polygon of a Triangle.
type Region struct {
	Label string
	// Vertices are weights that sum to 1, in order around the polygon.
	Vertices [][3]float64
	// Strong regions are coloured to stand out.
	Strong bool
}

func (t Triangle) layOut(p *Picture) {
	const side = 280.0
	cornerLines := func(i int) []string { return groupText.Lines(t.Corners[i], 170, 3) }
	top := p.Height + p.write(groupText, point{Width / 2, p.Height}, topCentre, cornerLines(2)...) + 4
	bottom := top + side*math.Sqrt(3)/2
	corners := []point{{(Width - side) / 2, bottom}, {(Width + side) / 2, bottom}, {Width / 2, top}}
	place := func(weights [3]float64) (at point) {
		for i, w := range weights {
			at = at.plus(w*corners[i].x, w*corners[i].y)
		}
		return at
	}
	edge := pen{colour: typeset.RGB(0x8794a0), width: max(0.2, min(0.6, 4/math.Sqrt(float64(len(t.Regions)+1))))}
	labels := newLabeller(box{0, top, Width, bottom})
	strong := 0
	for _, r := range t.Regions {
		outline := make([]point, len(r.Vertices))
		for i, v := range r.Vertices {
			outline[i] = place(v)
		}
		fill := typeset.Wash
		if r.Strong {
			fill, strong = mix(colourOf(strong), typeset.White, 0.55), strong+1
		}
		p.polygons(fill, edge, outline)
		p.nameRegion(r, outline, labels)
		labels.avoidLine(outline, costOfLine)
	}
	p.polygons(none, axisPen, corners)
	labels.draw(p)
	below := p.write(groupText, corners[0].plus(0, 4), topCentre, cornerLines(0)...)
	p.Height = bottom + 4 + max(below, p.write(groupText, corners[1].plus(0, 4), topCentre, cornerLines(1)...))
}

// nameRegion writes a region's label inside it if it fits. A strong region that is too small gets
// its label beside it.
func (p *Picture) nameRegion(r Region, outline []point, labels *labeller) {
	if len(outline) < 3 {
		return
	}
	style := tickText
	if r.Strong {
		style = groupText
	}
	centre := centroid(outline)
	b := middle.box(centre, style.Width(r.Label), style.Leading())
	for i := 0; i < len(outline) && r.Strong; i++ {
		labels.avoidLine([]point{centre, outline[i]}, costOfMarker) // another's label would seem to name this region
	}
	if !slices.ContainsFunc(b.corners(), func(a point) bool { return !inside(a, outline) }) {
		p.write(style, centre, middle, r.Label)
		labels.taken = append(labels.taken, b)
	} else if r.Strong {
		labels.pending = append(labels.pending, label{centre, r.Label, 1})
	}
}

func cross(origin, a, b point) float64 {
	return (a.x-origin.x)*(b.y-origin.y) - (a.y-origin.y)*(b.x-origin.x)
}

func centroid(outline []point) point {
	centre, total := outline[0], 0.0
	for i := 2; i < len(outline); i++ {
		a, b := outline[i-1], outline[i]
		if area := math.Abs(cross(outline[0], a, b)); area > 0 {
			total += area
			centre = centre.towards(outline[0].towards(a.towards(b, 0.5), 2.0/3), area/total)
		}
	}
	return centre
}

// inside reports whether a lies in a convex polygon: on one side of all its edges.
func inside(a point, outline []point) bool {
	left, right := false, false
	for i, from := range outline {
		turn := cross(from, outline[(i+1)%len(outline)], a)
		left, right = left || turn > 0, right || turn < 0
	}
	return left != right
}
