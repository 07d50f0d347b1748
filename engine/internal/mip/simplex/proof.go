package simplex

// For any multipliers y at all, every solution satisfies
//
//	Σ weight·r  =  Σ (weight - y)·r + Σ (yA)·x + Σ y·constant,
//
// so minimising the right side over the bounds gives a lower bound on the objective. The basis
// only suggests y. The bound is computed from the problem's own rows, less a margin that covers
// its rounding errors, and so holds however far the simplex method has drifted. With all weights zero,
// a positive bound proves that there is no solution.
//
// A column that lacks a bound voids the proof unless its reduced cost surely has the right sign. If
// rounding could explain that cost, it counts as zero and the proof is marked as loose: it is then
// no proof, only a strong hint.
//
// References: Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear
// programming", Mathematical Programming 99 (2004).

import "math"

// negligible is the share of its terms' magnitudes up to which a reduced cost counts as zero.
const negligible = 1e-9

// Bound returns a proved lower bound on the objective, and each column's reduced cost in that
// proof: a column that moves off its best bound raises the bound at least at that rate.
// The slice is valid until the workspace is next used.
func (t *LP) Bound() (float64, []float64) {
	return t.prove(t.method, Step{}, 1), t.work.reduced[:len(t.Origin)]
}

// Refute reports whether the status and step of a solve yield a proof that no solution has an
// objective of cutoff or less.
func (t *LP) Refute(status Status, step Step, cutoff float64) bool {
	switch status {
	case Infeasible:
		return t.prove(t.method, step, 0) > 0
	case CutOff:
		return t.prove(t.method, step, 1) > cutoff
	default:
		return false
	}
}

// prove returns the bound for the dual solution after step, with the weights times costs (0 or 1).
func (t *frame) prove(m method, step Step, costs float64) float64 {
	columns := len(t.Origin)
	reduced := t.work.reduced[:columns]
	clear(reduced)
	multipliers := t.work.column[:len(t.Rows)]
	m.rowCosts(multipliers, step, costs)
	bound, size := 0.0, 0.0
	for i := range t.Rows {
		row := &t.Rows[i]
		v := Variable(columns + i)
		rate := multipliers[i] // weight - y
		if math.Abs(rate) < noise {
			rate = 0
		}
		side := [2]float64{t.Lower[v], t.Upper[v]}[math.Float64bits(rate)>>63]
		if math.Abs(side) > math.MaxFloat64 {
			rate, side = 0, 0
		}
		y := costs*row.Weight - rate
		multipliers[i] = y
		if y == 0 && rate == 0 {
			continue
		}
		bound += rate*side + y*row.Constant
		size += math.Abs(rate*side) + (math.Abs(y)+math.Abs(rate))*row.SizeOf(t.Lower, t.Upper)
		if y == 0 {
			continue
		}
		if len(row.Index) == columns {
			addScaled(reduced, row.Value, y)
			continue
		}
		values := row.Value[:len(row.Index)]
		for n, j := range row.Index {
			reduced[j] += y * values[n]
		}
	}
	return bound + t.leastOverBounds(m, reduced, multipliers) - size*t.Rounding
}

// leastOverBounds returns the least value of Σ reduced·x.
func (t *frame) leastOverBounds(m method, reduced, multipliers []float64) float64 {
	t.work.Loose = false
	if !t.open {
		return leastSum(reduced, t.Lower, t.Upper)
	}
	sum := 0.0
	size := t.work.keys[:len(reduced)]
	clear(size)
	for i, y := range multipliers {
		if y == 0 {
			continue
		}
		for n, j := range t.Rows[i].Index {
			size[j] += math.Abs(y * t.Rows[i].Value[n])
		}
	}
	for j, d := range reduced {
		side := [2]float64{t.Lower[j], t.Upper[j]}[math.Float64bits(d)>>63]
		switch doubt := t.Rounding * size[j]; {
		case !math.IsInf(t.Upper[j]-t.Lower[j], 1):
		case math.IsInf(side, 0) && math.Abs(d) > negligible*size[j]:
			return math.Inf(-1)
		case math.IsInf(side, 0) || math.Abs(d) <= doubt:
			side, reduced[j] = m.Value(Variable(j)), 0
			t.work.Loose = t.work.Loose || size[j] > 0
		default:
			reduced[j] -= math.Copysign(doubt, d) // the margin does not cover a move without end
		}
		sum += d * side
	}
	return sum
}
