package model_test

import (
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func TestMain(m *testing.M) { trial.Main(m) }

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	edges := []int64{0, 1, -1, 3, -7, math.MaxInt64, math.MinInt64, math.MaxInt64 - 1, math.MinInt64 + 1, 1 << 32,
		-1 << 31, 3037000500}
	ratios := rapid.Custom(func(t *rapid.T) *big.Rat {
		return big.NewRat(rapid.SampledFrom(edges).Draw(t, "top"), rapid.SampledFrom([]int64{1, 1, 3, 10}).Draw(t, "bottom"))
	})
	rapid.Check(t, func(t *rapid.T) {
		x, y := ratios.Draw(t, "x"), ratios.Draw(t, "y")
		a, b := model.Rat(x), model.Rat(y)
		check := func(operation string, got model.Number, want *big.Rat) {
			if got.Rat().Cmp(want) != 0 || got.Cmp(model.Rat(want)) != 0 {
				t.Fatalf("%v %s %v = %v, want %v", x, operation, y, got, want)
			}
		}
		check("+", a.Add(b), new(big.Rat).Add(x, y))
		check("-", a.Sub(b), new(big.Rat).Sub(x, y))
		check("×", a.Mul(b), new(big.Rat).Mul(x, y))
		if y.Sign() != 0 {
			check("/", a.Div(b), new(big.Rat).Quo(x, y))
		}
		if a.Cmp(b) != x.Cmp(y) {
			t.Fatalf("%v and %v compare as %d", x, y, a.Cmp(b))
		}
		if floor := a.Floor(); !floor.IsInt() || floor.Cmp(a) > 0 || floor.Add(model.Int(1)).Cmp(a) <= 0 {
			t.Fatalf("the floor of %v is %v", x, floor)
		}
	})
}

func TestCommonDenominatorIsTheFirstThatClearsAll(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers, want := []model.Number{model.Inf(1)}, int64(1)
		var ratios []*big.Rat
		for range rapid.IntRange(0, 4).Draw(t, "count") {
			r := big.NewRat(rapid.Int64().Draw(t, "top"), rapid.Int64Range(1, 15).Draw(t, "bottom"))
			numbers, ratios = append(numbers, model.Rat(r)), append(ratios, r)
		}
		for slices.ContainsFunc(ratios, func(r *big.Rat) bool { return want%r.Denom().Int64() != 0 }) {
			want++
		}
		if got := model.CommonDenominator(numbers...); got.Cmp(model.Int(want)) != 0 {
			t.Fatalf("%v: got %v, want %d", numbers, got, want)
		}
	})
}

func TestTextIsExact(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "0.1", "-12.50": "-12.5", "3e-4": "0.0003", "+.5": "0.5", "7.": "7", "1E3": "1000", "010": "10", "1/4": "0.25",
		"1/3": "0.3333333333333333", "12345678901234567890.123": "12345678901234567890.123",
	} {
		n, err := model.Parse(text)
		if err != nil || n.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, n, err, want)
		}
		var back model.Number
		if encoded, err := json.Marshal(n); err != nil || json.Unmarshal(encoded, &back) != nil || back.String() != want {
			t.Errorf("%s came back from JSON as %v, %v", want, back, err)
		}
	}
	for _, text := range []string{"", "abc", "0x10", "1_000", "1,5", "inf", "NaN", "1/0", "1e999999999", "1/2/3",
		strings.Repeat("9", 500)} {
		if n, err := model.Parse(text); err == nil {
			t.Errorf("Parse(%q) = %v, want an error", text, n)
		}
	}
}

func TestFloatMeansItsDecimal(t *testing.T) {
	if sum := model.Float(0.1).Add(model.Float(0.2)); sum.Cmp(model.Float(0.3)) != 0 {
		t.Errorf("0.1 + 0.2 = %v", sum)
	}
}

func TestInfinities(t *testing.T) {
	plus, minus, two := model.Inf(1), model.Inf(-1), model.Int(2)
	for want, got := range map[string][]model.Number{
		"inf":  {plus.Add(two), two.Sub(minus), minus.Mul(two.Neg()), plus.Div(two), plus.Floor(), model.Float(math.Inf(1))},
		"-inf": {plus.Neg(), minus.Add(minus), minus.Ceil(), plus.Div(two.Neg())},
	} {
		for i, n := range got {
			if n.String() != want {
				t.Errorf("expression %d is %v, want %s", i, n, want)
			}
		}
	}
	if minus.Cmp(two) >= 0 || two.Cmp(plus) >= 0 || plus.Cmp(plus.Abs()) != 0 || plus.Cmp(model.Int(1)) == 0 {
		t.Error("infinities are out of order")
	}
}
