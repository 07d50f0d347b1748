package scenario_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/scw"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario"
)

// workshop is a cross-impact study with experts, and beside it the figures for a plain enumeration.
type workshop struct {
	pool    scenario.Pool
	rules   scenario.Rules
	factors [][]int
	impacts [][]model.Number
	// least and most limit the score.
	least, most int64
}

func combined(how scenario.Combination, votes []int64) model.Number {
	slices.Sort(votes)
	sum := int64(0)
	for _, v := range votes {
		sum += v
	}
	return model.Rat(map[scenario.Combination]*big.Rat{
		scenario.Mean: big.NewRat(sum, int64(len(votes))), scenario.Min: big.NewRat(votes[0], 1),
		scenario.Median: big.NewRat(votes[len(votes)/2]+votes[(len(votes)-1)/2], 2),
	}[how])
}

func randomWorkshop(random *rand.Rand, sizes []int) *workshop {
	w := &workshop{pool: scenario.Pool{Scores: []string{"score"}}, least: -99, most: 99, rules: scenario.Rules{
		CrossImpact: true, Tolerance: model.Float(float64(random.IntN(9)) / 2),
		Combine: []scenario.Combination{scenario.Mean, scenario.Median, scenario.Min}[random.IntN(3)],
	}}
	w.factors = make([][]int, len(sizes))
	for f, size := range sizes {
		for j := range size {
			w.factors[f] = append(w.factors[f], len(w.pool.Options))
			w.pool.Options = append(w.pool.Options, scenario.Option{Factor: fmt.Sprint("f", f),
				Name: fmt.Sprintf("o%d.%d", f, j), Scores: []model.Number{model.Int(random.Int64N(5))}})
		}
	}
	for e := range 1 + random.IntN(4) {
		w.pool.Experts = append(w.pool.Experts, scenario.Expert{Name: fmt.Sprint("e", e)})
	}
	w.impacts = make([][]model.Number, len(w.pool.Options))
	for a, from := range w.pool.Options {
		for _, to := range w.pool.Options {
			w.impacts[a] = append(w.impacts[a], w.rate(random, from, to))
		}
	}
	switch some := []string{w.pool.Options[random.IntN(len(w.impacts))].Name}; random.IntN(8) {
	case 0:
		w.rules.Require = some
	case 1:
		w.rules.Forbid = some
	case 2:
		w.rules.MinRating = new(model.Int(-3))
	case 3:
		w.rules.WeakRating, w.rules.MaxWeakPairs = new(model.Int(-1)), new(1)
	}
	if random.IntN(3) == 0 {
		w.least = random.Int64N(8)
		w.most = w.least + random.Int64N(6)
	}
	return w
}

// rate has the experts rate a cell, or leave it blank, and returns what that comes to.
func (w *workshop) rate(random *rand.Rand, from, to scenario.Option) model.Number {
	var votes []int64
	for e := range w.pool.Experts {
		if from.Factor == to.Factor && random.IntN(5) > 0 {
			votes = append(votes, 0)
		} else if e == 0 || from.Factor == to.Factor || random.IntN(4) > 0 {
			votes = append(votes, random.Int64N(7)-3)
			w.pool.Experts[e].Ratings = append(w.pool.Experts[e].Ratings,
				scenario.Rating{OptionA: from.Name, OptionB: to.Name, Value: model.Int(votes[len(votes)-1])})
		}
	}
	return combined(w.rules.Combine, votes)
}

type judged struct {
	names              string
	consistency, needs model.Number
	score              int64
}

// judge applies the definitions to a bundle, and returns false if it breaks a rule besides the balances.
func (w *workshop) judge(bundle []int) (j judged, ok bool) {
	balance := func(b int) (sum model.Number) {
		for _, a := range bundle {
			sum = sum.Add(w.impacts[a][b])
		}
		return sum
	}
	var names []string
	weak, ok := 0, true
	for f, a := range bundle {
		score, _ := w.pool.Options[a].Scores[0].Int64()
		names, j.score, j.consistency = append(names, w.pool.Options[a].Name), j.score+score, j.consistency.Add(balance(a))
		for _, rival := range w.factors[f] {
			if gap := balance(rival).Sub(balance(a)); gap.Cmp(j.needs) > 0 {
				j.needs = gap
			}
		}
		for _, b := range bundle[:f] {
			rating := w.impacts[a][b].Add(w.impacts[b][a])
			ok = ok && (w.rules.MinRating == nil || rating.Cmp(*w.rules.MinRating) >= 0)
			if w.rules.WeakRating != nil && rating.Cmp(*w.rules.WeakRating) <= 0 {
				weak++
			}
		}
	}
	has := func(name string) bool { return slices.Contains(names, name) }
	j.names = strings.Join(names, ", ")
	return j, ok && weak <= 1 && w.least <= j.score && j.score <= w.most &&
		slices.ContainsFunc(w.rules.Require, has) == (w.rules.Require != nil) && !slices.ContainsFunc(w.rules.Forbid, has)
}

func (w *workshop) allowed(bundle []int) (all []judged) {
	if len(bundle) == len(w.factors) {
		if j, ok := w.judge(bundle); ok {
			return []judged{j}
		}
		return nil
	}
	for _, a := range w.factors[len(bundle)] {
		all = append(all, w.allowed(append(slices.Clone(bundle), a))...)
	}
	return all
}

func (w *workshop) enumerate() (listed, front []string) {
	all := slices.DeleteFunc(w.allowed(nil), func(j judged) bool { return j.needs.Cmp(w.rules.Tolerance) > 0 })
	for _, j := range all {
		listed = append(listed, fmt.Sprint(j.consistency, " ", j.names))
		if !slices.ContainsFunc(all, func(k judged) bool {
			better := k.consistency.Cmp(j.consistency)
			return better >= 0 && k.score >= j.score && (better > 0 || k.score > j.score)
		}) {
			front = append(front, fmt.Sprint(j.consistency, ",", j.score))
		}
	}
	slices.Sort(listed)
	slices.Sort(front)
	return listed, slices.Compact(front)
}

// listAll solves by consistency alone, and gives each bundle after its value.
func listAll(t rapid.TB, p *scenario.Problem, options engine.Options) (*engine.Front, []string) {
	m := p.Model()
	m.Objectives, options.Search, options.Top = m.Objectives[:1], p, 1_000_000
	front := must(engine.Solve(context.Background(), m, options))(t)
	var listed []string
	for _, point := range front.Points {
		listed = append(listed, fmt.Sprint(point.Values[0], " ", p.Summary(point.Solutions[0])))
	}
	slices.Sort(listed)
	return front, listed
}

func TestCrossImpactsAgreeWithEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.SampledFrom([]int{2, 3, 2, 1}), 2, 4).Draw(t, "sizes")
		w := randomWorkshop(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), sizes)
		w.rules.ThesisLinearisation = rapid.Bool().Draw(t, "thesis")
		p := must(scenario.New(w.pool, w.rules))(t)
		wantListed, wantFront := w.enumerate()
		for _, solver := range []engine.Solver{engine.SolverAuto, engine.SolverBuiltin} {
			options := engine.Options{Solver: solver, Search: p, Threads: 1}
			if score := p.Objectives()[1]; w.least >= 0 {
				options.Limits = []engine.Limit{{Objective: score, Relation: engine.AtLeast, Value: model.Int(w.least)},
					{Objective: score, Relation: engine.AtMost, Value: model.Int(w.most)}}
			}
			ranking, listed := listAll(t, p, options)
			front := slices.Sorted(slices.Values(points(must(engine.Solve(t.Context(), p.Model(), options))(t))))
			if !slices.Equal(listed, wantListed) || !slices.Equal(front, wantFront) ||
				(ranking.Stats.Solver == "search") != (solver == engine.SolverAuto) {
				t.Fatalf("%s lists %q, not %q, with the front %q, not %q", ranking.Stats.Solver, listed, wantListed, front,
					wantFront)
			}
		}
	})
}

func TestTheLeastToleranceIsGiven(t *testing.T) {
	told := 0
	for seed := range uint64(150) {
		w := randomWorkshop(rand.New(rand.NewPCG(seed, 1)), []int{3, 2, 3, 2})
		w.rules.Tolerance, w.least, w.most = model.Int(0), -99, 99
		front, _ := listAll(t, must(scenario.New(w.pool, w.rules))(t), engine.Options{})
		allowed, conflict := w.allowed(nil), strings.Join(front.Conflict, "; ")
		if front.Status != engine.Infeasible {
			continue
		}
		if allowed == nil {
			if conflict == "" || strings.Contains(conflict, "tolerance") {
				t.Errorf("seed %d: no tolerance helps, but: %s", seed, conflict)
			}
			continue
		}
		least := slices.MinFunc(allowed, func(j, k judged) int { return j.needs.Cmp(k.needs) }).needs
		if told++; !strings.HasSuffix(conflict, " is "+least.String()) &&
			!strings.Contains(conflict, "("+least.Rat().String()+", rounded up)") {
			t.Errorf("seed %d: want %v in: %s", seed, least, conflict)
		}
	}
	if told < 10 {
		t.Errorf("only %d studies have no consistent scenario", told)
	}
}

func TestBundlesEqualThoseOfScenarioWizard(t *testing.T) {
	for _, name := range []string{"global", "natl_regional"} {
		path := reference(t, "cib", name+".scw")
		project, _, err := scw.Read(path, must(os.ReadFile(path))(t))
		if err != nil {
			t.Fatal(err)
		}
		var want []string
		solutions := string(must(os.ReadFile(reference(t, "cib", name+".sl")))(t))
		for _, m := range regexp.MustCompile(`"([ \d]+)",\d+,\d+,\d+,(-?\d+)`).FindAllStringSubmatch(solutions, -1) {
			var options []string
			for f, number := range strings.Fields(m[1]) {
				options = append(options, project.Factors[f].Options[must(strconv.Atoi(number))(t)-1].Text)
			}
			want = append(want, m[2]+" "+strings.Join(options, ", "))
		}
		slices.Sort(want)
		_, got := listAll(t, open(t, path), engine.Options{})
		for i := range got {
			got[i] = regexp.MustCompile(`\w+: `).ReplaceAllString(got[i], "")
		}
		if slices.Sort(got); len(want) < 4 || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestAStudySurvivesScenarioWizardsFormat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.IntRange(1, 3), 2, 4).Draw(t, "sizes")
		w := randomWorkshop(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), sizes)
		p := must(scenario.New(scenario.Pool{Scores: w.pool.Scores, Options: w.pool.Options, Experts: w.pool.Experts},
			scenario.Rules{CrossImpact: true, Combine: scenario.Min}))(t)
		write := scenario.Kind.Exports[".scw"]
		content, _ := write(p, "a.scw")
		q, _, err := read(must(data.Parse("a.scw", content))(t), nil)
		again, _ := write(must(q, err)(t), "a.scw")
		_, want := listAll(t, p, engine.Options{Threads: 1})
		if _, got := listAll(t, q, engine.Options{Threads: 1}); !slices.Equal(got, want) || !slices.Equal(again, content) {
			t.Fatalf("got %q from %s, want %q from %s", got, again, want, content)
		}
	})
}

func BenchmarkCrossImpacts(b *testing.B) {
	for name, input := range map[string][]string{"natl_regional.scw": nil, "f22": {"rule=cib", "tolerance=1"}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				listAll(b, open(b, reference(b, "cib", name), input...), engine.Options{})
			}
		})
	}
}
