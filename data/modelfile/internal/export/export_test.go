package export

import (
	"errors"
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/model"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid has other flags")
	}
	m.Run()
}

func TestTheFactorMakesDecimalsOfFractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var terms []model.Term
		for _, denominator := range rapid.SliceOfN(rapid.Int64Range(1, 10_000), 0, 5).Draw(t, "denominators") {
			terms = append(terms, model.Term{Coefficient: model.Int(1).Div(model.Int(denominator))})
		}
		factor := decimalFactor(terms, model.Inf(1))
		if !isDecimal(factor) || factor.Cmp(model.Int(1)) < 0 || factor.Cmp(model.Int(1000)) > 0 {
			t.Fatalf("the factor is %v", factor)
		}
		for _, term := range scale(terms, factor) {
			if !isDecimal(term.Coefficient) {
				t.Fatalf("the factor %v leaves %v", factor, term.Coefficient.Rat())
			}
		}
	})
}

func TestNamesArePlainAndDistinct(t *testing.T) {
	n := newNamer()
	for _, c := range [][2]string{
		{"dünn", "duenn"}, {"duenn", "duenn_2"}, {"x[1,2]", "x_1_2"}, {"end", "_end"}, {"Ж", "u0416"}, {"*", "x"},
	} {
		if got := n.name(c[0], "x"); got != c[1] {
			t.Errorf("%q becomes %q, want %q", c[0], got, c[1])
		}
	}
}
