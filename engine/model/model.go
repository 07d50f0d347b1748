// Package model describes a linear program with several objectives, in exact numbers, and
// evaluates solutions of it without rounding.
package model

import (
	"errors"
	"fmt"
	"strings"
)

// Model is a linear program with one or more objectives over integer or continuous variables.
type Model struct {
	Name       string
	Variables  []Variable
	Rows       []Row
	Objectives []Objective
}

// Variable is one decision. A missing bound is an infinity; the zero value is fixed at 0.
type Variable struct {
	Name         string
	Lower, Upper Number
	Integer      bool
}

// Term is a coefficient times the variable with that index in Model.Variables.
// Terms of one variable in one sum add up.
type Term struct {
	Variable    int
	Coefficient Number
}

// Row demands Lower ≤ the sum of Terms ≤ Upper. A missing side is an infinity.
type Row struct {
	Name string
	// Meaning says what the row demands in the user's words, such as "at most 2 machines".
	// Messages prefer it to Name.
	Meaning      string
	Terms        []Term
	Lower, Upper Number
}

// Label returns the row's meaning, or its name where it has none.
func (r Row) Label() string {
	if r.Meaning != "" {
		return r.Meaning
	}
	return r.Name
}

// Objective is the sum of Terms plus Constant, to be minimised or maximised.
type Objective struct {
	Name     string
	Unit     string
	Sense    Sense
	Terms    []Term
	Constant Number
}

// Sense says whether less or more of an objective is better.
type Sense int

// The two senses.
const (
	Min Sense = iota
	Max
)

// String returns "min" or "max".
func (s Sense) String() string {
	if s == Max {
		return "max"
	}
	return "min"
}

// MarshalText writes "min" or "max".
func (s Sense) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads min or max, also spelled out, in any case.
func (s *Sense) UnmarshalText(text []byte) error {
	switch strings.ToLower(strings.TrimSpace(string(text))) {
	case "min", "minimise", "minimize":
		*s = Min
	case "max", "maximise", "maximize":
		*s = Max
	default:
		return fmt.Errorf("%q is not a sense; use min or max", text)
	}
	return nil
}

// Solution lists the variables that are not zero, in rising order of their index.
type Solution []Value

// Value is the value of the variable with that index in Model.Variables.
type Value struct {
	Variable int
	Value    Number
}

// AddVariable appends v and returns its index.
func (m *Model) AddVariable(v Variable) int {
	m.Variables = append(m.Variables, v)
	return len(m.Variables) - 1
}

// Validate reports every place where m is malformed. Bounds that contradict each other are not
// malformed: they make the model infeasible.
func (m *Model) Validate() error {
	var faults []error
	if len(m.Objectives) == 0 {
		faults = append(faults, errors.New("the model has no objective; add at least one"))
	}
	for _, v := range m.Variables {
		faults = append(faults, validateBounds("variable", v.Name, v.Lower, v.Upper))
	}
	for _, r := range m.Rows {
		faults = append(faults, validateBounds("row", r.Name, r.Lower, r.Upper), m.validateTerms("row", r.Name, r.Terms))
	}
	for _, o := range m.Objectives {
		faults = append(faults, m.validateTerms("objective", o.Name, o.Terms))
		if o.Constant.IsInf() {
			faults = append(faults, fmt.Errorf("objective %q has an infinite constant; give a number", o.Name))
		}
	}
	return errors.Join(faults...)
}

func validateBounds(kind, name string, lower, upper Number) error {
	if lower.Cmp(Inf(1)) == 0 || upper.Cmp(Inf(-1)) == 0 {
		return fmt.Errorf("%s %q has the bounds %v and %v; a missing lower bound is -inf, a missing upper bound inf",
			kind, name, lower, upper)
	}
	return nil
}

func (m *Model) validateTerms(kind, name string, terms []Term) error {
	for _, t := range terms {
		if t.Variable < 0 || t.Variable >= len(m.Variables) {
			return fmt.Errorf("%s %q uses variable %d, but the model has %d variables", kind, name, t.Variable, len(m.Variables))
		}
		if t.Coefficient.IsInf() {
			return fmt.Errorf("%s %q has an infinite coefficient for %q; give a number", kind, name,
				m.Variables[t.Variable].Name)
		}
	}
	return nil
}
