package program

import (
	"errors"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/model"
)

// Candidate is a solution that has passed the exact model. It is immutable.
type Candidate struct {
	// Scaled holds the exact values of the minimised, scaled objectives.
	Scaled []model.Number
	// Point equals Scaled in the discrete objectives. In the others it holds a key that is
	// ordered as Scaled is, to the precision of a float64, and means nothing else.
	Point    []int64
	Solution model.Solution
}

// Check evaluates s exactly. It fails with a *PrecisionError if a value is too large to keep
// exact, and with another error if s violates the model.
func (p *Program) Check(s model.Solution) (*Candidate, error) {
	values, err := p.evaluator.Evaluate(s)
	if err != nil {
		return nil, err
	}
	return p.candidate(s, values)
}

func (p *Program) candidate(s model.Solution, values []model.Number) (*Candidate, error) {
	c := &Candidate{Scaled: values, Point: make([]int64, len(values)), Solution: s}
	for i := range p.Objectives {
		o := &p.Objectives[i]
		values[i] = o.Scaled(values[i])
		if !o.Discrete {
			c.Point[i] = orderKey(values[i].Float64())
			continue
		}
		whole, fits := values[i].Int64()
		if !fits || whole > MaxExact || whole < -MaxExact {
			return nil, &PrecisionError{Objective: i}
		}
		c.Point[i] = whole
	}
	return c, nil
}

func orderKey(f float64) int64 {
	key := int64(math.Float64bits(math.Abs(f)))
	if f < 0 {
		return -key
	}
	return key
}

// Values returns the candidate's objective values in the user's senses and units.
func (p *Program) Values(c *Candidate) []model.Number {
	values := make([]model.Number, len(c.Scaled))
	for i := range values {
		values[i] = p.Objectives[i].Value(c.Scaled[i])
	}
	return values
}

// Accept turns a solver's x into an exact solution and checks it as Check does: integer columns
// are rounded, and continuous ones move to the exact vertex that x approximates.
func (p *Program) Accept(x []float64) (*Candidate, error) {
	s, values, err := p.nearest(x)
	if err != nil {
		return nil, err
	}
	return p.candidate(s, values)
}

// Ray turns a solver's unbounded direction d into an exact one and returns how each scaled
// objective changes along it. It fails if no direction close to d stays feasible for ever.
func (p *Program) Ray(d []float64) ([]model.Number, error) {
	length := largest(d)
	if length == 0 {
		return nil, errors.New("the direction is zero")
	}
	unit := slices.Clone(d)
	for j := range unit {
		unit[j] /= length
	}
	s, _, err := p.cone().nearest(unit)
	if err != nil {
		return nil, err
	}
	direction := make([]model.Number, len(d))
	for _, v := range s {
		direction[v.Variable] = v.Value
	}
	return p.Image(direction), nil
}

// Image returns how each scaled objective changes along an exact direction, when that is scaled
// to a largest entry of 1.
func (p *Program) Image(direction []model.Number) []model.Number {
	image := make([]model.Number, len(p.Objectives))
	length := slices.MaxFunc(direction, func(a, b model.Number) int { return a.Abs().Cmp(b.Abs()) }).Abs()
	if length.Sign() == 0 {
		return image
	}
	for i, o := range p.Objectives {
		image[i] = exact.ValueAt(o.Terms, direction).Div(length)
	}
	return image
}

// RecessionCone returns the model whose solutions are the directions in which m is unbounded.
func RecessionCone(m *model.Model) *model.Model {
	homogeneous := func(bound model.Number) model.Number {
		if bound.IsInf() {
			return bound
		}
		return model.Number{}
	}
	cone := &model.Model{Rows: slices.Clone(m.Rows), Objectives: slices.Clone(m.Objectives)}
	for _, v := range m.Variables {
		cone.AddVariable(model.Variable{Name: v.Name, Lower: homogeneous(v.Lower), Upper: homogeneous(v.Upper)})
	}
	for i := range cone.Rows {
		r := &cone.Rows[i]
		r.Lower, r.Upper = homogeneous(r.Lower), homogeneous(r.Upper)
	}
	for i := range cone.Objectives {
		cone.Objectives[i].Constant = model.Number{}
	}
	return cone
}
