package document

import (
	"strconv"

	"github.com/ecofront/ecofront/engine/model"
)

// Case is the front of one case of a study, as a domain is asked to explain it.
type Case struct {
	Objectives []Objective
	// Points are sorted best first, by the first objective and then the next.
	Points []Point
	// Highlights are the few points that the report talks about, in the order of Points.
	Highlights []Highlight
	// Today is the present way of doing things, with the ID 0, or nil.
	Today *Point
}

// Objective is what a front measures.
type Objective struct {
	Name  string
	Unit  string
	Sense model.Sense
}

// Column returns the heading for the objective's values.
func (o Objective) Column() Column { return Column{Name: Capitalise(o.Name), Unit: o.Unit} }

// Point is a point of a front.
type Point struct {
	// ID is the point's number in the result, by which every report and command names it.
	ID     int
	Values []model.Number
	// Solution is the first solution that reaches the point.
	Solution model.Solution
}

// Highlight singles out a point.
type Highlight struct {
	// Point is an index into Case.Points.
	Point int
	// Reason says why, as in "lowest cost" or "balanced".
	Reason string
}

// Name returns how a report calls the point with that ID, as in "Plan 4".
func (n Noun) Name(id int) string { return Capitalise(n.One) + " " + strconv.Itoa(id) }

// Count returns "1 plan" or "1,200 plans".
func (n Noun) Count(count int) string {
	if count == 1 {
		return "1 " + n.One
	}
	return FormatNumber(model.Int(int64(count))) + " " + n.Many
}
