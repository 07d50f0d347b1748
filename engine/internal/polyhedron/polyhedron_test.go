package polyhedron

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func TestMain(m *testing.M) { trial.Main(m) }

func whole(values ...int64) []model.Number {
	v := make([]model.Number, len(values))
	for j, x := range values {
		v[j] = model.Int(x)
	}
	return v
}

// randomVector has entries so small that many vectors meet in one ray.
func randomVector(t *rapid.T, dimension int) []model.Number {
	v := make([]model.Number, dimension)
	for j := range v {
		v[j] = model.Int(rapid.SampledFrom([]int64{0, 1, -1, 0, 1, 2}).Draw(t, "entry"))
	}
	return v
}

func mustCut(t rapid.TB, c *Cone, normals ...[]model.Number) {
	t.Helper()
	for _, normal := range normals {
		if _, err := c.Cut(context.Background(), normal); err != nil {
			t.Fatal(err)
		}
	}
}

func raysOf(c *Cone) (rays []string) {
	for _, r := range c.Rays() {
		rays = append(rays, fmt.Sprint(r.Direction()))
	}
	slices.Sort(rays)
	return rays
}

// minor expands the determinant of the rows, in the given columns, by Laplace's rule.
func minor(rows [][]model.Number, columns []int) model.Number {
	if len(rows) == 0 {
		return model.Int(1)
	}
	var sum model.Number
	for n, j := range slices.Backward(columns) {
		sum = rows[0][j].Mul(minor(rows[1:], slices.Delete(slices.Clone(columns), n, n+1))).Sub(sum)
	}
	return sum
}

// naiveRays tries the cross product of every choice of all but one dimension's normals.
func naiveRays(normals [][]model.Number) (rays []string) {
	dimension := len(normals[0])
	var choose func(from int, rows [][]model.Number)
	choose = func(from int, rows [][]model.Number) {
		for n := from; n < len(normals) && len(rows) < dimension-1; n++ {
			choose(n+1, append(rows, normals[n]))
		}
		for sign := int64(-1); sign <= 1 && len(rows) == dimension-1; sign += 2 {
			x := make([]model.Number, dimension)
			for j := range x {
				x[j] = minor(append([][]model.Number{Unit(dimension, j)}, rows...),
					[]int{0, 1, 2, 3, 4}[:dimension]).Mul(model.Int(sign))
			}
			if Dot(x, x).Sign() > 0 &&
				!slices.ContainsFunc(normals, func(a []model.Number) bool { return Dot(a, x).Sign() < 0 }) {
				rays = append(rays, fmt.Sprint(Primitive(x)))
			}
		}
	}
	choose(0, nil)
	slices.Sort(rays)
	return slices.Compact(rays)
}

func TestConeEqualsEnumerationOfBases(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dimension := rapid.IntRange(2, 5).Draw(t, "dimension")
		var normals [][]model.Number
		for j := range dimension {
			normals = append(normals, Unit(dimension, j))
		}
		for range rapid.IntRange(0, 5).Draw(t, "cuts") {
			normals = append(normals, randomVector(t, dimension))
		}
		normals = rapid.Permutation(normals).Draw(t, "order")
		c := NewCone(dimension, 0)
		mustCut(t, c, normals...)
		want := naiveRays(normals)
		if got := raysOf(c); !slices.Equal(got, want) {
			t.Fatalf("%v:\n got %v\nwant %v", normals, got, want)
		}
		needed := NewCone(dimension, 0)
		for n, normal := range normals {
			if c.Needed(n) {
				mustCut(t, needed, normal)
			}
		}
		if got := raysOf(needed); !slices.Equal(got, want) {
			t.Fatalf("%v: the needed inequalities give %v, want %v", normals, got, want)
		}
	})
}

// Each vertex of the cross-polytope in 8 dimensions lies on 128 facets.
func TestCrossPolytopeSurvivesDegeneracy(t *testing.T) {
	const dimension = 8
	c := NewCone(dimension+1, 0)
	for signs := range 1 << dimension {
		normal := Unit(dimension+1, dimension)
		for j := range dimension {
			normal[j] = model.Int(int64(signs>>j&1*2 - 1))
		}
		mustCut(t, c, normal, normal)
	}
	if len(c.Rays()) != 2*dimension {
		t.Errorf("got %d vertices, want %d", len(c.Rays()), 2*dimension)
	}
	for n := range 2 << dimension {
		if got, want := c.Needed(n), n%2 == 0; got != want {
			t.Fatalf("inequality %d: needed is %v, but only the first of two equal ones is", n, got)
		}
	}
}

func TestSignsAreExactBeyondFloats(t *testing.T) {
	for _, bits := range []uint{30, 70, 2000} {
		huge := model.Rat(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), bits)))
		plus := func(n int64) model.Number { return huge.Add(model.Int(n)) }
		c := NewCone(2, 2)
		mustCut(t, c, []model.Number{plus(1), plus(0).Neg()}, []model.Number{plus(2), plus(1).Neg()})
		if c.Needed(2) || !c.Needed(3) {
			t.Errorf("at 2^%d the slightly tighter inequality did not replace the other", bits)
		}
	}
}

func TestInterruptedCutLeavesTheCone(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c := NewCone(2, 2)
	if _, err := c.Cut(ctx, whole(1, -1)); err == nil || fmt.Sprint(raysOf(c)) != "[[0 1] [1 0]]" {
		t.Errorf("got the rays %v and the error %v", raysOf(c), err)
	}
}

// Weights exist if and only if the cone of (w, t) with w·d ≥ t·c has a ray with t > 0.
func TestSatisfyAgreesWithTheCone(t *testing.T) {
	verdicts := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		dimension := rapid.IntRange(1, 6).Draw(t, "dimension")
		cone := NewCone(dimension+1, dimension+1)
		var demands []Demand
		for range rapid.IntRange(1, 12).Draw(t, "demands") {
			v := randomVector(t, dimension+1)
			demands = append(demands, Demand{Normal: v[:dimension], Least: v[dimension]})
			mustCut(t, cone, append(slices.Clone(v[:dimension]), v[dimension].Neg()))
		}
		conflict, ok := Satisfy(dimension, func(w []model.Number, denominator model.Number) *Demand {
			for _, d := range demands {
				if Dot(w, d.Normal).Cmp(d.Least.Mul(denominator)) < 0 {
					return &d
				}
			}
			return nil
		})
		want := slices.ContainsFunc(cone.Rays(), func(r *Ray) bool { return r.Direction()[dimension].Sign() > 0 })
		if ok != want || !ok && slices.MaxFunc(conflict, model.Number.Cmp).Sign() > 0 {
			t.Fatalf("%v: got %v with the conflict %v, want %v", demands, ok, conflict, want)
		}
		verdicts[ok]++
	})
	if verdicts[true] < 30 || verdicts[false] < 30 {
		t.Errorf("the trials are one-sided: %v", verdicts)
	}
}
