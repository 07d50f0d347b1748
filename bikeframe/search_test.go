package bikeframe_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

func referenceFolder(t *testing.T) string {
	t.Helper()
	folder := os.Getenv("ECOFRONT_REFERENCE")
	if folder == "" {
		t.Skip("ECOFRONT_REFERENCE does not name the folder of reference problems")
	}
	return folder
}

func TestReferenceFronts(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(referenceFolder(t), "bikeframe", "*.front"))
	if len(files) == 0 {
		t.Fatal("there are no reference fronts")
	}
	for _, file := range files {
		var machines, frames int
		want, err := os.ReadFile(file)
		if err == nil {
			_, err = fmt.Sscanf(filepath.Base(file), "m%d-n%d", &machines, &frames)
		}
		if err != nil {
			t.Fatal(err)
		}
		settings := []string{fmt.Sprint("machines=", machines), fmt.Sprint("frames=", frames)}
		if strings.Contains(filepath.Base(file), "batch") {
			settings = append(settings, "time_basis=batch")
		}
		if got := lines(solve(t, mustLoad(t, bundled(t), settings...))); !slices.Equal(got, strings.Fields(string(want))) {
			t.Errorf("%s: got %v", filepath.Base(file), got)
		}
	}
}

func randomFactory(r *rand.Rand) (bikeframe.Factory, bikeframe.Options) {
	tenths := func(most int) model.Number { return model.Float(float64(r.IntN(10*most)*min(1, r.IntN(4))) / 10) }
	f := bikeframe.Factory{Measures: []bikeframe.Measure{{Name: "CO2e"}}}
	o := bikeframe.Options{Frames: 1 + r.IntN(4), Machines: r.IntN(4), BatchSize: 1 + r.IntN(3),
		TimePerBatch: r.IntN(4) == 0}
	var names []string
	for _, material := range []string{"steel", "wood", "carbon"}[:1+r.IntN(3)] {
		names = append(names, material)
		for step := range 1 + r.IntN(2) {
			for _, automatic := range [][]bool{{false}, {true}, {true, false}}[r.IntN(3)] {
				f.Processes = append(f.Processes, bikeframe.Process{
					Material: material, Step: step + 1, Procedure: "work", Automatic: automatic,
					ScrapRate: model.Int(r.Int64N(5)).Div(model.Int(12)), Capacity: tenths(5).Add(model.Int(1)),
					FixedCost: tenths(20), LabourCost: tenths(9), ConsumablesCost: tenths(3), Time: tenths(9),
					Measures: []model.Number{tenths(4)},
				})
				names = append(names,
					fmt.Sprint(map[bool]string{false: "manual ", true: ""}[automatic], material, " step ", step+1))
			}
		}
	}
	for _, list := range []*[]string{&o.Require, &o.Require, &o.Forbid} {
		if r.IntN(4) == 0 {
			*list = append(*list, names[r.IntN(len(names))])
		}
	}
	if r.IntN(4) == 0 {
		o.MaxInvestment = new(tenths(60))
	}
	return f, o
}

// enumerate tries every number of frames for every process, also beyond the model's bounds, and
// returns the nondominated points of those that satisfy the model's rows. It returns false if
// there are too many to try.
func enumerate(m *model.Model) ([]string, bool) {
	count, sizes := 1, make([]int, len(m.Variables)/3)
	for i := range sizes {
		most, _ := m.Variables[3*i].Upper.Int64()
		sizes[i], count = int(most)+2, count*(int(most)+2)
		if count > 2000 {
			return nil, false
		}
	}
	rate := map[int]model.Number{} // how many frames a batch, worker or machine takes
	for _, row := range m.Rows {
		if strings.HasPrefix(row.Name, "batch_") || strings.HasPrefix(row.Name, "capacity_") {
			rate[row.Terms[1].Variable] = row.Terms[1].Coefficient
		}
	}
	for j := range m.Variables {
		m.Variables[j].Upper = model.Inf(1)
	}
	evaluator := model.NewEvaluator(m)
	var points [][]model.Number
	for n := range count {
		var solution model.Solution
		for i, size := range sizes {
			if x := model.Int(int64(n % size)); x.Sign() > 0 {
				solution = append(solution, model.Value{Variable: 3 * i, Value: x},
					model.Value{Variable: 3*i + 1, Value: x.Div(rate[3*i+1]).Ceil()},
					model.Value{Variable: 3*i + 2, Value: x.Div(rate[3*i+2]).Ceil()})
			}
			n /= size
		}
		if point, err := evaluator.Evaluate(solution); err == nil {
			points = append(points, point)
		}
	}
	return nondominated(points), true
}

func nondominated(points [][]model.Number) (list []string) {
	slices.SortFunc(points, func(a, b []model.Number) int { return slices.CompareFunc(a, b, model.Number.Cmp) })
	var kept [][]model.Number
	for _, point := range points {
		if !slices.ContainsFunc(kept, func(k []model.Number) bool {
			return slices.EqualFunc(k, point, func(a, b model.Number) bool { return a.Cmp(b) <= 0 })
		}) {
			kept, list = append(kept, point), append(list, line(point))
		}
	}
	return list
}

func TestSearchAndBoundsAgreeWithEnumeratingTheModel(t *testing.T) {
	t.Parallel()
	tried, feasible := 0, 0
	rapid.Check(t, func(check *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(check, "seed"), 1))
		objectives := rapid.SliceOfNDistinct(rapid.IntRange(0, 3), 1, 4, rapid.ID).Draw(check, "objectives")
		for { // until a factory is small enough to enumerate
			factory, options := randomFactory(r)
			p, err := bikeframe.New(factory, options)
			if err != nil {
				check.Fatal(err)
			}
			want, ok := enumerate(modelWith(p, objectives...))
			if !ok {
				continue
			}
			if got := lines(solve(t, p, objectives...)); !slices.Equal(got, want) {
				check.Fatalf("got %v, want %v for %+v, %+v", got, want, factory, options)
			}
			tried, feasible = tried+1, feasible+min(1, len(want))
			return
		}
	})
	if 3*feasible < tried || feasible == tried {
		t.Errorf("%d of %d factories have a plan", feasible, tried)
	}
}

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "120"),
		flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid lacks a flag")
	}
	m.Run()
}

func TestScrapRatesOfFifteenDigitsAreExact(t *testing.T) {
	// 30,000 frames at exactly 1/30 would leave 29,000; the rate that ends in 4 leaves a little less.
	for rate, want := range map[string]string{"0.0333333333333333": "30000", "0.0333333333333334": "30001"} {
		p := mustLoad(t, header+"steel,1,cutting,manual,"+rate+",100,0,0,0,1\n", "frames=29000")
		if got := lines(solve(t, p, 1)); !slices.Equal(got, []string{want}) {
			t.Errorf("scrap rate %s: %v frames, want %s", rate, got, want)
		}
	}
}

func TestSolutionsDoNotDependOnThreads(t *testing.T) {
	p := mustLoad(t, bundled(t), "frames=400", "machines=3", "time_basis=batch") // full of ties
	var first []engine.Point
	for _, threads := range []int{1, 2, 7} {
		front, err := engine.Solve(t.Context(), p.Model(), engine.Options{Search: p, Threads: threads})
		if first == nil {
			first = front.Points
		}
		if err != nil || len(first) < 5 || !reflect.DeepEqual(front.Points, first) {
			t.Errorf("%d threads give other solutions (%v)", threads, err)
		}
	}
}

func TestStopGivesAnUnprovenFrontWithBothMaterials(t *testing.T) {
	p := mustLoad(t, bundled(t))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	front, err := engine.Solve(ctx, p.Model(), engine.Options{Threads: 1, Search: stopAfter{p, 0.1, cancel}})
	if err != nil || front.Status != engine.Partial ||
		slices.ContainsFunc(front.Points, func(p engine.Point) bool { return p.Proven }) {
		t.Fatalf("got %+v, %v", front, err)
	}
	got, all := lines(front), lines(solve(t, p))
	if got[0] != all[0] || got[len(got)-1] != all[len(all)-1] || slices.Equal(got, all) {
		t.Errorf("the early points %v should span the front %v, and lack some of it", got, all)
	}
}

// stopAfter cancels a search when it has done a share of its work.
type stopAfter struct {
	inner  engine.Search
	share  float64
	cancel func()
}

func (s stopAfter) Search(ctx context.Context, task engine.Task) error {
	task.Progress = func(_ int, done float64) {
		if done >= s.share {
			s.cancel()
		}
	}
	return s.inner.Search(ctx, task)
}

func TestOnlyAGainFromMoreWorkIsBeyondTheSearch(t *testing.T) {
	p := mustLoad(t, bundled(t))
	costs := make([]int64, len(p.Model().Variables))
	costs[0] = -1
	if err := p.Search(t.Context(), engine.Task{Costs: [][]int64{costs}, Threads: 1}); !errors.Is(err,
		engine.ErrBeyondSearch) {
		t.Errorf("got %v", err)
	}
}

func TestTopAndTies(t *testing.T) {
	p := mustLoad(t, header+"steel,1,cutting,manual,0,10,5,1,0,1\nwood,1,sawing,manual,0,10,5,1,0,1\n", "frames=2",
		"batch_size=1")
	top, err := engine.Solve(t.Context(), modelWith(p, 0), engine.Options{Search: p, Top: 4})
	if got := lines(top); err != nil || !slices.Equal(got, []string{"7", "7", "8", "8"}) { // the 8s start an empty batch
		t.Errorf("top: %v, %v", got, err)
	}
	ties, err := engine.Solve(t.Context(), p.Model(), engine.Options{Search: p, AllSolutions: true})
	if err != nil || len(ties.Points) != 1 || len(ties.Points[0].Solutions) != 2 {
		t.Errorf("ties: %+v, %v", ties, err)
	}
}
