package method

// A representation (Schenker, Definition 5.2) with a guarantee that the thesis's do not have: for
// every nondominated point, one of the representation is at most a given slack worse in each
// objective. This is the additive form of an ε-approximate Pareto set (Definition 5.1). The proof
// is that of a cover: every zone that the points leave uncovered is shown to be empty.

import (
	"context"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// Within adds nondominated points to the lexicographic optima until they cover the front. All
// objectives must be discrete.
func Within(ctx context.Context, run *Run, task CoverTask) (Covering, error) {
	// Which of several optima a solver returns depends on what it solved before. With a solver for
	// each lane, that is the same on any number of threads.
	var solvers [lanes]*Run
	for n := range solvers {
		solvers[n] = run.For(run.Program)
		defer solvers[n].Close()
	}
	s := newCover(task, wholeSlack(task.Slack))
	err := s.search(ctx, run, func(ctx context.Context, _ *Run, lane int, g gap) (answer, error) {
		return nondominated(optimum(ctx, solvers[lane], solver.Request{Weights: s.weights(g), Upper: below(g.Upper)}))
	})
	return s.covering(err), err
}

func wholeSlack(slack []model.Number) []int64 {
	whole := make([]int64, len(slack))
	for i, amount := range slack {
		whole[i] = int64(min(amount.Floor().Float64(), 2*program.MaxExact))
	}
	return whole
}

// weights are positive, so that an optimum is nondominated, and make the gap's sides count alike,
// so that it lies in the middle. A thin side counts as wider, since weights that swing far from one
// subproblem to the next cost pivots. They stay small enough for the sum to be exact.
func (s *cover) weights(g gap) []float64 {
	const fineness, thinnest, largestTerm = 4, 0.25, 1e8
	extent := func(i int) float64 { return float64(s.high[i] - s.low[i] + 1) }
	share := 0.0
	for i, width := range g.widths {
		share = max(share, width/extent(i))
	}
	weights := make([]float64, len(g.widths))
	for i, width := range g.widths {
		weights[i] = max(width, thinnest*share*extent(i))
	}
	widest := slices.Max(weights)
	for i, width := range weights {
		size := float64(max(1, s.high[i], -s.low[i]))
		weights[i] = max(1, math.Round(min(fineness*widest/width, largestTerm/size)))
	}
	return weights
}

// WithinAmong chooses from a whole front, sorted best first, points that cover it, and returns
// their indices in rising order. After the corners it takes the first point not yet covered, and
// of those that cover it the one that covers most.
func WithinAmong(front []*program.Candidate, corners []int, slack []model.Number) []int {
	// Trying more stand-ins than this for a point hardly makes the set smaller.
	const tries = 64
	ranks, reaches := rankReaches(front, slack)
	var uncovered, standIns dominance.Index[int]
	for n := range front {
		uncovered.Insert(ranks[n], n)
		standIns.Insert(reaches[n], n)
	}
	covered := make([]bool, len(front))
	var chosen []int
	choose := func(n int) {
		chosen = append(chosen, n)
		uncovered.Above(reaches[n], func(other int) bool { covered[other] = true; return true })
	}
	for _, n := range corners {
		choose(n)
	}
	for n := range front {
		if covered[n] {
			continue
		}
		var options []int
		standIns.Below(ranks[n], func(other int) { options = append(options, other) })
		slices.Sort(options)
		best, most := n, 0
		for at := len(options) - 1; at >= 0; at -= 1 + len(options)/tries {
			if gain := len(above(&uncovered, reaches[options[at]])); gain > most {
				best, most = options[at], gain
			}
		}
		choose(best)
	}
	slices.Sort(chosen)
	return chosen
}

// rankReaches returns each value's rank on its axis, and the least rank that it covers.
func rankReaches(front []*program.Candidate, slack []model.Number) (ranks, reaches [][]int64) {
	ranks, reaches = make([][]int64, len(front)), make([][]int64, len(front))
	axis := make([]model.Number, len(front))
	for i := range slack {
		for n, c := range front {
			axis[n] = c.Scaled[i]
		}
		slices.SortFunc(axis, model.Number.Cmp)
		for n, c := range front {
			rank, _ := slices.BinarySearchFunc(axis, c.Scaled[i], model.Number.Cmp)
			reach, _ := slices.BinarySearchFunc(axis, c.Scaled[i].Sub(slack[i]), model.Number.Cmp)
			ranks[n], reaches[n] = append(ranks[n], int64(rank)), append(reaches[n], int64(reach))
		}
	}
	return ranks, reaches
}
