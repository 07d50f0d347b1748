package chart

import (
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// chains joins the segments that follow on from each other. It returns the index at which each chain
// begins, and then the number of places.
func chains(places []point) (starts []int) {
	for i := 0; i+1 < len(places); i += 2 {
		if i == 0 || places[i] != places[i-1] {
			starts = append(starts, i)
		}
	}
	return append(starts, len(places)&^1)
}

func (p *Picture) drawSegments(with pen, places []point, labels *labeller) {
	starts := chains(places)
	for n, end := range starts[1:] {
		chain := places[starts[n]:end]
		p.line(with, simplified(chain)...)
		labels.avoidLine(chain, costOfMarker)
	}
}

// markEnds marks where the chains of segments end and, if there is room, where they bend. The hollow
// marks come first, since the closed end that beats one may lie very near it.
func (p *Picture) markEnds(series []document.Series, keys []key, places [][]point, area box) {
	const leastForBends, bendShare, leastHollow = 2.4, 0.6, 1.8
	ends, all := 0, 0
	for i, s := range series {
		if s.Style == document.Segments {
			ends, all = ends+2*len(chains(places[i]))-2, all+len(places[i])
		}
	}
	radius, bends := markerRadius(2*ends, area), markerRadius(2*all, area) >= leastForBends
	for _, open := range []bool{true, false} {
		for i, s := range series {
			for n := 0; n < len(s.Marks) && s.Style == document.Segments; n++ {
				m, at, neighbour := keys[i].marker, places[i][n], n-1+2*(n%2)
				m.radius = radius
				switch joint := neighbour >= 0 && neighbour < len(s.Marks) && places[i][neighbour] == at; {
				case s.Marks[n].Open != open:
				case open:
					m.radius = max(leastHollow, 0.9*radius)
					p.polygons(typeset.White, pen{colour: m.colour, width: 0.3 * m.radius}, m.outline(at))
				case !joint:
					p.mark(m, at)
				case bends && n%2 == 0:
					m.radius *= bendShare
					p.mark(m, at)
				}
			}
		}
	}
}
