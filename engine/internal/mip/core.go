package mip

// In a model with far more columns than rows, such as an assignment, the optimum of a subproblem lies
// close to its relaxation, and uses only columns with small reduced costs: the core. A cutoff just above
// the relaxation fixes all others. So the search tries such a cutoff first, and raises it until it has a
// solution or meets the true one. With two objectives, the root's reduced costs are those of the two
// supported points next to the subproblem, and this is fixing within the triangle between them.
//
// References: Balas and Zemel, "An algorithm for large zero-one knapsack problems", Operations Research
// 28 (1980); Przybylski, Gandibleux and Ehrgott, "Two phase algorithms for the bi-objective assignment
// problem", EJOR 185 (2008).

import (
	"math"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
)

// A core pays if the root has this many integer columns for each column that the core would keep.
const coreShare = 8

// coreGap returns how far above the solved root a cutoff leaves about as many nonbasic integer columns
// free as there are rows, or 0 if the model has too few for that to pay.
func (s *Solver) coreGap(root rootResult) float64 {
	t := s.root
	size := len(t.Rows) + s.relaxation.continuousColumns
	if !t.Sparse() || root.status != simplex.Optimal || coreShare*size > len(t.Origin) || !s.search.fractional(t) {
		return 0
	}
	const finest = 40
	var counts [finest + 1]int // by the halvings that take the gap of 1 below the reduced cost
	_, reduced := t.Bound()
	for j, d := range reduced {
		if t.Lower[j] < t.Upper[j] && s.relaxation.integer[j] && math.Abs(d) < 1 {
			_, exponent := math.Frexp(math.Abs(d) + 0x1p-100)
			counts[min(-exponent, finest)]++
		}
	}
	halvings := finest
	for kept := counts[finest]; halvings > 0; halvings-- {
		if kept += counts[halvings-1]; kept > len(t.Rows) && halvings < finest {
			break
		}
	}
	return math.Ldexp(1, -halvings)
}
