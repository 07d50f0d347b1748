package engine

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

// The costs of the assignment problems in the thesis's examples.
var (
	costs46 = [][]int64{
		{3, 6, 4, 5, 2, 3, 5, 4, 3, 5, 4, 2, 4, 5, 3, 6},
		{2, 3, 5, 4, 5, 3, 4, 3, 5, 2, 6, 4, 4, 5, 2, 5},
		{4, 2, 4, 2, 4, 2, 4, 6, 4, 2, 6, 3, 2, 4, 5, 3},
	}
	costs414 = [][]int64{
		{6, 1, 20, 2, 3, 2, 6, 9, 10, 18, 1, 6, 20, 5, 9, 6, 8, 6, 9, 6, 7, 10, 10, 6, 2},
		{17, 20, 8, 8, 20, 10, 13, 1, 10, 15, 4, 11, 1, 13, 1, 19, 13, 7, 18, 17, 15, 3, 5, 1, 11},
		{10, 7, 1, 19, 12, 2, 15, 12, 10, 3, 11, 20, 16, 12, 9, 10, 15, 20, 11, 7, 1, 9, 20, 7, 6},
	}
)

// allAssignments returns the objective values of every permutation.
func allAssignments(costs [][]int64, size int) (points [][]model.Number) {
	var extend func(jobs []int)
	extend = func(jobs []int) {
		for job := range size {
			if !slices.Contains(jobs, job) {
				extend(append(jobs, job))
			}
		}
		if len(jobs) == size {
			y := make([]model.Number, len(costs))
			for i, matrix := range costs {
				for agent, job := range jobs {
					y[i] = y[i].Add(model.Int(matrix[agent*size+job]))
				}
			}
			points = append(points, y)
		}
	}
	extend(nil)
	return points
}

// classed lists the points that have a class, given as a Support or a Partition.
func classed[Class Support | Partition](front *Front, class Class) (points [][]model.Number) {
	for _, p := range front.Points {
		if string(p.Support) == string(class) || string(p.Partition) == string(class) {
			points = append(points, p.Values)
		}
	}
	return points
}

func wantText(t *testing.T, what string, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}

func TestAnalyseExamples46And413And510(t *testing.T) {
	front := analysed(t, allAssignments(costs46, 4), model.Min)
	wantText(t, "poly", classed(front, Poly), "[[11 11 14] [13 16 11] [15 9 17] [15 13 13] [19 14 10]]")
	wantText(t, "mono", classed(front, Mono), "[[14 14 13] [17 15 11]]")
	wantText(t, "unsupported", classed(front, Unsupported), "[[14 14 13] [15 13 13] [17 15 11]]")
	wantText(t, "ideal and nadir", fmt.Sprint(front.Ideal, front.Nadir), "[11 9 10] [19 16 17]")
	wantText(t, "feasible boxes", *front.Indicators.FeasibleBoxes, "3")
	wantText(t, "poly bound", front.Indicators.Coverage.PolyBound, "6")
}

func TestAnalyseExample414(t *testing.T) {
	front := analysed(t, allAssignments(costs414, 5), model.Min)
	wantText(t, "points", len(front.Points), "21")
	n := slices.IndexFunc(front.Points, func(p Point) bool { return fmt.Sprint(p.Values) == "[24 39 45]" })
	wantText(t, "(24, 39, 45)", []any{front.Points[n].Support, front.Points[n].Partition}, "[extreme mono]")
}

func TestAnalyseExample415(t *testing.T) {
	front := analysed(t, trial.Front(trial.Parse("int 0 12 * 3; 1 1 1 = 12; min 1 0 0; min 0 1 0; min 0 0 1")), model.Min)
	const corners = "[[0 0 12] [0 12 0] [12 0 0]]"
	wantText(t, "poly", classed(front, Poly), corners)
	wantText(t, "extreme", classed(front, Extreme), corners)
	wantText(t, "mono and supported", []int{len(classed(front, Mono)), len(classed(front, Supported))}, "[88 88]")
}

func TestAnalyseExample57(t *testing.T) {
	for _, n := range []int64{2, 15, 1000} {
		front := analysed(t, allAssignments([][]int64{
			{-4, 6, 4, 5, 2, 3, -1, 4, 3, 5, 4, 2, 4, 5, 3, 6},
			{2, n, 5, 4, 5, 3, 3, 3, 5, 2, 6, 4, 4, 5, 2, 5},
			costs46[2],
		}, 4), model.Min)
		wantText(t, "unsupported", classed(front, Unsupported), fmt.Sprintf("[[11 %d 11]]", 11+n))
		wantText(t, "extreme", classed(front, Extreme), "[[2 14 15] [4 11 14] [6 12 13] [8 9 17] [13 13 10]]")
		if n >= 15 {
			wantText(t, "coverage error", front.Indicators.Coverage.Extreme, fmt.Sprint(n-3))
		}
	}
}

func TestAnalyseTable9(t *testing.T) {
	front := analysed(t, parsePoints(t, `27,291,366 14,308,353 23,301,353 25,297,366 26,293,360
		17,304,350 16,304,366 19,300,360 18,298,366`), model.Max)
	wantText(t, "mono", classed(front, Mono), "[[19 300 360] [18 298 366]]")
	wantText(t, "unsupported", classed(front, Unsupported), "[[26 293 360] [19 300 360] [18 298 366] [17 304 350]]")
}

const table10 = `109,29,35 93,31,28 91,21,64 103,30,31 94,31,27 103,23,54 106,26,48 107,26,46 108,27,42
	109,28,38 105,23,52 97,22,58 98,23,56 93,22,62 95,22,60 91,30,34 87,29,40 84,28,45 93,27,49 90,25,54
	92,26,53 89,24,58 93,23,59 94,23,58 95,23,57 94,24,57 97,24,56 102,24,54 94,25,53 92,30,33 102,30,32
	93,26,52 103,25,50 100,26,51 103,24,52 101,26,50 99,25,52 102,25,51 105,26,49 102,27,47 96,27,48
	105,27,46 107,27,44 106,27,45 97,28,43 96,28,44 107,28,41 106,28,42 108,28,39 88,29,39 108,29,36
	100,29,38 101,29,37`

func TestAnalyseTable10(t *testing.T) {
	front := analysed(t, parsePoints(t, table10), model.Max)
	wantText(t, "mono and supported", []int{len(classed(front, Mono)), len(classed(front, Supported))}, "[30 2]")
	wantText(t, "figures", figures(front), "[53 23 29 35 179 42 37 32 7 5 3]")
}

func TestAnalyseKeepsTheFirstOfEqualPointsInMixedSenses(t *testing.T) {
	points := parsePoints(t, "0.5,1 2,7/3 0.50,1 1,1 1,2 3,2")
	front, kept, err := Analyse(t.Context(), points, []model.Sense{model.Min, model.Max})
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, "kept", kept, "[0 4 1]")
	wantText(t, "ideal and nadir", []*big.Rat{front.Ideal[0].Rat(), front.Ideal[1].Rat(), front.Nadir[0].Rat(),
		front.Nadir[1].Rat()}, "[1/2 7/3 2/1 1/1]")
	i := front.Indicators
	wantText(t, "spread, hypervolume, bound", []any{i.Spread, i.Hypervolume, i.Coverage.SupportedBound}, "[1.5 1 0.5]")
	if i.FeasibleBoxes != nil || i.Coverage.Poly != nil || front.Points[0].Partition != "" {
		t.Errorf("two objectives have no poly points, but got %+v", i)
	}
}

func TestAnalyseOnePoint(t *testing.T) {
	for _, text := range []string{"4 5", "4,5", "4,5,6 4,5,6", "1,2,3,4"} {
		front := analysed(t, parsePoints(t, text), model.Min)
		i := front.Indicators
		wantText(t, text, []any{len(front.Points), front.Points[0].Support, i.Spread, i.Hypervolume, i.Coverage.Extreme},
			"[1 extreme 0 0 0]")
	}
}

func TestAnalyseRefusesMalformedPoints(t *testing.T) {
	for reason, points := range map[string][][]model.Number{
		"no points":                      nil,
		"point 2 has 3 values":           parsePoints(t, "1,2 1,2,3"),
		"value 2 of point 1 is infinite": {{model.Int(1), model.Inf(1)}},
	} {
		_, _, err := Analyse(t.Context(), points, make([]model.Sense, 2))
		if refusal, ok := errors.AsType[*RefusalError](err); !ok || !strings.Contains(refusal.Reason, reason) {
			t.Errorf("got %v, want a refusal with %q", err, reason)
		}
	}
}

func TestStoppedAnalysisNamesWhatItLacks(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	front, _, err := Analyse(ctx, parsePoints(t, table10), slices.Repeat([]model.Sense{model.Max}, 3))
	if err != nil || front.Indicators.FeasibleBoxes != nil ||
		!strings.Contains(fmt.Sprint(front.Notes), "feasible boxes") {
		t.Errorf("got %+v with the notes %v and the error %v", front.Indicators, front.Notes, err)
	}
}

func TestEffortDecidesOnlyTheCostlyIndicators(t *testing.T) {
	points, senses := allAssignments(costs414, 5), make([]model.Sense, 3)
	want, _, _ := Analyse(t.Context(), points, senses)
	ample, _, _ := AnalyseFor(t.Context(), time.Second, points, senses)
	none, _, _ := AnalyseFor(t.Context(), 0, points, senses)
	if !reflect.DeepEqual(ample.Indicators, want.Indicators) || !reflect.DeepEqual(none.Points, want.Points) {
		t.Errorf("the effort changed the result: %+v and %+v, want %+v", ample, none, want)
	}
	if none.Indicators.FeasibleBoxes != nil || !strings.Contains(strings.Join(none.Notes, ""), "feasible boxes") {
		t.Errorf("with no effort the indicators are %+v and the notes %q", none.Indicators, none.Notes)
	}
}

func TestHypervolumeOfUnrelatedFractions(t *testing.T) {
	// With the nadir at (1, 1), the staircase under (1/p, 1 - 1/p) is summed strip by strip.
	one := model.Int(1)
	points, want, right := [][]model.Number{{{}, one}, {one, {}}}, model.Number{}, one
	for p := int64(1e6); p < 1e6+40; p++ {
		x := one.Div(model.Int(p))
		points, want, right = append(points, []model.Number{x, one.Sub(x)}), want.Add(right.Sub(x).Mul(x)), x
	}
	front, _, err := Analyse(t.Context(), points, make([]model.Sense, 2))
	if err != nil || front.Indicators.Hypervolume.Cmp(want) != 0 {
		t.Errorf("the hypervolume is %v, want %v (%v)", front.Indicators.Hypervolume, want, err)
	}
}

func TestClassifyClaimsOnlyWhatASubsetDetermines(t *testing.T) {
	whole := analysed(t, parsePoints(t, table10), model.Max)
	for _, c := range []struct {
		subset             Subset
		member             func(Point) bool
		support, partition bool
	}{
		{PointsExtreme, func(p Point) bool { return p.Support == Extreme }, true, false},
		{PointsSupported, func(p Point) bool { return p.Support != Unsupported }, true, false},
		{PointsPoly, func(p Point) bool { return p.Partition == Poly }, false, true},
		{PointsPolyExtreme, func(p Point) bool { return p.Partition == Poly || p.Support == Extreme }, true, true},
	} {
		part, want := &Front{Status: Complete, Subset: c.subset}, &Front{Ideal: whole.Ideal}
		for _, p := range whole.Points {
			if !c.member(p) {
				continue
			}
			part.Points = append(part.Points, Point{Values: p.Values, Proven: true})
			if !c.support {
				p.Support = ""
			}
			if !c.partition {
				p.Partition = ""
			}
			want.Points = append(want.Points, p)
		}
		if i := whole.Indicators; c.partition {
			want.Nadir = whole.Nadir
			want.Indicators = &Indicators{Spread: i.Spread, FeasibleBoxes: i.FeasibleBoxes, IrredundantBoxes: i.IrredundantBoxes,
				Coverage: &Coverage{PolyBound: i.Coverage.PolyBound}}
		}
		classify(t.Context(), part, slices.Repeat([]model.Sense{model.Max}, 3), 2)
		if want.Status, want.Subset = Complete, c.subset; !reflect.DeepEqual(part, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", c.subset, part, want)
		}
	}
}

func TestClassifyKnowsNoIdealOrNadirAlongARay(t *testing.T) {
	front := &Front{Status: Complete, Subset: PointsExtreme, Continuous: true, Rays: parsePoints(t, "4,-1")}
	for _, y := range parsePoints(t, "0,4 2,1") {
		front.Points = append(front.Points, Point{Values: y})
	}
	classify(t.Context(), front, make([]model.Sense, 2), 2)
	if front.Ideal != nil || front.Nadir != nil || front.Indicators != nil || front.Points[1].Support != Extreme {
		t.Errorf("got %+v", front)
	}
}

func ExampleAnalyse() {
	var plans [][]model.Number
	for _, costAndTime := range [][2]int64{{100, 9}, {120, 8}, {130, 4}, {140, 5}, {200, 3}} {
		plans = append(plans, []model.Number{model.Int(costAndTime[0]), model.Int(costAndTime[1])})
	}
	front, kept, err := Analyse(context.Background(), plans, []model.Sense{model.Min, model.Min})
	if err != nil {
		fmt.Println(err)
		return
	}
	for n, p := range front.Points {
		fmt.Println("plan", kept[n], p.Values, p.Support)
	}
	// Output:
	// plan 0 [100 9] extreme
	// plan 1 [120 8] unsupported
	// plan 2 [130 4] extreme
	// plan 4 [200 3] extreme
}
