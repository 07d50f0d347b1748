//go:build !purego

package simplex

import "golang.org/x/sys/cpu"

// The functions here mean the same as their scalar forms, to which they jump where vectors is false.

//nolint:unused // the assembly reads them
var (
	vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

	hugeValue          = float64(huge)
	dualToleranceValue = float64(dualTolerance)
	laneNumbers        = [lanes]uint64{0, 1, 2, 3}
	// Read from n lanes before its middle, this selects the first n lanes.
	tailMask = [2 * lanes]int64{-1, -1, -1, -1}
)

//go:noescape
func eliminate(cell, factors []float64, rows []int32, row []float64, scale float64)

//go:noescape
func addScaled(target, a []float64, f float64)

//go:noescape
func leastSum(a, lower, upper []float64) float64

//go:noescape
func dot(a, b []float64) float64

//go:noescape
func maskedNorm(a, mask []float64) float64

//go:noescape
func least(a []float64) float64

//go:noescape
func ratioKeys(keys, a, side, cost []float64, sign, smallest float64, numberBits uint64) float64

//go:noescape
func leastRatios(a, side, cost []float64, smallest float64) (rising, falling float64)
