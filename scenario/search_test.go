package scenario_test

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario"
)

func TestThesisExample(t *testing.T) {
	for _, thesis := range []bool{false, true} {
		for _, solver := range []engine.Solver{engine.SolverAuto, engine.SolverBuiltin} {
			p := must(scenario.New(thesisPool(), scenario.Rules{ThesisLinearisation: thesis}))(t)
			front := solve(t, p, engine.Options{Solver: solver, AllSolutions: true})
			if !slices.Equal(points(front), []string{"12"}) || len(front.Points[0].Solutions) != 1 {
				t.Fatalf("%s: got %+v, want the one optimum 12", solver, front.Points)
			}
			// The thesis's text says generator, but its variables say fuel cell.
			if got := p.Summary(front.Points[0].Solutions[0]); got != "compressed air reservoir, fuel cell, water turbine" {
				t.Errorf("%s: got %s", solver, got)
			}
		}
	}
}

func TestModelSizes(t *testing.T) {
	// Example 8.1 has 3 factors, 7 options and 16 pairs.
	for thesis, rows := range map[bool]int{true: 3 + 2*16, false: 3 + 7*2} {
		m := must(scenario.New(thesisPool(), scenario.Rules{ThesisLinearisation: thesis}))(t).Model()
		if len(m.Variables) != 7+16 || len(m.Rows) != rows || m.Variables[3].Name != "Source: fuel cell" ||
			m.Variables[7].Name != "y[1,1,2,1]" {
			t.Errorf("got %d rows, want %d, and the variables %v", len(m.Rows), rows, m.Variables)
		}
	}
}

// bundleValues returns the consistency and scores of the chosen options, or nil against the rules.
func bundleValues(pool scenario.Pool, rules scenario.Rules, chosen []scenario.Option) []model.Number {
	has := func(name string) bool {
		return slices.ContainsFunc(chosen, func(o scenario.Option) bool { return o.Name == name })
	}
	values, weak := make([]model.Number, 1+len(pool.Scores)), 0
	for _, r := range pool.Ratings {
		if !has(r.OptionA) || !has(r.OptionB) {
			continue
		}
		if rules.MinRating != nil && r.Value.Cmp(*rules.MinRating) < 0 {
			return nil
		}
		if rules.WeakRating != nil && r.Value.Cmp(*rules.WeakRating) <= 0 {
			weak++
		}
		values[0] = values[0].Add(r.Value)
	}
	if rules.MaxWeakPairs != nil && weak > *rules.MaxWeakPairs || slices.ContainsFunc(rules.Forbid, has) ||
		slices.ContainsFunc(rules.Require, func(name string) bool { return !has(name) }) {
		return nil
	}
	for _, o := range chosen {
		for i, score := range o.Scores {
			values[1+i] = values[1+i].Add(score)
		}
	}
	return values
}

func enumerate(pool scenario.Pool, rules scenario.Rules, sizes []int) (all [][]model.Number) {
	var visit func(chosen, rest []scenario.Option)
	visit = func(chosen, rest []scenario.Option) {
		if len(rest) > 0 {
			size := sizes[len(chosen)]
			for _, o := range rest[:size] {
				visit(append(chosen, o), rest[size:])
			}
		} else if values := bundleValues(pool, rules, chosen); values != nil {
			all = append(all, values)
		}
	}
	visit(nil, pool.Options)
	return all
}

func frontOf(all [][]model.Number, order []int, objectives []model.Objective) (front []string) {
	for _, p := range all {
		dominates := func(q []model.Number) (better bool) {
			for i, k := range order {
				gain := q[k].Cmp(p[k])
				if objectives[i].Sense == model.Min {
					gain = -gain
				}
				if gain < 0 {
					return false
				}
				better = better || gain > 0
			}
			return better
		}
		if !slices.ContainsFunc(all, dominates) {
			var values []model.Number
			for _, k := range order {
				values = append(values, p[k])
			}
			front = append(front, text(values))
		}
	}
	slices.Sort(front)
	return front
}

func randomRules(random *rand.Rand, pool scenario.Pool, values []float64) (rules scenario.Rules) {
	anyOption := func() []string { return []string{pool.Options[random.IntN(len(pool.Options))].Name} }
	if random.IntN(3) == 0 {
		rules.MinRating = new(model.Float(values[1]))
	}
	if random.IntN(3) == 0 {
		rules.WeakRating, rules.MaxWeakPairs = new(model.Float(values[1])), new(random.IntN(4))
	}
	if random.IntN(3) == 0 {
		rules.Require = append(anyOption(), anyOption()...)
	}
	if random.IntN(3) == 0 {
		rules.Forbid = anyOption()
	}
	rules.ThesisLinearisation = random.IntN(2) == 0
	return rules
}

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "240"),
		flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid lacks a flag")
	}
	m.Run()
}

// The search and, on some of the pools, the linear model must both give every efficient bundle.
func TestAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	feasible := 0
	rapid.Check(t, func(r *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(r, "seed"), 8))
		sizes := rapid.SliceOfN(rapid.IntRange(1, 4), 2, 4).Draw(r, "sizes")
		values := [][]float64{{1, 2, 3, 4, 5}, {-3, -1, 0, 0, 2}, {-0.25, 0.1, 0.3, 1.5, 12.75}}[random.IntN(3)]
		pool := randomPool(random, sizes, rapid.IntRange(0, 3).Draw(r, "scores"), values...)
		rules := randomRules(random, pool, values)
		p := must(scenario.New(pool, rules))(r)
		m, available := p.Model(), p.Objectives()
		order := random.Perm(len(available))[:1+random.IntN(len(available))]
		m.Objectives = nil
		for _, k := range order {
			available[k].Sense = model.Sense(min(random.IntN(4), 1))
			m.Objectives = append(m.Objectives, available[k])
		}
		want := frontOf(enumerate(pool, rules, sizes), order, m.Objectives)
		feasible += min(len(want), 1)
		options := engine.Options{Search: p, AllSolutions: true, MaxSolutions: 300}
		if random.IntN(4) == 0 {
			options.Solver = engine.SolverBuiltin
		}
		front := must(engine.Solve(t.Context(), m, options))(r)
		var got []string
		for _, point := range front.Points {
			got = append(got, slices.Repeat([]string{text(point.Values)}, len(point.Solutions))...)
		}
		slices.Sort(got)
		if !slices.Equal(got, want) || (front.Status == engine.Infeasible) != (want == nil) {
			r.Fatalf("%s by %s\ngot  %v\nwant %v", front.Status, front.Stats.Solver, got, want)
		}
	})
	if feasible < 120 {
		t.Errorf("only %d pools had a bundle", feasible)
	}
}

func TestTopRanksEveryBundle(t *testing.T) {
	front := solve(t, must(scenario.New(thesisPool(), scenario.Rules{}))(t), engine.Options{Top: 20})
	if got, want := strings.Join(points(front), " "), "12 11 11 10 10 9 9 8 7 7 6 6"; got != want ||
		front.Stats.Solver != "search" {
		t.Errorf("got %s by %s, want %s", got, front.Stats.Solver, want)
	}
}

func TestConflictIsInWorkshopWords(t *testing.T) {
	for _, c := range []struct {
		rules scenario.Rules
		want  []string
	}{
		{scenario.Rules{Require: []string{"pump storage", "photovoltaic cell"}, MinRating: new(model.Int(2))},
			[]string{"Storage: pump storage is required",
				"pump storage and photovoltaic cell are rated 1, which is below min_rating 2"}},
		{scenario.Rules{Forbid: []string{"water turbine", "steam turbine"}},
			[]string{"Turbine: water turbine is forbidden", "Turbine: steam turbine is forbidden"}},
		{scenario.Rules{WeakRating: new(model.Int(3)), MaxWeakPairs: new(0)},
			[]string{"the pairs rated 3 or lower number at most 0 (max_weak_pairs)"}},
	} {
		conflict := solve(t, must(scenario.New(thesisPool(), c.rules))(t), engine.Options{}).Conflict
		for _, want := range c.want {
			if !slices.Contains(conflict, want) || len(conflict) > 5 {
				t.Errorf("got %q, want a few with %q", conflict, want)
			}
		}
	}
}

func TestInterruptedSearchGivesWholeBundlesAndResumes(t *testing.T) {
	p := must(scenario.New(randomPool(rand.New(rand.NewPCG(1, 8)), slices.Repeat([]int{3}, 16), 2, 1, 2, 3, 4, 5),
		scenario.Rules{}))(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	front := must(engine.Solve(ctx, p.Model(), engine.Options{Search: p, Progress: func(engine.Progress) { cancel() }}))(t)
	if front.Status != engine.Partial || len(front.Points) < 30 || front.Points[0].Proven {
		t.Errorf("status %s with %d points", front.Status, len(front.Points))
	}
	if front.Checkpoint == nil || !strings.Contains(string(front.Checkpoint.Search), "seal") {
		t.Fatalf("the checkpoint is %+v", front.Checkpoint)
	}
	if resumed := solve(t, p, engine.Options{Resume: front.Checkpoint}); !reflect.DeepEqual(resumed.Points,
		solve(t, p, engine.Options{}).Points) {
		t.Error("the resumed run ends with another front")
	}
}

func TestInterruptedSearchOfALargePoolProposesLittle(t *testing.T) {
	pool := randomPool(rand.New(rand.NewPCG(2, 8)), slices.Repeat([]int{2}, 60), 2, 1, 2, 3, 4, 5)
	p := must(scenario.New(pool, scenario.Rules{}))(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	found := 0
	front := must(engine.Solve(ctx, p.Model(), engine.Options{Search: p, Progress: func(progress engine.Progress) {
		found = max(found, progress.Points)
		cancel()
	}}))(t)
	var best model.Number
	for options := range slices.Chunk(pool.Options, 2) {
		best = best.Add(model.Float(max(options[0].Scores[0].Float64(), options[1].Scores[0].Float64())))
	}
	hasBest := slices.ContainsFunc(front.Points, func(point engine.Point) bool { return point.Values[1].Cmp(best) == 0 })
	if len(front.Points) < 300 || len(front.Points) > found*3/4 || !hasBest {
		t.Errorf("shows %d of %d points; the best score is among them: %v", len(front.Points), found, hasBest)
	}
}

func TestReferenceFronts(t *testing.T) {
	for _, name := range strings.Fields(
		"f4/all f4/min2 f8/all f8/min2 f12/all f12/min2 f16/all f16/min2 f20/all f20/min2 f25/min2") {
		t.Run(name, func(t *testing.T) {
			pool, rule, _ := strings.Cut(name, "/")
			p := open(t, reference(t, "scenario", pool), map[string]string{"all": "min_rating=", "min2": "min_rating=2"}[rule])
			got, want := points(solve(t, p, engine.Options{})),
				strings.Fields(string(must(os.ReadFile(reference(t, "scenario", name+".front")))(t)))
			slices.Sort(got)
			if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
				t.Errorf("got %d points, which are not the %d of the reference", len(got), len(want))
			}
		})
	}
}

func TestBundledStudiesShowEveryKindOfPoint(t *testing.T) {
	for name, bundles := range map[string]string{"power": "2,112", "bus": "980,000"} {
		p := open(t, "../data/examples/"+name, "min_rating=2")
		front := solve(t, p, engine.Options{})
		kinds := map[string]int{}
		for _, point := range front.Points {
			kinds[string(point.Support)]++
			kinds[string(point.Partition)]++
		}
		if kinds["extreme"]*kinds["unsupported"]*kinds["poly"]*kinds["mono"] == 0 || len(front.Points) > 80 ||
			!strings.Contains(p.Question(), bundles) {
			t.Errorf("%s has %d points, %v, for the question %q", name, len(front.Points), kinds, p.Question())
		}
	}
}

// BenchmarkReference times reading a pool, the search, and the engine's checks and classification.
func BenchmarkReference(b *testing.B) {
	for _, name := range []string{"f8", "f16", "f20", "f25"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for path := reference(b, "scenario", name); b.Loop(); {
				b.ReportMetric(float64(len(solve(b, open(b, path), engine.Options{}).Points)), "points")
			}
		})
	}
}

func BenchmarkLinearisation(b *testing.B) {
	for _, name := range []string{"tight", "thesis"} {
		b.Run(name, func(b *testing.B) {
			for p := open(b, reference(b, "scenario", "f4"), "linearisation="+name); b.Loop(); {
				solve(b, p, engine.Options{Solver: engine.SolverBuiltin})
			}
		})
	}
}
