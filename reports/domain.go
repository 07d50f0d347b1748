// Package reports writes the reports of a result: a PDF, charts, a workbook, a page for exploring
// the front, and the front as CSV.
package reports

import (
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// Domain puts the solutions of one case into the words of its field.
// Its methods must be safe for concurrent use.
type Domain interface {
	// Model returns the linear model whose variables the solutions refer to.
	Model() *model.Model
	// Question says in a sentence what is decided, without naming the objectives.
	Question() string
	// Noun names a point of the front, such as a plan.
	Noun() document.Noun
	// Describe tells a solution. It is called for every point, so it should be quick.
	Describe(model.Solution) document.Description
	// Explain returns the domain's own findings, the most important first, and its sections.
	// The case has at least one point and one highlight, and every point has its Solution.
	Explain(document.Case) (findings []string, sections []document.Section)
	// Compare returns what the decisions of the solutions alone do not show, as whole sentences,
	// such as the investment that makes all of them possible.
	Compare([]model.Solution) []string
}
