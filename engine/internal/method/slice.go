package method

// A slice is the linear program that is left when every integer variable has a value. Its front is a
// convex chain, found by the dichotomic method: the normal of the chord between two vertices is
// minimised, which confirms the chord or gives a vertex between them. What lies between two vertices
// lies in the triangle of their chord and the lines that support them. So where that triangle is not
// beyond the envelope, the chord is left alone, and most of a slice is never computed.
//
// References: Aneja and Nair, "Bicriteria transportation problem", Management Science 25 (1979).

import (
	"context"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/engine/internal/envelope"
	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/polyhedron"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// sliceKey is equal for solutions with the same integer values.
func sliceKey(p *program.Program, s model.Solution) string {
	var key []byte
	for _, v := range s {
		if p.Columns[v.Variable].Integer {
			key = strconv.AppendInt(append(key, ' '), int64(v.Variable), 10)
			key = append(append(key, ':'), v.Value.String()...)
		}
	}
	return string(key)
}

// slice is a run on the variables that are left open. Its objectives are the program's scaled ones.
type slice struct {
	*Run
	// origin has the program's index of each open variable, and fixed the values of the others.
	origin []int
	fixed  model.Solution
}

// newSlice returns the slice of a solution. It must be closed.
func newSlice(run *Run, s model.Solution) (*slice, error) {
	whole, feasible := fixIntegers(run.Program.Model, s)
	if !feasible {
		return nil, errInconsistent
	}
	// The first variable is fixed at 1, and carries the objectives' constants.
	part, m := &slice{}, &model.Model{Variables: []model.Variable{{Lower: model.Int(1), Upper: model.Int(1)}}}
	place := make([]int, len(whole.Variables))
	for j, v := range whole.Variables {
		if v.Lower.Cmp(v.Upper) < 0 {
			place[j], part.origin = m.AddVariable(v), append(part.origin, j)
		} else if v.Lower.Sign() != 0 {
			part.fixed = append(part.fixed, model.Value{Variable: j, Value: v.Lower})
		}
	}
	renumbered := func(terms []model.Term) []model.Term {
		terms = slices.Clone(terms)
		for n, t := range terms {
			terms[n].Variable = place[t.Variable]
			if place[t.Variable] == 0 {
				terms[n].Coefficient = t.Coefficient.Mul(whole.Variables[t.Variable].Lower)
			}
		}
		return terms
	}
	for _, r := range whole.Rows {
		r.Terms = renumbered(r.Terms)
		m.Rows = append(m.Rows, r)
	}
	for _, o := range run.Program.Objectives {
		m.Objectives = append(m.Objectives, model.Objective{Terms: renumbered(o.Terms)})
	}
	p, err := program.Compile(m)
	if err != nil {
		return nil, err
	}
	part.Run = run.For(p)
	return part, nil
}

// fixIntegers returns m with the integer values of s, and with bounds in place of the rows that then
// have one variable.
func fixIntegers(m *model.Model, s model.Solution) (*model.Model, bool) {
	fixed := &model.Model{Variables: slices.Clone(m.Variables), Rows: m.Rows}
	values := dense(s, len(m.Variables))
	for j, v := range m.Variables {
		if v.Integer {
			fixed.Variables[j] = model.Variable{Lower: values[j], Upper: values[j]}
		}
	}
	fixed, feasible := exact.Presolve(fixed)
	if !feasible {
		return nil, false
	}
	return exact.Presolve(fixed) // which folds the rows that the first has left with one variable
}

func dense(s model.Solution, variables int) []model.Number {
	values := make([]model.Number, variables)
	for _, v := range s {
		values[v.Variable] = v.Value
	}
	return values
}

// support is a vertex with weights for which it is optimal in its slice.
type support struct {
	*envelope.Vertex
	weights []model.Number
}

// request returns the request to minimise weights on the scaled objectives of the whole program.
func (s *slice) request(weights []model.Number) solver.Request {
	own := make([]model.Number, len(weights))
	for i, w := range weights {
		own[i] = w.Mul(s.Program.Objectives[i].Step)
	}
	return weighing(own)
}

// lowest returns the slice's optimum for a request, or no vertex if that is above its cutoff.
func (s *slice) lowest(ctx context.Context, request solver.Request) (*envelope.Vertex, error) {
	best, err := optimum(ctx, s.Run, request)
	if err != nil || best == nil {
		return nil, err
	}
	solution := slices.Clone(s.fixed)
	for _, v := range best.Solution[1:] {
		solution = append(solution, model.Value{Variable: s.origin[v.Variable-1], Value: v.Value})
	}
	slices.SortFunc(solution, func(a, b model.Value) int { return a.Variable - b.Variable })
	return envelope.NewVertex(s.Program.Values(best), solution), nil
}

// normal returns the weights to which an edge is level.
func normal(e *envelope.Edge) []model.Number {
	return []model.Number{e.Slope.Exact.Neg(), model.Int(1)}
}

// tracer finds the vertices of a slice that can matter.
type tracer struct {
	*slice
	// cuts reports whether anything on the way from a over apex to b is beyond the envelope.
	cuts func(a, apex, b *envelope.Vertex) bool
	// With a margin, floats will do under a chord, where they can miss only a bend in the ninth digit.
	margin margin
	// ideal holds the best value of each objective in the whole program.
	ideal [2]model.Number
	found []*envelope.Vertex
}

func (t *tracer) trace(ctx context.Context) error {
	var ends [2]support
	for i := range ends {
		weights := make([]model.Number, 2)
		weights[i] = model.Int(1)
		v, err := t.end(ctx, t.request(weights), i)
		if err != nil {
			return err
		}
		if v == nil {
			return errInconsistent
		}
		ends[i], t.found = support{v, weights}, append(t.found, v)
	}
	return t.between(ctx, ends[0], ends[1])
}

// end returns the slice's best vertex in objective i. Floats could stop short of it by a whole segment that
// is nearly level, so their answer stands only if it is ideal, or all within the margin of it is dominated.
func (t *tracer) end(ctx context.Context, request solver.Request, i int) (*envelope.Vertex, error) {
	request.Rough = t.margin != margin{}
	v, err := t.lowest(ctx, request)
	if v == nil || !request.Rough || v.Values()[i].Cmp(t.ideal[i]) == 0 {
		return v, err
	}
	values := v.Values()
	values[i] = values[i].Sub(model.Float(t.margin[i]))
	if better := envelope.NewVertex(values, nil); !t.cuts(better, better, better) {
		return v, nil
	}
	request.Rough = false
	return t.lowest(ctx, request)
}

func (t *tracer) between(ctx context.Context, a, b support) error {
	if a.X.Cmp(b.X) >= 0 || a.Y.Cmp(b.Y) <= 0 {
		return nil
	}
	top := apex(a, b)
	if top == nil || !t.cuts(a.Vertex, top, b.Vertex) {
		return nil
	}
	chord := envelope.NewEdge(a.Vertex, b.Vertex)
	if chord.Holds(top) {
		return nil
	}
	weights := normal(chord)
	request := t.request(weights)
	request.Rough = t.margin != margin{}
	v, err := t.lowest(ctx, request)
	if v == nil || polyhedron.Dot(weights, v.Values()).Cmp(polyhedron.Dot(weights, a.Values())) >= 0 {
		return err
	}
	t.found = append(t.found, v)
	if err := t.between(ctx, a, support{v, weights}); err != nil {
		return err
	}
	return t.between(ctx, support{v, weights}, b)
}

// apex returns where the lines that support two vertices meet, or nil if they are parallel.
func apex(a, b support) *envelope.Vertex {
	u, w := a.weights, b.weights
	divisor := u[0].Mul(w[1]).Sub(u[1].Mul(w[0]))
	if divisor.Sign() == 0 {
		return nil
	}
	c, d := polyhedron.Dot(u, a.Values()), polyhedron.Dot(w, b.Values())
	x, y := c.Mul(w[1]).Sub(d.Mul(u[1])), d.Mul(u[0]).Sub(c.Mul(w[0]))
	return envelope.NewVertex([]model.Number{x.Div(divisor), y.Div(divisor)}, nil)
}
