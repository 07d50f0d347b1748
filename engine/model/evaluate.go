package model

import (
	"fmt"
	"sync"
)

// Evaluator checks solutions against a model and computes their objective values exactly.
// Its work for a solution of whole values grows with the solution's nonzeros, not with the model.
// It is safe for concurrent use as long as the model does not change.
type Evaluator struct {
	model *Model
	// columns holds each variable's entries; the objectives count as rows after the real ones.
	columns [][]entry
	// Only these can be violated by variables that a solution does not mention.
	rowsAgainstZero, variablesAgainstZero []int
	sums                                  sync.Pool
	// whole is made when it is first needed, and is nil where the coefficients are too long.
	whole func() *wholeEvaluator
}

type entry struct {
	row         int
	coefficient Number
}

// NewEvaluator prepares the evaluation of solutions of m, which must be valid.
func NewEvaluator(m *Model) *Evaluator {
	e := &Evaluator{model: m, columns: make([][]entry, len(m.Variables))}
	add := func(row int, terms []Term) {
		for _, t := range terms {
			e.columns[t.Variable] = append(e.columns[t.Variable], entry{row, t.Coefficient})
		}
	}
	for i, r := range m.Rows {
		add(i, r.Terms)
		if !between(Number{}, r.Lower, r.Upper) {
			e.rowsAgainstZero = append(e.rowsAgainstZero, i)
		}
	}
	for i, o := range m.Objectives {
		add(len(m.Rows)+i, o.Terms)
	}
	for j, v := range m.Variables {
		if !between(Number{}, v.Lower, v.Upper) {
			e.variablesAgainstZero = append(e.variablesAgainstZero, j)
		}
	}
	e.sums.New = func() any { return new(make([]Number, len(m.Rows)+len(m.Objectives))) }
	e.whole = sync.OnceValue(e.inWholeNumbers)
	return e
}

func between(x, lower, upper Number) bool { return x.Cmp(lower) >= 0 && x.Cmp(upper) <= 0 }

// Evaluate returns the value of each objective at s, or an error that names the first bound or
// row that s violates.
func (e *Evaluator) Evaluate(s Solution) ([]Number, error) {
	if err := e.checkVariables(s); err != nil {
		return nil, err
	}
	if values, ok := e.evaluateWhole(s); ok {
		return values, nil
	}
	buffer, _ := e.sums.Get().(*[]Number)
	sums := *buffer
	defer func() {
		for _, v := range s {
			for _, c := range e.columns[v.Variable] {
				sums[c.row] = Number{}
			}
		}
		e.sums.Put(buffer)
	}()
	for _, v := range s {
		for _, c := range e.columns[v.Variable] {
			sums[c.row] = sums[c.row].Add(c.coefficient.Mul(v.Value))
		}
	}
	if err := e.checkRows(s, sums); err != nil {
		return nil, err
	}
	values := make([]Number, len(e.model.Objectives))
	for i, o := range e.model.Objectives {
		values[i] = sums[len(e.model.Rows)+i].Add(o.Constant)
	}
	return values, nil
}

func (e *Evaluator) checkVariables(s Solution) error {
	needed := e.variablesAgainstZero
	previous := -1
	for _, v := range s {
		if v.Variable <= previous || v.Variable >= len(e.model.Variables) {
			return fmt.Errorf("variable %d is out of order or not in the model", v.Variable)
		}
		previous = v.Variable
		variable := &e.model.Variables[v.Variable]
		if v.Value.IsInf() || !between(v.Value, variable.Lower, variable.Upper) {
			return fmt.Errorf("%s is %v, outside %v to %v", variable.Name, v.Value, variable.Lower, variable.Upper)
		}
		if variable.Integer && !v.Value.IsInt() {
			return fmt.Errorf("%s is %v, not a whole number", variable.Name, v.Value)
		}
		if len(needed) > 0 && needed[0] == v.Variable {
			needed = needed[1:]
		}
	}
	if len(needed) > 0 {
		variable := &e.model.Variables[needed[0]]
		return fmt.Errorf("%s is 0, outside %v to %v", variable.Name, variable.Lower, variable.Upper)
	}
	return nil
}

func (e *Evaluator) checkRows(s Solution, sums []Number) error {
	check := func(i int) error {
		if r := &e.model.Rows[i]; !between(sums[i], r.Lower, r.Upper) {
			return fmt.Errorf("row %q sums to %v, outside %v to %v", r.Label(), sums[i], r.Lower, r.Upper)
		}
		return nil
	}
	for _, i := range e.rowsAgainstZero {
		if err := check(i); err != nil {
			return err
		}
	}
	for _, v := range s {
		for _, c := range e.columns[v.Variable] {
			if c.row >= len(e.model.Rows) {
				break
			}
			if err := check(c.row); err != nil {
				return err
			}
		}
	}
	return nil
}
