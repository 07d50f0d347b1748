package engine

import (
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
)

// Method names a way to the whole front of an integer model. All give the same points.
type Method string

// The methods. The empty string means MethodDiagram where the model suits it, and else MethodZones.
const (
	MethodZones     Method = "zones"
	MethodBoxes     Method = "boxes"
	MethodChebyshev Method = "chebyshev"
	MethodEpsilon   Method = "epsilon"
	MethodDiagram   Method = "diagram"
)

// methods is the one list of them. The flag, the study file's schema, the refusals and the tests of
// exactness all read it, so a new method is a file in internal/method and a row here.
var methods = []methodRow{
	{name: MethodZones, resumes: true, objectives: 1, continuous: true},
	{
		name: MethodBoxes, find: method.Boxes, objectives: 3,
		because: "starts from the poly points, which are defined for three or more objectives",
	},
	{name: MethodChebyshev, find: method.Chebyshev, objectives: 2, sums: "distances"},
	{name: MethodEpsilon, find: method.Epsilon, objectives: 2},
	{name: MethodDiagram, resumes: true, objectives: 1, beyond: diagramBeyond},
}

// methodRow says what a method accepts. Solve refuses everything else before it calls find.
type methodRow struct {
	name Method
	find frontMethod
	// resumes marks a method that keeps checkpoints. It has no find, since job.wholeFront runs it.
	resumes bool
	// objectives is the least number of them, and because may say why, after the method's name.
	objectives int
	because    string
	// continuous allows one objective in which continuous variables count.
	continuous bool
	// sums names what the method adds to the objectives, for when that has too many digits.
	sums string
	// beyond, if not nil, returns what else puts a program beyond the method.
	beyond func(*program.Program) error
}

type frontMethod func(context.Context, *method.Run) (method.Outcome, error)

// Methods returns the values that Options.Method takes, the default first.
func Methods() []Method {
	names := make([]Method, len(methods))
	for n, row := range methods {
		names[n] = row.name
	}
	return names
}

// row returns the row of a listed method.
func (m Method) row() methodRow { return methods[slices.Index(Methods(), m)] }
