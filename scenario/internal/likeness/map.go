package likeness

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/mds"
)

// mostLandmarks bounds the eigenvalue problem, whose work is cubic.
const mostLandmarks = 50

// Map places at least one bundle in a plane, so that the squared distance of two is close to the
// number of factors in which they differ.
//
// It is classical multidimensional scaling of evenly spaced landmarks. Every bundle is then placed
// from its distances to those (de Silva and Tenenbaum 2004), which comes down to a sum of one
// weight for each of its options.
func Map(bundles [][]int, options int) [][2]float64 {
	landmarks := evenlySpaced(bundles, mostLandmarks)
	distances := mat.NewSymDense(len(landmarks), nil)
	for i, x := range landmarks {
		for j, y := range landmarks[:i] {
			distances.SetSym(i, j, math.Sqrt(float64(Distance(x, y))))
		}
	}
	var coordinates mat.Dense
	dimensions, eigenvalues := mds.TorgersonScaling(&coordinates, make([]float64, len(landmarks)), distances)

	places := make([][2]float64, len(bundles))
	const noise = 1e-9
	for axis := 0; axis < min(dimensions, 2) && eigenvalues[axis] > noise; axis++ {
		weights := make([]float64, options)
		for i, bundle := range landmarks {
			for _, a := range bundle {
				weights[a] += coordinates.At(i, axis) / (2 * eigenvalues[axis])
			}
		}
		mean := 0.0
		for i, bundle := range bundles {
			for _, a := range bundle {
				places[i][axis] += weights[a]
			}
			mean += places[i][axis] / float64(len(bundles))
		}
		// The sign of an eigenvector is arbitrary; the first bundle goes to the lower left.
		sign := math.Copysign(1, mean-places[0][axis])
		for i := range places {
			places[i][axis] = sign * (places[i][axis] - mean)
		}
	}
	return places
}
