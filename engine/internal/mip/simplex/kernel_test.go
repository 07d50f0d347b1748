package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Small whole numbers keep every sum exact, so both forms must agree to the bit.
func TestKernelsAgreeWithTheirScalarForms(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	draw := func(n, spread int) []float64 {
		v := make([]float64, n)
		for j := range v {
			v[j] = float64(random.IntN(2*spread+1) - spread)
		}
		return v
	}
	for n := range 60 {
		same := func(name string, got, want []float64) {
			if !slices.Equal(got, want) {
				t.Fatalf("%s of length %d: got %v, want %v", name, n, got, want)
			}
		}
		a, b, c := draw(n, 9), draw(n, 9), draw(n, 9)
		sum, want := slices.Clone(a), slices.Clone(a)
		addScaled(sum, b, 3)
		addScaledScalar(want, b, 3)
		same("addScaled", append(sum, leastSum(a, b, c)), append(want, leastSumScalar(a, b, c)))
		if n == 0 || n%lanes != 0 {
			continue
		}
		side := draw(n, 1)
		same("dot", []float64{dot(a, b), maskedNorm(a, side), least(a)},
			[]float64{dotScalar(a, b), maskedNormScalar(a, side), leastScalar(a)})
		rising, falling := leastRatios(a, side, b, wornPivot)
		wantRising, wantFalling := leastRatiosScalar(a, side, b, wornPivot)
		same("leastRatios", []float64{rising, falling}, []float64{wantRising, wantFalling})
		keys, wantKeys := make([]float64, n), make([]float64, n)
		key, wantKey := ratioKeys(keys, a, side, b, -1, wornPivot, 63),
			ratioKeysScalar(wantKeys, a, side, b, -1, wornPivot, 63)
		if same("ratioKeys", keys, wantKeys); math.Float64bits(key) != math.Float64bits(wantKey) {
			t.Fatalf("the least key is %v, want %v", key, wantKey)
		}
		cell := draw(4*n, 9)
		want = slices.Clone(cell)
		eliminate(cell, []float64{2, -5}, []int32{0, 3}, cell[n:2*n], 4)
		eliminateScalar(want, []float64{2, -5}, []int32{0, 3}, want[n:2*n], 4)
		same("eliminate", cell, want)
	}
}
