package simplex

// The loops that take most of the time. They have vector forms in assembly, for which a
// tableau's rows are padded to a multiple of lanes.

import "math"

const lanes = 4

// huge stands for "none" in a search for the least ratio.
const huge = 1e30

// oneIf compiles without a branch. In the inner loops a branch would be mispredicted half the time.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// eliminateScalar multiplies row by scale and then adds factors[n] times it to row rows[n] of cell.
func eliminateScalar(cell, factors []float64, rows []int32, row []float64, scale float64) {
	for j := range row {
		row[j] *= scale
	}
	for n, f := range factors {
		addScaledScalar(cell[int(rows[n])*len(row):][:len(row)], row, f)
	}
}

// addScaledScalar adds f times a to target. Its slices need no padding.
func addScaledScalar(target, a []float64, f float64) {
	for j, v := range a[:len(target)] {
		target[j] += f * v
	}
}

// leastSumScalar returns the least Σ a·x for x between lower and upper. Its slices need no padding.
func leastSumScalar(a, lower, upper []float64) float64 {
	sum := 0.0
	for j, v := range a {
		sum += v * [2]float64{lower[j], upper[j]}[math.Float64bits(v)>>63]
	}
	return sum
}

// ratioKeysScalar sets keys[j] to (cost·side + dualTolerance) / (a·side·sign) where that divisor
// is above smallest, and to huge elsewhere, with numberBits replaced by j. It returns the least.
func ratioKeysScalar(keys, a, side, cost []float64, sign, smallest float64, numberBits uint64) float64 {
	for j, v := range a {
		key := huge
		v *= side[j] * sign
		if v > smallest {
			key = (cost[j]*side[j] + dualTolerance) / v
		}
		keys[j] = math.Float64frombits(math.Float64bits(key)&^numberBits | uint64(j))
	}
	return leastScalar(keys)
}

func leastScalar(a []float64) float64 {
	least := huge
	for _, v := range a {
		if v < least {
			least = v
		}
	}
	return least
}

func dotScalar(a, b []float64) float64 {
	sum := 0.0
	for j, v := range a {
		sum += v * b[j]
	}
	return sum
}

// maskedNormScalar returns the sum of (a[j]·mask[j])².
func maskedNormScalar(a, mask []float64) float64 {
	sum := 0.0
	for j, v := range a {
		v *= mask[j]
		sum += v * v
	}
	return sum
}

// leastRatiosScalar returns the least |cost[j]/a[j]| over the columns where a[j]·side[j] is above
// smallest, and over those where it is below -smallest; huge where there is none.
func leastRatiosScalar(a, side, cost []float64, smallest float64) (rising, falling float64) {
	rising, falling = huge, huge
	for j, v := range a {
		v *= side[j]
		if v > smallest {
			rising = min(rising, cost[j]*side[j]/v)
		} else if v < -smallest {
			falling = min(falling, -cost[j]*side[j]/v)
		}
	}
	return rising, falling
}
