package method

// The ε-constraint method (Schenker, section 2.3.4) minimises the first objective with bounds on
// the others. It is recursive: with a bound on objective i, find points that cover all solutions
// in the objectives before i. They cover in i too whatever is no better there than the worst of
// them, so the bound drops to one below that, until nothing is feasible. An answer holds for all
// tighter bounds that it keeps, which spares most subproblems.
//
// References: the recursion and the reuse of answers are those of Özlen and others, as cited there.

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

// Epsilon returns the whole front of a program with two or more objectives, all discrete.
func Epsilon(ctx context.Context, run *Run) (Outcome, error) {
	corners, err := Lexicographic(ctx, run.Quiet())
	if err != nil || len(corners.Points) == 0 {
		return corners, err
	}
	s := &epsilonSearch{found: corners.Points, distinct: map[string]bool{}}
	s.ideal, s.high = span(corners.Points)
	// The range of the last objective is cut into strips, each of which starts afresh.
	last, strips := len(s.ideal)-1, int64(2*run.Threads()-1)
	width := (s.high[last]-s.ideal[last])/strips + 1
	err = run.EachOf(ctx, int(strips), func(ctx context.Context, worker *Run, n int) error {
		floor := s.ideal[last] + (strips-1-int64(n))*width
		upper := wholeSpace(last + 1)
		if n > 0 {
			upper[last] = floor + width
		}
		_, err := s.sweep(ctx, worker, upper, last, floor)
		return err
	})
	return Outcome{Points: Union(s.found)}, err
}

type epsilonSearch struct {
	ideal, high []int64

	mutex sync.Mutex
	// answers is keyed by the bounds and then the negated optimum; that of an infeasible
	// subproblem is nil and keeps all bounds.
	answers  dominance.Index[[]int64]
	found    []Found
	distinct map[string]bool
}

// sweep lowers the exclusive bound on objective i to floor. It returns the worst value of each
// objective over the points it met, or nil if there were none.
func (s *epsilonSearch) sweep(ctx context.Context, worker *Run, upper []int64, i int,
	floor int64) (worst []int64, err error) {
	if i == 0 {
		return s.answer(ctx, worker, upper)
	}
	upper = slices.Clone(upper)
	for upper[i] > floor {
		slice, err := s.sweep(ctx, worker, upper, i-1, s.ideal[i-1])
		if err != nil || slice == nil {
			return worst, err
		}
		if worst == nil {
			worst = slices.Clone(slice)
		}
		for n, v := range slice {
			worst[n] = max(worst[n], v)
		}
		upper[i] = slice[i]
	}
	return worst, nil
}

// answer returns a nondominated point that is best in the first objective below upper, or nil.
func (s *epsilonSearch) answer(ctx context.Context, worker *Run, upper []int64) ([]int64, error) {
	if point, known := s.recall(upper); known {
		return point, ctx.Err()
	}
	k := len(upper)
	best, err := optimum(ctx, worker, solver.Request{Weights: only(0, k), Upper: below(upper)})
	if err == nil && best != nil {
		best, err = improved(ctx, worker, best, equalWeights(k))
	}
	if err != nil {
		return nil, err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if best == nil {
		s.answers.Insert(slices.Concat(upper[1:], wholeSpace(k-1)), nil)
		return nil, nil
	}
	key := slices.Clone(upper[1:])
	for _, v := range best.Point[1:] {
		key = append(key, -v)
	}
	s.answers.Insert(key, best.Point)
	if text := fmt.Sprint(best.Point); !s.distinct[text] {
		s.distinct[text] = true
		s.found = append(s.found, Found{Candidate: best, Proven: true})
	}
	worker.Report(len(s.distinct), 0)
	return best.Point, nil
}

// recall looks for the answer to wider bounds that keeps upper.
func (s *epsilonSearch) recall(upper []int64) (point []int64, known bool) {
	key := slices.Clone(upper[1:])
	for _, u := range upper[1:] {
		key = append(key, 1-u)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if answers := above(&s.answers, key); len(answers) > 0 {
		return answers[0], true
	}
	return nil, false
}
