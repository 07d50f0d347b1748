// Package reports writes the reports of a result: a PDF, charts, a workbook, a page for exploring
// the front, and the front as CSV.
package reports

import (
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Domain puts the solutions of one case into the words of its field. One that is also a
// [document.Changer] has its own account of the way from today to a point.
type Domain interface {
	// Model returns the linear model whose variables the solutions refer to.
	Model() *model.Model
	// Question says in a sentence what is decided, without naming the objectives.
	Question() string
	// Noun names a point of the front, such as a plan.
	Noun() document.Noun
	// Decisions lists what a solution does. Tables give a column to each topic, and to each choice
	// that has an amount.
	Decisions(model.Solution) []result.Decision
	// Summary tells a solution in one line, such as "700 steel, 300 bamboo; automatic welding".
	Summary(model.Solution) string
	// Explain returns the domain's own findings, the most important first, and its sections.
	// The case has at least one point and one highlight, and every point has its Solution.
	Explain(document.Case) (findings []string, sections []document.Section)
	// Compare returns what the decisions of the solutions alone do not show, as whole sentences,
	// such as the investment that makes all of them possible.
	Compare([]model.Solution) []string
}

// Changer is a Domain that can tell one solution as a change of another.
type Changer = document.Changer
