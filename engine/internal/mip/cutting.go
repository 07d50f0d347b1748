package mip

// A subproblem of a mixed model that takes many nodes is stopped, and its root gets rounds of cuts (see
// package cuts). They stay for the later subproblems if they raise the bound by more than a branch does,
// and are then looked for sooner. If not they go again, and the next try waits longer.

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/mip/cuts"
	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
)

const (
	// A subproblem gets cuts after firstCutNodes nodes, or leastCutNodes where they have paid.
	firstCutNodes, leastCutNodes = 300, 50
	// The rounds end after cutRounds, or with one that gains less than stallShare of those before it.
	cutRounds, stallShare = 20, 0.01
	// A round adds at most spareCuts more cuts than the model has rows.
	spareCuts = 100
	// cellsPerLook is the work of the search for cuts, for each entry that it looks at.
	cellsPerLook = 16
)

// cutting is the state of a solver's cuts.
type cutting struct {
	finder *cuts.Finder
	rows   []program.Row
	// after is the number of nodes from which a subproblem gets cuts.
	after int64
}

// addCuts strengthens the root, and solves it.
func (s *Solver) addCuts(g *goal) rootResult {
	c := &s.cutting
	if c.finder == nil {
		c.finder = cuts.NewFinder(s.tight.Model)
	}
	root := s.solveRoot(g)
	earlier, first := c.rows, s.root.Objective()
	rounds := 0
	for rounds < cutRounds && root.status == simplex.Optimal {
		x, before := s.search.values(s.root), s.root.Objective()
		found := c.finder.Find(s.work.Context, x, spareCuts+s.relaxation.ownRows)
		s.work.Cells, c.finder.Work = s.work.Cells+cellsPerLook*c.finder.Work, 0
		if len(found) == 0 {
			break
		}
		rounds++
		root = s.useCuts(g, append(s.thinned(x), found...))
		if s.root.Objective()-before <= stallShare*(before-first) {
			break
		}
	}
	switch {
	case s.settings.Cuts:
		return root
	case root.status == simplex.CutOff, root.status == simplex.Infeasible,
		root.status == simplex.Optimal && s.root.Objective()-first > s.search.history.usualGain():
		c.after = leastCutNodes
		return root
	}
	c.after = min(nodeGrowth*c.after, math.MaxInt32)
	if rounds == 0 {
		return root
	}
	return s.useCuts(g, earlier)
}

// thinned returns the cuts that x meets exactly, and the shortest of the others, up to a quarter of the
// model's entries.
func (s *Solver) thinned(x []float64) []program.Row {
	rows := slices.Clone(s.cutting.rows)
	slices.SortStableFunc(rows, func(a, b program.Row) int { return len(a.Index) - len(b.Index) })
	room := s.relaxation.entries / 4
	return slices.DeleteFunc(rows, func(r program.Row) bool {
		if r.Upper-r.At(x) <= integrality*r.Largest {
			return false
		}
		room -= int64(len(r.Index))
		return room < 0
	})
}

// useCuts gives the relaxation these cuts in place of those it had, and solves the root afresh.
func (s *Solver) useCuts(g *goal, rows []program.Row) rootResult {
	r := s.relaxation
	s.cutting.rows, s.freshStarts = rows, [2]average{}
	r.setCuts(rows)
	s.root = simplex.New(r.problem, r.lower, r.upper, s.work)
	s.setBounds(g.request)
	return s.solveRoot(g)
}
