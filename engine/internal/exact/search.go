package exact

// Branch and bound, the node with the least bound first. That order cannot dive for ever along a
// variable without bounds. Variables with few values are split before those with many, since fixing
// them is what lets rounding settle the others.

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// fewValues is the widest range that is quicker to split up than to work around.
var fewValues = model.Int(64)

// plainSplits is how often wide variables are split in a row before they are changed for better ones.
const plainSplits = 3

var errCreeping = errors.New("branching creeps along a wide variable")

// Problem is a model with one sum to minimise. All its sums are merged, and the bounds of its
// integer variables whole.
type Problem struct {
	Variables []model.Variable
	Rows      []model.Row
	Costs     []model.Term
	// Below is what the costs must be less than, or an infinity.
	Below model.Number
	// Hint, if not nil, is thought to lie near the optimum.
	Hint []float64
}

// Verdict is what Minimise has found.
type Verdict struct {
	// Best is the best solution, one value for each variable, or nil if there is none.
	Best []model.Number
	// Ray, if not nil, is a direction in which the relaxation's costs fall for ever. Whether there is
	// a solution to follow it from is left open.
	Ray []model.Number
	// Work is the part of the budget that was spent.
	Work int64
}

// Minimise solves p within a budget of steps. Beside an error, which is ErrTooCostly or the
// context's, Best is merely feasible.
func Minimise(ctx context.Context, p Problem, steps int64) (Verdict, error) {
	b := &budget{ctx, steps}
	verdict, err := minimise(b, p, plainSplits)
	if errors.Is(err, errCreeping) {
		if verdict.Best != nil {
			p.Below = ValueAt(p.Costs, verdict.Best)
		}
		verdict, err = minimiseReformulated(b, p, verdict)
	}
	verdict.Work = steps - b.left
	return verdict, err
}

// minimiseReformulated improves on an earlier verdict.
func minimiseReformulated(b *budget, p Problem, earlier Verdict) (Verdict, error) {
	changed, old, err := reformulated(b, p)
	if err != nil {
		return earlier, err
	}
	restored := func(y []model.Number) (x []model.Number) {
		for _, sum := range old {
			x = append(x, ValueAt(sum, y))
		}
		return x
	}
	verdict, err := minimise(b, changed, math.MaxInt)
	if verdict.Best != nil {
		earlier.Best = restored(verdict.Best)
	}
	if verdict.Ray != nil {
		earlier.Ray = restored(verdict.Ray)
	}
	return earlier, err
}

// minimise ends with errCreeping when a path has had more than the given splits of wide variables.
func minimise(b *budget, p Problem, splits int) (Verdict, error) {
	s := &search{Problem: p, budget: b, open: nodeHeap{{bound: model.Inf(-1)}}}
	var err error
	for err == nil && s.verdict.Ray == nil && len(s.open) > 0 && less(s.open[0].bound, s.Below) {
		n, _ := heap.Pop(&s.open).(*node)
		if n.wide > splits {
			return s.verdict, errCreeping
		}
		err = s.err()
		if err == nil {
			err = s.explore(n)
		}
	}
	return s.verdict, err
}

type search struct {
	Problem
	*budget
	open    nodeHeap
	nodes   int
	verdict Verdict
}

// node is its parent with one variable narrowed.
type node struct {
	parent       *node
	variable     int
	lower, upper model.Number
	bound        model.Number
	// wide counts the splits of variables with many values on the way here.
	wide, serial int
}

func (s *search) explore(n *node) error {
	variables := s.Variables
	if n.parent != nil {
		variables = slices.Clone(variables)
	}
	for at := n; at.parent != nil; at = at.parent {
		v := &variables[at.variable]
		v.Lower, v.Upper = Larger(v.Lower, at.lower), Smaller(v.Upper, at.upper)
		s.left--
	}
	rows := append(slices.Clip(s.Rows), s.cutoff(variables))
	s.left -= int64(len(variables))
	for _, row := range rows {
		s.left -= fractionCost * int64(1+len(row.Terms))
	}
	if s.left < 0 {
		return ErrTooCostly
	}
	rows, feasible := simplified(variables, rows)
	if !feasible {
		return nil
	}
	lp, err := relax(s.budget, variables, rows, s.Costs, s.Hint)
	if err != nil || lp.x == nil || lp.ray != nil {
		s.verdict.Ray = lp.ray
		return err
	}
	bound := ValueAt(s.Costs, lp.x)
	if !less(bound, s.Below) {
		return nil
	}
	j := narrowest(variables, func(j int) bool { return !lp.x[j].IsInt() })
	if j < 0 {
		s.verdict.Best, s.Below = lp.x, bound
		return nil
	}
	child := node{parent: n, bound: bound, wide: n.wide}
	if isWide(variables[j]) {
		// Every other split stays with the fraction, which may be all that is needed.
		other := narrowest(variables, func(j int) bool { return holds(rows, j) })
		child.wide++
		if child.wide%2 == 0 && other >= 0 && !isWide(variables[other]) {
			j = other
		}
	}
	s.split(child, j, Smaller(lp.x[j].Floor(), variables[j].Upper.Sub(one)))
	return nil
}

// cutoff returns the demand to be below s.Below as a row, where that can be rounded to whole steps.
func (s *search) cutoff(variables []model.Variable) model.Row {
	row := withoutFixed(variables, model.Row{Terms: s.Costs, Lower: model.Inf(-1), Upper: s.Below})
	if !AllInteger(variables, row.Terms) {
		return model.Row{}
	}
	step := CommonStep(row.Terms)
	row.Upper = row.Upper.Div(step).Ceil().Sub(one).Mul(step)
	return row
}

func (s *search) split(child node, j int, floor model.Number) {
	down, up := child, child
	down.lower, down.upper = model.Inf(-1), floor
	up.lower, up.upper = floor.Add(one), model.Inf(1)
	for _, n := range []*node{&up, &down} {
		s.nodes++
		n.variable, n.serial = j, s.nodes
		heap.Push(&s.open, n)
	}
}

// narrowest returns the eligible integer variable with the fewest values, but more than one; or -1.
// Of wide ones it takes the first, as their reformulation needs.
func narrowest(variables []model.Variable, eligible func(j int) bool) int {
	best, fewest := -1, model.Inf(1)
	for j, v := range variables {
		width := Smaller(v.Upper.Sub(v.Lower), fewValues.Add(one))
		if v.Integer && !fixed(v) && (best < 0 || less(width, fewest)) && eligible(j) {
			best, fewest = j, width
		}
	}
	return best
}

func isWide(v model.Variable) bool { return less(fewValues, v.Upper.Sub(v.Lower)) }

func holds(rows []model.Row, j int) bool {
	return slices.ContainsFunc(rows, func(r model.Row) bool {
		return slices.ContainsFunc(r.Terms, func(t model.Term) bool { return t.Variable == j })
	})
}

// nodeHeap has the least bound on top. Among equals it goes depth first, except along wide variables.
type nodeHeap []*node

func (h nodeHeap) Len() int      { return len(h) }
func (h nodeHeap) Swap(a, b int) { h[a], h[b] = h[b], h[a] }
func (h *nodeHeap) Push(n any)   { *h = append(*h, n.(*node)) }

func (h nodeHeap) Less(a, b int) bool {
	return cmp.Or(h[a].bound.Cmp(h[b].bound), h[a].wide-h[b].wide, h[b].serial-h[a].serial) < 0
}

func (h *nodeHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
