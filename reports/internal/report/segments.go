package report

import "github.com/ecofront/ecofront/reports/result"

// Segment is a segment of the result with its choice and its solutions put into words.
type Segment struct {
	result.Segment
	// Choice is as in "A: North, South", and empty in a model without integer variables.
	Choice string
	// Hue is an index into the case's Hues.
	Hue int
	// Ends are the decisions at From and at To.
	Ends [2][]Decision
}
