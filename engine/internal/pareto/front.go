package pareto

import (
	"slices"
	"sync"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/model"
)

// Front is a set of points with any rational values, prepared for exact geometry. Floats settle
// a question only where their margin exceeds all rounding; the exact values settle the rest.
// Its methods, but for Part and Position, take the points to be distinct and nondominated.
// It is safe for concurrent use.
type Front struct {
	// Keys holds each value's rank on its axis, from 0 for the best.
	Keys [][]int64

	axes []axis
	// positions holds the values with each axis mapped to [0, 1].
	positions [][]float64
	tree      func() *tree
}

// margin exceeds the rounding error of any sum of positions whose factors add up to at most 1,
// with up to a thousand objectives.
const margin = 1e-12

// axis holds the distinct values of one objective, by rank.
type axis struct {
	// levels are the distances from the best value, in units of 1/scale.
	levels []model.Number
	scale  model.Number
	// positions are the levels divided by the last.
	positions []float64
	best      model.Number // in the user's sense
	sense     model.Sense
}

// NewFront prepares at least one point, with a finite value for each sense.
func NewFront(points [][]model.Number, senses []model.Sense) *Front {
	f := &Front{Keys: matrix[int64](len(points), len(senses)), positions: matrix[float64](len(points), len(senses))}
	for j, sense := range senses {
		values, scale := wholeColumn(points, j)
		order := indices(len(points))
		slices.SortFunc(order, func(a, b int) int { return values[a].Cmp(values[b]) })
		if sense == model.Max {
			slices.Reverse(order)
		}
		a := axis{scale: scale, best: points[order[0]][j], sense: sense}
		for place, n := range order {
			if place == 0 || values[n].Cmp(values[order[place-1]]) != 0 {
				a.levels = append(a.levels, values[n].Sub(values[order[0]]).Abs())
			}
			f.Keys[n][j] = int64(len(a.levels) - 1)
		}
		for _, level := range a.levels {
			a.positions = append(a.positions, ratio(level, a.length()))
		}
		for n, key := range f.Keys {
			f.positions[n][j] = a.positions[key[j]]
		}
		f.axes = append(f.axes, a)
	}
	f.tree = sync.OnceValue(f.newTree)
	return f
}

// Part returns at least one of the points as a front of their own, on the axes of f.
func (f *Front) Part(points []int) *Front {
	part := &Front{axes: f.axes}
	for _, n := range points {
		part.Keys, part.positions = append(part.Keys, f.Keys[n]), append(part.positions, f.positions[n])
	}
	part.tree = sync.OnceValue(part.newTree)
	return part
}

func (f *Front) newTree() *tree { return newTree(f.positions, indices(len(f.positions))) }

// maxScaleBits keeps unrelated denominators from piling up in a common one.
const maxScaleBits = 128

// wholeColumn returns the values of an objective times a scale that makes decimals whole, since
// whole numbers are much the fastest.
func wholeColumn(points [][]model.Number, j int) (values []model.Number, scale model.Number) {
	values, scale = make([]model.Number, len(points)), model.Int(1)
	stale := 0
	for n, y := range points {
		values[n] = y[j].Mul(scale)
		if !values[n].IsInt() && scale.Rat().Num().BitLen() < maxScaleBits {
			scale, stale = scale.Mul(model.CommonDenominator(values[n])), n+1
		}
	}
	for n, y := range points[:stale] {
		values[n] = y[j].Mul(scale)
	}
	return values, scale
}

// ratio returns a/b even if neither fits a float64, and 0 if b is 0.
func ratio(a, b model.Number) float64 {
	top, topFits := a.Int64()
	bottom, bottomFits := b.Int64()
	switch {
	case b.Sign() == 0:
		return 0
	case topFits && bottomFits:
		return float64(top) / float64(bottom)
	}
	return a.Div(b).Float64()
}

func (a *axis) length() model.Number { return a.levels[len(a.levels)-1] }

// between returns the distance from one rank up to another in the user's unit.
func (a *axis) between(low, high int64) model.Number {
	return a.levels[high].Sub(a.levels[low]).Div(a.scale)
}

func (a *axis) worst() int64 { return int64(len(a.levels) - 1) }

// Position returns a point with each objective mapped from 0 at its best to 1 at its worst.
// The caller must not change it.
func (f *Front) Position(point int) []float64 { return f.positions[point] }

// Values turns ranks into values in the user's senses and units.
func (f *Front) Values(key []int64) []model.Number {
	values := make([]model.Number, len(key))
	for j, a := range f.axes {
		distance := a.between(0, key[j])
		if a.sense == model.Max {
			distance = distance.Neg()
		}
		values[j] = a.best.Add(distance)
	}
	return values
}

// Ideal returns the best value of each objective.
func (f *Front) Ideal() []model.Number { return f.Values(make([]int64, len(f.axes))) }

// Nadir returns the worst value of each objective.
func (f *Front) Nadir() []model.Number { return f.Values(f.nadirKey()) }

func (f *Front) nadirKey() []int64 {
	key := make([]int64, len(f.axes))
	for j, a := range f.axes {
		key[j] = a.worst()
	}
	return key
}

// Spread returns the Chebyshev distance between ideal and nadir.
func (f *Front) Spread() model.Number { return f.distance(make([]int64, len(f.axes)), f.nadirKey()) }

// distance returns the Chebyshev distance between two keys in the user's units.
func (f *Front) distance(a, b []int64) model.Number {
	var longest model.Number
	for j := range f.axes {
		longest = exact.Larger(longest, f.axes[j].between(a[j], b[j]).Abs())
	}
	return longest
}

// difference returns the exact levels of one point less those of another.
func (f *Front) difference(point, from int) []model.Number {
	d := make([]model.Number, len(f.axes))
	for j := range d {
		d[j] = f.axes[j].levels[f.Keys[point][j]].Sub(f.axes[j].levels[f.Keys[from][j]])
	}
	return d
}
