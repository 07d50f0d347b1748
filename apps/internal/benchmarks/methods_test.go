package benchmarks_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// within solves with a guarantee of 5 %, and checks that against the published front.
func (p problem) within(t testing.TB, threads int) *engine.Front {
	t.Helper()
	front, err := engine.Solve(t.Context(), p.model,
		engine.Options{Within: &engine.Tolerance{Amount: model.Int(5), Percent: true}, Threads: threads})
	if err != nil || front.Status != engine.Complete {
		t.Fatal(err)
	}
	shown := 0
	for _, line := range p.front {
		var y []model.Number
		for text := range strings.SplitSeq(line, ",") {
			v, err := model.Parse(text)
			if err != nil {
				t.Fatal(err)
			}
			y = append(y, v)
		}
		if slices.ContainsFunc(front.Points,
			func(s engine.Point) bool { return slices.CompareFunc(s.Values, y, model.Number.Cmp) == 0 }) {
			shown++
		} else if !slices.ContainsFunc(front.Points,
			func(s engine.Point) bool { return p.standsIn(s.Values, y, front.Within) }) {
			t.Fatalf("nothing is within %v of %v", front.Within, y)
		}
	}
	if shown != len(front.Points) {
		t.Fatalf("only %d of the %d points are on the published front", shown, len(front.Points))
	}
	return front
}

func (p problem) standsIn(s, y, slack []model.Number) bool {
	for i, o := range p.model.Objectives {
		worse := s[i].Sub(y[i])
		if o.Sense == model.Max {
			worse = worse.Neg()
		}
		if worse.Cmp(slack[i]) > 0 {
			return false
		}
	}
	return true
}

func TestWithinCoversPublishedFrontsWithFewPoints(t *testing.T) {
	for _, name := range []string{"assignment/p3-n20-1", "knapsack/p3-n100-1"} {
		p := load(t, name)
		if front := p.within(t, 2); len(front.Points) > len(p.front)/20 {
			t.Errorf("%s: %d points stand in for %d", name, len(front.Points), len(p.front))
		}
	}
}

// BenchmarkWithin times --within 5% on two threads, alone and beside the whole front.
func BenchmarkWithin(b *testing.B) {
	p := load(b, "assignment/p3-n50-1")
	b.Run("alone", func(b *testing.B) {
		for b.Loop() {
			front := p.within(b, 2)
			b.ReportMetric(front.Stats.Duration.Seconds(), "within-s")
			b.ReportMetric(float64(len(front.Points)), "points")
			b.ReportMetric(float64(front.Stats.Subproblems), "subproblems")
		}
	})
	b.Run("beside-the-whole-front", func(b *testing.B) {
		for b.Loop() {
			part, whole := p.within(b, 2).Stats.Duration, p.solve(b, engine.SolverAuto, 2)
			b.ReportMetric(whole.Seconds(), "whole-s")
			b.ReportMetric(whole.Seconds()/part.Seconds(), "times-as-fast")
		}
	})
}

// BenchmarkMethods times each method and subset on two threads.
func BenchmarkMethods(b *testing.B) {
	for _, name := range []string{"assignment/p3-n15-1", "knapsack/p3-n50-1", "knapsack/p4-n20-1"} {
		p := load(b, name)
		methods := lists.Map(engine.Methods(), func(m engine.Method) engine.Options { return engine.Options{Method: m} })
		for _, options := range append(methods, []engine.Options{
			{Points: engine.PointsLexicographic}, {Points: engine.PointsPoly}, {Points: engine.PointsPolyExtreme},
		}...) {
			options.Threads = 2
			b.Run(name+"/"+string(options.Method)+string(options.Points), func(b *testing.B) {
				for b.Loop() {
					front, err := engine.Solve(b.Context(), p.model, options)
					if err != nil || options.Method != "" && len(front.Points) != len(p.front) {
						b.Fatalf("not the %d published points: %v", len(p.front), err)
					}
					b.ReportMetric(float64(len(front.Points)), "points")
					b.ReportMetric(float64(front.Stats.Subproblems), "subproblems")
				}
			})
		}
	}
}
