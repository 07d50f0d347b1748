package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine/internal/highs"
)

// refusal returns why the options are wrong or do not apply to the model, or nil.
func (j *job) refusal() error {
	checks := []func() *RefusalError{
		j.refuseValues, j.refuseCombination, j.refusePrice, j.refuseForObjectives, j.refuseForVariables,
		j.refuseForMethod, j.refuseHighs,
	}
	for _, check := range checks {
		if refusal := check(); refusal != nil {
			return refusal
		}
	}
	return nil
}

func (j *job) refuseValues() *RefusalError {
	o := j.options
	switch {
	case o.Top < 0:
		return &RefusalError{fmt.Sprintf("top is %d", o.Top), "give the number of solutions to list, such as 10"}
	case o.Within != nil && (o.Within.Amount.Sign() < 0 || o.Within.Amount.IsInf()):
		return &RefusalError{fmt.Sprintf("within is %v", o.Within.Amount),
			"give an amount of zero or more, or a percentage such as 5%"}
	}
	return cmp.Or(
		oneOf("solver", o.Solver, SolverAuto, SolverBuiltin, SolverHighs),
		oneOf("method", o.Method, Methods()...),
		oneOf("set of points", o.Points, PointsAll, PointsExtreme, PointsSupported, PointsPoly, PointsPolyExtreme,
			PointsLexicographic),
	)
}

func oneOf[T ~string](kind string, value T, valid ...T) *RefusalError {
	if slices.Contains(valid, value) {
		return nil
	}
	names := make([]string, len(valid))
	for n, v := range valid {
		names[n] = string(v)
	}
	return &RefusalError{fmt.Sprintf("there is no %s %q", kind, value), "use one of " + strings.Join(names, ", ")}
}

// requests names what is asked for in place of the whole front by the zone search.
func (o Options) requests() (names []string) {
	if o.Top > 0 {
		names = append(names, "top")
	}
	if o.Within != nil {
		names = append(names, "within")
	}
	if o.Points != PointsAll {
		names = append(names, fmt.Sprintf("points %q", o.Points))
	}
	if o.Method != MethodZones {
		names = append(names, fmt.Sprintf("method %q", o.Method))
	}
	return names
}

func (j *job) refuseCombination() *RefusalError {
	o := j.options
	switch names := o.requests(); {
	case len(names) > 1 && o.Method != MethodZones:
		return &RefusalError{fmt.Sprintf("method %q computes the whole front, and %s has a method of its own", o.Method,
			names[0]), "leave out one of them"}
	case len(names) > 1:
		return &RefusalError{fmt.Sprintf("%s and %s each decide which points are shown", names[0], names[1]),
			"leave out one of them"}
	case o.Top > 0 && o.AllSolutions:
		return &RefusalError{"top lists tied solutions one by one, whereas all-solutions gathers them under one point",
			"leave out one of them"}
	}
	return nil
}

func (j *job) refuseForObjectives() *RefusalError {
	o, k, row := j.options, len(j.program.Objectives), j.options.Method.row()
	switch {
	case o.Top > 0 && k > 1:
		return &RefusalError{fmt.Sprintf("top ranks solutions by one objective, and there are %d", k),
			"choose one objective, or use within for a small part of the front"}
	case k < 3 && (o.Points == PointsPoly || o.Points == PointsPolyExtreme):
		return &RefusalError{fmt.Sprintf("poly points are defined for three or more objectives, not for %d", k),
			`use points "supported" or "lexicographic"`}
	case k >= row.objectives:
	case k == 1 && row.because == "":
		return &RefusalError{fmt.Sprintf("method %q trades objectives off, and there is only one", o.Method),
			"leave the method out"}
	default:
		because := cmp.Or(row.because, fmt.Sprintf("is made for %d or more objectives", row.objectives))
		return &RefusalError{fmt.Sprintf("method %q %s, not for %d", o.Method, because, k),
			`use method "zones", which gives the same front`}
	}
	return nil
}

func (j *job) refuseForVariables() *RefusalError {
	o := j.options
	var continuous []string
	for _, i := range j.program.Continuous() {
		continuous = append(continuous, j.program.Model.Objectives[i].Name)
	}
	names, asked := strings.Join(continuous, ", "), o.requests()
	if o.AllSolutions {
		asked = append(asked, "all-solutions")
	}
	switch {
	case (o.Top > 0 || o.AllSolutions) && !j.hasIntegers():
		return &RefusalError{asked[len(asked)-1] +
			" lists solutions that differ in their integer variables, and this model has none",
			"leave it out, or declare the variables integer"}
	case len(continuous) == 1 && !o.Method.row().continuous:
		return &RefusalError{fmt.Sprintf("method %q steps from value to value, and continuous variables count in %s",
			o.Method, names),
			`use method "zones", which allows one such objective`}
	case len(continuous) > 1 && o.Within != nil && o.Within.Amount.Sign() == 0:
		return &RefusalError{fmt.Sprintf("within 0 asks for endlessly many points, since continuous variables count in %s",
			names), "give more than 0, or leave it out"}
	case o.Points == PointsExtreme || o.Points == PointsLexicographic || o.Within != nil:
		asked = asked[1:]
	}
	if len(continuous) > 1 && len(asked) > 0 {
		return &RefusalError{fmt.Sprintf(
			"%s needs a front of separate points, and continuous variables count in several objectives (%s)", asked[0], names),
			`leave it out, or declare the variables integer`}
	}
	return nil
}

func (j *job) refuseForMethod() *RefusalError {
	if beyond := j.options.Method.row().beyond; beyond != nil {
		if err := beyond(j.program); err != nil {
			return &RefusalError{fmt.Sprintf("method %q does not take this model: %v", j.options.Method, err),
				`use method "zones", which gives the same front`}
		}
	}
	return nil
}

func (j *job) refuseHighs() *RefusalError {
	if j.options.Solver == SolverHighs {
		if err := highs.Available(); err != nil {
			return &RefusalError{err.Error(), highs.Advice + `; or use solver "builtin"`}
		}
	}
	if faults := highs.CheckOptions(j.options.HighsOptions); len(faults) > 0 {
		return &RefusalError{strings.Join(faults, "; "), "correct or remove what is named"}
	}
	return nil
}
