package engine

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// atResolution returns m with the coefficients of the named objectives rounded to multiples of
// their steps, and a note for each objective that this changes.
func atResolution(m *model.Model, steps map[string]model.Number) (*model.Model, []string, error) {
	rounded := *m
	rounded.Objectives = slices.Clone(m.Objectives)
	half := model.Float(0.5)
	var notes []string
	for _, name := range slices.Sorted(maps.Keys(steps)) {
		step := steps[name]
		i := slices.IndexFunc(m.Objectives, func(o model.Objective) bool { return o.Name == name })
		if i < 0 {
			return nil, nil, &RefusalError{fmt.Sprintf("a resolution is set for %q, which is not an objective", name), "name one of the objectives"}
		}
		if step.Sign() <= 0 || step.IsInf() {
			return nil, nil, &RefusalError{fmt.Sprintf("the resolution of %q is %v", name, step), "give a positive step, such as 0.01"}
		}
		terms, changed := slices.Clone(m.Objectives[i].Terms), false
		for n, t := range terms {
			terms[n].Coefficient = t.Coefficient.Div(step).Add(half).Floor().Mul(step)
			changed = changed || terms[n].Coefficient.Cmp(t.Coefficient) != 0
		}
		rounded.Objectives[i].Terms = terms
		if changed {
			notes = append(notes, fmt.Sprintf("The coefficients of %s were rounded to multiples of %v; the front is exact for the rounded ones.", name, step))
		}
	}
	return &rounded, notes, nil
}

// explainPrecision turns a *program.PrecisionError into advice, and passes other errors on.
func (j *job) explainPrecision(err error) error {
	if precision, ok := errors.AsType[*program.PrecisionError](err); ok && precision.Objective < len(j.program.Objectives) {
		return refusePrecision(j.program.Model.Objectives[precision.Objective])
	}
	return err
}

// refusePrecision suggests the step that leaves the largest coefficient about seven digits.
func refusePrecision(o model.Objective) *RefusalError {
	const digits, finest, coarsest = 7, -300, 300
	largest := 0.0
	for _, t := range o.Terms {
		largest = max(largest, math.Abs(t.Coefficient.Float64()))
	}
	exponent := min(max(math.Ceil(math.Log10(largest))-digits, finest), coarsest)
	return &RefusalError{
		Reason: fmt.Sprintf("the values of %q have more significant digits than a solver can tell apart, so points could be lost", o.Name),
		Advice: fmt.Sprintf("round its coefficients, or set its resolution, for example to %v", model.Float(math.Pow10(int(exponent)))),
	}
}
