package document

import (
	"strconv"

	"github.com/ecofront/ecofront/engine/model"
)

// Case is the front of one case of a study, in full.
type Case struct {
	Name string
	// Status is "complete", "partial", "infeasible", "unbounded" or "failed".
	Status string
	// Notices warn of what limits this case, or say why it has no points.
	Notices []string
	// Findings are whole sentences about this case.
	Findings   []string
	Objectives []Objective
	// Points are sorted best first, by the first objective and then the next. There may be none.
	Points []Point
	// Rays are the directions in which the front goes on for ever.
	Rays [][]model.Number
	// Ideal and Nadir hold each objective's best and worst value on the front, where known.
	Ideal, Nadir []model.Number
	// Highlights are the few points that the report talks about, in the order of Points.
	Highlights []Highlight
	// DecisionNames lists every name among the points' decisions, in the domain's order.
	DecisionNames []string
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
	Proven bool
	// Support is "extreme", "supported" or "unsupported", and Partition "poly" or "mono".
	// Each is empty where it is unknown or does not apply.
	Support, Partition string
	// Description tells the first solution that reaches the point. It is empty if there is none.
	Description
	// Solution is that solution. It is set only for a domain to read.
	Solution model.Solution
	// Alternatives tell the other solutions that reach the point, where they were asked for.
	Alternatives []Description
}

// Highlight singles out a point.
type Highlight struct {
	// Point is an index into Case.Points.
	Point int
	// Reason says why, as in "lowest cost" or "balanced".
	Reason string
}

// Description tells a solution in the domain's words.
type Description struct {
	// Summary is one line for a table, such as "700 steel, 300 bamboo; automatic welding".
	Summary string
	// Decisions become columns. One that is left out is shown blank.
	Decisions []Decision
}

// Decision is a named quantity or choice, such as "Steel frames": 700 or "Drive": "fuel cell".
type Decision struct {
	Name  string
	Value Cell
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
