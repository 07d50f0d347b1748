package choice_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
)

func numbers(points [][]int64) [][]model.Number {
	values := make([][]model.Number, len(points))
	for n, y := range points {
		for _, v := range y {
			values[n] = append(values[n], model.Int(v))
		}
	}
	return values
}

func minimised(t testing.TB, points ...[]int64) *choice.Set {
	t.Helper()
	s, err := choice.New(numbers(points), make([]model.Sense, len(points[0])))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func order(t *testing.T, s *choice.Set, weights ...float64) (points []int) {
	t.Helper()
	ranking, err := s.Rank(weights)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range ranking {
		points = append(points, r.Point)
	}
	return points
}

// bowl returns points near a convex surface, on unlike scales; some repeat or are dominated.
func bowl(random *rand.Rand, k, n int, radius float64) [][]int64 {
	points := make([][]int64, n)
	for p := range points {
		v := make([]float64, k)
		for j := range v {
			v[j] = math.Abs(random.NormFloat64())
		}
		floats.Scale(radius*(1-random.Float64()/50)/floats.Norm(v, 2), v)
		for j, x := range v {
			points[p] = append(points[p], -int64(x)*int64(1+1000*j))
		}
	}
	return points
}

func Example() {
	costAndQuality := numbers([][]int64{{100, 10}, {110, 70}, {150, 75}, {200, 90}})
	set, err := choice.New(costAndQuality, []model.Sense{model.Min, model.Max})
	if err != nil {
		fmt.Println(err)
		return
	}
	ranking, _ := set.Rank([]float64{1, 9})
	fmt.Println("quality first:", ranking[0].Point)
	fmt.Println("balanced:", set.Balanced())
	knee := set.Knees(1)[0]
	region, _ := set.Winning(knee.Point)
	fmt.Printf("knee: %d, for a weight on cost from %.2f to %.2f\n", knee.Point, region.Least[0], region.Most[0])
	// Output:
	// quality first: 3
	// balanced: 1
	// knee: 1, for a weight on cost from 0.22 to 0.88
}

func TestRankBreaksTiesInFavourOfTheBetterPoint(t *testing.T) {
	s := minimised(t, []int64{0, 9, 5}, []int64{0, 4, 5}, []int64{3, 0, 5}, []int64{0, 4, 5})
	if got := order(t, s, 1, 0, 0); !slices.Equal(got, []int{1, 3, 0, 2}) {
		t.Errorf("got %v", got)
	}
	if got := order(t, s, math.MaxFloat64, math.MaxFloat64, 0); got[0] != 1 {
		t.Errorf("with huge weights got %v", got)
	}
	if got := s.Normalised(0); !slices.Equal(got, []float64{0, 1, 0}) {
		t.Errorf("got the normalised values %v", got)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	s := minimised(t, []int64{1, 2})
	for _, weights := range [][]float64{{1}, {0, 0}, {-1, 2}, {math.NaN(), 1}, {math.Inf(1), 1}} {
		if _, err := s.Rank(weights); err == nil {
			t.Errorf("the weights %v were accepted", weights)
		}
	}
	for _, y := range [][]model.Number{{model.Int(1)}, {model.Int(1), model.Inf(1)}} {
		if _, err := choice.New([][]model.Number{y}, make([]model.Sense, 2)); err == nil {
			t.Errorf("the point %v was accepted", y)
		}
	}
}

func TestNoPointAndOnePoint(t *testing.T) {
	for k := 1; k <= 4; k++ {
		empty, err := choice.New(nil, make([]model.Sense, k))
		if _, wins := empty.Winning(0); err != nil || wins || empty.Balanced() != -1 ||
			len(empty.Knees(3))+len(empty.Regions()) > 0 {
			t.Errorf("%d objectives: an empty set offers a choice (%v)", k, err)
		}
		one := minimised(t, make([]int64, k), make([]int64, k))
		if regions := one.Regions(); one.Balanced() != 0 || len(one.Knees(3)) > 0 || len(regions) != 1 ||
			len(regions[0].Corners) != k {
			t.Errorf("%d objectives: one point has the regions %v and the knees %v", k, regions, one.Knees(3))
		}
	}
}

func TestBalancedNeedNotBeSupported(t *testing.T) {
	s := minimised(t, []int64{0, 1000}, []int64{6, 600}, []int64{10, 0})
	if _, wins := s.Winning(1); s.Balanced() != 1 || wins || len(s.Knees(3)) > 0 {
		t.Errorf("got the balanced point %d and the knees %v", s.Balanced(), s.Knees(3))
	}
}

func TestKneesAreSortedBySharpnessAndIgnoreAConstantObjective(t *testing.T) {
	s := minimised(t, []int64{0, 100, 7}, []int64{10, 20, 7}, []int64{55, 9, 7}, []int64{100, 0, 7})
	knees := s.Knees(5)
	if len(knees) != 2 || knees[0].Point != 1 || math.Abs(knees[0].Share-(80.0/90-11.0/56)) > 1e-12 ||
		len(s.Knees(1)) != 1 {
		t.Errorf("got %v", knees)
	}
}

// checkedRegions returns the regions by point, after seeing each point win inside its own.
func checkedRegions(t *testing.T, s *choice.Set) map[int]choice.Region {
	regions := map[int]choice.Region{}
	for _, r := range s.Regions() {
		regions[r.Point] = r
		if first := order(t, s, r.Weights...)[0]; first != r.Point {
			t.Fatalf("%d wins under the weights of %+v", first, r)
		}
		for _, corner := range r.Corners {
			if best := s.Normalised(order(t, s, corner...)[0]); floats.Dot(corner, s.Normalised(r.Point)) > floats.Dot(corner,
				best)+1e-12 {
				t.Fatalf("point %d loses at its corner %v", r.Point, corner)
			}
		}
	}
	return regions
}

func TestRegionsAgreeWithRanking(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 40 {
		k := 2 + round%4
		s := minimised(t, bowl(random, k, 25, 12)...)
		regions := checkedRegions(t, s)
		const samples = 1000
		wins := map[int]float64{}
		for range samples {
			weights := make([]float64, k)
			for j := range weights {
				weights[j] = random.ExpFloat64()
			}
			floats.Scale(1/floats.Sum(weights), weights)
			winner := order(t, s, weights...)[0]
			wins[winner] += 1.0 / samples
			for j, w := range weights {
				if r, ok := regions[winner]; !ok || w < r.Least[j] || w > r.Most[j] {
					t.Fatalf("round %d: %d wins under %v, outside its region %+v", round, winner, weights, r)
				}
			}
		}
		for _, knee := range s.Knees(3) {
			if math.Abs(knee.Share-wins[knee.Point]) > 0.06 {
				t.Errorf("round %d: %+v wins %.3f of the samples", round, knee, wins[knee.Point])
			}
		}
	}
}

func TestRegionsTileTheWeightTriangle(t *testing.T) {
	area := 0.0
	for _, r := range minimised(t, bowl(rand.New(rand.NewPCG(2, 2)), 3, 300, 40)...).Regions() {
		for n, a := range r.Corners {
			b := r.Corners[(n+1)%len(r.Corners)]
			area += (a[0]*b[1] - a[1]*b[0]) / 2
		}
	}
	if math.Abs(area-0.5) > 1e-12 {
		t.Errorf("the polygons cover an area of %v, want 0.5", area)
	}
}

func TestBoxesAreInTheUsersSenses(t *testing.T) {
	s, err := choice.New(numbers([][]int64{{9, 0, 0}, {0, -9, 0}, {0, 0, 9}, {3, -3, 3}}),
		[]model.Sense{model.Min, model.Max, model.Min})
	if err != nil {
		t.Fatal(err)
	}
	if boxes, ok := s.Boxes(); !ok || fmt.Sprint(boxes) != "[{[0 0 0] [9 -9 9]}]" {
		t.Errorf("got %v", boxes)
	}
	if _, ok := minimised(t, []int64{1, 2}).Boxes(); ok {
		t.Error("two objectives have no boxes")
	}
}

func BenchmarkChoice(b *testing.B) {
	points := bowl(rand.New(rand.NewPCG(3, 3)), 3, 25000, 1e6)
	for b.Loop() {
		s := minimised(b, points...)
		s.Knees(3)
		s.Winning(s.Balanced())
		if _, err := s.Rank([]float64{1, 2, 3}); err != nil {
			b.Fatal(err)
		}
	}
}
