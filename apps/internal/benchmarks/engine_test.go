// Package benchmarks_test times the generic engine on the reference problems in the folder that
// ECOFRONT_REFERENCE names, and checks each front against the published one.
package benchmarks_test

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ecofront/ecofront/data/modelfile"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

type problem struct {
	model *model.Model
	front []string
}

// The linear forms of the two domains have their fronts in the domains' folders.
var frontOf = map[string]string{"linear/bikeframe-m1-n1000": "bikeframe/m1-n1000",
	"linear/scenario-f4": "scenario/f4/all"}

func load(t testing.TB, name string) problem {
	t.Helper()
	m, front := read(t, name, cmp.Or(frontOf[name], name)+".front")
	return problem{m, slices.Sorted(strings.FieldsSeq(front))}
}

// read returns a reference problem, and the text of the file that holds its answer.
func read(t testing.TB, name, answer string) (*model.Model, string) {
	t.Helper()
	folder := os.Getenv("ECOFRONT_REFERENCE")
	if folder == "" {
		t.Skip("ECOFRONT_REFERENCE does not name a folder of reference problems")
	}
	input, err := modelfile.Read(filepath.Join(folder, name+".mop"))
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(folder, answer))
	if err != nil {
		t.Fatal(err)
	}
	return input.Model, string(text)
}

// solve returns how long the front took, having checked it.
func (p problem) solve(t testing.TB, solver engine.Solver, threads int) time.Duration {
	t.Helper()
	front, err := engine.Solve(t.Context(), p.model, engine.Options{Solver: solver, Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, point := range front.Points {
		var values []string
		for _, v := range point.Values {
			values = append(values, v.String())
		}
		got = append(got, strings.Join(values, ","))
	}
	if slices.Sort(got); front.Status != engine.Complete || !slices.Equal(got, p.front) {
		t.Fatalf("%s with %d points, which are not the %d published", front.Status, len(got), len(p.front))
	}
	return front.Stats.Duration
}

func TestPublishedFronts(t *testing.T) {
	for _, name := range []string{
		"knapsack/p3-n50-1", "knapsack/p4-n20-1", "knapsack/p5-n10-1", "assignment/p3-n15-1",
		"covering/2scp41A", "packing/2mis100_300A", "linear/bikeframe-m1-n1000", "linear/scenario-f4",
	} {
		t.Run(name, func(t *testing.T) { load(t, name).solve(t, engine.SolverBuiltin, 2) })
	}
}

// BenchmarkBesideHighs runs the same zone search on each solver, on one thread.
func BenchmarkBesideHighs(b *testing.B) {
	const repeats = 20 // of the embedded solver, whose runs are too short to time singly
	for _, name := range []string{"knapsack/p3-n30-1", "assignment/p3-n10-1"} {
		b.Run(name, func(b *testing.B) {
			p := load(b, name)
			var builtin, highs time.Duration
			for b.Loop() {
				highs += p.solve(b, engine.SolverHighs, 1)
				for range repeats {
					builtin += p.solve(b, engine.SolverBuiltin, 1) / repeats
				}
			}
			b.ReportMetric(builtin.Seconds()/float64(b.N), "builtin-s")
			b.ReportMetric(highs.Seconds()/float64(b.N), "highs-s")
			b.ReportMetric(highs.Seconds()/builtin.Seconds(), "times-as-fast")
		})
	}
}

// BenchmarkThreads runs the embedded solver on one thread and on two.
func BenchmarkThreads(b *testing.B) {
	for _, name := range []string{
		"knapsack/p3-n100-1", "assignment/p3-n20-1", "assignment/p3-n30-1", "linear/bikeframe-m1-n1000", "linear/scenario-f4",
	} {
		b.Run(name, func(b *testing.B) {
			p := load(b, name)
			var one, two time.Duration
			for b.Loop() {
				one += p.solve(b, engine.SolverBuiltin, 1)
				two += p.solve(b, engine.SolverBuiltin, 2)
			}
			b.ReportMetric(one.Seconds()/float64(b.N), "one-thread-s")
			b.ReportMetric(two.Seconds()/float64(b.N), "two-threads-s")
			b.ReportMetric(one.Seconds()/two.Seconds(), "times-as-fast")
		})
	}
}
