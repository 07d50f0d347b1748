package pareto

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func TestMain(m *testing.M) { trial.Main(m) }

// randomPoints lie near a plane on a coarse grid, so that ties and flat faces are common.
func randomPoints(upTo func(int64) int64, k, n int) [][]int64 {
	span := 2 + upTo(8)
	noise := 1 + upTo(span)
	points := matrix[int64](n, k)
	for _, y := range points {
		for j := range k - 1 {
			y[j] = upTo(span)
			y[k-1] -= y[j]
		}
		y[k-1] += upTo(noise)
	}
	return points
}

// drawing returns a function that draws whole numbers from 0 to below its argument.
func drawing(t *rapid.T) func(int64) int64 {
	return func(n int64) int64 { return rapid.Int64Range(0, n-1).Draw(t, "number") }
}

func naiveNondominated(points [][]int64) (kept []int) {
	for n, y := range points {
		beaten := false
		for m, z := range points {
			beaten = beaten || dominance.AtMost(z, y) && (m < n || !slices.Equal(y, z))
		}
		if !beaten {
			kept = append(kept, n)
		}
	}
	return kept
}

// forRandomFronts calls test with small fronts of each number of objectives in a range.
func forRandomFronts(t *testing.T, fewest, most int, test func(*rapid.T, [][]int64)) {
	rapid.Check(t, func(t *rapid.T) {
		k := rapid.IntRange(fewest, most).Draw(t, "objectives")
		// Counted down, since rapid prefers small numbers and most points are dominated.
		all := randomPoints(drawing(t), k, 70/k-rapid.IntRange(0, 70/k-1).Draw(t, "fewer"))
		var points [][]int64
		for _, n := range naiveNondominated(all) {
			points = append(points, all[n])
		}
		test(t, points)
	})
}

func mapped(points [][]int64, value func(j int, v int64) model.Number) [][]model.Number {
	values := matrix[model.Number](len(points), len(points[0]))
	for n, y := range points {
		for j, v := range y {
			values[n][j] = value(j, v)
		}
	}
	return values
}

func asNumber(_ int, v int64) model.Number { return model.Int(v) }

func frontOf(points [][]int64) *Front {
	return NewFront(mapped(points, asNumber), make([]model.Sense, len(points[0])))
}

func unlimited() *Budget { return NewBudget(context.Background(), math.MaxInt64) }

func TestNondominatedEqualsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := randomPoints(drawing(t), rapid.IntRange(1, 6).Draw(t, "objectives"), int(drawing(t)(200)))
		if rapid.Bool().Draw(t, "extremes") && len(points) > 1 {
			points[0][len(points[0])-1], points[1][0] = math.MinInt64, math.MaxInt64
		}
		got := Nondominated(points)
		if !slices.IsSortedFunc(got, func(a, b int) int { return slices.Compare(points[a], points[b]) }) {
			t.Fatalf("%v: %v is not in lexicographic order", points, got)
		}
		if want := naiveNondominated(points); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
			t.Fatalf("%v:\n got %v\nwant %v", points, got, want)
		}
	})
}

func TestPolySetsEqualDefinition(t *testing.T) {
	forRandomFronts(t, 3, 6, func(t *rapid.T, points [][]int64) {
		for i, set := range PolySets(points) {
			var projected [][]int64
			for _, y := range points {
				projected = append(projected, slices.Delete(slices.Clone(y), i, i+1))
			}
			if want := naiveNondominated(projected); !slices.Equal(slices.Sorted(slices.Values(set)), want) {
				t.Fatalf("%v: N_%d is %v, want %v", points, i+1, set, want)
			}
		}
	})
}

// supportByFacets reads the classes off the whole weight space polyhedron: a vertex defines a
// facet of it, and a supported point touches corners that have every weight between them.
func supportByFacets(t *rapid.T, points [][]model.Number) []Support {
	k := len(points[0])
	cone := polyhedron.NewCone(k+1, k)
	for _, y := range points {
		if _, err := cone.Cut(t.Context(), append(slices.Clone(y), model.Int(-1))); err != nil {
			t.Fatal(err)
		}
	}
	support := make([]Support, len(points))
	for n := range points {
		weighted := make([]bool, k)
		for _, r := range cone.Rays() {
			for j, w := range r.Direction()[:k] {
				weighted[j] = weighted[j] || w.Sign() > 0 && slices.Contains(r.Tight(), k+n)
			}
		}
		switch {
		case cone.Needed(k + n):
			support[n] = Extreme
		case slices.Contains(weighted, false):
			support[n] = Unsupported
		default:
			support[n] = Supported
		}
	}
	return support
}

func power(base, exponent int64) model.Number {
	return model.Rat(new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)))
}

func TestSupportEqualsTheFacetsOfTheHull(t *testing.T) {
	seen := map[Support]int{}
	forRandomFronts(t, 1, 6, func(t *rapid.T, points [][]int64) {
		got, want := frontOf(points).Support(), supportByFacets(t, mapped(points, asNumber))
		if !slices.Equal(got, want) {
			t.Fatalf("%v:\n got %v\nwant %v", points, got, want)
		}
		for _, s := range got {
			seen[s]++
		}
	})
	if min(seen[Extreme], seen[Supported], seen[Unsupported]) < 100 {
		t.Errorf("the fronts hold too few points of some class: %v", seen)
	}
}

// The changes are far too small for floats, but decide the class of every point in a flat face.
func TestSupportSeesChangesBeyondFloats(t *testing.T) {
	forRandomFronts(t, 2, 4, func(t *rapid.T, points [][]int64) {
		scale := []model.Number{power(10, 14), power(2, 60), power(10, 350), model.Int(1).Div(power(7, 500))}[drawing(t)(4)]
		values := mapped(points, func(_ int, v int64) model.Number {
			return model.Int(v).Add(model.Int(drawing(t)(2)).Div(power(10, 17))).Mul(scale)
		})
		got, want := NewFront(values, make([]model.Sense, len(points[0]))).Support(), supportByFacets(t, values)
		if !slices.Equal(got, want) {
			t.Fatalf("%v:\n got %v\nwant %v", values, got, want)
		}
	})
}

func chebyshev(a, b []int64) (longest int64) {
	for j := range a {
		longest = max(longest, a[j]-b[j], b[j]-a[j])
	}
	return longest
}

// naiveBoxes returns the box of every feasible tuple, and the bound of Theorem 5.9.
func naiveBoxes(points [][]int64) (boxes []Box, bound int64) {
	sets := PolySets(points)
	k := len(sets)
	var extend func(tuple [][]int64)
	extend = func(tuple [][]int64) {
		if len(tuple) < k {
			for _, n := range sets[len(tuple)] {
				extend(append(tuple, points[n]))
			}
			return
		}
		b := Box{Lower: slices.Repeat([]int64{math.MinInt64}, k), Upper: make([]int64, k)}
		for j := range k {
			for _, y := range slices.Delete(slices.Clone(tuple), j, j+1) {
				b.Lower[j] = max(b.Lower[j], y[j])
			}
			if b.Upper[j] = tuple[j][j]; b.Lower[j] >= b.Upper[j] {
				return
			}
		}
		delta := int64(math.MaxInt64)
		for i, y := range tuple {
			delta = min(delta, max(y[i]-b.Lower[i], chebyshev(y, b.Upper)))
		}
		boxes, bound = append(boxes, b), max(bound, delta)
	}
	extend(nil)
	return boxes, bound
}

func sortedText(boxes []Box) (texts []string) {
	for _, b := range boxes {
		texts = append(texts, fmt.Sprint(b))
	}
	slices.Sort(texts)
	return texts
}

func irredundant(t rapid.TB, points [][]int64) (boxes []Box) {
	if err := IrredundantBoxes(unlimited(), NewPoly(points, PolySets(points)),
		func(b Box) { boxes = append(boxes, b) }); err != nil {
		t.Fatal(err)
	}
	return boxes
}

func checkBoxes(t rapid.TB, points [][]int64) (feasible int) {
	t.Helper()
	all, wantBound := naiveBoxes(points)
	count, err := CountFeasibleBoxes(unlimited(), NewPoly(points, PolySets(points)))
	if err != nil || count != int64(len(all)) {
		t.Fatalf("%v: got %d feasible boxes (%v), want %d", points, count, err, len(all))
	}
	var maximal []Box
	for _, b := range all {
		holds := func(a, b Box) bool { return dominance.AtMost(a.Lower, b.Lower) && dominance.AtMost(b.Upper, a.Upper) }
		if !slices.ContainsFunc(maximal, func(a Box) bool { return holds(a, b) }) {
			maximal = append(slices.DeleteFunc(maximal, func(a Box) bool { return holds(b, a) }), b)
		}
	}
	if got, want := sortedText(irredundant(t, points)), sortedText(maximal); !slices.Equal(got, want) {
		t.Fatalf("%v: irredundant boxes:\n got %v\nwant %v", points, got, want)
	}
	if bound, err := frontOf(points).PolyBound(unlimited(), NewPoly(frontOf(points).Keys, PolySets(points))); err != nil ||
		bound.Cmp(model.Int(wantBound)) != 0 {
		t.Fatalf("%v: got the bound %v (%v), want %d", points, bound, err, wantBound)
	}
	return len(all)
}

func TestBoxesEqualDefinition(t *testing.T) {
	total := 0
	forRandomFronts(t, 3, 5, func(t *rapid.T, points [][]int64) { total += checkBoxes(t, points) })
	if total < 1000 {
		t.Errorf("the fronts span only %d boxes", total)
	}
}

func TestBoxesWithMorePointsThanBitsInAWord(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	var points [][]int64
	for n := range int64(70) {
		for i := range 3 {
			y := make([]int64, 3)
			y[i], y[(i+1)%3], y[(i+2)%3] = 75+random.Int64N(40), n, 70-n
			points = append(points, y)
		}
	}
	var front [][]int64
	for _, n := range Nondominated(points) {
		front = append(front, points[n])
	}
	for _, set := range PolySets(front) {
		if len(set) <= 64 {
			t.Fatalf("a set has only %d points", len(set))
		}
	}
	checkBoxes(t, front)
}

// forCells calls visit with the lower corner of every unit cell between ideal and nadir.
func forCells(points [][]int64, visit func(cell []int64)) {
	var extend func(cell []int64)
	extend = func(cell []int64) {
		j := len(cell)
		if j == len(points[0]) {
			visit(cell)
			return
		}
		low, high := points[0][j], points[0][j]
		for _, y := range points {
			low, high = min(low, y[j]), max(high, y[j])
		}
		for v := low; v < high; v++ {
			extend(append(cell, v))
		}
	}
	extend(nil)
}

func countHolding(boxes []Box, y []int64) (count int) {
	for _, b := range boxes {
		inside := true
		for j, v := range y {
			inside = inside && b.Lower[j] <= v && v < b.Upper[j]
		}
		if inside {
			count++
		}
	}
	return count
}

func TestDisjointBoxesPartitionTheBoxesAndHoldExactlyTheMonoPoints(t *testing.T) {
	forRandomFronts(t, 3, 4, func(t *rapid.T, points [][]int64) {
		boxes := irredundant(t, points)
		disjoint, err := DisjointBoxes(unlimited(), boxes)
		if err != nil {
			t.Fatal(err)
		}
		forCells(points, func(cell []int64) {
			if got, want := countHolding(disjoint, cell), min(1, countHolding(boxes, cell)); got != want {
				t.Fatalf("%v: %v lies in %d disjoint boxes, want %d", points, cell, got, want)
			}
		})
		poly := slices.Concat(PolySets(points)...)
		for n, y := range points {
			if slices.Contains(poly, n) != (countHolding(disjoint, y) == 0) { // Theorems 4.7 and 4.18
				t.Fatalf("%v: %v lies in %d boxes", points, y, countHolding(disjoint, y))
			}
		}
	})
}

func TestExample421(t *testing.T) {
	points := [][]int64{{19, 32, 39}, {56, 15, 49}, {31, 32, 24}, {27, 20, 44}, {36, 16, 41}, {24, 41, 34}, {39, 20, 29}}
	if count := checkBoxes(t, points); count != 12 {
		t.Errorf("got %d feasible boxes, want 12", count)
	}
	want := "[{[24 32 34] [39 41 39]} {[27 20 34] [39 41 44]} {[31 20 29] [39 32 44]}]"
	if got := fmt.Sprint(sortedText(irredundant(t, points))); got != want {
		t.Errorf("got the irredundant boxes %s, want %s", got, want)
	}
}

func TestExamples46And422(t *testing.T) {
	points := [][]int64{{11, 11, 14}, {15, 9, 17}, {19, 14, 10}, {13, 16, 11}, {15, 13, 13}, {17, 15, 11}, {14, 14, 13}}
	sets := PolySets(points)
	for _, set := range sets {
		slices.Sort(set)
	}
	if got, want := fmt.Sprint(sets), "[[0 1 2 4] [0 2 3] [0 1]]"; got != want {
		t.Errorf("got the sets %s, want %s", got, want)
	}
	boxes := irredundant(t, points)
	for _, b := range []string{"{[13 14 11] [19 16 14]}", "{[13 13 13] [15 16 14]}"} {
		if !slices.Contains(sortedText(boxes), b) {
			t.Errorf("%s is not among the irredundant boxes %v", b, boxes)
		}
	}
	disjoint, err := DisjointBoxes(unlimited(), boxes)
	if shared := []int64{14, 15, 13}; err != nil || countHolding(boxes, shared) != 2 ||
		countHolding(disjoint, shared) != 1 {
		t.Errorf("%v should lie in two of %v and one of %v (%v)", shared, boxes, disjoint, err)
	}
}

func TestHypervolumeCountsTheDominatedCells(t *testing.T) {
	forRandomFronts(t, 1, 5, func(t *rapid.T, points [][]int64) {
		var cells int64
		forCells(points, func(cell []int64) {
			if slices.ContainsFunc(points, func(y []int64) bool { return dominance.AtMost(y, cell) }) {
				cells++
			}
		})
		k := len(points[0])
		thirds := NewFront(mapped(points, func(_ int, v int64) model.Number {
			return model.Int(-v).Div(model.Int(3))
		}), slices.Repeat([]model.Sense{model.Max}, k))
		if got, err := thirds.Hypervolume(unlimited()); err != nil || got.Mul(power(3, int64(k))).Cmp(model.Int(cells)) != 0 {
			t.Fatalf("%v: got %v (%v), want %d cells", points, got, err, cells)
		}
	})
}

func TestCoverageEqualsDefinition(t *testing.T) {
	forRandomFronts(t, 2, 5, func(t *rapid.T, points [][]int64) {
		if rapid.Bool().Draw(t, "huge") { // distances that differ beyond the reach of floats
			for _, y := range points {
				for j := range y {
					y[j] = y[j]<<55 + drawing(t)(3)
				}
			}
		}
		marked := make([]bool, len(points))
		for range 1 + len(points)/3 {
			marked[drawing(t)(int64(len(points)))] = true
		}
		var want int64
		for _, y := range points {
			nearest := int64(math.MaxInt64)
			for n, z := range points {
				if marked[n] {
					nearest = min(nearest, chebyshev(y, z))
				}
			}
			want = max(want, nearest)
		}
		if got, err := frontOf(points).Coverage(context.Background(), marked); err != nil || got.Cmp(model.Int(want)) != 0 {
			t.Fatalf("%v, %v: got %v, want %d", points, marked, got, want)
		}
	})
}

func TestSupportedBoundHoldsAndCanBeTight(t *testing.T) {
	boundAndError := func(points [][]int64) (bound, coverage model.Number) {
		f := frontOf(points)
		support := f.Support()
		marked := make([]bool, len(points))
		for n, s := range support {
			marked[n] = s != Unsupported
		}
		coverage, _ = f.Coverage(t.Context(), marked)
		return f.SupportedBound(support), coverage
	}
	forRandomFronts(t, 2, 2, func(t *rapid.T, points [][]int64) {
		if bound, coverage := boundAndError(points); bound.Cmp(coverage) < 0 {
			t.Fatalf("%v: the bound %v is below the error %v", points, bound, coverage)
		}
	})
	if bound, coverage := boundAndError([][]int64{{0, 9}, {2, 3}, {12, 2}, {22, 0}}); fmt.Sprint(bound,
		coverage) != "10 10" {
		t.Errorf("got the bound %v and the error %v, want 10 for both", bound, coverage)
	}
}

func TestBudgetEndsCostlyWork(t *testing.T) {
	all := randomPoints(rand.New(rand.NewPCG(6, 6)).Int64N, 7, 60)
	var points [][]int64
	for _, n := range Nondominated(all) {
		points = append(points, all[n])
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for want, budget := range map[error]func() *Budget{
		ErrTooCostly:     func() *Budget { return NewBudget(t.Context(), 5000) },
		context.Canceled: func() *Budget { return NewBudget(stopped, math.MaxInt64) },
	} {
		_, countErr := CountFeasibleBoxes(budget(), NewPoly(points, PolySets(points)))
		_, volumeErr := frontOf(points).Hypervolume(budget())
		boxErr := IrredundantBoxes(budget(), NewPoly(points, PolySets(points)), func(Box) {})
		if !errors.Is(countErr, want) || !errors.Is(volumeErr, want) || !errors.Is(boxErr, want) {
			t.Errorf("got %v, %v and %v, want %v", countErr, volumeErr, boxErr, want)
		}
	}
}

func TestAWalkIsForgoneOnlyIfItWouldOverrunItsBudget(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	var points [][]int64
	for range 70 { // on a plane, so that none dominates another
		y := []int64{random.Int64N(999), random.Int64N(999), random.Int64N(999), random.Int64N(999)}
		points = append(points, append(y, -y[0]-y[1]-y[2]-y[3]))
	}
	sets := PolySets(points)
	for name, walk := range map[string]func(*Budget) error{
		"feasible":    func(b *Budget) error { _, err := CountFeasibleBoxes(b, NewPoly(points, sets)); return err },
		"irredundant": func(b *Budget) error { return IrredundantBoxes(b, NewPoly(points, sets), func(Box) {}) },
	} {
		whole := unlimited()
		err := walk(whole)
		steps := math.MaxInt64 - whole.left
		if err = errors.Join(err, walk(NewBudget(t.Context(), steps))); err != nil {
			t.Errorf("%s: %v, with the %d steps that it takes", name, err, steps)
		}
		if short := NewBudget(t.Context(), steps/8); !errors.Is(walk(short), ErrTooCostly) || short.left < steps/16 {
			t.Errorf("%s: an eighth of its %d steps leaves %d", name, steps, short.left)
		}
	}
}

func TestSupportOfATroughOnAnyNumberOfThreads(t *testing.T) {
	var points [][]int64
	var want []Support
	for n := range int64(30 * 30) {
		x, y := n/30, n%30
		height, support := 100*x*x+1000*y, Supported // straight along y
		switch {
		case y == 0 || y == 29:
			support = Extreme
		case y%3 == 0:
			height, support = height+1, Unsupported
		}
		points, want = append(points, []int64{-x, -y, height}), append(want, support)
	}
	for _, threads := range []int{1, 4} {
		if !slices.Equal(frontOf(points).SupportUntil(t.Context(), threads), want) {
			t.Errorf("the classes are wrong on %d threads", threads)
		}
	}
}

// BenchmarkSupport classifies the hardest shapes: a bowl of vertices, and one flat face.
func BenchmarkSupport(b *testing.B) {
	for name, height := range map[string]func(x, y int64) int64{
		"bowl":  func(x, y int64) int64 { return x*x + y*y },
		"plane": func(x, y int64) int64 { return x + y },
	} {
		var points [][]int64
		for n := range int64(160 * 160) {
			points = append(points, []int64{-(n / 160), -(n % 160), height(n/160, n%160)})
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				frontOf(points).Support()
			}
		})
	}
}
