package cuts

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func TestMain(m *testing.M) { trial.Main(m) }

// around returns a model and a point of its relaxation that meets most rows exactly.
func around(t *rapid.T) (*model.Model, []float64) {
	kinds := []struct {
		name         string
		lower, upper int
	}{{"int", 0, 1}, {"int", 0, 1}, {"int", -1, 2}, {"real", 0, 6}, {"real", -3, 2}, {"real", 1, 9}}
	var text strings.Builder
	var x []float64
	for j := range 5 {
		k := kinds[j/3*3+rapid.IntRange(0, 2).Draw(t, "kind")]
		fmt.Fprintln(&text, k.name, k.lower, k.upper)
		x = append(x, float64(rapid.IntRange(4*k.lower, 4*k.upper).Draw(t, "quarters"))/4)
	}
	fmt.Fprintln(&text, "min 1")
	for range rapid.IntRange(1, 3).Draw(t, "rows") {
		side := 0.0
		for _, v := range x {
			a := rapid.SampledFrom([]float64{0, 0, 1, -1, 2.5, -3, 7, -11}).Draw(t, "coefficient")
			fmt.Fprint(&text, a, " ")
			side += a * v
		}
		fmt.Fprintln(&text, rapid.SampledFrom([]string{"<=", ">=", "="}).Draw(t, "sense"), side)
	}
	return trial.Parse(text.String()), x
}

func TestNoCutLosesASolution(t *testing.T) {
	found := 0
	rapid.Check(t, func(t *rapid.T) {
		m, x := around(t)
		tight, feasible := exact.Presolve(m)
		if !feasible {
			return
		}
		cuts := NewFinder(tight).Find(t.Context(), x, 100)
		found += len(cuts)
		for _, o := range trial.Enumerate(m) {
			vertex := make([]float64, len(x))
			for _, v := range o.Solution {
				vertex[v.Variable] = v.Value.Float64()
			}
			for _, cut := range cuts {
				if cut.At(vertex) > cut.Upper+1e-12*math.Max(1, cut.Largest) || cut.At(x) <= cut.Upper {
					t.Fatalf("%+v, made for %v, fails at %v in\n%s", cut, x, vertex, trial.Describe(m))
				}
			}
		}
	})
	if found < 30 {
		t.Errorf("there were only %d cuts", found)
	}
}

func TestTheCutsOfTheTextbook(t *testing.T) {
	for name, c := range map[string]struct {
		model string
		x     []float64
		want  string
	}{
		"a delivery is at most its demand, if the site is open": {
			"int 0 1; real 0 4; real 0 90; min 1; -50 1 1 <= 0", []float64{0.08, 4, 0}, "[0 1] [-4 1] 0",
		},
		"what a batch holds beyond the demand goes into stock": {
			"int 0 1; real 0 inf * 3; min 1; -50 1 <= 0; 0 1 1 -1 = 10", []float64{0.2, 10, 0, 0}, "[0 1 3] [-10 1 -1] 0",
		},
	} {
		var got []string
		for _, cut := range NewFinder(presolved(c.model)).Find(t.Context(), c.x, 100) {
			got = append(got, fmt.Sprint(cut.Index, cut.Value, cut.Upper))
		}
		if text := strings.Join(got, "; "); !strings.Contains(text, c.want) {
			t.Errorf("%s: got %s, want %s", name, text, c.want)
		}
	}
}

func presolved(text string) *model.Model {
	m, _ := exact.Presolve(trial.Parse(text))
	return m
}
