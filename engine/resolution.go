package engine

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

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
			return nil, nil, &RefusalError{fmt.Sprintf("a resolution is set for %q, which is not an objective", name),
				"name one of the objectives"}
		}
		if step.Sign() <= 0 || step.IsInf() {
			return nil, nil,
				&RefusalError{fmt.Sprintf("the resolution of %q is %v", name, step), "give a positive step, such as 0.01"}
		}
		terms, changed := slices.Clone(m.Objectives[i].Terms), false
		for n, t := range terms {
			terms[n].Coefficient = t.Coefficient.Div(step).Add(half).Floor().Mul(step)
			changed = changed || terms[n].Coefficient.Cmp(t.Coefficient) != 0
		}
		rounded.Objectives[i].Terms = terms
		if changed {
			notes = append(notes,
				fmt.Sprintf("The coefficients of %s were rounded to multiples of %v; the front is exact for the rounded ones.",
					name, step))
		}
	}
	return &rounded, notes, nil
}

// explainPrecision turns a *program.PrecisionError into advice, and passes other errors on.
func (j *job) explainPrecision(err error) error {
	precision, ok := errors.AsType[*program.PrecisionError](err)
	if !ok {
		return err
	}
	if precision.Objective >= len(j.program.Objectives) {
		return refuseOwnSum(j.options)
	}
	if !j.program.Objectives[precision.Objective].Discrete {
		return &RefusalError{
			Reason: fmt.Sprintf("two values of %q agree in their first 15 digits, so one point could hide another",
				j.program.Model.Objectives[precision.Objective].Name),
			Advice: "take out the large part that all solutions share, or drop the terms that are tiny beside it",
		}
	}
	return refusePrecision(j.program.Model, precision.Objective, j.options.Solver)
}

// refuseOwnSum is for a sum that a method has added to the model's objectives.
func refuseOwnSum(options Options) *RefusalError {
	const tooFine = " with more significant digits than a solver can tell apart"
	if sums := options.Method.row().sums; sums != "" {
		return &RefusalError{fmt.Sprintf("method %q needs %s%s", options.Method, sums, tooFine),
			`use method "zones", or set a resolution`}
	}
	return &RefusalError{
		Reason: "listing several solutions needs a total of the integer variables" + tooFine,
		Advice: "measure the variables that take huge values from their lower bounds, or ask for one solution of each point",
	}
}

// refusePrecision names the culprit and every other objective that would be refused next, and
// suggests for each the step that leaves its largest coefficient about seven digits.
func refusePrecision(m *model.Model, culprit int, solver Solver) *RefusalError {
	const digits, finest, coarsest = 7, -300, 300
	limit := float64(program.MaxExact)
	if solver == SolverHighs {
		limit = program.LargestTrusted
	}
	tooFine := program.TooFine(m, limit)
	var names, steps []string
	for i, o := range m.Objectives {
		if i != culprit && !slices.Contains(tooFine, i) {
			continue
		}
		largest := 0.0
		for _, t := range o.Terms {
			largest = max(largest, math.Abs(t.Coefficient.Float64()))
		}
		exponent := min(max(math.Ceil(math.Log10(largest))-digits, finest), coarsest)
		names = append(names, strconv.Quote(o.Name))
		steps = append(steps, fmt.Sprintf("%v for %q", model.Float(math.Pow10(int(exponent))), o.Name))
	}
	return &RefusalError{
		Reason: "the values of " + strings.Join(names, ", ") +
			" have more significant digits than a solver can tell apart, so points could be lost",
		Advice: "round the coefficients, or set the resolution, for example to " + strings.Join(steps, ", "),
	}
}
