// Package program is a model as solvers see it: in floats, with every objective minimised and,
// where its variables are integer, scaled to whole numbers (Schenker, Remark 4.19). It is also
// the only way back: a solver's floats become a Candidate only by passing the exact model.
package program

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/ecofront/ecofront/engine/model"
)

// MaxExact bounds the whole numbers that float64 holds exactly, with a bit to spare for ±1.
const MaxExact = 1 << 52

// maxRowCoefficient is the largest coefficient that scaling a row to whole numbers may produce.
const maxRowCoefficient = 1 << 31

// Program is immutable and safe for concurrent use. Its columns, rows and objectives have the
// same indices as the model's.
type Program struct {
	Model      *model.Model
	Columns    []Column
	Rows       []Row
	Objectives []Objective

	evaluator *model.Evaluator
	cone      func() *Program
}

// Column is a variable. The bounds of an integer column are whole or infinite.
type Column struct {
	Lower, Upper float64
	Integer      bool
}

// Sum is a sparse linear expression with rising indices and no zeros.
type Sum struct {
	Index []int32
	Value []float64
	// Largest is the largest absolute value.
	Largest float64
}

// At returns the value of the sum at x.
func (s Sum) At(x []float64) float64 {
	total := 0.0
	for n, j := range s.Index {
		total += s.Value[n] * x[j]
	}
	return total
}

// Row is a positive multiple of the model's row.
type Row struct {
	Sum
	Lower, Upper float64
	// Discrete means that the columns are integer and all numbers whole and exact. Other rows
	// are only the nearest floats to the truth.
	Discrete bool
}

// Objective is minimised. The user's value is Offset + Step × the sum.
type Objective struct {
	Sum
	// Discrete means that the columns are integer and the coefficients whole and exact, so that
	// "better" is "at least 1 less".
	Discrete bool
	// Step is negative for a maximised objective, and ±1 for one that is not discrete.
	Step, Offset model.Number
}

// Value turns a scaled value into the user's; infinities carry over.
func (o *Objective) Value(scaled model.Number) model.Number { return scaled.Mul(o.Step).Add(o.Offset) }

// Scaled is the inverse of Value.
func (o *Objective) Scaled(value model.Number) model.Number { return value.Sub(o.Offset).Div(o.Step) }

// PrecisionError says that an objective's values have more digits than can be told apart.
type PrecisionError struct {
	// Objective is an index into Program.Objectives.
	Objective int
}

func (e *PrecisionError) Error() string {
	return fmt.Sprintf("objective %d has more significant digits than can be told apart", e.Objective+1)
}

// IsPrecision reports whether err is or wraps a *PrecisionError.
func IsPrecision(err error) bool {
	_, is := errors.AsType[*PrecisionError](err)
	return is
}

// Compile prepares m, which must be valid and must not change afterwards.
// Its only error is a *PrecisionError.
func Compile(m *model.Model) (*Program, error) {
	p := compileRows(m)
	defined := sync.OnceValue(func() definitions { return findDefinitions(m) })
	for i, o := range m.Objectives {
		objective, ok := compileObjective(m, o)
		if !objective.Discrete {
			terms, constant := defined().substitute(o.Terms)
			o.Terms, o.Constant = terms, o.Constant.Add(constant)
			if discrete, _ := compileObjective(m, o); discrete.Discrete && discrete.Largest <= maxRowCoefficient {
				objective, ok = discrete, true
			}
		}
		if !ok {
			return nil, &PrecisionError{Objective: i}
		}
		p.Objectives = append(p.Objectives, objective)
	}
	p.cone = sync.OnceValue(func() *Program { return compileRows(recessionCone(m)) })
	return p, nil
}

// Continuous returns the indices of the objectives that are not discrete.
func (p *Program) Continuous() []int {
	var indices []int
	for i, o := range p.Objectives {
		if !o.Discrete {
			indices = append(indices, i)
		}
	}
	return indices
}

func compileRows(m *model.Model) *Program {
	p := &Program{Model: m, evaluator: model.NewEvaluator(m)}
	p.Columns = make([]Column, len(m.Variables))
	for j, v := range m.Variables {
		if v.Integer {
			v.Lower, v.Upper = v.Lower.Ceil(), v.Upper.Floor()
		}
		p.Columns[j] = Column{Lower: v.Lower.Float64(), Upper: v.Upper.Float64(), Integer: v.Integer}
	}
	p.Rows = make([]Row, len(m.Rows))
	for i, r := range m.Rows {
		p.Rows[i] = compileRow(m, r)
	}
	return p
}

func compileRow(m *model.Model, r model.Row) Row {
	terms := merged(r.Terms)
	if allInteger(m, terms) {
		step := commonStep(terms)
		if sum := divided(terms, step); sum.Largest <= maxRowCoefficient {
			lower, upper := r.Lower.Div(step).Ceil().Float64(), r.Upper.Div(step).Floor().Float64()
			return Row{Sum: sum, Lower: lower, Upper: upper, Discrete: exactBound(lower) && exactBound(upper)}
		}
	}
	return Row{Sum: divided(terms, model.Int(1)), Lower: r.Lower.Float64(), Upper: r.Upper.Float64()}
}

func exactBound(b float64) bool { return math.IsInf(b, 0) || math.Abs(b) <= MaxExact }

func compileObjective(m *model.Model, o model.Objective) (Objective, bool) {
	terms := merged(o.Terms)
	objective := Objective{Discrete: allInteger(m, terms), Step: model.Int(1), Offset: o.Constant}
	if objective.Discrete {
		objective.Step = commonStep(terms)
	}
	if o.Sense == model.Max {
		objective.Step = objective.Step.Neg()
	}
	objective.Sum = divided(terms, objective.Step)
	return objective, objective.Largest <= MaxExact
}

// merged returns the terms in order of their variables, one for each, without zeros.
func merged(terms []model.Term) []model.Term {
	sorted := slices.Clone(terms)
	slices.SortStableFunc(sorted, func(a, b model.Term) int { return a.Variable - b.Variable })
	out := sorted[:0]
	for _, t := range sorted {
		if n := len(out); n > 0 && out[n-1].Variable == t.Variable {
			out[n-1].Coefficient = out[n-1].Coefficient.Add(t.Coefficient)
		} else {
			out = append(out, t)
		}
	}
	return slices.DeleteFunc(out, func(t model.Term) bool { return t.Coefficient.Sign() == 0 })
}

func allInteger(m *model.Model, terms []model.Term) bool {
	return !slices.ContainsFunc(terms, func(t model.Term) bool { return !m.Variables[t.Variable].Integer })
}

// commonStep returns the greatest number of which every coefficient is a whole multiple.
func commonStep(terms []model.Term) model.Number {
	if len(terms) == 0 {
		return model.Int(1)
	}
	if step, ok := wholeStep(terms); ok {
		return model.Int(step)
	}
	top, bottom, shared := new(big.Int), big.NewInt(1), new(big.Int)
	for _, t := range terms {
		r := t.Coefficient.Rat()
		top.GCD(nil, nil, top, r.Num())
		shared.GCD(nil, nil, bottom, r.Denom())
		bottom.Mul(bottom, shared.Quo(r.Denom(), shared))
	}
	return model.Rat(new(big.Rat).SetFrac(top, bottom))
}

// wholeStep is commonStep for the usual case of small whole coefficients.
func wholeStep(terms []model.Term) (step int64, ok bool) {
	for _, t := range terms {
		n, whole := t.Coefficient.Abs().Int64()
		if !whole {
			return 0, false
		}
		for n != 0 {
			step, n = n, step%n
		}
	}
	return step, true
}

func divided(terms []model.Term, step model.Number) Sum {
	sum := Sum{Index: make([]int32, len(terms)), Value: make([]float64, len(terms))}
	for n, t := range terms {
		sum.Index[n], sum.Value[n] = int32(t.Variable), t.Coefficient.Div(step).Float64()
	}
	sum.Largest = largest(sum.Value)
	return sum
}

func largest(values []float64) float64 {
	most := 0.0
	for _, v := range values {
		most = max(most, math.Abs(v))
	}
	return most
}
