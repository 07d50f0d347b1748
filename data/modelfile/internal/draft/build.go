package draft

import (
	"fmt"
	"iter"
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/engine/model"
)

// Within reports whether count respects a limit, and stops the reading if it does not.
func (d *Draft) Within(count, limit int, what string) bool {
	if count > limit {
		d.Stop(fmt.Sprintf("the model has more than %d %s", limit, what),
			"make it smaller; a front of this size could not be computed")
	}
	return count <= limit
}

// Find returns the index of the variable with that name.
func (d *Draft) Find(name string) (int, bool) {
	j, ok := d.variables[name]
	return j, ok
}

// Variable returns the index of the named variable. A new one is continuous and not negative.
func (d *Draft) Variable(name string) int {
	j, ok := d.variables[name]
	if !ok {
		j = d.Model.AddVariable(model.Variable{Name: name, Upper: model.Inf(1)})
		d.variables[name] = j
		d.Within(j+1, MaxVariables, "variables")
	}
	return j
}

// VariableNames yields the names of the variables in order.
func (d *Draft) VariableNames() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, v := range d.Model.Variables {
			if !yield(v.Name) {
				return
			}
		}
	}
}

// AddRow appends a row and returns its index.
func (d *Draft) AddRow(r model.Row) int {
	d.Model.Rows = append(d.Model.Rows, r)
	d.Within(len(d.Model.Rows), MaxRows, "rows")
	return len(d.Model.Rows) - 1
}

// AddObjective appends an objective and returns its index.
func (d *Draft) AddObjective(o model.Objective) int {
	if slices.ContainsFunc(d.Model.Objectives, func(other model.Objective) bool { return other.Name == o.Name }) {
		d.Fault("a second objective is named "+Quote(o.Name), "give each objective its own name")
	}
	d.Model.Objectives = append(d.Model.Objectives, o)
	d.Within(len(d.Model.Objectives), MaxObjectives, "objectives")
	return len(d.Model.Objectives) - 1
}

// AddTerm appends a term to a sum, unless its coefficient is zero.
func (d *Draft) AddTerm(terms *[]model.Term, variable int, coefficient model.Number) {
	d.terms++
	if d.Within(d.terms, MaxTerms, "coefficients") && coefficient.Sign() != 0 {
		*terms = append(*terms, model.Term{Variable: variable, Coefficient: coefficient})
	}
}

// CheckBounds refuses an infinity on the wrong side, which no value could satisfy.
func (d *Draft) CheckBounds(name string, lower, upper model.Number) {
	if lower.Cmp(model.Inf(1)) == 0 || upper.Cmp(model.Inf(-1)) == 0 {
		d.Fault(Quote(name)+" must be at least infinity or at most minus infinity",
			"give a number, or change the sign; 1e20 and more counts as infinite")
	}
}

// Weighted returns the sense of an objective that has a weight in a model with the given sense.
func Weighted(sense model.Sense, weight model.Number) model.Sense {
	switch {
	case weight.Sign() >= 0:
		return sense
	case sense == model.Min:
		return model.Max
	}
	return model.Min
}

// Preference is what CPLEX and Gurobi attach to an objective to pick one point of the front.
type Preference struct{ Priority, Weight, AbsTol, RelTol model.Number }

// WarnOfPreferences says that preferences are ignored, if they express any.
func (d *Draft) WarnOfPreferences(preferences []Preference) {
	for _, p := range preferences {
		first := preferences[0]
		if p.Priority.Cmp(first.Priority) != 0 || p.Weight.Abs().Cmp(first.Weight.Abs()) != 0 {
			d.Warn("the objectives' priorities and weights are not applied, because the whole front is computed; " +
				"only a negative weight counts, and reverses its objective")
			return
		}
	}
}

// Merge adds up the terms of each variable and drops zeros. It reuses the slice.
func Merge(terms []model.Term) []model.Term {
	slices.SortStableFunc(terms, func(a, b model.Term) int { return a.Variable - b.Variable })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Variable == t.Variable {
			merged[last].Coefficient = merged[last].Coefficient.Add(t.Coefficient)
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t model.Term) bool { return t.Coefficient.Sign() == 0 })
}

// Finish returns the model, with each variable once in each sum, or the faults.
func (d *Draft) Finish() (*model.Model, error) {
	d.Line = 0
	if len(d.Faults) == 0 && len(d.Model.Objectives) == 0 {
		d.Fault("the model has no objective", "add at least one")
	}
	if len(d.Faults) == 0 && len(d.Model.Variables) == 0 {
		d.Fault("the model has no variable", "add at least one")
	}
	if len(d.Faults) > 0 {
		slices.SortStableFunc(d.Faults, func(a, b fault.Fault) int { return a.Place.Line - b.Place.Line })
		return nil, d.Faults
	}
	m := d.Model
	for i := range m.Rows {
		m.Rows[i].Terms = Merge(m.Rows[i].Terms)
	}
	for i := range m.Objectives {
		m.Objectives[i].Terms = Merge(m.Objectives[i].Terms)
	}
	return &m, nil
}
