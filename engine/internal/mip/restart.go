package mip

// Depth-first search is quick when it has a good cutoff, but without one it can spend for ever
// in a poor part of the tree. So a subproblem that takes far longer than the others is stopped
// and tried with made-up cutoffs that rise from the root's bound, which explores the best nodes
// first. The two kinds of attempt alternate, with growing node limits, until one is conclusive.

import (
	"errors"
	"math"

	"github.com/ecofront/ecofront/engine/internal/solver"
)

const (
	// The first attempt may take firstNodes, plus outlier times the mean of earlier subproblems.
	firstNodes = 3000
	outlier    = 30
	// nodeGrowth is the factor on the limit from one round of attempts to the next.
	nodeGrowth = 4
	// trialCutoffs is the most made-up cutoffs in a round.
	trialCutoffs = 16
	// An attempt may hold firstCells in all its tableaux, and twice as many each time that was
	// too few, up to lastCells (512 MB).
	firstCells, lastCells = 1 << 22, 1 << 26
)

// limits end an attempt.
type limits struct {
	nodes int64
	cells int
}

var (
	errNodeLimit = errors.New("node limit")
	errCreeping  = errors.New("path limit")
	errTooDeep   = errors.New("depth limit")
)

// interrupted reports whether an attempt has met one of its limits.
func interrupted(err error) bool {
	return errors.Is(err, errNodeLimit) || errors.Is(err, errTooDeep) || errors.Is(err, errCreeping)
}

// conclude searches until the goal holds the optimum, or there is proved to be none.
// The root has been solved for the goal's cutoff.
func (s *Solver) conclude(g *goal, root rootResult) error {
	if s.creeping {
		if s.endCreep(g) {
			return s.search.err
		}
		root = s.solveRoot(g)
	}
	before := s.search.nodes
	defer func() { s.meanNodes.add(float64(s.search.nodes - before)) }()
	floor := s.root.Objective()
	limit := limits{nodes: int64(firstNodes + outlier*s.meanNodes.mean)}
	limit.cells = min(max(firstCells, 8*s.root.Cells()), lastCells)
	if gap := s.coreGap(root); gap > 0 && floor+gap < g.cutoff {
		if done, err := s.raiseCutoff(g, &floor, gap, limit); done || err != nil {
			return err
		}
		root = s.solveRoot(g)
	}
	for cut := false; limit.cells <= lastCells; limit.nodes = min(limit.nodes*nodeGrowth, math.MaxInt64/nodeGrowth/2) {
		if !cut && s.cutting.after < limit.nodes {
			if err := s.search.run(g, root, limits{s.cutting.after, limit.cells}); !interrupted(err) {
				return err
			}
			root, cut = s.addCuts(g), true
			floor = max(floor, s.root.Objective())
		}
		err := s.search.run(g, root, limit)
		switch {
		case errors.Is(err, errCreeping):
			if s.endCreep(g) {
				return s.search.err
			}
		case errors.Is(err, errTooDeep):
			limit.cells *= 2
		case !errors.Is(err, errNodeLimit):
			return err
		}
		step := min((g.cutoff-floor)/16, max(1, math.Abs(floor))/256)
		if done, err := s.raiseCutoff(g, &floor, step, limit); done || err != nil {
			return err
		}
		if s.relaxation.wide && s.settleRoot(g) {
			before = s.search.nodes // so that the next such subproblem is not given longer
			return s.search.err
		}
		root = s.solveRoot(g)
	}
	return solver.ErrTooHard
}

// settleRoot tries the whole subproblem in exact arithmetic.
func (s *Solver) settleRoot(g *goal) bool {
	s.solveRoot(g)
	s.search.err = nil
	settled := s.search.settle(s.root)
	s.search.unproved = s.search.unproved && !settled
	return settled
}

// endCreep is settleRoot where branching creeps along a wide column, which the exact solver knows to
// avoid. Until it first fails, it gets every subproblem, with the allowance that it had at the start.
func (s *Solver) endCreep(g *goal) bool {
	s.search.credit = max(s.search.credit, s.reserve)
	s.creeping = s.settleRoot(g)
	if !s.creeping {
		s.search.longestPath = math.MaxInt
	}
	return s.creeping
}

// raiseCutoff tries rising cutoffs above floor, below which there is no solution, and raises floor.
// It reports whether it found the optimum.
func (s *Solver) raiseCutoff(g *goal, floor *float64, step float64, limit limits) (bool, error) {
	least := -integrality // at first, floor itself may be the optimum
	for range trialCutoffs {
		cutoff, best, trial := g.cutoff, g.best, *floor+step
		if g.whole { // no sum lies between two whole numbers
			trial = g.scale * max(math.Floor(trial/g.scale), math.Floor(*floor/g.scale+least)+1)
		}
		least = 0
		if trial >= cutoff || step <= 0 {
			break
		}
		g.cutoff = trial
		err := s.search.run(g, s.solveRoot(g), limit)
		found := g.best != best
		if !found {
			g.cutoff = cutoff
		}
		if interrupted(err) {
			break
		}
		if found || err != nil {
			return found && g.cutoff < trial, err // or rounding could hide a better one just above trial
		}
		*floor, step = trial, 2*step
	}
	return false, nil
}
