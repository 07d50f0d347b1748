package pareto

// The lead of a point y is the value of a matrix game,
//
//	max over weights w  of  min over the other points z  of  w·(z - y).
//
// If it is positive, y alone wins under w and is extreme. If it is negative, a mixture of other
// points beats y in every objective, and y is unsupported. The game is solved in floats as
// max Σx subject to Σ x·(z - y + shift) ≤ 1, with the tree choosing the entering point. Nothing
// rests on the simplex being accurate: either verdict is given only for weights or a mixture
// that were checked against the points with a margin above all rounding.

import (
	"math"
	"slices"
)

const (
	// shift makes every entry of the game positive.
	shift = 2
	// leastPivot keeps rounding noise from being chosen as a pivot.
	leastPivot = 1e-11
	// pivotsPerObjective ends a game that cycles.
	pivotsPerObjective = 50
)

type game struct {
	front *Front
	// rows holds the inverse of the basis with the basic values as a last column, and the duals
	// as a last row.
	rows            [][]float64
	basic           []int // a point for each row, or -1 for a slack
	column, weights []float64
	// recent holds what the latest searches of the tree found.
	recent   [48]int
	searches int
}

func newGame(f *Front) *game {
	k := len(f.axes)
	return &game{front: f, rows: matrix[float64](k+1, k+1), basic: make([]int, k),
		column: make([]float64, k+1), weights: make([]float64, k)}
}

// play returns Extreme, with g.weights as the proof, Unsupported, or undecided. With
// extremeOnly it gives up as soon as the point cannot be proved extreme.
func (g *game) play(point int, extremeOnly bool) Support {
	k, y := len(g.basic), g.front.positions[point]
	g.reset()
	for range pivotsPerObjective * k {
		duals, entering := g.rows[k][:k], -1
		if j := slices.IndexFunc(duals, func(w float64) bool { return w < -leastPivot }); j >= 0 {
			for r, row := range g.rows {
				g.column[r] = row[j]
			}
		} else {
			lead := g.weigh()
			if extremeOnly && lead < margin {
				return undecided
			}
			own := dot(g.weights, y)
			var sum float64
			entering, sum = g.challenger(point, min(own, own+lead))
			if entering < 0 {
				return Extreme
			}
			if sum-own > lead-margin {
				return undecided
			}
			g.price(g.front.positions[entering], y)
		}
		if !g.pivot(entering) {
			return undecided
		}
		if g.rows[k][k] > 1.0/shift && g.beats(y) {
			return Unsupported
		}
	}
	return undecided
}

// challenger returns another point that the weights do not put clearly behind the given one, or
// -1. A recent challenger with a sum clearly below enough will do, which spares most searches.
func (g *game) challenger(point int, enough float64) (challenger int, sum float64) {
	challenger, sum = -1, enough-2*margin
	for _, n := range g.recent[:min(g.searches, len(g.recent))] {
		if s := dot(g.weights, g.front.positions[n]); s < sum && n != point {
			challenger, sum = n, s
		}
	}
	if challenger >= 0 {
		return challenger, sum
	}
	challenger, sum = g.front.tree().least(g.weights, dot(g.weights, g.front.positions[point])+margin, point)
	if challenger >= 0 {
		g.recent[g.searches%len(g.recent)] = challenger
		g.searches++
	}
	return challenger, sum
}

func (g *game) reset() {
	k := len(g.basic)
	for r, row := range g.rows {
		clear(row)
		if r < k {
			row[r], row[k], g.basic[r] = 1, 1, -1
		}
	}
}

// weigh turns the duals into weights that add up to 1, and returns the lead over the basic points.
func (g *game) weigh() (lead float64) {
	total := 0.0
	for j := range g.weights {
		g.weights[j] = max(0, g.rows[len(g.basic)][j])
		total += g.weights[j]
	}
	for j := range g.weights {
		if total > 0 {
			g.weights[j] /= total
		} else {
			g.weights[j] = 1 / float64(len(g.weights))
		}
	}
	if total > 0 {
		return 1/total - shift
	}
	return math.Inf(1)
}

// price fills g.column for the point z, with its reduced cost last.
func (g *game) price(z, y []float64) {
	for r, row := range g.rows {
		g.column[r] = 0
		for j, v := range z {
			g.column[r] += row[j] * (v - y[j] + shift)
		}
	}
	g.column[len(z)]--
}

func (g *game) pivot(entering int) bool {
	k, leaving := len(g.basic), -1
	for r, entry := range g.column[:k] {
		if entry > leastPivot && (leaving < 0 || g.rows[r][k]*g.column[leaving] < g.rows[leaving][k]*entry) {
			leaving = r
		}
	}
	if leaving < 0 {
		return false
	}
	pivotRow := g.rows[leaving]
	for j := range pivotRow {
		pivotRow[j] /= g.column[leaving]
	}
	for r, row := range g.rows {
		if r != leaving {
			for j, v := range pivotRow {
				row[j] -= g.column[r] * v
			}
		}
	}
	g.basic[leaving] = entering
	return true
}

// beats reports whether the mixture of the basic points is surely better than y in every objective.
func (g *game) beats(y []float64) bool {
	for j, own := range y {
		var gain, total float64
		for r, n := range g.basic {
			if share := g.rows[r][len(y)]; n >= 0 && share > 0 {
				gain += share * (own - g.front.positions[n][j])
				total += share
			}
		}
		if surely := gain > margin*total; !surely {
			return false
		}
	}
	return true
}
