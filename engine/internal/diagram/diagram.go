// Package diagram finds the whole front of a program with few rows over small integers, without
// subproblems and in whole numbers throughout.
//
// The variables form the layers of a decision diagram. A path through some layers has a label: what
// it adds to each objective and to each side of each row that further layers add to. The row values
// are the path's node. A label that is at most another on every axis can be completed in every way
// that the other can, and no worse, so only a Pareto set of labels goes on to the next layer. The
// two sides of an equation keep different nodes apart. Sets grow quickly with the layers, so they
// are passed from both ends, and joined where they meet.
//
// References: Bergman and Cire, "Multiobjective optimization by decision diagrams", CP 2016;
// Bergman, Bodur, Cardonha and Cire, "Network models for multiobjective discrete optimization",
// INFORMS Journal on Computing 34 (2022).
package diagram

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// ErrTooLarge says that the labels do not fit into the memory allowed.
var ErrTooLarge = errors.New("its sets of partial solutions outgrew the memory allowed")

// Search is a search that advances in steps of about a second at most.
type Search struct {
	problem *Problem
	threads int
	memory  int64
	// pool may be nil, and guards claimed.
	pool    *Pool
	claimed int64
	waited  time.Duration

	halves [2]*half
	// open are the layers between the halves.
	open []*layer
	// known holds the points of resumed, with -1 less the index as the origin.
	resumed []*program.Candidate
	known   *labels
	join    *join
	// from is where an earlier search stopped, and turn is how far the join has come.
	from Place
	turn int
}

// Place says how far a join has come.
type Place struct {
	Turn int
	// Seal identifies the labels, and the points found by that turn.
	Seal uint64
}

// NewSearch returns a search that keeps to about so many bytes.
func NewSearch(p *Problem, threads int, memory int64) *Search {
	return &Search{problem: p, threads: threads, memory: memory, halves: [2]*half{newHalf(p), newHalf(p)},
		open: p.layers, known: newLabels(p.objectives, 0)}
}

// Resume takes, before the first step, the feasible points and the place of an earlier search.
func (s *Search) Resume(known []*program.Candidate, from Place) {
	y := make([]int64, s.problem.objectives)
	for n, c := range known {
		for d, offset := range s.problem.offset {
			y[d] = c.Point[d] - offset
		}
		s.known.add(y, int64(-1-n))
	}
	s.resumed, s.from = known, from
}

// Done reports whether Solutions has the whole front.
func (s *Search) Done() bool {
	return s.halves[0].set.len() == 0 || s.halves[1].set.len() == 0 || s.join != nil && s.turn == s.join.turns()
}

func (s *Search) held() int64 { return s.halves[0].held() + s.halves[1].held() }

// Step passes a layer, or takes a round of the join. No step may follow an error.
func (s *Search) Step(ctx context.Context) error {
	free := s.memory - s.held()
	switch {
	case len(s.open) > 0:
		return s.passLayer(ctx, free)
	case s.join == nil:
		return s.meet(ctx, free)
	}
	if err := s.claim(ctx, s.join.need()); err != nil {
		return err
	}
	end := s.join.roundEnd(s.turn)
	if !s.join.round(ctx, s.turn, end, free/2, s.threads) {
		return ErrTooLarge
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	s.turn = end
	return nil
}

// passLayer extends the smaller half.
func (s *Search) passLayer(ctx context.Context, free int64) error {
	h, l, rest := s.halves[0], s.open[0], s.open[1:]
	if last := len(s.open) - 1; s.halves[1].set.len() < h.set.len() {
		h, l, rest = s.halves[1], s.open[last], s.open[:last]
	}
	if h.need(l) > free {
		return ErrTooLarge
	}
	if err := s.claim(ctx, h.need(l)); err != nil {
		return err
	}
	h.pass(ctx, l, s.threads)
	s.open = rest
	return ctx.Err()
}

// meet prepares the join.
func (s *Search) meet(ctx context.Context, free int64) error {
	axes := s.halves[0].axes // a row reaches beyond one half only if it does beyond the other
	c := &cutter{objectives: s.problem.objectives, priority: s.problem.priorities(axes)}
	for _, a := range axes {
		c.limits = append(c.limits, s.problem.axes[a].limit)
	}
	fits := func(bytes int64) bool { return s.claim(ctx, bytes) == nil && bytes <= free/2 }
	blocks := c.blocks(ctx, block{s.halves[0].numbered(), s.halves[1].numbered()}, fits, s.threads)
	j := newJoin(ctx, c, blocks, s.known, s.threads)
	if err := ctx.Err(); err != nil {
		return err
	}
	s.join = j
	if s.from.Turn > 0 && s.from.Turn <= j.turns() && s.from.Seal == s.seal(s.from.Turn) {
		s.turn = s.from.Turn
	}
	return nil
}

// seal identifies the labels in their order, the turn, and the points in any order. So a place that
// comes with other points than those it was reached with does not count.
func (s *Search) seal(turn int) uint64 {
	sum := hash(s.join.shape(), []int64{int64(turn)})
	for n := range s.join.front.len() {
		sum += hash(1, s.join.front.at(n))
	}
	return sum
}

// hash mixes values into a sum that tells accidental changes.
func hash(sum uint64, values []int64) uint64 {
	for _, v := range values {
		sum = (sum ^ uint64(v)) * 0x9e3779b97f4a7c15
		sum ^= sum >> 29
	}
	return sum
}

// Place returns how far this search, or the one that it resumes, has come.
func (s *Search) Place() Place {
	if s.join == nil {
		return s.from
	}
	return Place{Turn: s.turn, Seal: s.seal(s.turn)}
}

// Joining reports whether all layers have been passed.
func (s *Search) Joining() bool { return len(s.open) == 0 }

// Progress returns the number of points so far, and a rough share of the work that is done.
func (s *Search) Progress() (points int, done float64) {
	const layersShare = 0.5
	if s.join == nil {
		passed := 1 - float64(len(s.open))/float64(max(1, len(s.problem.layers)))
		return s.known.len(), layersShare * passed * passed * passed * passed
	}
	return s.join.front.len(), layersShare + (1-layersShare)*float64(s.turn)/float64(max(1, s.join.turns()))
}

// Solutions returns a solution for each of the best points so far.
func (s *Search) Solutions() (solutions []model.Solution) {
	front := s.known
	if s.join != nil {
		front = s.join.front
	}
	x := slices.Clone(s.problem.lower)
	for _, origin := range front.origin {
		if origin < 0 {
			solutions = append(solutions, s.resumed[-1-origin].Solution)
			continue
		}
		copy(x, s.problem.lower)
		s.halves[0].trace(origin&(1<<originShift-1), x)
		s.halves[1].trace(origin>>originShift, x)
		solutions = append(solutions, sparse(x))
	}
	return solutions
}

func sparse(x []int64) model.Solution {
	count := 0
	for _, v := range x {
		if v != 0 {
			count++
		}
	}
	solution := make(model.Solution, 0, count)
	for j, v := range x {
		if v != 0 {
			solution = append(solution, model.Value{Variable: j, Value: model.Int(v)})
		}
	}
	return solution
}
