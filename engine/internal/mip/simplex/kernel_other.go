//go:build !amd64 || purego

package simplex

func eliminate(cell, factors []float64, rows []int32, row []float64, scale float64) {
	eliminateScalar(cell, factors, rows, row, scale)
}

func addScaled(target, a []float64, f float64) {
	addScaledScalar(target, a, f)
}

func leastSum(a, lower, upper []float64) float64 {
	return leastSumScalar(a, lower, upper)
}

func dot(a, b []float64) float64 {
	return dotScalar(a, b)
}

func maskedNorm(a, mask []float64) float64 {
	return maskedNormScalar(a, mask)
}

func least(a []float64) float64 {
	return leastScalar(a)
}

func ratioKeys(keys, a, side, cost []float64, sign, smallest float64, numberBits uint64) float64 {
	return ratioKeysScalar(keys, a, side, cost, sign, smallest, numberBits)
}

func leastRatios(a, side, cost []float64, smallest float64) (rising, falling float64) {
	return leastRatiosScalar(a, side, cost, smallest)
}
