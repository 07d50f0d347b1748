package program_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
)

func compile(t *testing.T, text string) *program.Program {
	t.Helper()
	p, err := program.Compile(trial.Parse(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestScalingGivesTheSmallestWholeNumbers(t *testing.T) {
	p := compile(t, "int 0.5 9.5 * 2; max 0.002 -0.006; min 3000 4500; 0.4 0.6 <= 1.5")
	got := fmt.Sprint(p.Objectives[0].Sum.Value, p.Objectives[1].Sum.Value, p.Rows[0].Value, p.Rows[0].Upper, p.Columns[0])
	if want := "[-1 3] [2 3] [2 3] 7 {1 9 true}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	c, err := p.Accept([]float64{2.0000001, 0.9999999})
	if err != nil || fmt.Sprint(c.Point, p.Values(c)) != "[1 7] [-0.002 10500]" {
		t.Errorf("got %v, %v", c, err)
	}
}

func TestTooManyDigitsAreRefused(t *testing.T) {
	_, err := program.Compile(trial.Parse("int 0 1 * 2; min 1 1; min 1000000 0.333333333333333"))
	if precision, ok := errors.AsType[*program.PrecisionError](err); !ok || precision.Objective != 1 {
		t.Errorf("coefficients: got %v", err)
	}
	_, err = compile(t, "int 0 inf * 2; min 1000000000000 1").Accept([]float64{1e5, 1})
	if _, ok := errors.AsType[*program.PrecisionError](err); !ok {
		t.Errorf("values: got %v", err)
	}
}

func TestAcceptFindsTheExactVertex(t *testing.T) {
	p := compile(t, "real 0 inf * 3; int 0 5; min 1 0 0 0; min 0 1 0 0; 3 1 1 0 = 1; 1 7 0 -1 >= 0; 1 1 1 1 <= 9")
	c, err := p.Accept([]float64{0.25000000001, 0.24999999997, 1e-12, 2})
	if err != nil || fmt.Sprint(c.Scaled) != "[0.25 0.25]" {
		t.Errorf("got %v, %v", c, err)
	}
	if c, err = p.Accept([]float64{1.0 / 3, 0, 0, 0}); err != nil || c.Scaled[0].Cmp(trial.Number("1/3")) != 0 {
		t.Errorf("got %v, %v; want exactly one third", c, err)
	}
	if c, err = p.Accept([]float64{1.0 / 3, 0, 0, 5}); err == nil {
		t.Errorf("an infeasible x gave %v", c)
	}
}

func TestRayIsCheckedAgainstTheModel(t *testing.T) {
	p := compile(t, "real 0 inf; real -inf inf; min 1 0; max 0 -1; 1 3 >= 6")
	if ray, err := p.Ray([]float64{6, -2.0000000001}); err != nil || ray[0].Div(ray[1]).String() != "-3" {
		t.Errorf("got %v, %v; want a multiple of (3, -1)", ray, err)
	}
	if ray, err := p.Ray([]float64{-1, 1}); err == nil && ray[0].Sign() < 0 {
		t.Errorf("a direction that leaves the bounds gave %v", ray)
	}
}

func TestAcceptKeepsTheValuesOfAPointBetweenVertices(t *testing.T) {
	// Each variable is a hundred thousand times the excess of the next over 1, so the last one's float is too coarse.
	p := compile(t, "real -inf inf * 3; min 1; 1 -100000 = -100000; 0 1 -100000 = -100000")
	c, err := p.Accept([]float64{1.0 / 3, 1 + 1e-5/3, 1 + 1e-5 + 1e-10/3})
	if err != nil || math.Abs(c.Scaled[0].Float64()-1.0/3) > 1e-12 {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestAcceptDropsNoiseOnlyWhereThatIsNoWorse(t *testing.T) {
	for costs, dropped := range map[string]bool{"min 1 5": true, "max -1 -5": true, "min 5 1": false} {
		c, err := compile(t, "real 0 inf * 2; "+costs+"; 1 1 = 25.5").Accept([]float64{25.5 - 3e-9, 3e-9})
		if err != nil || (len(c.Solution) == 1) != dropped {
			t.Errorf("%s: got %+v, %v", costs, c, err)
		}
	}
}
