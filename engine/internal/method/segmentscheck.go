package method

// What lies strictly under a piece is an open set, and as a rule known solutions lie on its border,
// whereas a solver takes only closed sets. There are two ways round that.
//
// The exact way maximises the distance t by which a solution can be moved up and right and still lie
// on or under the piece. The set is empty if and only if the optimum is at most 0. This needs rows of
// its own, in exact numbers, and so a solver of its own for each piece.
//
// The quick way moves the piece down and left by a margin, and minimises its normal within bounds on
// the objectives and under a cutoff. That keeps the solver warm and spares it every tie. It shows that
// no solution is better than the envelope by more than the margin in both objectives. It is for models
// too large for the solver to settle ties exactly, where verdicts hold to about nine digits anyway.
// Where its answer is not under the piece after all, the exact way decides. Slices are traced to
// their very ends, so the margin can hide a set of integer values, but no stretch of one that is known.

import (
	"context"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/envelope"
	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// area is what lies strictly under a piece, left of its end and below its beginning.
type area struct {
	piece
	// floor is about the height at which the next piece begins.
	floor  float64
	margin margin
}

func (a area) holds(v *envelope.Vertex) bool {
	return v.X.Cmp(a.To) < 0 && v.Y.Exact.Cmp(a.At(slices.MaxFunc([]envelope.Value{a.From, v.X}, envelope.Value.Cmp))) < 0
}

// under returns a solution in the area, or nil if there is none.
func (s *segmentSearch) under(ctx context.Context, worker *Run, a area) (*envelope.Vertex, error) {
	if a.margin == (margin{}) {
		return s.exactlyUnder(ctx, worker, a)
	}
	s.task.Rough()
	top := a.At(a.From).Float64()
	request := solver.Request{Upper: []float64{a.To.Near - a.margin[0], top - a.margin[1]}, Rough: true}
	width, height := a.To.Near-a.From.Near, top-a.floor
	switch {
	case !a.Tail():
		request.Weights = []float64{-a.Slope.Near, 1}
	case width > 0 && height > 0 && !math.IsInf(width, 1):
		request.Weights = []float64{height / width, 1} // which aims at the middle of the gap
	default:
		request.Weights = only(1, 2)
	}
	corner := a.From.Near
	if a.Tail() {
		corner = min(a.To.Near, math.MaxFloat64)
	}
	request.Cutoff = new(request.Weights[0]*(corner-a.margin[0]) + request.Weights[1]*(top-a.margin[1]))
	best, err := optimum(ctx, worker, request)
	if err != nil && ctx.Err() != nil || err == nil && best == nil {
		return nil, err
	}
	if err == nil {
		v := envelope.NewVertex(best.Scaled, best.Solution)
		if a.holds(v) && s.isNew(v) {
			return v, nil
		}
		if request.Weights[0]*v.X.Near+request.Weights[1]*v.Y.Near > *request.Cutoff {
			return nil, nil
		}
	}
	return s.exactlyUnder(ctx, worker, a)
}

// isNew reports whether following v brings more than a solver's noise: its slice is yet to be traced,
// or the envelope has passed it in the meantime.
func (s *segmentSearch) isNew(v *envelope.Vertex) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	select {
	case <-s.sliceOf(v).traced:
		return !s.front.Beyond(v)
	default:
		return true
	}
}

func (s *segmentSearch) exactlyUnder(ctx context.Context, worker *Run, a area) (*envelope.Vertex, error) {
	s.mutex.Lock()
	size, _ := s.extent()
	s.mutex.Unlock()
	p, err := program.Compile(a.distanceModel(worker.Program, size))
	if err != nil {
		return nil, err
	}
	own := worker.For(p)
	defer own.Close()
	best, err := optimum(ctx, own, solver.Request{Weights: only(2, 3), Cutoff: new(0.0)})
	if best == nil {
		return nil, err
	}
	c, err := original(worker.Program, best)
	if err != nil {
		return nil, err
	}
	if v := envelope.NewVertex(c.Scaled, c.Solution); a.holds(v) {
		return v, nil
	}
	return nil, nil
}

// distanceModel returns the model with the variable t, in units of the objectives' sizes, and with -t
// as a third objective.
func (a area) distanceModel(p *program.Program, size [2]float64) *model.Model {
	m := *p.Model
	m.Variables, m.Rows = slices.Clip(m.Variables), slices.Clip(m.Rows)
	t := m.AddVariable(model.Variable{Name: "distance", Lower: model.Int(-1), Upper: model.Int(1)})
	m.Objectives = append(slices.Clip(m.Objectives),
		model.Objective{Terms: []model.Term{{Variable: t, Coefficient: model.Int(-1)}}})
	var moved [2][]model.Term
	for i, o := range p.Objectives {
		unit := model.Float(math.Pow(10, math.Floor(math.Log10(size[i]))))
		moved[i] = append(slices.Clip(o.Terms), model.Term{Variable: t, Coefficient: unit})
	}
	atMost := func(terms []model.Term, most model.Number) {
		m.Rows = append(m.Rows, model.Row{Terms: terms, Lower: model.Inf(-1), Upper: most})
	}
	top := a.At(a.From)
	atMost(moved[0], a.To.Exact)
	atMost(moved[1], top)
	if rate := a.Slope.Exact.Neg(); !a.Tail() {
		atMost(append(exact.Scaled(moved[0], rate), moved[1]...), top.Add(rate.Mul(a.From.Exact)))
	}
	return &m
}
