package study

// Where a kind's rules already say which solutions count, as cross-impact balances do, a study with its
// one objective lists them all. That is a ranking with more places than there are solutions.

import (
	"cmp"
	"context"
	"fmt"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// listing names the objective by which all solutions are listed, and the values that each takes.
type listing struct {
	objective string
	size      int
}

// mostListed returns how many solutions a case that lists them all has room for, and 0 for any other case.
func (s *Study) mostListed(p *problem) int {
	spec := s.Spec
	if p.listing == nil || len(p.model.Objectives) != 1 || p.model.Objectives[0].Name != p.listing.objective ||
		spec.Top > 0 || spec.Within != nil || cmp.Or(spec.Points, engine.PointsAll) != engine.PointsAll ||
		cmp.Or(spec.Method, engine.MethodZones) != engine.MethodZones {
		return 0
	}
	// A case that filled the study would stop any others.
	return max(1, s.maxValues()/min(len(s.cases), 2)/p.listing.size)
}

func (s *Study) askForAll(p *problem, options *engine.Options) {
	if most := s.mostListed(p); most > 0 {
		options.Top, options.AllSolutions = most+1, false // the extra one shows that there are more
	}
}

// cutListing reports whether the solutions were too many to list, which leaves the front partial.
func (s *Study) cutListing(p *problem, front *engine.Front) (cut bool) {
	most := s.mostListed(p)
	if most == 0 || len(front.Points) <= most {
		return false
	}
	front.Points, front.Status = front.Points[:most], engine.Partial
	front.Notes = append(front.Notes, fmt.Sprintf("The list is cut: more %s meet the rules than the %s that it has room "+
		"for. Tighten the rules, raise --max-values from %s, or ask for only the best with --top.", p.domain.Noun().Many,
		document.Int(most), document.Int(s.maxValues())))
	return true
}

// explainBySearch has the domain's search say why there is no solution, where a solver has found that.
// Only the search can tell how far the rules of a listing would have to give.
func (r *run) explainBySearch(ctx context.Context, p *problem, options engine.Options, solved *result.Case) {
	if p.listing == nil || solved.Status != engine.Infeasible || solved.Stats.Solver == "search" {
		return
	}
	again := engine.Options{Search: options.Search, Limits: options.Limits, Threads: options.Threads,
		Resolution: options.Resolution}
	if front, err := r.solve(ctx, p.model, again); err == nil && len(front.Conflict) > 0 {
		solved.Conflict = front.Conflict
	}
}
