package mip

import (
	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

const allRows = ^uint64(0)

// cutoffSlack lets a relaxation go a little past the cutoff, since stopping right at it proves nothing.
const cutoffSlack = 1e-9

// A node is shrunk if it has more cells than smallTableau and this share of its columns can go.
const (
	smallTableau = 300
	shrinkShare  = 0.4
)

// search is the branch and bound. A node is a tableau: its first child works on a copy, its
// second on the node's own.
type search struct {
	solver  *Solver
	work    *simplex.Workspace
	integer []bool
	goal    *goal

	stack      []*simplex.Tableau
	depth      int
	stackCells int
	maxCells   int
	// fixed holds the values of the columns that shrinking has dropped on the way to the node.
	fixed        []float64
	history      history
	nodes        int64
	lastNode     int64
	effortBefore int64 // when the subproblem began
	err          error // ends the search
	propagator   propagator
}

func newSearch(s *Solver) search {
	columns := len(s.relaxation.integer)
	return search{solver: s, work: s.work, integer: s.relaxation.integer, fixed: make([]float64, columns), history: newHistory(columns),
		propagator: propagator{integer: s.relaxation.integer}}
}

// run searches below the solved root.
func (s *search) run(g *goal, result rootResult, limit limits) error {
	s.goal, s.err, s.lastNode, s.maxCells = g, nil, s.nodes+limit.nodes, limit.cells
	root := s.solver.root
	if root.Refute(result.status, result.step, g.cutoff) {
		return nil
	}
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
	case state == murky:
		child := s.push(root)
		child.Copy(root)
		s.explore(child, state)
		s.pop(root)
	case s.bestBranch(root).column >= 0:
		s.descend(root) // the root stays as it is, for the next subproblem to start from
	default:
		s.explore(root, state)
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
	if s.err == nil && !s.solver.settings.Patient && s.effort()-s.effortBefore > budget {
		s.err = solver.ErrTooHard
	}
	if s.err == nil && s.nodes > s.lastNode {
		s.err = errNodeLimit
	}
	return s.err != nil
}

// explore searches all of the evaluated node t, and leaves it changed.
func (s *search) explore(t *simplex.Tableau, state nodeState) {
	for state != closed {
		if state == solved && worthShrinking(t) {
			s.descend(t)
			return
		}
		b, open := s.choose(t, state)
		if !open {
			return
		}
		child := s.push(t)
		child.Copy(t)
		b.apply(child)
		s.explore(child, s.evaluate(child, t.Touches[b.column], &b))
		s.pop(t)
		b.up = !b.up
		b.apply(t)
		state = s.evaluate(t, t.Touches[b.column], &b)
	}
}

// descend explores the solved node t in a tableau without its fixed columns.
func (s *search) descend(t *simplex.Tableau) {
	child := s.push(t)
	child.Shrink(t, s.fixed)
	s.explore(child, solved)
	s.pop(t)
}

func worthShrinking(t *simplex.Tableau) bool {
	return t.Cells() > smallTableau && float64(t.Droppable()) > shrinkShare*float64(len(t.Origin))
}

func (s *search) push(parent *simplex.Tableau) *simplex.Tableau {
	if s.stackCells += parent.Cells() + pivotOverhead/10; s.stackCells > s.maxCells && s.err == nil {
		s.err = errTooDeep
	}
	if s.depth == len(s.stack) {
		s.stack = append(s.stack, new(simplex.Tableau))
	}
	s.depth++
	return s.stack[s.depth-1]
}

func (s *search) pop(parent *simplex.Tableau) {
	s.depth--
	s.stackCells -= parent.Cells() + pivotOverhead/10
}
