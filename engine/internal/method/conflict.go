package method

// A conflict is a set of rows that cannot hold together. It is found in two passes (the additive
// method and the deletion filter of Chinneck). The first starts from no rows and adds those that a
// solution of the rows so far breaks, until there is no solution; this keeps the subproblems small
// however large the model. The second drops rows, in ever smaller blocks, for as long as the rest
// still has no solution. A test without a verdict drops nothing, so the set is always a conflict,
// though perhaps not a least one.

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	// testShare is the share of the time that one test may take.
	testShare = 4
	// maxNamedBounds is the number of bounds beyond which they count as given, like integrality.
	maxNamedBounds = 24
)

// Conflict names rows and bounds of an infeasible model that cannot hold together, taking about as
// long as it is given. Rows with the same meaning count as one. It reports whether every one is
// proved to be needed.
func Conflict(ctx context.Context, m *model.Model, open solver.Open,
	patience time.Duration) (labels []string, least bool) {
	for _, v := range m.Variables {
		switch {
		case v.Lower.Cmp(v.Upper) > 0:
			return []string{boundLabel(v, false), boundLabel(v, true)}, true
		case v.Integer && v.Lower.Ceil().Cmp(v.Upper) > 0:
			return []string{boundLabel(v, false), boundLabel(v, true), v.Name + " is a whole number"}, true
		}
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	s := &conflictSearch{model: m, open: open, testTime: patience / testShare}
	rows := s.filter(ctx, s.gather(ctx, groupRows(m)), nil)
	for _, d := range rows {
		labels = append(labels, d.label)
	}
	least = !s.undecided
	for _, d := range s.neededBounds(ctx, rows) {
		labels = append(labels, d.label)
	}
	return labels, least
}

// neededBounds returns bounds that the rows need for their conflict; those not named are given.
// It looks only at the relaxation, since branching on unbounded integers may never end.
func (s *conflictSearch) neededBounds(ctx context.Context, rows []demand) []demand {
	bounds := s.bounds(rows)
	if len(bounds) == 0 || len(bounds) > maxNamedBounds {
		return nil
	}
	s.optional = bounds
	if _, status := s.test(ctx, slices.Concat(rows, bounds)); status != solver.Infeasible {
		return nil
	}
	return s.filter(ctx, bounds, rows)
}

// demand is a group of rows or, without rows, one bound of a variable.
type demand struct {
	label    string
	rows     []int
	variable int
	upper    bool
}

func boundLabel(v model.Variable, upper bool) string {
	if upper {
		return fmt.Sprintf("%s is at most %v", v.Name, v.Upper)
	}
	return fmt.Sprintf("%s is at least %v", v.Name, v.Lower)
}

func groupRows(m *model.Model) (groups []demand) {
	place := map[string]int{}
	for i, r := range m.Rows {
		n, known := place[r.Meaning]
		if !known || r.Meaning == "" {
			n, place[r.Meaning] = len(groups), len(groups)
			groups = append(groups, demand{label: cmp.Or(r.Label(), fmt.Sprint("row ", i+1))})
		}
		groups[n].rows = append(groups[n].rows, i)
	}
	return groups
}

type conflictSearch struct {
	model    *model.Model
	open     solver.Open
	testTime time.Duration
	// optional lists the bounds that hold only where a test demands them. With any, tests are of
	// the relaxation.
	optional  []demand
	undecided bool
}

// gather returns the groups, cut down to rows that conflict, or all of them if time runs out.
func (s *conflictSearch) gather(ctx context.Context, groups []demand) []demand {
	ctx, cancel := context.WithTimeout(ctx, 2*s.testTime)
	defer cancel()
	// Small groups are rules, and large ones tie variables together: those come in last.
	order := make([]int, len(groups))
	taken := make([]demand, len(groups))
	for n, g := range groups {
		order[n], taken[n].label = n, g.label
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(groups[a].rows) - len(groups[b].rows) })
	for count := 0; ; {
		x, status := s.test(ctx, taken)
		if status == solver.Infeasible {
			return slices.DeleteFunc(taken, func(d demand) bool { return d.rows == nil })
		}
		before := count
		for _, n := range order {
			if status == 0 || count > before && (count > before+before/2+8 || len(groups[n].rows) > len(groups)) {
				break
			}
			broken := slices.DeleteFunc(slices.Clone(groups[n].rows), func(i int) bool { return holds(s.model.Rows[i], x) })
			taken[n].rows, count = append(taken[n].rows, broken...), count+len(broken)
		}
		if count == before {
			return groups
		}
	}
}

func holds(r model.Row, x []model.Number) bool {
	sum := exact.ValueAt(r.Terms, x)
	return sum.Cmp(r.Lower) >= 0 && sum.Cmp(r.Upper) <= 0
}

// filter returns those of the demands that the conflict needs besides the fixed ones.
func (s *conflictSearch) filter(ctx context.Context, demands, fixed []demand) []demand {
	for block := (len(demands) + 1) / 2; block > 0; block /= 2 {
		s.undecided = false
		for from := 0; from < len(demands); {
			if ctx.Err() != nil {
				s.undecided = true
				return demands
			}
			rest := slices.Concat(demands[:from], demands[min(from+block, len(demands)):])
			_, status := s.test(ctx, slices.Concat(fixed, rest))
			if status == solver.Infeasible {
				demands = rest
			} else {
				from, s.undecided = from+block, s.undecided || status == 0
			}
		}
	}
	return demands
}

// bounds returns the bounds worth naming of the variables in the rows. That a quantity is not
// negative goes without saying, and so does the range of a yes-or-no decision where the rows speak
// the user's language.
func (s *conflictSearch) bounds(groups []demand) (bounds []demand) {
	seen := map[int]bool{}
	for _, g := range groups {
		for _, i := range g.rows {
			for _, t := range s.model.Rows[i].Terms {
				v := s.model.Variables[t.Variable]
				binary := v.Integer && v.Lower.Sign() == 0 && v.Upper.Cmp(model.Int(1)) == 0
				if seen[t.Variable] || binary && s.model.Rows[i].Meaning != "" {
					continue
				}
				seen[t.Variable] = true
				if !v.Lower.IsInf() && v.Lower.Sign() != 0 {
					bounds = append(bounds, demand{label: boundLabel(v, false), variable: t.Variable})
				}
				if !v.Upper.IsInf() {
					bounds = append(bounds, demand{label: boundLabel(v, true), variable: t.Variable, upper: true})
				}
			}
		}
	}
	return bounds
}

// test returns a solution of the demands, with a value for every variable of the model, or that
// there is none. The status is zero if there is no verdict.
func (s *conflictSearch) test(ctx context.Context, demands []demand) ([]model.Number, solver.Status) {
	ctx, cancel := context.WithTimeout(ctx, s.testTime)
	defer cancel()
	small, origin := s.submodel(demands)
	p, err := program.Compile(small)
	if err != nil {
		return nil, 0
	}
	run := NewRun(p, s.open, 1)
	defer run.Close()
	result, err := run.Solve(ctx, solver.Request{Weights: []float64{0}})
	if err != nil {
		return nil, 0
	}
	if result.Status != solver.Optimal {
		return nil, result.Status
	}
	x := make([]model.Number, len(s.model.Variables))
	for j, v := range s.model.Variables {
		x[j] = nearestToZero(v)
	}
	for _, j := range origin {
		x[j] = model.Number{}
	}
	for _, v := range result.Best.Solution {
		x[origin[v.Variable]] = v.Value
	}
	return x, solver.Optimal
}

func nearestToZero(v model.Variable) model.Number {
	if v.Integer {
		v.Lower, v.Upper = v.Lower.Ceil(), v.Upper.Floor()
	}
	return exact.Smaller(exact.Larger(model.Number{}, v.Lower), v.Upper)
}

// submodel returns the demands as a model of only the variables they use, and where those came from.
func (s *conflictSearch) submodel(demands []demand) (small *model.Model, origin []int) {
	small = &model.Model{Objectives: []model.Objective{{}}}
	place := map[int]int{}
	for _, d := range demands {
		for _, i := range d.rows {
			r := s.model.Rows[i]
			r.Terms = slices.Clone(r.Terms)
			for n, t := range r.Terms {
				if _, known := place[t.Variable]; !known {
					place[t.Variable], origin = small.AddVariable(s.model.Variables[t.Variable]), append(origin, t.Variable)
				}
				r.Terms[n].Variable = place[t.Variable]
			}
			small.Rows = append(small.Rows, r)
		}
	}
	for j := range small.Variables {
		small.Variables[j].Integer = small.Variables[j].Integer && s.optional == nil
	}
	for _, b := range s.optional {
		demanded := func(d demand) bool { return d.rows == nil && d.variable == b.variable && d.upper == b.upper }
		switch v := &small.Variables[place[b.variable]]; {
		case slices.ContainsFunc(demands, demanded):
		case b.upper:
			v.Upper = model.Inf(1)
		default:
			v.Lower = model.Inf(-1)
		}
	}
	return small, origin
}
