package model

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func TestFractionsAgreeWithBigRat(t *testing.T) {
	ratios := rapid.Custom(func(t *rapid.T) *big.Rat {
		return big.NewRat(rapid.Int64().Draw(t, "top"), rapid.Int64Min(1).Draw(t, "bottom"))
	})
	for seed := range 5000 {
		x, y := ratios.Example(2*seed), ratios.Example(2*seed+1)
		a, b := Rat(x), Rat(y)
		same := func(operation string, got Number, want *big.Rat) {
			// As text, so that a fraction that is not in lowest terms differs.
			if got.Rat().String() != want.String() || got.IsInt() != want.IsInt() {
				t.Errorf("%v %s %v is %v, want %v", x, operation, y, got.Rat(), want)
			}
		}
		same("+", a.Add(b), new(big.Rat).Add(x, y))
		same("-", a.Sub(b), new(big.Rat).Sub(x, y))
		same("×", a.Mul(b), new(big.Rat).Mul(x, y))
		if y.Sign() != 0 {
			same("/", a.Div(b), new(big.Rat).Quo(x, y))
		}
		same("compared with", Int(int64(a.Cmp(b))), big.NewRat(int64(x.Cmp(y)), 1))
	}
}
