package simplex

// The primal simplex method keeps the basic variables within bounds and lowers the objective.
// It serves where the reduced costs cannot be made optimal by flipping bounds, and it finds rays.
// Pricing is Devex, and the ratio test Harris's.
//
// References: Harris, "Pivot selection methods of the Devex LP code", Mathematical Programming 5 (1973).

import (
	"math"
	"slices"
)

// primal runs from a feasible basis for at most limit pivots. With Unbounded it returns the
// column that can move for ever.
func (t *tableau) primal(limit int, tolerance float64) (Status, colIndex) {
	reference := slices.Repeat([]float64{1}, len(t.nonbasic))
	degenerate := 0
	for n := 0; n < limit && t.work.Context.Err() == nil; n++ {
		// Random choices leave any cycle with probability one.
		q := t.enteringColumn(reference, tolerance, degenerate > 2*len(t.basic)+20)
		if q < 0 {
			return Optimal, -1
		}
		before := t.Objective()
		way := -math.Copysign(1, t.row(t.height)[q])
		r, length := t.blockingRow(q, way)
		v := t.nonbasic[q]
		switch span := t.Upper[v] - t.Lower[v]; {
		case r < 0 && math.IsInf(span, 1):
			return Unbounded, q
		case span <= length:
			t.flip(q)
		default:
			t.pivot(r, q, t.row(r)[q]*way > 0)
			updateReference(reference, t.row(r), q)
		}
		degenerate++
		if t.Objective() < before-noise {
			degenerate = 0
		}
	}
	return Stalled, -1
}

func (t *tableau) Polish() {
	t.price()
	t.primal(len(t.basic)+polishPivots, fineNoise)
}

const polishPivots = 20

// infeasibility returns by how much column j's reduced cost has the wrong sign.
func (t *tableau) infeasibility(j colIndex) float64 {
	d := t.entry(t.height, j)
	if t.loose && t.unbounded(j) {
		return math.Abs(d)
	}
	return -d * t.side[j]
}

func (t *tableau) enteringColumn(reference []float64, tolerance float64, random bool) colIndex {
	best, score := colIndex(-1), 0.0
	for j := range t.width {
		d := t.infeasibility(j)
		if d <= tolerance {
			continue
		}
		s := d * d / reference[j]
		if random {
			s = 1 + t.work.random.Float64()
		}
		if s > score {
			best, score = j, s
		}
	}
	return best
}

// blockingRow returns the row whose variable first meets a bound as column q moves its way, and
// the length of that move; -1 and infinity if none does.
func (t *tableau) blockingRow(q colIndex, way float64) (rowIndex, float64) {
	smallest := t.smallestPivot()
	room := func(r rowIndex) (distance, rate float64) {
		v := t.basic[r]
		rate = t.entry(r, q) * way
		if rate > 0 {
			return max(0, t.Upper[v]-t.value[r]), rate
		}
		return max(0, t.value[r]-t.Lower[v]), -rate
	}
	longest := math.Inf(1)
	for r := range t.height {
		if distance, rate := room(r); rate > smallest {
			longest = min(longest, (distance+primalTolerance/4)/rate)
		}
	}
	best, largest, length := rowIndex(-1), smallest, math.Inf(1)
	for r := range t.height {
		if distance, rate := room(r); rate > largest && !math.IsInf(distance, 1) && distance/rate <= longest {
			best, largest, length = r, rate, distance/rate
		}
	}
	return best, length
}

// updateReference updates the Devex weights from the pivot row as it is after the pivot.
func updateReference(reference, row []float64, q colIndex) {
	weight := min(reference[q], 1e6)
	reference[q] = 1
	for j := range reference {
		if w := row[j] * row[j] * weight; w > reference[j] {
			reference[j] = w
		}
	}
}

func (t *tableau) Ray(step Step) []float64 {
	q, way := step.column, step.length
	ray := make([]float64, len(t.Lower))
	ray[t.nonbasic[q]] = way
	for r := range t.height {
		ray[t.basic[r]] = way * t.entry(r, q)
	}
	return ray[:len(t.Origin)]
}
