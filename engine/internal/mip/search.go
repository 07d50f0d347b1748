package mip

import (
	"math"
	"sync"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

const allRows = ^uint64(0)

// cutoffSlack lets a relaxation go a little past the cutoff, since stopping right at it proves nothing.
const cutoffSlack = 1e-9

// A node is shrunk if it has more cells than smallTableau and this share of its columns can go.
const (
	smallTableau = 300
	shrinkShare  = 0.4
)

// A subproblem uses its gap once it has taken one part in gapShare of the budget.
const gapShare = 32

// No healthy path has more branches than shortPath, plus branchesPerColumn for each column.
const shortPath, branchesPerColumn = 12, 4

// search is the branch and bound. A node is a linear program: its first child works on a copy, its
// second on the node's own.
type search struct {
	solver  *Solver
	work    *simplex.Workspace
	integer []bool
	goal    *goal

	stack *stack // during a run
	depth int
	// A node with more than longestPath branches above it shows that branching creeps.
	longestPath int
	stackCells  int
	maxCells    int
	// fixed holds the values of the columns that shrinking has dropped on the way to the node.
	fixed        []float64
	history      history
	branches     []branch // scratch
	nodes        int64
	lastNode     int64
	blind        int   // the subproblem's branches on whole columns
	effortBefore int64 // when the subproblem began
	budget       int64
	err          error // ends the search
	propagator   propagator

	// credit is the exact solver's allowance, apart from what the work in floats earns.
	credit int64
	// sampling is set once subproblems no longer add to it.
	sampling bool
	// unproved is set once a node of the subproblem has been closed without a proof.
	unproved bool
	ray      []model.Number // with errRay
}

// stack holds the memory of the nodes on a path. A method may keep many solvers warm, of which only one
// for each thread is searching, so they share the stacks.
type stack struct{ nodes []*lp }

var stacks = sync.Pool{New: func() any { return new(stack) }}

func newSearch(s *Solver) search {
	columns := len(s.relaxation.integer)
	fresh := search{solver: s, work: s.work, integer: s.relaxation.integer, budget: budget}
	fresh.fixed, fresh.history, fresh.propagator.integer = make([]float64, columns), newHistory(columns), fresh.integer
	fresh.longestPath = math.MaxInt
	if s.relaxation.wide {
		fresh.longestPath = shortPath + branchesPerColumn*columns
	}
	if s.settings.Brief {
		fresh.budget = briefBudget
	}
	return fresh
}

// run searches below the solved root.
func (s *search) run(g *goal, result rootResult, limit limits) error {
	s.goal, s.err, s.lastNode, s.maxCells = g, nil, s.nodes+limit.nodes, limit.cells
	root := s.solver.root
	if s.refute(root, result.status, result.step) {
		return s.err
	}
	s.stack, _ = stacks.Get().(*stack)
	defer func() {
		stacks.Put(s.stack)
		s.stack = nil
	}()
	state := solved
	if result.status != simplex.Optimal {
		state = s.repair(root)
	}
	if state == solved && !s.solver.relaxation.general {
		// Binary columns are quicker to propagate once reduced costs have fixed most of them.
		state = s.bound(root)
	} else if state != closed {
		state = s.evaluate(root, allRows, nil)
	}
	switch {
	case state == closed:
	case state == undecided:
		child := s.push(root)
		child.Copy(root)
		s.explore(child, state, 0)
		s.pop(root)
	case s.fractional(root):
		s.descend(root, 0) // the root stays as it is, for the next subproblem to start from
	default:
		s.explore(root, state, 0)
	}
	return s.err
}

func (s *search) effort() int64 { return s.work.Cells + pivotOverhead*(s.work.Pivots+s.nodes) }

// stopped counts a node and reports whether the search is to end.
func (s *search) stopped() bool {
	s.nodes++
	if s.err == nil {
		s.err = s.work.Context.Err()
	}
	if s.err == nil && !s.solver.settings.Patient && s.effort()-s.effortBefore > s.budget {
		s.err = solver.ErrTooHard
	}
	if s.effort()-s.effortBefore > s.budget/gapShare {
		s.goal.settle()
	}
	if s.err == nil && s.nodes > s.lastNode {
		s.err = errNodeLimit
	}
	return s.err != nil
}

// explore searches all of the evaluated node t, which lies path branches down, and leaves it changed.
func (s *search) explore(t *lp, state nodeState, path int) {
	for ; state != closed; path++ {
		if path > s.longestPath && s.err == nil {
			s.err = errCreeping
		}
		if state == solved && worthShrinking(t) {
			s.descend(t, path)
			return
		}
		b, open := s.choose(t, state)
		if !open {
			return
		}
		if math.Abs(b.floor) >= program.MaxExact { // the next whole number may be no float
			s.insist(t)
			return
		}
		child := s.push(t)
		child.Copy(t)
		b.apply(child)
		s.explore(child, s.evaluate(child, t.Touches[b.column], &b), path+1)
		s.pop(t)
		b.up = !b.up
		b.apply(t)
		state = s.evaluate(t, t.Touches[b.column], &b)
	}
}

// descend explores the solved node t in a program without its fixed columns.
func (s *search) descend(t *lp, path int) {
	child := s.push(t)
	child.Shrink(t, s.fixed)
	s.explore(child, solved, path)
	s.pop(t)
}

func worthShrinking(t *lp) bool {
	return t.Cells() > smallTableau && float64(t.Droppable()) > shrinkShare*float64(len(t.Origin))
}

func (s *search) push(parent *lp) *lp {
	s.stackCells += parent.Cells() + pivotOverhead/10
	if s.stackCells > s.maxCells && s.err == nil {
		s.err = errTooDeep
	}
	if s.depth == len(s.stack.nodes) {
		s.stack.nodes = append(s.stack.nodes, new(lp))
	}
	s.depth++
	return s.stack.nodes[s.depth-1]
}

func (s *search) pop(parent *lp) {
	s.depth--
	s.stackCells -= parent.Cells() + pivotOverhead/10
}
