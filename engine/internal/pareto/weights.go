package pareto

// The weights under which a point y wins form the cone {w ≥ 0 : w·(z - y) ≥ 0 for all z}. Few of
// those inequalities matter, so the cone is cut only by points that beat y at one of its rays.

import (
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/model"
)

// WinningWeights returns weights of the positions that add up to 1 and under which the point
// alone wins, or nil if it is not extreme.
func (f *Front) WinningWeights(point int) []float64 {
	g := newGame(f)
	switch g.play(point, false) {
	case Extreme:
		return g.weights
	case undecided:
		if w := f.extreme(point); w != nil {
			weights, _ := f.onPositions(w, model.Number{})
			return weights
		}
	}
	return nil
}

// WinningCorners returns the corners of the set of weights of the positions that add up to 1 and
// under which no point beats the given one. It gives up, with nil, beyond so many corners.
func (f *Front) WinningCorners(point, limit int) [][]float64 {
	cone := polyhedron.NewCone(len(f.axes), len(f.axes))
	for open := slices.Clone(cone.Rays()); len(open) > 0; open = open[1:] {
		if open[0].Removed() {
			continue
		}
		if d, _ := f.rival(point, open[0].Direction(), model.Number{}); d != nil {
			created, err := cone.Cut(context.Background(), d)
			if err != nil || len(cone.Rays()) > limit {
				return nil
			}
			open = append(open, created...)
		}
	}
	corners := make([][]float64, len(cone.Rays()))
	for n, r := range cone.Rays() {
		corners[n], _ = f.onPositions(r.Direction(), model.Number{})
	}
	return corners
}
