// Package program is a model as solvers see it: in floats, with every objective minimised and,
// where its variables are integer, scaled to whole numbers (Schenker, Remark 4.19). It is also
// the only way back: a solver's floats become a Candidate only by passing the exact model.
package program

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/ecofront/ecofront/engine/internal/exact"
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
	ranges    func() ([]model.Variable, []Column)
	cone      func() *Program
	tight     func() *Tight
	delicate  func() bool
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
	// Terms is the sum in exact numbers.
	Terms []model.Term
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
	p := compileConstraints(m)
	for _, o := range m.Objectives {
		p.Objectives = append(p.Objectives, compileObjective(m, o))
	}
	if i := slices.IndexFunc(p.Objectives, func(o Objective) bool { return o.Largest > MaxExact }); i >= 0 {
		return nil, &PrecisionError{Objective: i}
	}
	p.substituteDefinitions()
	p.cone = sync.OnceValue(func() *Program { return compileConstraints(RecessionCone(m)) })
	p.tight = sync.OnceValue(func() *Tight { return Tighten(m) })
	p.delicate = sync.OnceValue(p.isDelicate)
	return p, nil
}

// TooFine returns the objectives of m that have a whole coefficient above limit, or that can take
// values beyond MaxExact within the finite bounds of their variables.
func TooFine(m *model.Model, limit float64) (objectives []int) {
	columns := compileColumns(m)
	for i, own := range m.Objectives {
		if o := compileObjective(m, own); o.Discrete && (o.Largest > limit || o.reach(columns) > MaxExact) {
			objectives = append(objectives, i)
		}
	}
	return objectives
}

// reach returns the largest magnitude of the sum within the finite bounds of the columns.
func (s Sum) reach(columns []Column) (total float64) {
	for n, j := range s.Index {
		most := 1.0
		for _, bound := range []float64{columns[j].Lower, columns[j].Upper} {
			if !math.IsInf(bound, 0) {
				most = max(most, math.Abs(bound))
			}
		}
		total += math.Abs(s.Value[n]) * most
	}
	return total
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

func compileConstraints(m *model.Model) *Program {
	return &Program{Model: m, Columns: compileColumns(m), Rows: compileRows(m), evaluator: model.NewEvaluator(m),
		ranges: sync.OnceValues(func() ([]model.Variable, []Column) { return ranges(m) })}
}

func compileColumns(m *model.Model) []Column {
	columns := make([]Column, len(m.Variables))
	for j, v := range m.Variables {
		columns[j] = (Column{Lower: v.Lower.Float64(), Upper: v.Upper.Float64()})
		if v.Integer {
			columns[j] = Column{Lower: outwards(v.Lower.Ceil(), -1), Upper: outwards(v.Upper.Floor(), 1), Integer: true}
		}
	}
	return columns
}

// outwards returns a whole bound as a float that is no tighter.
func outwards(bound model.Number, sign int) float64 {
	f := bound.Float64()
	if !exactBound(f) {
		return math.Nextafter(f, math.Inf(sign))
	}
	return f
}

func compileRows(m *model.Model) []Row {
	rows := make([]Row, len(m.Rows))
	for i, r := range m.Rows {
		rows[i] = compileRow(m, r)
	}
	return rows
}

func compileRow(m *model.Model, r model.Row) Row {
	terms := exact.Merged(r.Terms)
	if exact.AllInteger(m.Variables, terms) {
		step := exact.CommonStep(terms)
		if sum := divided(terms, step); sum.Largest <= maxRowCoefficient {
			lower, upper := r.Lower.Div(step).Ceil().Float64(), r.Upper.Div(step).Floor().Float64()
			return Row{Sum: sum, Lower: lower, Upper: upper, Discrete: exactBound(lower) && exactBound(upper)}
		}
	}
	return Row{Sum: Nearest(terms), Lower: r.Lower.Float64(), Upper: r.Upper.Float64()}
}

func exactBound(b float64) bool { return math.IsInf(b, 0) || math.Abs(b) <= MaxExact }

func compileObjective(m *model.Model, o model.Objective) Objective {
	terms := exact.Merged(o.Terms)
	objective := Objective{Discrete: exact.AllInteger(m.Variables, terms), Step: model.Int(1), Offset: o.Constant}
	if objective.Discrete {
		objective.Step = exact.CommonStep(terms)
	} else if open, constant := exact.SplitFixed(m.Variables, terms); !exact.AllInteger(m.Variables, open) {
		// Many files write a constant as a fixed variable. A large one would use up the digits that solvers tell apart.
		terms, objective.Offset = open, o.Constant.Add(constant)
	}
	if o.Sense == model.Max {
		objective.Step = objective.Step.Neg()
	}
	objective.Terms = exact.Scaled(terms, model.Int(1).Div(objective.Step))
	objective.Sum = Nearest(objective.Terms)
	return objective
}

// Nearest returns the terms in floats.
func Nearest(terms []model.Term) Sum { return divided(terms, model.Int(1)) }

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
